//! Operators, from quantifiers down to the prefixes.

use nom::Parser;
use nom::sequence::{preceded, terminated};

use super::ast::{Expr, ExprKind, Quantified, Statement, StatementKind};
use super::input::{Input, Parsed, Semicolon, expect, failure, habit, nested, stamped_name};
use super::instruction::{as_call, at_call_keyword, bracketed_block, call_statement};
use super::path::{number, path};
use super::token::Kind;
use super::{BinaryOp, Habit, Level, SyntaxProblem};

pub fn expression(input: Input<'_>) -> Parsed<'_, Expr> {
    at_level(Level::Implies, input)
}

/// An expression with nothing looser than `level` outside brackets.
pub fn at_level(level: Level, input: Input<'_>) -> Parsed<'_, Expr> {
    match level {
        Level::Not => negation(input),
        Level::After => after(input),
        Level::Prefix => prefixed(input),
        _ => chain(level, input),
    }
}

pub fn starts_expression(input: Input<'_>) -> bool {
    use Kind::*;
    matches!(input.kind(), Name | Number | Current | Result | Void | True | False | Foreign(_))
        || matches!(input.kind(), Not | Minus | Old | ForAll | Exists | Integral | Acyclic | Depth)
        || matches!(input.kind(), Open | OpenBrace | Less | If | Reach | Succeeds)
}

/// The binary operator that comes next, and the input after it.
pub fn operator(input: Input<'_>) -> Option<(Input<'_>, BinaryOp)> {
    let rest = input.next();
    let past = |word: Kind| if rest.kind() == word { rest.next() } else { rest };
    let op = match input.kind() {
        Kind::Implies => return Some((rest, BinaryOp::Implies)),
        Kind::Or => return Some((past(Kind::Else), BinaryOp::Or)),
        Kind::And => return Some((past(Kind::Then), BinaryOp::And)),
        _ if input.is_cut_off() => return None,
        Kind::Greater if rest.kind() == Kind::Equal && rest.is_joined() => {
            return Some((rest.next(), BinaryOp::Ge));
        }
        Kind::Equal => BinaryOp::Eq,
        Kind::Unequal => BinaryOp::Ne,
        Kind::Less => BinaryOp::Lt,
        Kind::AtMost => BinaryOp::Le,
        Kind::Greater => BinaryOp::Gt,
        Kind::AtLeast => BinaryOp::Ge,
        Kind::In => BinaryOp::Member,
        Kind::Apart => BinaryOp::Apart,
        Kind::Dots => BinaryOp::Range,
        Kind::Plus => BinaryOp::Plus,
        // `- {a, b}` belongs to `reach`.
        Kind::Minus if rest.kind() != Kind::OpenBrace => BinaryOp::Minus,
        Kind::Times => BinaryOp::Times,
        Kind::Quotient => BinaryOp::Quotient,
        Kind::Remainder => BinaryOp::Remainder,
        _ => return None,
    };
    Some((rest, op))
}

fn chain(level: Level, start: Input<'_>) -> Parsed<'_, Expr> {
    let next = |input| operator(input).filter(|(_, op)| op.level() == level);
    let (mut input, first) = at_level(level.tighter(), start)?;
    if next(input).is_none() {
        return Ok((input, first));
    }
    let (mut operands, mut operators) = (vec![first], Vec::new());
    while let Some((rest, op)) = next(input) {
        if op == BinaryOp::Lt && rest.kind() == Kind::Greater {
            return Err(habit(input.span().to(rest.span()), Habit::NotEquals));
        }
        if let [_, middle] = operands.as_slice()
            && !level.chains()
        {
            // `a < b ; c < d` was meant as two assertions.
            return Err(match (&middle.kind, input.mode.semicolon) {
                (ExprKind::After(..), Semicolon::Either) => {
                    habit(middle.span, Habit::SemicolonInAssertions)
                }
                _ => failure(rest.since(input), SyntaxProblem::Chained),
            });
        }
        let (rest, operand) = at_level(level.tighter(), rest)?;
        operands.push(operand);
        operators.push(op);
        input = rest;
    }
    Ok((input, Expr { kind: ExprKind::Chain(operands, operators), span: input.since(start) }))
}

fn negation(input: Input<'_>) -> Parsed<'_, Expr> {
    if at_quantifier(input) {
        return nested(quantified)(input);
    }
    if input.kind() != Kind::Not {
        return chain(Level::Comparison, input);
    }
    let (rest, inner) = nested(negation)(input.next())?;
    Ok((rest, Expr { kind: ExprKind::Not(Box::new(inner)), span: rest.since(input) }))
}

fn at_quantifier(input: Input<'_>) -> bool {
    let binds = || input.ahead(1).kind == Kind::Name && input.ahead(2).kind == Kind::Colon;
    matches!(input.kind(), Kind::ForAll | Kind::Exists)
        || (input.at("all") || input.at("some")) && binds() && !input.next().is_cut_off()
}

fn quantified(input: Input<'_>) -> Parsed<'_, Expr> {
    let universal = input.kind() == Kind::ForAll || input.at("all");
    let variable = terminated(stamped_name, expect(Kind::Colon));
    let body = preceded(expect(Kind::Bar), expression);
    let (rest, (variable, domain, body)) = (variable, expression, body).parse(input.next())?;
    let kind = ExprKind::Quantified(Box::new(Quantified { universal, variable, domain, body }));
    Ok((rest, Expr { kind, span: rest.since(input) }))
}

/// `i ; j ; e`. A bracket holds an instruction if a `;` follows it.
fn after(start: Input<'_>) -> Parsed<'_, Expr> {
    let semicolon = start.mode.semicolon;
    if semicolon == Semicolon::Separator {
        return chain(Level::Range, start);
    }
    let goes_on = |input: Input<'_>| {
        input.continues_with(Kind::Semicolon)
            && (semicolon == Semicolon::Operator || starts_assertion_part(input.next()))
    };
    let (mut input, mut instructions) = (start, Vec::new());
    let (rest, value) = loop {
        let (rest, instruction) = if input.past_bracket().is_some_and(goes_on) {
            let (rest, block) = bracketed_block(input)?;
            (rest, Statement { kind: StatementKind::Bracketed(block), span: rest.since(input) })
        } else if at_call_keyword(input) {
            call_statement(input)?
        } else {
            let (rest, operand) = chain(Level::Range, input)?;
            if !goes_on(rest) || semicolon == Semicolon::Either && names_value(&operand, rest) {
                break (rest, operand);
            }
            match as_call(operand) {
                Ok(call) => (rest, call),
                Err(operand) if semicolon == Semicolon::Either => break (rest, operand),
                Err(operand) => {
                    return Err(failure(operand.span, SyntaxProblem::ValueBeforeSemicolon));
                }
            }
        };
        instructions.push(instruction);
        (input, _) = expect(Kind::Semicolon)(rest)?;
    };
    if rest.continues_with(Kind::Assign) {
        return Err(failure(rest.span(), SyntaxProblem::AssignmentInExpression));
    }
    if instructions.is_empty() {
        return Ok((rest, value));
    }
    let kind = ExprKind::After(instructions, Box::new(value));
    Ok((rest, Expr { kind, span: rest.since(start) }))
}

fn names_value(operand: &Expr, input: Input<'_>) -> bool {
    let ExprKind::Path(steps) = &operand.kind else { return false };
    steps.last().and_then(|step| step.as_call()).is_some_and(|(name, _)| input.is_value(name.span))
}

/// Whether the same assertion can go on here: a tag starts the next one.
fn starts_assertion_part(input: Input<'_>) -> bool {
    starts_expression(input) && input.ahead(1).kind != Kind::Colon
}

fn prefixed(input: Input<'_>) -> Parsed<'_, Expr> {
    let (rest, kind) = match input.kind() {
        Kind::Minus if input.ahead(1).kind == Kind::Number => {
            let (rest, value) = number(input.next())?;
            (rest, ExprKind::Int(-value))
        }
        Kind::Minus => nested(prefixed).map(Box::new).map(ExprKind::Minus).parse(input.next())?,
        Kind::Old => nested(prefixed).map(Box::new).map(ExprKind::Old).parse(input.next())?,
        kind if kind == Kind::Not || at_quantifier(input) => {
            return Err(failure(input.span(), SyntaxProblem::NeedsBrackets));
        }
        _ => return path(input),
    };
    Ok((rest, Expr { kind, span: rest.since(input) }))
}
