//! What a line editor asks about a text that may be half written.

use super::expression::operator;
use super::input::{Input, Mode};
use super::lexer::{self, is_letter};
use super::token::{Kind, Token};
use super::{Found, Span, SyntaxProblem, declarations};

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
        return declarations(text).is_err_and(|error| {
            matches!(error.problem, SyntaxProblem::Unexpected { found: Found::End, .. })
        });
    }
    let tokens = lexer::tokens(text);
    let (mut brackets, mut structures, mut previous) = (0, 0, Kind::EndOfText);
    for token in &tokens {
        match token.kind {
            Kind::Open | Kind::OpenSquare | Kind::OpenBrace => brackets += 1,
            Kind::Close | Kind::CloseSquare | Kind::CloseBrace if brackets == 0 => return false,
            Kind::Close | Kind::CloseSquare | Kind::CloseBrace => brackets -= 1,
            // `IF` is also a rule, so a conditional is counted at its `then`.
            Kind::Then if previous != Kind::And => structures += 1,
            Kind::From | Kind::Check if tokens.len() > 3 => structures += 1,
            Kind::End | Kind::Elseif => structures -= 1,
            _ => {}
        }
        previous = token.kind;
    }
    brackets > 0 || structures > 0_isize || ends_in_operator(text, &tokens)
}

fn ends_in_operator(text: &str, tokens: &[Token]) -> bool {
    // In `in` or `help and`, the last word has no operand before it.
    let Some(last @ 2..) = tokens.len().checked_sub(2) else { return false };
    let input = Input::new(text, tokens, last, Mode::BRACKETED);
    match input.kind() {
        // It may close a sequence.
        Kind::Greater => false,
        Kind::Semicolon | Kind::Comma | Kind::Assign | Kind::Bar | Kind::Not => true,
        Kind::Then | Kind::Else => matches!(tokens[last - 1].kind, Kind::And | Kind::Or),
        _ => operator(input).is_some(),
    }
}
