//! Why a text is no program, term or instruction.

use crate::syntax::{Habit, Ident, Span, SyntaxError, SyntaxProblem};
use crate::term::{Class, Name, Routine, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LanguageError {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    Syntax(SyntaxProblem),
    Unknown {
        kind: NameKind,
        name: String,
        nearest: Option<String>,
    },
    /// A feature of `owner`, named where no object of that class is current.
    OtherClass {
        name: Name,
        owner: Class,
        current: Class,
    },
    AlreadyDeclared(Name),
    HidesAttribute(Name, Class),
    Mismatch {
        expected: Need,
        found: Type,
    },
    Incomparable(Type, Type),
    /// `Void` where this type is needed.
    VoidIsReference(Type),
    /// `<>` where this type is needed.
    EmptyIsSequence(Type),
    /// A sequence as an attribute, as a routine's variable, or assigned.
    SequenceInCode,
    ArgumentCount {
        name: Name,
        expected: usize,
        found: usize,
    },
    /// What follows `∫`, `⊗` or `↓` does not lead from this class to itself.
    NotALink(Name, Class),
    /// A local named at another place, with the steps that led there.
    LocalOutOfReach(Name, Vec<Name>),
    /// A local or `Result` in a clause that does not see it.
    NotVisible(Name),
    NoResult,
    NoWayBack(Name),
    /// A negative variable at the end of a path of more steps than the limit.
    TooFarBack,
    PathTooLong,
    ReadOnly(Name),
    NotAssignable(Name),
    StrayOld,
    OldInInstruction,
    RunInInstruction,
    FunctionReadsState,
    /// See [`Routine::is_circular`].
    Circular(Routine),
    /// A routine or an instruction's name where a value is needed.
    NotAValue(Name),
    NotAnInstruction(Name),
    UnusedResult(Routine),
    GivesNoResult(Routine),
    AbbreviationTooLarge,
    /// An abbreviation whose name it, or an earlier one, already uses.
    AbbreviationUsed(Name),
    /// What is wrong with an abbreviation at the place where it is used.
    InAbbreviation(Name, Box<Problem>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Variable,
    Attribute(Class),
    Routine(Class),
    Function,
    Type,
    Class,
    ClassOrTheorem,
}

/// What a position asks of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Type(Type),
    Reference,
    Sequence,
    /// A reference, a sequence of references or a `reach`.
    Objects,
    NumberOrSequence,
    /// Anything that a sequence can hold.
    Element,
    Anything,
}

impl Need {
    pub(super) fn is_met_by(self, ty: Type) -> bool {
        match self {
            Need::Type(wanted) => ty == wanted,
            Need::Reference => ty.class().is_some(),
            Need::Sequence => ty.element().is_some(),
            Need::Objects => ty.holds_objects(),
            Need::NumberOrSequence => matches!(ty, Type::Integer | Type::Sequence(_)),
            Need::Element => ty != Type::Objects,
            Need::Anything => true,
        }
    }

    pub(super) fn check(self, found: Type, span: Span) -> Result<(), LanguageError> {
        match self.is_met_by(found) {
            true => Ok(()),
            false => Err(Problem::Mismatch { expected: self, found }.at(span)),
        }
    }
}

impl Problem {
    pub(super) fn at(self, span: Span) -> LanguageError {
        LanguageError { span, problem: self }
    }
}

impl From<SyntaxError> for LanguageError {
    fn from(error: SyntaxError) -> Self {
        Problem::Syntax(error.problem).at(error.span)
    }
}

pub(super) fn unknown(
    kind: NameKind,
    ident: &Ident,
    known: impl IntoIterator<Item = Name>,
) -> LanguageError {
    let name = ident.to_string();
    let nearest = nearest(&name, known.into_iter().map(Name::as_str)).map(String::from);
    let problem = match (Habit::of_word(&name), kind) {
        (Some(habit), NameKind::Variable | NameKind::Routine(_) | NameKind::Function) => {
            Problem::Syntax(SyntaxProblem::Habit(habit))
        }
        _ => Problem::Unknown { kind, name, nearest },
    };
    problem.at(ident.span)
}

/// The first of the known words that `word` is most likely a slip for, if any is close.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 80;
    let lower = word.to_lowercase();
    let length = lower.chars().count();
    let allowed = length.div_ceil(3).min(length.saturating_sub(1));
    let rank = |candidate: &'a str| {
        if candidate == word || candidate.len().max(word.len()) > LONGEST {
            return None;
        }
        let other = candidate.to_lowercase();
        let distance = strsim::osa_distance(&lower, &other);
        let shortened = length >= 3 && other.starts_with(&lower);
        (distance <= allowed || shortened).then_some((distance, candidate))
    };
    known.into_iter().filter_map(rank).min_by_key(|(distance, _)| *distance).map(|(_, best)| best)
}
