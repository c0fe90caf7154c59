//! Text to tokens. Nothing fails here: what belongs to no token is a token that no rule accepts.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till, take_while};
use nom::character::complete::{anychar, char, digit1, satisfy};
use nom::combinator::{map_opt, opt, recognize, value};
use nom::{IResult, Parser};

use super::token::{KEYWORDS, Kind, Token};
use super::{Habit, Span};

type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// The tokens without comments, and a last one for the end of the text.
pub fn tokens(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = scan(text).filter(|token| token.kind != Kind::Comment).collect();
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].kind {
            Kind::Open => open.push(index),
            Kind::Close => {
                if let Some(opener) = open.pop() {
                    tokens[opener].to_closer = index - opener;
                }
            }
            _ => {}
        }
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    let span = Span { start: end, end };
    tokens.push(Token {
        kind: Kind::EndOfText,
        span,
        starts_line: true,
        to_closer: 0,
        is_value: false,
    });
    tokens
}

pub fn scan(text: &str) -> impl Iterator<Item = Token> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (start, gap) = blank(rest).ok()?;
        let (after, kind) = alt((word, number, comment, pair, single)).parse(start).ok()?;
        rest = after;
        let span = Span { start: text.len() - start.len(), end: text.len() - after.len() };
        Some(Token {
            kind,
            span,
            starts_line: gap.contains(is_line_break),
            to_closer: 0,
            is_value: false,
        })
    })
}

/// All in a text that bears on its meaning: each token as it would be typed, and whether a line
/// break stands before it.
pub fn essence(text: &str) -> impl Iterator<Item = (bool, &str)> {
    let meant = scan(text).filter(|token| token.kind != Kind::Comment).enumerate();
    meant.flat_map(|(index, Token { kind, span, starts_line, .. })| {
        let written = &text[span.start..span.end];
        let typed = Some(kind.spelling()).filter(|typed| !typed.is_empty()).unwrap_or(written);
        // `≥` is one token, and `>=` two.
        let (first, second) = if kind == Kind::AtLeast { (">", Some("=")) } else { (typed, None) };
        [(starts_line || index == 0, first)].into_iter().chain(second.map(|sign| (false, sign)))
    })
}

/// A word as it would be typed: a PDF joins `fi` and the like into one character.
pub fn without_ligatures(word: &str) -> String {
    let mut plain = String::with_capacity(word.len());
    for c in word.chars() {
        match c {
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            _ => plain.push(c),
        }
    }
    plain
}

pub fn starts_comment(text: &str) -> bool {
    comment(text).is_ok()
}

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

pub fn is_letter(c: char) -> bool {
    c == '_' || c.is_alphabetic() && !is_prime(c)
}

fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '‐' | '‑' | '‒' | '–' | '—' | '−')
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '′' | '´' | 'ʼ' | 'ʹ')
}

fn blank(input: &str) -> Lexed<'_, &str> {
    take_while(is_blank).parse(input)
}

fn comment(input: &str) -> Lexed<'_, Kind> {
    let dashes = (satisfy(is_dash), satisfy(is_dash));
    value(Kind::Comment, (dashes, take_till(is_line_break))).parse(input)
}

fn word(input: &str) -> Lexed<'_, Kind> {
    let more = take_while(|c: char| is_letter(c) || c.is_numeric());
    let (rest, word) =
        recognize((satisfy(is_letter), more, opt((char('#'), digit1)))).parse(input)?;
    let keyword = KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
    Ok((rest, keyword.map_or(Kind::Name, |(_, kind)| *kind)))
}

fn number(input: &str) -> Lexed<'_, Kind> {
    let (rest, (_, fraction)) = (digit1, opt((tag("."), digit1))).parse(input)?;
    Ok((rest, fraction.map_or(Kind::Number, |_| Kind::Foreign(Habit::Fraction))))
}

/// `>=` and `<>` are left as two tokens each, since `<x>=s` closes a sequence.
fn pair(input: &str) -> Lexed<'_, Kind> {
    let kind = |pair: &str| {
        Some(match pair {
            ":=" => Kind::Assign,
            ".." => Kind::Dots,
            "/=" => Kind::Unequal,
            "<=" => Kind::AtMost,
            "//" => Kind::Quotient,
            "\\\\" => Kind::Remainder,
            "==" => Kind::Foreign(Habit::DoubleEquals),
            "!=" | "~=" => Kind::Foreign(Habit::NotEquals),
            "&&" | "/\\" => Kind::Foreign(Habit::And),
            "||" | "\\/" => Kind::Foreign(Habit::Or),
            "=>" => Kind::Foreign(Habit::Implies),
            "->" => Kind::Foreign(Habit::Arrow),
            "**" => Kind::Foreign(Habit::Exponent),
            "++" | "+=" | "-=" | "*=" => Kind::Foreign(Habit::Update),
            "/*" => Kind::Foreign(Habit::Comment),
            _ => return None,
        })
    };
    map_opt(take(2usize), kind).parse(input)
}

fn single(input: &str) -> Lexed<'_, Kind> {
    let kind = |c: char| match c {
        ':' => Kind::Colon,
        ';' => Kind::Semicolon,
        ',' => Kind::Comma,
        '.' => Kind::Dot,
        '…' | '‥' => Kind::Dots,
        '≔' => Kind::Assign,
        '|' | '∣' => Kind::Bar,
        '^' => Kind::Caret,
        '(' => Kind::Open,
        ')' => Kind::Close,
        '[' => Kind::OpenSquare,
        ']' => Kind::CloseSquare,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        '=' => Kind::Equal,
        '≠' => Kind::Unequal,
        '<' | '⟨' => Kind::Less,
        '>' | '⟩' => Kind::Greater,
        '≤' | '⩽' => Kind::AtMost,
        '≥' | '⩾' => Kind::AtLeast,
        '+' => Kind::Plus,
        '*' | '∗' | '×' => Kind::Times,
        '∧' => Kind::And,
        '∨' => Kind::Or,
        '¬' => Kind::Not,
        '⇒' | '⟹' => Kind::Implies,
        '∈' => Kind::In,
        '≢' => Kind::Apart,
        '∀' => Kind::ForAll,
        '∃' => Kind::Exists,
        '∫' => Kind::Integral,
        '⊗' => Kind::Acyclic,
        '↓' => Kind::Depth,
        '&' => Kind::Foreign(Habit::And),
        '!' | '~' => Kind::Foreign(Habit::Not),
        '→' => Kind::Foreign(Habit::Implies),
        '∉' => Kind::Foreign(Habit::NotMember),
        '/' | '÷' => Kind::Foreign(Habit::Division),
        '\\' if input[1..].starts_with(|c: char| c.is_ascii_alphabetic()) => {
            Kind::Foreign(Habit::Escape)
        }
        '%' | '\\' => Kind::Foreign(Habit::Remainder),
        '#' => Kind::Foreign(Habit::Comment),
        '"' | '“' | '”' => Kind::Foreign(Habit::Text),
        _ if is_dash(c) => Kind::Minus,
        _ if is_prime(c) => Kind::Prime,
        _ => Kind::Stray,
    };
    anychar.map(kind).parse(input)
}
