//! What keeps a routine `unknown`, and what to do about it.

use super::{Report, the_loop};
use crate::eval::World;
use crate::kernel::substitute;
use crate::prover::refute::{Counterexample, reason};
use crate::prover::routines::{Duty, Hint, LoopState, Obligation, Open, Premise, Why, loops_of};
use crate::syntax::Span;
use crate::term::{Name, Routine, Term, Var};
use crate::view::heap::{self, Focus};
use crate::view::{Style, Text};

impl Report<'_> {
    pub(super) fn heading(&self, routine: Routine, open: &Open) -> Text {
        let sentence = match (&open.goal, &open.why) {
            (Some(goal), _) => format!("Could not show that {}.", duty(goal)),
            (None, Why::UnprovedCallee(callee)) => {
                format!("This relies on {callee}, which is not proved.")
            }
            (None, Why::UnprovedFunction(function)) => {
                format!("This uses the function `{}`, which is refused.", function.name())
            }
            (None, _) => "Could not show that this is correct.".into(),
        };
        self.pointing(routine, open.span, &sentence)
    }

    pub(super) fn explanation(&self, routine: Routine, open: &Open) -> Text {
        let by_hand = open.goal.as_ref().map_or(String::new(), |goal| {
            format!(" In the shell, `prove {routine}` opens this goal as `{}`.", goal.name)
        });
        let sentence = match &open.why {
            Why::WeakInvariant(state) => {
                return self.weak_invariant(routine, open.goal.as_ref(), state);
            }
            Why::WeakContract { callee, call, after } => {
                return self.weak_contract(routine, *callee, *call, after.as_deref());
            }
            Why::UnprovedCallee(_) => "A contract can be used only once it is proved.".into(),
            Why::UnprovedFunction(function) => {
                format!("`{}` can be used only once its variant is proved.", function.name())
            }
            Why::Spent => {
                format!("The prover ran out of steps. A `check` on the way may help it.{by_hand}")
            }
            Why::Undecided => format!("The prover found no proof and no counterexample.{by_hand}"),
        };
        Text::of(Style::Plain, sentence)
    }

    fn weak_contract(
        &self,
        routine: Routine,
        callee: Routine,
        call: Option<Span>,
        after: Option<&World>,
    ) -> Text {
        let line = self.line(routine, call).map_or(String::new(), |n| format!(" on line {n}"));
        let mut text = Text::of(
            Style::Plain,
            format!(
                "No run that was tried goes wrong, but the contract of {callee} may say too \
                 little. Of a routine with a loop or a recursion, a caller knows only its \
                 `ensure`, its `modify`, and which attributes it never assigns."
            ),
        );
        let without_names = |world: &World| World { bound: Default::default(), ..world.clone() };
        let focus = |world| Focus::of_routine(routine).widened(&without_names(world));
        let drawn = after.map(|world| {
            heap::drawing(&without_names(world), &focus(world), self.voice.drawing(0))
        });
        if let Some(drawn) = drawn.filter(|drawn| !drawn.trim().is_empty()) {
            text.say(Style::Plain, format!("After the call{line}, that does not rule out:"));
            text.verbatim(0, &drawn);
        }
        text
    }

    fn weak_invariant(
        &self,
        routine: Routine,
        goal: Option<&Obligation>,
        state: &LoopState,
    ) -> Text {
        let at = loops_of(routine.body().instr).get(state.of).copied();
        let the_loop = the_loop(at.and_then(|at| self.statement_line(routine, at.statement)));
        let known = goal.map_or(&[][..], |goal| &goal.hypotheses);
        let has = |premise| known.iter().any(|hypothesis| hypothesis.premise == premise);
        let when = match state.of {
            of if has(Premise::Exit { of }) => "when the loop ends",
            of if has(Premise::NoExit { of }) => "before a pass",
            _ => "at the exit test",
        };
        let fault = match at.is_some_and(|at| at.parts.invariants.is_empty()) {
            true => format!("{the_loop} needs an invariant. Nothing rules out"),
            false => format!("the invariant of {the_loop} is too weak. It allows"),
        };
        let opening = format!("No run that was tried goes wrong, but {fault} this state {when}:");
        let mut text = Text::of(Style::Plain, opening);
        let known = Term::all_of(known.iter().map(|hypothesis| hypothesis.term));
        self.voice.heap(&mut text, &self.as_written(known, state));
        state.hints.iter().for_each(|hint| text.say(Style::Name, self.hint(*hint)));
        text
    }

    /// The state with all that is `known` in view, and with `old x` for the name of its value.
    fn as_written(&self, known: Term, state: &LoopState) -> Counterexample {
        let (mut world, mut names) = (state.world.clone(), Vec::new());
        for &(var, value) in &state.entry_values {
            let written = Var::bound(Name::new(&self.voice.term(value)), var.ty());
            names.push((var, Term::var(written)));
            if let Some(value) = world.bound.shift_remove(&var) {
                world.bound.insert(written, value);
            }
        }
        let renamed = |term| substitute(term, &names).unwrap_or(term);
        let claim = renamed(state.claim);
        Counterexample { reason: reason(claim, &world), goal: renamed(known).implies(claim), world }
    }

    fn hint(&self, hint: Hint) -> String {
        let (Hint::Unmentioned(term) | Hint::Enough(term) | Hint::Observed(term)) = hint;
        let term = self.voice.term(term);
        match hint {
            Hint::Unmentioned(_) => {
                format!("Hint: the loop changes {term}, and no invariant says how.")
            }
            Hint::Enough(_) => {
                format!(
                    "Hint: each run had  {term}  there. As an invariant it would close this goal."
                )
            }
            Hint::Observed(_) => {
                format!("Hint: each run had  {term}  there. The invariant may need it.")
            }
        }
    }
}

fn duty(goal: &Obligation) -> String {
    match goal.duty {
        Duty::Safe => "this meets no Void and divides by no 0".into(),
        Duty::Succeeds => "nothing fails in the instructions that start here".into(),
        Duty::Require(callee, _) => format!("this call meets the precondition of {callee}"),
        Duty::Check => "this holds".into(),
        Duty::Initially { .. } => "this invariant holds when the loop starts".into(),
        Duty::Kept { .. } => "a pass keeps this invariant".into(),
        Duty::VariantBounded { .. } => "the variant is at least 0 before a pass".into(),
        Duty::VariantDecreases { .. } => "a pass makes the variant smaller".into(),
        Duty::RecursionBounded => "the variant is at least 0 at this recursive call".into(),
        Duty::RecursionDecreases => "this recursive call has a smaller variant".into(),
        Duty::Ensure(_) => "this postcondition holds".into(),
        Duty::Modify(attr) => format!("{} changes only on the objects listed", attr.name()),
    }
}
