//! Each rule on random instances, against the evaluator.

use super::super::shapes::target_of;
use super::super::*;
use crate::kernel::effects::set_by;
use crate::kernel::{Law, Need};
use crate::term::{Expr, Instr, Name, Op, Stmt, Target, Term, Type, Walk};
use crate::testing::{Generator, Scope, check_law};

/// The conditions that the calculus states though its total semantics could do without.
fn spare_needs(law: &Law) -> &'static [Need] {
    match law.name {
        "QC" | "GC" => &[Need::Attached, Need::CurrentAttached],
        "PCY" | "ICY" => &[Need::Succeeds],
        _ => &[],
    }
}

fn check_group(index: usize) {
    GROUPS[index].laws.iter().for_each(|law| check_law(law, arguments, spare_needs(law)));
}

#[test]
fn compositional_logic_is_sound() {
    check_group(0);
}

#[test]
fn negative_variables_are_sound() {
    check_group(1);
}

#[test]
fn paths_and_integrals_are_sound() {
    check_group(2);
}

#[test]
fn all_other_rules_are_sound() {
    (3..GROUPS.len()).for_each(check_group);
}

fn arguments(g: &mut Generator, scope: &Scope, law: &Law) -> Vec<Term> {
    let term = match law.name {
        "IA" | "IAP" if g.rng.bool() => after_new_link(g, scope),
        "AX" | "AY" | "PAX" | "PAY" | "IAX" | "IAY" | "IA" | "IAP" => after_assignment(g, scope),
        "WRITE" if g.rng.bool() => after_assignment(g, scope),
        "US" | "NP" | "QS" | "QSN" | "PCX" | "ICX" | "PCY" | "ICY" | "WRITE" => {
            after_call(g, scope, law.name != "NP")
        }
        "FRAME" if *law == FRAME_BY_MODIFY && g.rng.bool() => after_call(g, scope, false),
        "UC" | "QC" | "FRAME" if g.one_in(3) => after_call(g, scope, false),
        "UC" | "QC" | "FRAME" if *law != FRAME => inner(g, scope).after(call(g, scope, false)),
        "FRAME" => inner(g, scope).after(g.instr(scope, 1)),
        "GC" => Term::succeeds(call(g, scope, false)),
        "SAFE" if g.rng.bool() => Term::succeeds(call(g, scope, false)),
        "SAFE" if g.rng.bool() => Term::succeeds(evaluation(g, scope)),
        "SAFE" => Term::succeeds(g.instr(scope, 2)),
        "CUR" | "BL" => g.path(g.node, scope).after(g.instr(scope, 2)),
        "OLD" => g.any_term(scope, 2).old().after(g.instr(scope, 1)),
        "CONST" | "DIST" | "ASSOC" | "IF" | "SKIP" => inner(g, scope).after(g.instr(scope, 2)),
        "NEG1" | "NEG2" | "CUR1" | "CUR2" | "DOT" => dotted(g, scope),
        "SIE" | "NIE" | "ACYCLIC" | "VOID" | "DEPTH" => walk(g, scope),
        "POWER" => Term::new(Expr::Power(g.reference(scope, 1), g.link(), g.integer(scope, 1))),
        _ => sequence_term(g, scope),
    };
    if *law == QC_IN_CLASS || *law == GC { vec![term, Term::current(g.node)] } else { vec![term] }
}

fn inner(g: &mut Generator, scope: &Scope) -> Term {
    if g.one_in(6) { g.component() } else { g.any_term(scope, 2) }
}

/// An assignment whose right side has many ways to fail.
fn evaluation(g: &mut Generator, scope: &Scope) -> Instr {
    let target = g.target(Type::Boolean, scope).expect("a boolean variable");
    Instr::assign(target, g.boolean(&scope.in_code(), 3))
}

fn call(g: &mut Generator, scope: &Scope, setter: bool) -> Instr {
    loop {
        let routine = g.pick(&g.routines.clone());
        if (!setter || !set_by(routine).is_empty() || g.one_in(4))
            && let Some(call) = g.call(routine, scope)
        {
            return call;
        }
    }
}

/// `start`, then perhaps some fields, then perhaps a walk.
fn onward(g: &mut Generator, start: Term) -> Term {
    let mut path = start;
    for _ in 0..g.pick(&[0, 0, 1, 1, 2, 3]) {
        let (ty, class) = (g.stored_type(), path.ty().class());
        path = class.and_then(|c| g.attribute(c, ty)).map_or(path, |a| path.follow(Term::attr(a)));
    }
    let walks = path.ty() == Type::Ref(g.node) && g.rng.bool();
    if walks { path.walk(g.any_walk(), g.link()) } else { path }
}

fn anywhere(g: &mut Generator, scope: &Scope) -> Term {
    let start = match g.rng.u8(..8) {
        0 | 1 => Term::current(g.node),
        2 => g.reference(scope, 1),
        _ => g.path(g.node, scope),
    };
    onward(g, start)
}

fn after_assignment(g: &mut Generator, scope: &Scope) -> Term {
    let instr = if g.one_in(12) { call(g, scope, false) } else { g.assignment(scope) };
    match instr.stmt() {
        Stmt::Assign(target, _) if g.rng.bool() => onward(g, target.term()).after(instr),
        _ => anywhere(g, scope).after(instr),
    }
}

fn after_new_link(g: &mut Generator, scope: &Scope) -> Term {
    let (link, value) = (g.link(), g.reference(&scope.in_code(), 1));
    let start = g.pick(&[Term::current(g.node), Term::attr(link)]);
    start.walk(g.any_walk(), g.link()).after(Instr::assign(Target::Attr(link), value))
}

fn after_call(g: &mut Generator, scope: &Scope, setter: bool) -> Term {
    let instr = call(g, scope, setter);
    let Stmt::Call(call) = instr.stmt() else { unreachable!() };
    let mut start = match g.rng.u8(..3) {
        0 => return anywhere(g, scope).after(instr),
        1 if call.target.is_some() => target_of(call).old(),
        _ => target_of(call),
    };
    if let Some(attr) = set_by(call.routine).keys().next().filter(|_| g.rng.bool()) {
        start = start.follow(Term::attr(*attr));
    }
    onward(g, start).after(instr)
}

fn dotted(g: &mut Generator, scope: &Scope) -> Term {
    let (path, there) = g.journey(g.node, scope);
    let (current, back) = (Term::current(g.node), Term::new(Expr::Back(Name::new("a"), g.node)));
    let path = if g.one_in(4) { g.reference(scope, 1) } else { path };
    match g.rng.u8(..6) {
        0 => path.dot(g.pick(&[current, back])),
        1 => path.dot(back).dot(g.any_term(scope, 1)),
        2 => current.dot(g.any_term(scope, 1)),
        3 => path.dot(back.after(g.instr(&there, 1))),
        _ => path.dot(g.any_term(&there, 2)),
    }
}

fn walk(g: &mut Generator, scope: &Scope) -> Term {
    match g.rng.u8(..4) {
        0 => onward(g, Term::void(g.node)),
        1 => Term::new(Expr::Walk(g.any_walk(), g.link())),
        _ => g.reference(scope, 1).walk(g.any_walk(), g.link()),
    }
}

fn sequence_term(g: &mut Generator, scope: &Scope) -> Term {
    let ty = g.walk(Walk::Integral, scope).ty();
    let empty = Term::default_of(ty).expect("the empty sequence");
    let sequence = if g.one_in(8) { empty } else { g.operation(ty, scope, 1) };
    match g.rng.u8(..6) {
        0 => sequence,
        1 => sequence.concat(g.sequence(scope, 0)),
        2 => Term::op(Op::Count, &[sequence]),
        _ => sequence.reversed(),
    }
}
