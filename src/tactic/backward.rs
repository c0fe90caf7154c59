//! Rules read from right to left. We guess the left side, and the law itself confirms the guess.

use crate::term::{Call, Expr, Instr, Op, Stmt, Term, Type, Walk};

/// Terms that some law may turn into `term`, and that `term` alone determines.
pub fn origins(term: Term) -> Vec<Term> {
    let mut found = Vec::new();
    found.extend(
        gathered(term, |operand| match operand.expr() {
            Expr::After(instr, inner) => Some((instr, inner)),
            _ => None,
        })
        .map(|(instr, inner)| inner.after(instr)),
    );
    found.extend(
        gathered(term, |operand| match operand.expr() {
            Expr::Dot(step, inner) => Some((step, inner)),
            _ => None,
        })
        .map(|(step, inner)| step.dot(inner)),
    );
    found.extend(joined_instruction(term));
    found.extend(qualified_call(term));
    found.extend(of_sequences(term));
    typed(found)
}

/// Terms that hold `term` whole and that some law may turn into it. `instrs` are those at hand.
pub fn wrappings(term: Term, instrs: &[Instr]) -> Vec<Term> {
    let mut found = vec![term.reversed(), term.reversed().reversed()];
    found.extend(term.current_class().map(|class| Term::current(class).dot(term)));
    found.extend(term.ty().class().map(|class| term.dot(Term::current(class))));
    if let Some(empty) = Term::default_of(term.ty()) {
        found.extend([term.concat(empty), empty.concat(term)]);
    }
    for &instr in instrs {
        found.extend([term.after(instr), term.old().after(instr)]);
        if let Stmt::Assign(target, value) = instr.stmt() {
            let (start, steps) = (value.steps(), term.steps());
            if let Some(rest) = steps.strip_prefix(start.as_slice()) {
                let read = rest.iter().fold(target.term(), |path, step| path.dot(*step));
                found.push(read.after(instr));
            }
        }
    }
    typed(found)
}

fn typed(mut terms: Vec<Term>) -> Vec<Term> {
    terms.retain(|term| term.ty() != Type::Invalid);
    terms
}

/// What all children of `term` are wrapped in, and `term` without it.
fn gathered<W: PartialEq + Copy>(
    term: Term,
    unwrap: impl Fn(Term) -> Option<(W, Term)>,
) -> Option<(W, Term)> {
    let (wrappers, inner): (Vec<W>, Vec<Term>) =
        term.children().into_iter().map(unwrap).collect::<Option<_>>()?;
    let wrapper = *wrappers.first()?;
    wrappers.iter().all(|other| *other == wrapper).then(|| (wrapper, term.with_children(&inner)))
}

fn joined_instruction(term: Term) -> Option<Term> {
    match term.expr() {
        Expr::After(first, rest) => match rest.expr() {
            Expr::After(second, inner) => Some(inner.after(first.then(second))),
            _ => None,
        },
        Expr::Op(Op::If, &[test, then, otherwise]) => match (then.expr(), otherwise.expr()) {
            (Expr::After(i, inner), Expr::After(j, _)) => {
                Some(inner.after(Instr::new(Stmt::If(test, i, j))))
            }
            _ => None,
        },
        _ => None,
    }
}

fn qualified_call(term: Term) -> Option<Term> {
    let steps = term.steps();
    let (last, path) = steps.split_last()?;
    let (target_end, target_start) = path.split_last()?;
    let Expr::After(instr, inner) = last.expr() else { return None };
    let Stmt::Call(call) = instr.stmt() else { return None };
    let brought_back = |seen: Term| super::place::split(seen, path.len()).1;
    let arguments: Vec<Term> = call.arguments.iter().copied().map(brought_back).collect();
    let target = Some(Term::along(target_start, *target_end));
    let call = Call { target, arguments: &arguments, ..call };
    Some(brought_back(inner).after(Instr::new(Stmt::Call(call))))
}

fn of_sequences(term: Term) -> Vec<Term> {
    let Expr::Op(op, &[left, right]) = term.expr() else { return Vec::new() };
    let link_of = |walk: Term| match walk.steps().last()?.expr() {
        Expr::Walk(_, link) => Some(link),
        _ => None,
    };
    let mut found = Vec::new();
    match (op, left.expr(), right.expr()) {
        (Op::Concat, Expr::Op(Op::Reverse, &[t]), Expr::Op(Op::Reverse, &[s])) => {
            found.push(s.concat(t).reversed());
        }
        (Op::Concat, Expr::Op(Op::List, these), Expr::Op(Op::List, those)) => {
            found.push(Term::op(Op::List, &[these, those].concat()));
        }
        (Op::Concat, _, Expr::Op(Op::Concat, &[t, u])) => found.push(left.concat(t).concat(u)),
        (Op::Concat, Expr::Op(Op::List, &[start]), _) => {
            found.extend(link_of(right).map(|link| start.walk(Walk::Integral, link)));
        }
        (Op::Add, Expr::Op(Op::Count, &[s]), Expr::Op(Op::Count, &[t])) => {
            found.push(s.concat(t).count());
        }
        (Op::Sub, Expr::Op(Op::Count, &[walk]), _) => {
            found.extend(
                link_of(walk).map(|link| start_of(walk, link.class()).walk(Walk::Depth, link)),
            );
        }
        _ => {}
    }
    if let (Op::Add, Some(link)) = (op, link_of(left)) {
        let before = start_of(start_of(left, link.class()), link.class());
        found.push(before.walk(Walk::Depth, link));
    }
    found
}

/// A path without its last step; `Current`, of the given class, if that was the only one.
pub fn start_of(path: Term, class: crate::term::Class) -> Term {
    match path.steps().len() {
        1 => Term::current(class),
        length => super::place::split(path, length - 1).0,
    }
}
