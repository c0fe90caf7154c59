//! The two output streams, each with its own answer to whether it shows colour.

use std::io::{self, IsTerminal, Write};

use colored::Colorize;

use crate::view::{Style, Text};

/// The exit code that says how a command went. Worse outcomes are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Proved = 0,
    NotProved = 1,
    BadInput = 2,
}

#[derive(Clone, Copy)]
pub struct Output {
    pub ascii: bool,
}

impl Output {
    pub fn new(ascii: bool) -> Output {
        // `colored` looks at standard output alone, so we decide for it.
        colored::control::set_override(true);
        #[cfg(windows)]
        colored::control::set_virtual_terminal(true).ok();
        Output { ascii }
    }

    pub fn say(self, text: Text) {
        self.raw(&self.rendered(text, &io::stdout()));
    }

    pub fn complain(self, text: Text) {
        // With standard error closed there is nobody left to tell.
        let _ = io::stderr().write_all(self.rendered(text, &io::stderr()).as_bytes());
    }

    pub fn raw(self, text: &str) {
        let mut stream = io::stdout().lock();
        match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
            // A reader that has seen enough changes nothing: files are still saved, and the exit
            // code still tells the truth.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                self.complain(Text::of(Style::Bad, format!("Cannot write the output: {error}.")));
                std::process::exit(Status::BadInput as i32);
            }
            _ => {}
        }
    }

    pub fn json(self, value: &serde_json::Value) {
        let mut text = String::new();
        for c in format!("{value:#}\n").chars() {
            if self.ascii && !c.is_ascii() {
                let units = c.encode_utf16(&mut [0; 2]).to_vec();
                text.extend(units.into_iter().map(|unit| format!("\\u{unit:04x}")));
            } else {
                text.push(c);
            }
        }
        self.raw(&text);
    }

    fn rendered(self, text: Text, stream: &impl IsTerminal) -> String {
        let text = match width().filter(|_| stream.is_terminal()) {
            Some(width) => text.wrapped(width),
            None => text,
        };
        let coloured = shows_colour(stream);
        text.render(
            self.ascii,
            |style, piece| if coloured { paint(style, piece) } else { piece.into() },
        )
    }

    /// How to lay out what is said.
    pub fn layout(self) -> crate::view::Layout {
        let width = width().filter(|_| io::stdout().is_terminal());
        crate::view::Layout { ascii: self.ascii, width: width.unwrap_or(100) }
    }
}

fn width() -> Option<usize> {
    terminal_size::terminal_size().map(|(width, _)| usize::from(width.0).max(20))
}

pub fn shows_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|value| value != "dumb")
}

pub fn paint(style: Style, text: &str) -> String {
    match style {
        Style::Plain => text.normal(),
        Style::Changed => text.bold().underline(),
        Style::Name => text.cyan(),
        Style::Good => text.green(),
        Style::Bad => text.red(),
        Style::Warning => text.yellow(),
        Style::Faint => text.dimmed(),
    }
    .to_string()
}
