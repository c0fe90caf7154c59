//! Paths, and the forms that bind as tightly as a name.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};
use num_bigint::BigInt;

use super::ast::{Expr, ExprKind, Step, StepKind, WalkSign};
use super::expression::{at_level, expression};
use super::input::{
    BRACES, Input, Mode, Parsed, ROUND, bracketed, closer, expect, failure, habit, in_mode, listed,
    name, nested, token, variable,
};
use super::instruction::{block, bracketed_block};
use super::token::Kind;
use super::{Expected, Habit, Level, MAX_DIGITS, Missing, SyntaxProblem};

pub fn path(start: Input<'_>) -> Parsed<'_, Expr> {
    let (mut input, head) = match start.kind() {
        Kind::Name | Kind::Result | Kind::Current => step(start)?,
        Kind::Integral | Kind::Acyclic | Kind::Depth => step(start)?,
        _ => {
            let (rest, kind) = primary(start)?;
            let span = rest.since(start);
            (rest, Step { kind: StepKind::Group(Box::new(Expr { kind, span })), span })
        }
    };
    let mut steps = Vec::new();
    let kind = match head {
        Step { kind: StepKind::Group(alone), .. } if !input.continues_with(Kind::Dot) => alone.kind,
        head => {
            steps.reserve_exact(1);
            steps.push(head);
            while input.continues_with(Kind::Dot) {
                let (rest, next) = step(input.next())?;
                steps.push(next);
                input = rest;
            }
            ExprKind::Path(steps)
        }
    };
    let span = input.since(start);
    match input.kind() {
        _ if input.is_cut_off() => {}
        Kind::Caret => return Err(habit(input.span(), Habit::Exponent)),
        Kind::OpenSquare => {
            return Err(failure(input.span(), SyntaxProblem::NotYet(Missing::Arrays)));
        }
        _ => {}
    }
    // `new T`, `forall x` and `while x` read as a name, and then as one word too many.
    if let Some(found) = Habit::of_word(start.spelling())
        && matches!(found, Habit::New | Habit::Quantifier | Habit::While)
        && span == start.span()
        && input.kind() == Kind::Name
        && !input.ahead(0).starts_line
        && !["given", "by", "at", "all"].iter().any(|word| input.at(word))
    {
        return Err(habit(span, found));
    }
    Ok((input, Expr { kind, span }))
}

fn step(input: Input<'_>) -> Parsed<'_, Step> {
    let (rest, kind) = match input.kind() {
        Kind::Name | Kind::Result => named_step(input)?,
        Kind::Current => (input.next(), StepKind::Current),
        Kind::Integral => walk(WalkSign::Integral, input)?,
        Kind::Acyclic => walk(WalkSign::Acyclic, input)?,
        Kind::Depth => walk(WalkSign::Depth, input)?,
        Kind::Old => nested(step).map(Box::new).map(StepKind::Old).parse(input.next())?,
        Kind::Open => {
            bracketed(ROUND, expression).map(Box::new).map(StepKind::Group).parse(input)?
        }
        _ => return Err(input.expected(Expected::Step)),
    };
    Ok((rest, Step { kind, span: rest.since(input) }))
}

fn named_step(input: Input<'_>) -> Parsed<'_, StepKind> {
    let (rest, name) = variable(input)?;
    Ok(match rest.kind() {
        _ if rest.is_cut_off() => (rest, StepKind::Name(name)),
        Kind::Prime => (rest.next(), StepKind::Back(name)),
        Kind::Caret => {
            let (rest, count) = exponent(rest.next())?;
            (rest, StepKind::Power(name, Box::new(count)))
        }
        Kind::Open if rest.ahead(1).kind == Kind::Close => {
            (rest.next().next(), StepKind::Apply(name, Vec::new()))
        }
        Kind::Open => {
            if WalkSign::spelt(&name.text).is_some() {
                one_link(rest)?;
            }
            let (rest, arguments) = bracketed(ROUND, listed(expression))(rest)?;
            (rest, StepKind::Apply(name, arguments))
        }
        _ => (rest, StepKind::Name(name)),
    })
}

fn walk(sign: WalkSign, input: Input<'_>) -> Parsed<'_, StepKind> {
    let (rest, link) = match input.ahead(1).kind {
        Kind::Open => preceded(one_link, bracketed(ROUND, name)).parse(input.next())?,
        _ => name(input.next())?,
    };
    Ok((rest, StepKind::Walk(sign, link)))
}

/// Refuses `(left|right)`, and reads nothing.
fn one_link(input: Input<'_>) -> Parsed<'_, ()> {
    if input.ahead(1).kind == Kind::Name && input.ahead(2).kind == Kind::Bar {
        let span = input.past_bracket().map_or(input.span(), |rest| rest.since(input));
        return Err(failure(span, SyntaxProblem::NotYet(Missing::SeveralLinks)));
    }
    Ok((input, ()))
}

fn exponent(input: Input<'_>) -> Parsed<'_, Expr> {
    let (rest, kind) = match input.kind() {
        Kind::Number => number.map(ExprKind::Int).parse(input)?,
        Kind::Minus => number.map(|value| ExprKind::Int(-value)).parse(input.next())?,
        Kind::Open => return bracketed(ROUND, expression)(input),
        Kind::Name | Kind::Result => {
            let (rest, name) = variable(input)?;
            (rest, ExprKind::Path(vec![Step { span: name.span, kind: StepKind::Name(name) }]))
        }
        _ => return Err(input.expected(Expected::Number)),
    };
    Ok((rest, Expr { kind, span: rest.since(input) }))
}

pub fn number(input: Input<'_>) -> Parsed<'_, BigInt> {
    if input.kind() == Kind::Number && input.spelling().len() > MAX_DIGITS {
        return Err(failure(input.span(), SyntaxProblem::NumberTooLong));
    }
    match input.spelling().parse() {
        Ok(value) if input.kind() == Kind::Number => Ok((input.next(), value)),
        _ => Err(input.expected(Expected::Number)),
    }
}

fn primary(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let rest = input.next();
    match input.kind() {
        Kind::Number => number.map(ExprKind::Int).parse(input),
        Kind::True => Ok((rest, ExprKind::Bool(true))),
        Kind::False => Ok((rest, ExprKind::Bool(false))),
        Kind::Void => Ok((rest, ExprKind::Void)),
        Kind::Open => bracketed(ROUND, expression).map(|inner| inner.kind).parse(input),
        Kind::Less if rest.kind() == Kind::Greater => Ok((rest.next(), ExprKind::List(Vec::new()))),
        Kind::Less => {
            let elements = listed(|input| at_level(Level::Member, input));
            bracketed((Kind::Less, Kind::Greater), elements).map(ExprKind::List).parse(input)
        }
        Kind::If => nested(in_mode(Mode::BRACKETED, conditional))(input),
        Kind::Reach => bracketed(ROUND, reach)(rest),
        Kind::Succeeds => bracketed_block.map(ExprKind::Succeeds).parse(rest),
        Kind::OpenBrace => triple(input),
        Kind::OpenSquare => Err(failure(input.span(), SyntaxProblem::NotYet(Missing::Arrays))),
        _ => Err(input.expected(Expected::Expression)),
    }
}

fn conditional(mut input: Input<'_>) -> Parsed<'_, ExprKind> {
    let mut branches = Vec::new();
    while branches.is_empty() || input.kind() == Kind::Elseif {
        let value = preceded(expect(Kind::Then), expression);
        let (rest, branch) = (expression, value).parse(input.next())?;
        branches.push(branch);
        input = rest;
    }
    let otherwise = preceded(expect(Kind::Else), expression);
    let (rest, otherwise) = terminated(otherwise, closer(Kind::If, Kind::End)).parse(input)?;
    Ok((rest, ExprKind::If(branches, Box::new(otherwise))))
}

fn reach(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let except = opt(preceded(token(Kind::Minus), bracketed(BRACES, listed(name))));
    let (rest, (start, except)) = (expression, except).parse(input)?;
    Ok((rest, ExprKind::Reach(Box::new(start), except.unwrap_or_default())))
}

fn triple(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let assertion = || bracketed(BRACES, expression).map(Box::new);
    let (rest, (pre, body, post)) = (assertion(), nested(block), assertion()).parse(input)?;
    Ok((rest, ExprKind::Triple(pre, body, post)))
}
