//! The commands that work on a goal.

use super::{Given, Qualified, optional, several};
use crate::syntax::ast::Expr;
use crate::syntax::{Cursor, Expected, Ident, Span, SyntaxError};

pub enum Step {
    /// A law, a derived tactic or a lemma, by its bare name.
    Rule {
        name: Ident,
        back: bool,
        at: At,
    },
    Use {
        name: Ident,
        values: Vec<Expr>,
        back: bool,
        at: At,
    },
    Unfold {
        function: Ident,
        back: bool,
        at: At,
    },
    /// `= TERM by RULE, …`
    Line {
        term: Expr,
        by: Vec<Ident>,
    },
    Have(Given),
    Cases(Expr),
    Split,
    Intro(Option<Ident>),
    Witness(Expr),
    Induct(Expr),
    Integral,
    Hoare(Hoare),
    Simplify,
    /// With lemmas to draw on.
    Auto(Vec<Ident>),
    /// `auto` on each open goal.
    AutoAll,
    Admit,
    FocusNumber(usize),
    FocusName(Ident),
    /// A word that is none of these, whatever follows it.
    Unreadable {
        name: Ident,
        error: SyntaxError,
    },
}

/// The rules on triples.
pub enum Hoare {
    /// `after` counts the instructions that come before the middle assertion.
    Seq {
        middle: Expr,
        after: Option<usize>,
    },
    Assign,
    Cond,
    /// One for each loop, in the order of the text.
    While(Vec<LoopClauses>),
    Conseq {
        pre: Expr,
        post: Option<Expr>,
    },
    Call,
    Ac,
    AcWithBody,
    Gc,
}

pub struct LoopClauses {
    pub invariants: Vec<Expr>,
    pub variant: Option<Expr>,
}

pub enum At {
    First,
    Number(usize),
    Subterm { term: Expr, span: Span, occurrence: usize },
    All,
}

fn name(cursor: &mut Cursor) -> Result<Ident, SyntaxError> {
    Ok(Qualified::read(cursor)?.joined())
}

pub fn line(cursor: &mut Cursor) -> Result<Step, SyntaxError> {
    let term = cursor.expression()?;
    let reason = |cursor: &mut Cursor| {
        // A written line takes each rule in either direction, so these words add nothing.
        let _ = cursor.eat_word("unfold") || cursor.eat_word("use");
        name(cursor).inspect(|_| _ = cursor.eat_word("back"))
    };
    let by = if cursor.eat_word("by") { several(cursor, reason)? } else { Vec::new() };
    if !cursor.is_at_end() {
        let wanted = if by.is_empty() {
            "an operator, or `by` and the rules"
        } else {
            "a comma before the next rule"
        };
        return Err(cursor.unexpected(Expected::Described(wanted)));
    }
    Ok(Step::Line { term, by })
}

pub fn step(word: Ident, cursor: &mut Cursor) -> Result<Step, SyntaxError> {
    Ok(match word.text.to_lowercase().as_str() {
        "use" => {
            let (name, mut values) = (name(cursor)?, Vec::new());
            if cursor.eat_symbol("(") {
                values = several(cursor, |cursor| cursor.expression())?;
                cursor.expect(")")?;
                Step::Use { name, values, back: false, at: At::First }
            } else {
                let (back, at) = direction_and_place(cursor)?;
                Step::Use { name, values, back, at }
            }
        }
        "unfold" => {
            let (function, (back, at)) = (cursor.word()?, direction_and_place(cursor)?);
            Step::Unfold { function, back, at }
        }
        "have" => Step::Have(Given::read(cursor)?),
        "cases" => Step::Cases(cursor.expression()?),
        "split" => Step::Split,
        "intro" => Step::Intro(optional(cursor, |cursor| cursor.name())?),
        "witness" => Step::Witness(cursor.expression()?),
        "induct" => Step::Induct(cursor.expression()?),
        "integral" => Step::Integral,
        "simplify" => Step::Simplify,
        "seq" => {
            let middle = required(cursor, "the middle assertion")?;
            let after = cursor.eat_word("at").then(|| cursor.number()).transpose()?;
            Step::Hoare(Hoare::Seq { middle, after })
        }
        "assign" => Step::Hoare(Hoare::Assign),
        "cond" => Step::Hoare(Hoare::Cond),
        "while" | "loop" => {
            let mut loops = vec![loop_clauses(cursor)?];
            while cursor.eat_word("then") {
                loops.push(loop_clauses(cursor)?);
            }
            Step::Hoare(Hoare::While(loops))
        }
        "conseq" => {
            let pre = required(cursor, "the new precondition")?;
            let has_post = cursor.eat_symbol(",") || cursor.peek_symbol("{");
            let post = has_post.then(|| assertion(cursor)).transpose()?;
            Step::Hoare(Hoare::Conseq { pre, post })
        }
        "call" => Step::Hoare(Hoare::Call),
        "ac" => Step::Hoare(Hoare::Ac),
        "ac'" => Step::Hoare(Hoare::AcWithBody),
        "gc" => Step::Hoare(Hoare::Gc),
        "auto" if cursor.eat_word("all") => Step::AutoAll,
        "auto" => {
            Step::Auto(if cursor.eat_word("using") { several(cursor, name)? } else { Vec::new() })
        }
        "admit" => Step::Admit,
        "focus" => match cursor.number() {
            Ok(number) => Step::FocusNumber(number),
            Err(_) => Step::FocusName(cursor.word()?),
        },
        _ => {
            // Whether the mistake is in the word or after it depends on which names exist.
            let rest = cursor.clone().only(direction_and_place);
            cursor.rest();
            match rest {
                Ok((back, at)) => Step::Rule { name: word, back, at },
                Err(error) => Step::Unreadable { name: word, error },
            }
        }
    })
}

fn required(cursor: &mut Cursor, what: &'static str) -> Result<Expr, SyntaxError> {
    if cursor.is_at_end() {
        return Err(cursor.unexpected(Expected::Described(what)));
    }
    assertion(cursor)
}

/// It may stand in the braces that it has in a triple.
fn assertion(cursor: &mut Cursor) -> Result<Expr, SyntaxError> {
    if !cursor.eat_symbol("{") {
        return cursor.expression();
    }
    cursor.expression().and_then(|inner| cursor.expect("}").map(|()| inner))
}

fn loop_clauses(cursor: &mut Cursor) -> Result<LoopClauses, SyntaxError> {
    cursor.eat_word("invariant");
    let ends = |word: &str| ["variant", "then"].iter().any(|end| end.eq_ignore_ascii_case(word));
    let invariants = if cursor.is_at_end() || cursor.peek_word().is_some_and(ends) {
        Vec::new()
    } else {
        several(cursor, assertion)?
    };
    let variant = cursor.eat_word("variant").then(|| cursor.expression()).transpose()?;
    Ok(LoopClauses { invariants, variant })
}

fn direction_and_place(cursor: &mut Cursor) -> Result<(bool, At), SyntaxError> {
    let back = cursor.eat_word("back");
    let at = if cursor.eat_word("all") {
        At::All
    } else if !cursor.eat_word("at") {
        At::First
    } else if let Ok(number) = cursor.clone().only(Cursor::number) {
        cursor.number()?;
        At::Number(number)
    } else {
        let (start, term) = (cursor.offset(), cursor.expression()?);
        let span = cursor.span_from(start);
        At::Subterm {
            term,
            span,
            occurrence: if cursor.eat_word("occurrence") { cursor.number()? } else { 1 },
        }
    };
    if !cursor.is_at_end() {
        let wanted = "`back`, `at N`, `at TERM` or `all` (a command takes one rule)";
        return Err(cursor.unexpected(Expected::Described(wanted)));
    }
    Ok((back, at))
}
