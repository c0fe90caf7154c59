//! What is inferred of a routine from its text: the facts that the rules on calls ask for.

use super::{Row, Style, Text, list};
use crate::kernel::effects::{Effects, is_recursive, is_simple_setter, set_by};
use crate::term::{Attr, Routine, RoutineKind, Type};

const COLUMN: usize = 23;

pub fn of_routine(routine: Routine) -> Text {
    let (effects, class) = (Effects::of_routine(routine), routine.signature().class);
    let name = |attr: Attr| match attr.class() == class {
        true => attr.name().to_string(),
        false => format!("{}.{}", attr.class().name(), attr.name()),
    };
    let or_nothing = |names: String| if names.is_empty() { "nothing".to_owned() } else { names };
    let is_feature = routine.signature().kind == RoutineKind::Feature;
    let created = list(effects.created.iter().map(|class| class.name()), "and");
    let rows = [
        is_feature.then(|| ("setter", setter(routine))),
        Some(("directly affects", or_nothing(list(effects.direct.iter().map(name), "and")))),
        Some(("indirectly affects", or_nothing(list(effects.indirect.iter().map(name), "and")))),
        (!created.is_empty()).then_some(("creates", created)),
        is_recursive(routine).then(|| ("recursive", "yes".to_owned())),
        is_feature.then(|| ("nonprodigal", nonprodigal(routine, &effects, name))),
    ];
    let mut text = Text::of(Style::Name, routine.to_string());
    for (label, value) in rows.into_iter().flatten() {
        text.push(Row::new(Style::Faint, format!("  {label}")).tab(COLUMN).plain(value));
    }
    text
}

fn setter(routine: Routine) -> String {
    let formals = &routine.signature().formals;
    let set =
        set_by(routine).into_iter().map(|(a, at)| format!("{} (to {})", a.name(), formals[at]));
    match list(set, "and") {
        set if set.is_empty() => "no".to_owned(),
        set if is_simple_setter(routine) => format!("for {set}; a simple setter"),
        set => format!("for {set}, by its postcondition, in a call that succeeds"),
    }
}

/// The conditions of NP, for each attribute that can be the target of a call.
fn nonprodigal(routine: Routine, effects: &Effects, name: impl Fn(Attr) -> String) -> String {
    let is_target = |attr: &Attr| attr.ty() == Type::Ref(routine.signature().class);
    let (unsafe_targets, guarded): (Vec<Attr>, Vec<Attr>) =
        effects.attributes().filter(is_target).partition(|attr| effects.indirect.contains(*attr));
    if unsafe_targets.is_empty() && guarded.is_empty() {
        return "yes, on every target".to_owned();
    }
    let guarded = guarded.into_iter().map(|a| format!("on {0} if {0} ≢ Current", a.name()));
    let never = list(unsafe_targets.into_iter().map(name), "or");
    let never = (!never.is_empty()).then(|| format!("not on {never}"));
    let others = ["on any other variable".to_owned()];
    guarded.chain(others).chain(never).collect::<Vec<_>>().join("; ")
}
