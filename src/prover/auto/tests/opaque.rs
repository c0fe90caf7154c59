//! Loops and recursive calls, which are known only through summaries.

use std::rc::Rc;

use super::super::{Reason, Summaries};
use super::{Answer, Knowledge, NODES, ask, assert_all, scope_of, term};
use crate::kernel::Theorem;
use crate::term::check::Scope;
use crate::term::{Call, Instr, Name, Stmt, Term, Type, Var};

const LOOP: &str = "from until n <= 0 loop n := n - 1 end";

/// Admits that `down (k)` adds `k >= 0` to the `item` of its target, and to no other.
struct Down(Scope);

impl Summaries for Down {
    fn about(&self, instr: Instr, _: &[Term]) -> Vec<Theorem> {
        let Stmt::Call(Call { target: Some(target), arguments: &[actual], .. }) = instr.stmt()
        else {
            return Vec::new();
        };
        let bound = |name, ty| Term::var(Var::bound(Name::new(name), ty));
        let (t, o, k) =
            (bound("t", target.ty()), bound("o", target.ty()), bound("k", Type::Integer));
        let item = |object: Term| object.dot(term(&self.0, "item"));
        let added = item(t).after(instr).equals(item(t).plus(k));
        let given = [t.equals(target), k.equals(actual), t.attached(), k.at_least(Term::int(0))];
        let kept = item(o).after(instr).equals(item(o));
        let admit =
            |given: &[Term], claim| Theorem::admit(given, claim, Name::new("down")).unwrap();
        vec![admit(&given, added), admit(&[o.differs(target)], kept)]
    }
}

#[test]
fn a_leaf_does_not_depend_on_the_brackets() {
    let questions = [
        format!("({LOOP}) ; (m = old m and a = old a)"),
        format!("(n := m ; m := 1 ; {LOOP} ; m := n) ; m = (n := m) ; (m := 1 ; {LOOP}) ; n"),
        format!(
            "(m := 1 ; if m = 1 then n := 4 ; {LOOP} end) ; n = (m := 1 ; n := 4 ; {LOOP}) ; n"
        ),
        "(clear (1)) ; b = Void".to_string(),
    ];
    let questions = Vec::from_iter(questions.iter().map(String::as_str));
    assert_all(&scope_of(NODES), &Knowledge::default(), "proved", &questions);
}

#[test]
fn summaries_move_through_prefixes_and_dots() {
    let scope = scope_of(NODES);
    let knowledge = Knowledge::default().with_summaries(Rc::new(Down(scope.clone())));
    let questions = [
        "x /= Void ⊢ (n := 2 ; x.down (n) ; x.down (n + 1)) ; x.item = x.item + 5",
        "x /= y.a ⊢ (x.down (n) ; x.down (m)) ; y.a.item = y.a.item",
        "a.b /= Void ⊢ a.((b.down (1)) ; b.item) = a.b.item + 1",
        "x ≢ y.∫a & x /= Void ⊢ (x.down (n)) ; (∀ c: y.∫a | c.item = old c.item)",
    ];
    assert_all(&scope, &knowledge, "proved", &questions);
    let weak = ask(&scope, "x /= Void & n < 0 ⊢ (x.down (n)) ; x.item = x.item", &knowledge);
    assert!(matches!(weak, Answer::Unknown(Reason::TooWeak(..))), "{weak:?}");
}

#[test]
fn what_nothing_is_known_about_is_named() {
    let (scope, knowledge) = (scope_of(NODES), Knowledge::default());
    let answer = ask(&scope, &format!("({LOOP}) ; (n <= 0)"), &knowledge);
    let Answer::Unknown(Reason::Opaque(instr)) = answer else { panic!("{answer:?}") };
    assert_eq!(instr, scope.parse_instr(LOOP).unwrap());
    assert_all(
        &scope,
        &knowledge,
        "refuted",
        &[&format!("({LOOP}) ; n = 0"), "(down (n)) ; item = item"],
    );
}
