//! Sentences about names and types.

use super::reading::syntax;
use super::{Message, quoted};
use crate::syntax::{MAX_NESTING, MAX_PATH};
use crate::term::check::{Assumed, MAX_ABBREVIATION_SIZE, NameKind, Need, Problem};
use crate::term::{Class, IndexMap, Name, Type};

pub fn explain(problem: &Problem) -> Message {
    let about = |name: &Name, rest: &str| Message::new(format!("{} {rest}", quoted(name)));
    match problem {
        Problem::Syntax(problem) => syntax(problem),
        Problem::Unknown { kind, name, nearest } => unknown(*kind, name, nearest.as_deref()),
        Problem::OtherClass { name, owner, current } => other_class(*name, *owner, *current),
        Problem::AlreadyDeclared(name) => {
            about(name, "is declared already.").hint("Choose another name.")
        }
        Problem::HidesAttribute(name, class) => {
            about(name, &format!("is already an attribute of {}.", class.name()))
                .hint("Choose another name.")
        }
        Problem::Mismatch { expected, found } => mismatch(*expected, *found),
        Problem::Incomparable(left, right) => incomparable(*left, *right),
        Problem::VoidIsReference(ty) => {
            Message::new(format!("Expected {}, found `Void`, which is a reference.", value(*ty)))
        }
        Problem::EmptyIsSequence(ty) => {
            Message::new(format!("Expected {}, found `<>`, which is a sequence.", value(*ty)))
        }
        Problem::SequenceInCode => Message::new("A program cannot store a sequence or a set.")
            .hint("They are for assertions, functions, a theorem's arguments and `var`."),
        Problem::ArgumentCount { name, expected, found } => {
            let takes = match expected {
                0 => "no arguments".into(),
                1 => "1 argument".into(),
                _ => format!("{expected} arguments"),
            };
            about(name, &format!("takes {takes}, and is given {found}."))
        }
        Problem::NotALink(name, class) => about(name, "cannot be followed again and again.")
            .hint(format!("That needs an attribute of {0} whose type is {0}.", class.name())),
        Problem::LocalOutOfReach(name, way) => {
            let back: String = way.iter().take(8).map(|step| format!("{step}'.")).collect();
            about(name, "is a local variable, and no path leads to one.").hint(format!(
                "After a dot, names belong to that object. The way back is {}.",
                quoted(format!("{back}{name}"))
            ))
        }
        Problem::NotVisible(name) => about(name, "cannot be used in this clause.").hint(
            "A contract speaks to the caller: of arguments and attributes, and in `ensure` of `Result`.",
        ),
        Problem::NoResult => Message::new("There is no `Result` here.")
            .hint("Only a routine with a result type has one, as in `length: INTEGER do ... end`."),
        Problem::NoWayBack(name) => {
            Message::new(format!("{} has nowhere to go back to.", quoted(format!("{name}'")))).hint(
                format!("It undoes a step, so it must stand under {}.", quoted(format!("{name}.( )"))),
            )
        }
        Problem::PathTooLong => Message::new(format!("A path may have at most {MAX_PATH} steps. `p.a^n` takes any number.")),
        Problem::TooFarBack => Message::new(format!(
            "A negative variable may stand at most {MAX_NESTING} steps into a path."
        )),
        Problem::ReadOnly(name) => about(name, "is an argument, and cannot be assigned.")
            .hint("Copy it into a local variable."),
        Problem::NotAssignable(name) => about(name, "cannot be assigned.")
            .hint("Only an attribute, a local variable or `Result` can."),
        Problem::StrayOld => Message::new("There is no earlier state for this `old`.")
            .hint("`old` stands in `ensure`, in an invariant, or right of a `;`. Since `;` binds more tightly than `=`, write `i ; (x = old x)`."),
        Problem::OldInInstruction => Message::new("An instruction cannot use `old`.")
            .hint("Keep the earlier value in a local variable."),
        Problem::RunInInstruction => {
            Message::new("An instruction cannot use `i ; e`, `succeeds` or a triple.")
                .hint("These stand in assertions only.")
        }
        Problem::FunctionReadsState => Message::new("A function reads no object and no field.")
            .hint("Its value depends on its arguments alone. Pass what it needs as one."),
        Problem::Circular(routine) => about(&routine.signature().name, "asks in an assertion whether a call succeeds that comes back to it.")
            .hint("Its success would then depend on itself, and have no meaning. State what that call needs in place of `succeeds`."),
        Problem::NotAValue(name) => about(name, "is something to run, and a value is needed here.")
            .hint("A routine's result is used only as the whole right side of `:=`. For a value after an instruction, write `i ; e`."),
        Problem::NotAnInstruction(name) => about(name, "is a value, and an instruction is needed here.")
            .hint("Left of `;` stands an instruction. Between assertions, put a line break or a comma."),
        Problem::UnusedResult(routine) => {
            let name = routine.signature().name;
            about(&name, "has a result, which must be assigned.")
                .hint(format!("Call it as in {}.", quoted(format!("x := {name}"))))
        }
        Problem::GivesNoResult(routine) => about(&routine.signature().name, "has no result to assign.")
            .hint("Call it as an instruction of its own."),
        Problem::AbbreviationTooLarge => Message::new(format!(
            "Written out, this abbreviation has more than {MAX_ABBREVIATION_SIZE} symbols."
        )),
        Problem::AbbreviationUsed(name) => {
            about(name, "stands for something else in this abbreviation or an earlier one.")
                .hint("Choose another name.")
        }
        Problem::InAbbreviation(name, inner) => {
            let Message { text, hint } = explain(inner);
            Message { text: format!("{} does not fit here. {text}", quoted(name)), hint }
        }
    }
}

fn unknown(kind: NameKind, name: &str, nearest: Option<&str>) -> Message {
    let shown = quoted(name);
    let message = Message::new(match kind {
        NameKind::Variable => format!("Unknown name {shown}."),
        NameKind::Attribute(class) => format!("{} has no attribute {shown}.", class.name()),
        NameKind::Routine(class) if class == Class::any() => format!("Unknown routine {shown}."),
        NameKind::Routine(class) => format!("{} has no routine {shown}.", class.name()),
        NameKind::Function => format!("Unknown function {shown}."),
        NameKind::Type => format!("Unknown type {shown}."),
        NameKind::Class => format!("Unknown class {shown}."),
        NameKind::ClassOrTheorem => format!("Unknown class or theorem {shown}."),
    });
    match (nearest, kind) {
        (Some(nearest), _) => message.hint(format!("Did you mean {}?", quoted(nearest))),
        (_, NameKind::Variable) if name.contains('#') => {
            message.hint("A name with `#` is assigned before it is read.")
        }
        (_, NameKind::Variable) => {
            message.hint("Declare it: under `local` in a routine, or with `var` in the shell.")
        }
        (_, NameKind::Attribute(class)) if class != Class::any() => {
            let names = class.attributes().unwrap_or_default().iter().map(|attr| attr.name());
            Message { hint: listing(names).map(|all| format!("It has {all}.")), ..message }
        }
        (_, NameKind::Routine(class)) if class == Class::any() => {
            message.hint("With no program loaded, the only routines are setters: `set_a` sets `a`.")
        }
        (_, NameKind::Type) => message.hint(
            "The types are INTEGER, BOOLEAN, SEQUENCE [T] and the declared classes. With no program, objects are of type ANY.",
        ),
        _ => message,
    }
}

/// The first few, with commas.
fn listing(names: impl IntoIterator<Item = Name>) -> Option<String> {
    const MOST: usize = 12;
    let mut names: Vec<&str> = names.into_iter().take(MOST + 1).map(Name::as_str).collect();
    if let Some(one_too_many) = names.get_mut(MOST) {
        *one_too_many = "...";
    }
    (!names.is_empty()).then(|| names.join(", "))
}

fn other_class(name: Name, owner: Class, current: Class) -> Message {
    let (shown, owner) = (quoted(name), owner.name());
    let path = quoted(format!("x.{name}"));
    if current == Class::any() {
        Message::new(format!("{shown} belongs to {owner}, and this stands in no class."))
            .hint(format!("Say `in {owner}`, or reach it through an object, as in {path}."))
    } else {
        Message::new(format!("{shown} belongs to {owner}, not to {}.", current.name()))
            .hint(format!("Reach it through an object of that class, as in {path}."))
    }
}

fn value(ty: Type) -> String {
    match ty {
        Type::Integer => "an INTEGER".into(),
        Type::Boolean => "a BOOLEAN".into(),
        Type::Ref(class) if class == Class::any() => "a reference".into(),
        Type::Ref(class) => format!("a reference to a {}", class.name()),
        Type::Sequence(_) | Type::Map(..) | Type::Heap => format!("a {ty}"),
        Type::Objects | Type::Invalid => ty.to_string(),
    }
}

fn mismatch(expected: Need, found: Type) -> Message {
    let wanted = match expected {
        Need::Type(ty) => value(ty),
        Need::Reference => "a reference".into(),
        Need::Sequence => "a sequence or a range".into(),
        Need::Objects => "a reference, a sequence of references or a `reach`".into(),
        Need::NumberOrSequence => "an INTEGER or a sequence".into(),
        Need::Element | Need::Anything => "something that a sequence can hold".into(),
    };
    let hint = match (expected, found) {
        (Need::Type(Type::Sequence(element)), _) if *element == found => {
            Some("The sequence that holds just `x` is `<x>`.")
        }
        (Need::NumberOrSequence | Need::Sequence, Type::Ref(_)) => Some(
            "The sequence that holds just `x` is `<x>`, and the list from `x` is `x.integral (a)`.",
        ),
        (Need::Type(Type::Integer), Type::Sequence(_)) => {
            Some("The length of `s` is `s.count`. To join a reversed sequence, write `s + -t`.")
        }
        (Need::Type(Type::Boolean), Type::Ref(_)) => {
            Some("To test a reference, write `x /= Void`.")
        }
        (Need::Type(Type::Boolean), Type::Integer) => Some("To test a number, write `n /= 0`."),
        (Need::Reference, Type::Sequence(_)) => Some("A sequence has only `count`."),
        _ => None,
    };
    let text = format!("Expected {wanted}, found {}.", value(found));
    Message { text, hint: hint.map(String::from) }
}

fn incomparable(left: Type, right: Type) -> Message {
    let message = Message::new(format!("This compares {} with {}.", value(left), value(right)));
    message.hint(match (left, right) {
        (Type::Ref(_), Type::Ref(_)) => "Objects of different classes are never the same object.",
        _ => "Both sides must have the same type.",
    })
}

/// One sentence on the names that a goal declared, or `None` if it declared none.
pub fn assumed(all: &[Assumed]) -> Option<String> {
    let mut groups: IndexMap<Type, Vec<Name>> = IndexMap::default();
    let mut setters = Vec::new();
    for assumed in all {
        match *assumed {
            Assumed::Attribute(attr) => groups.entry(attr.ty()).or_default().push(attr.name()),
            Assumed::Variable(var) => groups.entry(var.ty()).or_default().push(var.name()),
            Assumed::Setter(routine, attr) => {
                setters.push(format!("{} sets {}", routine.signature().name, attr.name()));
            }
        }
    }
    let group = |(ty, names): (Type, Vec<Name>)| {
        let kind = match (ty.element(), names.len()) {
            (None, 1) => "attribute",
            (None, _) => "attributes",
            (_, 1) => "variable",
            _ => "variables",
        };
        Some(format!("{kind} {}: {ty}", listing(names)?))
    };
    let parts: Vec<String> = groups.into_iter().filter_map(group).chain(setters).collect();
    (!parts.is_empty()).then(|| format!("Assuming {}.", parts.join("; ")))
}
