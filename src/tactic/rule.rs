//! What can rewrite a term: a law, a lemma, a hypothesis or a definition.

use std::rc::Rc;

use super::{Citation, Hypothesis, Lemma, Miss, backward, matching};
use crate::kernel::laws::{Audience, calculus, groups};
use crate::kernel::{Condition, Form, KernelError, Law, Mismatch, Need, Theorem};
use crate::prover::arithmetic::fold;
use crate::prover::solver::tautology;
use crate::term::{Expr, Function, Instr, Name, Op, Part, Term, Type, Var, Walk};

#[derive(Clone, Debug)]
pub enum Rule {
    /// The laws that share a name.
    Laws(Name, Rc<[&'static Law]>),
    Lemma(Rc<Lemma>, Equations),
    Hypothesis(Hypothesis, Equations),
    Definition(Function, Equations),
    /// Tidies an integer expression.
    Arithmetic,
}

/// One use of a rule on one subterm.
#[derive(Clone, Debug)]
pub struct Move {
    pub by: Citation,
    pub result: Term,
    /// `subterm = result`, under the conditions.
    pub equation: Theorem,
    pub conditions: Vec<Condition>,
    /// For NEG2: the hypothesis that only the surrounding `x.(i ; □)` can make true.
    pub way_back: Option<Term>,
}

#[derive(Clone, Copy, Debug)]
pub enum Direction<'a> {
    Forward,
    /// Only to a left side that the subterm determines.
    Back,
    /// Also to one that wraps the subterm, perhaps after one of these instructions.
    BackAnyhow(&'a [Instr]),
}

pub const ARITHMETIC: &str = "ARITH";

/// The laws that users may name, in the order of the table.
pub fn user_laws() -> impl Iterator<Item = &'static Law> {
    let open = groups().filter(|group| group.audience == Audience::Users);
    open.flat_map(|group| group.laws.iter().copied())
}

impl Rule {
    pub fn law(name: &str) -> Option<Rule> {
        if name.eq_ignore_ascii_case(ARITHMETIC) {
            return Some(Rule::Arithmetic);
        }
        let mut laws: Vec<_> = user_laws().filter(|l| l.name.eq_ignore_ascii_case(name)).collect();
        let name = Name::new(laws.first()?.name);
        // The paper's own proof cites SIE where it uses NIE, and SIE is NIE for the empty path.
        if laws.contains(&&calculus::SIE) {
            laws.push(&calculus::NIE);
        } else if laws.contains(&&calculus::NIE) {
            laws.push(&calculus::SIE);
        }
        Some(Rule::Laws(name, laws.into()))
    }

    pub fn laws(names: &[&str]) -> Vec<Rule> {
        names.iter().filter_map(|name| Rule::law(name)).collect()
    }

    pub fn lemma(lemma: Rc<Lemma>) -> Rule {
        let equations = Equations::of(&lemma.theorem, &lemma.variables, &lemma.premises());
        Rule::Lemma(lemma, equations)
    }

    pub fn hypothesis(hypothesis: Hypothesis) -> Result<Rule, KernelError> {
        let equations = Equations::of(&Theorem::assume(hypothesis.term)?, &[], &[]);
        Ok(Rule::Hypothesis(hypothesis, equations))
    }

    pub fn name(&self) -> Name {
        match self {
            Rule::Laws(name, _) | Rule::Hypothesis(Hypothesis { name, .. }, _) => *name,
            Rule::Lemma(lemma, _) => lemma.name,
            Rule::Definition(function, _) => function.name(),
            Rule::Arithmetic => Name::new(ARITHMETIC),
        }
    }

    pub fn is_any_of(&self, wanted: &[&Law]) -> bool {
        matches!(self, Rule::Laws(_, laws) if laws.iter().any(|law| wanted.contains(law)))
    }

    /// Its name, and those of the rules that it may stand for.
    pub fn names(&self) -> Vec<Name> {
        match self {
            Rule::Laws(_, laws) => laws.iter().map(|law| Name::new(law.name)).collect(),
            _ => vec![self.name()],
        }
    }

    /// The ways in which it rewrites `subterm` as a whole, or why there is none.
    pub fn moves(&self, subterm: Term, direction: Direction) -> Result<Vec<Move>, Miss> {
        let by = Citation { name: self.name(), back: !matches!(direction, Direction::Forward) };
        match self {
            Rule::Laws(_, laws) => some_of(laws.iter().map(|law| by_law(law, subterm, direction))),
            Rule::Lemma(_, all) | Rule::Hypothesis(_, all) | Rule::Definition(_, all) => {
                some_of(all.0.iter().map(|equation| equation.applied(subterm, by)))
            }
            Rule::Arithmetic => {
                let folded = if by.back { None } else { fold(subterm) };
                Ok(vec![Move::new(by, folded.ok_or(NO_MATCH)?, Vec::new())?])
            }
        }
    }
}

pub const NO_MATCH: Miss = Miss::Law(Mismatch::Shape);

/// The moves among `attempts`, else the most telling miss.
fn some_of(attempts: impl Iterator<Item = Result<Move, Miss>>) -> Result<Vec<Move>, Miss> {
    let (mut moves, mut miss) = (Vec::new(), NO_MATCH);
    for attempt in attempts {
        match attempt {
            Ok(found) => moves.push(found),
            Err(other) if miss == NO_MATCH => miss = other,
            Err(_) => {}
        }
    }
    if moves.is_empty() { Err(miss) } else { Ok(moves) }
}

impl From<KernelError> for Miss {
    fn from(error: KernelError) -> Miss {
        match error {
            KernelError::Mismatch(mismatch) => Miss::Law(mismatch),
            KernelError::Captured { var, value } => Miss::Captured(var, value),
            KernelError::PopsThroughTarget(_) => Miss::PopsThroughTarget,
            _ => NO_MATCH,
        }
    }
}

impl Move {
    fn new(by: Citation, equation: Theorem, conditions: Vec<Condition>) -> Result<Move, Miss> {
        let (from, result) = equation.sides()?;
        if from == result {
            return Err(NO_MATCH);
        }
        Ok(Move { by, result, equation, conditions, way_back: None })
    }

    pub fn reversed(&self) -> Result<Move, KernelError> {
        let equation = self.equation.symmetric()?;
        let by = Citation { back: !self.by.back, ..self.by };
        Ok(Move { by, result: equation.sides()?.1, equation, ..self.clone() })
    }
}

fn by_law(law: &'static Law, subterm: Term, direction: Direction) -> Result<Move, Miss> {
    let mut origins = match direction {
        Direction::Forward => return forward(law, subterm),
        Direction::Back | Direction::BackAnyhow(_) => backward::origins(subterm),
    };
    if let Direction::BackAnyhow(instrs) = direction {
        origins.extend(backward::wrappings(subterm, instrs));
    }
    let mut miss = NO_MATCH;
    for origin in origins {
        match forward(law, origin).map(|found| seen_by_client(law, found, origin, subterm)) {
            Ok(found) if found.result == subterm => return Ok(found.reversed()?),
            Err(moved @ Miss::Law(Mismatch::MovesOld(_))) => miss = moved,
            _ => {}
        }
    }
    Err(miss)
}

/// A call among locals does not tell QC the client's class, but the way back in `result` does.
fn seen_by_client(law: &Law, found: Move, origin: Term, result: Term) -> Move {
    let mut equations = Vec::new();
    Part::Term(result).visit(|part| {
        if let Part::Term(term) = part
            && let Expr::Back(_, class) = term.expr()
        {
            equations.extend(calculus::QC_IN_CLASS.apply(&[origin, Term::current(class)]));
        }
        *law == calculus::QC && found.result != result
    });
    match equations.into_iter().find(|equation| equation.claim() == origin.equals(result)) {
        Some(equation) if *law == calculus::QC => Move { result, equation, ..found },
        _ => found,
    }
}

fn forward(law: &'static Law, subterm: Term) -> Result<Move, Miss> {
    let by = || Citation { name: Name::new(law.name), back: false };
    if let Form::Rewrite(_) = law.form() {
        let conditions = law.instance(&[subterm]).map_err(Miss::Law)?.conditions;
        return Move::new(by(), law.apply(&[subterm])?, conditions);
    }
    if *law == calculus::NEG2 {
        return way_back(subterm, by());
    }
    let (fact, premise) = acyclic_fact(law, subterm).ok_or(NO_MATCH)?;
    let conditions = vec![Condition { need: Need::Premise, term: premise }];
    Move::new(by(), is_true(&fact).ok_or(NO_MATCH)?, conditions)
}

/// `claim` as a consequence of some `p.⊗a` by `law`, and that premise.
pub fn acyclic_fact(law: &'static Law, claim: Term) -> Option<(Theorem, Term)> {
    let walk = claim.as_binary(Op::Apart).map_or(claim, |(_, list)| list);
    let Expr::Walk(_, link) = walk.steps().last()?.expr() else { return None };
    let start = backward::start_of(backward::start_of(walk, link.class()), link.class());
    let premise = start.walk(Walk::Acyclic, link);
    let fact = law.apply(&[premise]).ok().filter(|fact| fact.claim() == claim)?;
    Some((fact, premise))
}

/// Assumes `x'.old x = Current` for a subterm that starts so.
fn way_back(subterm: Term, by: Citation) -> Result<Move, Miss> {
    let steps = subterm.steps();
    let backs = steps.iter().take_while(|step| matches!(step.expr(), Expr::Back(..))).count();
    let Some(Expr::Old(followed)) = steps.get(backs).map(|step| step.expr()) else {
        return Err(NO_MATCH);
    };
    let class = followed.ty().class().filter(|_| backs > 0).ok_or(NO_MATCH)?;
    let claim = Term::along(&steps[..backs], steps[backs]).equals(Term::current(class));
    let mut equation = Theorem::assume(claim)?;
    if backs + 1 < steps.len() {
        equation = equation.followed_by(super::place::split(subterm, backs + 1).1)?;
    }
    Ok(Move { way_back: Some(claim), ..Move::new(by, equation, Vec::new())? })
}

/// From `P`, `P = True`.
fn is_true(fact: &Theorem) -> Option<Theorem> {
    tautology(std::slice::from_ref(fact), fact.claim().equals(Term::bool(true)))
}

/// The equations that a theorem offers.
#[derive(Clone, Debug)]
pub struct Equations(Rc<[Equation]>);

#[derive(Debug)]
struct Equation {
    theorem: Theorem,
    variables: Vec<Var>,
    /// Those of its hypotheses that the user must establish.
    premises: Vec<Term>,
}

impl Equations {
    /// A conjunction offers both parts, an implication its conclusion under a condition, and any
    /// claim `P` offers `P = True`.
    pub fn of(theorem: &Theorem, variables: &[Var], premises: &[Term]) -> Equations {
        let mut found = Vec::new();
        let mut pending = vec![(theorem.clone(), premises.to_vec())];
        while let Some((theorem, premises)) = pending.pop() {
            let claim = theorem.claim();
            let follows = |part: Term| tautology(std::slice::from_ref(&theorem), part);
            let mut equations = Vec::from_iter(is_true(&theorem));
            match claim.expr() {
                Expr::Op(Op::Eq, _) => equations.insert(0, theorem.clone()),
                Expr::Op(Op::Not, &[inner]) => {
                    equations.extend(follows(inner.equals(Term::bool(false))));
                }
                Expr::Op(Op::And, &[left, right]) => {
                    let parts = [right, left].into_iter().filter_map(follows);
                    pending.extend(parts.map(|part| (part, premises.clone())));
                }
                Expr::Op(Op::Implies, &[condition, _]) => {
                    let rest = Theorem::assume(condition).and_then(|c| theorem.applied_to(&c));
                    pending.extend(rest.map(|rest| (rest, [&premises[..], &[condition]].concat())));
                }
                _ => {}
            }
            found.extend(equations.into_iter().map(|theorem| Equation {
                theorem,
                variables: variables.to_vec(),
                premises: premises.clone(),
            }));
        }
        Equations(found.into())
    }
}

impl Equation {
    fn applied(&self, subterm: Term, by: Citation) -> Result<Move, Miss> {
        let oriented = if by.back { self.theorem.symmetric()? } else { self.theorem.clone() };
        let side = oriented.sides()?.0;
        if by.back && side.ty() == Type::Boolean && matches!(side.expr(), Expr::Bool(_)) {
            return Err(NO_MATCH);
        }
        let values = matching::values(&self.variables, side, subterm).ok_or(NO_MATCH)?;
        // The premises ride along, so that they are instantiated as the theorem is.
        let stated = self.premises.iter().rev().try_fold(oriented, |all, p| all.discharge(*p))?;
        let mut equation = stated.instantiate(&values)?;
        let mut conditions = Vec::new();
        for _ in &self.premises {
            let (term, _) = equation.claim().as_binary(Op::Implies).ok_or(NO_MATCH)?;
            equation = equation.applied_to(&Theorem::assume(term)?)?;
            conditions.push(Condition { need: Need::Premise, term });
        }
        if equation.sides()?.0 != subterm {
            return Err(NO_MATCH);
        }
        Move::new(by, equation, conditions)
    }
}
