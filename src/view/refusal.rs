//! Why a step was refused: what the rule needs, and what stands there instead.

use super::calculation::PLACES_LISTED;
use super::voice::{commas, count, list};
use super::{Row, Source, Style, Text, Voice};
use crate::kernel::Need;
use crate::prover::Stop;
use crate::prover::auto::Reason;
use crate::prover::refute::Counterexample;
use crate::tactic::{Form, Goal, HOARE_RULES, Named, Refusal, Rule, Shortfall, SideCondition};
use crate::term::{Expr, Name, Part, Term};

impl Voice {
    /// `source` is the command, and `goal` the one that had the focus.
    pub fn refusal(&self, refusal: &Refusal, source: Source, goal: Option<&Goal>) -> Text {
        let mut text = Text::default();
        let mut refuse = |sentence: String| text.say(Style::Bad, format!("  {sentence}"));
        let given = goal.is_some_and(|goal| !goal.hypotheses.is_empty());
        match refusal {
            Refusal::Language(error) => return source.language_error(error, self.layout),
            Refusal::Unknown { what, name, span, nearest } => {
                let commands = super::help::COMMANDS
                    .iter()
                    .map(|command| command.name)
                    .filter(|_| *what == Named::Rule);
                let found = nearest.map(Name::as_str);
                let nearest = crate::term::check::nearest(name.as_str(), commands.chain(found)).or(found);
                let advice = match what {
                    Named::Rule => "A goal starts with `goal`, and a written line with `=`. `help` lists the commands and rules.",
                    Named::Fact => "`lemmas` lists the lemmas, `goals` the hypotheses, and `help` the rules.",
                    Named::Goal => "`goals` lists them.",
                    Named::Proof => "`lemmas` lists them.",
                    Named::Function | Named::Routine => "",
                };
                let what = match what {
                    Named::Rule => "command, rule or lemma",
                    Named::Fact => "rule, lemma or hypothesis",
                    Named::Function => "function",
                    Named::Goal => "open goal",
                    Named::Proof => "proof",
                    Named::Routine => "routine or theorem",
                };
                if ["verify", "run", "replay", "export", "learn", "grade"].contains(&name.as_str()) {
                    let message = format!("`{name}` is a command of the system's shell: `objcalc {name} …`.");
                    let hint = "In here, `prove NAME` and `auto all` verify a routine, and `step FILE.ron` shows a saved proof.";
                    return source.error(*span, &message, hint, self.layout);
                }
                let hint = nearest.map_or(advice.into(), |n| {
                    format!("Did you mean `{n}`?")
                });
                return source.error(
                    *span,
                    &format!("There is no {what} `{name}`."),
                    &hint,
                    self.layout,
                );
            }
            Refusal::NameTaken { name, span } => {
                return source.error(
                    *span,
                    &format!("The name `{name}` is taken."),
                    "Choose another.",
                    self.layout,
                );
            }
            Refusal::NotYetProved(name) => refuse(format!(
                "`{name}` is not proved yet, so it cannot be cited: a proof that leant on itself could show anything."
            )),
            Refusal::ArgumentCount { name, wanted, found, span } => {
                let hint = match wanted.len() {
                    0 => format!("Write `use {name}`."),
                    _ => format!("Write `use {name} ({})`, with a value for each.", commas(wanted)),
                };
                let message =
                    format!("`{name}` takes {}, and has {found}.", count(wanted.len(), "value"));
                return source.error(*span, &message, &hint, self.layout);
            }
            Refusal::NoGoal => refuse("No goal is left to work on: `qed` ends the proof.".into()),
            Refusal::NoSuchGoal { count: open } => {
                refuse(format!(
                    "There is no such goal: the proof has {}. `goals` lists them.",
                    count(*open, "open goal")
                ));
            }
            Refusal::NoMatch { rule, back, within, miss, others } => {
                self.no_match(&mut text, rule, *back, *within, miss.as_deref());
                if !others.is_empty() {
                    text.say(Style::Plain, format!("  What matches here: {}.", commas(others)));
                }
            }
            Refusal::NoSuchMatch { rule, matches } => {
                let places: Vec<_> = (1..).zip(matches.iter().copied()).collect();
                refuse(format!("{rule} has no match with that number: it has {}.", matches.len()));
                if !places.is_empty() {
                    text.say(Style::Plain, format!("  It matches {}.", self.places(&places)));
                }
            }
            Refusal::NoSuchSubterm { span, goal } => {
                let hint = format!(
                    "The goal is  {}. No place lies inside an instruction.",
                    self.term(*goal)
                );
                return source.error(*span, "This is no part of the goal.", &hint, self.layout);
            }
            Refusal::FalseCondition { condition, heap, elsewhere } => {
                self.false_condition(&mut text, condition, heap, given);
                if !elsewhere.is_empty() {
                    text.say(
                        Style::Plain,
                        format!("  It also matches {}.", self.places(elsewhere)),
                    );
                }
            }
            Refusal::FalseGoal { goal, heap } => {
                refuse(format!("This is false:  {}", self.term(*goal)));
                self.breaking(&mut text, heap, given, "it is false");
            }
            Refusal::Undecided { goal, reason } => {
                refuse(format!(
                    "unknown: `auto` found neither a proof of  {}  nor a state that breaks it.",
                    self.term(*goal)
                ));
                text.say(Style::Plain, format!("  {}", self.reason(reason)));
            }
            Refusal::LineNotReached { from, to, rules, why } => {
                self.not_reached(&mut text, (*from, *to), rules, why, given);
            }
            Refusal::WrongForm { tactic, needs, found } => {
                refuse(format!("`{tactic}` needs {}.", self.form(*needs)));
                text.say(Style::Plain, format!("  The goal is  {}", self.term(*found)));
            }
            Refusal::Misfit { rule, instr, why } => self.misfit(&mut text, rule, *instr, *why),
            Refusal::UnprovedContract(routine) => refuse(format!(
                "This needs the contract of {routine}, which is not proved. `prove {routine}` opens its goals, and `resume` then returns here."
            )),
            Refusal::Creates(value) => refuse(format!(
                "{}  creates an object, which exists only after that `;`: it cannot be the value of a variable here.",
                self.term(*value)
            )),
            Refusal::NothingToSimplify { term, blocked } => {
                refuse(format!("No rule removes a `;` from  {}", self.term(*term)));
                let advice = "Try `auto`, or `cases` on what is in doubt. A loop needs WHILE, and a recursive call CALL.";
                text.say(
                    Style::Plain,
                    format!("  {}", blocked.as_ref().map_or(advice.into(), |c| self.blocked(c))),
                );
            }
            Refusal::NoReason(name) => refuse(format!(
                "{name} works on the whole goal, so it cannot be cited here. Type it as a command of its own."
            )),
            Refusal::DerivedBackwards(name) => refuse(format!(
                "{name} is made of several rules, and has no `back`. Write the line that you want: `= TERM by {name}`."
            )),
            Refusal::DerivedDidNothing(name) => {
                refuse(format!(
                    "None of the rules in {name} applies here. `help {name}` lists them, and `rules` those that match."
                ));
            }
            Refusal::OpenGoals(goals) => {
                refuse(format!(
                    "The proof is not finished: {} open.",
                    if goals.len() == 1 {
                        "1 goal is".into()
                    } else {
                        format!("{} goals are", goals.len())
                    }
                ));
                for goal in goals.iter().take(PLACES_LISTED) {
                    text.push(
                        Row::new(Style::Name, format!("    {}", goal.name))
                            .plain(format!(": {}", self.term(goal.term))),
                    );
                }
                text.say(Style::Plain, "  `qed` closes only `e = e` and hypotheses. `hint` suggests a next step.");
            }
            Refusal::Banned { rule, through } => refuse(match through {
                Some(through) => {
                    format!("`{through}` uses `{rule}`, which is not allowed in this exercise.")
                }
                None if rule.as_str() == crate::tactic::AUTO_ON_CODE => {
                    "In this exercise `auto` takes no `;` and no `succeeds`: first remove them by the rules.".into()
                }
                None => format!("`{rule}` is not allowed in this exercise."),
            }),
            Refusal::TooLarge { limit } => {
                refuse(format!(
                    "Written out, the goal has more than {limit} parts: too many for single rules. `auto` has no such limit."
                ));
            }
            Refusal::Endless { name, limit } => {
                refuse(format!("{name} was stopped: it had not ended after {limit} steps."))
            }
            Refusal::Stopped(Stop::Interrupted) => {
                refuse("Stopped. The proof is as it was.".into())
            }
            Refusal::Stopped(Stop::Spent) => {
                refuse("unknown: this step spent its budget. Take a smaller one, or state a part with `have`.".into());
            }
            Refusal::Kernel(error) => {
                refuse(format!("The kernel refused this step: {}.", self.kernel_error(error)))
            }
        }
        source.introduce(text)
    }

    pub fn reason(&self, reason: &Reason) -> String {
        match reason {
            Reason::Spent => "The search spent its budget. State a part with `have`, or split the goal with `cases`.".into(),
            Reason::Interrupted => "It was stopped.".into(),
            Reason::Opaque(instr) | Reason::TooWeak(instr, _) => format!(
                "Too little is known of what  {}  does: a loop needs an invariant, and a call a proved contract.",
                self.instr(*instr)
            ),
            Reason::Undefined(function) => format!("`{}` cannot be unfolded, since its variant is not proved.", function.name()),
            Reason::Unconfirmed(_) | Reason::Incomplete => {
                "The goal lies outside what `auto` decides. It may need `induct`, `unfold`, or a fact stated with `have`.".into()
            }
        }
    }

    pub fn breaking(&self, text: &mut Text, heap: &Counterexample, given: bool, what: &str) {
        let state = if has_references(heap.goal) { "heap" } else { "state" };
        text.say(
            Style::Plain,
            match given {
                true => format!("  Your hypotheses allow a {state} where {what}:"),
                false => format!("  Here is a {state} where {what}:"),
            },
        );
        self.heap(text, heap);
    }

    fn false_condition(
        &self,
        text: &mut Text,
        condition: &SideCondition,
        heap: &Counterexample,
        given: bool,
    ) {
        let way = Some(self.travelled(condition)).filter(|way| !way.is_empty());
        let way = way.map_or(String::new(), |way| format!("  {way}"));
        text.say(
            Style::Bad,
            format!("  {} needs  {}{way}.", condition.rule, self.term(condition.stated)),
        );
        self.breaking(text, heap, given, "that is false");
        let why = match (condition.need, condition.rule.as_str()) {
            (Need::Premise, "CALL") => {
                "A contract promises nothing unless the call meets its precondition."
            }
            (Need::Premise, rule) if HOARE_RULES.contains(&rule) => {
                "What is known here is too weak for what the code needs."
            }
            (Need::Premise, rule) if Rule::law(rule).is_some() => return,
            (need, _) => why_needed(need),
        };
        text.say(Style::Faint, format!("  {why}"));
    }

    fn not_reached(
        &self,
        text: &mut Text,
        (from, to): (Term, Term),
        rules: &[Name],
        why: &Shortfall,
        given: bool,
    ) {
        let subject = match rules {
            [] => "With no rule named, nothing leads".into(),
            [rule] => format!("{rule} does not lead"),
            _ => format!("{} do not lead", list(rules, "and")),
        };
        text.say(
            Style::Bad,
            format!("  {subject} from  {}  to  {}.", self.term(from), self.term(to)),
        );
        if let Some((rule, miss)) = &why.miss {
            text.say(
                Style::Plain,
                format!(
                    "  {} does not apply to  {}. {}",
                    rule.name(),
                    self.term(miss.subterm),
                    self.miss(miss.why)
                ),
            );
        }
        match why.reached {
            Some(reached) => {
                text.say(Style::Plain, format!("  What you named leads to  {}", self.term(reached)))
            }
            None if why.miss.is_none() && !rules.is_empty() => {
                text.say(
                    Style::Plain,
                    "  Nothing that you named matches a part of the line before.",
                );
            }
            None => {}
        }
        if let Some(heap) = &why.heap {
            self.breaking(text, heap, given, "the two lines differ");
        } else if !why.wanted.is_empty() {
            text.say(Style::Plain, format!("  The line does follow by {}.", commas(&why.wanted)));
        }
    }

    fn form(&self, form: Form) -> String {
        match form {
            Form::Claim => "a claim, and this goal is a calculation, which `qed` ends".into(),
            Form::Conjunction => "a goal `P and Q`, or `P = Q` between claims".into(),
            Form::Introduction => "a goal `P implies Q`, `not P` or `∀ c: s | P`".into(),
            Form::Existential => "a goal `∃ c: s | P`".into(),
            Form::Triple => "a goal `{P} i {Q}`".into(),
            Form::Call => "a goal about a call whose contract is not yet among the hypotheses, and that stands in no branch or loop".into(),
            Form::SuccessOfQualifiedCall => "`succeeds (x.r (l))` in the goal, for a path `x` and a call without a result".into(),
            Form::AllOverIntegral => "a goal `∀ o: p.∫a | P`".into(),
            Form::Inductive(subject) if matches!(subject.expr(), Expr::Var(_) | Expr::Attr(_)) => {
                format!(
                    "a goal in which `{}` occurs, and under no `;`, `old` or dot. `simplify` may remove those",
                    self.term(subject)
                )
            }
            Form::Inductive(subject) => {
                format!("an integer variable, and `{}` is none", self.term(subject))
            }
        }
    }
}

fn has_references(term: Term) -> bool {
    let mut found = false;
    Part::Term(term).visit(|part| {
        found |= matches!(part, Part::Term(term) if term.ty().holds_objects());
        !found
    });
    found
}

/// What goes wrong without a condition.
pub fn why_needed(need: Need) -> &'static str {
    match need {
        Need::CurrentAttached => "Seen from `Void`, a write or a call does nothing.",
        Need::Attached => "The rule speaks of an object, and `Void` is none.",
        Need::Succeeds => "A routine promises nothing about a call that fails.",
        Need::Nonprodigal => "The call may change the very variable through which it is made.",
        Need::Avoids => "A path that reads the changed field may lead elsewhere afterwards.",
        Need::OffTheList => "When the changed object is on the list, the list itself changes.",
        Need::NoCycle => {
            "On a cycle the start comes round again, and an integral holds each object once."
        }
        Need::OutsideModify => "The `modify` clause lets the routine change that object.",
        Need::InUse => "A `modify` clause says nothing of objects that do not exist yet.",
        Need::Premise => "A fact may be used only where its own hypotheses hold.",
    }
}
