//! Why a rule does not apply to a term.

use super::{Style, Text, Voice};
use crate::kernel::{Context, KernelError, Mismatch};
use crate::tactic::{Miss, NearMiss, Rule};
use crate::term::Term;

impl Voice {
    pub(super) fn no_match(
        &self,
        text: &mut Text,
        rule: &Rule,
        back: bool,
        within: Term,
        miss: Option<&NearMiss>,
    ) {
        let name = format!("{}{}", rule.name(), if back { " back" } else { "" });
        match miss {
            Some(miss) => {
                text.say(
                    Style::Bad,
                    format!("  {name} does not apply to  {}", self.term(miss.subterm)),
                );
                text.say(Style::Plain, format!("  {}", self.miss(miss.why)));
            }
            None => {
                text.say(Style::Bad, format!("  {name} matches no part of  {}", self.term(within)))
            }
        }
        self.statement(text, rule);
    }

    fn statement(&self, text: &mut Text, rule: &Rule) {
        let name = rule.name();
        match rule {
            Rule::Laws(_, laws) => {
                let statements = crate::term::IndexSet::from_iter(
                    laws.iter().map(|law| (law.name, law.statement)),
                );
                for (name, statement) in statements {
                    text.say(Style::Faint, format!("  {name} says:  {statement}"));
                }
            }
            Rule::Lemma(lemma, _) => text
                .say(Style::Faint, format!("  {name} says:  {}", self.term(lemma.theorem.claim()))),
            Rule::Hypothesis(hypothesis, _) => {
                text.say(Style::Faint, format!("  {name} says:  {}", self.term(hypothesis.term)))
            }
            Rule::Definition(..) => text.say(
                Style::Faint,
                format!("  `unfold` needs a use of the function, as in `{name} (…)`."),
            ),
            Rule::Arithmetic => text.say(
                Style::Faint,
                format!(
                    "  {name} collects the terms of an integer expression that is not yet tidy."
                ),
            ),
        }
    }

    pub fn miss(&self, miss: Miss) -> String {
        match miss {
            Miss::Law(mismatch) => self.mismatch(mismatch),
            Miss::Elsewhere(hypothesis, context) => {
                let there = match context {
                    Context::After(instr) => format!("after {}, where it may no longer hold. First remove the `;`, with AX or `simplify`", self.instr(instr)),
                    Context::Old => "under `old`, in another state. First remove the `old`, with OLD".into(),
                    Context::From(step) => format!("under {}.( ), on another object", self.term(step)),
                    Context::Every(var, _) => format!("under a quantifier with a `{var}` of its own"),
                    Context::Given(_) => "elsewhere".into(),
                };
                format!("The hypothesis `{}` speaks of the start state and of this object only. This place is {there}.", hypothesis.name)
            }
            Miss::Captured(var, value) => format!(
                "It would need  {}  for `{var}`, which stands under a `;`, an `old` or a dot, where that text means something else. Give the values in brackets after the name: then they are bound first.",
                self.term(value)
            ),
            Miss::PopsThroughTarget => "A negative variable leads back through this target, and equal objects may be reached by different ways.".into(),
            Miss::NotWhereFollowed => "It must stand in `x.(i ; □)`, with no further `;`, `old` or dot between: only there does `old x` mean the `x` that was followed.".into(),
            Miss::OutOfScope(term) => format!("It would bring in  {}, which names a variable that means nothing at that place.", self.term(term)),
        }
    }

    fn mismatch(&self, mismatch: Mismatch) -> String {
        match mismatch {
            Mismatch::Shape => "It has another form.".into(),
            Mismatch::MovesOld(term) => format!(
                "An `old` belongs to the nearest `;` on its left, and the one in  {}  would come to belong to another. Remove it first, with DIST and OLD.",
                self.term(term)
            ),
            Mismatch::NotAssigned { assigned, found } => format!(
                "The rule is about the variable that is assigned, which is `{}`. Here stands `{}`.",
                self.term(assigned),
                self.term(found)
            ),
            Mismatch::Assigned(var) => format!(
                "The rule is about variables that are not assigned, and `{}` is.",
                self.term(var)
            ),
            Mismatch::AssignsCall(routine) => format!(
                "The right side is a call of {routine}, which may change more than one variable. UC opens it."
            ),
            Mismatch::ReadsFields(term) => format!(
                "{}  reads fields, which the instruction may change, so `;` cannot move onto its parts.",
                self.term(term)
            ),
            Mismatch::NotConstant(term) => {
                format!("{}  is no constant: its value depends on the state.", self.term(term))
            }
            Mismatch::ChangesLink(link) => format!(
                "The instruction changes `{}`, and the rule needs that link left alone.",
                link.name()
            ),
            Mismatch::MayChange(term) => {
                format!("The instruction may change `{}`, which the term reads.", self.term(term))
            }
            Mismatch::NoSetter(routine, attr) => {
                format!(
                    "{routine} is no setter for `{0}`: it would need the postcondition `{0} = f` for one of its arguments `f`.",
                    attr.name()
                )
            }
            Mismatch::NotFromTarget(target) => format!(
                "The rule is about paths that start from the call's target, `{}`.",
                self.term(target)
            ),
            Mismatch::Unqualified(routine) => format!(
                "The rule is about a call `x.r (l)`, and {routine} is called without a target."
            ),
            Mismatch::Qualified(target) => format!(
                "The rule is about a call without a target, and this one has `{}`. QC moves into it.",
                self.term(target)
            ),
            Mismatch::Captures(var) => {
                format!("The quantifier's `{var}` would capture another variable of that name.")
            }
            Mismatch::NoWayBack(path) => {
                format!("No negative variable leads back along  {}.", self.term(path))
            }
            Mismatch::Recursive(routine) => format!(
                "{routine} is recursive, so its calls are known only by its contract: use CALL."
            ),
            Mismatch::Loop => {
                "Whether a loop succeeds is known only by its invariant: use WHILE or `prove`."
                    .into()
            }
            Mismatch::NoSimpleSetter(routine) => {
                format!("{routine} does more than assign its arguments to attributes, each once.")
            }
            Mismatch::AffectsIndirectly(routine, attr) => {
                format!("{routine} may change `{}` on other objects than its target.", attr.name())
            }
        }
    }

    pub(super) fn kernel_error(&self, error: &KernelError) -> String {
        match *error {
            KernelError::Mismatch(mismatch) => {
                self.mismatch(mismatch).trim_end_matches('.').to_owned()
            }
            KernelError::IllTyped(_) => "its parts belong to different classes or types".into(),
            KernelError::NotAnEquation(term) => format!("{}  is no equation", self.term(term)),
            KernelError::WrongPremise { expected, found } => {
                format!("it needs  {}  and was given  {}", self.term(expected), self.term(found))
            }
            KernelError::NoSuchPlace(term) => format!("{}  has no such place", self.term(term)),
            KernelError::PopsThroughTarget(_) => {
                self.miss(Miss::PopsThroughTarget).trim_end_matches('.').to_owned()
            }
            KernelError::Captured { var, value } => {
                format!("{}  would mean something else where `{var}` stands", self.term(value))
            }
            KernelError::NotFresh { var, term } => {
                format!("`{var}` must not occur in  {}", self.term(term))
            }
            KernelError::BadCertificate => "the certificate does not show the claim".into(),
        }
    }
}
