//! Goals, the lines of a calculation, and side conditions.

use unicode_width::UnicodeWidthStr;

use super::voice::{commas, count, list};
use super::{Row, Style, Text, Voice};
use crate::kernel::laws::calculus::ASSOC;
use crate::kernel::{Assumption, Context};
use crate::tactic::{
    Citation, Closer, Effect, Explanation, Goal, GoalKind, Hypothesis, Lemma, Line, Note, Proof,
    SideCondition, Step,
};

/// Where the name of a rule starts, if the line leaves room.
const RULE_COLUMN: usize = 67;
/// A longer hypothesis is cited by its name.
const LONGEST_CITED: usize = 36;
/// Longer lists of places are cut short.
pub const PLACES_LISTED: usize = 6;

pub fn citations(by: &[Citation]) -> String {
    commas(by.iter().map(|by| format!("{}{}", by.name, if by.back { " back" } else { "" })))
}

impl Voice {
    fn by(&self, row: Row, reason: String) -> Row {
        let column = RULE_COLUMN.min(self.layout.width.saturating_sub(reason.width() + 4));
        row.tab(column).add(Style::Faint, "by ").add(Style::Name, reason)
    }

    pub fn line(&self, text: &mut Text, line: &Line) {
        // `= a = b` would read as a chain of three.
        let sign = if line.term.ty() == crate::term::Type::Boolean { "  ⇔ " } else { "  = " };
        let row = Row::new(Style::Plain, sign).marked(self.marked(line.term, &line.changed));
        text.push(if line.by.is_empty() { row } else { self.by(row, citations(&line.by)) });
        self.conditions(text, &line.conditions);
    }

    /// Where a condition arises, unless that is the start state.
    pub fn arises(&self, condition: &SideCondition) -> Option<String> {
        let moves = |context: &&Context| !matches!(context, Context::Given(_));
        let context = condition.contexts.iter().find(moves).or(condition.contexts.first())?;
        Some(match (*context, condition.before) {
            (Context::After(_), Some(instr)) => format!("before {}", self.instr(instr)),
            (Context::After(instr), None) => format!("after {}", self.instr(instr)),
            (Context::Old, _) => "in the old state".into(),
            (Context::From(step), _) => format!("seen from {}", self.term(step)),
            (Context::Every(var, _), _) => format!("for each {var}"),
            (Context::Given(guard), _) => format!("where {}", self.term(guard)),
        })
    }

    /// `before i4, that is  next /= Void`, as far as there is anything to say.
    pub fn travelled(&self, condition: &SideCondition) -> String {
        let carried = (condition.carried != condition.stated)
            .then(|| format!("that is  {}", self.term(condition.carried)));
        commas(self.arises(condition).into_iter().chain(carried))
    }

    pub fn conditions(&self, text: &mut Text, conditions: &[SideCondition]) {
        let cells: Vec<_> =
            conditions.iter().map(|c| (self.term(c.stated), self.travelled(c))).collect();
        let first = 8 + cells.iter().map(|(stated, _)| stated.width()).max().unwrap_or(0);
        let second = first + 2 + cells.iter().map(|(_, way)| way.width()).max().unwrap_or(0);
        let aligned = second + 8 <= self.layout.width;
        for (condition, (stated, way)) in conditions.iter().zip(cells) {
            let (style, mark) = match condition.closer {
                Closer::Open => (Style::Warning, "    ? "),
                _ => (Style::Good, "    ✓ "),
            };
            let mut row = Row::new(style, mark).plain(stated);
            if !way.is_empty() {
                row = row.tab(if aligned { first + 1 } else { 0 }).add(Style::Faint, way);
            }
            text.push(
                row.tab(if aligned { second + 2 } else { 0 })
                    .add(style, self.closer(&condition.closer)),
            );
        }
    }

    pub fn closer(&self, closer: &Closer) -> String {
        let brief = |hypothesis: &Hypothesis| {
            let text =
                Some(self.term(hypothesis.term)).filter(|text| text.width() <= LONGEST_CITED);
            text.unwrap_or_else(|| hypothesis.name.to_string())
        };
        let from = |used: &[Hypothesis]| match used {
            [] => String::new(),
            _ => format!(", from {}", commas(used.iter().map(brief))),
        };
        match closer {
            Closer::Granted => "always given".into(),
            Closer::Trivial => "evident".into(),
            Closer::Given(_) => "given".into(),
            Closer::Acyclic(used) => format!("ACYCLIC{}", from(used)),
            Closer::Auto(used) => format!("auto{}", from(used)),
            Closer::Cited(name) => format!("by {name}"),
            Closer::Admitted => "admitted".into(),
            Closer::Open => "open".into(),
        }
    }

    /// A goal in full. `position` is its number among the open ones, and how many there are.
    pub fn goal(&self, text: &mut Text, goal: &Goal, position: Option<(usize, usize)>) {
        let verb = match goal.kind {
            GoalKind::Claim => "Prove ",
            GoalKind::Calculation => "Calculate ",
        };
        let mut head = Row::new(Style::Plain, verb).add(Style::Name, goal.name.as_str());
        if let Some((number, all @ 2..)) = position {
            head = head.add(Style::Faint, format!(" (goal {number} of {all})"));
        }
        text.push(head.plain(":"));
        for (index, hypothesis) in goal.hypotheses.iter().enumerate() {
            let lead = if index == 0 { "  given " } else { "        " };
            let row = Row::new(Style::Faint, format!("{lead}{}: ", hypothesis.name));
            text.push(row.plain(self.term(hypothesis.term)));
        }
        let whole = Row::new(Style::Plain, format!("    {}", self.term(goal.term)));
        match goal.term.as_triple().filter(|_| whole.width() > self.layout.width) {
            Some((pre, instr, post)) => {
                let code = self.printer.lines(instr);
                text.say(Style::Plain, format!("    {{{}}}", self.term(pre)));
                code.lines().for_each(|line| text.say(Style::Plain, format!("        {line}")));
                text.say(Style::Plain, format!("    {{{}}}", self.term(post)));
            }
            None => text.push(whole),
        }
    }

    pub fn goals(&self, proof: &Proof) -> Text {
        let mut text = Text::default();
        for (index, goal) in proof.goals().enumerate() {
            self.goal(&mut text, goal, Some((index + 1, proof.goals().len())));
        }
        if text.rows.is_empty() {
            text.say(Style::Good, "No goal is left: `qed` ends the proof.");
        }
        text
    }

    /// The first goal in full, and a line for each of the others.
    pub fn overview(&self, proof: &Proof) -> Text {
        let Some(first) = proof.goal() else { return self.goals(proof) };
        let mut text = Text::default();
        self.goal(&mut text, first, Some((1, proof.goals().len())));
        if proof.goals().len() > 1 {
            let later = proof.goals().skip(1).take(2 * PLACES_LISTED).map(|goal| goal.name);
            let more = if proof.goals().len() > 2 * PLACES_LISTED + 1 { ", …" } else { "" };
            text.say(Style::Faint, format!("  Still to come: {}{more}.", commas(later)));
        }
        text
    }

    fn effect(&self, text: &mut Text, step: &Step) {
        if let Effect::Rewrote { line, .. } = &step.effect {
            self.line(text, line);
        }
        let conditions = step.notes.iter().filter_map(|note| match note {
            Note::Condition(condition) => Some(condition.clone()),
            _ => None,
        });
        self.conditions(text, &Vec::from_iter(conditions));
        if let (Effect::Closed(closer), Some(goal)) = (&step.effect, &step.goal) {
            text.push(self.closed(goal, closer));
        }
        for note in &step.notes {
            match note {
                Note::Logical(var, old) => {
                    text.say(Style::Faint, format!("    {}", self.logical(*var, *old)))
                }
                Note::ClosedBy(closer) => {
                    text.say(Style::Good, format!("    ✓ {}", self.closer(closer)))
                }
                Note::StoodFor { named, used } => {
                    text.say(Style::Faint, format!("    Here, {named} is the rule {used}."));
                }
                _ => {}
            }
        }
        for (goal, closer) in step.also_closed.iter().filter(|_| step.goal.is_some()) {
            text.push(self.closed(goal, closer));
        }
    }

    fn closed(&self, goal: &Goal, closer: &Closer) -> Row {
        match closer {
            Closer::Admitted => {
                Row::new(Style::Warning, format!("  ! {} is admitted, not proved.", goal.name))
            }
            _ => {
                Row::new(Style::Good, format!("  ✓ {} holds: {}.", goal.name, self.closer(closer)))
            }
        }
    }

    /// What the user sees after the last step of `proof`.
    pub fn last_step(&self, proof: &Proof) -> Text {
        let mut text = Text::default();
        let Some(step) = proof.last_step() else { return self.overview(proof) };
        // One command may take several steps, of which only the first holds its text.
        let later = proof.steps().rev().take_while(|step| step.command.is_empty()).count();
        let taken: Vec<_> = proof.steps().rev().take(later + 1).collect();
        taken.into_iter().rev().for_each(|step| self.effect(&mut text, step));
        step.notes.iter().for_each(|note| self.remark(&mut text, note));
        let goes_on =
            step.goal.as_ref().map(|goal| goal.name) == proof.goal().map(|goal| goal.name);
        if !(goes_on && matches!(step.effect, Effect::Rewrote { .. })) {
            text.append(self.overview(proof));
        } else if !step.opened.is_empty() {
            let goals = list(step.opened.iter().map(|goal| goal.name), "and");
            text.say(
                Style::Warning,
                format!(
                    "  Left to prove: {goals}. `goals` lists all, and `focus 2` turns to the next."
                ),
            );
        }
        text
    }

    fn remark(&self, text: &mut Text, note: &Note) {
        match note {
            Note::OtherMatches(others) => {
                text.say(Style::Faint, format!("    It also matches {}.", self.places(others)));
            }
            Note::NotNeeded(rules) => {
                text.say(
                    Style::Faint,
                    format!("    This line does not need {}.", list(rules, "or")),
                );
            }
            Note::Blocked(condition) => {
                text.say(Style::Warning, format!("    {}", self.blocked(condition)))
            }
            Note::Assumed(names) => text.append(super::assumed(names)),
            Note::NotProved { goal, is_false: true } => text.say(
                Style::Bad,
                format!("  ✗ {goal} is false: `refute` on that goal shows a state."),
            ),
            Note::NotProved { goal, .. } => {
                text.say(Style::Warning, format!("  ? {goal} is unknown."))
            }
            Note::Supplied(instr, extra) => {
                let has_own =
                    matches!(instr.stmt(), crate::term::Stmt::Loop(own) if own.variant.is_some());
                if !has_own && extra.variant.is_none() {
                    text.say(Style::Warning, "    With no variant, the result is only `partial`. `WHILE … variant V` gives one.");
                }
            }
            Note::Condition(_) | Note::ClosedBy(_) | Note::StoodFor { .. } | Note::Logical(..) => {}
        }
    }

    pub fn logical(&self, var: crate::term::Var, old: crate::term::Term) -> String {
        format!("{var} stands for  {}.", self.term(old))
    }

    pub fn blocked(&self, condition: &SideCondition) -> String {
        let (rule, needed) = (condition.rule, self.term(condition.carried));
        format!("To go on, {rule} needs  {needed}, which nothing here shows.")
    }

    pub fn places(&self, places: &[(usize, crate::term::Term)]) -> String {
        let shown = places.iter().take(PLACES_LISTED);
        let mut parts: Vec<_> =
            shown.map(|(n, term)| format!("at {n}:  {}", self.term(*term))).collect();
        parts.extend(
            (places.len() > PLACES_LISTED)
                .then(|| format!("and {} more", places.len() - PLACES_LISTED)),
        );
        parts.join(",  ")
    }

    /// The whole calculation so far.
    pub fn proof(&self, proof: &Proof) -> Text {
        let mut text = Text::default();
        let mut shown = None;
        for step in proof.steps() {
            let Some(goal) = &step.goal else { continue };
            if shown != Some(goal.name) {
                self.goal(&mut text, goal, None);
            }
            shown = Some(goal.name);
            if let Effect::Reduced = step.effect {
                text.push(Row::new(Style::Plain, "  ").add(Style::Name, step.command.as_str()));
                shown = None;
            }
            self.effect(&mut text, step);
        }
        let at_qed =
            proof.steps().filter(|step| step.goal.is_none()).flat_map(|step| &step.also_closed);
        for (goal, closer) in at_qed {
            if shown != Some(goal.name) {
                self.goal(&mut text, goal, None);
            }
            text.push(self.closed(goal, closer));
        }
        if text.rows.is_empty() {
            proof.stated.iter().for_each(|goal| self.goal(&mut text, goal, None));
        }
        text
    }

    pub fn lines(&self, goal: &Goal, lines: &[Line]) -> Text {
        let mut text = Text::of(Style::Plain, format!("    {}", self.term(goal.term)));
        // A line that only moves brackets is told with the next one.
        let regroups = |line: &Line| line.by.iter().all(|by| by.name.as_str() == ASSOC.name);
        for run in lines.split_inclusive(|line| !regroups(line)) {
            let Some(last) = run.last() else { continue };
            let mut by: Vec<Citation> = run.iter().flat_map(|line| line.by.clone()).collect();
            by.dedup();
            self.line(&mut text, &Line { by, ..last.clone() });
        }
        text
    }

    pub fn explanation(&self, goal: &Goal, explanation: &Explanation) -> Text {
        let mut text = self.lines(goal, &explanation.lines);
        let used = match &explanation.closer {
            Closer::Given(used) | Closer::Acyclic(used) | Closer::Auto(used) => used.as_slice(),
            _ => &[],
        };
        let how = match explanation.closer {
            Closer::Auto(_) => format!("That follows by {}", theories(explanation.rest)),
            Closer::Acyclic(_) => "That follows by ACYCLIC".into(),
            Closer::Given(_) => "That is given".into(),
            _ => "That is evident".into(),
        };
        text.say(
            Style::Good,
            format!(
                "  ✓ {how}{}",
                if used.is_empty() { ", with no hypothesis." } else { ", from:" }
            ),
        );
        for hypothesis in used {
            text.push(
                Row::new(Style::Faint, format!("      {}: ", hypothesis.name))
                    .plain(self.term(hypothesis.term)),
            );
        }
        text
    }

    /// `name: claim given …`, marked if it rests on anything unproved.
    pub fn lemma(&self, lemma: &Lemma) -> Row {
        let mut row = Row::new(Style::Name, lemma.name.as_str())
            .plain(format!(": {}", self.term(lemma.theorem.claim())));
        if !lemma.hypotheses.is_empty() {
            row = row.plain(format!(
                " given {}",
                commas(lemma.hypotheses.iter().map(|h| self.term(h.term)))
            ));
        }
        match assumptions(lemma.theorem.assumptions()) {
            Some(rests) => row.add(Style::Warning, format!("  ({rests})")),
            None => row,
        }
    }
}

pub fn assumptions(all: &[Assumption]) -> Option<String> {
    let loops = all.iter().filter(|a| matches!(a, Assumption::LoopEnds(_))).count();
    let named = all.iter().filter_map(|assumption| match assumption {
        Assumption::Admitted(name) => Some(format!("what is admitted in {name}")),
        Assumption::RecursionEnds(routine) => Some(format!("that {routine} ends")),
        Assumption::LoopEnds(_) => None,
    });
    let loops =
        (loops > 0).then(|| format!("the end of {} without a variant", count(loops, "loop")));
    (!all.is_empty()).then(|| format!("assuming {}", list(named.chain(loops), "and")))
}

/// The kinds of law that a term calls for.
fn theories(term: crate::term::Term) -> String {
    use crate::term::{Expr, Op, Part, Type};
    let mut kinds = crate::term::IndexSet::default();
    kinds.insert("logic");
    Part::Term(term).visit(|part| {
        let Part::Term(term) = part else { return false };
        kinds.extend(match (term.expr(), term.ty()) {
            (Expr::After(..) | Expr::Succeeds(_), _) => {
                Some("a case split on what each instruction writes")
            }
            (Expr::Walk(..) | Expr::Power(..) | Expr::Reach(..), _) => Some("the laws of lists"),
            (Expr::Op(Op::Apply(_), _), _) => Some("the definitions of the functions"),
            (Expr::Quantified(..), _) => Some("instances of the quantifiers"),
            (Expr::Op(..), Type::Sequence(_)) => Some("the algebra of sequences"),
            (Expr::Op(Op::Lt | Op::Le | Op::Gt | Op::Ge, _), _) | (Expr::Op(..), Type::Integer) => {
                Some("arithmetic")
            }
            _ => None,
        });
        true
    });
    list(kinds, "and")
}
