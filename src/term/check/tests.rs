use super::*;
use crate::syntax::{self, Span};
use crate::term::print::Printer;
use crate::term::{Expr, Name, Op, Stmt, Term, Type};

const CLASSES: &str = "
    class LIST feature
        first: CELL ; count: INTEGER
        size (c: CELL): INTEGER local n: INTEGER ; t: CELL do end
    end
    class CELL feature
        item: INTEGER ; right, left: CELL ; owner: LIST
        set_right (f: CELL) do right := f end
        work (v: INTEGER) local c: CELL ; n: INTEGER ; p, q: BOOLEAN do end
    end
    function twice (n: INTEGER): INTEGER = 2 * n end
";

pub fn scope(routine: &str) -> Scope {
    let program = Program::parse(CLASSES).unwrap();
    Scope::of_routine(&program, program.routine(routine).unwrap())
}

fn slice(text: &str, span: Span) -> &str {
    &text[span.start..span.end]
}

/// The name of the problem's variant, and the text that it points at.
pub fn blamed(text: &str, error: LanguageError) -> (String, &str) {
    let variant =
        format!("{:?}", error.problem).chars().take_while(char::is_ascii_alphabetic).collect();
    (variant, slice(text, error.span))
}

fn cases() -> Vec<String> {
    let mut paths: Vec<_> =
        std::fs::read_dir("tests/cases").unwrap().map(|e| e.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn every_case_loads_and_reads_back() {
    for source in cases() {
        let program = Program::parse(&source).unwrap();
        assert!(program.routines().count() > 1);
        for routine in program.routines() {
            let (body, scope) = (routine.body(), Scope::of_routine(&program, routine));
            assert!(body.instr.is_valid(), "{routine}");
            assert_eq!(body.statements.len(), body.instr.statement_count(), "{routine}");
            assert_eq!(scope.parse_instr(&body.instr.to_string()), Ok(body.instr), "{routine}");
            for term in body.require.iter().chain(&body.ensure).map(|clause| clause.assertion.term)
            {
                assert_eq!(scope.parse_term(&term.to_string()), Ok(term), "{term}");
                assert!(term.ty() == Type::Boolean && scope.can_read(term), "{term}");
            }
        }
    }
}

#[test]
fn the_program_in_the_reference_loads() {
    let page = std::fs::read_to_string("docs/language.md").unwrap();
    let source = page.split("```").find_map(|block| block.strip_prefix("eiffel")).unwrap();
    assert_eq!(Program::parse(source).map(|program| program.routines().count()), Ok(3));
}

#[test]
fn a_damaged_program_is_well_typed_or_refused_at_a_place_in_it() {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(7), 0);
    let sources: Vec<String> = cases().into_iter().filter(|source| source.len() < 8_000).collect();
    for _ in 0..400 {
        let mut text = sources[rng.usize(..sources.len())].clone();
        let tokens = syntax::highlight(&text);
        let mut token = || tokens[rng.usize(..tokens.len())].0;
        let (from, to) = (token(), token());
        let copy = slice(&text, from).to_owned();
        text.replace_range(to.start..to.end, if rng.u8(..4) == 0 { "" } else { &copy });
        match Program::parse(&text) {
            Err(error) => assert!(text.get(error.span.start..error.span.end).is_some()),
            Ok(program) => {
                accepted += 1;
                for body in program.routines().map(|routine| routine.body()) {
                    assert!(body.instr.is_valid(), "{text}");
                    assert!(body.ensure.iter().all(|c| c.assertion.term.ty() == Type::Boolean));
                }
            }
        }
    }
    assert!((10..390).contains(&accepted), "{accepted}");
}

#[test]
fn spellings_and_groupings_that_mean_the_same_give_one_term() {
    let scope = scope("CELL.work");
    let same = [
        ("(n := 1) ; n + 1 = 2", "((n := 1) ; (n + 1)) = 2"),
        ("(n := 1) ; (n := 2) ; n", "(n := 1) ; ((n := 2) ; n)"),
        ("p implies q implies p", "p implies (q implies p)"),
        ("not p and q or p", "((not p) and q) or p"),
        ("p AND THEN q Or Else TRUE", "p and q or True"),
        ("n - v - 1 * 2 // 3", "(n - v) - ((1 * 2) // 3)"),
        ("-c.∫right + ∫left", "(-(c.∫right)) + (∫left)"),
        ("old c.∫right", "old (c.integral (right))"),
        ("c.c'.old c.item", "(c.c'.(old c)).item"),
        ("(right.left).item", "right.(left.item)"),
        ("right.left.right'", "right.left.left'.right'"),
        ("right.owner.(right'.n + 1)", "right.owner.(owner'.right'.n + 1)"),
        ("old (n + old v)", "old (n + v)"),
        ("call c.set_right (c) ; n", "(c.set_right (c)) ; n"),
        ("{p} n := 1 {q}", "p implies succeeds (n := 1) and (n := 1) ; q"),
        ("∀ o: ∫right | o ∈ <c> and o ≢ c", "all o: integral (right) | (o in <c> and o apart c)"),
        ("p implies ∃ k: 1..n | k>0 or q", "p implies (some k: (1 .. n) | ((k > 0) or q))"),
        ("<n>=<v>", "<n> = <v>"),
        ("¬p ∧ n\u{a0}≠\t−1 ∨ n ≤ v – 1 ⇒ n ≥ 0", "not p and n /= -1 or n <= v - 1 implies n >= 0"),
        ("c.c’.c.c′ −− a comment", "c.c'.c.c'"),
        ("owner.ﬁrst", "owner.first"),
    ];
    for (left, right) in same {
        let term = scope.parse_term(right).unwrap_or_else(|error| panic!("{right}: {error:?}"));
        assert_eq!(scope.parse_term(left), Ok(term), "{left}");
        assert_ne!(term.ty(), Type::Invalid);
    }
}

#[test]
fn an_old_under_a_new_semicolon_is_kept() {
    let scope = scope("CELL.work");
    let text = "old ((n := 1) ; old n)";
    assert_eq!(scope.parse_term(text).unwrap().to_string(), text);
    let free = syntax::Cursor::new("(n := 1) ; n = old n").expression().unwrap();
    assert_eq!(scope.term(&free, Wanted::ANY).unwrap_err().problem, Problem::StrayOld);
    assert!(scope.term(&free, Wanted::BOOLEAN.with_free_old()).unwrap().has_old());
}

#[test]
fn void_and_the_empty_sequence_take_their_types_from_their_neighbours() {
    let scope = scope("CELL.work");
    let texts = [
        "Void = owner",
        "<> + <Void> = <owner>",
        "-<> = 1 .. n",
        "Void ∈ <Void, owner>",
        "n ∈ <>",
        "(n := 1) ; old Void = owner",
        "c.(Void) = owner",
        "if p then Void else owner end.count = <>.count",
        "Void.first = Void.right",
        "Void.count = Void.↓right",
        "(n := Void.size (Void)) ; p",
        "Void = Void and Void ≢ <>",
    ];
    for text in texts {
        assert_eq!(scope.parse_term(text).map(Term::ty), Ok(Type::Boolean), "{text}");
    }
}

#[test]
fn count_is_an_attribute_of_an_object_and_the_length_of_a_sequence() {
    let scope = scope("CELL.work");
    assert!(matches!(scope.parse_term("owner.count").unwrap().expr(), Expr::Dot(..)));
    assert!(matches!(scope.parse_term("c.∫left.count").unwrap().expr(), Expr::Op(Op::Count, _)));
}

#[test]
fn a_mistake_in_an_expression_is_named_and_located() {
    let scope = scope("CELL.work");
    let mistakes = [
        ("c = owner", "Incomparable", "c = owner"),
        ("n + p", "Mismatch", "p"),
        ("∫right - ∫left", "Mismatch", "∫right"),
        ("c.item.right", "Mismatch", "c.item"),
        ("∀ o: reach (c) | p", "Mismatch", "reach (c)"),
        ("n ≢ c", "Mismatch", "n"),
        ("n = Void", "VoidIsReference", "Void"),
        ("c = <>", "EmptyIsSequence", "<>"),
        ("c.n", "LocalOutOfReach", "n"),
        ("c.(item + n)", "LocalOutOfReach", "n"),
        ("c.((n := 1) ; item)", "LocalOutOfReach", "n"),
        ("c.right.right'.n", "LocalOutOfReach", "n"),
        ("∀ o: ∫right | c.o = c", "Unknown", "o"),
        ("c'", "NoWayBack", "c'"),
        ("c.right'", "NoWayBack", "right'"),
        ("c.right^2.c'", "NoWayBack", "c'"),
        ("c.∫owner", "NotALink", "owner"),
        ("right.∫c", "NotALink", "c"),
        ("first", "OtherClass", "first"),
        ("twice (1, 2)", "ArgumentCount", "twice"),
        ("owner.size (c) + 1", "NotAValue", "size"),
        ("(n := 1 + owner.size (c)) ; n", "NotAValue", "size"),
        ("owner.size (c) ; n", "UnusedResult", "size"),
        ("(c := set_right (c)) ; n", "GivesNoResult", "set_right (c)"),
        ("(p := owner.size (c)) ; n", "Mismatch", "owner.size (c)"),
        ("n ; p", "NotAnInstruction", "n"),
        ("(v := 1) ; v", "ReadOnly", "v"),
        ("∀ k: 1 .. 2 | (k := 1) ; p", "NotAssignable", "k"),
        ("(n := old n) ; n", "OldInInstruction", "old n"),
        ("(if succeeds () then end) ; n", "RunInInstruction", "succeeds ()"),
        ("(create n) ; n", "Mismatch", "n"),
        ("(s#1 := <n>) ; n", "SequenceInCode", "<n>"),
        ("f#1", "Unknown", "f#1"),
        ("Result", "NoResult", "Result"),
    ];
    for (text, problem, place) in mistakes {
        let error = scope.parse_term(text).expect_err(text);
        assert_eq!(blamed(text, error), (problem.into(), place), "{text}");
    }
}

#[test]
fn a_mistake_in_a_declaration_is_named_and_located() {
    let program = Program::parse(CLASSES).unwrap();
    let mistakes = [
        ("class CELL end", "AlreadyDeclared", "CELL"),
        ("class INTEGER end", "AlreadyDeclared", "INTEGER"),
        ("theorem LIST end", "AlreadyDeclared", "LIST"),
        ("class A feature a: A  a do end end", "AlreadyDeclared", "a"),
        ("theorem t (x: CELL) local x: CELL end", "AlreadyDeclared", "x"),
        ("function f (n, n: INTEGER): INTEGER = n end", "AlreadyDeclared", "n"),
        ("theorem t (item: INTEGER) in CELL end", "HidesAttribute", "item"),
        ("class A feature s: SEQUENCE [A] end", "SequenceInCode", "SEQUENCE [A]"),
        ("theorem t (s: SEQUENCE [CELL]) do s := <> end", "SequenceInCode", "s"),
        ("theorem t (n: INTEGER) require old n = 0 end", "StrayOld", "old n"),
        ("theorem t require n = 0 local n: INTEGER end", "NotVisible", "n"),
        ("class A feature r local n: INTEGER do ensure n = 0 end end", "NotVisible", "n"),
        ("class A feature r: BOOLEAN require Result do end end", "NotVisible", "Result"),
        ("class A feature r modify 1 do end end", "Mismatch", "1"),
        ("theorem t do f#1 := 1 end", "Unknown", "f#1"),
        ("function f (c: CELL): INTEGER = c.item end", "FunctionReadsState", "item"),
        ("function f (c: CELL): BOOLEAN = c ∈ reach (c) end", "FunctionReadsState", "reach (c)"),
        ("function f: BOOLEAN = Current = Current end", "FunctionReadsState", "Current"),
        ("function f: BOOLEAN = () ; True end", "FunctionReadsState", "() ; True"),
        ("function f: INTEGER = True end", "Mismatch", "True"),
    ];
    for (text, problem, place) in mistakes {
        let error = program.extended(text).err().expect(text);
        assert_eq!(blamed(text, error), (problem.into(), place), "{text}");
    }
}

#[test]
fn an_unknown_name_comes_with_the_nearest() {
    let scope = scope("CELL.work");
    let nearest = |text| match scope.parse_term(text).unwrap_err().problem {
        Problem::Unknown { nearest, .. } => nearest,
        other => panic!("{other:?}"),
    };
    assert_eq!(nearest("owner.frist").as_deref(), Some("first"));
    assert_eq!(nearest("Item").as_deref(), Some("item"));
    assert_eq!(nearest("c.set_rigth (c) ; n").as_deref(), Some("set_right"));
    assert_eq!(nearest("twise (1)").as_deref(), Some("twice"));
    assert_eq!(nearest("z"), None);
}

#[test]
fn a_program_grows_by_texts_whose_declarations_stand_in_any_order() {
    let first = Program::parse(CLASSES).unwrap();
    let text = "theorem t (b: BOX) ensure even (b.cell.item) end
        function even (n: INTEGER): BOOLEAN = n = 0 or odd (n - 1) end
        function odd (n: INTEGER): BOOLEAN = n /= 0 and even (n - 1) end
        class BOX feature cell: detachable CELL end";
    let second = first.extended(text).unwrap();
    let names: Vec<String> = second.routines().map(|routine| routine.to_string()).collect();
    assert_eq!(names, ["LIST.size", "CELL.set_right", "CELL.work", "t"]);
    assert_eq!(second.source_of(second.routine("t").unwrap()), Some((1, text)));
    assert_eq!(second.source_of_function(first.function("twice").unwrap()), Some((0, CLASSES)));
    assert_eq!((first.class("CELL"), first.class("BOX")), (second.class("CELL"), None));
}

#[test]
fn statements_are_located_in_the_order_of_their_numbers() {
    let text = "theorem t (n: INTEGER) do
        if n = 0 then n := 1 elseif n = 1 then (n := 2 ; ()) else n := 3 end
        from n := 4 invariant low: (n := 9) ; n > 0 variant 7 until n = 5 loop check True end end
        end";
    let statements = &Program::parse(text).unwrap().routine("t").unwrap().body().statements;
    let starts: Vec<&str> = statements.iter().map(|s| &slice(text, s.whole)[..6]).collect();
    let expected = ["if n =", "n := 1", "elseif", "n := 2", "n := 3", "from n", "n := 4", "check "];
    assert_eq!(starts, expected);
    let repeated = &statements[5];
    let parts = [repeated.assertions[0], repeated.variant.unwrap(), repeated.condition.unwrap()];
    assert_eq!(parts.map(|span| slice(text, span)), ["low: (n := 9) ; n > 0", "7", "n = 5"]);
}

#[test]
fn a_stamped_name_that_is_assigned_is_a_fresh_local_at_every_place() {
    let scope = scope("CELL.work");
    let types = |text| -> Vec<String> {
        let variables = scope.parse_term(text).unwrap().variables();
        variables.iter().map(|var| format!("{var}: {}", var.ty())).collect()
    };
    assert_eq!(types("(k#2 := 1) ; right.(k#2 + item)"), ["k#2: INTEGER"]);
    assert_eq!(types("(f#1 := owner ; Result#1 := Void) ; 0"), ["f#1: LIST", "Result#1: CELL"]);
    assert_eq!(types("(create t#3) ; 0"), ["t#3: CELL"]);
    let known = crate::term::Var::local(Name::new("t"), scope.parse_term("owner").unwrap().ty());
    let instr = scope.with_extras([known.stamped(3)]).parse_instr("t#3 := Void").unwrap();
    assert!(matches!(instr.stmt(), Stmt::Assign(target, _) if target.ty() == known.ty()));
}

#[test]
fn long_runs_are_not_nesting() {
    const LENGTH: usize = 20_000;
    let (scope, printer) = (scope("CELL.work"), Printer::default().with_limit(usize::MAX));
    let runs = [
        ("", "n + ", "1"),
        ("", "p implies ", "q"),
        ("", "(n := 1) ; ", "n"),
        ("(", "n := 1 ; ", "n := 2) ; n"),
        ("c", ".right^2", ""),
        ("if p then 0 ", "elseif q then 1 ", "else 2 end"),
        ("(if p then ", "elseif q then ", "end) ; n"),
    ];
    for (first, repeated, last) in runs {
        let text = format!("{first}{}{last}", repeated.repeat(LENGTH));
        let term = scope.parse_term(&text).unwrap();
        assert!(printer.term(term) == text && scope.can_read(term), "{repeated}");
    }
    let far = format!("c.{}c'", "right.".repeat(crate::syntax::MAX_NESTING));
    assert_eq!(scope.parse_term(&far).unwrap_err().problem, Problem::TooFarBack);
    let path = |steps: usize| scope.parse_term(&format!("{}item", "right.".repeat(steps - 1)));
    assert!(path(crate::syntax::MAX_PATH).is_ok());
    assert_eq!(path(crate::syntax::MAX_PATH + 1).unwrap_err().problem, Problem::PathTooLong);
}
