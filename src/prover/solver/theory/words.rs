//! The algebra of sequences: sums as words, rewritten by the equations of a case.
//!
//! A step only brackets a word so that the rewritten part stands alone. Congruence does the rest, so
//! the lemmas of a proof are instances of one law, and of cancellation.

use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::LAW_COST;
use crate::kernel::Law;
use crate::kernel::laws::theory::sequences::{ALIGN, SAME_MIDDLE, SAME_PIECES, pieces};
use crate::prover::{Budget, Stop};
use crate::term::{Expr, Op, Term, Type};

/// The rules need not terminate, and a word may double at each step.
const MOST_STEPS: usize = 200;
const LONGEST_WORD: usize = 500;

/// A single element or an opaque sequence, and whether it is reversed.
type Letter = (Term, bool);

fn element((piece, _): Letter) -> Option<Term> {
    match piece.expr() {
        Expr::Op(Op::List, &[element]) => Some(element),
        _ => None,
    }
}

fn mirrored(word: &[Letter]) -> Vec<Letter> {
    let turned = |&letter: &Letter| (letter.0, !letter.1 && element(letter).is_none());
    word.iter().rev().map(turned).collect()
}

/// A term with its word.
#[derive(Clone)]
struct Sum {
    term: Term,
    word: Vec<Letter>,
}

impl Sum {
    fn of(term: Term) -> Option<Sum> {
        Some(Sum { term, word: pieces(term).filter(|word| word.len() <= LONGEST_WORD)? })
    }

    /// The plain term for a part of its word.
    fn part(&self, word: &[Letter]) -> Sum {
        let terms =
            word.iter().map(|&(piece, reversed)| if reversed { piece.reversed() } else { piece });
        let term = terms.reduce(Term::concat).or(Term::default_of(self.term.ty()));
        Sum { term: term.unwrap_or(self.term), word: word.to_vec() }
    }

    fn reversed(&self) -> Sum {
        Sum { term: self.term.reversed(), word: mirrored(&self.word) }
    }

    /// Whether it is one opaque sequence that `other` does not hold.
    fn is_solved_by(&self, other: &Sum) -> bool {
        matches!(self.word[..], [letter] if element(letter).is_none()
            && other.word.iter().all(|(piece, _)| *piece != letter.0))
    }
}

/// What must be added so that the search sees two terms as equal.
#[derive(Clone, Default)]
struct Proof {
    instances: Vec<(&'static Law, Vec<Term>)>,
    rules: Vec<usize>,
}

impl Proof {
    fn regroup(&mut self, from: Term, to: Term) {
        if from != to {
            self.instances.push((&SAME_PIECES, vec![from, to]));
        }
    }
}

struct Rule {
    from: Sum,
    to: Sum,
    proof: Proof,
}

struct Equation {
    sides: [Sum; 2],
    proof: Proof,
}

struct Rewriting<'a> {
    problem: &'a mut Problem,
    budget: &'a mut Budget,
    rules: Vec<Rule>,
}

/// Adds the lemmas for each false equation between sequences that algebra shows true.
pub fn compare(problem: &mut Problem, case: &Case, budget: &mut Budget) -> Result<(), Stop> {
    let stated = case.equations(problem, |ty| matches!(ty, Type::Sequence(_)));
    let denied: Vec<Node> = stated.filter(|atom| !case.holds(*atom)).collect();
    if denied.is_empty() {
        return Ok(());
    }
    let known = known_equations(problem, case);
    let mut rewriting = Rewriting { problem, budget, rules: Vec::new() };
    rewriting.same_elements(case);
    rewriting.orient(known)?;
    for atom in denied {
        let [Some(left), Some(right)] = rewriting.problem.terms(atom).map(Sum::of) else {
            continue;
        };
        let mut equation = Equation { sides: [left, right], proof: Proof::default() };
        rewriting.normalise(&mut equation)?;
        let Equation { sides: [left, right], mut proof } = equation;
        if left.word == right.word {
            proof.regroup(left.term, right.term);
            rewriting.add(proof);
        }
    }
    Ok(())
}

/// Each sequence against the simplest of its class.
fn known_equations(problem: &Problem, case: &Case) -> Vec<Equation> {
    let mut equations = Vec::new();
    for &node in &case.nodes {
        if !matches!(problem.term(node).ty(), Type::Sequence(_)) || case.class(node) != node {
            continue;
        }
        let members = case.equals(node);
        if members.len() > 1 {
            let mut sums: Vec<_> =
                members.iter().filter_map(|m| Sum::of(problem.term(*m))).collect();
            sums.sort_by_key(|sum| sum.word.len());
            let against = |sum: &Sum| Equation {
                sides: [sum.clone(), sums[0].clone()],
                proof: Proof::default(),
            };
            equations.extend(sums.iter().skip(1).map(against));
        }
    }
    equations
}

impl Rewriting<'_> {
    fn same_elements(&mut self, case: &Case) {
        let problem = &*self.problem;
        let lists = case.of(Kind::Other).iter().filter(|node| problem.op(**node) == Some(Op::List));
        for &item in lists.flat_map(|list| problem.operands(*list)) {
            if item != case.class(item) {
                let single = |node: Node| Sum::of(problem.term(node).singleton());
                let sides = single(item).zip(single(case.class(item)));
                self.rules.extend(sides.map(|(from, to)| Rule {
                    from,
                    to,
                    proof: Proof::default(),
                }));
            }
        }
    }

    /// Makes rules of the equations: first of those that define a sequence, as long as any do.
    fn orient(&mut self, mut waiting: Vec<Equation>) -> Result<(), Stop> {
        while !waiting.is_empty() {
            let rules = self.rules.len();
            for mut equation in std::mem::take(&mut waiting) {
                self.normalise(&mut equation)?;
                if equation.sides[0].word == equation.sides[1].word {
                    continue;
                }
                cancel(&mut equation);
                match equation.sides {
                    [from, to] | [to, from] if from.is_solved_by(&to) => {
                        self.rules.push(Rule { from, to, proof: equation.proof });
                    }
                    _ => waiting.push(equation),
                }
            }
            if self.rules.len() == rules && !waiting.is_empty() {
                let Equation { sides: [left, right], proof } = waiting.remove(0);

                let longer = left.word.len() >= right.word.len();
                let (from, to) = if longer { (left, right) } else { (right, left) };
                self.rules.push(Rule { from, to, proof });
            }
        }
        Ok(())
    }

    fn normalise(&mut self, Equation { sides, proof }: &mut Equation) -> Result<(), Stop> {
        for side in sides {
            for _ in 0..MOST_STEPS {
                self.budget.spend(2 + (self.rules.len() * side.word.len() / 8) as u64)?;
                if side.word.len() > LONGEST_WORD || !self.step(side, proof) {
                    break;
                }
                self.budget.spend(LAW_COST / 2)?;
            }
        }
        Ok(())
    }

    fn step(&self, sum: &mut Sum, proof: &mut Proof) -> bool {
        for (number, Rule { from, to, .. }) in self.rules.iter().enumerate() {
            let places = || sum.word.windows(from.word.len());
            let turned = |place: &[Letter]| {
                place[0].0 == from.word[place.len() - 1].0
                    && mirrored(place) == from.word
                    && place != to.word
            };
            let (start, from, to) = if let Some(start) = places().position(|p| p == from.word) {
                (start, from.clone(), to.clone())
            } else if let Some(start) = places().position(turned) {
                (start, from.reversed(), to.reversed())
            } else {
                continue;
            };
            let (front, back) = (&sum.word[..start], &sum.word[start + from.word.len()..]);
            let around = |mut middle: Term| {
                if !front.is_empty() {
                    middle = sum.part(front).term.concat(middle);
                }
                if back.is_empty() { middle } else { middle.concat(sum.part(back).term) }
            };
            proof.regroup(sum.term, around(from.term));
            proof.rules.push(number);
            *sum = Sum { term: around(to.term), word: [front, &to.word, back].concat() };
            return true;
        }
        false
    }

    fn add(&mut self, proof: Proof) {
        let mut pending = vec![proof];
        while let Some(Proof { instances, rules }) = pending.pop() {
            for (law, terms) in instances {
                self.problem.law(law, &terms, Matters::Never);
            }
            pending
                .extend(rules.into_iter().map(|rule| std::mem::take(&mut self.rules[rule].proof)));
        }
    }
}

/// Drops the letters with which both sides start or end.
fn cancel(Equation { sides, proof }: &mut Equation) {
    let [left, right] = [&sides[0].word, &sides[1].word];
    let front = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let from_behind = left[front..].iter().rev().zip(right[front..].iter().rev());
    let back = from_behind.take_while(|(a, b)| a == b).count();
    if front + back == 0 {
        return;
    }
    let [front_term, back_term] =
        [&left[..front], &left[left.len() - back..]].map(|end| sides[0].part(end).term);
    for side in sides.iter_mut() {
        let middle = side.part(&side.word[front..side.word.len() - back]);
        proof.regroup(side.term, front_term.concat(middle.term).concat(back_term));
        *side = middle;
    }
    proof.instances.push((&SAME_MIDDLE, vec![front_term, sides[0].term, sides[1].term, back_term]));
}

/// Brings whether two sums are equal down to a question about fewer pieces. Where one side is a
/// single piece, an equation only says how that piece is made, and is left alone.
pub fn align(problem: &mut Problem, sides: [Term; 2], are_equal: bool, owner: Node) {
    let [Some(left), Some(right)] = sides.map(Sum::of) else { return };
    let mut equation = Equation { sides: [left, right], proof: Proof::default() };
    cancel(&mut equation);
    let Equation { sides, mut proof } = equation;
    let (generation, matters) = (problem.generation(owner) + 1, Matters::NowWith(owner));
    if sides.iter().all(|side| side.word.len() > usize::from(are_equal)) {
        let mut terms = Vec::new();
        for side in &sides {
            let [first, rest] = [&side.word[..1], &side.word[1..]].map(|part| side.part(part).term);
            proof.regroup(side.term, first.concat(rest));
            terms.extend([first, rest]);
        }
        problem.law_of(generation, &ALIGN, &terms, matters);
    } else {
        let [left, right] = sides.map(|side| problem.node(side.term, generation));
        problem.decide_equal(left, right, matters);
    }
    for (law, terms) in proof.instances {
        problem.law_of(generation, law, &terms, Matters::Never);
    }
}
