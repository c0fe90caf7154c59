//! Where one command ends and the next begins.

use crate::syntax::{Cursor, command, is_unfinished, starts_declaration};

/// A line that starts so is a new command, whatever was left open before it.
const FRESH_STARTS: &[&str] = &[
    "goal",
    "prove",
    "qed",
    "abort",
    "load",
    "save",
    "let",
    "var",
    "quit",
    "exercise",
    "exercises",
];
/// A line that starts so goes on with the command before it.
const CONTINUATIONS: &[&str] = &["given", "by", "and", "or", "implies"];
/// What follows these is a file's name, which may end in anything.
const ONE_LINE: &[&str] = &["load", "save", "step", "help", "exercise", "state"];

fn starts_with(line: &str, words: &[&str]) -> bool {
    let first: String = line.trim_start().chars().take(12).collect();
    Cursor::new(&first)
        .peek_word()
        .is_some_and(|word| words.iter().any(|w| w.eq_ignore_ascii_case(word)))
}

fn is_open(text: &str) -> bool {
    // `WHILE I variant V then J` holds words that open a structure in a program.
    !starts_with(text, ONE_LINE)
        && is_unfinished(text)
        && (starts_declaration(text) || command::parse(text).is_err())
}

/// Whether a terminal should take another line before it runs `input`. Two empty lines give up.
pub fn awaits_more(input: &str) -> bool {
    let last = commands(input).pop().map(|(_, command)| command);
    last.is_some_and(|last| {
        is_open(last) && !input.ends_with(if starts_declaration(last) { "\n\n" } else { "\n" })
    })
}

/// Each command with the number of its first line.
pub fn commands(input: &str) -> Vec<(usize, &str)> {
    let lines: Vec<&str> = input.split_inclusive('\n').collect();
    let (mut found, mut first, mut offset) = (Vec::new(), 0, 0);
    while first < lines.len() {
        let declares = starts_declaration(lines[first]);
        let (mut next, mut end) = (first + 1, offset + lines[first].len());
        while let Some(line) = lines.get(next) {
            let so_far = &input[offset..end];
            let goes_on = if declares {
                // Only a line with `end` can end a declaration, so a long one is parsed seldom.
                let ends = lines[next - 1].to_ascii_lowercase().contains("end");
                !(starts_command(line) || ends && ends_declaration(so_far, line))
            } else {
                let separate = line.trim().is_empty() || starts_with(line, FRESH_STARTS);
                !separate
                    && (is_open(so_far)
                        || starts_with(line, CONTINUATIONS) && !Cursor::new(so_far).is_at_end())
            };
            if !goes_on {
                break;
            }
            (next, end) = (next + 1, end + line.len());
        }
        found.push((first + 1, input[offset..end].trim_end()));
        (first, offset) = (next, end);
    }
    found
}

/// In a declaration, a feature may be called `load`; but not at the margin, and followed by a name.
fn starts_command(line: &str) -> bool {
    !line.starts_with(char::is_whitespace)
        && (starts_with(line, &["goal", "prove"]) || line.trim() == "qed")
}

/// A declaration with a mistake in it still takes its indented lines and its last `end` along.
fn ends_declaration(text: &str, next: &str) -> bool {
    if is_unfinished(text) {
        return false;
    }
    let belongs = next.starts_with(char::is_whitespace) || starts_with(next, &["end", "feature"]);
    !belongs || crate::syntax::declarations(text).is_ok()
}
