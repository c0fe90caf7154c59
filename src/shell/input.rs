//! Where one command ends and the next begins.

use crate::syntax::{Balance, Cursor, end_of_declaration, is_unfinished, starts_declaration};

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
    !starts_with(text, ONE_LINE) && is_unfinished(text)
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
    let (mut found, mut number, mut rest) = (Vec::new(), 1, input);
    while let Some(first) = lines(rest).next() {
        let length =
            if starts_declaration(first) { declaration_length(rest) } else { command_length(rest) };
        let command;
        (command, rest) = rest.split_at(length);
        found.push((number, command.trim_end()));
        number += lines(command).count();
    }
    found
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive('\n')
}

/// The length of the first line, and of those after it while `goes_on` says so of each and the one
/// before it.
fn length_while<'a>(text: &'a str, mut goes_on: impl FnMut(&'a str, &'a str) -> bool) -> usize {
    let later = lines(text).zip(lines(text).skip(1)).take_while(|(last, line)| goes_on(last, line));
    lines(text).take(1).chain(later.map(|(_, line)| line)).map(str::len).sum()
}

fn command_length(text: &str) -> usize {
    let (mut balance, mut is_one_line) = (Balance::default(), None);
    length_while(text, |last, line| {
        balance.add(last);
        let is_open =
            !*is_one_line.get_or_insert_with(|| starts_with(last, ONE_LINE)) && balance.is_open();
        let separate = line.trim().is_empty() || starts_with(line, FRESH_STARTS);
        !separate && (is_open || starts_with(line, CONTINUATIONS) && !balance.is_empty())
    })
}

fn declaration_length(text: &str) -> usize {
    // Twice as much is parsed each time, so a long declaration and many short ones both take linear time.
    let mut most = 0;
    let parsed = loop {
        most = 2 * most + 8;
        let mut taken = 0;
        let part = length_while(text, |_, line| {
            taken += 1;
            taken < most && !starts_command(line)
        });
        match end_of_declaration(&text[..part]) {
            Err(error) if error.is_at_end() && taken < most => return part,
            Err(error) if error.is_at_end() => {}
            parsed => break parsed,
        }
    };
    let mut end = 0;
    length_while(text, |last, line| {
        end += last.len();
        match &parsed {
            Ok(parsed) => end < *parsed,
            // With a mistake in it, it still takes its indented lines and its last `end` along.
            Err(error) => {
                let belongs =
                    line.starts_with(char::is_whitespace) || starts_with(line, &["end", "feature"]);
                let may_end = end > error.span.start && last.to_ascii_lowercase().contains("end");
                !starts_command(line) && (belongs || !may_end)
            }
        }
    })
}

/// In a declaration, a feature may be called `load`; but not at the margin, and followed by a name.
fn starts_command(line: &str) -> bool {
    !line.starts_with(char::is_whitespace)
        && (starts_with(line, &["goal", "prove"]) || line.trim() == "qed")
}
