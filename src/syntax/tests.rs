use super::ast::{Declaration, Routine};
use super::*;

fn theorem(clauses: &str) -> Routine {
    match declarations(&format!("theorem t\n{clauses}\nend")).unwrap().pop() {
        Some(Declaration::Theorem(routine, _)) => *routine,
        other => panic!("{other:?}"),
    }
}

fn mistake(text: &str) -> (SyntaxProblem, &str) {
    let error = Cursor::new(text).only(Cursor::expression).unwrap_err();
    (error.problem, &text[error.span.start..error.span.end])
}

#[test]
fn a_line_break_ends_an_assertion_unless_something_holds_it_open() {
    let counts = [
        ("a\n-b", 2),
        ("a\n<b> = s", 2),
        ("f\n(x)", 2),
        ("a -\nb", 1),
        ("a - -- why\n\nb", 1),
        ("(a\n- b)", 1),
        ("<a\n, b\n+ c>", 1),
        ("a\nand b\nor else c\nimplies d", 1),
        ("a\n∧ b", 1),
        ("(x := 1) ;\nx", 1),
        ("one: a\ntwo: b", 2),
        ("a, b", 2),
        ("a > 0 ; b > 0 ;", 2),
        ("a ; tag: b", 2),
    ];
    for (text, count) in counts {
        assert_eq!(theorem(&format!("ensure {text}")).ensure.len(), count, "{text}");
    }
}

#[test]
fn a_line_break_or_a_semicolon_ends_an_instruction() {
    let counts = [
        ("x := y\nr", 2),
        ("x := y ; r ; ; call p.r (x) ;", 3),
        ("x := (y) ; r", 2),
        ("x := y +\nz", 1),
        ("r\n(x := 1\ny := 2)", 2),
        ("(p).r (x)", 1),
        ("repeat (3) ; new ; call := 1", 3),
    ];
    for (text, count) in counts {
        assert_eq!(theorem(&format!("do {text}")).body.len(), count, "{text}");
    }
    assert!(declarations("theorem t do x := 1 y := 2 end").is_err());
}

#[test]
fn an_error_has_what_was_expected_and_what_was_found() {
    let unexpected = |expected, found| SyntaxProblem::Unexpected { expected, found };
    let closer = Expected::Closer { opener: "(", closer: ")" };
    assert_eq!(mistake("∫a + )"), (unexpected(Expected::Expression, Found::Text(")".into())), ")"));
    assert_eq!(mistake("(a + b"), (unexpected(closer, Found::End), ""));
    assert_eq!(mistake("x.end"), (unexpected(Expected::Step, Found::Keyword("end".into())), "end"));
    assert_eq!(mistake("a § b"), (unexpected(Expected::End, Found::Stray('§')), "§"));
    assert_eq!(mistake("x := 1 ; x"), (SyntaxProblem::AssignmentInExpression, ":="));
    assert_eq!(mistake("1 + (x := 1) ; x"), (SyntaxProblem::AssignmentInExpression, ":="));
    assert_eq!(mistake("a + b ; x"), (SyntaxProblem::ValueBeforeSemicolon, "a + b"));
    assert_eq!(mistake("i ; not p"), (SyntaxProblem::NeedsBrackets, "not"));
    assert_eq!(mistake("a = b >= c"), (SyntaxProblem::Chained, ">="));
    assert_eq!(mistake("f#0"), (SyntaxProblem::BadStamp, "f#0"));
    assert_eq!(mistake("f#4294967295"), (SyntaxProblem::BadStamp, "f#4294967295"));
}

#[test]
fn a_semicolon_after_a_declared_value_ends_an_assertion() {
    let counts = [
        ("i <= n ; i + 1 > 0", 2),
        ("i = n ; not ok ; ok ; ∀ k: 1 .. n | k > 0", 4),
        ("i = p.item ; n = f (i) ; i = s.count ; ok", 4),
        ("i = reset ; n", 1),
        ("i = both ; n", 1),
    ];
    for (text, count) in counts {
        let class = "class C feature item, both: INTEGER end class D feature both do end end";
        let function = "function f (n: INTEGER): INTEGER = n end";
        let theorem = format!("theorem t (i, n: INTEGER; ok: BOOLEAN) ensure {text} end");
        let read = declarations(&format!("{class}\n{function}\n{theorem}")).unwrap();
        let Some(Declaration::Theorem(routine, _)) = read.last() else { panic!("{text}") };
        assert_eq!(routine.ensure.len(), count, "{text}");
    }
}

#[test]
fn every_kind_of_nesting_is_capped() {
    let forms = [
        ("(", ")"),
        ("<", ">"),
        ("f (", ")"),
        ("x.(", ")"),
        ("not ", ""),
        ("- ", ""),
        ("old ", ""),
        ("all x: s | ", ""),
        ("if c then ", " else 0 end"),
        ("reach (", ")"),
        ("a^(", ")"),
        ("(check ", " end) ; x"),
        ("{x} cut x, ", " {x}"),
        ("succeeds (from until ", " loop end)"),
    ];
    for (open, close) in forms {
        let nest = |depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
        assert!(Cursor::new(&nest(MAX_NESTING / 2)).only(Cursor::expression).is_ok(), "{open}");
        assert_eq!(mistake(&nest(2_000)).0, SyntaxProblem::TooDeep, "{open}");
    }
    assert_eq!(mistake(&format!("x.{}x", "old ".repeat(2_000))).0, SyntaxProblem::TooDeep);
    for open in ["do (", "do if c then ", "do from ", "local x: SEQUENCE ["] {
        let (first, again) = open.split_at(open.find(['(', 'i', 'f', 'S']).unwrap());
        let error = declarations(&format!("theorem t {first}{}", again.repeat(2_000))).unwrap_err();
        assert_eq!(error.problem, SyntaxProblem::TooDeep, "{open}");
    }
}

#[test]
fn numbers_are_capped() {
    assert!(Cursor::new(&"9".repeat(MAX_DIGITS)).expression().is_ok());
    assert_eq!(mistake(&"9".repeat(MAX_DIGITS + 1)).0, SyntaxProblem::NumberTooLong);
}

#[test]
fn a_cursor_reads_a_command_piece_by_piece() {
    let text = "GOAL old: x.r (c) ; x = all given p, two: all c: s | q by QC', if at 12";
    let mut cursor = Cursor::new(text);
    let expression = |cursor: &mut Cursor| {
        let span = cursor.expression().unwrap().span;
        &text[span.start..span.end]
    };
    assert!(cursor.eat_word("goal") && !cursor.eat_word("goal"));
    assert_eq!(cursor.tag().unwrap().text, "old");
    assert_eq!(expression(&mut cursor), "x.r (c) ; x = all");
    assert!(cursor.eat_word("given") && cursor.tag().is_none());
    assert_eq!(expression(&mut cursor), "p");
    assert!(cursor.eat_symbol(",") && cursor.tag().is_some());
    assert_eq!(expression(&mut cursor), "all c: s | q");
    assert!(cursor.expect("by").is_ok() && cursor.end().is_err());
    assert_eq!(cursor.word().unwrap().text, "QC'");
    assert!(cursor.eat_symbol(",") && cursor.name().is_err());
    assert_eq!((cursor.peek_word(), cursor.offset()), (Some("if"), text.len() - 8));
    assert!(cursor.word().is_ok() && cursor.number().is_err() && cursor.eat_word("at"));
    assert_eq!((cursor.number(), cursor.end()), (Ok(12), Ok(())));
}

#[test]
fn the_rest_of_a_command_is_kept_as_typed() {
    let mut cursor = Cursor::new("save!  ../my проofs/a--b (1).ron  -- the last one");
    assert!(cursor.eat_word("save") && cursor.eat_symbol("!"));
    assert_eq!((cursor.rest(), cursor.is_at_end()), ("../my проofs/a--b (1).ron", true));
}

#[test]
fn a_phrase_keeps_each_reading_that_parses() {
    let readings = |text| {
        let phrase = Cursor::new(text).phrase().unwrap();
        (phrase.instruction.is_some(), phrase.expression.is_some())
    };
    assert_eq!(readings("(x := 1 ; r)"), (true, false));
    assert_eq!(readings("(x := 1) ; x + 1"), (false, true));
    assert_eq!(readings("(p.r (x))"), (true, true));
    assert_eq!(Cursor::new("(x := 1 +)").phrase().unwrap_err().span.start, 9);
    assert_eq!(Cursor::new("(x = 1 +)").phrase().unwrap_err().span.start, 8);
}

#[test]
fn unfinished_input_asks_for_another_line() {
    let unfinished = [
        "goal (x := 1",
        "goal x = -- more",
        "goal x >=",
        "goal p and then",
        "goal i ;",
        "goal p given q,",
        "goal {p} x := 1 {",
        "aliases if c then x := y elseif d then",
        "aliases from until c loop",
        "class A feature r do end",
        "theorem t (x: INTEGER)",
        "function f (n: INTEGER): INTEGER = if n > 0 then 1 else 0 end",
    ];
    let finished = [
        "",
        "in",
        "IF",
        "help and",
        "LOOP all",
        "goal s = <x>",
        "goal x)) + (",
        "= if c then 1 elseif d and then e then 2 else 3 end by IF",
        "class A feature end",
        "class A feature r do x == 1",
        "goal x -- (",
    ];
    unfinished.iter().for_each(|text| assert!(is_unfinished(text), "{text}"));
    finished.iter().for_each(|text| assert!(!is_unfinished(text), "{text}"));
}

#[test]
fn highlighting_tells_the_tokens_apart() {
    use TokenKind::*;
    let text = "old x.∫a == 12 -- why";
    let found: Vec<_> =
        highlight(text).iter().map(|(at, kind)| (&text[at.start..at.end], *kind)).collect();
    let expected = [
        ("old", Keyword),
        ("x", Name),
        (".", Punctuation),
        ("∫", Operator),
        ("a", Name),
        ("==", Invalid),
        ("12", Literal),
        ("-- why", Comment),
    ];
    assert_eq!(found, expected);
}

#[test]
fn files_decode_alike_however_they_were_saved() {
    let text = "-- café – x’\nclass A end\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let savings: [Vec<u8>; 8] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        b"-- caf\xe9 \x96 x\x92\r\nclass A end\r\n\x1a".to_vec(),
    ];
    savings.iter().for_each(|bytes| assert_eq!(decode(bytes).as_deref(), Ok(text), "{bytes:?}"));
    assert_eq!(decode(b"").as_deref(), Ok(""));
}

#[test]
fn binary_and_damaged_files_are_refused() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..4_000).map(|_| rng.u8(1..)).collect();
    for bytes in [&noise[..], b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", b"%PDF-1.7\n", &[0; 64]] {
        assert_eq!(decode(bytes), Err(DecodeError::Binary));
    }
    let damaged = DecodeError::Damaged { encoding: "UTF-8", line: 2 };
    assert_eq!(decode(b"\xef\xbb\xbfok\ncaf\xe9\n"), Err(damaged));
}
