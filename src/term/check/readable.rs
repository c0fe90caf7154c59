//! Whether a term that a rule made could have been written by the user.

use rustc_hash::FxHashSet;

use super::Scope;
use super::places::{Place, Places, has_a_home};
use crate::term::{Expr, Part, Term, Var};

impl Scope {
    /// Whether its printed form means the same: every local stands at its own place, every `x'` has
    /// its `x`, and no quantifier hides a name that its body needs.
    pub fn can_read(&self, term: Term) -> bool {
        let mut places = Places::new(self.class);
        let mut seen = FxHashSet::default();
        let mut pending = vec![(Part::Term(term), Place::HOME)];
        while let Some((part, place)) = pending.pop() {
            if !seen.insert((part, place)) {
                continue;
            }
            if let Part::Term(term) = part {
                let fits = match term.expr() {
                    Expr::Var(var) => place == Place::HOME || !has_a_home(var),
                    Expr::Back(name, class) => (places.way_back(place).next())
                        .is_some_and(|(step, from)| step == name && places.class(from) == class),
                    Expr::Quantified(_, var, _, body) => !hides_a_name(var, body),
                    Expr::Dot(step, tail) => {
                        let Some(there) = places.after(place, step) else { return false };
                        // What means the same everywhere is looked at only once.
                        let there = if tail.is_rigid() { Place::HOME } else { there };
                        pending.extend([(Part::Term(step), place), (Part::Term(tail), there)]);
                        continue;
                    }
                    _ => true,
                };
                if !fits {
                    return false;
                }
            }
            pending.extend(part.parts().into_iter().map(|inner| (inner, place)));
        }
        true
    }
}

/// Whether `body` holds another variable or an attribute that would be read as `bound`.
fn hides_a_name(bound: Var, body: Term) -> bool {
    let spelling = |var: Var| (var.name(), var.stamp());
    let is_namesake = |var: Var| var != bound && spelling(var) == spelling(bound);
    let mut seen = FxHashSet::default();
    let mut pending = vec![(Part::Term(body), false)];
    while let Some((part, after_dot)) = pending.pop() {
        if !seen.insert((part, after_dot)) {
            continue;
        }
        let Part::Term(term) = part else {
            pending.extend(part.parts().into_iter().map(|inner| (inner, false)));
            continue;
        };
        match term.expr() {
            Expr::Var(var) if after_dot && has_a_home(var) => {}
            Expr::Var(var) if is_namesake(var) && body.mentions(var) => return true,
            Expr::Attr(attr) if !after_dot && attr.name() == bound.name() && bound.stamp() == 0 => {
                return true;
            }
            Expr::Dot(step, tail) => {
                pending.extend([(Part::Term(step), after_dot), (Part::Term(tail), true)]);
            }
            Expr::Old(inner) if inner.children().is_empty() => {
                pending.push((Part::Term(inner), after_dot));
            }
            _ => pending.extend(part.parts().into_iter().map(|inner| (inner, false))),
        }
    }
    false
}
