//! Alias relations: after an instruction, and at each point of a routine.

use unicode_width::UnicodeWidthStr;

use super::{Layout, Row, Style, Text, Voice};
use crate::alias::{Analysis, Relation};
use crate::prover::Stop;
use crate::stack::deep;
use crate::term::check::Scope;
use crate::term::{Expr, Instr, Op, Routine, Stmt, Term};

/// More pairs than these at one point would bury the program.
const MOST_PAIRS: usize = 40;
const STEP: usize = 4;

pub fn stopped(stop: Stop) -> &'static str {
    match stop {
        Stop::Spent => "The alias relation grows too large, and was given up.",
        Stop::Interrupted => "Interrupted.",
    }
}

pub fn answer(may: bool, sides: [Term; 2], voice: &Voice) -> Text {
    let [left, right] = sides.map(|side| voice.term(side));
    let are_references = sides.iter().all(|side| side.ty().class().is_some());
    let (style, word, rest) = match (may, are_references) {
        (true, true) => (Style::Warning, "may", "can be the same object"),
        (true, false) => (Style::Warning, "may", "can have an object in common"),
        (false, true) => (Style::Good, "never", "are not the same object"),
        (false, false) => (Style::Good, "never", "have no object in common"),
    };
    let row = Row::new(style, format!("  {word}"));
    Text { rows: vec![row.add(Style::Faint, format!(":  {left}  and  {right}  {rest}"))] }
}

/// The relation at the end, for code that starts with nothing aliased.
pub fn outcome(analysis: &Analysis, voice: &Voice) -> Text {
    let mut listing = Listing { analysis, voice, text: Text::default(), shown: None };
    if !analysis.exit.is_reachable() {
        return Text::of(
            Style::Warning,
            "  No run gets past this, so nothing is aliased after it.",
        );
    }
    let void = analysis.facts(&analysis.exit).into_iter().filter_map(|fact| match fact.expr() {
        Expr::Op(Op::Eq, &[path, value]) if matches!(value.expr(), Expr::Void(_)) => Some(path),
        _ => None,
    });
    let terms = |terms: Vec<Term>| terms.into_iter().map(|term| voice.term(term)).collect();
    listing.flow("  ", "may be aliased: ", listing.pairs(&analysis.exit), " ");
    listing.flow("  ", "Void:           ", terms(void.collect()), ", ");
    listing.flow("  ", "may be cyclic:  ", terms(analysis.cycles(&analysis.exit)), ", ");
    listing.text
}

/// What the routine may change, then its code with the relation and its facts wherever they change.
pub fn routine(routine: Routine, analysis: &Analysis, layout: Layout) -> Text {
    let voice = &Voice::new(&Scope::default(), layout);
    let mut listing = Listing { analysis, voice, text: Text::default(), shown: None };
    listing.text = super::effects::of_routine(routine);
    listing.text.blank();
    if !routine.body().require.is_empty() {
        listing.code(1, "require".to_owned());
    }
    for clause in &routine.body().require {
        listing.code(2, voice.term(clause.assertion.term));
    }
    listing.code(1, "do".to_owned());
    listing.point(2, Some(&analysis.entry));
    listing.block(2, routine.body().instr, 0);
    listing.code(1, "end".to_owned());
    listing.text
}

struct Listing<'a> {
    analysis: &'a Analysis,
    voice: &'a Voice,
    text: Text,
    /// The pairs and facts of the point before, if control comes straight from there.
    shown: Option<[Vec<String>; 2]>,
}

impl Listing<'_> {
    fn block(&mut self, depth: usize, instr: Instr, mut number: usize) {
        for statement in instr.statements() {
            deep(|| self.statement(depth, statement, number));
            self.point(depth, self.analysis.after(number));
            number += statement.statement_count();
        }
    }

    fn statement(&mut self, depth: usize, statement: Instr, number: usize) {
        match statement.stmt() {
            Stmt::If(condition, then, otherwise) => {
                let before = self.shown.clone();
                self.code(depth, format!("if {} then", self.voice.term(condition)));
                self.block(depth + 1, then, number + 1);
                if otherwise != Instr::skip() {
                    self.code(depth, "else".to_owned());
                    self.shown = before;
                    self.block(depth + 1, otherwise, number + 1 + then.statement_count());
                }
            }
            Stmt::Loop(whole) => {
                self.code(depth, "from".to_owned());
                self.block(depth + 1, whole.from, number + 1);
                let heading = format!("{}-- before each test of the loop:", self.margin(depth));
                self.text.say(Style::Faint, heading);
                self.shown = None;
                self.point(depth + 1, self.analysis.at_loop_head(number));
                self.code(depth, format!("until {} loop", self.voice.term(whole.exit)));
                self.block(depth + 1, whole.body, number + 1 + whole.from.statement_count());
            }
            _ => return self.code(depth, self.voice.printer.instr(statement)),
        }
        self.code(depth, "end".to_owned());
        self.shown = None;
    }

    fn code(&mut self, depth: usize, line: String) {
        self.text.say(Style::Plain, format!("{}{line}", self.margin(depth)));
    }

    fn margin(&self, depth: usize) -> String {
        " ".repeat((depth * STEP).min(self.voice.layout.width / 3))
    }

    fn point(&mut self, depth: usize, relation: Option<&Relation>) {
        let margin = self.margin(depth) + "  -- ";
        let Some(relation) = relation else {
            return self.text.say(Style::Faint, format!("{margin}no run gets here"));
        };
        let facts = self.analysis.facts(relation).into_iter().map(|fact| self.voice.term(fact));
        let now = [self.pairs(relation), facts.collect()];
        if self.shown.as_ref() != Some(&now) {
            self.flow(&margin, "may:   ", now[0].clone(), " ");
            self.flow(&margin, "holds: ", now[1].clone(), ", ");
        }
        self.shown = Some(now);
    }

    fn pairs(&self, relation: &Relation) -> Vec<String> {
        let pairs = relation.pairs();
        let mut texts = pairs.texts();
        let omitted = texts.len().saturating_sub(MOST_PAIRS);
        texts.truncate(MOST_PAIRS);
        texts.extend(match omitted {
            0 if texts.is_empty() => Some("nothing".to_owned()),
            0 => pairs.goes_round.then(|| "and so on, round the cycle".to_owned()),
            _ => Some(format!("and {omitted} more")),
        });
        texts
    }

    /// Items side by side after a label. No item is broken, and later lines start below the first.
    fn flow(&mut self, margin: &str, label: &str, items: Vec<String>, separator: &str) {
        let room = self.voice.layout.width.saturating_sub(margin.len() + label.len() + 1);
        let mut lines: Vec<String> = Vec::new();
        for item in items {
            match lines.last_mut() {
                Some(line) if line.width() + separator.len() + item.width() <= room => {
                    line.extend([separator, &item]);
                }
                Some(line) => {
                    line.push_str(separator.trim_end());
                    lines.push(item);
                }
                None => lines.push(item),
            }
        }
        for (index, line) in lines.into_iter().enumerate() {
            let label = if index == 0 { label.to_owned() } else { " ".repeat(label.len()) };
            self.text
                .push(Row::new(Style::Faint, format!("{margin}{label}")).add(Style::Name, line));
        }
    }
}
