//! Hands a case's comparisons to arithmetic, and takes back the equalities that its model shows.

use rustc_hash::FxHashMap;

use super::super::case::Case;
use super::super::egraph::Node;
use super::super::problem::{Kind, Matters, Problem};
use super::Picture;
use super::bounds::{Bounds, is_chosen};
use crate::eval::Integer;
use crate::prover::arithmetic::{self, Answer, Arithmetic};
use crate::prover::{Budget, Stop};
use crate::term::{IndexMap, IndexSet, Op, Term, Type};

/// After so many conflicts, and each time again, bounds across conditionals are looked for.
const PATIENCE: usize = 12;

#[derive(Default)]
pub struct Integers {
    arithmetic: Arithmetic,
    /// Many rounds in a row differ only in what they say of objects.
    last: (Vec<(Term, bool)>, arithmetic::Model),
    bounds: Bounds,
    conflicts: usize,
}

impl Integers {
    /// `None` if the case is impossible, after adding the lemma that says why.
    pub fn check(
        &mut self,
        problem: &mut Problem,
        case: &Case,
        budget: &mut Budget,
    ) -> Result<Option<arithmetic::Model>, Stop> {
        let literals = literals(problem, case);
        if literals != self.last.0 {
            if self.is_out_of_bounds(problem, case, &literals, budget)? {
                return Ok(None);
            }
            match self.arithmetic.check(&literals, budget)? {
                Answer::Model(model) | Answer::Unknown(model) => self.last = (literals, model),
                Answer::Conflict(conflict) => {
                    self.conflicts += 1;
                    let changes = problem.changes;
                    problem.fact(conflict, Matters::Never);
                    return Ok((problem.changes == changes).then(arithmetic::Model::default));
                }
            }
        }
        Ok(Some(self.last.1.clone()))
    }

    /// Whether lemmas were added about the question's own literals and the bounds alone.
    fn is_out_of_bounds(
        &mut self,
        problem: &mut Problem,
        case: &Case,
        literals: &[(Term, bool)],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let changes = problem.changes;
        let is_asked = |&(atom, holds): &(Term, bool)| {
            let is_plain = |side| !is_chosen(side) && !arithmetic::is_interpreted(side);
            problem.asked.contains(&atom)
                || holds && atom.as_equation().is_some_and(|(a, b)| is_plain(a) && is_plain(b))
        };
        let asked = Vec::from_iter(literals.iter().copied().filter(is_asked));
        let bounds = self.bounds.holding(problem, case);
        if !bounds.is_empty()
            && let Answer::Conflict(conflict) =
                self.arithmetic.check(&[&asked[..], &bounds].concat(), budget)?
        {
            problem.fact(conflict, Matters::Never);
        } else if self.conflicts >= PATIENCE {
            self.conflicts = 0;
            self.bounds.extend(problem, case, &asked, &mut self.arithmetic, budget)?;
        }
        Ok(problem.changes != changes)
    }
}

/// The comparisons that matter, and as few further equations as join each class.
fn literals(problem: &Problem, case: &Case) -> Vec<(Term, bool)> {
    let equations = || case.equations(problem, |ty| ty == Type::Integer);
    let atoms = case.of(Kind::Comparison).iter().copied().chain(equations());
    let mut literals: Vec<_> = atoms.map(|atom| (problem.term(atom), case.holds(atom))).collect();
    let mut older: FxHashMap<Node, Node> = FxHashMap::default();
    let mut join = |a: Node, b: Node| {
        let [a, b] = [a, b].map(|start| {
            let oldest = std::iter::successors(Some(start), |node| older.get(node).copied()).last();
            let oldest = oldest.unwrap_or(start);
            older.entry(start).and_modify(|next| *next = oldest);
            oldest
        });
        a != b && older.insert(a.max(b), a.min(b)).is_none()
    };
    for equation in equations().filter(|equation| case.holds(*equation)) {
        let [a, b] = problem.parts(equation);
        join(a, b);
    }
    for &node in &case.nodes {
        let (term, name) = (problem.term(node), case.class(node));
        if name != node && term.ty() == Type::Integer && join(node, name) {
            literals.push((term.equals(problem.term(name)), true));
        }
    }
    literals
}

/// The integer classes that can be elements of sequences, or say where in a walk an object is.
pub fn points(problem: &Problem, case: &Case) -> IndexSet<Node> {
    let mut points = IndexSet::default();
    for &node in &case.nodes {
        let kinds = [Kind::Member, Kind::Before, Kind::Apply, Kind::Follow];
        if kinds.contains(&problem.kind(node))
            || matches!(problem.op(node), Some(Op::List | Op::Range))
        {
            let integer = |operand: &&Node| problem.term(**operand).ty() == Type::Integer;
            points.extend(problem.operands(node).iter().filter(integer).map(|o| case.class(*o)));
        }
    }
    points
}

/// What tells a class from the others of its type, in the model.
#[derive(PartialEq, Eq, Hash)]
enum Look<'a> {
    Number(Option<Integer>),
    Elements(&'a [Node]),
    Class(Node),
}

/// Where the model gives two classes one value and that would matter, has the search decide whether
/// they are equal.
pub fn share_equalities(
    problem: &mut Problem,
    case: &Case,
    picture: &Picture,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let look = |node: Node| match problem.term(node).ty() {
        Type::Integer => Look::Number(picture.integers.value(problem.term(node))),
        Type::Sequence(_) => Look::Elements(picture.contents.of_class(case.class(node))),
        _ => Look::Class(case.class(node)),
    };
    let mut first: IndexMap<(Option<Op>, Vec<Look>), Node> = IndexMap::default();
    let mut pairs = Vec::new();
    for &node in &case.nodes {
        let operands = problem.operands(node);
        let elements = match problem.op(node) {
            Some(Op::Member) => &operands[..1],
            Some(Op::List) => operands,
            _ if problem.kind(node) == Kind::Before => &operands[1..],
            _ => &[],
        };
        for &element in elements {
            pairs.push((*first.entry((None, vec![look(element)])).or_insert(element), element));
        }
        if matches!(problem.kind(node), Kind::Apply | Kind::Follow) {
            let key = (problem.op(node), operands.iter().map(|operand| look(*operand)).collect());
            let other = *first.entry(key).or_insert(node);
            if look(other) != look(node) {
                pairs.extend(problem.operands(other).iter().copied().zip(operands.iter().copied()));
            }
        }
    }
    budget.spend(3 * first.len() as u64)?;
    for (a, b) in pairs {
        if case.class(a) != case.class(b) && problem.term(a).ty() == problem.term(b).ty() {
            problem.decide_equal(a, b, Matters::NowWith(a.max(b)));
        }
    }
    Ok(())
}
