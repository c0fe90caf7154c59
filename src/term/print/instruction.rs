//! Instructions, on one line or on several.

use super::writer::{Layout, Writer};
use crate::stack::deep;
use crate::syntax::Level;
use crate::term::{Assertion, Call, Instr, Loop, Part, Stmt, Target, Term};

impl Layout {
    fn inner(self) -> Layout {
        match self {
            Layout::Inline => Layout::Inline,
            Layout::Lines(depth) => Layout::Lines(depth + 1),
        }
    }
}

impl Writer<'_> {
    /// `inline`, or a new line.
    fn gap(&mut self, layout: Layout, inline: &str) {
        match layout {
            Layout::Inline => self.put(inline),
            Layout::Lines(_) if self.is_full() => {}
            Layout::Lines(depth) => self.put(&format!("\n{}", "    ".repeat(depth))),
        }
    }

    fn keyword(&mut self, layout: Layout, keyword: &str) {
        self.gap(layout, " ");
        self.put(keyword);
    }

    fn is_named(&self, instr: Instr) -> bool {
        self.abbreviation(Part::Instr(instr)).is_some()
    }

    /// What stands left of `;`.
    pub fn operand(&mut self, instr: Instr) {
        if self.is_named(instr) || matches!(instr.stmt(), Stmt::Call(Call { result: None, .. })) {
            self.block(instr, Layout::Inline);
        } else {
            self.bracketed_block(instr);
        }
    }

    pub fn bracketed_block(&mut self, instr: Instr) {
        self.bracketed_if(instr != Instr::skip() || self.is_named(instr), |this| {
            this.block(instr, Layout::Inline);
        });
    }

    pub fn block(&mut self, instr: Instr, layout: Layout) {
        if self.is_full() {
            return;
        }
        match self.abbreviation(Part::Instr(instr)) {
            Some(name) => self.put(name.as_str()),
            None => deep(|| self.statement(instr, layout)),
        }
    }

    /// The block after a keyword. An empty one needs no `()` there.
    fn part(&mut self, instr: Instr, layout: Layout) {
        if instr != Instr::skip() {
            self.gap(layout.inner(), " ");
            self.block(instr, layout.inner());
        }
    }

    fn statement(&mut self, instr: Instr, layout: Layout) {
        match instr.stmt() {
            Stmt::Skip => self.put("()"),
            Stmt::Seq(first, second) => {
                self.block(first, layout);
                self.gap(layout, " ; ");
                match second.stmt() {
                    Stmt::Seq(..) => self.operand(second),
                    _ => self.block(second, layout),
                }
            }
            Stmt::Assign(target, value) => {
                self.assigned(target);
                self.enclosed(value, None);
            }
            Stmt::Call(call) => self.call(call),
            Stmt::Create(target) => {
                self.put("create ");
                self.enclosed(target.term(), None);
            }
            Stmt::If(..) => self.branching(instr, layout),
            Stmt::Loop(repeated) => self.repetition(repeated, layout),
            Stmt::Check(assertions) => {
                self.put("check");
                let layout = if assertions.len() > 1 { layout } else { Layout::Inline };
                self.assertions(assertions, layout);
                self.keyword(layout, "end");
            }
            Stmt::Cut(left, right) => {
                self.put("cut ");
                self.commas(&[left, right], |this, _, side| this.term(*side, Level::Range, None));
            }
        }
    }

    fn assigned(&mut self, target: Target) {
        self.enclosed(target.term(), None);
        self.put(" := ");
    }

    fn call(&mut self, call: Call<'_>) {
        match call.result {
            Some(result) => self.assigned(result),
            None => self.call_start = Some(self.position()),
        }
        if let Some(target) = call.target {
            self.term(target, Level::Path, None);
            self.put(".");
        }
        self.put(call.routine.signature().name.as_str());
        self.arguments(call.arguments, None);
    }

    fn branching(&mut self, whole: Instr, layout: Layout) {
        let mut rest = whole;
        while let Stmt::If(condition, then, otherwise) = rest.stmt()
            && !self.is_named(rest)
            && !self.is_full()
        {
            if rest == whole {
                self.put("if ")
            } else {
                self.keyword(layout, "elseif ")
            }
            self.enclosed(condition, None);
            self.put(" then");
            self.part(then, layout);
            rest = otherwise;
        }
        if rest != Instr::skip() {
            self.keyword(layout, "else");
            self.part(rest, layout);
        }
        self.keyword(layout, "end");
    }

    fn repetition(&mut self, repeated: Loop<'_>, layout: Layout) {
        self.put("from");
        self.part(repeated.from, layout);
        if !repeated.invariants.is_empty() {
            self.keyword(layout, "invariant");
            self.assertions(repeated.invariants, layout);
        }
        self.clause("until", repeated.exit, layout);
        self.keyword(layout, "loop");
        self.part(repeated.body, layout);
        if let Some(variant) = repeated.variant {
            self.clause("variant", variant, layout);
        }
        self.keyword(layout, "end");
    }

    fn clause(&mut self, keyword: &str, term: Term, layout: Layout) {
        self.keyword(layout, keyword);
        self.assertions(&[Assertion { tag: None, term }], layout);
    }

    fn assertions(&mut self, assertions: &[Assertion], layout: Layout) {
        for (index, assertion) in assertions.iter().enumerate() {
            self.gap(layout.inner(), if index == 0 { " " } else { ", " });
            if let Some(tag) = assertion.tag {
                self.put(&format!("{tag}: "));
            }
            self.enclosed(assertion.term, None);
        }
    }
}
