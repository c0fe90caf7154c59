//! Terms that create an object. Nothing is instantiated at one: its value would exist nowhere.

use crate::kernel::effects::Effects;
use crate::term::{Part, Term};

/// Whether an instruction in `term` may create an object, itself or through a call.
pub fn creates(term: Term) -> bool {
    let mut found = false;
    Part::Term(term).visit(|part| match part {
        Part::Term(term) => term.runs(),
        Part::Instr(instr) => {
            found |= Effects::of(instr).created.iter().next().is_some();
            false
        }
    });
    found
}

#[cfg(test)]
mod tests {
    use super::creates;
    use crate::term::check::{Program, Scope};

    #[test]
    fn creation_is_seen_through_calls() {
        let source = "class NODE feature n: INTEGER; a: NODE grow do create a end idle do end end";
        let program = Program::parse(source).unwrap();
        let scope = Scope::of_class(&program, program.class("NODE").unwrap());
        assert!(creates(scope.parse_term("1 + (a.grow ; n)").unwrap()));
        assert!(!creates(scope.parse_term("1 + (a.idle ; n)").unwrap()));
    }
}
