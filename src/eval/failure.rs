//! What can go wrong in a checked run, and where.

use super::{Integer, Object, Value, World};
use crate::syntax::Span;
use crate::term::{Assertion, Attr, Routine, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// `target` is `Void`, and its field was read.
    VoidRead {
        target: Term,
        attr: Attr,
    },
    /// `Current` is `Void`, and its field was assigned.
    VoidWrite(Attr),
    VoidCall {
        target: Term,
        routine: Routine,
    },
    ZeroDivisor(Term),
    Require(Assertion),
    Ensure(Assertion),
    Check(Assertion),
    /// The two sides of a `cut` have an object in common.
    Cut(Term, Term),
    /// A boolean invariant is false after this many passes.
    Invariant {
        assertion: Assertion,
        passes: usize,
    },
    /// Another invariant has not kept the value that it had after `from`.
    InvariantChanged {
        assertion: Assertion,
        passes: usize,
        before: Value,
        after: Value,
    },
    /// A variant is below 0 before a pass, or when its routine calls itself.
    VariantNegative {
        variant: Term,
        value: Integer,
    },
    /// A pass or a recursive call has not made the variant smaller.
    VariantNotSmaller {
        variant: Term,
        before: Integer,
        after: Integer,
    },
    /// A field has changed, and `modify` does not list its object.
    Modify {
        object: Object,
        attr: Attr,
        before: Value,
        after: Value,
    },
    /// A loop is back in an earlier state.
    EndlessLoop,
    /// A call leads to the same call in the same state.
    EndlessRecursion(Routine),
}

/// A part of a routine. Statements are numbered as in [`crate::term::Instr::statement_count`], and
/// the clauses of a list from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    Entry,
    Require(usize),
    Modify,
    RoutineVariant,
    Statement(usize),
    /// The condition of an `if`, or the exit condition of a loop.
    Condition(usize),
    Check {
        statement: usize,
        clause: usize,
    },
    Invariant {
        statement: usize,
        clause: usize,
    },
    LoopVariant(usize),
    Ensure(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// `None` in the instruction that the run was given.
    pub routine: Option<Routine>,
    pub spot: Spot,
}

impl Site {
    /// Where it is written.
    pub fn span(self) -> Option<Span> {
        let body = self.routine?.body();
        match self.spot {
            Spot::Entry => Some(body.span),
            Spot::Require(clause) => Some(body.require.get(clause)?.span),
            Spot::Modify => Some(body.modify.as_ref()?.first().map_or(body.span, |c| c.span)),
            Spot::RoutineVariant => Some(body.variant?.span),
            Spot::Statement(statement) => Some(body.statements.get(statement)?.whole),
            Spot::Condition(statement) => body.statements.get(statement)?.condition,
            Spot::Check { statement, clause } | Spot::Invariant { statement, clause } => {
                body.statements.get(statement)?.assertions.get(clause).copied()
            }
            Spot::LoopVariant(statement) => body.statements.get(statement)?.variant,
            Spot::Ensure(clause) => Some(body.ensure.get(clause)?.span),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub fault: Fault,
    pub site: Site,
    /// The calls that led to `site`, outermost first.
    pub calls: Vec<Site>,
    /// The world at that moment, in which the terms of `fault` are to be read.
    pub world: World,
}

impl Failure {
    /// Whether the start state is to blame: it does not meet the `require` of the routine run.
    pub fn rejects_start(&self) -> bool {
        self.calls.is_empty() && matches!(self.fault, Fault::Require(_))
    }
}
