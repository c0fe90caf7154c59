//! The loops of some code, and the routines that a subject names.

use super::Subject;
use crate::term::{IndexSet, Instr, Loop, Part, Routine, Stmt, Term};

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

/// The routines that its code or its assertions call.
pub fn called_in(subject: &Subject) -> IndexSet<Routine> {
    let mut found = IndexSet::default();
    Part::Term(Term::all_of(subject.texts())).visit(|part| {
        if let Part::Instr(instr) = part
            && let Stmt::Call(call) = instr.stmt()
        {
            found.insert(call.routine);
        }
        true
    });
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
