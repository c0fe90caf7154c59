//! Which objects are in use, and how the maps of attributes make up the heap.
//!
//! The facts about objects in use are many and seldom matter. None is given before the goal asks
//! whether an object is in use, and then only those that a model breaks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::leaf::Site;
use crate::kernel::laws::model::{BLANK, FORMED, HELD, KEPT, PROJECT, is_cell};
use crate::kernel::{Law, Theorem};
use crate::prover::solver::Model;
use crate::term::{Attr, Component, Expr, IndexSet, ModelOp, Name, Op, Term, Type, Var, VarKind};

#[derive(Default)]
pub struct Objects {
    /// Whether it matters which objects are in use.
    asked: bool,
    heaps: Vec<Site>,
    references: IndexSet<Attr>,
    /// Each law's fact about a term whose operands, all but one leaf, are placeholders.
    general: FxHashMap<(&'static str, Term), Option<Theorem>>,
    given: FxHashSet<Term>,
}

/// A term with one leaf of the state in it, and placeholders for its other operands.
struct Pattern {
    site: Site,
    /// With the leaf as it is written at its own site.
    term: Term,
    values: Vec<(Var, Term)>,
}

impl Objects {
    pub fn on_terms(&mut self, new: &[Term]) -> Vec<Theorem> {
        let mut facts = Vec::new();
        for &term in new {
            if let Expr::Op(op, operands) = term.expr() {
                match (op, operands) {
                    (Op::Model(ModelOp::FirstUnused), _) => self.asked = true,
                    (Op::Model(ModelOp::Project(attr)), _) => {
                        facts.extend(self.about_leaf(Term::state(Component::Field(attr))))
                    }
                    (Op::Model(ModelOp::Select), &[map, object]) => {
                        let granted = !map.runs() && matches!(object.expr(), Expr::Current(_));
                        self.asked |= is_in_use(map) && !granted;
                    }
                    _ => {}
                }
            } else {
                facts.extend(self.about_leaf(term));
            }
        }
        facts
    }

    fn about_leaf(&mut self, leaf: Term) -> Vec<Theorem> {
        let (site, core) = Site::of(leaf);
        let part = |site: &Site, attr: Attr| {
            site.fact(&PROJECT.apply(&[Term::state(Component::Field(attr))]).ok()?).ok()
        };
        match core.expr() {
            Expr::State(Component::WellFormed) => {
                self.asked |= !site.is_start();
                let kept = site.before().and_then(|(site, instr)| {
                    site.fact(&FORMED.apply(&[core.after(instr)]).ok()?).ok()
                });
                Vec::from_iter(kept)
            }
            Expr::State(Component::Heap) => {
                let facts = self.references.iter().filter_map(|attr| part(&site, *attr)).collect();
                self.heaps.push(site);
                facts
            }
            Expr::State(Component::Field(attr))
                if attr.ty().holds_objects() && self.references.insert(attr) =>
            {
                self.heaps.iter().filter_map(|site| part(site, attr)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn on_model(&mut self, model: &Model) -> Vec<Theorem> {
        if !self.asked {
            return Vec::new();
        }
        let wanted = model.terms().iter().flat_map(|term| patterns(*term));
        let mut facts = Vec::new();
        for (law, pattern) in wanted {
            let key = (law.name, pattern.site.around(pattern.term));
            let general = self.general.entry(key).or_insert_with(|| pattern.fact(law));
            let Some(Ok(fact)) = general.as_ref().map(|fact| fact.instantiate(&pattern.values))
            else {
                continue;
            };
            // The model has no view on the form of a state that nothing has spoken of yet.
            let claim = match fact.claim().as_binary(Op::Implies) {
                Some((_, conclusion)) if *law != KEPT => conclusion,
                _ => fact.claim(),
            };
            // Nor does it lay out the paths that `reach` asks for.
            let reaches = pattern.term.children().iter().any(|side| side.ty() == Type::Objects);
            if (reaches || model.truth(claim) != Some(true)) && self.given.insert(fact.claim()) {
                facts.push(fact);
            }
        }
        facts
    }
}

fn is_in_use(map: Term) -> bool {
    matches!(Site::of(map).1.expr(), Expr::State(Component::InUse(_)))
}

/// For a walk after some writes, the walk before them: a write to `Void` leads the solver to no
/// term about that one.
fn unwritten(term: Term) -> Term {
    let Expr::Op(Op::Model(ModelOp::Between | ModelOp::Walk), operands) = term.expr() else {
        return term;
    };
    let mut operands = operands.to_vec();
    while let Expr::Op(Op::Model(ModelOp::Store), &[earlier, ..])
    | Expr::Op(Op::If, &[.., earlier]) = operands[0].expr()
    {
        operands[0] = earlier;
    }
    term.with_children(&operands)
}

/// The attribute's own leaf, for a map that is taken from a heap.
fn as_field(map: Term) -> Option<Term> {
    let Expr::Op(Op::Model(ModelOp::Project(attr)), &[heap]) = map.expr() else { return None };
    let (site, core) = Site::of(heap);
    is_cell(core).then(|| site.value(Term::state(Component::Field(attr))).ok())?
}

/// The maps that a conditional map may be. The solver knows it to be one of them only by equality.
fn branches(map: Term) -> IndexSet<Term> {
    let (mut found, mut done) = (IndexSet::from_iter([map]), 0);
    while let Some(map) = found.get_index(done) {
        if let Expr::Op(Op::If, &[_, then, otherwise]) = map.expr() {
            found.extend([then, otherwise]);
        }
        done += 1;
    }
    found
}

/// The laws that may have something to say about `term`.
fn patterns(term: Term) -> Vec<(&'static Law, Pattern)> {
    let select = |map, object| Term::model(ModelOp::Select, &[map, object]);
    let wanted: Vec<(&Law, Term)> = match unwritten(term).expr() {
        Expr::Op(Op::Model(ModelOp::Select), &[map, _]) if is_in_use(map) => vec![(&KEPT, term)],
        Expr::Op(Op::Model(ModelOp::Select), &[map, object]) => {
            let read = select(as_field(map).unwrap_or(map), object);
            vec![(&HELD, read), (&BLANK, read)]
        }
        Expr::Op(Op::Model(ModelOp::Between), &[link, start, middle, end]) => {
            let about = |link| {
                let meets = |y| Term::model(ModelOp::Between, &[link, start, y, y]);
                [(&HELD, meets(middle)), (&HELD, meets(end)), (&BLANK, select(link, start))]
            };
            branches(link).into_iter().flat_map(about).collect()
        }
        Expr::Op(Op::Model(ModelOp::Walk | ModelOp::Follow), &[link, start, ..]) => {
            branches(link).into_iter().map(|link| (&BLANK, select(link, start))).collect()
        }
        Expr::Op(Op::Member, _) => vec![(&HELD, term)],
        _ if term.ty().class().is_some() => vec![(&HELD, term)],
        _ => Vec::new(),
    };
    wanted.into_iter().filter_map(|(law, term)| Some((law, Pattern::of(term)?))).collect()
}

impl Pattern {
    fn of(term: Term) -> Option<Pattern> {
        let mut operands = term.children();
        let (mut pattern, own) = match term.expr() {
            Expr::Op(Op::Member, &[_, all]) => (Pattern::of(all)?, 1),
            Expr::Op(Op::Model(op), &[leaf, ..]) if op != ModelOp::Walk => {
                (Pattern::leaf(leaf)?, 0)
            }
            _ => return Pattern::leaf(term),
        };
        let stamp = pattern.site.around(pattern.term).stamp();
        for (index, operand) in operands.iter_mut().enumerate() {
            if index == own {
                *operand = pattern.term;
            } else {
                let stamp = stamp + 1 + index as u32;
                let placeholder = Var::new(VarKind::Bound, Name::new("o"), operand.ty(), stamp);
                pattern.values.push((placeholder, *operand));
                *operand = Term::var(placeholder);
            }
        }
        Some(Pattern { term: term.with_children(&operands), ..pattern })
    }

    fn leaf(leaf: Term) -> Option<Pattern> {
        let (site, term) = Site::of(leaf);
        is_cell(term).then_some(Pattern { site, term, values: Vec::new() })
    }

    fn fact(&self, law: &Law) -> Option<Theorem> {
        if *law == KEPT {
            let (site, instr) = self.site.clone().before()?;
            return site.fact(&law.apply(&[self.term.after(instr)]).ok()?).ok();
        }
        self.site.fact(&law.apply(&[self.term]).ok()?).ok()
    }
}
