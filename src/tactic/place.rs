//! Places in a term. None lies inside an instruction.

use std::ops::ControlFlow;

use crate::kernel::{Context, Guards};
use crate::stack::deep;
use crate::term::{Expr, Term};

/// Longer beginnings of a path are no places, so that a long path has few of them.
const LONGEST_PREFIX: usize = 16;
/// The places in a long run are deep, and all of them would fill the memory. A search for places ends
/// when the depths of those found add up to this.
const MOST_DEPTHS: usize = 4_000_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// Indices into [`Term::children`], from the top.
    pub path: Vec<usize>,
    /// Only this many steps of the path that stands there: `x.y` in `x.y.z`.
    pub prefix: Option<usize>,
}

impl Place {
    pub fn child(index: usize) -> Place {
        Place { path: vec![index], prefix: None }
    }

    /// The terms above the place, innermost first, each with the child that leads to it; and the
    /// term at the end of the path.
    pub fn ancestors(&self, root: Term) -> (Vec<(Term, usize)>, Term) {
        let (mut above, mut here) = (Vec::new(), root);
        for &index in &self.path {
            let Some(&child) = here.children().get(index) else { break };
            above.push((here, index));
            here = child;
        }
        above.reverse();
        (above, here)
    }

    /// What follows a prefix of `node`.
    pub fn tail(&self, node: Term) -> Option<Term> {
        self.prefix.map(|length| split(node, length).1)
    }

    pub fn subterm(&self, root: Term) -> Term {
        let node = self.ancestors(root).1;
        self.prefix.map_or(node, |length| split(node, length).0)
    }

    pub fn replace(&self, root: Term, new: Term) -> Term {
        let (above, node) = self.ancestors(root);
        let new = self.tail(node).map_or(new, |tail| new.dot(tail));
        above.into_iter().fold(new, |child, (parent, index)| {
            let mut children = parent.children();
            children[index] = child;
            parent.with_children(&children)
        })
    }

    /// What a condition passes on its way out, innermost first.
    pub fn contexts(&self, root: Term, guards: Guards) -> Vec<Context> {
        let above = self.ancestors(root).0.into_iter();
        above.filter_map(|(parent, index)| Context::of(parent, index, guards)).collect()
    }

    pub fn lies_in(&self, region: &Place) -> bool {
        self.path.starts_with(&region.path) && region.prefix.is_none_or(|_| self == region)
    }

    /// This place of a subterm, as a place of the term that holds the subterm at `outer`.
    pub fn under(&self, outer: &Place) -> Place {
        Place { path: [outer.path.as_slice(), &self.path].concat(), prefix: self.prefix }
    }

    /// Where `new` stands in `root` after it was put at this place. The two differ when a path
    /// became part of a longer one.
    pub fn of_result(&self, root: Term, new: Term) -> Place {
        let mut place = Place { path: self.path.clone(), prefix: None };
        if place.subterm(root) == new {
            return place;
        }
        if self.prefix.is_none() {
            place.path.pop();
        }
        let length = new.steps().len();
        place.prefix = (length < place.subterm(root).steps().len()).then_some(length);
        place
    }

    /// The smallest place of `after` outside which the two terms agree.
    pub fn of_difference(mut before: Term, mut after: Term) -> Place {
        let mut place = Place::default();
        while let Some(pairs) = paired_children(before, after) {
            let mut differing = pairs.into_iter().enumerate().filter(|(_, (b, a))| b != a);
            let (Some((index, pair)), None) = (differing.next(), differing.next()) else { break };
            place.path.push(index);
            (before, after) = pair;
        }
        place
    }
}

/// The children of two terms side by side, if the terms have the same form.
pub fn paired_children(left: Term, right: Term) -> Option<Vec<(Term, Term)>> {
    let same_form = match (left.expr(), right.expr()) {
        (Expr::Op(a, these), Expr::Op(b, those)) => a == b && these.len() == those.len(),
        (Expr::After(i, _), Expr::After(j, _)) => i == j,
        (Expr::Quantified(a, v, ..), Expr::Quantified(b, w, ..)) => a == b && v == w,
        (Expr::Power(_, a, _), Expr::Power(_, b, _)) => a == b,
        (Expr::Reach(_, a), Expr::Reach(_, b)) => a == b,
        (Expr::Dot(..), Expr::Dot(..)) | (Expr::Old(_), Expr::Old(_)) => true,
        _ => false,
    };
    same_form.then(|| left.children().into_iter().zip(right.children()).collect())
}

/// The first `length` steps of a path, and the rest.
pub fn split(path: Term, length: usize) -> (Term, Term) {
    let (mut steps, mut rest) = (Vec::new(), path);
    while let (Expr::Dot(step, tail), true) = (rest.expr(), steps.len() < length) {
        steps.push(step);
        rest = tail;
    }
    match steps.split_last() {
        Some((last, first)) => (Term::along(first, *last), rest),
        None => (path, rest),
    }
}

/// Meets each place and its subterm, leftmost innermost first.
pub fn visit<B>(
    root: Term,
    meet: &mut impl FnMut(&Place, Term) -> ControlFlow<B>,
) -> ControlFlow<B> {
    visit_from(root, &mut Place::default(), meet)
}

fn visit_from<B>(
    node: Term,
    place: &mut Place,
    meet: &mut impl FnMut(&Place, Term) -> ControlFlow<B>,
) -> ControlFlow<B> {
    for (index, child) in node.children().into_iter().enumerate() {
        place.path.push(index);
        deep(|| visit_from(child, place, meet))?;
        place.path.pop();
    }
    meet(place, node)?;
    let Expr::Dot(_, mut rest) = node.expr() else { return ControlFlow::Continue(()) };
    for length in 2..=LONGEST_PREFIX {
        let Expr::Dot(_, tail) = rest.expr() else { break };
        rest = tail;
        place.prefix = Some(length);
        meet(place, split(node, length).0)?;
        place.prefix = None;
    }
    ControlFlow::Continue(())
}

/// Each place and its subterm for which `pick` has a value, leftmost innermost first.
pub fn collect<T>(root: Term, mut pick: impl FnMut(&Place, Term) -> Option<T>) -> Vec<(Place, T)> {
    let (mut found, mut depths) = (Vec::new(), 0);
    let _ = visit(root, &mut |place, subterm| {
        if let Some(value) = pick(place, subterm) {
            depths += place.path.len();
            found.push((place.clone(), value));
        }
        if depths > MOST_DEPTHS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    found
}
