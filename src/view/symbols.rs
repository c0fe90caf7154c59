//! `help symbols`: the notation, and how to type it.

use super::{Row, Style, Text};

/// Each with an example, its ASCII spelling, its meaning, and the words that ask for it.
const SYMBOLS: &[(&str, &str, &str, &[&str])] = &[
    ("i ; e", "", "e after i. It takes a whole sum, and stops at = or <.", &[";"]),
    ("old e", "", "e before the nearest `;` on the left", &["old"]),
    ("{P} i {Q}", "", "from P, i succeeds and Q then holds", &["triple", "{"]),
    ("p.∫a", "p.integral (a)", "the objects from p along a", &["∫", "integral"]),
    ("p.⊗a", "p.acyclic (a)", "that walk ends in Void", &["⊗", "acyclic"]),
    ("p.↓a", "p.depth (a)", "the number of links on it", &["↓", "depth"]),
    ("s ≢ t", "s apart t", "no object in common", &["≢", "apart"]),
    ("x ∈ s", "x in s", "x is an element of s", &["∈"]),
    ("∀ c: s | P", "all c: s | P", "P holds of each element", &["∀", "all"]),
    ("∃ c: s | P", "some c: s | P", "P holds of at least one", &["∃", "some"]),
    ("<x>, s + t, -s", "", "a sequence, two joined, one reversed", &["sequence", "<"]),
    ("x /= y", "", "not equal", &["/="]),
    ("x'", "", "the way back, seen from x", &["'", "x'"]),
    ("⇔", "", "starts a line that says the same as the one before", &["⇔", "<=>"]),
    ("§, □", "", "in a rule: any operator, and the place of the step", &["§", "□"]),
];

/// The whole table for `symbols`, or the row that `topic` names.
pub fn help(topic: &str) -> Text {
    let (topic, mut text) = (topic.to_lowercase(), Text::default());
    let wants_all = ["symbols", "notation"].contains(&topic.as_str());
    for (example, ascii, meaning, words) in SYMBOLS {
        if wants_all || words.contains(&topic.as_str()) {
            let row = Row::new(Style::Name, format!("  {example}")).tab(19);
            text.push(row.add(Style::Faint, *ascii).tab(36).plain(*meaning));
        }
    }
    if wants_all {
        text.say(
            Style::Faint,
            r"At a terminal, Tab turns \int \acyclic \depth \apart \in into symbols.",
        );
    }
    text
}
