//! Expressions, with the brackets that reading back needs.

use num_traits::Signed;

use super::writer::{Layout, Mark, Writer, child, is_here};
use crate::stack::deep;
use crate::syntax::Level;
use crate::term::{Attr, Component, Expr, Instr, ModelOp, Name, Op, Part, Quantifier, Term, Var};

/// The level and the two spellings of a binary operator.
fn infix(op: Op) -> Option<(Level, &'static str, &'static str)> {
    let (level, sign) = match op {
        Op::Member => return Some((Level::Member, " ∈ ", " in ")),
        Op::Apart => return Some((Level::Apart, " ≢ ", " apart ")),
        Op::Implies => (Level::Implies, " implies "),
        Op::Or => (Level::Or, " or "),
        Op::And => (Level::And, " and "),
        Op::Eq => (Level::Comparison, " = "),
        Op::Ne => (Level::Comparison, " /= "),
        Op::Lt => (Level::Comparison, " < "),
        Op::Le => (Level::Comparison, " <= "),
        Op::Gt => (Level::Comparison, " > "),
        Op::Ge => (Level::Comparison, " >= "),
        Op::Range => (Level::Range, " .. "),
        Op::Add | Op::Concat => (Level::Sum, " + "),
        Op::Sub => (Level::Sum, " - "),
        Op::Mul => (Level::Product, " * "),
        Op::Div => (Level::Product, " // "),
        Op::Mod => (Level::Product, " \\\\ "),
        _ => return None,
    };
    Some((level, sign, sign))
}

fn level_of(term: Term) -> Level {
    match term.expr() {
        Expr::Quantified(..) => Level::Quantifier,
        Expr::After(..) => Level::After,
        Expr::Op(Op::Not, _) => Level::Not,
        Expr::Old(_) | Expr::Op(Op::Neg | Op::Reverse, _) => Level::Prefix,
        Expr::Int(value) if value.is_negative() => Level::Prefix,
        Expr::Op(op, [_, _]) => infix(op).map_or(Level::Path, |(level, ..)| level),
        _ => Level::Path,
    }
}

/// From a triple to its postcondition.
const TO_POSTCONDITION: [usize; 3] = [1, 1, 0];

impl Writer<'_> {
    /// Writes `term` where nothing looser than `level` may stand.
    pub fn term(&mut self, term: Term, level: Level, mark: Mark<'_>) {
        if self.is_full() {
            return;
        }
        let is_path = matches!(term.expr(), Expr::Dot(..));
        let name = self.name_for(term, mark);
        let shows_mark =
            |path: &[usize]| path.first() != Some(&1) || path.starts_with(&TO_POSTCONDITION);
        let triple = term.as_triple().filter(|_| mark.is_none_or(shows_mark));
        let opens_call =
            matches!(term.expr(), Expr::Op(Op::If, _)) && self.call_start == Some(self.position());
        let needs_brackets = triple.is_none() && level_of(term) < level || opens_call;
        self.bracketed_if(name.is_none() && needs_brackets, |this| {
            let start = this.position();
            match (name, triple) {
                (Some(name), _) => this.put(name.as_str()),
                (_, Some(triple)) => deep(|| this.triple(triple, mark)),
                _ => deep(|| this.by_form(term, mark)),
            }
            // A path marks its own steps.
            if is_here(mark) && (name.is_some() || !is_path) {
                this.marked = start..this.position();
            }
        });
    }

    /// The abbreviation of `term`, unless it would hide the mark.
    pub fn name_for(&self, term: Term, mark: Mark<'_>) -> Option<Name> {
        let whole = || self.prefix.is_none_or(|steps| steps >= term.steps().len());
        self.abbreviation(Part::Term(term)).filter(|_| mark.is_none() || is_here(mark) && whole())
    }

    pub fn enclosed(&mut self, term: Term, mark: Mark<'_>) {
        self.term(term, Level::Quantifier, mark);
    }

    fn by_form(&mut self, term: Term, mark: Mark<'_>) {
        match term.expr() {
            Expr::Int(value) => self.put(&value.to_string()),
            Expr::Bool(value) => self.put(if value { "True" } else { "False" }),
            Expr::Void(_) => self.put("Void"),
            Expr::Empty(_) => self.put("<>"),
            Expr::Var(var) => self.put(&var.to_string()),
            Expr::Current(_) => self.put("Current"),
            Expr::Back(name, _) => self.put(&format!("{name}'")),
            Expr::Attr(attr) => self.put(attr.name().as_str()),
            Expr::Walk(walk, link) => self.walk(walk, link),
            Expr::Power(start, link, count) => self.power(start, link, count, mark),
            Expr::Dot(..) => self.path(term, mark),
            Expr::Reach(start, except) => self.between("reach (", ")", |this| {
                this.enclosed(start, child(mark, 0));
                if !except.is_empty() {
                    this.put(" - ");
                    this.attributes(except);
                }
            }),
            Expr::Old(inner) => {
                self.put("old ");
                self.term(inner, Level::Prefix, child(mark, 0));
            }
            Expr::After(instr, inner) => {
                self.operand(instr);
                self.put(" ; ");
                self.term(inner, Level::After, child(mark, 0));
            }
            Expr::Succeeds(instr) => {
                self.put("succeeds ");
                self.bracketed_block(instr);
            }
            Expr::Op(op, operands) => self.operation(op, operands, mark),
            Expr::Quantified(kind, var, domain, body) => {
                self.quantified(kind, var, domain, body, mark);
            }
            Expr::State(Component::Field(attr)) => self.put(&format!("@{}", attr.name())),
            Expr::State(Component::InUse(class)) => self.put(&format!("@in_use_{}", class.name())),
            Expr::State(Component::Heap) => self.put("@heap"),
            Expr::State(Component::WellFormed) => self.put("@well_formed"),
        }
    }

    fn attributes(&mut self, attributes: &[Attr]) {
        self.between("{", "}", |this| {
            this.commas(attributes, |this, _, attr| this.put(attr.name().as_str()));
        });
    }

    fn triple(&mut self, (pre, instr, post): (Term, Instr, Term), mark: Mark<'_>) {
        self.between("{", "} ", |this| this.enclosed(pre, child(mark, 0)));
        self.block(instr, Layout::Inline);
        let mark = mark.and_then(|path| path.strip_prefix(&TO_POSTCONDITION));
        self.between(" {", "}", |this| this.enclosed(post, mark));
    }

    fn quantified(&mut self, kind: Quantifier, var: Var, domain: Term, body: Term, mark: Mark<'_>) {
        let sign = match kind {
            Quantifier::All => self.spelling("∀", "all"),
            Quantifier::Some => self.spelling("∃", "some"),
            Quantifier::First => "first",
        };
        self.put(&format!("{sign} {var}: "));
        self.term(domain, Level::Implies, child(mark, 0));
        self.put(" | ");
        self.bound.push(var.name());
        self.enclosed(body, child(mark, 1));
        self.bound.pop();
    }

    fn operation(&mut self, op: Op, operands: &[Term], mark: Mark<'_>) {
        if let (Some((level, unicode, ascii)), &[left, right]) = (infix(op), operands) {
            let (before, after) = level.operands();
            self.term(left, before, child(mark, 0));
            self.put(self.spelling(unicode, ascii));
            return self.term(right, after, child(mark, 1));
        }
        match (op, operands) {
            (Op::Not, &[inner]) => {
                self.put("not ");
                self.term(inner, Level::Not, child(mark, 0));
            }
            (Op::Neg | Op::Reverse, &[inner]) => {
                // `--` would start a comment, and `-1` is a number.
                let joins =
                    matches!(inner.expr(), Expr::Int(_) | Expr::Op(Op::Neg | Op::Reverse, _))
                        && self.name_for(inner, child(mark, 0)).is_none();
                self.put("-");
                self.bracketed_if(joins, |this| this.term(inner, Level::Prefix, child(mark, 0)));
            }
            (Op::Count, &[sequence]) => {
                self.term(sequence, Level::Path, child(mark, 0));
                self.put(".count");
            }
            (Op::List, _) => self.between("<", ">", |this| {
                this.commas(operands, |this, index, element| {
                    this.term(*element, Level::Member, child(mark, index));
                });
            }),
            (Op::If, &[test, then, otherwise]) => self.conditional([test, then, otherwise], mark),
            _ => {
                self.applied(op);
                self.arguments(operands, mark);
            }
        }
    }

    fn applied(&mut self, op: Op) {
        match op {
            Op::Apply(function) => self.put(function.name().as_str()),
            Op::Model(model) => {
                self.put(model.name());
                match model {
                    ModelOp::Project(attr) | ModelOp::Replace(attr) => self.attributes(&[attr]),
                    ModelOp::ReachExcept(except) => self.attributes(except),
                    _ => {}
                }
            }
            // An ill-typed term may have any number of operands.
            _ => self.put(&format!("{op:?}")),
        }
    }

    pub fn arguments(&mut self, arguments: &[Term], mark: Mark<'_>) {
        if !arguments.is_empty() {
            self.between(" (", ")", |this| {
                this.commas(arguments, |this, index, term| {
                    this.enclosed(*term, child(mark, index))
                });
            });
        }
    }

    fn conditional(&mut self, mut parts: [Term; 3], mut mark: Mark<'_>) {
        self.put("if ");
        while !self.is_full() {
            let [test, then, otherwise] = parts;
            self.enclosed(test, child(mark, 0));
            self.put(" then ");
            self.enclosed(then, child(mark, 1));
            mark = child(mark, 2);
            match otherwise.expr() {
                Expr::Op(Op::If, &[test, then, rest])
                    if !is_here(mark) && self.name_for(otherwise, mark).is_none() =>
                {
                    self.put(" elseif ");
                    parts = [test, then, rest];
                }
                _ => return self.between(" else ", " end", |this| this.enclosed(otherwise, mark)),
            }
        }
    }
}
