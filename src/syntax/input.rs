//! The parsers' input, and the small parsers from which the grammar is made.
//!
//! Only [`token`] fails softly. Every other failure is final, so nothing is read twice.

use nom::combinator::{cut, opt};
use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Parser};

use super::lexer::{is_letter, without_ligatures};
use super::token::{Kind, Token};
use super::{Expected, Found, Habit, Ident, MAX_NESTING, Span, SyntaxError, SyntaxProblem};
use crate::stack::deep;

const MAX_STAMP: u32 = 999_999_999;

pub type Parsed<'a, T> = IResult<Input<'a>, T, SyntaxError>;
pub type Failure = nom::Err<SyntaxError>;

/// What a `;` after an operand means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Semicolon {
    /// `i ; e`.
    Operator,
    /// The end of an instruction.
    Separator,
    /// `i ; e` after what could be an instruction, else the end of an assertion.
    Either,
}

#[derive(Clone, Copy)]
pub struct Mode {
    pub line_breaks_count: bool,
    pub semicolon: Semicolon,
}

impl Mode {
    pub const BRACKETED: Mode = Mode { line_breaks_count: false, semicolon: Semicolon::Operator };
    pub const LINES: Mode = Mode { line_breaks_count: true, semicolon: Semicolon::Separator };

    pub fn with(self, semicolon: Semicolon) -> Mode {
        Mode { semicolon, ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Input<'a> {
    text: &'a str,
    /// Never empty: the last token is the end of the text, and stays.
    tokens: &'a [Token],
    pub position: usize,
    depth: usize,
    pub mode: Mode,
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token], position: usize, mode: Mode) -> Self {
        Input { text, tokens, position, depth: 0, mode }
    }

    pub fn ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn kind(&self) -> Kind {
        self.ahead(0).kind
    }

    pub fn span(&self) -> Span {
        self.ahead(0).span
    }

    pub fn spelling(&self) -> &'a str {
        &self.text[self.span().start..self.span().end]
    }

    /// Whether the next token is a name or a keyword.
    pub fn at_word(&self) -> bool {
        self.spelling().starts_with(is_letter)
    }

    /// Whether the next token is this word, which is a keyword only here.
    pub fn at(&self, word: &str) -> bool {
        self.spelling().eq_ignore_ascii_case(word)
    }

    pub fn next(self) -> Self {
        Input { position: (self.position + 1).min(self.tokens.len() - 1), ..self }
    }

    /// Whether a line break before the next token ends what is being read.
    pub fn is_cut_off(&self) -> bool {
        self.mode.line_breaks_count && self.ahead(0).starts_line
    }

    pub fn continues_with(&self, kind: Kind) -> bool {
        self.kind() == kind && !self.is_cut_off()
    }

    /// Whether the next token follows the one before it without a space.
    pub fn is_joined(&self) -> bool {
        self.position > 0 && self.tokens[self.position - 1].span.end == self.span().start
    }

    /// Whether the name at `span` is known to be a value.
    pub fn is_value(&self, span: Span) -> bool {
        let index = self.tokens.binary_search_by_key(&span.start, |token| token.span.start);
        index.is_ok_and(|index| self.tokens[index].is_value)
    }

    /// The input after the `)` of the `(` that comes next.
    pub fn past_bracket(self) -> Option<Self> {
        let distance = self.ahead(0).to_closer;
        (distance > 0).then(|| Input { position: self.position + distance + 1, ..self })
    }

    /// The span of what was read since `start`.
    pub fn since(&self, start: Input<'_>) -> Span {
        let first = start.span().start;
        let last = self.position.checked_sub(1).map_or(0, |last| self.tokens[last].span.end);
        Span { start: first, end: last.max(first) }
    }

    pub fn unexpected(&self, expected: Expected) -> SyntaxError {
        let spelling = self.spelling();
        let unexpected = |found| SyntaxProblem::Unexpected { expected, found };
        let problem = match self.kind() {
            Kind::Foreign(habit) => SyntaxProblem::Habit(habit),
            Kind::EndOfText => unexpected(Found::End),
            Kind::Stray => unexpected(Found::Stray(spelling.chars().next().unwrap_or_default())),
            Kind::Name => match Habit::of_word(spelling) {
                Some(habit) => SyntaxProblem::Habit(habit),
                None => unexpected(Found::Text(spelling.into())),
            },
            _ if self.at_word() => unexpected(Found::Keyword(spelling.into())),
            _ => unexpected(Found::Text(spelling.into())),
        };
        SyntaxError { span: self.span(), problem }
    }

    pub fn expected(&self, expected: Expected) -> Failure {
        nom::Err::Failure(self.unexpected(expected))
    }
}

impl ParseError<Input<'_>> for SyntaxError {
    fn from_error_kind(input: Input<'_>, _: ErrorKind) -> Self {
        input.unexpected(Expected::End)
    }

    fn append(_: Input<'_>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub fn failure(span: Span, problem: SyntaxProblem) -> Failure {
    nom::Err::Failure(SyntaxError { span, problem })
}

pub fn habit(span: Span, habit: Habit) -> Failure {
    failure(span, SyntaxProblem::Habit(habit))
}

pub fn token<'a>(kind: Kind) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| match input.kind() == kind {
        true => Ok((input.next(), input.span())),
        false => Err(nom::Err::Error(input.unexpected(Expected::Token(kind.spelling())))),
    }
}

pub fn expect<'a>(kind: Kind) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| cut(token(kind)).parse(input)
}

pub fn closer<'a>(opener: Kind, closer: Kind) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    let expected = Expected::Closer { opener: opener.spelling(), closer: closer.spelling() };
    move |input| match input.kind() == closer {
        true => Ok((input.next(), ())),
        false => Err(input.expected(expected)),
    }
}

pub fn in_mode<'a, T>(
    mode: Mode,
    parser: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, T> {
    move |input| {
        let (rest, value) = parser(Input { mode, ..input })?;
        Ok((Input { mode: input.mode, ..rest }, value))
    }
}

/// Every cycle in the grammar passes through here.
pub fn nested<'a, T>(
    parser: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, T> {
    move |input| {
        if input.depth >= MAX_NESTING {
            return Err(failure(input.span(), SyntaxProblem::TooDeep));
        }
        let (rest, value) = deep(|| parser(Input { depth: input.depth + 1, ..input }))?;
        Ok((Input { depth: input.depth, ..rest }, value))
    }
}

pub fn bracketed<'a, T>(
    (open, close): (Kind, Kind),
    parser: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, T> {
    let inner = nested(in_mode(Mode::BRACKETED, parser));
    move |input| nom::sequence::delimited(expect(open), &inner, closer(open, close)).parse(input)
}

pub const ROUND: (Kind, Kind) = (Kind::Open, Kind::Close);
pub const BRACES: (Kind, Kind) = (Kind::OpenBrace, Kind::CloseBrace);

/// One or more, with commas between them.
pub fn listed<'a, T>(
    item: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |mut input| {
        let mut items = Vec::new();
        loop {
            let (rest, (found, comma)) = (&item, opt(token(Kind::Comma))).parse(input)?;
            items.push(found);
            if comma.is_none() {
                return Ok((rest, items));
            }
            input = rest;
        }
    }
}

/// A name that can be declared.
pub fn name(input: Input<'_>) -> Parsed<'_, Ident> {
    match stamped_name(input)? {
        (_, name) if name.stamp > 0 => Err(failure(name.span, SyntaxProblem::BadStamp)),
        parsed => Ok(parsed),
    }
}

/// `f` or `f#1`.
pub fn stamped_name(input: Input<'_>) -> Parsed<'_, Ident> {
    if input.kind() != Kind::Name {
        return Err(input.expected(Expected::Name));
    }
    let span = input.span();
    let (text, stamp) = match input.spelling().split_once('#') {
        None => (input.spelling(), 0),
        Some((text, digits)) => match digits.parse() {
            Ok(stamp @ 1..=MAX_STAMP) => (text, stamp),
            _ => return Err(failure(span, SyntaxProblem::BadStamp)),
        },
    };
    let result = Kind::Result.spelling();
    let text = if text.eq_ignore_ascii_case(result) { result } else { text };
    Ok((input.next(), Ident { text: without_ligatures(text), stamp, span }))
}

/// A name, with or without a stamp, or `Result`.
pub fn variable(input: Input<'_>) -> Parsed<'_, Ident> {
    if input.kind() != Kind::Result {
        return stamped_name(input);
    }
    let text = Kind::Result.spelling().into();
    Ok((input.next(), Ident { text, stamp: 0, span: input.span() }))
}

pub fn finish<T>(parsed: Parsed<'_, T>) -> Result<(usize, T), SyntaxError> {
    nom::Finish::finish(parsed).map(|(rest, value)| (rest.position, value))
}
