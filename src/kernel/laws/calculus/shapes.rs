//! The shapes that several laws look for.

use crate::kernel::{Instance, Mismatch, Need};
use crate::term::{Attr, Call, Class, Expr, Instr, Stmt, Term, Walk};

pub type Matched = Result<Instance, Mismatch>;

pub fn require(holds: bool, otherwise: Mismatch) -> Result<(), Mismatch> {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub fn rewrites(term: Term, result: Term) -> Matched {
    Ok(Instance::equation(term, result))
}

/// The two sides of `i ; e`.
pub fn after(term: Term) -> Result<(Instr, Term), Mismatch> {
    match term.expr() {
        Expr::After(instr, inner) => Ok((instr, inner)),
        _ => Err(Mismatch::Shape),
    }
}

/// The two sides of `call ; e`.
pub fn after_call(term: Term) -> Result<(Call<'static>, Term), Mismatch> {
    let (instr, inner) = after(term)?;
    match instr.stmt() {
        Stmt::Call(call) => Ok((call, inner)),
        _ => Err(Mismatch::Shape),
    }
}

/// For a term that is to leave the `;` on its left.
pub fn without_old(term: Term) -> Result<Term, Mismatch> {
    require(!term.has_old(), Mismatch::MovesOld(term)).map(|()| term)
}

/// `term`, with each of its own `old` bound to the state where it is evaluated.
pub fn old_is_now(term: Term) -> Term {
    if term.has_old() { term.after(Instr::skip()) } else { term }
}

pub fn is_current(term: Term) -> bool {
    matches!(term.expr(), Expr::Current(_))
}

/// `path.term`, without a `Current` on either side.
pub fn seen_from(path: Term, term: Term) -> Term {
    if is_current(term) { path } else { path.follow(term) }
}

/// The object on which a call runs.
pub fn target_of(call: Call<'_>) -> Term {
    call.target.unwrap_or_else(|| Term::current(call.routine.signature().class))
}

/// The path before the last dot, if there is a dot, and what follows it.
pub fn split_last(term: Term) -> (Option<Term>, Term) {
    match term.steps().as_slice() {
        [before @ .., step, last] => (Some(Term::along(before, *step)), *last),
        _ => (None, term),
    }
}

/// `p.∫a`, `p.⊗a` or `p.↓a` as `p`, the question and `a`. An empty `p` is `Current`.
pub fn as_walk(term: Term) -> Result<(Term, Walk, Attr), Mismatch> {
    let (path, last) = split_last(term);
    let Expr::Walk(walk, link) = last.expr() else { return Err(Mismatch::Shape) };
    Ok((path.unwrap_or_else(|| Term::current(link.class())), walk, link))
}

/// How a path must end for a law to be about it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Value,
    Walk,
}

pub fn require_path(term: Term, ending: Ending) -> Result<(), Mismatch> {
    let mut steps = term.steps();
    if ending == Ending::Walk {
        let last = steps.pop().map(Term::expr);
        require(matches!(last, Some(Expr::Walk(..))), Mismatch::Shape)?;
    }
    let is_step = |step: &Term| {
        use Expr::{Attr, Back, Current, Power, Var};
        matches!(step.expr(), Var(_) | Attr(_) | Current(_) | Back(..) | Power(..))
    };
    require(steps.iter().all(is_step), Mismatch::Shape)
}

/// The first step of a path, and the rest.
pub fn split_first(path: Term) -> (Term, Option<Term>) {
    match path.expr() {
        Expr::Dot(first, rest) => (first, Some(rest)),
        _ => (path, None),
    }
}

/// The walk from `first`, told by the walk from `next`, which never comes back to `first`.
pub fn one_longer(walk: Walk, first: Term, next: Term, link: Attr) -> Term {
    let rest = next.walk(walk, link);
    match walk {
        Walk::Integral => first.singleton().concat(rest),
        Walk::Acyclic => rest,
        Walk::Depth => rest.plus(Term::int(1)),
    }
}

impl Instance {
    pub(super) fn needs_object(self, object: Term) -> Instance {
        let need = if is_current(object) { Need::CurrentAttached } else { Need::Attached };
        self.needs(need, object.attached())
    }

    pub(super) fn needs_current(self, class: Class) -> Instance {
        self.needs_object(Term::current(class))
    }
}
