//! The loops of some code, and the routines that a subject names.

use super::Subject;
use crate::term::{Expr, Function, IndexSet, Instr, Loop, Op, Part, Routine, Stmt, Term};

#[derive(Clone, Copy, Debug)]
pub struct LoopAt {
    pub instr: Instr,
    pub parts: Loop<'static>,
    /// Its number among the statements.
    pub statement: usize,
}

/// In the order of the text, which gives each loop its number.
pub fn loops_of(instr: Instr) -> Vec<LoopAt> {
    let as_loop = |(statement, instr): (usize, Instr)| match instr.stmt() {
        Stmt::Loop(parts) => Some(LoopAt { instr, parts, statement }),
        _ => None,
    };
    numbered(instr).into_iter().filter_map(as_loop).collect()
}

/// All statements, with the numbers of [`Instr::statement_count`].
pub fn numbered(instr: Instr) -> Vec<(usize, Instr)> {
    let (mut found, mut pending) = (Vec::new(), vec![instr]);
    while let Some(instr) = pending.pop() {
        match instr.stmt() {
            Stmt::Seq(first, second)
            | Stmt::If(_, first, second)
            | Stmt::Loop(Loop { from: first, body: second, .. }) => pending.extend([second, first]),
            _ => {}
        }
        if !matches!(instr.stmt(), Stmt::Skip | Stmt::Seq(..)) {
            found.push((found.len(), instr));
        }
    }
    found
}

/// The routines that the instructions in `claims` call.
pub fn called_in(claims: &[Term]) -> IndexSet<Routine> {
    let mut found = IndexSet::default();
    Part::Term(Term::all_of(claims.iter().copied())).visit(|part| {
        if let Part::Instr(instr) = part
            && let Stmt::Call(call) = instr.stmt()
        {
            found.insert(call.routine);
        }
        true
    });
    found
}

/// The functions that `terms` apply, also in the code and contracts of all that they call. To the
/// kernel each has a value, so a claim that names one counts only once its variant is proved.
pub fn functions_in(terms: &[Term]) -> IndexSet<Function> {
    let (mut found, mut callees) = (IndexSet::default(), IndexSet::default());
    let mut pending = terms.to_vec();
    while let Some(root) = pending.pop() {
        Part::Term(root).visit(|part| {
            match part {
                Part::Term(term) => {
                    if let Expr::Op(Op::Apply(function), _) = term.expr() {
                        found.insert(function);
                    }
                }
                Part::Instr(instr) => {
                    if let Stmt::Call(call) = instr.stmt()
                        && callees.insert(call.routine)
                    {
                        pending.push(Term::all_of(Subject::Routine(call.routine).texts()));
                    }
                }
            }
            true
        });
    }
    found
}

/// Every term in `whole`, also inside its instructions, outer ones first.
pub fn subterms(whole: Term) -> Vec<Term> {
    let mut found = Vec::new();
    Part::Term(whole).visit(|part| {
        if let Part::Term(term) = part {
            found.push(term);
        }
        true
    });
    found
}
