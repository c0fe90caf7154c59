//! Styled text. The command line decides what a style looks like, and how wide a line may be.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    /// The part of a term that a step changed.
    Changed,
    /// The name of a rule, goal or command.
    Name,
    Good,
    Bad,
    Warning,
    Faint,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    pub pieces: Vec<(Style, String)>,
    /// A drawing or a line with a caret under it must not be wrapped.
    pub verbatim: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    pub rows: Vec<Row>,
}

impl Row {
    pub fn new(style: Style, text: impl Into<String>) -> Row {
        Row::default().add(style, text)
    }

    pub fn add(mut self, style: Style, text: impl Into<String>) -> Row {
        self.pieces.push((style, text.into()));
        self
    }

    pub fn plain(self, text: impl Into<String>) -> Row {
        self.add(Style::Plain, text)
    }

    pub fn marked(self, (text, mark): (String, Range<usize>)) -> Row {
        match (text.get(..mark.start), text.get(mark.clone()), text.get(mark.end..)) {
            (Some(before), Some(new), Some(after)) => {
                self.plain(before).add(Style::Changed, new).plain(after)
            }
            _ => self.plain(text),
        }
    }

    pub fn width(&self) -> usize {
        self.pieces.iter().map(|(_, text)| text.width()).sum()
    }

    /// Spaces up to `column`, and at least two.
    pub fn tab(self, column: usize) -> Row {
        let gap = column.saturating_sub(self.width()).max(2);
        self.plain(" ".repeat(gap))
    }

    /// Breaks it between words; later rows hang below the first.
    fn wrapped(self, width: usize) -> Vec<Row> {
        if self.verbatim || self.width() <= width {
            return vec![self];
        }
        let indent = self.hang(width / 2);
        let (mut rows, mut row, mut used) = (Vec::new(), Row::default(), 0);
        let mut may_break = false;
        for (style, text) in &self.pieces {
            for word in text.split_inclusive(' ') {
                let needed = word.trim_end().width();
                if may_break && needed > 0 && used + needed > width && used > indent {
                    rows.push(std::mem::replace(
                        &mut row,
                        Row::new(Style::Plain, " ".repeat(indent)),
                    ));
                    used = indent;
                }
                if needed > 0 || used < width {
                    row = row.add(*style, word);
                    used += word.width();
                }
                may_break = word.ends_with(' ');
            }
        }
        rows.push(row);
        rows.into_iter().map(Row::trimmed).collect()
    }

    /// Below the last column of a table that starts by `limit`, or else a little further in.
    fn hang(&self, limit: usize) -> usize {
        let (mut column, mut last_gap) = (0, None);
        for (_, text) in &self.pieces {
            let is_gap = column > 0 && text.len() > 1 && text.trim().is_empty();
            column += text.width();
            last_gap = if is_gap && column <= limit { Some(column) } else { last_gap };
        }
        let margin =
            self.pieces.iter().flat_map(|(_, text)| text.chars()).take_while(|c| *c == ' ');
        last_gap.unwrap_or((margin.count() + 4).min(limit))
    }

    fn trimmed(mut self) -> Row {
        while let Some((_, last)) = self.pieces.last_mut() {
            last.truncate(last.trim_end().len());
            if !last.is_empty() {
                break;
            }
            self.pieces.pop();
        }
        self
    }
}

impl Text {
    pub fn push(&mut self, row: Row) {
        self.rows.push(row);
    }

    pub fn say(&mut self, style: Style, sentence: impl Into<String>) {
        self.push(Row::new(style, sentence));
    }

    pub fn of(style: Style, sentence: impl Into<String>) -> Text {
        Text { rows: vec![Row::new(style, sentence)] }
    }

    pub fn blank(&mut self) {
        self.push(Row::default());
    }

    pub fn append(&mut self, other: Text) {
        self.rows.extend(other.rows);
    }

    /// Lines that are laid out already.
    pub fn verbatim(&mut self, indent: usize, lines: &str) {
        for line in lines.lines() {
            let row = Row::new(Style::Plain, format!("{:indent$}{line}", "")).trimmed();
            self.push(Row { verbatim: true, ..row });
        }
    }

    pub fn wrapped(self, width: usize) -> Text {
        Text { rows: self.rows.into_iter().flat_map(|row| row.wrapped(width)).collect() }
    }

    /// The lines, each piece passed through `paint`.
    pub fn render(&self, ascii: bool, paint: impl Fn(Style, &str) -> String) -> String {
        let mut out = String::new();
        for row in &self.rows {
            for (style, text) in row.pieces.iter().filter(|(_, text)| !text.is_empty()) {
                out.push_str(&paint(*style, &printable(text, ascii)));
            }
            out.push('\n');
        }
        out
    }
}

impl std::fmt::Display for Text {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.render(false, |_, text| text.to_owned()))
    }
}

/// Users' text may hold anything: no control character of theirs reaches the terminal.
fn printable(text: &str, ascii: bool) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text.chars().peekable();
    while let Some(c) = rest.next() {
        let operator = match c {
            '∫' => Some("integral"),
            '⊗' => Some("acyclic"),
            '↓' => Some("depth"),
            _ => None,
        };
        match (c, operator) {
            ('\t', _) => out.push(' '),
            _ if c.is_control() => out.extend(c.escape_default()),
            _ if c.is_ascii() || !ascii => out.push(c),
            (_, Some(operator)) => {
                out.push_str(operator);
                let in_name = |c: &char| c.is_ascii_alphanumeric() || *c == '_';
                let link: String = std::iter::from_fn(|| rest.next_if(in_name)).collect();
                if !link.is_empty() {
                    out.push_str(&format!(" ({link})"));
                }
            }
            _ => match spelled(c) {
                Some(word) => out.push_str(word),
                None => out.push_str(&"?".repeat(c.width().unwrap_or(1))),
            },
        }
    }
    out
}

fn spelled(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '✓' => "+",
        '✗' => "x",
        '…' => "...",
        '≢' => "apart",
        '∈' => "in",
        '∀' => "all",
        '∃' => "some",
        '□' => "_",
        '§' => "op",
        '⇔' => "<=>",
        '⊢' => "|-",
        '»' => ">>",
        '─' | '–' | '−' | '—' => "-",
        '’' | '′' => "'",
        '\u{a0}' => " ",
        _ => return None,
    })
}
