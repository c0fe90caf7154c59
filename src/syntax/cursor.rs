//! Reads a command piece by piece, for a grammar that has expressions and instructions in it.

use std::rc::Rc;

use super::ast::{Block, Declared, Expr, Phrase};
use super::declaration::declared_names;
use super::expression::expression;
use super::input::{Input, Mode, Parsed, finish, name, stamped_name};
use super::instruction::block;
use super::lexer::{self, is_blank, without_ligatures};
use super::token::{Kind, Token};
use super::{Expected, Ident, Span, SyntaxError};

/// A method that fails or finds nothing leaves the cursor where it was. A clone is cheap.
#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    tokens: Rc<[Token]>,
    position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Cursor { text, tokens: lexer::tokens(text).into(), position: 0 }
    }

    fn input(&self) -> Input<'_> {
        Input::new(self.text, &self.tokens, self.position, Mode::BRACKETED)
    }

    fn run<T>(
        &mut self,
        mode: Mode,
        parser: impl Fn(Input<'_>) -> Parsed<'_, T>,
    ) -> Result<T, SyntaxError> {
        let input = Input::new(self.text, &self.tokens, self.position, mode);
        let (position, value) = finish(parser(input))?;
        self.position = position;
        Ok(value)
    }

    fn advance_if(&mut self, found: bool) -> bool {
        self.position += usize::from(found && !self.is_at_end());
        found
    }

    /// Where the next token starts. At the end, where the last one ends.
    pub fn offset(&self) -> usize {
        self.input().span().start
    }

    /// From an earlier [`Cursor::offset`] to the end of the last token read.
    pub fn span_from(&self, start: usize) -> Span {
        Span { start, end: self.last_end().max(start) }
    }

    fn last_end(&self) -> usize {
        self.position.checked_sub(1).map_or(0, |last| self.tokens[last].span.end)
    }

    pub fn is_at_end(&self) -> bool {
        self.input().kind() == Kind::EndOfText
    }

    pub fn end(&self) -> Result<(), SyntaxError> {
        if self.is_at_end() { Ok(()) } else { Err(self.unexpected(Expected::End)) }
    }

    /// The error for the next token.
    pub fn unexpected(&self, expected: Expected) -> SyntaxError {
        self.input().unexpected(expected)
    }

    /// The name or keyword that comes next.
    pub fn peek_word(&self) -> Option<&'a str> {
        let Span { start, end } = self.input().span();
        self.input().at_word().then(|| &self.text[start..end])
    }

    /// Reads this word, in any case, if it comes next.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.advance_if(self.input().at(word))
    }

    pub fn peek_symbol(&self, symbol: &str) -> bool {
        self.input().spelling() == symbol
    }

    pub fn eat_symbol(&mut self, symbol: &str) -> bool {
        self.advance_if(self.peek_symbol(symbol))
    }

    /// Reads a word or a symbol that must come next.
    pub fn expect(&mut self, token: &'static str) -> Result<(), SyntaxError> {
        if self.eat_word(token) { Ok(()) } else { Err(self.unexpected(Expected::Token(token))) }
    }

    /// Any word, with its primes: commands and rules such as `in`, `OLD` and `QC'` are no names.
    pub fn word(&mut self) -> Result<Ident, SyntaxError> {
        let word = self.peek_word().ok_or_else(|| self.unexpected(Expected::Name))?;
        let (start, mut text) = (self.offset(), without_ligatures(word));
        self.position += 1;
        while self.advance_if(self.input().kind() == Kind::Prime) {
            text.push('\'');
        }
        Ok(Ident { text, stamp: 0, span: self.span_from(start) })
    }

    /// A name that a program could declare.
    pub fn name(&mut self) -> Result<Ident, SyntaxError> {
        self.run(Mode::BRACKETED, name)
    }

    /// A count or an index.
    pub fn number(&mut self) -> Result<usize, SyntaxError> {
        let number = self.input().spelling().parse();
        self.advance_if(number.is_ok());
        number.map_err(|_| self.unexpected(Expected::Number))
    }

    /// Reads `word:` if it comes next.
    pub fn tag(&mut self) -> Option<Ident> {
        if self.input().ahead(1).kind != Kind::Colon {
            return None;
        }
        let tag = self.word().ok()?;
        self.position += 1;
        Some(tag)
    }

    /// The longest expression. It stops before a comma, and before a word that is no operator.
    pub fn expression(&mut self) -> Result<Expr, SyntaxError> {
        self.run(Mode::BRACKETED, expression)
    }

    /// One or more statements.
    pub fn instruction(&mut self) -> Result<Block, SyntaxError> {
        self.run(Mode::LINES, |input| match block(input)? {
            (rest, found) if found.is_empty() => Err(rest.expected(Expected::Instruction)),
            parsed => Ok(parsed),
        })
    }

    /// `x, y: T; z: U`.
    pub fn declared_names(&mut self) -> Result<Vec<Declared>, SyntaxError> {
        self.run(Mode::BRACKETED, |input| match declared_names(input)? {
            (rest, found) if found.is_empty() => Err(rest.expected(Expected::Name)),
            parsed => Ok(parsed),
        })
    }

    /// All that is left, as an instruction or an expression.
    pub fn phrase(&mut self) -> Result<Phrase, SyntaxError> {
        let (instruction, expression) =
            match (self.clone().only(Self::instruction), self.clone().only(Self::expression)) {
                (Err(first), Err(second)) => {
                    let assigns =
                        self.tokens[self.position..].iter().any(|t| t.kind == Kind::Assign);
                    let further = first.span.start > second.span.start;
                    return Err(if assigns && further { first } else { second });
                }
                (instruction, expression) => (instruction.ok(), expression.ok()),
            };
        let (start, first) = (self.offset(), self.position);
        let (mut names, mut after_dot) = (Vec::new(), false);
        while !self.is_at_end() {
            if self.input().kind() == Kind::Name && !after_dot {
                names.extend(stamped_name(self.input()).map(|(_, name)| name));
            }
            after_dot = self.input().kind() == Kind::Dot;
            self.position += 1;
        }
        let (token_count, span) = (self.position - first, self.span_from(start));
        Ok(Phrase { instruction, expression, names, token_count, span })
    }

    /// What `read` finds, which must be all that is left.
    pub fn only<T>(
        mut self,
        read: impl FnOnce(&mut Self) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        let value = read(&mut self)?;
        self.end().map(|()| value)
    }

    /// All that is left, as it was typed: a file's name, say. A comment there needs a space before it.
    pub fn rest(&mut self) -> &'a str {
        let rest = &self.text[self.last_end()..];
        let end = rest
            .match_indices(is_blank)
            .find(|(at, blank)| lexer::starts_comment(&rest[at + blank.len()..]))
            .map(|(at, _)| at);
        self.position = self.tokens.len() - 1;
        rest[..end.unwrap_or(rest.len())].trim_matches(is_blank)
    }
}
