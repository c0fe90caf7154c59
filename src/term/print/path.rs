//! Paths, walks and powers.

use super::writer::{Mark, Writer, child, is_here};
use crate::stack::deep;
use crate::syntax::Level;
use crate::term::{Attr, Expr, Name, Term, VarKind, Walk};

impl Writer<'_> {
    pub fn path(&mut self, path: Term, mut mark: Mark<'_>) {
        let steps = path.steps();
        let short = self.abbreviated_start(&steps, mark);
        // Where the marked steps start, and the index of the last one.
        let mut open = None;
        for (index, step) in steps.iter().enumerate() {
            let is_last = index + 1 == steps.len();
            let is_hidden = short.is_some_and(|(length, _)| index < length);
            if index > 0 && !is_hidden {
                self.put(".");
            }
            if is_here(mark) && !is_last {
                let length = self.prefix.unwrap_or(usize::MAX).clamp(1, steps.len() - index);
                open = Some((self.position(), index + length - 1));
            }
            let own = if is_last { mark } else { child(mark, 0) };
            match short {
                Some((_, name)) if index == 0 => self.put(name.as_str()),
                _ if is_hidden => {}
                _ if index == 0 => self.term(*step, Level::Path, own),
                _ => self.step(*step, own),
            }
            if let Some((start, _)) = open.filter(|(_, last)| *last == index) {
                self.marked = start..self.position();
            }
            mark = child(mark, 1);
        }
    }

    /// The longest abbreviation with which the path starts, if the mark does not lie inside it.
    fn abbreviated_start(&self, steps: &[Term], mark: Mark<'_>) -> Option<(usize, Name)> {
        let room = match mark {
            None => steps.len(),
            Some([]) => self.prefix.unwrap_or(steps.len()),
            Some(path) => path.iter().take_while(|index| **index == 1).count(),
        };
        let fitting = self.printer.paths.get(&steps[0])?.iter().filter(|(start, name)| {
            start.len() <= room && steps.starts_with(start) && !self.bound.contains(name)
        });
        fitting.map(|(start, name)| (start.len(), *name)).max_by_key(|(length, _)| *length)
    }

    /// What follows a dot.
    fn step(&mut self, step: Term, mark: Mark<'_>) {
        let start = self.position();
        match step.expr() {
            // A bare name there would be an attribute.
            Expr::Var(var) if var.kind() == VarKind::Bound && var.stamp() == 0 => {
                return self.between("(", ")", |this| this.enclosed(step, mark));
            }
            Expr::Var(_) | Expr::Attr(_) | Expr::Current(_) | Expr::Back(..) => {
                self.enclosed(step, None);
            }
            Expr::Walk(walk, link) => self.walk(walk, link),
            Expr::Old(inner) => {
                self.put("old ");
                deep(|| self.step(inner, child(mark, 0)));
            }
            _ => return self.between("(", ")", |this| this.enclosed(step, mark)),
        }
        if is_here(mark) {
            self.marked = start..self.position();
        }
    }

    pub fn walk(&mut self, walk: Walk, link: Attr) {
        self.put(match walk {
            Walk::Integral => self.spelling("∫", "integral ("),
            Walk::Acyclic => self.spelling("⊗", "acyclic ("),
            Walk::Depth => self.spelling("↓", "depth ("),
        });
        self.put(link.name().as_str());
        self.put(self.spelling("", ")"));
    }

    pub fn power(&mut self, start: Term, link: Attr, count: Term, mark: Mark<'_>) {
        if !matches!(start.expr(), Expr::Current(_)) || child(mark, 0).is_some() {
            self.term(start, Level::Path, child(mark, 0));
            self.put(".");
        }
        self.put(&format!("{}^", link.name()));
        let is_simple = matches!(count.expr(), Expr::Int(_) | Expr::Var(_) | Expr::Attr(_))
            || self.name_for(count, child(mark, 1)).is_some();
        self.bracketed_if(!is_simple, |this| this.enclosed(count, child(mark, 1)));
    }
}
