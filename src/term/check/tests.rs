use super::*;

#[test]
fn every_case_loads() {
    for entry in std::fs::read_dir("tests/cases").unwrap() {
        let path = entry.unwrap().path();
        let source = std::fs::read_to_string(&path).unwrap();
        let program = Program::parse(&source).unwrap_or_else(|e| panic!("{path:?}: {e:?}"));
        for routine in program.routines() {
            let (body, scope) = (routine.body(), Scope::of_routine(&program, routine));
            assert!(body.instr.is_valid(), "{routine}");
            assert_eq!(body.statements.len(), body.instr.statement_count(), "{routine}");
            assert_eq!(
                scope.parse_instr(&body.instr.to_string()),
                Ok(body.instr),
                "{}",
                body.instr
            );
            for clause in body.require.iter().chain(&body.ensure) {
                let term = clause.assertion.term;
                assert_eq!(term.ty(), crate::term::Type::Boolean, "{term}");
                assert_eq!(scope.parse_term(&term.to_string()), Ok(term), "{term}");
                assert!(scope.can_read(term), "{term}");
            }
        }
    }
}
