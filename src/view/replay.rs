//! What a replay found, as text and as JSON.

use serde_json::{Value, json};

use super::{Layout, Row, Source, Style, Text, Voice, assumptions, list, rejection};
use crate::session::{Entry, Replayed, Standing};

pub fn word(standing: Standing) -> (Style, &'static str) {
    match standing {
        Standing::Proved => (Style::Good, "proved"),
        Standing::Partial => (Style::Warning, "partial"),
        Standing::Admitted => (Style::Warning, "admitted"),
        Standing::Open => (Style::Warning, "open"),
    }
}

/// One line: the standing, and what is or would be proved.
pub fn summary(entry: &Entry, layout: Layout) -> Row {
    let ((style, word), voice) = (word(entry.standing()), Voice::new(&entry.proof.scope, layout));
    let row = Row::new(style, format!("{word:9}"));
    match &entry.lemma {
        Some(lemma) if !entry.is_contract() => {
            Row { pieces: [row.pieces, voice.lemma(lemma).pieces].concat(), ..row }
        }
        Some(lemma) => {
            let rests =
                assumptions(lemma.theorem.assumptions()).map(|rests| format!("  ({rests})"));
            row.add(Style::Name, lemma.name.as_str()).add(Style::Warning, rests.unwrap_or_default())
        }
        None => {
            let left = match entry.proof.goal() {
                Some(goal) => format!(": not finished, at  {}", voice.term(goal.term)),
                None if let Some(planned) = entry.planned().filter(|_| entry.is_waiting()) => {
                    format!(": it counts once {} is proved too", list(planned.partners(), "and"))
                }
                None => ": only `qed` is missing".into(),
            };
            row.add(Style::Name, entry.proof.name.as_str()).plain(left)
        }
    }
}

pub fn text(replayed: &Replayed, file: Source, show: bool, layout: Layout) -> Text {
    let mut text = Text::default();
    match &replayed.outcome {
        Ok(entry) => {
            if show {
                text.append(Voice::new(&entry.proof.scope, layout).proof(&entry.proof));
            }
            text.push(summary(entry, layout));
        }
        Err(rejected) => {
            if let Some(proof) = rejected.proof.as_ref().filter(|_| show) {
                text.append(Voice::new(&proof.scope, layout).proof(proof));
            }
            text.push(
                Row::new(Style::Bad, "rejected ").add(Style::Name, replayed.name.text.as_str()),
            );
            text.append(rejection(rejected, file, layout));
        }
    }
    if show {
        text.blank();
    }
    text
}

pub fn json(replayed: &Replayed, file: Source, layout: Layout) -> Value {
    let (name, path) = (&replayed.name.text, file.file);
    let entry = match &replayed.outcome {
        Ok(entry) => entry,
        Err(rejected) => {
            let (line, message) =
                (rejected.at.line_in(file.text), rejection(rejected, file, layout).to_string());
            return json!({ "name": name, "verdict": "rejected", "file": path, "line": line, "message": message });
        }
    };
    let voice =
        Voice { printer: crate::term::print::Printer::default().ascii(layout.ascii), layout };
    let mut result = json!({
        "name": name,
        "verdict": word(entry.standing()).1,
        "file": path,
        "line": replayed.name.line_in(file.text),
        "steps": entry.proof.commands().count(),
    });
    if let (false, [goal]) = (entry.is_contract(), &*entry.proof.stated) {
        result["statement"] =
            voice.term(entry.lemma.as_ref().map_or(goal.term, |l| l.theorem.claim())).into();
        result["hypotheses"] = goal.hypotheses.iter().map(|h| voice.term(h.term)).collect();
    }
    match &entry.lemma {
        Some(lemma) => {
            let each = lemma.theorem.assumptions().iter();
            result["assumptions"] = each.filter_map(|one| assumptions(&[*one])).collect();
        }
        None => {
            result["open_goals"] = entry.proof.goals().map(|goal| voice.term(goal.term)).collect()
        }
    }
    result
}
