//! What a drawing shows.
//!
//! An attribute of `Current` is drawn as a name that points at something, and an attribute of
//! another object as a link or a note. The text of the goal tells which it is, and it can be both.

use rustc_hash::FxHashSet;

use crate::eval::{Cell, World};
use crate::term::{
    Attr, Class, Clause, Component, Expr, IndexSet, Part, Routine, RoutineKind, Stmt, Term, Var,
};

/// Places further from the top than this are not told apart.
const MAX_DEPTH: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Focus {
    /// Variables, attributes of `Current` and `Current` itself, in the order of the drawing.
    pub(super) names: IndexSet<Term>,
    pub(super) fields: IndexSet<Attr>,
    /// Whether `Current` is an object like any other, whose attributes are no names.
    current_is_object: bool,
    /// A callee has no names for its caller's objects, which are not lost for that.
    pub(super) is_callee: bool,
}

/// Where a part stands, seen from the top.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Standpoint {
    depth: usize,
    in_callee: bool,
}

const TOP: Standpoint = Standpoint { depth: 0, in_callee: false };

impl Focus {
    pub fn of_term(term: Term) -> Focus {
        let mut focus = Focus::default();
        focus.add(vec![(Part::Term(term), TOP)]);
        focus
    }

    pub fn of_routine(routine: Routine) -> Focus {
        let mut used = Focus::default();
        used.add(routine_parts(routine).map(|part| (part, TOP)).collect());
        let (signature, body) = (routine.signature(), routine.body());
        let variables = signature.formals.iter().chain(&body.locals).chain(&signature.result);
        used.names.retain(|name| !matches!(name.expr(), Expr::Var(_)));
        used.names.extend(variables.copied().map(Term::var));
        let is_among_others = |name: &Term| match name.expr() {
            Expr::Attr(attr) => attr.is_link() && used.fields.contains(&attr),
            other => matches!(other, Expr::Current(_)),
        };
        if signature.kind == RoutineKind::Feature && used.names.iter().any(is_among_others) {
            used.draw_current(signature.class);
        }
        used
    }

    fn draw_current(&mut self, class: Class) {
        self.names.retain(|name| match name.expr() {
            Expr::Attr(attr) => {
                self.fields.insert(attr);
                false
            }
            _ => true,
        });
        self.names.insert(Term::current(class));
        self.current_is_object = true;
    }

    /// A callee's names, with the fields that its caller's drawings show.
    pub(super) fn of_callee(callee: Routine, caller: &Focus) -> Focus {
        let mut focus = Focus::of_routine(callee);
        focus.fields.extend(&caller.fields);
        if focus.names.iter().any(|name| matches!(name.expr(), Expr::Attr(_))) {
            focus.draw_current(callee.signature().class);
        }
        Focus { is_callee: true, ..focus }
    }

    /// Also all that has another value than the default in `world`.
    pub fn widened(mut self, world: &World) -> Focus {
        for cell in world.cells().filter(|cell| !world.get(*cell).is_default()) {
            match cell {
                Cell::Variable(var) => self.names.insert(Term::var(var)),
                Cell::Field(object, attr)
                    if Some(object) == world.current() && !self.current_is_object =>
                {
                    let drawn = self.names.contains(&Term::current(object.class))
                        && self.fields.contains(&attr);
                    !drawn && self.names.insert(Term::attr(attr))
                }
                Cell::Field(_, attr) => self.fields.insert(attr),
            };
        }
        self
    }

    pub(super) fn without(mut self, variables: &[Var]) -> Focus {
        self.names.retain(|name| !variables.iter().any(|var| Term::var(*var) == *name));
        self
    }

    fn add(&mut self, mut pending: Vec<(Part, Standpoint)>) {
        pending.reverse();
        let mut seen = FxHashSet::default();
        while let Some((part, at)) = pending.pop() {
            if !seen.insert((part, at)) {
                continue;
            }
            let mut inner: Vec<_> = part.parts().into_iter().map(|part| (part, at)).collect();
            let deeper = (at.depth + 1).min(MAX_DEPTH);
            match part {
                Part::Instr(instr) => {
                    if let Stmt::Call(call) = instr.stmt() {
                        let depth = if call.target.is_some() { deeper } else { at.depth };
                        let callee = Standpoint { depth, in_callee: true };
                        inner.extend(routine_parts(call.routine).map(|part| (part, callee)));
                    }
                }
                Part::Term(term) => match term.expr() {
                    Expr::Dot(step, tail) => {
                        let depth = match step.expr() {
                            Expr::Current(_) => at.depth,
                            Expr::Back(..) => at.depth.saturating_sub(1),
                            _ => deeper,
                        };
                        inner = vec![(Part::Term(tail), Standpoint { depth, ..at })];
                        if depth > at.depth || depth == MAX_DEPTH {
                            inner.insert(0, (Part::Term(step), at));
                        }
                    }
                    _ => self.add_leaf(term, at),
                },
            }
            pending.extend(inner.into_iter().rev());
        }
    }

    fn add_leaf(&mut self, term: Term, at: Standpoint) {
        match term.expr() {
            Expr::Var(_) if !at.in_callee => self.names.extend([term]),
            Expr::Attr(_) if at.depth == 0 => self.names.extend([term]),
            Expr::Current(_) if at.depth == 0 && !at.in_callee => self.names.extend([term]),
            Expr::Walk(_, link) if at.depth == 0 => {
                self.names.insert(Term::current(link.class()));
                self.fields.insert(link);
            }
            Expr::Attr(attr)
            | Expr::Walk(_, attr)
            | Expr::Power(_, attr, _)
            | Expr::State(Component::Field(attr)) => self.fields.extend([attr]),
            Expr::Reach(start, _) => self.add_references_from(start),
            _ => {}
        }
    }

    fn add_references_from(&mut self, start: Term) {
        let mut classes: IndexSet<_> = start.ty().class().into_iter().collect();
        let mut done = 0;
        while let Some(class) = classes.get_index(done).copied() {
            for &attr in class.attributes().unwrap_or_default() {
                if let Some(target) = attr.ty().class() {
                    self.fields.insert(attr);
                    classes.insert(target);
                }
            }
            done += 1;
        }
    }
}

fn routine_parts(routine: Routine) -> impl Iterator<Item = Part> {
    let body = routine.body();
    let terms =
        |clauses: &'static [Clause]| clauses.iter().map(|clause| Part::Term(clause.assertion.term));
    terms(&body.require).chain([Part::Instr(body.instr)]).chain(terms(&body.ensure))
}
