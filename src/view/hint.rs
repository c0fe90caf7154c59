//! A hint in its three grades: where to look, which rule, the command.

use super::{Row, Style, Text, Voice, help, list};
use crate::tactic::hint::{Hint, Look, Obstacle, Suggestion};
use crate::tactic::{Goal, GoalKind, Library, user_laws};
use crate::term::{Expr, Instr, Name, Op, Quantifier, Stmt, Term};

impl Voice {
    /// What to say at each asking. `goal` has the focus.
    pub fn hint(&self, hint: &Hint, goal: Option<&Goal>, library: &Library) -> Vec<Text> {
        match hint {
            Hint::Step(Suggestion { look: Look::Finished, .. }) => {
                vec![plain(match goal.map(|goal| goal.kind) {
                    Some(GoalKind::Calculation) => "Nothing is left to work out. Type:  qed",
                    Some(GoalKind::Claim) => "What is left is evident. Type:  qed",
                    None => "No goal is left. Type:  qed",
                })]
            }
            Hint::Step(Suggestion { look: Look::OtherGoal(name), command, .. }) => {
                vec![plain(format!("This goal is done, and {name} still waits. Type:  {command}"))]
            }
            Hint::Step(step) => vec![
                goal.map(|goal| self.where_to_look(&step.look, goal)).unwrap_or_default(),
                self.which_rule(&step.names, goal, library),
                to_type("  Type:  ", &step.command),
            ],
            Hint::False { goal, heap, undo } => {
                let mut text = Text::of(
                    Style::Bad,
                    format!(
                        "  No proof can end from here. This is false:  {}",
                        self.term(goal.term)
                    ),
                );
                self.breaking(&mut text, heap, !goal.hypotheses.is_empty(), "it fails");
                text.append(plain(match undo {
                    Some((command, 1)) => format!("`{command}` led here: `undo` takes it back."),
                    Some((command, count)) => {
                        format!("`{command}` led here: type `undo` {count} times, to take it back.")
                    }
                    None => "It was false as stated: change it, or give it a hypothesis that rules this state out.".into(),
                }));
                vec![text]
            }
            Hint::NeedsInvariant(instr) => {
                let mut last = plain(
                    "No hint can find the invariant for you. Start from the postcondition, said of the work done so far.",
                );
                last.append(plain("Type `WHILE I variant V` with your guess: a goal that is then false shows what it lacks."));
                let look = goal.map(|goal| self.where_to_look(&Look::Triple(*instr), goal));
                vec![
                    look.unwrap_or_default(),
                    self.which_rule(&[Name::new("WHILE")], goal, library),
                    last,
                ]
            }
            Hint::Stuck(obstacle) => vec![self.stuck(obstacle.as_deref(), goal)],
        }
    }

    fn where_to_look(&self, look: &Look, goal: &Goal) -> Text {
        match look {
            Look::Part(place) => {
                let part = place.subterm(goal.term);
                let what = self.described(part).map_or(".".into(), |what| format!(": {what}"));
                let row =
                    Row::new(Style::Plain, "  Look at  ").add(Style::Changed, self.term(part));
                Text { rows: vec![row.plain(format!(" {what}"))] }
            }
            Look::Known(term) => {
                plain(format!("You need not start afresh: a lemma speaks of  {}", self.term(*term)))
            }
            Look::Sides(from, to) => plain(format!(
                "Compare  {}  with  {} : one line leads from the first to the second.",
                self.term(*from),
                self.term(*to)
            )),
            Look::Form => plain(match goal.term.expr() {
                Expr::Op(Op::And, _) => "The goal has several parts, and each can be proved alone.",
                Expr::Quantified(Quantifier::All, ..) => {
                    "The goal is about every element, so prove it for one of which you know nothing more."
                }
                Expr::Quantified(..) => "The goal asks for one element. Which would do?",
                _ => "The goal is an implication: its left side may be assumed.",
            }),
            Look::Triple(instr) => plain(format!(
                "The goal is a triple, and each form of instruction has its rule. Here {}",
                self.form_of(*instr)
            )),
            Look::Recursion(value) => plain(format!(
                "The goal for  {0}  follows from the goal for smaller values of  {0} .",
                self.term(*value)
            )),
            Look::Routine if goal.term.runs() => {
                plain("The goal is true, but one rule at a time would be a long way round.")
            }
            Look::Routine => {
                plain("No instruction is left in the goal. What remains is plain mathematics.")
            }
            Look::Finished | Look::OtherGoal(_) => Text::default(),
        }
    }

    fn form_of(&self, instr: Instr) -> String {
        match instr.stmt() {
            Stmt::Seq(..) => "one instruction follows another: what must hold between them?".into(),
            Stmt::If(..) => "there is a conditional.".into(),
            Stmt::Loop(_) => {
                "there is a loop: what stays true at each pass, and what gets smaller?".into()
            }
            Stmt::Call(call) => format!("{} is called, and it has a contract.", call.routine),
            _ => format!("the last instruction is  {} : what does it need?", self.instr(instr)),
        }
    }

    /// What a student should notice in a term that a rule is about to rewrite.
    fn described(&self, term: Term) -> Option<String> {
        let Expr::After(instr, inner) = term.expr() else {
            return Some(match term.expr() {
                Expr::Succeeds(_) => "what could go wrong in it?".into(),
                Expr::Op(Op::Reverse, _) => "the reversal can move inward, or go.".into(),
                Expr::Dot(..) => "does this path go anywhere that a shorter one does not?".into(),
                _ => return None,
            });
        };
        let start = inner.steps().first().copied().unwrap_or(inner);
        Some(match (instr.stmt(), inner.expr()) {
            (
                _,
                Expr::Int(_) | Expr::Bool(_) | Expr::Void(_) | Expr::Empty(_) | Expr::Current(_),
            ) => {
                format!("can an instruction change  {} ?", self.term(inner))
            }
            (_, Expr::Old(_)) => "which state does `old` mean?".into(),
            (_, Expr::Op(..) | Expr::Quantified(..)) => {
                "the `;` can move inward, to each operand.".into()
            }
            (Stmt::Seq(..), _) => "a block is one instruction after another.".into(),
            (Stmt::If(..), _) => "the value depends on the branch that runs.".into(),
            (Stmt::Assign(target, _), _) if target.term() == start => {
                format!("the term starts at  {} , which is assigned.", self.term(start))
            }
            (Stmt::Assign(target, _), _) => {
                format!("does the term read  {} , which is assigned?", self.term(target.term()))
            }
            (Stmt::Call(call), _) => match call.target {
                Some(target) if start == target || start == target.old() => {
                    format!("the term starts at  {} , on which the call runs.", self.term(target))
                }
                Some(target) => format!(
                    "the call runs on  {} . Does the term read what it changes there?",
                    self.term(target)
                ),
                None => format!("what does {} change?", call.routine),
            },
            _ => return None,
        })
    }

    fn which_rule(&self, names: &[Name], goal: Option<&Goal>, library: &Library) -> Text {
        let named = Row::new(Style::Plain, "  Use ").add(Style::Name, list(names, "and"));
        let mut text = Text { rows: vec![named.plain(".")] };
        for name in names.iter().map(|name| name.as_str()) {
            let law = user_laws().find(|law| law.name == name).map(|law| law.statement);
            let other = || {
                let mut all = help::OTHER_RULES.iter().chain(help::TRIPLE_RULES);
                all.find(|rule| rule.name == name).map(|rule| rule.statement)
            };
            let command = || help::COMMANDS.iter().find(|c| c.name == name).map(|c| c.summary);
            let stated = match goal.and_then(|goal| goal.hypothesis(name)) {
                Some(hypothesis) => Some(self.term(hypothesis.term)),
                None => law.or_else(other).or_else(command).map(str::to_owned),
            };
            let stated = stated.or_else(|| Some(self.term(library.lemma(name)?.theorem.claim())));
            text.rows
                .extend(stated.map(|s| Row::new(Style::Faint, format!("    {name}:  ")).plain(s)));
        }
        text
    }

    fn stuck(&self, obstacle: Option<&Obstacle>, goal: Option<&Goal>) -> Text {
        let mut text = Text::default();
        if let Some(Obstacle { condition, heap }) = obstacle {
            text = plain(self.blocked(condition));
            if let Some(heap) = heap {
                let given = goal.is_some_and(|goal| !goal.hypotheses.is_empty());
                self.breaking(&mut text, heap, given, "that is false");
            }
        }
        text.append(plain(match (goal.map(|goal| goal.kind), obstacle) {
            (Some(GoalKind::Calculation), Some(_)) => {
                "State the goal again with that hypothesis, or end the calculation here with `qed`."
            }
            (_, Some(_)) => "`cases` on that condition treats the two possibilities apart.",
            _ => {
                "No next step was found. `rules` lists the rules that match, `have` states a fact on the way, and `undo` goes back."
            }
        }));
        text
    }
}

/// A command to copy, which a line break would spoil.
pub fn to_type(lead: &str, command: &str) -> Text {
    let row = Row::new(Style::Plain, lead).add(Style::Name, command);
    Text { rows: vec![Row { verbatim: true, ..row }] }
}

fn plain(sentence: impl std::fmt::Display) -> Text {
    Text::of(Style::Plain, format!("  {sentence}"))
}
