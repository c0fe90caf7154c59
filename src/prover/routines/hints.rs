//! What a weak invariant may be missing. A hint is a guess, and no proof rests on it.

use super::loops::subterms;
use super::{Hint, LoopAt, Subject};
use crate::kernel::effects::may_change;
use crate::kernel::substitute;
use crate::term::{Expr, IndexSet, Op, Quantifier, Term, Type, Var, VarKind, Walk};

/// How many integer variables are compared with each other.
const INTEGERS: usize = 8;

/// What `claim` reads and the loop changes, while no invariant speaks of it.
pub fn unmentioned(at: &LoopAt, claim: Term) -> impl Iterator<Item = Hint> {
    let cell = |term: Term| match term.expr() {
        Expr::Attr(attr) | Expr::Walk(_, attr) if attr.is_link() => Some(Term::attr(attr)),
        // Where a reference stands is inferred.
        Expr::Var(_) | Expr::Attr(_) => term.ty().class().is_none().then_some(term),
        _ => None,
    };
    let cells = |term: Term| IndexSet::from_iter(subterms(term).into_iter().filter_map(cell));
    let said: IndexSet<_> = at.parts.invariants.iter().flat_map(|a| cells(a.term)).collect();
    let mut read = claim;
    while let Expr::After(_, inner) = read.expr() {
        read = inner;
    }
    let mut silent = cells(read);
    silent.retain(|cell| !said.contains(cell) && may_change(at.parts.body, *cell).is_some());
    silent.into_iter().map(Hint::Unmentioned)
}

/// Facts that a loop often keeps: bounds, the parts of the contract, and the postcondition for the
/// work done so far.
pub fn guesses(subject: &Subject, at: &LoopAt) -> IndexSet<Term> {
    let conjuncts = |terms: Vec<Term>| terms.into_iter().flat_map(|term| term.flatten(Op::And));
    let mut locals = Term::all_of(subject.texts()).variables();
    locals.retain(|var| var.kind() == VarKind::Local);
    let moves = |var: &Var| may_change(at.parts.body, Term::var(*var)).is_some();
    let in_loop = Term::succeeds(at.instr);
    let attributes = subterms(in_loop)
        .into_iter()
        .filter(|term| matches!(term.expr(), Expr::Attr(attr) if attr.class() == subject.class()));
    let cells = locals.iter().copied().map(Term::var).chain(attributes);
    let integers = Vec::from_iter(cells.filter(|x| x.ty() == Type::Integer).take(INTEGERS));
    let moving = Vec::from_iter(locals.iter().copied().filter(moves).map(Term::var));

    let mut found = IndexSet::default();
    found.extend(integers.iter().map(|x| x.at_least(Term::int(0))));
    found.extend(integers.iter().map(|x| x.greater(Term::int(0))));
    found.extend(integers.iter().flat_map(|x| integers.iter().map(|y| x.at_most(*y))));
    for ensured in conjuncts(subject.ensure()) {
        found.insert(ensured);
        let fixed = locals.iter().filter(|var| !moves(var) && ensured.mentions(**var));
        for (&var, &value) in fixed.flat_map(|var| moving.iter().map(move |value| (var, value))) {
            found.extend(substitute(ensured, &[(var, value)]).ok());
        }
        found.extend(moving.iter().flat_map(|cursor| so_far(ensured, *cursor)));
    }
    found.extend(conjuncts(subject.pre().into_iter().map(|given| given.term).collect()));
    found.retain(|guess| guess.ty() == Type::Boolean);
    found
}

/// `claim` with what `cursor` has yet to pass left out, or made up for.
fn so_far(claim: Term, cursor: Term) -> Vec<Term> {
    let links = subterms(claim).into_iter().filter_map(|term| match term.expr() {
        Expr::Walk(_, link) if cursor.ty() == link.ty() => Some(link),
        _ => None,
    });
    let lists = links.map(|link| cursor.walk(Walk::Integral, link));
    match claim.expr() {
        Expr::Quantified(Quantifier::All, var, domain, body) => {
            let passed = |rest| Term::var(var).member_of(rest).or(body);
            lists.map(|rest| Term::for_all(var, domain, passed(rest))).collect()
        }
        Expr::Op(Op::Eq, &[left, right]) if left.ty() == Type::Integer => {
            let rests = lists.map(Term::count).chain([cursor]);
            rests.map(|rest| left.plus(rest).equals(right)).collect()
        }
        _ => Vec::new(),
    }
}
