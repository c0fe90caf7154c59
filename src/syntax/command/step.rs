//! The commands that work on a goal.

use super::{Given, Qualified, optional, several};
use crate::syntax::ast::Expr;
use crate::syntax::{Cursor, Ident, Span, SyntaxError};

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
    Simplify,
    /// With lemmas to draw on.
    Auto(Vec<Ident>),
    Admit,
    FocusNumber(usize),
    FocusName(Ident),
    /// A word that is none of these, whatever follows it.
    Unreadable {
        name: Ident,
        error: SyntaxError,
    },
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
    Ok((back, at))
}
