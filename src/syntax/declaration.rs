//! Classes, routines, theorems and functions.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{preceded, separated_pair, terminated};
use rustc_hash::FxHashSet;

use super::ast::{Class, Declaration, Declared, Function, Routine, TypeName};
use super::expression::expression;
use super::input::{
    Failure, Input, Mode, Parsed, ROUND, bracketed, closer, expect, failure, finish, habit,
    in_mode, listed, name, token,
};
use super::instruction::{assertions, block, variant};
use super::token::{Kind, Token};
use super::{Expected, Habit, Ident, Missing, SyntaxError, SyntaxProblem, lexer};

/// The declarations of a whole text.
pub fn declarations(text: &str) -> Result<Vec<Declaration>, SyntaxError> {
    let tokens = with_values_marked(text);
    finish(all(Input::new(text, &tokens, 0, Mode::LINES))).map(|(_, found)| found)
}

/// Where the first line ends that leaves no declaration open.
pub fn end_of_declaration(text: &str) -> Result<usize, SyntaxError> {
    let tokens = with_values_marked(text);
    let mut position = 0;
    loop {
        let input = Input::new(text, &tokens, position, Mode::LINES);
        (position, _) = finish(terminated(declaration, opt(token(Kind::Semicolon))).parse(input))?;
        if tokens[position].starts_line {
            return Ok(tokens[position - 1].span.end);
        }
    }
}

/// Among assertions, `n ; e` is two of them if `n` is a value, and one if it is a call. The text's
/// own declarations tell which.
fn with_values_marked(text: &str) -> Vec<Token> {
    let mut tokens = lexer::tokens(text);
    let spelling = |token: &Token| &text[token.span.start..token.span.end];
    let (mut values, mut routines) = (FxHashSet::from_iter(["count"]), FxHashSet::default());
    let mut is_typed = false;
    for index in (1..tokens.len()).rev().filter(|index| tokens[*index].kind == Kind::Name) {
        let (before, name) = (tokens[index - 1].kind, &tokens[index]);
        let next = Input::new(text, &tokens, index + 1, Mode::LINES);
        is_typed = next.kind() == Kind::Colon
            || is_typed && next.kind() == Kind::Comma && next.ahead(1).kind == Kind::Name;
        let heads_line = name.starts_line || matches!(before, Kind::End | Kind::Feature);
        if is_typed || before == Kind::Function {
            values.insert(spelling(name));
        } else if heads_line && starts_clause(next.past_bracket().unwrap_or(next)) {
            routines.insert(spelling(name));
        }
    }
    for token in &mut tokens {
        token.is_value = values.contains(spelling(token)) && !routines.contains(spelling(token));
    }
    tokens
}

fn all(mut input: Input<'_>) -> Parsed<'_, Vec<Declaration>> {
    let mut found = Vec::new();
    while input.kind() != Kind::EndOfText {
        let (rest, next) = terminated(declaration, opt(token(Kind::Semicolon))).parse(input)?;
        found.push(next);
        input = rest;
    }
    Ok((input, found))
}

fn declaration(input: Input<'_>) -> Parsed<'_, Declaration> {
    match input.kind() {
        Kind::Class => class.map(Declaration::Class).parse(input.next()),
        Kind::Theorem => theorem(input.next()),
        Kind::Function => function.map(Box::new).map(Declaration::Function).parse(input.next()),
        Kind::Quotient => Err(habit(input.span(), Habit::Comment)),
        _ if input.at("deferred") => Err(not_yet(input, Missing::Inheritance)),
        _ => Err(input.expected(Expected::Declaration)),
    }
}

fn not_yet(input: Input<'_>, missing: Missing) -> Failure {
    failure(input.span(), SyntaxProblem::NotYet(missing))
}

fn class(input: Input<'_>) -> Parsed<'_, Class> {
    let (mut input, name) = name(input)?;
    match input.kind() {
        Kind::Feature | Kind::End | Kind::Invariant => {}
        Kind::OpenSquare | Kind::Less => return Err(not_yet(input, Missing::Generics)),
        Kind::OpenBrace => return Err(habit(input.span(), Habit::Braces)),
        _ if input.at("inherit") || input.at("extends") => {
            return Err(not_yet(input, Missing::Inheritance));
        }
        _ => return Err(input.expected(Expected::Token("feature"))),
    }
    let mut class = Class { name, attributes: Vec::new(), routines: Vec::new() };
    loop {
        input = match input.kind() {
            Kind::End => return Ok((input.next(), class)),
            Kind::Feature | Kind::Semicolon => input.next(),
            Kind::Invariant => return Err(not_yet(input, Missing::ClassInvariants)),
            Kind::Name if input.at("inherit") && input.ahead(1).kind == Kind::Name => {
                return Err(not_yet(input, Missing::Inheritance));
            }
            Kind::Name => feature(input, &mut class)?.0,
            Kind::Quotient => return Err(habit(input.span(), Habit::Comment)),
            Kind::EndOfText | Kind::Class | Kind::Theorem | Kind::Function
                if !matches!(input.ahead(1).kind, Kind::Colon | Kind::Comma) =>
            {
                closer(Kind::Class, Kind::End)(input)?.0
            }
            _ => return Err(input.expected(Expected::Feature)),
        };
    }
}

fn feature<'a>(input: Input<'a>, class: &mut Class) -> Parsed<'a, ()> {
    if matches!(input.ahead(1).kind, Kind::Comma | Kind::Colon) {
        let (rest, attributes) = declared(input)?;
        let has_clauses = starts_clause(rest) || at_deferred(rest);
        if attributes.names.len() > 1 || !has_clauses {
            class.attributes.push(attributes);
            return Ok((rest, ()));
        }
    }
    let result = opt(preceded(token(Kind::Colon), type_name));
    let (rest, (name, formals, result)) = (name, formals, result).parse(input)?;
    let (rest, routine) = clauses(rest, heading(name, formals, result), Kind::Feature)?;
    class.routines.push(routine);
    Ok((rest, ()))
}

fn theorem(input: Input<'_>) -> Parsed<'_, Declaration> {
    let class = opt(preceded(token(Kind::In), name));
    let (rest, (name, formals, class)) = (name, formals, class).parse(input)?;
    let (rest, routine) = clauses(rest, heading(name, formals, None), Kind::Theorem)?;
    Ok((rest, Declaration::Theorem(Box::new(routine), class)))
}

fn heading(name: Ident, formals: Vec<Declared>, result: Option<TypeName>) -> Routine {
    let (require, locals, body, ensure) = Default::default();
    Routine { name, formals, result, require, modify: None, variant: None, locals, body, ensure }
}

fn starts_clause(input: Input<'_>) -> bool {
    use Kind::*;
    matches!(input.kind(), Require | Modify | Variant | Local | Do | Ensure)
}

fn at_deferred(input: Input<'_>) -> bool {
    input.at("deferred") && matches!(input.ahead(1).kind, Kind::End | Kind::Ensure)
}

/// Everything after the heading. `owner` is `Feature` or `Theorem`.
fn clauses(mut input: Input<'_>, mut routine: Routine, owner: Kind) -> Parsed<'_, Routine> {
    let is_feature = owner == Kind::Feature;
    let mut seen = Vec::new();
    loop {
        let clause = input.kind();
        if seen.contains(&clause) {
            return Err(failure(input.span(), SyntaxProblem::RepeatedClause(clause.spelling())));
        }
        seen.push(clause);
        match clause {
            Kind::Require if input.ahead(1).kind == Kind::Else => {
                return Err(not_yet(input.next(), Missing::Inheritance));
            }
            Kind::Require => (input, routine.require) = assertions(input.next())?,
            Kind::Local => (input, routine.locals) = declared_names(input.next())?,
            Kind::Variant if is_feature => (input, routine.variant) = variant(input)?,
            Kind::Modify if is_feature => {
                (input, routine.modify) = assertions.map(Some).parse(input.next())?;
            }
            _ => break,
        }
    }
    match input.kind() {
        Kind::Do => (input, routine.body) = block(input.next())?,
        Kind::OpenBrace => return Err(habit(input.span(), Habit::Braces)),
        _ if at_deferred(input) => return Err(not_yet(input, Missing::Inheritance)),
        Kind::Ensure | Kind::End if !is_feature => {}
        _ => return Err(input.expected(Expected::Token("do"))),
    }
    if input.kind() == Kind::Ensure {
        if input.ahead(1).kind == Kind::Then {
            return Err(not_yet(input.next(), Missing::Inheritance));
        }
        (input, routine.ensure) = assertions(input.next())?;
    }
    let (rest, ()) = closer(if is_feature { Kind::Do } else { owner }, Kind::End)(input)?;
    Ok((rest, routine))
}

fn function(input: Input<'_>) -> Parsed<'_, Function> {
    let result = preceded(expect(Kind::Colon), type_name);
    let value = preceded(expect(Kind::Equal), in_mode(Mode::BRACKETED, expression));
    let variant = terminated(variant, closer(Kind::Function, Kind::End));
    let (rest, (name, parameters, result, value, variant)) =
        (name, formals, result, value, variant).parse(input)?;
    Ok((rest, Function { name, parameters, result, value, variant }))
}

fn formals(input: Input<'_>) -> Parsed<'_, Vec<Declared>> {
    match input.kind() {
        Kind::Open => bracketed(ROUND, declared_names)(input),
        _ => Ok((input, Vec::new())),
    }
}

/// `x, y: T; z: U`, perhaps empty.
pub fn declared_names(mut input: Input<'_>) -> Parsed<'_, Vec<Declared>> {
    let mut found = Vec::new();
    // A keyword before `:` or `,` was meant as a name, and `declared` says why it cannot be one.
    let meant_as_name = |input: Input<'_>| matches!(input.ahead(1).kind, Kind::Colon | Kind::Comma);
    while input.kind() == Kind::Name || input.at_word() && meant_as_name(input) {
        let (rest, next) = declared(input)?;
        found.push(next);
        input =
            if matches!(rest.kind(), Kind::Semicolon | Kind::Comma) { rest.next() } else { rest };
    }
    Ok((input, found))
}

fn declared(input: Input<'_>) -> Parsed<'_, Declared> {
    let mut group = separated_pair(listed(name), expect(Kind::Colon), type_name);
    group.parse(input).map(|(rest, (names, ty))| (rest, Declared { names, ty }))
}

fn type_name(start: Input<'_>) -> Parsed<'_, TypeName> {
    let (input, _) = opt(token(Kind::Detachable)).parse(start)?;
    if input.kind() != Kind::Name {
        return Err(input.expected(Expected::Type));
    }
    let (rest, name) = name(input)?;
    let is_array = input.at("ARRAY") || rest.ahead(1).kind == Kind::CloseSquare;
    match rest.kind() {
        _ if name.text == "SEQUENCE" => {
            let (rest, element) =
                bracketed((Kind::OpenSquare, Kind::CloseSquare), type_name)(rest)?;
            let (sequences, span) = (element.sequences + 1, rest.since(start));
            Ok((rest, TypeName { sequences, span, ..element }))
        }
        Kind::OpenSquare if is_array => Err(not_yet(input, Missing::Arrays)),
        Kind::OpenSquare | Kind::Less => Err(not_yet(input, Missing::Generics)),
        _ => Ok((rest, TypeName { sequences: 0, name, span: rest.since(start) })),
    }
}
