//! Marks as a table, as CSV, as JSON, and as Gradescope reads them.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::Marks;
use crate::course::sheet::words::NO_ANSWER;
use crate::course::sheet::{Exercise, Sheet};
use crate::view::{Row, Style, Text};

pub struct Graded {
    /// What tells its file from those of the others.
    pub name: String,
    pub file: String,
    pub marks: Marks,
}

impl Marks {
    /// Why points were lost, with the exercise that each reason is about.
    fn reasons<'a>(&'a self, sheet: &'a Sheet) -> impl Iterator<Item = (Option<&'a str>, &'a str)> {
        let each =
            sheet.exercises.iter().zip(&self.marks).filter(|(_, mark)| !mark.reason.is_empty());
        let each =
            each.map(|(exercise, mark)| (Some(exercise.name.text.as_str()), mark.reason.as_str()));
        self.notes.iter().map(|note| (None, note.as_str())).chain(each)
    }
}

fn heading(sheet: &Sheet) -> Vec<String> {
    let names = sheet.exercises.iter().map(|exercise| exercise.name.text.clone());
    ["submission".into(), "total".into()].into_iter().chain(names).collect()
}

/// Why each point was lost, then the points, so that those are what stays on the screen.
pub fn table(sheet: &Sheet, all: &[Graded]) -> Text {
    let mut text = Text::default();
    for Graded { name, marks, .. } in all {
        for (exercise, reason) in marks.reasons(sheet).filter(|(_, reason)| *reason != NO_ANSWER) {
            let about =
                exercise.map_or(format!("{name}: "), |exercise| format!("{name}, {exercise}: "));
            let (first, rest) = reason.split_once('\n').unwrap_or((reason, ""));
            text.push(Row::new(Style::Name, about).plain(first.trim_start()));
            text.verbatim(2, rest);
        }
    }
    if !text.rows.is_empty() {
        text.blank();
    }
    let mut cells =
        vec![Vec::from_iter(heading(sheet).into_iter().map(|name| (Style::Name, name)))];
    for Graded { name, marks, .. } in all {
        let total = format!("{}/{}", marks.total(sheet), sheet.points());
        let each =
            marks.marks.iter().zip(marks.points(sheet)).map(|(mark, points)| match mark.earned {
                true => (Style::Good, points.to_string()),
                false => (Style::Bad, mark.verdict.clone()),
            });
        cells.push(
            [(Style::Plain, name.clone()), (Style::Plain, total)].into_iter().chain(each).collect(),
        );
    }
    let width =
        |column: usize| cells.iter().map(|row| row[column].1.width() + 2).max().unwrap_or(0);
    let widths: Vec<usize> = (0..cells[0].len()).map(width).collect();
    for cells in cells {
        let (mut row, mut column) = (Row { verbatim: true, ..Row::default() }, 0);
        for ((style, cell), width) in cells.into_iter().zip(&widths) {
            row = if column == 0 { row } else { row.tab(column) }.add(style, cell);
            column += width;
        }
        text.push(row);
    }
    text
}

/// A spreadsheet takes a cell that starts like a formula for one, unless an apostrophe comes first.
fn as_text(cell: &str) -> String {
    let is_formula = cell.starts_with(['\t', '\r', '\n'])
        || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{cell}") } else { cell.into() }
}

pub fn csv(sheet: &Sheet, all: &[Graded]) -> String {
    // Quoted, so that no `;` starts a new cell where that is the separator.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    let mut rows = vec![[heading(sheet), vec!["reasons".into()]].concat()];
    for Graded { name, marks, .. } in all {
        let points = [marks.total(sheet)].into_iter().chain(marks.points(sheet));
        let reasons = marks.reasons(sheet).map(|(exercise, reason)| {
            let words = Vec::from_iter(reason.lines().take(2).map(str::trim)).join(" ");
            exercise.map_or(words.clone(), |exercise| format!("{exercise}: {words}"))
        });
        let reasons = Vec::from_iter(reasons).join(" | ");
        rows.push(
            [name.clone()]
                .into_iter()
                .chain(points.map(|p| p.to_string()))
                .chain([reasons])
                .collect(),
        );
    }
    for row in rows {
        writer
            .write_record(row.iter().map(|cell| as_text(cell)))
            .expect("all rows are as long, and memory takes them");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

pub fn json(sheet: &Sheet, all: &[Graded]) -> Value {
    let result = |Graded { name, file, marks }: &Graded| {
        let each = sheet.exercises.iter().zip(&marks.marks).zip(marks.points(sheet));
        let exercises = each.map(|((exercise, mark), points)| {
            json!({
                "name": exercise.name.text,
                "verdict": mark.verdict,
                "points": points,
                "out_of": exercise.points,
                "reason": mark.reason,
            })
        });
        json!({
            "name": name,
            "file": file,
            "points": marks.total(sheet),
            "notes": marks.notes,
            "exercises": Vec::from_iter(exercises),
        })
    };
    json!({ "sheet": sheet.title, "out_of": sheet.points(), "results": Vec::from_iter(all.iter().map(result)) })
}

/// The `results.json` of one student. Each format is `text`, so no markup of theirs is rendered.
pub fn gradescope(sheet: &Sheet, marks: &Marks) -> Value {
    let title = |Exercise { name, title, .. }: &Exercise| match title.as_str() {
        "" => name.text.clone(),
        title => format!("{}: {title}", name.text),
    };
    let each = sheet.exercises.iter().zip(&marks.marks).zip(marks.points(sheet));
    let tests = (1..).zip(each).map(|(number, ((exercise, mark), points))| {
        json!({
            "number": format!("{number}"),
            "name": title(exercise),
            "score": points,
            "max_score": exercise.points,
            "status": if mark.earned { "passed" } else { "failed" },
            "output": if mark.reason.is_empty() { &mark.verdict } else { &mark.reason },
        })
    });
    json!({
        "score": marks.total(sheet),
        "output": marks.notes.join("\n"),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": Vec::from_iter(tests),
    })
}
