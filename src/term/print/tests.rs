use super::random::Generator;
use super::*;
use crate::syntax::Cursor;
use crate::term::{Component, ModelOp, Op, Type};

#[test]
fn random_terms_read_back_in_both_spellings() {
    let mut generator = Generator::new(1);
    for round in 0..2_000 {
        let term = generator.any_term(1 + round % 5);
        assert!(term.ty() != Type::Invalid && generator.scope.can_read(term), "{term}");
        for ascii in [false, true] {
            let text = Printer::default().ascii(ascii).term(term);
            let read = generator.scope.parse_term(&text).map(|read| read == term);
            assert_eq!(read, Ok(true), "{text}");
            assert!(text.is_ascii() || !ascii, "{text}");
        }
    }
}

#[test]
fn random_instructions_read_back_from_one_line_and_from_several() {
    let (mut generator, printer) = (Generator::new(2), Printer::default());
    for round in 0..1_000 {
        let instr = generator.instr(1 + round % 4);
        for text in [printer.instr(instr), printer.operand(instr), printer.lines(instr)] {
            assert_eq!(
                generator.scope.parse_instr(&text).map(|read| read == instr),
                Ok(true),
                "{text}"
            );
        }
    }
}

#[test]
fn no_pair_of_brackets_can_be_left_out() {
    let mut generator = Generator::new(3);
    for _ in 0..500 {
        let term = generator.any_term(3);
        let (text, mut open) = (term.to_string(), Vec::new());
        for (at, bracket) in text.match_indices(['(', ')']) {
            if bracket == "(" {
                open.push(at);
                continue;
            }
            let start = open.pop().unwrap();
            let inner = &text[start + 1..at];
            // The parser is lenient: it takes a quantifier bare as a last operand, and no `()` at all.
            if !inner.starts_with(['∀', '∃']) && !inner.is_empty() {
                let bare = format!("{}{inner}{}", &text[..start], &text[at + 1..]);
                assert!(generator.scope.parse_term(&bare) != Ok(term), "{text}\n{bare}");
            }
        }
    }
}

#[test]
fn terms_print_as_on_paper() {
    let texts = [
        "(n := n + 1) ; (n = old n + 1)",
        "x.set_a (c) ; (old x).∫a = <x> + c.∫a",
        "x.(set_a (x'.c) ; x'.old x.a)",
        "-(<x> + y.∫a) + -old z.∫a",
        "-(-n) - -1 + -(1) * -(-2)",
        "x.a^2.b^(n + 1).↓a",
        "{n > 0} n := n - 1 ; m := n {m >= 0}",
        "p implies (∀ k: 1 .. n | k \\\\ 2 = 0)",
        "y ∈ reach (x - {a, b})",
        "(from invariant low: n >= 0, n + m until n = 0 loop n := n - 1 variant n end) ; n",
    ];
    for text in texts {
        assert_eq!(Scope::default().parse_term(text).unwrap().to_string(), text);
    }
}

#[test]
fn an_instruction_prints_over_several_lines() {
    let text = "\
from
    n := 0
invariant
    n >= 0
until
    n = 9
loop
    if n > 1 then
        check n > 0 end
    elseif n > 0 then
    else
        n := 1
    end
    n := n + 1
end";
    assert_eq!(Printer::default().lines(Scope::default().parse_instr(text).unwrap()), text);
}

#[test]
fn a_mark_covers_the_text_of_its_subterm() {
    let (mut generator, mut rng) = (Generator::new(4), fastrand::Rng::with_seed(4));
    for _ in 0..2_000 {
        let whole = generator.any_term(4);
        let (mut part, mut path) = (whole, Vec::new());
        while !part.children().is_empty() && rng.u8(..4) > 0 {
            path.push(rng.usize(..part.children().len()));
            part = part.children()[path[path.len() - 1]];
        }
        let steps = part.steps();
        let prefix = rng.bool().then(|| rng.usize(1..=steps.len()));
        let (last, before) = steps[..prefix.unwrap_or(steps.len())].split_last().unwrap();
        let (text, range) = Printer::default().marked(whole, &path, prefix);
        // A step has other brackets after a dot than at the start.
        let bare = |text: &str| text.replace(['(', ')'], "");
        assert_eq!(
            bare(&text[range]),
            bare(&Term::along(before, *last).to_string()),
            "{text} {path:?}"
        );
    }
}

#[test]
fn an_abbreviation_opens_only_to_show_a_mark_inside_it() {
    let mut cursor = Cursor::new("w x.a.b");
    let scope =
        Scope::default().with_abbreviation(&cursor.name().unwrap(), &cursor.phrase().unwrap());
    let goal = Cursor::new("w.c = w").expression().unwrap();
    let pieces = [crate::term::check::Piece::Expr(&goal, None)];
    let (scope, _) = scope.unwrap().infer(&pieces, crate::term::check::Untyped::Integers);
    let marked = |path: &[usize], prefix| {
        let (text, at) =
            Printer::new(&scope).marked(scope.parse_term("w.c = w").unwrap(), path, prefix);
        format!("{}[{}]{}", &text[..at.start], &text[at.clone()], &text[at.end..])
    };
    assert_eq!(marked(&[1], None), "w.c = [w]");
    assert_eq!(marked(&[1], Some(2)), "w.c = [x.a].b");
    assert_eq!(marked(&[0], Some(3)), "[w].c = w");
    assert_eq!(marked(&[0, 1, 1, 1], None), "w.[c] = w");
    assert_eq!(marked(&[0, 1], Some(2)), "x.[a.b].c = w");
}

#[test]
fn a_term_that_is_too_long_to_write_out_is_cut_short() {
    let term = (0..200).fold(Term::int(1), |term, _| term.plus(term));
    let instr = (0..200).fold(Instr::skip(), |instr, _| instr.then(instr));
    assert!(term.to_string().ends_with('…') && instr.to_string().ends_with('…'));
    let (text, mark) = Printer::default().ascii(true).with_limit(20).marked(term, &[1], None);
    assert!(text.ends_with("...") && text.len() < 30 && text.get(mark).is_some());
}

#[test]
fn the_prover_s_forms_and_ill_typed_terms_print_too() {
    let object = Scope::default().parse_term("x.a").unwrap();
    let [x, a] = object.steps()[..] else { panic!() };
    let Expr::Attr(attr) = a.expr() else { panic!() };
    let read = Term::model(ModelOp::Select, &[Term::state(Component::Field(attr)), x]);
    assert_eq!(read.to_string(), "select (@a, x)");
    assert_eq!(Term::op(Op::Add, &[x]).to_string(), "Add (x)");
}
