use super::*;
use crate::syntax::{Cursor, Span};
use crate::term::check::{Piece, Program, Scope, Untyped};

fn shown(source: &str) -> String {
    let error = Program::parse(source).err().expect("the source has a mistake");
    Diagnostic::of(source, &error).starting_on(1).to_string()
}

fn at(text: &str, piece: &str) -> Span {
    let start = text.find(piece).unwrap();
    Span { start, end: start + piece.len() }
}

#[test]
fn a_misspelt_name_gets_its_line_a_caret_and_the_nearest_name() {
    let source = "class L feature\n\tright: L\n\tr require right.⊗right and right.∫rihgt.count > 0 do end\nend";
    let expected = "\
line 3: L has no attribute `rihgt`.
  3 | r require right.⊗right and right.∫rihgt.count > 0 do end
    |                                   ^^^^^
  Did you mean `right`?";
    assert_eq!(shown(source), expected);
}

#[test]
fn the_end_of_the_text_is_shown_after_its_last_token() {
    let expected = "\
line 1: Expected `end` to close the `theorem`, found the end of the text.
  1 | theorem t do x := 1
    |                    ^";
    assert_eq!(shown("theorem t do x := 1 -- no end\n\n").replace(" -- no end", ""), expected);
}

#[test]
fn carets_follow_the_width_of_what_is_printed() {
    let text = "名前.∫a +\tq";
    let diagnostic = Diagnostic::new(text, at(text, "q"), Message::new("No."));
    assert_eq!(diagnostic.to_string(), "No.\n  名前.∫a +    q\n               ^");
    let ascii = diagnostic.ascii(true).starting_on(12).to_string();
    assert_eq!(ascii, "line 12: No.\n  12 | ??.integral a +    q\n     |                    ^");
}

#[test]
fn a_long_line_is_cut_to_a_window_around_the_span() {
    let text = format!("{}wrong{}", "x + ".repeat(5_000), " + y".repeat(5_000));
    for width in [0, 40, 100] {
        let [line, carets] =
            Diagnostic::new(&text, at(&text, "wrong"), Message::new("")).width(width).excerpt();
        assert!(line.len() <= width.max(26) && line.starts_with("  ...") && line.ends_with("..."));
        assert_eq!(line.find("wrong"), carets.find("^^^^^"));
    }
}

#[test]
fn any_span_in_any_text_renders_without_control_characters() {
    let text = "é\u{1b}[31m∫\r\n\n\u{202e}x";
    for start in 0..text.len() + 3 {
        for end in 0..text.len() + 3 {
            let shown = Diagnostic::new(text, Span { start, end }, Message::new("No.")).to_string();
            assert_eq!(shown.lines().count(), 3);
            assert!(shown.ends_with('^') && !shown.contains(['\u{1b}', '\r', '\u{202e}']));
        }
    }
}

#[test]
fn habits_get_our_spelling() {
    let habits = [
        ("if x == Void then end", "`=`"),
        ("if x != Void then end", "`/=`"),
        ("if x <> Void then end", "`/=`"),
        ("if b && b then end", "`and`"),
        ("if b || b then end", "`or`"),
        ("if !b then end", "`not`"),
        ("if (b) { n := 1 }", "then"),
        ("if b then n := 1 elif b then n := 2 end", "`elseif`"),
        ("if b then\n n := 1\n elsif b then\n n := 2 end", "`elseif`"),
        ("x := null", "`Void`"),
        ("x := this.x", "`Current`"),
        ("x := new C", "`create x`"),
        ("x := new C ()", "`create x`"),
        ("while n > 0 do n := 0 end", "until"),
        ("while (n > 0) { n := 0 }", "until"),
        ("for i in 1 .. n loop end", "until"),
        ("x.n := 1", "`x.set_n (e)`"),
        ("n = 1", "`:=`"),
        ("n += 1", "`x := x + 1`"),
        ("n := n / 2", "`//`"),
        ("n := n % 2", "`\\\\`"),
        ("n := n mod 2", "`\\\\`"),
        ("n := n^2", "`x * x`"),
        ("n := 1.5", "integers"),
        ("return n", "`Result`"),
        ("return 0", "`Result`"),
        ("skip", "`()`"),
        ("assert n > 0", "`check"),
        ("check forall k: 1 .. n | k > 0 end", "`all x: s | P`"),
        ("check 0 < n < 9 end", "`a < b and b < c`"),
        ("check 0 < r ; n < 9 end", "comma"),
        ("// note", "`--`"),
    ];
    for (code, spelling) in habits {
        let shown =
            shown(&format!("class C feature x: C; n: INTEGER; b: BOOLEAN\nr do\n{code}\nend end"));
        let said: Vec<&str> =
            shown.lines().filter(|line| !line.contains(" | ") || line.contains("`all")).collect();
        assert!(said.concat().contains(spelling) && shown.starts_with("line "), "{code}\n{shown}");
    }
}

#[test]
fn what_the_language_lacks_is_named() {
    let lacking = [
        ("class A inherit B feature end", "Inheritance is"),
        ("deferred class A feature end", "Inheritance is"),
        ("class A feature r deferred end end", "Inheritance is"),
        ("class A [G] feature end", "Generic classes are"),
        ("class A feature l: LIST [INTEGER] end", "Generic classes are"),
        ("class A feature l: ARRAY [INTEGER] end", "Arrays are"),
        ("theorem t ensure a [1] = 0 end", "Arrays are"),
        ("theorem t do a [1] := 0 end", "Arrays are"),
        ("class A feature n: INTEGER invariant n > 0 end", "Class invariants are"),
        ("theorem t ensure x ∈ p.∫(left|right) end", "several links is"),
        ("theorem t ensure x in p.integral (left | right) end", "several links is"),
    ];
    for (source, subject) in lacking {
        let shown = shown(source);
        assert!(shown.contains(&format!("{subject} not in the language yet.")), "{shown}");
    }
}

#[test]
fn what_a_goal_assumed_is_one_sentence() {
    let goal = Cursor::new("x.set_a (y) ; (s + x.∫a).count > n").expression().unwrap();
    let (_, found) = Scope::default().infer(&[Piece::Expr(&goal, None)], Untyped::Integers);
    let expected = "Assuming attributes x, a, y: ANY; variable s: SEQUENCE [ANY]; \
        attribute n: INTEGER; set_a sets a.";
    assert_eq!(assumed(&found).as_deref(), Some(expected));
    assert_eq!(assumed(&[]), None);
}
