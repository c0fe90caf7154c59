//! Messages about a start state that cannot be read.

use crate::eval::{StartError, StartProblem};
use crate::term::{Name, Type};

/// One sentence about the place in `text` that the error's span marks.
pub fn start_state_error(error: &StartError, text: &str) -> String {
    let found = text.get(error.span.start..error.span.end).unwrap_or_default();
    let instead = match found {
        "" => "the text ends".to_owned(),
        _ => format!("found `{found}`"),
    };
    let ours = match found.to_lowercase().as_str() {
        "null" | "nil" | "none" | "nullptr" => Some("Void"),
        "this" | "self" => Some("Current"),
        "-" if text[error.span.end..].starts_with('>') => Some("."),
        _ => None,
    };
    match &error.problem {
        StartProblem::Expected(_) | StartProblem::UnknownName { .. } if let Some(ours) = ours => {
            format!("that is written `{ours}` here")
        }
        StartProblem::Expected(what) if what.starts_with("a ") => {
            format!("expected {what}, but {instead}")
        }
        StartProblem::Expected(token) => format!("expected `{token}`, but {instead}"),
        StartProblem::ExpectedValue(ty) => format!("expected {}, but {instead}", values_of(*ty)),
        StartProblem::UnknownName { known } if known.is_empty() => {
            format!("`{found}` is unknown: there is no argument or attribute to set here")
        }
        StartProblem::UnknownName { known } => {
            format!("`{found}` is no argument or attribute here; use {}", one_of(known))
        }
        StartProblem::WrongType { expected, found: ty } => {
            format!("expected a value of type {expected}, but `{found}` has type {ty}")
        }
        StartProblem::VoidTarget => {
            format!("`{found}` is Void so far; give it an object first, as in `{found} = new`")
        }
        StartProblem::NoFields(ty) => format!("`{found}` has type {ty}, and so has no fields"),
        StartProblem::WhichLink { class, links } => match links.first() {
            None => format!("{0} has no attribute of type {0} to link a list by", class.name()),
            Some(link) => {
                format!(
                    "say which link the list follows, {}, as in `[1, 2] along {link}`",
                    one_of(links)
                )
            }
        },
        StartProblem::NoIntegerField(class) => {
            format!(
                "{} has no integer attribute; write `_` for each object, as in `[_, _]`",
                class.name()
            )
        }
    }
}

fn values_of(ty: Type) -> &'static str {
    match ty {
        Type::Integer => "an integer",
        Type::Boolean => "`True` or `False`",
        Type::Ref(_) => "`Void`, `new`, a path or a list such as `[1, 2]`",
        _ => "a sequence such as `<1, 2>`",
    }
}

fn one_of(names: &[Name]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
    match quoted.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}
