//! New objects, and why they are apart from all that a well-formed state holds.

use super::reading::select;
use crate::kernel::{Form, Instance, Law, Mismatch, Need, Parameter};
use crate::term::{
    Class, Component, Expr, IndexSet, Instr, ModelOp, Op, Part, Stmt, Target, Term, Type, VarKind,
};

pub static CREATE: Law = Law {
    name: "CREATE",
    statement: "(create x) ; (x /= Void and x /= y and x ≢ old e and x.a = 0, False or Void)",
    conditions: "e is built from variables and fields, so it holds only objects that exist",
    explanation: "A new object is not Void, is apart from all that existed, and has default fields.",
    form: Form::Rewrite(create),
};

pub static HELD: Law = Law {
    name: "HELD",
    statement: "an object in a local or a field, or further along fields, is in use",
    conditions: "the state is well formed",
    explanation: "Nothing leads to an unused object.",
    form: Form::Fact(&[Parameter::Shaped("x, select (a, p), q ∈ s or between (a, p, q, r)")], held),
};

pub static BLANK: Law = Law {
    name: "BLANK",
    statement: "p is in use or select (a, p) = 0, False or Void",
    conditions: "the state is well formed",
    explanation: "An unused object has default fields.",
    form: Form::Fact(&[Parameter::Shaped("select (a, p)")], blank),
};

pub static KEPT: Law = Law {
    name: "KEPT",
    statement: "p is in use implies i ; (p is in use)",
    conditions: "p is the same in every state",
    explanation: "No instruction frees an object.",
    form: Form::Fact(&[Parameter::Shaped("i ; (p is in use)")], kept),
};

pub static FORMED: Law = Law {
    name: "FORMED",
    statement: "i ; (the state is well formed)",
    conditions: "the state is well formed, and Current is Void or in use",
    explanation: "An instruction stores only objects that it found in the state, or created.",
    form: Form::Fact(&[Parameter::Shaped("i ; (the state is well formed)")], formed),
};

fn in_use(object: Term) -> Term {
    let class = object.ty().class().unwrap_or_else(Class::any);
    select(Term::state(Component::InUse(class)), object)
}

fn void_or_in_use(object: Term) -> Term {
    object.is_void().or(in_use(object))
}

fn well_formed(claim: Term) -> Instance {
    Instance::fact(claim).needs(Need::InUse, Term::state(Component::WellFormed))
}

/// Whether each object in the value of `term` comes from the state or is the current one.
fn finds_its_objects(term: Term) -> bool {
    let mut modelled = false;
    Part::Term(term).visit(|part| {
        let Part::Term(inner) = part else { return false };
        modelled |= matches!(inner.expr(), Expr::State(_) | Expr::Op(Op::Model(_), _));
        !modelled
    });
    let plain = |ty| matches!(ty, Type::Integer | Type::Boolean);
    let found = term.variables().iter().all(|v| v.kind() == VarKind::Local || plain(v.ty()));
    found && !modelled && !term.escapes() && !term.has_old() && !term.runs()
}

fn create(term: Term) -> Result<Instance, Mismatch> {
    let created = |term: Term| match term.expr() {
        Expr::After(instr, inner) => match instr.stmt() {
            Stmt::Create(target) => Some((target, inner)),
            _ => None,
        },
        _ => None,
    };
    let (target, value) = if let Some((target, inner)) = created(term) {
        let new = target.term();
        let value = match inner.expr() {
            Expr::Dot(step, tail) if step == new && matches!(tail.expr(), Expr::Attr(_)) => {
                Term::default_of(tail.ty())
            }
            _ => compared(inner, |side| side == new, |other| before(other, new)),
        };
        (target, value)
    } else {
        // The same comparison after DIST and OLD.
        let new = term.children().into_iter().filter_map(created).find(|(x, e)| x.term() == *e);
        let (target, _) = new.ok_or(Mismatch::Shape)?;
        (target, compared(term, |side| created(side) == new, Some))
    };
    let instance = well_formed(term.equals(value.ok_or(Mismatch::Shape)?));
    let Some(current) = term.current_class().map(Term::current) else { return Ok(instance) };
    let instance = instance.needs(Need::InUse, in_use(current));
    Ok(match target {
        Target::Local(_) => instance,
        Target::Attr(_) => instance.needs(Need::CurrentAttached, current.attached()),
    })
}

/// What a term under `create new ;` is before that, if it does not depend on it.
fn before(term: Term, new: Term) -> Option<Term> {
    match term.expr() {
        Expr::Old(inner) => Some(inner),
        Expr::Var(_) | Expr::Attr(_) => (term != new).then_some(term),
        _ => term.is_stateless().then_some(term),
    }
}

/// The value of a comparison between the new object and something that existed.
fn compared(
    term: Term,
    is_new: impl Fn(Term) -> bool,
    earlier: impl Fn(Term) -> Option<Term>,
) -> Option<Term> {
    let Expr::Op(op @ (Op::Eq | Op::Ne | Op::Apart | Op::Member), &[left, right]) = term.expr()
    else {
        return None;
    };
    let other = if is_new(left) { right } else { is_new(right).then_some(left)? };
    finds_its_objects(earlier(other)?).then(|| Term::bool(matches!(op, Op::Ne | Op::Apart)))
}

fn is_field(map: Term) -> bool {
    matches!(map.expr(), Expr::State(Component::Field(_)))
}

/// Whether `term` is a local or a field of some object.
fn is_stored(term: Term) -> bool {
    match term.expr() {
        Expr::Var(var) => var.kind() == VarKind::Local,
        Expr::Op(Op::Model(ModelOp::Select), &[map, _]) => is_field(map),
        _ => false,
    }
}

fn held(terms: &[Term]) -> Result<Instance, Mismatch> {
    let term = terms[0];
    let further = |start: Term, end: Term| {
        let elsewhere = void_or_in_use(end);
        term.implies(if start.ty() == end.ty() {
            start.equals(end).or(elsewhere)
        } else {
            elsewhere
        })
    };
    Ok(well_formed(match term.expr() {
        _ if is_stored(term) && term.ty().class().is_some() => void_or_in_use(term),
        Expr::Op(Op::Model(ModelOp::Between), &[link, start, _, end]) if is_field(link) => {
            further(start, end)
        }
        Expr::Op(Op::Member, &[item, all]) if item.ty().class().is_some() => match all.expr() {
            _ if is_stored(all) => term.implies(void_or_in_use(item)),
            Expr::Op(Op::Model(ModelOp::Reach | ModelOp::ReachExcept(_)), &[heap, start])
                if heap == Term::state(Component::Heap) =>
            {
                further(start, item)
            }
            _ => return Err(Mismatch::Shape),
        },
        _ => return Err(Mismatch::Shape),
    }))
}

fn blank(terms: &[Term]) -> Result<Instance, Mismatch> {
    match (terms[0].expr(), Term::default_of(terms[0].ty())) {
        (Expr::Op(Op::Model(ModelOp::Select), &[map, object]), Some(default)) if is_field(map) => {
            Ok(well_formed(in_use(object).or(terms[0].equals(default))))
        }
        _ => Err(Mismatch::Shape),
    }
}

fn kept(terms: &[Term]) -> Result<Instance, Mismatch> {
    let Expr::After(_, used) = terms[0].expr() else { return Err(Mismatch::Shape) };
    match used.expr() {
        Expr::Op(_, &[_, object]) if used == in_use(object) && object.is_stateless() => {
            Ok(Instance::fact(used.implies(terms[0])))
        }
        _ => Err(Mismatch::Shape),
    }
}

fn formed(terms: &[Term]) -> Result<Instance, Mismatch> {
    match terms[0].expr() {
        Expr::After(instr, inner)
            if inner == Term::state(Component::WellFormed) && stores_what_it_finds(instr) =>
        {
            let current = terms[0].current_class().map(Term::current);
            let needs = |all: Instance, current| all.needs(Need::InUse, void_or_in_use(current));
            Ok(current.into_iter().fold(well_formed(terms[0]), needs))
        }
        _ => Err(Mismatch::Shape),
    }
}

fn stores_what_it_finds(instr: Instr) -> bool {
    let (mut bodies, mut done, mut all) = (IndexSet::from_iter([instr]), 0, true);
    while let Some(&body) = bodies.get_index(done) {
        Part::Instr(body).visit(|part| {
            let Part::Instr(inner) = part else { return false };
            match inner.stmt() {
                Stmt::Assign(_, value) => all &= finds_its_objects(value),
                Stmt::Call(call) => {
                    all &= call.target.iter().chain(call.arguments).all(|e| finds_its_objects(*e));
                    bodies.insert(call.routine.body().instr);
                }
                _ => {}
            }
            all
        });
        done += 1;
    }
    all
}
