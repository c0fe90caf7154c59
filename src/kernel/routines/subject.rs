//! What it means for a routine or a triple to be correct.

use std::cell::RefCell;

use super::{Duty, Given, Premise};
use crate::eval::Spot;
use crate::kernel::KernelError;
use crate::kernel::effects::{self, Effects};
use crate::term::{
    Call, Class, Clause, Component, Expr, IndexSet, Instr, ModelOp, Name, Op, Part, Routine,
    RoutineKind, Stmt, Target, Term, Type, Var, VarKind,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Routine(Routine),
    Triple { class: Class, pre: Vec<Term>, instr: Instr, post: Term },
}

/// What a proof adds to a loop. It is checked like what is written there.
#[derive(Clone, Debug, Default)]
pub struct Extra {
    pub invariants: Vec<Term>,
    pub variant: Option<Term>,
}

/// A bound variable for `Void` or any object that is in use on entry and that `modify` leaves out.
#[derive(Clone, Copy, Debug)]
pub struct Bystander(pub Var);

/// What holds wherever code runs: `Current` is an object in use, in a well-formed state.
pub fn silent(class: Class) -> [Term; 3] {
    let current = Term::current(class);
    [current.attached(), Term::state(Component::WellFormed), in_use(current, class)]
}

fn in_use(object: Term, class: Class) -> Term {
    Term::model(ModelOp::Select, &[Term::state(Component::InUse(class)), object])
}

impl Bystander {
    /// True in every later state too, since no object goes out of use.
    pub(super) fn exists(self) -> Given {
        let object = Term::var(self.0);
        let class = self.0.ty().class().unwrap_or_else(Class::any);
        Given { premise: Premise::Bystander, term: object.is_void().or(in_use(object, class)) }
    }

    fn of(class: Class) -> Bystander {
        let name = format!("other_{}", class.name().as_str().to_lowercase());
        Bystander(Var::bound(Name::new(&name), Type::Ref(class)))
    }
}

impl Subject {
    pub fn routine(&self) -> Option<Routine> {
        match self {
            Subject::Routine(routine) => Some(*routine),
            Subject::Triple { .. } => None,
        }
    }

    pub fn class(&self) -> Class {
        match self {
            Subject::Routine(routine) => routine.signature().class,
            Subject::Triple { class, .. } => *class,
        }
    }

    pub fn instr(&self) -> Instr {
        match self {
            Subject::Routine(routine) => routine.body().instr,
            Subject::Triple { instr, .. } => *instr,
        }
    }

    /// What may be assumed on entry, besides the silent hypotheses.
    pub fn pre(&self) -> Vec<Given> {
        let (require, locals) = match self {
            Subject::Triple { pre, .. } => (pre.clone(), Vec::new()),
            Subject::Routine(routine) => (terms(&routine.body().require), locals(*routine)),
        };
        let required = |(clause, term)| Given { premise: Premise::Require(clause), term };
        let at_default = |local: Var| {
            let term = Term::var(local).equals(Term::default_of(local.ty())?);
            Some(Given { premise: Premise::Default, term })
        };
        let require = require.into_iter().enumerate().map(required);
        require.chain(locals.into_iter().filter_map(at_default)).collect()
    }

    pub fn ensure(&self) -> Vec<Term> {
        match self {
            Subject::Routine(routine) => terms(&routine.body().ensure),
            Subject::Triple { post, .. } => vec![*post],
        }
    }

    /// What must hold at the end, where `old` is the entry.
    pub fn post(&self) -> Vec<(Duty, Spot, Term)> {
        let ensured = |(clause, term)| (Duty::Ensure(clause), Spot::Ensure(clause), term);
        let mut post: Vec<_> = self.ensure().into_iter().enumerate().map(ensured).collect();
        if self.modify().is_some() {
            post.extend(Effects::of(self.instr()).attributes().map(|attr| {
                let field = Term::var(Bystander::of(attr.class()).0).dot(Term::attr(attr));
                (Duty::Modify(attr), Spot::Modify, field.equals(field.old()))
            }));
        }
        post
    }

    pub fn modify(&self) -> Option<Vec<Term>> {
        self.routine()?.body().modify.as_deref().map(terms)
    }

    /// One for each class whose objects the code may change, if there is a `modify`.
    pub fn bystanders(&self) -> Vec<Bystander> {
        let effects = self.modify().map(|_| Effects::of(self.instr())).unwrap_or_default();
        let classes: IndexSet<_> = effects.attributes().map(|attr| attr.class()).collect();
        classes.into_iter().map(Bystander::of).collect()
    }

    /// All that is written in it, as boolean terms.
    pub fn texts(&self) -> Vec<Term> {
        let variant = self.routine().and_then(|routine| routine.body().variant);
        let values = self.modify().into_iter().flatten().chain(variant.map(|v| v.assertion.term));
        let pre = self.pre().into_iter().map(|given| given.term);
        let rest = self.ensure().into_iter().chain([Term::succeeds(self.instr())]);
        values.map(|value| value.equals(value)).chain(pre).chain(rest).collect()
    }

    /// Checks what the type checker promises, so that the kernel need not trust it.
    pub(super) fn check(&self) -> Result<(), KernelError> {
        let texts = self.texts();
        let whole = Term::all_of(texts.iter().copied().chain(silent(self.class())));
        let calls_open = |part| {
            let Part::Instr(instr) = part else { return false };
            let Stmt::Call(Call { routine, .. }) = instr.stmt() else { return false };
            !is_closed(routine) || !effects::callees(routine).iter().copied().all(is_closed)
        };
        if whole.ty() == Type::Boolean
            && self.routine().is_none_or(is_closed)
            && is_plain(self.instr())
            && !any_part(Part::Instr(self.instr()), calls_open)
        {
            Ok(())
        } else {
            Err(KernelError::IllTyped(Term::all_of(texts)))
        }
    }
}

pub(super) fn terms(clauses: &[Clause]) -> Vec<Term> {
    clauses.iter().map(|clause| clause.assertion.term).collect()
}

fn locals(routine: Routine) -> Vec<Var> {
    routine.body().locals.iter().copied().chain(routine.signature().result).collect()
}

/// Whether the code keeps a state well formed: it takes objects only from locals and fields.
pub(super) fn is_plain(instr: Instr) -> bool {
    let mut plain = true;
    Part::Instr(instr).visit(|part| {
        let Part::Instr(instr) = part else { return false };
        let values = match instr.stmt() {
            Stmt::Assign(_, value) => vec![value],
            Stmt::Call(call) => call.arguments.iter().copied().chain(call.target).collect(),
            _ => Vec::new(),
        };
        for value in values.into_iter().filter(|v| !matches!(v.ty(), Type::Integer | Type::Boolean))
        {
            let is_local = |var: &Var| var.kind() == VarKind::Local || var.ty() == Type::Integer;
            plain &= !value.escapes() && value.variables().iter().all(is_local);
            plain &= !speaks_of_the_model(value);
        }
        plain
    });
    plain
}

/// Whether a routine means the same at every call: it names nothing of its caller, its contract
/// names only what a caller can know, and a feature assigns no argument.
pub(super) fn is_closed(routine: Routine) -> bool {
    thread_local!(static CLOSED: RefCell<IndexSet<Routine>> = RefCell::default());
    if CLOSED.with(|known| known.borrow().contains(&routine)) {
        return true;
    }
    let (signature, body) = (routine.signature(), routine.body());
    let subject = Subject::Routine(routine);
    let own: IndexSet<Var> = signature.formals.iter().copied().chain(locals(routine)).collect();
    let within = |terms: Vec<Term>, allowed: &dyn Fn(&Var) -> bool| {
        terms.into_iter().all(|term| term.variables().iter().all(allowed))
    };
    let is_formal = |var: &Var| signature.formals.contains(var);
    let mut on_entry = [terms(&body.require), subject.modify().unwrap_or_default()].concat();
    on_entry.extend(body.variant.map(|variant| variant.assertion.term));
    let whole = Term::all_of(subject.texts());
    let closed = own.len() == signature.formals.len() + locals(routine).len()
        && own.iter().all(|var| var.kind() == VarKind::Local)
        && within(vec![whole], &|var| own.contains(var))
        && !whole.escapes()
        && !routine.is_circular()
        && !speaks_of_the_model(whole)
        && is_plain(body.instr)
        && on_entry.iter().all(|term| !term.has_old())
        && (signature.kind == RoutineKind::Theorem
            || within(on_entry, &is_formal)
                && within(subject.ensure(), &|v| is_formal(v) || Some(*v) == signature.result)
                && !assigns(body.instr, &is_formal));
    if closed {
        CLOSED.with(|known| known.borrow_mut().insert(routine));
    }
    closed
}

fn speaks_of_the_model(term: Term) -> bool {
    any_part(Part::Term(term), |part| {
        matches!(part, Part::Term(term)
            if matches!(term.expr(), Expr::State(_) | Expr::Op(Op::Model(_), _)))
    })
}

fn assigns(instr: Instr, is_it: &dyn Fn(&Var) -> bool) -> bool {
    any_part(Part::Instr(instr), |part| {
        let Part::Instr(instr) = part else { return false };
        let target = match instr.stmt() {
            Stmt::Assign(target, _) | Stmt::Create(target) => Some(target),
            Stmt::Call(call) => call.result,
            _ => None,
        };
        matches!(target, Some(Target::Local(var)) if is_it(&var))
    })
}

pub(super) fn any_part(whole: Part, is_it: impl Fn(Part) -> bool) -> bool {
    let mut found = false;
    whole.visit(|part| {
        found = found || is_it(part);
        !found
    });
    found
}
