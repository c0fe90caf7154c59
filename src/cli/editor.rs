//! What the line editor knows about our commands: completion, colour, and when a line goes on.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use colored::Colorize;
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use crate::shell::{Engine, awaits_more};
use crate::syntax::{TokenKind, highlight};

pub struct Assistant {
    pub engine: Rc<RefCell<dyn Engine>>,
    pub files: rustyline::completion::FilenameCompleter,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = rustyline::completion::Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Self::Candidate>)> {
        let Some((start, words)) = self.engine.borrow().completions(&line[..position]) else {
            return self.files.complete_path(line, position);
        };
        let pair = |word: String| Self::Candidate { display: word.clone(), replacement: word };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Validator for Assistant {
    fn validate(&self, input: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let unfinished = awaits_more(input.input());
        Ok(if unfinished { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let (mut out, mut done) = (String::new(), 0);
        for (span, kind) in highlight(line) {
            let (Some(gap), Some(token)) =
                (line.get(done..span.start), line.get(span.start..span.end))
            else {
                continue;
            };
            let starts_line =
                line[..span.start].rsplit('\n').next().is_none_or(|s| s.trim().is_empty());
            let painted = match kind {
                TokenKind::Comment => token.dimmed(),
                _ if starts_line && self.engine.borrow().shell().is_command(token) => token.cyan(),
                TokenKind::Keyword => token.blue().bold(),
                TokenKind::Literal => token.magenta(),
                _ => token.normal(),
            };
            out.push_str(gap);
            out.push_str(&painted.to_string());
            done = span.end;
        }
        Cow::Owned(out + &line[done..])
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        Cow::Owned(prompt.bold().to_string())
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}
