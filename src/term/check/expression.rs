//! Expressions other than paths. `Void` and `<>` take their types from what stands beside them.

use super::checker::{At, Checker};
use super::{Checked, Need, Problem};
use crate::stack::deep;
use crate::syntax::ast::{self, ExprKind, StepKind};
use crate::syntax::{BinaryOp, Level, MAX_NESTING, SyntaxProblem};
use crate::term::{Assertion, Expr, Name, Op, Quantifier, Term, Type, Var};

impl Checker<'_> {
    pub fn typed(&mut self, expr: &ast::Expr, ty: Type, at: At) -> Checked<Term> {
        self.meeting(expr, Need::Type(ty), at)
    }

    pub fn meeting(&mut self, expr: &ast::Expr, need: Need, at: At) -> Checked<Term> {
        let hint = if let Need::Type(ty) = need { Some(ty) } else { None };
        let term = self.term(expr, hint, at)?;
        need.check(term.ty(), expr.span).map(|()| term)
    }

    pub fn assertion(&mut self, text: &ast::Assertion, need: Need, at: At) -> Checked<Assertion> {
        let tag = text.tag.as_ref().map(|tag| Name::new(&tag.text));
        Ok(Assertion { tag, term: self.meeting(&text.expr, need, at)? })
    }

    /// `hint` is the type that the caller will insist on.
    pub fn term(&mut self, expr: &ast::Expr, hint: Option<Type>, at: At) -> Checked<Term> {
        deep(|| self.by_form(expr, hint, at))
    }

    fn by_form(&mut self, expr: &ast::Expr, hint: Option<Type>, at: At) -> Checked<Term> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Int(value) => Term::new(Expr::Int(value)),
            ExprKind::Bool(value) => Term::bool(*value),
            ExprKind::Void => match hint {
                None => Term::void(self.likeliest_class()),
                Some(Type::Ref(class)) => Term::void(class),
                Some(other) => return Err(Problem::VoidIsReference(other).at(span)),
            },
            ExprKind::List(elements) if elements.is_empty() => Term::new(Expr::Empty(match hint {
                None => Type::Ref(self.likeliest_class()),
                Some(Type::Sequence(element)) => *element,
                Some(other) => return Err(Problem::EmptyIsSequence(other).at(span)),
            })),
            ExprKind::List(elements) => {
                let hint = hint.and_then(Type::element);
                let elements = self.alike(elements.iter(), hint, Need::Element, at)?;
                let list = Term::op(Op::List, &elements);
                if std::iter::successors(Some(list.ty()), |ty| ty.element()).count() > MAX_NESTING {
                    return Err(Problem::Syntax(SyntaxProblem::TooDeep).at(span));
                }
                list
            }
            ExprKind::Path(steps) => self.path(steps, hint, at, false)?,
            ExprKind::Not(inner) => self.typed(inner, Type::Boolean, at)?.negated(),
            ExprKind::Minus(inner) => {
                let operand = self.term(inner, hint, at)?;
                Need::NumberOrSequence.check(operand.ty(), inner.span)?;
                let op = if operand.ty() == Type::Integer { Op::Neg } else { Op::Reverse };
                Term::op(op, &[operand])
            }
            ExprKind::Old(inner) => at.old_of(self.term(inner, hint, at.under_old(span)?)?),
            ExprKind::Chain(operands, operators) => self.chain(operands, operators, hint, at)?,
            ExprKind::After(statements, value) => {
                let at = at.after_instruction(span)?;
                let each = statements.iter().map(|s| self.statement(s, at, &mut Vec::new()));
                let instrs = each.collect::<Checked<Vec<_>>>()?;
                instrs.into_iter().rfold(self.term(value, hint, at)?, Term::after)
            }
            ExprKind::If(branches, otherwise) => self.conditional(branches, otherwise, hint, at)?,
            ExprKind::Quantified(quantified) => self.quantified(quantified, at)?,
            ExprKind::Reach(start, except) => {
                let origin = self.term(start, None, at.reading_state(span)?)?;
                let class = self.class_of(origin, start.span)?;
                let except = except.iter().map(|name| self.attribute(class, name));
                Term::new(Expr::Reach(origin, &except.collect::<Checked<Vec<_>>>()?))
            }
            ExprKind::Succeeds(block) => {
                Term::succeeds(self.block(block, at.after_instruction(span)?, &mut Vec::new())?)
            }
            ExprKind::Triple(pre, block, post) => {
                let later = at.after_instruction(span)?;
                let pre = self.typed(pre, Type::Boolean, at)?;
                let instr = self.block(block, later, &mut Vec::new())?;
                Term::triple(pre, instr, self.typed(post, Type::Boolean, later)?)
            }
        })
    }

    /// Whether only its surroundings can tell its type.
    pub fn is_untyped(&self, expr: &ast::Expr) -> bool {
        let all = |exprs: &[ast::Expr]| exprs.iter().all(|expr| self.is_untyped(expr));
        deep(|| match &expr.kind {
            ExprKind::Void => true,
            ExprKind::List(elements) => all(elements),
            ExprKind::Chain(operands, operators) => operators[0] == BinaryOp::Plus && all(operands),
            ExprKind::Minus(inner) | ExprKind::Old(inner) | ExprKind::After(_, inner) => {
                self.is_untyped(inner)
            }
            ExprKind::If(branches, otherwise) => {
                self.is_untyped(otherwise)
                    && branches.iter().all(|(_, value)| self.is_untyped(value))
            }
            ExprKind::Path(steps) => match expr.as_name() {
                Some(name) => (self.scope.abbreviations.get(Name::new(&name.text)))
                    .is_some_and(|abbreviation| abbreviation.is_untyped),
                None => steps.last().is_some_and(|last| self.is_untyped_step(last)),
            },
            _ => false,
        })
    }

    pub fn is_untyped_step(&self, step: &ast::Step) -> bool {
        match &step.kind {
            StepKind::Group(inner) => self.is_untyped(inner),
            StepKind::Old(inner) => self.is_untyped_step(inner),
            _ => false,
        }
    }

    /// Expressions of one type, which the first that has a type of its own decides.
    fn alike<'e>(
        &mut self,
        exprs: impl Iterator<Item = &'e ast::Expr>,
        hint: Option<Type>,
        need: Need,
        at: At,
    ) -> Checked<Vec<Term>> {
        let exprs: Vec<&ast::Expr> = exprs.collect();
        let leader = exprs.iter().position(|expr| !self.is_untyped(expr)).unwrap_or(0);
        let first = self.term(exprs[leader], hint, at)?;
        need.check(first.ty(), exprs[leader].span)?;
        let each = exprs.iter().enumerate().map(|(index, expr)| match index == leader {
            true => Ok(first),
            false => self.typed(expr, first.ty(), at),
        });
        each.collect()
    }

    fn chain(
        &mut self,
        operands: &[ast::Expr],
        operators: &[BinaryOp],
        hint: Option<Type>,
        at: At,
    ) -> Checked<Term> {
        let mut each = |need: Need| -> Checked<Vec<Term>> {
            operands.iter().map(|operand| self.meeting(operand, need, at)).collect()
        };
        let terms = match operators[0] {
            BinaryOp::Implies | BinaryOp::Or | BinaryOp::And => each(Need::Type(Type::Boolean))?,
            BinaryOp::Apart => each(Need::Objects)?,
            BinaryOp::Eq | BinaryOp::Ne => self.compared(&operands[0], &operands[1], at)?,
            BinaryOp::Member => self.membership(&operands[0], &operands[1], at)?,
            _ if operators.iter().all(|op| *op == BinaryOp::Plus) => {
                self.alike(operands.iter(), hint, Need::NumberOrSequence, at)?
            }
            _ => each(Need::Type(Type::Integer))?,
        };
        if operators[0].level() == Level::Implies {
            let (premises, conclusion) = terms.split_at(operators.len());
            return Ok(premises.iter().rfold(conclusion[0], |rest, premise| premise.implies(rest)));
        }
        let join = |left: Term, (op, right): (&BinaryOp, &Term)| {
            Term::op(operation(*op, left.ty()), &[left, *right])
        };
        Ok(operators.iter().zip(&terms[1..]).fold(terms[0], join))
    }

    fn compared(&mut self, left: &ast::Expr, right: &ast::Expr, at: At) -> Checked<Vec<Term>> {
        if self.is_untyped(left) || self.is_untyped(right) {
            return self.alike([left, right].into_iter(), None, Need::Anything, at);
        }
        let (first, second) = (self.term(left, None, at)?, self.term(right, None, at)?);
        match first.ty() == second.ty() {
            true => Ok(vec![first, second]),
            false => {
                Err(Problem::Incomparable(first.ty(), second.ty()).at(left.span.to(right.span)))
            }
        }
    }

    fn membership(&mut self, item: &ast::Expr, group: &ast::Expr, at: At) -> Checked<Vec<Term>> {
        if self.is_untyped(group) {
            let item = self.meeting(item, Need::Element, at)?;
            return Ok(vec![item, self.typed(group, Type::sequence_of(item.ty()), at)?]);
        }
        let whole = self.term(group, None, at)?;
        let need = match whole.ty() {
            Type::Objects => Need::Reference,
            Type::Sequence(element) => Need::Type(*element),
            found => {
                return Err(Problem::Mismatch { expected: Need::Sequence, found }.at(group.span));
            }
        };
        Ok(vec![self.meeting(item, need, at)?, whole])
    }

    fn conditional(
        &mut self,
        branches: &[(ast::Expr, ast::Expr)],
        otherwise: &ast::Expr,
        hint: Option<Type>,
        at: At,
    ) -> Checked<Term> {
        let conditions = branches.iter().map(|(test, _)| self.typed(test, Type::Boolean, at));
        let conditions = conditions.collect::<Checked<Vec<_>>>()?;
        let values = branches.iter().map(|(_, value)| value).chain([otherwise]);
        let values = self.alike(values, hint, Need::Anything, at)?;
        let choose = |rest, (test, value): (&Term, &Term)| Term::if_else(*test, *value, rest);
        Ok(conditions.iter().zip(&values).rfold(values[branches.len()], choose))
    }

    fn quantified(&mut self, text: &ast::Quantified, at: At) -> Checked<Term> {
        let domain = self.meeting(&text.domain, Need::Sequence, at)?;
        let ty = domain.ty().element().unwrap_or(Type::Invalid);
        let var = Var::bound(Name::new(&text.variable.text), ty).stamped(text.variable.stamp);
        self.bound.push(var);
        let body = self.typed(&text.body, Type::Boolean, at);
        self.bound.pop();
        let kind = if text.universal { Quantifier::All } else { Quantifier::Some };
        Ok(Term::new(Expr::Quantified(kind, var, domain, body?)))
    }
}

fn operation(op: BinaryOp, left: Type) -> Op {
    match op {
        BinaryOp::Implies => Op::Implies,
        BinaryOp::Or => Op::Or,
        BinaryOp::And => Op::And,
        BinaryOp::Eq => Op::Eq,
        BinaryOp::Ne => Op::Ne,
        BinaryOp::Lt => Op::Lt,
        BinaryOp::Le => Op::Le,
        BinaryOp::Gt => Op::Gt,
        BinaryOp::Ge => Op::Ge,
        BinaryOp::Member => Op::Member,
        BinaryOp::Apart => Op::Apart,
        BinaryOp::Range => Op::Range,
        BinaryOp::Plus if left == Type::Integer => Op::Add,
        BinaryOp::Plus => Op::Concat,
        BinaryOp::Minus => Op::Sub,
        BinaryOp::Times => Op::Mul,
        BinaryOp::Quotient => Op::Div,
        BinaryOp::Remainder => Op::Mod,
    }
}
