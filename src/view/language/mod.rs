//! Messages about text that cannot be read or typed.

mod diagnostic;
mod reading;
#[cfg(test)]
mod tests;
mod typing;

pub use diagnostic::Diagnostic;
pub use reading::undecodable;
pub use typing::{assumed, explain};

/// What is wrong, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub text: String,
    pub hint: Option<String>,
}

impl Message {
    pub fn new(text: impl Into<String>) -> Message {
        Message { text: text.into(), hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Message {
        Message { hint: Some(hint.into()), ..self }
    }
}

/// In backquotes, and cut short if the user's text was very long.
fn quoted(text: impl ToString) -> String {
    const LONGEST: usize = 60;
    let text = text.to_string();
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}
