//! What is said about the rules on triples, and about the goals of a contract.

use super::help::RuleHelp;
use super::{Row, Style, Text, Voice, count};
use crate::kernel::effects::is_simple_setter;
use crate::kernel::laws::calculus::GC;
use crate::session::Planned;
use crate::tactic::Misfit;
use crate::term::{Instr, Stmt};

pub static TRIPLE_RULES: &[RuleHelp] = &[
    RuleHelp {
        name: "SEQ",
        statement: "{P} i ; j {Q}  follows from  {P} i {R}  and  {R} j {Q}",
        explanation: "Write `SEQ R`, or `SEQ R at N` to put R after the first N instructions. In R, `old` is the start.",
    },
    RuleHelp {
        name: "ASSIGN",
        statement: "{P} x := e {Q}  follows from  P implies (x := e) ; Q",
        explanation: "Works out what the assignment needs. In a block it takes off the last instruction, and what that needs becomes the postcondition. It also takes `create`, `check` and simple setters.",
    },
    RuleHelp {
        name: "COND",
        statement: "{P} if c then i else j end {Q}  follows from  {P and c} i {Q}  and  {P and not c} j {Q}",
        explanation: "Instructions after the conditional go into both branches. P must make c safe to evaluate.",
    },
    RuleHelp {
        name: "WHILE",
        statement: "{P} from s until c loop b end {Q}  follows from  {P} s {I},  {I and not c} b {I},  I and c implies Q,  I and not c implies V >= 0,  {I and not c} b {V < old V}",
        explanation: "Write `WHILE I, … variant V`; what the loop itself states counts too. For further loops in the code, go on with `then J variant W`.",
    },
    RuleHelp {
        name: "LOOP",
        statement: "succeeds (i),  i ; Q  and  i ; E = E  each follow from a triple about i",
        explanation: "Another name for WHILE, which takes these goals too. An invariant that is no claim must keep its value.",
    },
    RuleHelp {
        name: "CONSEQ",
        statement: "{P} i {Q}  follows from  {P2} i {Q2},  P implies P2  and  Q2 implies Q",
        explanation: "Write `CONSEQ P2, Q2`, or `CONSEQ P2` to keep the postcondition.",
    },
    RuleHelp {
        name: "CALL",
        statement: "succeeds (x.r (l)) and (x.r (l) ; ensure)  follows from  x /= Void, safe arguments and require",
        explanation: "Adds what the proved contract says of the goal's next call to the hypotheses.",
    },
    RuleHelp {
        name: "AC",
        statement: "{P} x.r (l) {Q}  =  x.({x'.P} r (x'.l) {x'.Q}), where P implies x /= Void",
        explanation: "A triple about a qualified call is one about the unqualified call, seen from the target.",
    },
    RuleHelp {
        name: "AC'",
        statement: "AC, then UC and SAFE on the call",
        explanation: "Goes to the target, and puts the routine's body and contract in the call's place.",
    },
    RuleHelp { name: GC.name, statement: GC.statement, explanation: GC.explanation },
];

impl Voice {
    pub(super) fn misfit(&self, text: &mut Text, rule: &str, instr: Instr, why: Misfit) {
        let code = self.printer.instr(instr);
        let (sentence, advice) = match why {
            Misfit::Kind => (format!("{rule} does not fit  {code}"), fitting(instr).to_owned()),
            Misfit::Cut(length) => (
                format!("There is no such place in  {code}"),
                format!("It has {length} instructions, so `at` takes a number from 1 to {}.", length - 1),
            ),
            Misfit::Loops(loops) => (
                format!("There is only {} in  {code}", count(loops, "loop")),
                "Each `then` starts the clauses of one more.".into(),
            ),
            Misfit::Old(old) => (
                format!("{rule} cuts the code, and the `old` in  {}  would come to mean the middle.", self.term(old)),
                "It has no single value that a variable could hold. Name what it says in the precondition, or use `intro` and the rules on `;`.".into(),
            ),
        };
        text.say(Style::Bad, format!("  {sentence}"));
        text.say(Style::Plain, format!("  {advice}"));
        for help in TRIPLE_RULES.iter().filter(|help| help.name == rule && why == Misfit::Kind) {
            text.say(Style::Faint, format!("  {rule} says:  {}", help.statement));
        }
    }

    /// What `prove` added to the program's own text.
    pub fn planned(&self, planned: &Planned) -> Text {
        let mut text = Text::default();
        let loops = planned.facts.loops.iter().zip(1..).filter(|(facts, _)| !facts.is_empty());
        for (facts, number) in loops {
            let which = if planned.facts.loops.len() > 1 {
                format!("loop {number}")
            } else {
                "the loop".into()
            };
            text.say(Style::Plain, format!("Inferred at {which}, and among the goals:"));
            text.rows.extend(
                facts.iter().map(|f| Row::new(Style::Plain, format!("    {}", self.term(*f)))),
            );
        }
        for (var, old) in &planned.plan.variables {
            if planned.plan.goals.iter().any(|goal| goal.claim.mentions(*var)) {
                text.say(Style::Faint, self.logical(*var, *old));
            }
        }
        text
    }
}

/// Which rule the code does call for.
fn fitting(code: Instr) -> &'static str {
    let statements = code.statements();
    let (first, last) = (statements.first().unwrap_or(&code), statements.last().unwrap_or(&code));
    match (first.stmt(), last.stmt(), statements.len()) {
        (_, Stmt::Loop(_), _) => "It ends in a loop: `WHILE I variant V` takes that.",
        (Stmt::If(..), ..) => "It starts with a conditional: COND takes that.",
        (_, Stmt::Call(call), 0 | 1) if !is_simple_setter(call.routine) => {
            "It is a call: CALL takes that."
        }
        (_, Stmt::Call(call), _) if !is_simple_setter(call.routine) => {
            "It ends in a call: `SEQ R` cuts that off."
        }
        (_, Stmt::If(..), _) => "It ends in a conditional: `SEQ R` cuts that off.",
        (.., 0 | 1) => "It is one plain instruction: ASSIGN takes that.",
        _ => "ASSIGN takes off its last instruction, and `SEQ R` cuts it in two.",
    }
}
