//! Code with the assertion at each point.

use super::{Row, Style, Text, Voice};
use crate::prover::routines::{Item, Line};
use crate::term::{Op, Term};

const INDENT: usize = 4;

impl Voice {
    pub fn outline(&self, lines: &[Line]) -> Text {
        let mut text = Text::default();
        let mut last_assertion = None;
        for line in lines {
            let margin = " ".repeat((2 + line.depth * INDENT).min(self.layout.width / 3));
            let code = match line.item {
                Item::Known(claim) | Item::Needed(claim) => {
                    // Two assertions in a row are a step by CONSEQ.
                    match last_assertion.replace(claim) {
                        Some(earlier) if earlier == claim => {}
                        Some(_) => self.assertion(&mut text, &margin, claim, "  -- must follow"),
                        None => self.assertion(&mut text, &margin, claim, ""),
                    }
                    continue;
                }
                Item::Statement(instr) => self.printer.instr(instr),
                Item::If(test) => format!("if {} then", self.term(test)),
                Item::Else => "else".into(),
                Item::From => "from".into(),
                Item::Keeps(value) => format!("invariant {}", self.term(value)),
                Item::Until(exit) => format!("until {} loop", self.term(exit)),
                Item::Variant(variant) => format!("variant {}", self.term(variant)),
                Item::End => "end".into(),
            };
            last_assertion = None;
            text.say(Style::Plain, format!("{margin}{code}"));
        }
        text
    }

    /// On one line if it fits, else one conjunct a line.
    fn assertion(&self, text: &mut Text, margin: &str, claim: Term, remark: &str) {
        let whole = Row::new(Style::Name, format!("{margin}{{{}}}", self.term(claim)));
        let parts = claim.flatten(Op::And);
        if whole.width() + remark.len() <= self.layout.width || parts.len() == 1 {
            return text.push(whole.add(Style::Faint, remark));
        }
        for (index, part) in parts.iter().enumerate() {
            let is_loose = [Op::Or, Op::Implies].iter().any(|op| part.as_binary(*op).is_some())
                || matches!(part.expr(), crate::term::Expr::Quantified(..));
            let shown = if is_loose { format!("({})", self.term(*part)) } else { self.term(*part) };
            let row = Row::new(
                Style::Name,
                format!("{margin}{}{shown}", if index == 0 { "{" } else { " and " }),
            );
            text.push(if index + 1 == parts.len() {
                row.add(Style::Name, "}").add(Style::Faint, remark)
            } else {
                row
            });
        }
    }
}
