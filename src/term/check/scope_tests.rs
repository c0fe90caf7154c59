use super::tests::{blamed, scope};
use super::*;
use crate::syntax::Cursor;
use crate::term::print::Printer;
use crate::term::{Expr, Name, Quantifier, Term, Type, Var};

/// `name = phrase`.
fn abbreviate(scope: &Scope, text: &str) -> Result<Scope, LanguageError> {
    let mut cursor = Cursor::new(text);
    let name = cursor.name()?;
    cursor.expect("=")?;
    scope.with_abbreviation(&name, &cursor.phrase()?)
}

fn with_lets(scope: Scope, lets: &[&str]) -> Scope {
    lets.iter().fold(scope, |scope, text| abbreviate(&scope, text).unwrap())
}

/// The extended scope, and the new names with their types. All the texts must then check.
fn inferred(scope: &Scope, texts: &[&str], untyped: Untyped) -> (Scope, String) {
    let exprs: Vec<_> = texts.iter().map(|text| Cursor::new(text).expression().unwrap()).collect();
    let pieces: Vec<_> = exprs.iter().map(|expr| Piece::Expr(expr, None)).collect();
    let (scope, assumed) = scope.infer(&pieces, untyped);
    for expr in &exprs {
        assert_ne!(scope.term(expr, Wanted::ANY).unwrap().ty(), Type::Invalid);
    }
    let shown = assumed.iter().map(|assumed| match assumed {
        Assumed::Attribute(attr) => format!("{}: {}", attr.name(), attr.ty()),
        Assumed::Variable(var) => format!("var {var}: {}", var.ty()),
        Assumed::Setter(routine, _) => routine.to_string(),
    });
    (scope, shown.collect::<Vec<_>>().join(", "))
}

#[test]
fn a_goal_with_no_program_types_its_names_by_their_use() {
    let goals: [(&[&str], &str); 8] = [
        (&["(n := m) ; n"], "n: INTEGER, m: INTEGER"),
        (&["x = y", "y /= Void"], "x: ANY, y: ANY"),
        (&["x.set_a (c) ; (old x).a = c"], "x: ANY, a: INTEGER, c: INTEGER, ANY.set_a"),
        (&["(if k then x := y end) ; x ≢ z"], "k: BOOLEAN, x: ANY, y: ANY, z: ANY"),
        (&["∀ o: x.∫a | o.b"], "x: ANY, a: ANY, b: BOOLEAN"),
        (
            &["x.count > (s + t).count"],
            "x: ANY, var s: SEQUENCE [INTEGER], var t: SEQUENCE [INTEGER], count: INTEGER",
        ),
        (&["y ∈ reach (x - {a}) and x.b^n = y"], "y: ANY, x: ANY, a: ANY, b: ANY, n: INTEGER"),
        (&["(f#1 := c ; a := f#1) ; a.⊗a"], "c: ANY, a: ANY"),
    ];
    for (texts, expected) in goals {
        assert_eq!(inferred(&Scope::default(), texts, Untyped::Integers).1, expected);
    }
    let (_, names) =
        inferred(&Scope::default(), &["(x := y ; m := m + n) ; x"], Untyped::References);
    assert_eq!(names, "x: ANY, y: ANY, m: INTEGER, n: INTEGER");
}

#[test]
fn uses_that_disagree_are_reported_by_the_check() {
    let mistakes = [
        ("x.a = x + 1", "Mismatch", "x"),
        ("x = <x>", "Incomparable", "x = <x>"),
        ("x = null", "Syntax", "null"),
        ("x.reverse ; x", "Unknown", "reverse"),
    ];
    for (text, problem, place) in mistakes {
        let error = Scope::default().parse_term(text).unwrap_err();
        assert_eq!(blamed(text, error), (problem.into(), place));
    }
}

#[test]
fn later_lines_see_a_goal_s_names_and_two_goals_share_a_setter() {
    let goal = "x.set_a (c) ; x.∫a";
    let (first, _) = inferred(&Scope::default(), &[goal], Untyped::Integers);
    assert_eq!(inferred(&first, &["x.set_a (d) ; c = e"], Untyped::Integers).1, "d: ANY, e: ANY");
    assert_eq!(first.parse_term(goal), Scope::default().parse_term(goal));
    assert_eq!(Scope::default().parse_term("x").map(Term::ty), Ok(Type::Integer));
}

#[test]
fn with_a_class_loaded_nothing_is_inferred() {
    let outside = Scope::new(scope("CELL.work").program());
    assert!(matches!(outside.parse_term("n + 1").unwrap_err().problem, Problem::Unknown { .. }));
}

#[test]
fn variables_are_locals_with_or_without_a_program() {
    let declare =
        |scope: &Scope, text| scope.with_variables(&Cursor::new(text).declared_names().unwrap());
    let open = declare(&Scope::default(), "x, y: ANY; s: SEQUENCE [ANY]").unwrap();
    assert_eq!(inferred(&open, &["(x := z) ; x ∈ s"], Untyped::Integers).1, "z: ANY");
    assert!(matches!(open.parse_term("x.y").unwrap_err().problem, Problem::LocalOutOfReach(..)));
    let scope = scope("CELL.work");
    assert!(declare(&scope, "l: LIST").unwrap().parse_term("l.first = c").is_ok());
    for text in ["n: CELL", "item: INTEGER", "z: ANY"] {
        assert!(declare(&scope, text).is_err(), "{text}");
    }
}

#[test]
fn abbreviations_are_read_and_kept_in_print() {
    let lets = [
        "i = (n := 1)",
        "j = (c.set_right (c))",
        "k = (i ; j)",
        "e = (n + v)",
        "w = c.left",
        "z = Void",
    ];
    let short = with_lets(scope("CELL.work"), &lets);
    for text in ["i ; j ; e * 2", "k ; -e", "(k ; n := e) ; w.item", "c.c'.(e)", "succeeds (i)"] {
        let term = short.parse_term(text).unwrap();
        assert_eq!(Printer::new(&short).term(term), text);
    }
    assert_eq!(
        short.parse_term("k ; e").unwrap().to_string(),
        "(n := 1 ; c.set_right (c)) ; n + v"
    );
    assert_eq!(Printer::new(&short).term(short.parse_term("z = owner").unwrap()), "Void = owner");
    let hidden = short.parse_term("∀ n: 1 .. 2 | e > n").unwrap();
    assert!(hidden.mentions(short.parse_term("n").unwrap().variables()[0]));
    for (text, problem) in
        [("i + 1", "NotAValue"), ("e ; n", "NotAnInstruction"), ("c.(e)", "InAbbreviation")]
    {
        assert_eq!(blamed(text, short.parse_term(text).unwrap_err()).0, problem);
    }
}

#[test]
fn a_bad_abbreviation_is_refused() {
    let scope = with_lets(scope("CELL.work"), &["e = n + 1"]);
    let mistakes = [
        ("e = 2", "AlreadyDeclared", "e"),
        ("item = 2", "HidesAttribute", "item"),
        ("f = f + 1", "AbbreviationUsed", "f"),
        ("f = (c.set_right (n))", "Mismatch", "n"),
        ("f = (c.itme)", "Unknown", "itme"),
    ];
    for (text, problem, place) in mistakes {
        assert_eq!(blamed(text, abbreviate(&scope, text).err().unwrap()), (problem.into(), place));
    }
}

#[test]
fn with_no_program_an_abbreviation_is_typed_where_it_is_used() {
    let scope = with_lets(Scope::default(), &["i = (x := y)", "e = i ; x", "unused = q"]);
    assert_eq!(inferred(&scope, &["e"], Untyped::Integers).1, "x: INTEGER, y: INTEGER");
    let (goal, names) = inferred(&scope, &["i ; e = Void"], Untyped::Integers);
    assert_eq!(names, "x: ANY, y: ANY");
    assert_eq!(Printer::new(&goal).term(goal.parse_term("i ; e").unwrap()), "i ; e");
    assert_eq!(
        abbreviate(&scope, "y = e").err().unwrap().problem,
        Problem::AbbreviationUsed(Name::new("y"))
    );
}

#[test]
fn abbreviations_that_double_are_stopped() {
    for start in [Scope::default(), scope("CELL.work")] {
        let doubled = (1..64).try_fold(with_lets(start, &["e0 = n"]), |scope, level| {
            abbreviate(&scope, &format!("e{level} = e{0} + e{0}", level - 1))
        });
        assert_eq!(doubled.err().unwrap().problem, Problem::AbbreviationTooLarge);
    }
}

#[test]
fn a_term_whose_text_would_mean_something_else_cannot_be_read() {
    let scope = scope("CELL.work");
    let term = |text| scope.parse_term(text).unwrap();
    let back = term("c.c'").steps()[1];
    let bound = Var::bound(Name::new("n"), Type::Integer);
    let all = |body| Term::new(Expr::Quantified(Quantifier::All, bound, term("1 .. 2"), body));
    let unreadable = [
        term("c").dot(term("n")),
        term("c").dot(term("(n := 1) ; item")),
        back,
        term("right").dot(back),
        all(term("n > 0")),
    ];
    unreadable.iter().for_each(|term| assert!(!scope.can_read(*term), "{term}"));
    let readable = [
        term("c.c'.n + Current.n"),
        term("c").dot(Term::var(bound)),
        term("(k#1 := 1) ; c.k#1"),
        term("∀ item: 1 .. 2 | c.item = item"),
        all(term("Current.n > 0")),
    ];
    readable.iter().for_each(|term| assert!(scope.can_read(*term), "{term}"));
}
