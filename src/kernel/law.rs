//! What a law is. The laws themselves stand in [`super::laws`].

use std::fmt;

use super::{KernelError, Theorem};
use crate::term::{Attr, Routine, Term, Var};

/// One declaration serves the kernel, the tactics, `help`, the reference and the soundness tests.
pub struct Law {
    pub name: &'static str,
    pub statement: &'static str,
    /// Its side conditions in words; empty if it has none.
    pub conditions: &'static str,
    pub explanation: &'static str,
    /// Private, so that only the kernel can declare a law.
    pub(super) form: Form,
}

#[derive(Clone, Copy)]
pub enum Form {
    /// Given a term, the equation between that term and what it becomes.
    Rewrite(fn(Term) -> Result<Instance, Mismatch>),
    /// Given one term for each parameter, a claim about them.
    Fact(&'static [Parameter], fn(&[Term]) -> Result<Instance, Mismatch>),
}

/// The kind of term that a fact is about. References in one instance are of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Boolean,
    Integer,
    Reference,
    Sequence,
    /// A map from references to references.
    Link,
    /// A term of the form written here, such as `p.⊗a`.
    Shaped(&'static str),
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub conditions: Vec<Condition>,
    pub claim: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub need: Need,
    pub term: Term,
}

/// Why a law has a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    /// `Current /= Void`: on `Void`, writes and calls do nothing.
    CurrentAttached,
    /// A call's target, or the start of a walk, is an object.
    Attached,
    Succeeds,
    /// The call leaves alone the variable through which it was made.
    Nonprodigal,
    /// A path never reads the field that changes.
    Avoids,
    /// A list does not hold the object whose link changes.
    OffTheList,
    /// A walk does not come back to its start.
    NoCycle,
    /// What the law is given, as `p.⊗a` in ACYCLIC.
    Premise,
    /// The term reads no object that the `modify` clause lists.
    OutsideModify,
    /// The term reads only objects in use: `modify` says nothing of the others.
    InUse,
}

/// Why a law does not apply to a term. All but `Shape` mean that it nearly does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Shape,
    /// An `old` in this term would come to belong to another `;`.
    MovesOld(Term),
    /// The law is about the assigned variable, and this is another.
    NotAssigned {
        assigned: Term,
        found: Term,
    },
    /// The law is about other variables than the assigned one.
    Assigned(Term),
    /// The right side of the assignment is a call.
    AssignsCall(Routine),
    /// This term reads fields, so `;` does not distribute over it.
    ReadsFields(Term),
    NotConstant(Term),
    /// The instruction changes this link, and the law needs it left alone.
    ChangesLink(Attr),
    /// The instruction may change this variable or field, which the term reads.
    MayChange(Term),
    NoSetter(Routine, Attr),
    NoSimpleSetter(Routine),
    /// The routine may change the attribute on other objects than its target.
    AffectsIndirectly(Routine, Attr),
    /// The term does not start from the target of the call, which is this.
    NotFromTarget(Term),
    /// The law is about qualified calls, and this routine is called without a target.
    Unqualified(Routine),
    /// The law is about unqualified calls, and this one has this target.
    Qualified(Term),
    /// This quantifier's variable would capture another of the same name.
    Captures(Var),
    /// No negative variable leads back from this target, or one pops through this path.
    NoWayBack(Term),
    /// Unfolding this routine would never end: its calls are known by their contract.
    Recursive(Routine),
    /// Whether a loop succeeds is known by its invariant.
    Loop,
}

impl Instance {
    pub(super) fn fact(claim: Term) -> Instance {
        Instance { conditions: Vec::new(), claim }
    }

    pub(super) fn equation(left: Term, right: Term) -> Instance {
        Instance::fact(left.equals(right))
    }

    pub(super) fn needs(mut self, need: Need, term: Term) -> Instance {
        if self.conditions.iter().all(|condition| condition.term != term) {
            self.conditions.push(Condition { need, term });
        }
        self
    }
}

impl Law {
    pub fn form(&self) -> Form {
        self.form
    }

    /// What the law says of these terms: one for a rewrite, else one for each parameter.
    pub fn instance(&self, terms: &[Term]) -> Result<Instance, Mismatch> {
        let typed = terms.iter().all(|term| term.ty() != crate::term::Type::Invalid);
        match (self.form, terms) {
            (Form::Rewrite(rewrite), &[term]) if typed => rewrite(term),
            (Form::Fact(parameters, fact), _) if typed && parameters.len() == terms.len() => {
                fact(terms)
            }
            _ => Err(Mismatch::Shape),
        }
    }

    /// The [`Law::instance`] as a theorem, with its conditions as hypotheses.
    pub fn apply(&self, terms: &[Term]) -> Result<Theorem, KernelError> {
        let Instance { conditions, claim } = self.instance(terms)?;
        Theorem::derive(conditions.iter().map(|condition| condition.term), claim, [])
    }
}

impl PartialEq for Law {
    fn eq(&self, other: &Law) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Law {}

impl fmt::Debug for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
