//! The classes, attributes and references that some code or some terms speak of.

use crate::kernel::effects::Effects;
use crate::term::{Attr, Class, Expr, IndexSet, Part, Routine, Stmt, Term, Var, VarKind};

#[derive(Default)]
pub struct Names {
    pub classes: IndexSet<Class>,
    pub attributes: IndexSet<Attr>,
    /// The attributes that are read or set on another object than the code's own, or walked along.
    pub followed: IndexSet<Attr>,
    /// The locals that hold references. A callee's are its own.
    pub variables: IndexSet<Var>,
}

impl Names {
    pub fn of(class: Class, parts: impl IntoIterator<Item = Part>) -> Names {
        let (mut names, mut callees) = (Names::default(), IndexSet::default());
        names.classes.insert(class);
        parts.into_iter().for_each(|part| names.meet(part, &mut callees));
        let own = names.variables.len();
        let mut next = 0;
        while let Some(&callee) = callees.get_index(next) {
            next += 1;
            names.classes.insert(callee.signature().class);
            names.classes.extend(references(callee).filter_map(|var| var.ty().class()));
            names.meet(Part::Instr(callee.body().instr), &mut callees);
        }
        names.variables.truncate(own);
        names
    }

    /// About how many places a graph for these names has at its start.
    pub fn places(&self) -> usize {
        let is_reference = |attr: &&Attr| attr.ty().class().is_some();
        let count =
            |class: &Class| class.attributes().into_iter().flatten().filter(is_reference).count();
        let widest = self.classes.iter().map(count).max().unwrap_or(0);
        (1 + self.variables.len() + widest) * (1 + 3 * widest)
    }

    fn meet(&mut self, whole: Part, callees: &mut IndexSet<Routine>) {
        whole.visit(|part| {
            match part {
                Part::Term(term) => self.meet_term(term),
                Part::Instr(instr) => {
                    if let Stmt::Call(call) = instr.stmt() {
                        callees.insert(call.routine);
                        self.followed.extend(Effects::of(instr).indirect.iter());
                    }
                }
            }
            true
        });
    }

    fn meet_term(&mut self, term: Term) {
        self.classes.extend(term.ty().element().unwrap_or(term.ty()).class());
        match term.expr() {
            Expr::Var(var) if var.kind() == VarKind::Local => {
                self.variables.extend(var.ty().class().map(|_| var));
            }
            Expr::Attr(attr) => self.attributes.extend([attr]),
            Expr::Walk(_, link) | Expr::Power(_, link, _) => {
                self.attributes.insert(link);
                self.followed.insert(link);
            }
            Expr::Dot(_, tail) => {
                if let Expr::Attr(attr) = tail.steps()[0].expr() {
                    self.followed.insert(attr);
                }
            }
            _ => {}
        }
    }
}

/// The arguments, locals and result of a routine that hold references.
pub fn references(routine: Routine) -> impl Iterator<Item = Var> {
    let signature = routine.signature();
    let all = signature.formals.iter().chain(&routine.body().locals).chain(&signature.result);
    all.copied().filter(|var| var.ty().class().is_some())
}
