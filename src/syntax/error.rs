//! Why a text cannot be read.

use super::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub problem: SyntaxProblem,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxProblem {
    Unexpected {
        expected: Expected,
        found: Found,
    },
    Habit(Habit),
    NotYet(Missing),
    /// `x.a := e`, with the attribute.
    FieldAssignment(String),
    /// `:=` where an expression is read.
    AssignmentInExpression,
    /// What stands left of `;` is no instruction.
    ValueBeforeSemicolon,
    /// `not` or a quantifier as the operand of something that binds more tightly.
    NeedsBrackets,
    /// `a < b < c`.
    Chained,
    RepeatedClause(&'static str),
    /// A declared name with a `#`, or a `#` with a number out of range.
    BadStamp,
    TooDeep,
    NumberTooLong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// A keyword or a symbol.
    Token(&'static str),
    /// The token that ends what `opener` began.
    Closer {
        opener: &'static str,
        closer: &'static str,
    },
    /// A part of a command, in its grammar's own words.
    Described(&'static str),
    Expression,
    Instruction,
    /// `;` or a line break.
    Separator,
    /// `,` or a line break.
    NextAssertion,
    Name,
    Step,
    Number,
    Type,
    Feature,
    Declaration,
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    End,
    Keyword(String),
    Text(String),
    /// A character that belongs to no token.
    Stray(char),
}

/// A spelling from another language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    DoubleEquals,
    NotEquals,
    And,
    Or,
    Not,
    Implies,
    Arrow,
    NotMember,
    Division,
    Remainder,
    /// `\int`, which only Tab turns into a symbol.
    Escape,
    Exponent,
    Update,
    Comment,
    Text,
    Fraction,
    Null,
    This,
    While,
    Return,
    New,
    Skip,
    Assert,
    Elseif,
    Quantifier,
    Braces,
    EqualsAssigns,
    CreationCall,
    SemicolonInAssertions,
}

impl Habit {
    /// The habit behind a word that names nothing. None of these words is reserved.
    pub fn of_word(word: &str) -> Option<Habit> {
        Some(match word.to_ascii_lowercase().as_str() {
            "null" | "nil" | "none" | "nullptr" => Habit::Null,
            "this" | "self" => Habit::This,
            "while" | "for" | "repeat" => Habit::While,
            "return" => Habit::Return,
            "new" => Habit::New,
            "skip" | "pass" => Habit::Skip,
            "assert" => Habit::Assert,
            "elif" | "elsif" => Habit::Elseif,
            "forall" | "exists" | "across" => Habit::Quantifier,
            "div" => Habit::Division,
            "mod" => Habit::Remainder,
            _ => return None,
        })
    }
}

/// What the language does not have yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    Inheritance,
    Generics,
    Arrays,
    ClassInvariants,
    SeveralLinks,
}

impl SyntaxError {
    /// Whether more text could mend it.
    pub fn is_at_end(&self) -> bool {
        matches!(self.problem, SyntaxProblem::Unexpected { found: Found::End, .. })
    }
}
