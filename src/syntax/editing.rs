//! What a line editor asks about a text that may be half written.

use super::expression::operator;
use super::input::{Input, Mode};
use super::lexer::{self, is_letter};
use super::token::{Kind, Token};
use super::{Span, declarations};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    Name,
    /// A number, `True`, `False` or `Void`.
    Literal,
    Operator,
    Punctuation,
    Comment,
    /// Something that is not in the language.
    Invalid,
}

/// The tokens in the order of the text. Only blanks lie between them.
pub fn highlight(text: &str) -> Vec<(Span, TokenKind)> {
    use Kind::*;
    let kind_of = |token: Token| match token.kind {
        Name => TokenKind::Name,
        Number | True | False | Void => TokenKind::Literal,
        Comment => TokenKind::Comment,
        Foreign(_) | Stray => TokenKind::Invalid,
        Colon | Comma | Dot | Open | Close => TokenKind::Punctuation,
        OpenSquare | CloseSquare | OpenBrace | CloseBrace => TokenKind::Punctuation,
        _ if text[token.span.start..].starts_with(is_letter) => TokenKind::Keyword,
        _ => TokenKind::Operator,
    };
    lexer::scan(text).map(|token| (token.span, kind_of(token))).collect()
}

/// Whether the first word is `class`, `theorem` or `function`.
pub fn starts_declaration(text: &str) -> bool {
    let first = lexer::scan(text).find(|token| token.kind != Kind::Comment);
    first.is_some_and(|token| matches!(token.kind, Kind::Class | Kind::Theorem | Kind::Function))
}

/// Whether another line must follow: a bracket, structure or declaration is open, or the text ends
/// in an operator. A declaration that already has a mistake is finished, so that it is reported.
pub fn is_unfinished(text: &str) -> bool {
    if starts_declaration(text) {
        return declarations(text).is_err_and(|error| error.is_at_end());
    }
    let mut balance = Balance::default();
    balance.add(text);
    balance.is_open()
}

/// What a command that is no declaration has left open, line by line.
#[derive(Default)]
pub struct Balance {
    tokens: usize,
    last: Option<Kind>,
    brackets: usize,
    closed_too_many: bool,
    ifs: usize,
    conditionals: isize,
    loops_and_checks: isize,
    ends_in_operator: bool,
}

impl Balance {
    pub fn add(&mut self, lines: &str) {
        let tokens = lexer::tokens(lines);
        for (index, token) in tokens[..tokens.len() - 1].iter().enumerate() {
            match token.kind {
                Kind::Open | Kind::OpenSquare | Kind::OpenBrace => self.brackets += 1,
                Kind::Close | Kind::CloseSquare | Kind::CloseBrace => {
                    self.closed_too_many |= self.brackets == 0;
                    self.brackets = self.brackets.saturating_sub(1);
                }
                // `IF` is also a rule, and WHILE has a `then`, so a conditional needs both words.
                Kind::If => self.ifs += 1,
                Kind::Then if self.last != Some(Kind::And) && self.ifs > 0 => {
                    (self.ifs, self.conditionals) = (self.ifs - 1, self.conditionals + 1);
                }
                Kind::From | Kind::Check => self.loops_and_checks += 1,
                Kind::End => self.conditionals -= 1,
                _ => {}
            }
            self.ends_in_operator = match token.kind {
                // It may close a sequence.
                Kind::Greater => false,
                Kind::Semicolon | Kind::Comma | Kind::Assign | Kind::Bar | Kind::Not => true,
                Kind::Then | Kind::Else => matches!(self.last, Some(Kind::And | Kind::Or)),
                _ => operator(Input::new(lines, &tokens, index, Mode::BRACKETED)).is_some(),
            };
            (self.tokens, self.last) = (self.tokens + 1, Some(token.kind));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.tokens == 0
    }

    pub fn is_open(&self) -> bool {
        // In `in`, `help and` or `help from`, the last word is only named.
        let is_long = self.tokens > 2;
        let structures = self.conditionals + if is_long { self.loops_and_checks } else { 0 };
        !self.closed_too_many
            && (self.brackets > 0 || structures > 0 || is_long && self.ends_in_operator)
    }
}
