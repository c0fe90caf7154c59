//! `help`: the commands, and each rule from the table of laws.

pub use super::triples::TRIPLE_RULES;
use super::{Layout, Row, Style, Text, Voice, commas};
use crate::kernel::laws::{Audience, groups};
use crate::prover::Budget;
use crate::prover::refute::{Counterexample, refute};
use crate::tactic::{ARITHMETIC, INTEGRAL, Library, user_laws};
use crate::term::check::Scope;
use crate::term::{IndexSet, Op};
use crate::view::corrections::{CORRECTIONS, Correction};

const CORRECTION_BUDGET: u64 = 1_000_000;

pub struct CommandHelp {
    pub section: &'static str,
    pub name: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
}

macro_rules! commands {
    ($($section:literal { $($name:literal, $usage:literal, $summary:literal, $example:literal;)* })*) => {
        &[$($(CommandHelp { section: $section, name: $name, usage: $usage, summary: $summary, example: $example },)*)*]
    };
}

pub static COMMANDS: &[CommandHelp] = commands! {
    "Stating a goal" {
        "goal", "goal [name:] E [given P, tag: Q]", "Prove a claim, or calculate any other expression.", "goal next: (n := n + 1) ; n > 0 given n >= 0";
        "prove", "prove NAME", "Prove the contract of a routine or theorem.", "prove LIST.reverse";
        "in", "in CLASS[.routine]", "Let later goals use the names of a class or routine.", "in LIST.reverse";
        "var", "var x, y: T", "Declare variables, which hold any values.", "var m, n: INTEGER";
        "let", "let name = …", "Abbreviate an expression or an (instruction).", "let i1 = (temp := previous)";
    }
    "Rewriting" {
        "RULE", "RULE [back] [at N | at TERM | all]", "Apply a rule; `back` reads it from right to left.", "DIST at 2";
        "=", "= TERM by RULE, …", "Write the next line yourself, and name the rules.", "= n + 1 by AX";
        "use", "use NAME [back] [at …]", "Rewrite with a lemma or hypothesis; `use NAME (x, y)` adds an instance.", "use h1 back";
        "unfold", "unfold f [back] [at …]", "Replace a function by its definition.", "unfold factorial";
        "simplify", "simplify", "Remove each `;` by the rules.", "";
    }
    "Logic" {
        "auto", "auto [all | using LEMMA, …]", "Prove the goal, or show a state that breaks it.", "";
        "have", "have [tag:] P", "Prove P first, then use it.", "have short: x /= y";
        "cases", "cases P", "Prove the goal with P, and again with not P.", "cases x = Void";
        "split", "split", "Prove each part of `P and Q`.", "";
        "intro", "intro [name]", "Assume the left of `implies`, or take any element of a `∀`.", "";
        "witness", "witness E", "Give the element that a `∃` asks for.", "witness first.right";
        "induct", "induct n", "Prove the goal for n <= 0, then for n from all smaller values.", "";
    }
    "Ending a proof" {
        "qed", "qed", "Have the kernel check the whole proof, and keep it as a lemma.", "";
        "admit", "admit", "Leave the goal unproved. All that rests on it is marked.", "";
        "abort", "abort", "Drop the proof.", "";
    }
    "Finding your way" {
        "goals", "goals", "List the open goals.", "";
        "focus", "focus N | NAME", "Turn to another goal.", "focus 2";
        "rules", "rules", "List the rules that match now.", "";
        "hint", "hint", "Get a hint; ask again for a stronger one.", "";
        "refute", "refute", "Look for a heap on which the goal is false.", "";
        "explain", "explain", "Show the last `auto`, `simplify` or written line one rule at a time.", "";
        "proof", "proof [NAME]", "Print the calculation so far, or a finished one.", "";
        "outline", "outline [NAME]", "Print the program with the assertion at each point.", "";
        "lemmas", "lemmas", "List the proofs of this session.", "";
        "aliases", "aliases INSTRUCTION | ROUTINE", "Show what may be aliased after it, or at each point in it.", "aliases y := x ; x := x.a";
        "alias", "alias e, f", "Say whether e and f may then be aliased.", "alias x, y.a";
        "effects", "effects ROUTINE", "Show what a routine sets, and what it may change.", "effects LINKABLE.set_right";
        "undo", "undo", "Take back the last command.", "";
        "redo", "redo", "Do again what was taken back.", "";
        "resume", "resume [NAME]", "Return to a proof that a later goal set aside.", "";
        "manual", "manual on | off", "Leave every side condition to you, or not.", "";
        "help", "help [TOPIC]", "Explain a rule, a command, or the `symbols`.", "help ICX";
    }
    "On an exercise sheet" {
        "exercises", "exercises", "List the exercises, and how each stands.", "";
        "exercise", "exercise [NAME | N]", "Open an exercise, or the next that is left to do.", "exercise 2";
        "state", "state ASSIGNMENTS", "Answer an exercise that asks for a start state.", "state first = [1, 2]; n = 3";
    }
    "Files" {
        "load", "load FILE", "Load a program, a session, a tactic file or an exercise sheet.", "load examples/reverse.e";
        "save", "save[!] [FILE]", "Save the session. Only `save!` replaces a file that is new to this shell.", "save mine.ron";
        "step", "step FILE.ron [NAME]", "Walk through a saved proof, and take over at any line.", "step sessions/counter.ron";
        "next", "next", "Take the next saved step.", "";
        "back", "back", "Go one step back.", "";
        "recover", "recover [discard]", "Bring back, or drop, the unsaved work of an earlier run.", "";
        "quit", "quit", "Leave the shell.", "";
    }
};

/// A rule that is no single law of the kernel.
pub struct RuleHelp {
    pub name: &'static str,
    pub statement: &'static str,
    pub explanation: &'static str,
}

pub static OTHER_RULES: &[RuleHelp] = &[
    RuleHelp {
        name: INTEGRAL,
        statement: "∀ o: p.∫a | P  follows from P for p.a^n, given n >= 0 and p.a^n /= Void",
        explanation: "Each object on a list is some number of steps from its start.",
    },
    RuleHelp {
        name: ARITHMETIC,
        statement: "n + 1 + 1 = n + 2, and the like",
        explanation: "Collects the terms of an integer expression, and works out what is constant.",
    },
];

pub fn overview(library: &Library) -> Text {
    let mut text = Text::default();
    for section in COMMANDS.chunk_by(|a, b| a.section == b.section) {
        text.say(Style::Plain, section[0].section);
        for command in section {
            text.push(
                Row::new(Style::Name, format!("  {}", command.usage))
                    .tab(38)
                    .plain(command.summary),
            );
        }
    }
    text.append(rules(library));
    text
}

pub fn rules(library: &Library) -> Text {
    let mut text = Text::of(Style::Plain, "Rules (`help NAME` explains each)");
    let mut list = |title: &str, names: Vec<&str>| {
        text.push(
            Row::new(Style::Plain, format!("  {title}: "))
                .add(Style::Name, commas(IndexSet::from_iter(names))),
        );
    };
    for group in groups().filter(|group| group.audience == Audience::Users) {
        list(group.title, group.laws.iter().map(|law| law.name).collect());
    }
    list("Triples", TRIPLE_RULES.iter().map(|rule| rule.name).collect());
    list("Others", OTHER_RULES.iter().map(|rule| rule.name).collect());
    list(
        "Derived tactics",
        library.all_derived().iter().map(|tactic| tactic.name.as_str()).collect(),
    );
    text
}

/// `None` if nothing has this name.
pub fn topic(name: &str, library: &Library, voice: &Voice) -> Option<Text> {
    let mut text = Text::default();
    let is_it = |other: &str| other.eq_ignore_ascii_case(name);
    let mut rule = |name: &str, statement: &str, conditions: &str, explanation: &str| {
        text.push(Row::new(Style::Name, name).plain(format!(":  {statement}")));
        if !conditions.is_empty() {
            text.say(Style::Plain, format!("  Conditions: {conditions}."));
        }
        text.say(Style::Plain, format!("  {explanation}"));
    };
    for law in user_laws().filter(|law| is_it(law.name)) {
        rule(law.name, law.statement, law.conditions, law.explanation);
    }
    for other in TRIPLE_RULES.iter().chain(OTHER_RULES).filter(|other| is_it(other.name)) {
        rule(other.name, other.statement, "", other.explanation);
    }
    if let Some(tactic) = library.derived(name) {
        let made_of =
            format!("derived from {}", commas(tactic.rules().iter().map(|rule| rule.name())));
        rule(tactic.name.as_str(), &made_of, "", &tactic.explanation);
    }
    for correction in CORRECTIONS.iter().filter(|correction| is_it(correction.law.name)) {
        text.append(corrected(correction, voice.layout));
    }
    for command in COMMANDS.iter().filter(|command| is_it(command.name)) {
        text.say(Style::Name, command.usage);
        text.say(Style::Plain, format!("  {}", command.summary));
        if !command.example.is_empty() {
            text.say(Style::Plain, format!("  For example:  {}", command.example));
        }
    }
    if let Some(lemma) = library.lemma(name) {
        text.push(voice.lemma(&lemma));
    }
    text.append(super::symbols::help(name));
    if ["variant", "invariant"].into_iter().any(is_it) {
        return topic("WHILE", library, voice);
    }
    (!text.rows.is_empty()).then_some(text)
}

/// What the paper overlooks, with a heap that is found now and really breaks the printed rule.
pub fn corrected(correction: &Correction, layout: Layout) -> Text {
    let mut text = Text::of(
        Style::Warning,
        format!(
            "  Without these conditions, as Meyer's paper has it, the rule is false. {}",
            correction.printed
        ),
    );
    if let Some(heap) = breaking_heap(correction) {
        let voice = Voice::new(&Scope::default(), layout);
        let given = if correction.given.is_empty() {
            String::new()
        } else {
            format!(", though {}", super::list(correction.given, "and"))
        };
        text.say(
            Style::Plain,
            format!("  On this heap,  {}  is false{given}:", voice.term(heap.goal)),
        );
        voice.heap(&mut text, &heap);
    }
    text
}

fn breaking_heap(correction: &Correction) -> Option<Counterexample> {
    // As one term, so that its names are typed together.
    let given: String = correction.given.iter().map(|given| format!("({given}) and ")).collect();
    let whole = Scope::default().parse_term(&format!("{given}({})", correction.claim)).ok()?;
    let mut parts = whole.flatten(Op::And);
    let claim = parts.pop()?;
    refute(&parts, claim, &mut Budget::new(CORRECTION_BUDGET)).ok()?
}
