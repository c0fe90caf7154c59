//! What each kind of instruction does to the relation, on small examples.

use crate::alias::{self, Analysis, Relation, STEPS};
use crate::prover::routines::Subject;
use crate::prover::{Budget, Stop};
use crate::term::check::{Program, Scope};

const REVERSE: &str = include_str!("../../../examples/reverse.e");

const NODES: &str = "
class NODE feature
    a, b: NODE
    k: BOOLEAN
    set_a (f: NODE) do a := f end
    set_b (f: NODE) do b := f end
    pass_on (f: NODE) do a.set_b (f) end
    last: NODE do if k then Result := Current else Result := a.last end end
    odd (f: NODE) do if k then b := f else a.even (f) end end
    even (f: NODE) do a.odd (f) end
end
class CLIENT feature
    k: BOOLEAN
    a, b, c, u, v, x, y, z: NODE
    keep (f: NODE) do x := f end
    unknown (p, q: NODE) do end
    known (p, q: NODE) require p.∫a ≢ q.∫a and p.⊗a do end
    tested (p, q: NODE) local r: NODE do if p /= q then r := p end end
end";

struct Case {
    scope: Scope,
    analysis: Analysis,
}

impl Case {
    fn after(instruction: &str) -> Case {
        let program = Program::parse(NODES).unwrap();
        let scope = Scope::of_class(&program, program.class("CLIENT").unwrap());
        let instr = scope.parse_instr(instruction).unwrap();
        let analysis = alias::after(instr, scope.class(), &mut Budget::new(STEPS)).unwrap();
        Case { scope, analysis }
    }

    fn routine(source: &str, name: &str) -> Case {
        let program = Program::parse(source).unwrap();
        let routine = program.routine(name).unwrap();
        let analysis = alias::of_routine(routine, &mut Budget::new(STEPS)).unwrap();
        Case { scope: Scope::of_routine(&program, routine), analysis }
    }

    #[track_caller]
    fn at(&self, relation: &Relation, may: &[&str], never: &[&str]) {
        let expected = may.iter().map(|pair| (pair, true)).chain(never.iter().map(|p| (p, false)));
        for (pair, may) in expected {
            let (left, right) = pair.split_once(", ").unwrap();
            let [left, right] = [left, right].map(|side| self.scope.parse_term(side).unwrap());
            assert_eq!(relation.may_alias(left, right), may, "{pair}");
            assert_eq!(relation.may_alias(right, left), may, "{pair}, the other way round");
        }
    }

    #[track_caller]
    fn gives(&self, may: &[&str], never: &[&str]) {
        self.at(&self.analysis.exit, may, never);
    }

    fn cycles(&self, relation: &Relation) -> Vec<String> {
        self.analysis.cycles(relation).iter().map(ToString::to_string).collect()
    }
}

#[test]
fn a_conditional_gives_the_union_which_is_not_transitive() {
    Case::after("if k then x := y else y := z end").gives(&["x, y", "y, z"], &["x, z"]);
}

#[test]
fn void_is_aliased_to_nothing() {
    Case::after("b := a ; c := b ; b := Void").gives(&["a, c"], &["a, b", "b, c", "b, b"]);
}

#[test]
fn a_loop_reaches_its_fixpoint() {
    let may = ["y, x", "y, x.a", "y, x.a.a", "y, x.a.a.a.a.a.a.a.a", "y.b, x.a.a.b"];
    Case::after("y := x ; from until k loop y := y.a end").gives(&may, &["y, z", "y, x.b"]);
}

#[test]
fn an_assignment_renames_the_old_value() {
    Case::after("y := x ; x := x.a").gives(&["x, y.a"], &["x, y"]);
}

#[test]
fn a_path_takes_over_the_aliases_of_its_source() {
    Case::after("z := x.a ; y := x").gives(&["y.a, z"], &["y, z"]);
}

#[test]
fn a_qualified_call_reads_its_arguments_at_the_client() {
    Case::after("u.set_a (v.a)").gives(&["u.a, v.a"], &["u, v"]);
    Case::after("u.pass_on (v)").gives(&["u.a.b, v"], &["u.b, v", "u.a, v"]);
}

#[test]
fn the_reversal_keeps_two_lists_apart_and_without_cycles() {
    let case = Case::routine(REVERSE, "LIST.reverse");
    let head = case.analysis.at_loop_head(0).unwrap();
    case.at(head, &["previous.right, temp"], &["previous.∫right, next.∫right"]);
    assert_eq!(case.cycles(head), [""; 0]);
}

#[test]
fn the_reversal_of_any_list_may_meet_a_cycle() {
    let case = Case::routine(&REVERSE.replace("first.⊗right", "True"), "LIST.reverse");
    let head = case.analysis.at_loop_head(0).unwrap();
    case.at(head, &["previous.∫right, next.∫right"], &[]);
    assert!(case.cycles(head).contains(&"next.∫right".to_owned()));
}

#[test]
fn the_reversal_s_shape_facts_are_proposed() {
    let routine = Program::parse(REVERSE).unwrap().routine("LIST.reverse").unwrap();
    let [facts] = &alias::proposals(&Subject::Routine(routine))[..] else { panic!("one loop") };
    let facts: Vec<String> = facts.iter().map(ToString::to_string).collect();
    for fact in ["previous.⊗right", "next.⊗right", "previous.∫right ≢ next.∫right"] {
        assert!(facts.contains(&fact.to_owned()), "{fact} is not among {facts:?}");
    }
}

#[test]
fn creation_and_cut_drop_pairs() {
    Case::after("x := y ; z := y ; create x").gives(&["y, z"], &["x, y", "x.a, y.a", "x.a, x.a"]);
    let either = "if k then x := y else x := z end";
    Case::after(&format!("{either} ; cut x, y")).gives(&["x, z"], &["x, y"]);
}

#[test]
fn a_write_is_seen_through_each_alias_of_its_object() {
    let case = Case::after("if k then x := y end ; x.set_a (z)");
    case.gives(&["x.a, z", "y.a, z"], &["u.a, z", "y.b, z"]);
    Case::after("keep (y.a)").gives(&["x, y.a"], &["x, y"]);
}

#[test]
fn recursion_reaches_its_fixpoint() {
    Case::after("y := x.last").gives(&["y, x", "y, x.a.a.a.a.a.a"], &["y, z", "y, x.b"]);
    Case::after("x.odd (z)").gives(&["x.b, z", "x.a.a.a.a.b, z"], &["x, z", "y.b, z"]);
}

#[test]
fn integrals_and_reach_overlap_where_their_paths_do() {
    let case = Case::after("y := x.b.a");
    case.gives(&["y.∫a, x.b.∫a", "y, reach (x)"], &["y.∫a, x.∫a", "y, reach (x - {b})"]);
}

#[test]
fn a_link_back_closes_a_cycle() {
    let case = Case::after("y := x.a.a ; z.set_a (x) ; y.set_a (x) ; u.set_a (v)");
    assert_eq!(case.cycles(&case.analysis.exit), ["y.∫a", "x.∫a", "z.∫a"]);
}

#[test]
fn a_routine_starts_with_all_that_require_allows() {
    Case::routine(NODES, "CLIENT.unknown").gives(&["p, q", "p, p.a", "x, q.b"], &["p, Current"]);
    Case::routine(NODES, "CLIENT.known").gives(&["q, q.a", "p.b, q"], &["p.a, q", "p, p.a.a"]);
    Case::routine(NODES, "CLIENT.tested").gives(&["r, p", "p, q"], &["r, q"]);
}

#[test]
fn the_listed_pairs_leave_out_what_follows_from_them() {
    let listed = |code| Case::after(code).analysis.exit.pairs().texts();
    assert_eq!(listed("if k then x := y else y := z end"), ["[x, y]", "[y, z]"]);
    assert_eq!(listed("y := x ; from until k loop y := y.a end"), ["[y, x.a*]"]);
    let unknown = Case::routine(NODES, "CLIENT.unknown").analysis.exit.pairs().texts();
    assert_eq!(unknown, ["[all paths from a, b, c, u, v, x, y, z]"]);
}

#[test]
fn the_work_is_bounded() {
    let routine = Program::parse(REVERSE).unwrap().routine("LIST.reverse").unwrap();
    assert_eq!(alias::of_routine(routine, &mut Budget::new(100)).err(), Some(Stop::Spent));
}
