//! `set_a`, for goals that declare their own names.

use std::cell::RefCell;

use crate::syntax::Span;
use crate::term::{
    Assertion, Attr, Clause, IndexMap, Instr, Name, Routine, RoutineBody, RoutineKind, Signature,
    StatementSpans, Target, Term, Var,
};

/// The simple setter. Each attribute has one, so that a lemma about it serves later goals.
pub fn setter_of(attr: Attr) -> Routine {
    thread_local!(static SETTERS: RefCell<IndexMap<Attr, Routine>> = RefCell::default());
    SETTERS.with_borrow_mut(|setters| *setters.entry(attr).or_insert_with(|| declare(attr)))
}

fn declare(attr: Attr) -> Routine {
    let formal = if attr.name().as_str() == "f" { "g" } else { "f" };
    let formal = Var::local(Name::new(formal), attr.ty());
    let routine = Routine::declare(Signature {
        kind: RoutineKind::Feature,
        class: attr.class(),
        name: Name::new(&format!("set_{}", attr.name())),
        formals: vec![formal],
        result: None,
    });
    let assertion = Assertion { tag: None, term: Term::attr(attr).equals(Term::var(formal)) };
    routine.define(RoutineBody {
        require: Vec::new(),
        modify: None,
        variant: None,
        locals: Vec::new(),
        instr: Instr::assign(Target::Attr(attr), Term::var(formal)),
        ensure: vec![Clause { assertion, span: Span::default() }],
        span: Span::default(),
        statements: vec![StatementSpans::default()],
    });
    routine
}
