//! The parts of terms and instructions, for code that treats all forms alike.

use rustc_hash::FxHashSet;

use super::{Assertion, Call, Expr, Instr, Loop, Stmt, Target, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Term(Term),
    Instr(Instr),
}

impl Term {
    /// The direct subterms in the order of the text. None lies inside an instruction.
    pub fn children(self) -> Vec<Term> {
        match self.expr() {
            Expr::Op(_, operands) => operands.to_vec(),
            Expr::Power(a, _, b) | Expr::Dot(a, b) | Expr::Quantified(_, _, a, b) => vec![a, b],
            Expr::Reach(a, _) | Expr::Old(a) | Expr::After(_, a) => vec![a],
            _ => Vec::new(),
        }
    }

    /// The same form over other [`Term::children`].
    pub fn with_children(self, children: &[Term]) -> Term {
        Term::new(match (self.expr(), children) {
            (Expr::Op(op, _), _) => Expr::Op(op, children),
            (Expr::Power(_, link, _), &[start, count]) => Expr::Power(start, link, count),
            (Expr::Dot(..), &[step, tail]) => Expr::Dot(step, tail),
            (Expr::Quantified(kind, var, ..), &[domain, body]) => {
                Expr::Quantified(kind, var, domain, body)
            }
            (Expr::Reach(_, except), &[start]) => Expr::Reach(start, except),
            (Expr::Old(_), &[inner]) => Expr::Old(inner),
            (Expr::After(instr, _), &[inner]) => Expr::After(instr, inner),
            _ => return self,
        })
    }

    /// Whether `var` is read or assigned anywhere in it, other than under a quantifier of its own.
    pub fn mentions(self, var: Var) -> bool {
        let mut found = false;
        let mut pending = vec![Part::Term(self)];
        while let Some(root) = pending.pop() {
            root.visit(|part| match part {
                _ if found => false,
                Part::Instr(instr) => instr.summary().is_some_and(|s| s.may_mention(var)),
                Part::Term(term) => match term.expr() {
                    Expr::Var(other) => {
                        found = other == var;
                        false
                    }
                    Expr::Quantified(_, own, domain, _) if own == var => {
                        pending.push(Part::Term(domain));
                        false
                    }
                    _ => term.summary().may_mention(var),
                },
            });
        }
        found
    }

    /// The variables that it [`Term::mentions`], in the order of the text.
    pub fn variables(self) -> Vec<Var> {
        let mut all = Vec::new();
        Part::Term(self).visit(|part| {
            if let Part::Term(term) = part
                && let Expr::Var(var) = term.expr()
            {
                all.push(var);
            }
            true
        });
        all.retain(|var| var.kind() == super::VarKind::Local || self.mentions(*var));
        all
    }
}

impl Instr {
    /// The same form over other direct parts, or `None` as soon as one has no image.
    pub fn map_parts(self, mut image: impl FnMut(Part) -> Option<Part>) -> Option<Instr> {
        let mut parts = Part::Instr(self).parts().into_iter().map(&mut image);
        let mut next = || parts.next().flatten();
        let term = |part: Option<Part>| match part? {
            Part::Term(term) => Some(term),
            Part::Instr(_) => None,
        };
        let instr = |part: Option<Part>| match part? {
            Part::Instr(instr) => Some(instr),
            Part::Term(_) => None,
        };
        let target = |part| match term(part)?.expr() {
            Expr::Var(var) => Some(Target::Local(var)),
            Expr::Attr(attr) => Some(Target::Attr(attr)),
            _ => None,
        };
        let asserted = |old: &Assertion, part| Some(Assertion { term: term(part)?, ..*old });
        Some(match self.stmt() {
            Stmt::Skip => self,
            Stmt::Seq(..) => instr(next())?.then(instr(next())?),
            Stmt::Assign(..) => Instr::assign(target(next())?, term(next())?),
            Stmt::Create(_) => Instr::new(Stmt::Create(target(next())?)),
            Stmt::Cut(..) => Instr::new(Stmt::Cut(term(next())?, term(next())?)),
            Stmt::If(..) => Instr::new(Stmt::If(term(next())?, instr(next())?, instr(next())?)),
            Stmt::Check(assertions) => {
                let all: Option<Vec<_>> = assertions.iter().map(|a| asserted(a, next())).collect();
                Instr::new(Stmt::Check(&all?))
            }
            Stmt::Call(call) => {
                let result = if call.result.is_some() { Some(target(next())?) } else { None };
                let target = if call.target.is_some() { Some(term(next())?) } else { None };
                let all: Option<Vec<_>> = call.arguments.iter().map(|_| term(next())).collect();
                Instr::new(Stmt::Call(Call { result, target, arguments: &all?, ..call }))
            }
            Stmt::Loop(old) => {
                let from = instr(next())?;
                let all: Option<Vec<_>> =
                    old.invariants.iter().map(|a| asserted(a, next())).collect();
                let (invariants, exit, body) = (&all?, term(next())?, instr(next())?);
                let variant = if old.variant.is_some() { Some(term(next())?) } else { None };
                Instr::new(Stmt::Loop(Loop { from, invariants, exit, body, variant }))
            }
        })
    }
}

impl Part {
    /// The direct parts in the order of the text. What an instruction assigns counts as a term.
    pub fn parts(self) -> Vec<Part> {
        let (term, instr) = (Part::Term, Part::Instr);
        let asserted = |all: &'static [Assertion]| all.iter().map(|a| Part::Term(a.term));
        match self {
            Part::Term(whole) => match whole.expr() {
                Expr::After(first, inner) => vec![instr(first), term(inner)],
                Expr::Succeeds(inner) => vec![instr(inner)],
                _ => whole.children().into_iter().map(term).collect(),
            },
            Part::Instr(whole) => match whole.stmt() {
                Stmt::Skip => Vec::new(),
                Stmt::Seq(first, second) => vec![instr(first), instr(second)],
                Stmt::Assign(target, value) => vec![term(target.term()), term(value)],
                Stmt::Create(target) => vec![term(target.term())],
                Stmt::Cut(left, right) => vec![term(left), term(right)],
                Stmt::If(test, then, otherwise) => vec![term(test), instr(then), instr(otherwise)],
                Stmt::Check(assertions) => asserted(assertions).collect(),
                Stmt::Call(call) => {
                    let ends = call.result.map(Target::term).into_iter().chain(call.target);
                    ends.chain(call.arguments.iter().copied()).map(term).collect()
                }
                Stmt::Loop(Loop { from, invariants, exit, body, variant }) => {
                    let head = [instr(from)].into_iter().chain(asserted(invariants));
                    head.chain([term(exit), instr(body)]).chain(variant.map(term)).collect()
                }
            },
        }
    }

    /// Meets each distinct part once, outer and left ones first, and enters those for which
    /// `enter` says so. It does not follow calls.
    pub fn visit(self, mut enter: impl FnMut(Part) -> bool) {
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            if seen.insert(part) && enter(part) {
                pending.extend(part.parts().into_iter().rev());
            }
        }
    }

    /// False only if `var` does not occur in it at all.
    pub fn may_mention(self, var: Var) -> bool {
        match self {
            Part::Term(term) => term.summary().may_mention(var),
            Part::Instr(instr) => instr.summary().is_none_or(|summary| summary.may_mention(var)),
        }
    }
}
