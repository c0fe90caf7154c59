//! The tables in the docs that are made from the table of laws and the list of commands.
//! `UPDATE_DOCS=1 cargo test reference` writes them again.

use std::fs;

use super::commas;
use super::help::{COMMANDS, OTHER_RULES, RuleHelp, TRIPLE_RULES};
use crate::kernel::laws::{Audience, groups};
use crate::session::Session;

const START: &str = "<!-- Generated: `UPDATE_DOCS=1 cargo test reference` writes this part. -->\n";
const END: &str = "<!-- End of the generated part. -->";

fn row(cells: &[&str]) -> String {
    let cells = cells.iter().map(|cell| cell.replace('|', "\\|"));
    format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
}

fn table(title: &str, heads: &[&str], rows: impl IntoIterator<Item = String>) -> String {
    let rule = format!("{}|\n", "|---".repeat(heads.len()));
    format!("\n{title}\n\n{}{rule}{}", row(heads), rows.into_iter().collect::<String>())
}

fn code(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("`{text}`") }
}

/// Outside backquotes, Markdown would take `<x>` for a tag.
fn prose(text: &str) -> String {
    let parts = text.split('`').enumerate();
    let escaped =
        parts.map(|(at, part)| if at % 2 == 0 { part.replace('<', "\\<") } else { part.into() });
    escaped.collect::<Vec<_>>().join("`")
}

fn rules() -> String {
    let mut page = String::new();
    for group in groups().filter(|group| group.audience == Audience::Users) {
        let rows = group.laws.iter().map(|law| {
            row(&[law.name, &code(law.statement), &prose(law.conditions), &prose(law.explanation)])
        });
        page += &table(
            &format!("## {}", group.title),
            &["Name", "Rule", "Conditions", "Meaning"],
            rows,
        );
    }
    let help = |rule: &RuleHelp| row(&[rule.name, &code(rule.statement), &prose(rule.explanation)]);
    page += &table("## Triples", &["Name", "Rule", "Use"], TRIPLE_RULES.iter().map(help));
    page += &table("## Others", &["Name", "Rule", "Meaning"], OTHER_RULES.iter().map(help));
    let derived = Session::default().library.all_derived().into_iter().map(|tactic| {
        let parts = commas(tactic.rules().iter().map(|rule| rule.name()));
        row(&[tactic.name.as_str(), &parts, &prose(&tactic.explanation)])
    });
    page + &table("## Derived tactics", &["Name", "Made of", "Does"], derived)
}

fn commands() -> String {
    let sections = COMMANDS.chunk_by(|a, b| a.section == b.section).map(|section| {
        let rows =
            section.iter().map(|c| row(&[&code(c.usage), &prose(c.summary), &code(c.example)]));
        table(&format!("### {}", section[0].section), &["Command", "Does", "Example"], rows)
    });
    sections.collect()
}

#[test]
fn the_docs_hold_the_present_tables() {
    for (name, tables) in [("rules", rules()), ("shell", commands())] {
        let path = format!("{}/docs/{name}.md", env!("CARGO_MANIFEST_DIR"));
        let page = fs::read_to_string(&path).unwrap();
        let (before, rest) = page.split_once(START).unwrap();
        let wanted = format!("{before}{START}{tables}\n{END}{}", rest.split_once(END).unwrap().1);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&path, &wanted).unwrap();
        }
        assert!(fs::read_to_string(&path).unwrap() == wanted, "{path} is out of date: {START}");
    }
}
