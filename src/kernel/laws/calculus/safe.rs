//! `succeeds (i)`, by the form of `i`.

use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::callee::{Callee, keeps_frame};
use super::shapes::{Matched, is_current, old_is_now, require, rewrites, seen_from, target_of};
use crate::kernel::effects::is_recursive;
use crate::kernel::{Form, Law, Mismatch};
use crate::stack::deep;
use crate::term::{
    Call, Clause, Expr, IndexSet, Instr, Op, Quantifier, Stmt, Target, Term, Type, Var,
};

pub static SAFE: Law = Law {
    name: "SAFE",
    statement: "succeeds (i ; j) = succeeds (i) and (i ; succeeds (j)), and so on for each form",
    conditions: "i is no loop and no call of a recursive routine; Current /= Void if i needs it",
    explanation: "Spells out what can fail: a void target, a zero divisor, a check or a contract.",
    form: Form::Rewrite(|term| {
        let (exact, short) = (unfold(term, Here::MaybeVoid)?, unfold(term, Here::Attached)?);
        let class = term.current_class().filter(|_| exact.claim != short.claim);
        Ok(class.map_or(exact, |class| short.needs_current(class)))
    }),
};

pub static SAFE_EXACT: Law = Law {
    name: "SAFE",
    statement: SAFE.statement,
    conditions: "i is no loop and no call of a recursive routine",
    explanation: "SAFE, with Current /= Void among the things that can fail.",
    form: Form::Rewrite(|term| unfold(term, Here::MaybeVoid)),
};

/// True exactly if code can evaluate `term` without failing.
pub fn safe(term: Term) -> Term {
    Term::all_of(Safety::default().of(term, Here::MaybeVoid))
}

/// What is known of `Current`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Here {
    Attached,
    MaybeVoid,
}

type Conjuncts = IndexSet<Term>;

fn unfold(term: Term, here: Here) -> Matched {
    let Expr::Succeeds(instr) = term.expr() else { return Err(Mismatch::Shape) };
    let mut safety = Safety::default();
    let mut all = Conjuncts::default();
    match instr.stmt() {
        Stmt::Skip => {}
        Stmt::Seq(first, second) => {
            require(!second.has_old(), Mismatch::MovesOld(Term::succeeds(second)))?;
            all.extend(succeeds(first));
            all.extend(succeeds(second).map(|then| then.after(first)));
        }
        Stmt::Assign(target, value) => {
            all = safety.of(value, here);
            all.extend(writable(target, here));
        }
        Stmt::Create(target) => all.extend(writable(target, here)),
        Stmt::If(test, then, otherwise) => {
            all = safety.of(test, here);
            all.extend(succeeds(then).map(|branch| test.implies(branch)));
            all.extend(succeeds(otherwise).map(|branch| test.negated().implies(branch)));
        }
        Stmt::Check(assertions) => all.extend(assertions.iter().map(|a| old_is_now(a.term))),
        Stmt::Cut(left, right) => all.extend([old_is_now(left.apart(right))]),
        Stmt::Call(call) => {
            for &operand in call.target.iter().chain(call.arguments) {
                all.extend(safety.of(operand, here));
            }
            all.extend(attached(target_of(call), here));
            all.extend(keeps_contract(call, term)?);
            all.extend(call.result.and_then(|target| writable(target, here)));
        }
        Stmt::Loop(_) => return Err(Mismatch::Loop),
    }
    rewrites(term, Term::all_of(all))
}

fn succeeds(instr: Instr) -> Option<Term> {
    (instr != Instr::skip()).then(|| Term::succeeds(instr))
}

fn attached(object: Term, here: Here) -> Option<Term> {
    (here == Here::MaybeVoid || !is_current(object)).then(|| object.attached())
}

fn writable(target: Target, here: Here) -> Option<Term> {
    attached(Term::current(target.term().current_class()?), here)
}

/// What must hold of the callee's own run, if anything.
fn keeps_contract(call: Call<'_>, whole: Term) -> Result<Option<Term>, Mismatch> {
    let never_ends = is_recursive(call.routine) || call.routine.is_circular();
    require(!never_ends, Mismatch::Recursive(call.routine))?;
    let (callee, body) = (Callee::of(call, whole)?, call.routine.body());
    let asserted = |clause: &Clause| clause.assertion.term;
    let ensured = body.ensure.iter().map(asserted).chain(keeps_frame(call.routine));
    let required = body.require.iter().map(asserted).map(old_is_now);
    let at_end = ensured.reduce(Term::and).map(|ensured| ensured.after(body.instr));
    let Some(run) = required.chain(succeeds(body.instr)).chain(at_end).reduce(Term::and) else {
        return Ok(None);
    };
    require(run.ty() == Type::Boolean, Mismatch::Shape)?;
    Ok(Some(callee.entered(target_of(call).follow(callee.renamed(run)?))))
}

#[derive(Default)]
struct Safety(FxHashMap<(Term, Here), Conjuncts>);

impl Safety {
    fn of(&mut self, term: Term, here: Here) -> Conjuncts {
        if let Some(known) = self.0.get(&(term, here)) {
            return known.clone();
        }
        let all = deep(|| self.by_form(term, here));
        self.0.insert((term, here), all.clone());
        all
    }

    fn by_form(&mut self, term: Term, here: Here) -> Conjuncts {
        let mut all = Conjuncts::default();
        match term.expr() {
            Expr::Attr(attr) => all.extend(attached(Term::current(attr.class()), here)),
            Expr::Dot(step, tail) if is_current(step) => return self.of(tail, here),
            Expr::Dot(step, tail) => {
                all = self.of(step, here);
                all.extend(self.of(tail, Here::MaybeVoid).into_iter().map(|c| prefixed(step, c)));
            }
            Expr::Op(op @ (Op::And | Op::Implies | Op::Or | Op::If), &[test, ref rest @ ..]) => {
                all = self.of(test, here);
                let guards = [test, test.negated()].into_iter().skip(usize::from(op == Op::Or));
                for (guard, &operand) in guards.zip(rest) {
                    let own = self.of(operand, here).into_iter();
                    let new = own.filter(|c| *c != guard && !all.contains(c)).reduce(Term::and);
                    all.extend(new.map(|new| guard.implies(new)));
                }
            }
            Expr::Quantified(kind, var, domain, body) => {
                all = self.of(domain, here);
                let each = self.of(body, here).into_iter().reduce(Term::and);
                let ends = if kind == Quantifier::All { body.negated() } else { body };
                all.extend(each.map(|each| safe_until(var, domain, ends, each)));
            }
            _ => term.children().into_iter().for_each(|child| all.extend(self.of(child, here))),
        }
        if let Expr::Op(Op::Div | Op::Mod, &[_, divisor]) = term.expr()
            && !matches!(divisor.expr(), Expr::Int(number) if !number.is_zero())
        {
            all.insert(divisor.differs(Term::int(0)));
        }
        all
    }
}

/// `step.(claim)`, with the step moved into a comparison with a constant.
fn prefixed(step: Term, claim: Term) -> Term {
    match claim.as_binary(Op::Ne) {
        Some((left, right)) if right.is_rigid() => seen_from(step, left).differs(right),
        _ => step.dot(claim),
    }
}

/// A quantifier stops at the first element that `ends` it, so later ones need not be safe.
fn safe_until(var: Var, domain: Term, ends: Term, each: Term) -> Term {
    let last = Term::new(Expr::Quantified(Quantifier::First, var, domain, each.implies(ends)));
    Term::for_all(var, domain, each).or(Term::for_all(var, last.singleton(), each))
}
