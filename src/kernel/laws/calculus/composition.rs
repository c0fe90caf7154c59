//! How `;` goes through operators, blocks and conditionals.

use super::shapes::{Matched, after, is_current, old_is_now, require, rewrites, without_old};
use crate::kernel::{Form, Law, Mismatch};
use crate::term::{Expr, Instr, Loop, Stmt, Term};

pub static CONST: Law = Law {
    name: "CONST",
    statement: "i ; c = c",
    conditions: "c is made of constants and bound variables",
    explanation: "An instruction changes variables and fields, and c reads neither.",
    form: Form::Rewrite(|term| {
        let (_, inner) = after(term)?;
        require(inner.is_rigid(), Mismatch::NotConstant(inner))?;
        rewrites(term, inner)
    }),
};

pub static CUR: Law = Law {
    name: "CUR",
    statement: "i ; Current = Current",
    conditions: "",
    explanation: "Code may change the fields of its object, but it stays on that object.",
    form: Form::Rewrite(|term| {
        let (_, inner) = after(term)?;
        require(is_current(inner), Mismatch::Shape)?;
        rewrites(term, inner)
    }),
};

pub static DIST: Law = Law {
    name: "DIST",
    statement: "i ; (e § f) = (i ; e) § (i ; f)",
    conditions: "§ is an operator, function, quantifier or <…>, which reads no field itself",
    explanation: "An operator looks only at its operands, so take each of them after i.",
    form: Form::Rewrite(distribute),
};

fn distribute(term: Term) -> Matched {
    let (instr, inner) = after(term)?;
    match inner.expr() {
        Expr::Op(..) => {}
        Expr::Quantified(_, var, ..) => {
            require(!Term::succeeds(instr).mentions(var), Mismatch::Captures(var))?;
        }
        Expr::Dot(..) | Expr::Walk(..) | Expr::Power(..) | Expr::Reach(..) => {
            return Err(Mismatch::ReadsFields(inner));
        }
        _ => return Err(Mismatch::Shape),
    }
    let operands: Vec<_> = inner.children().iter().map(|operand| operand.after(instr)).collect();
    rewrites(term, inner.with_children(&operands))
}

pub static ASSOC: Law = Law {
    name: "ASSOC",
    statement: "(i ; j) ; e = i ; (j ; e)",
    conditions: "no old in e belongs to this ;",
    explanation: "A block runs piece by piece. An old in e would come to mean the state after i.",
    form: Form::Rewrite(|term| {
        let (instr, inner) = after(term)?;
        let Stmt::Seq(first, second) = instr.stmt() else { return Err(Mismatch::Shape) };
        rewrites(term, without_old(inner)?.after(second).after(first))
    }),
};

pub static OLD: Law = Law {
    name: "OLD",
    statement: "i ; old e = e",
    conditions: "",
    explanation: "old steps back over the nearest instruction on its left.",
    form: Form::Rewrite(|term| {
        let (_, mut inner) = after(term)?;
        require(matches!(inner.expr(), Expr::Old(_)), Mismatch::Shape)?;
        while let Expr::Old(earlier) = inner.expr() {
            inner = earlier;
        }
        rewrites(term, old_is_now(inner))
    }),
};

pub static IF: Law = Law {
    name: "IF",
    statement: "(if c then i else j end) ; e = if c then i ; e else j ; e end",
    conditions: "",
    explanation: "The test is made first, and e is read after whichever branch it picks.",
    form: Form::Rewrite(|term| {
        let (instr, inner) = after(term)?;
        let Stmt::If(test, then, otherwise) = instr.stmt() else { return Err(Mismatch::Shape) };
        rewrites(term, Term::if_else(test, inner.after(then), inner.after(otherwise)))
    }),
};

pub static SKIP: Law = Law {
    name: "SKIP",
    statement: "i ; e = e",
    conditions: "i is a check, a cut or the empty block; no old in e belongs to this ;",
    explanation: "These instructions may fail, which is for succeeds to say, but change nothing.",
    form: Form::Rewrite(|term| {
        let (instr, inner) = after(term)?;
        let idle = matches!(instr.stmt(), Stmt::Skip | Stmt::Check(_) | Stmt::Cut(..));
        require(idle, Mismatch::Shape)?;
        rewrites(term, without_old(inner)?)
    }),
};

pub static SKIP_FROM: Law = Law {
    name: "SKIP",
    statement: "(from i until … end) ; e = (i ; from until … end) ; e",
    conditions: "",
    explanation: "The from part runs once, so it may as well stand before the loop.",
    form: Form::Rewrite(|term| {
        let (instr, inner) = after(term)?;
        let Stmt::Loop(whole) = instr.stmt() else { return Err(Mismatch::Shape) };
        require(whole.from != Instr::skip(), Mismatch::Shape)?;
        let bare = Instr::new(Stmt::Loop(Loop { from: Instr::skip(), ..whole }));
        rewrites(term, inner.after(whole.from.then(bare)))
    }),
};
