//! `hint` in an exercise: its own hints first, then those that are worked out.

use super::judge::read_result;
use super::{Exercise, Task, retry, words};
use crate::eval::write_start;
use crate::prover::Budget;
use crate::prover::refute::refute_routine;
use crate::shell::{Guidance, Shell};
use crate::tactic::hint::Aim;
use crate::term::{Term, Var};
use crate::view::{self, Source, Style, Text, Voice, heap};

const REFUTATION_BUDGET: u64 = 2_000_000;

impl Exercise {
    pub fn hint(&self, shell: &mut Shell, source: Source) -> Result<Text, Text> {
        let guidance = match shell.session().current().map(|entry| &entry.proof) {
            None if let Task::Break(routine) = &self.task => {
                let own = said(self.hints_at(None));
                let found = |shell: &Shell| Self::towards_a_state(&routine.text, shell);
                return shell.next_grade(|shell| Ok([own, found(shell)].concat()));
            }
            Some(proof) if retry::original(proof.name.as_str()) == self.proof_name().text => {
                let result = match (&self.task, proof.stated.first()) {
                    (Task::Calculate { result, .. }, Some(goal)) => {
                        read_result(result, &proof.scope, goal.term).ok()
                    }
                    _ => None,
                };
                let ideas = self.solution.iter().map(|command| command.text.clone()).collect();
                Guidance {
                    aim: Aim { result, ideas },
                    own: said(self.hints_at(Some(proof))),
                    opening: said(self.hints_at(None)),
                }
            }
            _ => Guidance::default(),
        };
        let layout = shell.layout();
        shell.guided_hint(guidance).map_err(|problem| view::problem(&problem, source, None, layout))
    }

    /// The smallest state that breaks the theorem: drawn, then as a command.
    fn towards_a_state(routine: &str, shell: &Shell) -> Vec<Text> {
        let (session, budget) = (shell.session(), &mut Budget::new(REFUTATION_BUDGET));
        let routine = session.program().routine(routine);
        let Some(run) = routine.and_then(|routine| refute_routine(routine, budget).ok()?) else {
            return vec![Text::of(Style::Plain, "  No small state breaks it. Try larger ones.")];
        };
        let voice = Voice::new(&session.setting.scope, shell.layout());
        let mut drawn = Text::of(
            Style::Plain,
            "  Here is the smallest run that goes wrong. Can you describe its start?",
        );
        drawn.verbatim(2, &heap::broken_run(&run, session.program(), voice.drawing(2)));
        let mut state = write_start(&run.start);
        if state.is_empty() {
            // Every value is the default, but `state` wants one.
            let formals = run.routine.signature().formals.iter();
            let default =
                |var: &Var| Some(format!("{var} = {}", voice.term(Term::default_of(var.ty())?)));
            state = Vec::from_iter(formals.filter_map(default)).join("; ");
        }
        vec![drawn, view::to_type("  Type:  ", &format!("state {state}"))]
    }
}

fn said(hints: Vec<&str>) -> Vec<Text> {
    hints.into_iter().map(|hint| words::indented(words::lesson(hint), 2)).collect()
}
