//! Instructions and lists of assertions.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{preceded, separated_pair, terminated};

use super::ast::{
    Assertion, Block, Branch, Call, Expr, ExprKind, Loop, Statement, StatementKind, StepKind,
};
use super::expression::{expression, starts_expression};
use super::input::{
    Input, Mode, Parsed, ROUND, Semicolon, bracketed, closer, expect, failure, habit, in_mode,
    name, nested, token, variable,
};
use super::path::path;
use super::token::Kind;
use super::{Expected, Habit, SyntaxProblem};

pub fn bracketed_block(input: Input<'_>) -> Parsed<'_, Block> {
    bracketed(ROUND, block)(input)
}

/// Any number of statements, up to the first token that starts none.
pub fn block(input: Input<'_>) -> Parsed<'_, Block> {
    in_mode(input.mode.with(Semicolon::Separator), statements)(input)
}

fn statements(mut input: Input<'_>) -> Parsed<'_, Block> {
    let mut found = Vec::new();
    let mut separated = true;
    loop {
        if input.kind() == Kind::Semicolon {
            (input, separated) = (input.next(), true);
        } else if !starts_statement(input) {
            return match input.kind() {
                Kind::Quotient => Err(habit(input.span(), Habit::Comment)),
                Kind::Number | Kind::Old | Kind::Not | Kind::True | Kind::False if separated => {
                    Err(input.expected(Expected::Instruction))
                }
                _ => Ok((input, found)),
            };
        } else if separated || input.ahead(0).starts_line {
            let (rest, next) = statement(input)?;
            found.push(next);
            (input, separated) = (rest, false);
        } else if ["given", "by", "at"].iter().any(|word| input.at(word)) {
            return Ok((input, found));
        } else {
            return Err(input.expected(Expected::Separator));
        }
    }
}

fn starts_statement(input: Input<'_>) -> bool {
    use Kind::*;
    matches!(input.kind(), Name | Result | Current | Void | Open | Create | If | From | Check | Cut)
}

fn statement(input: Input<'_>) -> Parsed<'_, Statement> {
    let (rest, kind) = match input.kind() {
        Kind::Create => creation(input.next())?,
        Kind::If => nested(conditional)(input)?,
        Kind::From => nested(repetition)(input.next())?,
        Kind::Check => {
            let checked = terminated(nested(assertions), closer(Kind::Check, Kind::End));
            checked.map(StatementKind::Check).parse(input.next())?
        }
        Kind::Cut => separated_pair(expression, expect(Kind::Comma), expression)
            .map(|(left, right)| StatementKind::Cut(left, right))
            .parse(input.next())?,
        Kind::Open if input.past_bracket().is_none_or(|rest| !rest.continues_with(Kind::Dot)) => {
            bracketed_block.map(StatementKind::Bracketed).parse(input)?
        }
        Kind::Name | Kind::Result if input.ahead(1).kind == Kind::Assign => {
            separated_pair(variable, token(Kind::Assign), expression)
                .map(|(target, value)| StatementKind::Assign(target, value))
                .parse(input)?
        }
        _ => return call_statement(input),
    };
    Ok((rest, Statement { kind, span: rest.since(input) }))
}

pub fn at_call_keyword(input: Input<'_>) -> bool {
    let next = input.ahead(1);
    input.at("call")
        && matches!(next.kind, Kind::Name | Kind::Result | Kind::Current | Kind::Void)
        && !next.starts_line
}

pub fn call_statement(start: Input<'_>) -> Parsed<'_, Statement> {
    let input = if at_call_keyword(start) { start.next() } else { start };
    if (input.at("while") || input.at("for")) && input.ahead(1).kind != Kind::Dot {
        return Err(habit(input.span(), Habit::While));
    }
    let (rest, called) = path(input)?;
    let ends = rest.ahead(0).starts_line
        || matches!(rest.kind(), Kind::Semicolon | Kind::Close | Kind::End | Kind::Ensure)
        || matches!(rest.kind(), Kind::Else | Kind::Elseif | Kind::Variant | Kind::Until)
        || matches!(rest.kind(), Kind::Invariant | Kind::OpenBrace);
    if let Some(found) = Habit::of_word(input.spelling())
        && input.ahead(1).kind != Kind::Dot
        && rest.kind() != Kind::Equal
        && !ends
    {
        return Err(habit(input.span(), found));
    }
    if rest.continues_with(Kind::Equal) {
        return Err(habit(rest.span(), Habit::EqualsAssigns));
    }
    if let ExprKind::Path(steps) = &called.kind
        && let Some(StepKind::Name(field)) = steps.last().map(|step| &step.kind)
        && rest.kind() == Kind::Assign
    {
        return Err(failure(called.span, SyntaxProblem::FieldAssignment(field.text.clone())));
    }
    match as_call(called) {
        Ok(call) => Ok((rest, Statement { span: rest.since(start), ..call })),
        Err(_) => Err(input.expected(Expected::Instruction)),
    }
}

/// The call that an expression spells, or else the expression itself.
pub fn as_call(expr: Expr) -> Result<Statement, Expr> {
    let Expr { kind: ExprKind::Path(mut target), span } = expr else { return Err(expr) };
    let (name, arguments) = match target.pop_if(|last| last.as_call().is_some()).map(|s| s.kind) {
        Some(StepKind::Name(name)) => (name, Vec::new()),
        Some(StepKind::Apply(name, arguments)) => (name, arguments),
        _ => return Err(Expr { kind: ExprKind::Path(target), span }),
    };
    Ok(Statement { kind: StatementKind::Call(Call { target, name, arguments }), span })
}

fn creation(input: Input<'_>) -> Parsed<'_, StatementKind> {
    let (rest, target) = variable(input)?;
    if rest.continues_with(Kind::Dot) {
        return Err(habit(rest.span().to(rest.next().span()), Habit::CreationCall));
    }
    Ok((rest, StatementKind::Create(target)))
}

/// An expression that the keyword `then` or `loop` ends, so that no line break does.
fn condition(input: Input<'_>, keyword: Kind) -> Parsed<'_, Expr> {
    let (rest, condition) = in_mode(Mode::BRACKETED, expression)(input)?;
    if rest.kind() == Kind::OpenBrace {
        return Err(habit(rest.span(), Habit::Braces));
    }
    Ok((expect(keyword)(rest)?.0, condition))
}

fn conditional(mut input: Input<'_>) -> Parsed<'_, StatementKind> {
    let mut branches = Vec::new();
    while branches.is_empty() || input.kind() == Kind::Elseif {
        let (rest, condition) = condition(input.next(), Kind::Then)?;
        let (rest, block) = block(rest)?;
        branches.push(Branch { keyword: input.span(), condition, block });
        input = rest;
    }
    let otherwise = opt(preceded(token(Kind::Else), block));
    let (rest, otherwise) = terminated(otherwise, closer(Kind::If, Kind::End)).parse(input)?;
    Ok((rest, StatementKind::If(branches, otherwise.unwrap_or_default())))
}

fn repetition(input: Input<'_>) -> Parsed<'_, StatementKind> {
    let invariants = opt(preceded(token(Kind::Invariant), assertions));
    let exit = preceded(expect(Kind::Until), |input| condition(input, Kind::Loop));
    let (rest, (from, invariants, early, exit, body)) =
        (block, invariants, variant, exit, block).parse(input)?;
    if early.is_some() && rest.kind() == Kind::Variant {
        return Err(failure(rest.span(), SyntaxProblem::RepeatedClause("variant")));
    }
    let (rest, late) = terminated(variant, closer(Kind::From, Kind::End)).parse(rest)?;
    let (invariants, variant) = (invariants.unwrap_or_default(), early.or(late));
    Ok((rest, StatementKind::Loop(Box::new(Loop { from, invariants, exit, body, variant }))))
}

pub fn variant(input: Input<'_>) -> Parsed<'_, Option<Assertion>> {
    let value = in_mode(input.mode.with(Semicolon::Either), assertion);
    opt(preceded(token(Kind::Variant), terminated(value, opt(token(Kind::Semicolon))))).parse(input)
}

/// Any number of assertions, with line breaks or commas between them.
pub fn assertions(mut input: Input<'_>) -> Parsed<'_, Vec<Assertion>> {
    let mut found = Vec::new();
    while starts_expression(input) {
        let (rest, next) = in_mode(input.mode.with(Semicolon::Either), assertion)(input)?;
        found.push(next);
        input = match rest.kind() {
            Kind::Comma | Kind::Semicolon => rest.next(),
            _ if rest.ahead(0).starts_line || !starts_expression(rest) => rest,
            _ => return Err(rest.expected(Expected::NextAssertion)),
        };
    }
    Ok((input, found))
}

fn assertion(input: Input<'_>) -> Parsed<'_, Assertion> {
    let (rest, tag) = match (input.kind(), input.ahead(1).kind) {
        (Kind::Name, Kind::Colon) => terminated(name, token(Kind::Colon)).map(Some).parse(input)?,
        _ => (input, None),
    };
    let (rest, expr) = expression(rest)?;
    Ok((rest, Assertion { tag, expr, span: rest.since(input) }))
}
