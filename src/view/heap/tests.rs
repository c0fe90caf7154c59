use unicode_width::UnicodeWidthStr;

use super::run::RunReport;
use super::*;
use crate::eval::{Value, read_start};
use crate::prover::Budget;
use crate::prover::refute::{refute, refute_routine};
use crate::term::check::{Program, Scope};
use crate::testing::{Features, Generator, rounds};

const SHAPES: &str = "
class CELL feature
    right: CELL
    set_right (c: CELL) do right := c end
    drop_next require right /= Void do right := right.right end
end
class TREE feature key: INTEGER ; left, right: TREE end
class LIST feature
    first, last: CELL
    shorten require first /= Void do first.drop_next end
    count_down (n: INTEGER): INTEGER
        do
            from Result := n until Result = 0 loop Result := Result - 1 end
        ensure Result = 0
        end
    pop require first /= Void do first := first.right end
    climb (n: INTEGER) do climb (n + 1) end
end
theorem shapes (previous, next: CELL; root, u: TREE; l: LIST; n: INTEGER; s: SEQUENCE [CELL])
    ensure True
    end
";

fn styled<R>(ascii: bool, width: usize, draw: impl FnOnce(Style<'_>) -> R) -> R {
    draw(Style { printer: &Printer::default(), ascii, width })
}

fn shape(start: &str) -> World {
    read_start(start, Program::parse(SHAPES).unwrap().routine("shapes").unwrap()).unwrap()
}

fn drawn(world: &World, ascii: bool, width: usize) -> String {
    styled(ascii, width, |style| drawing(world, &Focus::default().widened(world), style))
}

/// `expected` starts with a line break, so that its lines stand below each other.
#[track_caller]
fn assert_text(found: &str, expected: &str) {
    assert!(found.trim_end() == &expected[1..], "found:\n{found}");
}

#[track_caller]
fn assert_drawn(start: &str, expected: &str) {
    assert_text(&drawn(&shape(start), false, 80), expected);
}

#[test]
fn a_later_name_points_into_the_column_of_its_object() {
    assert_drawn(
        "next = [_]; previous = new; previous.right = next; n = 5",
        "
    previous ─▶ ① ─right─▶ ② ─right─▶ Void
    next ────────────────▶ ②
    n = 5",
    );
}

#[test]
fn a_cycle_is_an_arc() {
    let start = "next = [_, _, _]; next.right.right.right = next.right";
    assert_drawn(
        start,
        "
                       ▼───────────────────┐
    next ─▶ ① ─right─▶ ② ─right─▶ ③ ─right─┘",
    );
    assert_text(
        &drawn(&shape(start), true, 80),
        "
                         v-----------------------.
    next -> (1) -right-> (2) -right-> (3) -right-'",
    );
}

#[test]
fn a_shared_tail_lines_up_whichever_list_is_longer() {
    assert_drawn(
        "previous = [_, _]; next = [_, _]; next.right.right = previous.right",
        "
    previous ─▶ ① ─right────────────▶ ② ─right─▶ Void
    next ─────▶ ③ ─right─▶ ④ ─right─▶ ②",
    );
    assert_drawn(
        "previous = [_, _, _]; next = new; next.right = previous.right.right",
        "
    previous ─▶ ① ─right─▶ ② ─right─▶ ③ ─right─▶ Void
    next ─────▶ ④ ─right────────────▶ ③",
    );
}

#[test]
fn further_links_are_branches_or_notes() {
    let start = "root = [5, 3] along left; u = [8] along right; root.right = u; u.left = root;
                 root.left.right = [4] along left";
    assert_drawn(
        start,
        "
    root ─▶ ① ─left──▶ ② ─right───▶ ③ ─left─▶ Void
            │ key = 5  key = 3      key = 4
            │          left = Void
            └─right─▶ ④ ─right─▶ Void
                      key = 8
                      left = ①
    u ──────────────▶ ④",
    );
}

#[test]
fn several_classes_get_a_legend() {
    assert_drawn(
        "l = new; l.first = [_, _]; l.last = l.first.right; s = <new, l.last>",
        "
    l ─▶ ① ─first─▶ ② ─right─▶ ③ ─right─▶ Void
         last = ③
         ④ ─right─▶ Void
    ①: LIST    ②, ③, ④: CELL
    s = <④, ③>",
    );
}

#[test]
fn a_long_list_wraps_and_is_cut_short() {
    let text = drawn(&shape(&format!("next = [{}]", ["_"; 5_000].join(", "))), false, 60);
    assert!(text.starts_with(
        "    next ─▶ ① ─right─▶ ② ─right─▶ ③ ─right─▶ ④ ─right─▶ ⑤ …\n          … ⑤ ─right─▶ ⑥"
    ));
    assert!(text.contains("⑳ ─right─▶ (21)") && text.ends_with("… and 4940 more, not drawn\n"));
}

#[test]
fn any_heap_fits_its_width_and_shows_each_object_once() {
    let mut dice = fastrand::Rng::with_seed(7);
    let blank = shape("root = new; u = new");
    let names: Vec<_> = blank.state.locals().map(|(var, _)| var).collect();
    let class = names[0].ty().class().unwrap();
    let &[key, left, right] = class.attributes().unwrap() else { panic!("TREE has three") };
    for _ in 0..200 {
        let mut world = blank.clone();
        let objects: Vec<_> = (0..dice.usize(1..25)).map(|_| world.state.create(class)).collect();
        let mut any = || Value::Ref(objects.get(dice.usize(..=objects.len())).copied());
        for object in &objects {
            world.state.set_field(*object, key, Value::int(100 + object.index as i64));
            world.state.set_field(*object, left, any());
            world.state.set_field(*object, right, any());
        }
        names.iter().for_each(|name| world.state.set_local(*name, any()));
        let (ascii, width) = (dice.bool(), dice.usize(40..100));
        let text = drawn(&world, ascii, width);
        assert!(text.lines().all(|line| line.width() <= width), "{width}\n{text}");
        assert!(text.is_ascii() || !ascii);
        let focus = Focus::default().widened(&world);
        for object in scene::Scene::new(&world, &focus, &[]).nodes.keys() {
            assert_eq!(text.matches(&format!("key = {}", 100 + object.index)).count(), 1, "{text}");
        }
    }
}

fn refuted(hypothesis: &str, goal: &str) -> String {
    let program = Program::parse(SHAPES).unwrap();
    let scope = Scope::of_routine(&program, program.routine("shapes").unwrap());
    let [hypothesis, goal] = [hypothesis, goal].map(|text| scope.parse_term(text).unwrap());
    let found = refute(&[hypothesis], goal, &mut Budget::new(10_000)).unwrap().unwrap();
    styled(false, 80, |style| counterexample(&found, style))
}

#[test]
fn a_counterexample_shows_the_later_heap_and_both_sides() {
    let goal = "next.set_right (previous) ; next.∫right = <next> + previous.∫right";
    assert_text(
        &refuted("next /= Void and next /= previous", goal),
        "
    previous ─▶ ① ─right─▶ ② ─right─▶ Void
    next ────────────────▶ ②
After  next.set_right (previous)  the state is:
                ▼───────────────────┐
    next ─────▶ ② ─right─▶ ① ─right─┘
    previous ────────────▶ ①
The two sides differ:
    next.set_right (previous) ; next.∫right  is  <②, ①>
    <next> + previous.∫right                 is  <②, ①, ②>",
    );
}

#[test]
fn a_counterexample_names_the_witness() {
    assert_text(
        &refuted("n > 0", "∀ t: root.∫left | t.key < n"),
        "
    root ─▶ ① ─left─▶ Void
            key = 1
    n = 1
For  t = ①,  t.key < n  is false:
    t.key  is  1
    n      is  1",
    );
}

#[test]
fn a_failure_in_a_callee_names_the_call() {
    let program = Program::parse(SHAPES).unwrap();
    let routine = program.routine("LIST.shorten").unwrap();
    let found = refute_routine(routine, &mut Budget::new(1_000)).unwrap().unwrap();
    assert_text(
        &styled(false, 80, |style| broken_run(&found, &program, style)),
        "
From this start state:
    first ─▶ ① ─right─▶ Void
Line 5: the precondition  right /= Void  is false.
  in the call of CELL.drop_next from LIST.shorten, line 10
The state then, inside CELL.drop_next:
    Current ─▶ ① ─right─▶ Void",
    );
}

fn ran(name: &str, start: &str) -> RunReport {
    let program = Program::parse(SHAPES).unwrap();
    let routine = program.routine(name).unwrap();
    let (start, detail) =
        (read_start(start, routine).unwrap(), Detail { steps: 120, calls: false });
    styled(false, 80, |style| run(routine, &start, &program, detail, style))
}

#[test]
fn a_run_keeps_its_numbers_and_shows_what_is_lost() {
    let RunReport { text, ending } = ran("LIST.pop", "first = [_, _]");
    assert_eq!(ending, Ending::Correct);
    assert_text(
        &text,
        "
LIST.pop starts from:
          first ─▶ ① ─right─▶ ② ─right─▶ Void
  16  ✓ require first /= Void
  16  first := first.right
          first ────────────▶ ② ─right─▶ Void
                   ① ─right─▶ ②   (no name leads here)
LIST.pop ends, and every contract has held.",
    );
}

#[test]
fn a_run_ends_in_its_own_way_and_its_text_is_bounded() {
    assert_eq!(ran("LIST.pop", "").ending, Ending::Rejected);
    assert_eq!(ran("LIST.shorten", "first = new").ending, Ending::Failed);
    assert_eq!(ran("LIST.climb", "").ending, Ending::TooLong);
    let long = ran("LIST.count_down", "n = 5000");
    assert_eq!(long.ending, Ending::Correct);
    assert!(long.text.lines().count() < 130 && long.text.contains("-- Result = 4999"));
}

#[test]
fn boxes_stay_in_place_from_frame_to_frame() {
    let first = shape("previous = [_, _]; next = previous.right; s = <next>");
    let mut second = first.clone();
    let (name, _) = first.state.locals().next().unwrap();
    second.state.set_local(name, Value::VOID);
    let focus = Focus::default().widened(&first);
    let frames = styled(false, 80, |style| {
        frames(&[first, second], &focus, None, Medium::Svg, style).drawings
    });
    let boxes = |svg: &str| {
        let mut all: Vec<_> =
            svg.lines().filter(|l| l.starts_with("<rect")).map(String::from).collect();
        all.sort();
        all
    };
    assert_eq!((boxes(&frames[0]).len(), boxes(&frames[0])), (2, boxes(&frames[1])));
    assert!(frames[1].contains("previous = Void") && frames[0].contains("s = &lt;②&gt;"));
}

#[test]
fn a_bad_start_state_gets_a_way_out() {
    let routine = Program::parse(SHAPES).unwrap().routine("LIST.count_down").unwrap();
    let message = |text| start_state_error(&read_start(text, routine).unwrap_err(), text);
    assert_eq!(
        message("m = 1"),
        "`m` is no argument or attribute here; use `n`, `first` or `last`"
    );
    assert_eq!(message("n = [1]"), "expected an integer, but found `[`");
    assert!(message("first = [1]").ends_with("write `_` for each object, as in `[_, _]`"));
}

#[test]
fn any_counterexample_can_be_told_in_ascii() {
    let mut told = 0;
    for seed in 0..rounds(100) {
        let mut generator = Generator::new(seed as u64, Features::ALL);
        let scope = generator.goal_scope();
        let goal = generator.boolean(&scope, 4);
        if let Ok(Some(found)) = refute(&[], goal, &mut Budget::new(500)) {
            let text = styled(true, seed % 100, |style| counterexample(&found, style));
            assert!(text.is_ascii() && text.starts_with("    "), "{text}");
            told += 1;
        }
    }
    assert!(told > 30);
}
