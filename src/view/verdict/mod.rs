//! A verdict and its reasons, as text and as JSON.

mod json;
mod open;
mod tally;

pub use tally::Tally;

use std::cell::OnceCell;

use super::heap::broken_run;
use super::{Layout, Row, Source, Style, Text, Voice};
use crate::eval::{Fault, Site, Spot, write_start};
use crate::kernel::{Assumption, effects};
use crate::prover::auto::Undefinable;
use crate::prover::refute::BrokenRun;
use crate::prover::routines::{Facts, Standing, Verdict, fact_variables, loops_of};
use crate::syntax::Span;
use crate::term::check::Program;
use crate::term::print::Printer;
use crate::term::{Function, Routine, Term};

/// A longer term would bury the sentence that it stands in.
const MAX_TERM_BYTES: usize = 400;
/// Of the reasons under a verdict.
const INDENT: &str = "  ";

pub const VACUOUS: &str = "Warning: no state meets its `require`, so this proof says nothing.";

/// Speaks of the verdicts of one program.
pub struct Report<'a> {
    program: &'a Program,
    file: Option<&'a str>,
    voice: Voice,
    /// For each of the program's texts, where its lines break.
    breaks: OnceCell<Vec<Vec<usize>>>,
}

impl<'a> Report<'a> {
    pub fn new(program: &'a Program, file: Option<&'a str>, layout: Layout) -> Report<'a> {
        let printer = Printer::default().ascii(layout.ascii).with_limit(MAX_TERM_BYTES);
        let layout = Layout { width: layout.width.saturating_sub(INDENT.len()), ..layout };
        Report { program, file, voice: Voice { printer, layout }, breaks: OnceCell::new() }
    }

    /// The verdict and the name, and under them the reasons.
    pub fn text(&self, routine: Routine, verdict: &Verdict) -> Text {
        let mut reasons = Text::default();
        match verdict {
            Verdict::Proved(_) => {}
            Verdict::Partial(_, assumptions) => {
                let assumed = assumptions.iter().map(|one| self.assumption(routine, *one));
                assumed.for_each(|sentence| reasons.say(Style::Plain, sentence));
            }
            Verdict::Refuted(run) => reasons = self.refutation(run),
            Verdict::Unknown(open) => {
                for open in open {
                    reasons.append(self.heading(routine, open));
                    reasons.append(self.explanation(routine, open));
                }
            }
        }
        verdict.facts().into_iter().for_each(|facts| reasons.append(self.inferred(routine, facts)));
        self.entry(verdict.standing(), routine.to_string(), reasons)
    }

    /// Goes under the verdict of a routine whose `require` cannot hold.
    pub fn vacuous(&self) -> Text {
        Text::of(Style::Warning, format!("{INDENT}{VACUOUS}"))
    }

    /// Why a function cannot be used.
    pub fn function(&self, function: Function, why: &Undefinable) -> Text {
        let name = function.name().to_string();
        self.entry(Standing::of_function(why), name, self.refusal(function, why))
    }

    fn refusal(&self, function: Function, why: &Undefinable) -> Text {
        let source = self.source(self.program.source_of_function(function));
        super::problem::undefinable(function, why, source, &self.voice)
    }

    fn entry(&self, standing: Standing, name: String, reasons: Text) -> Text {
        let style = match standing {
            Standing::Proved => Style::Good,
            Standing::Refuted => Style::Bad,
            Standing::Partial | Standing::Unknown => Style::Warning,
        };
        let heading = Row::new(style, format!("{:9}", standing.word())).add(Style::Name, name);
        let mut text = Text { rows: vec![heading] };
        for mut row in reasons.wrapped(self.voice.layout.width).rows {
            row.pieces.insert(0, (Style::Plain, INDENT.into()));
            text.push(row);
        }
        text
    }

    fn inferred(&self, routine: Routine, facts: &Facts) -> Text {
        let mut text = Text::default();
        for (line, facts) in self.facts_by_line(routine, facts) {
            text.say(Style::Faint, format!("Inferred for {}:", the_loop(line)));
            facts
                .iter()
                .for_each(|f| text.say(Style::Faint, format!("    {}", self.voice.term(*f))));
        }
        for var in fact_variables(routine) {
            if let Some(class) = var.ty().class()
                && facts.loops.iter().flatten().any(|fact| fact.mentions(var))
            {
                let meaning = format!("any {} that `modify` leaves out", class.name());
                text.say(Style::Faint, format!("Here {var} is {meaning}."));
            }
        }
        text
    }

    fn facts_by_line<'f>(
        &self,
        routine: Routine,
        facts: &'f Facts,
    ) -> impl Iterator<Item = (Option<usize>, &'f [Term])> {
        let loops = loops_of(routine.body().instr).into_iter().zip(&facts.loops);
        let used = loops.filter(|(_, facts)| !facts.is_empty());
        used.map(move |(at, facts)| (self.statement_line(routine, at.statement), facts.as_slice()))
    }

    fn assumption(&self, routine: Routine, assumption: Assumption) -> String {
        let unending = match assumption {
            Assumption::Admitted(name) => return format!("Rests on what was admitted in {name}."),
            Assumption::RecursionEnds(recursive) => format!("the recursion of {recursive}"),
            Assumption::LoopEnds(instr) => {
                let callees = effects::callees(routine);
                let mut owners = [routine].into_iter().chain(callees.iter().copied());
                let place = owners.find_map(|owner| {
                    let mut loops = loops_of(owner.body().instr).into_iter();
                    let at = loops.find(|at| at.instr == instr)?;
                    let the_loop = the_loop(self.statement_line(owner, at.statement));
                    Some(if owner == routine { the_loop } else { format!("{the_loop} in {owner}") })
                });
                place.unwrap_or_else(|| "a loop".into())
            }
        };
        format!("Assumes that {unending} ends: it has no variant.")
    }

    fn refutation(&self, run: &BrokenRun) -> Text {
        let mut text = self.pointing(run.routine, own_site(run).span(), failure(run));
        text.verbatim(0, &broken_run(run, self.program, self.voice.drawing(0)));
        let start = write_start(&run.start);
        if let Some(file) = self.file.filter(|_| !start.is_empty()) {
            let command =
                format!("objcalc run {} {} {}", quoted(file), run.routine, quoted(&start));
            let row = Row::new(Style::Faint, format!("To watch it:  {command}"));
            text.push(Row { verbatim: true, ..row });
        }
        text
    }

    /// The sentence, with the routine's line under it.
    fn pointing(&self, routine: Routine, span: Option<Span>, sentence: &str) -> Text {
        match span.zip(self.program.source_of(routine)) {
            Some((span, text)) => {
                self.source(Some(text)).error(span, sentence, "", self.voice.layout)
            }
            None => Text::of(Style::Bad, sentence),
        }
    }

    fn source(&self, found: Option<(usize, &'a str)>) -> Source<'a> {
        Source { text: found.map_or("", |(_, text)| text), file: self.file, line: Some(1) }
    }

    fn line_in(&self, source: Option<(usize, &str)>, span: Option<Span>) -> Option<usize> {
        let of_text = |text: &str| text.match_indices('\n').map(|(at, _)| at).collect();
        let all = self.breaks.get_or_init(|| self.program.sources().map(of_text).collect());
        let start = span?.start;
        Some(1 + all.get(source?.0)?.partition_point(|at| *at < start))
    }

    fn line(&self, routine: Routine, span: Option<Span>) -> Option<usize> {
        self.line_in(self.program.source_of(routine), span)
    }

    fn statement_line(&self, routine: Routine, statement: usize) -> Option<usize> {
        self.line(routine, Site { routine: Some(routine), spot: Spot::Statement(statement) }.span())
    }
}

/// Where the routine itself is when its run fails, perhaps inside a callee.
fn own_site(run: &BrokenRun) -> Site {
    run.failure.calls.first().copied().unwrap_or(run.failure.site)
}

fn failure(run: &BrokenRun) -> &'static str {
    let calls = run.failure.calls.len();
    match run.failure.fault {
        Fault::Require(_) if calls == 1 => "This call can break its precondition.",
        Fault::EndlessRecursion(_) => "This call can go on for ever.",
        Fault::VariantNotSmaller { .. }
            if calls == 1 && run.failure.site.spot == Spot::RoutineVariant =>
        {
            "This call can fail to make the variant smaller."
        }
        _ if calls > 0 => "A run can fail inside this call.",
        Fault::VoidRead { .. } | Fault::VoidWrite(_) | Fault::VoidCall { .. } => {
            "A run can meet Void here."
        }
        Fault::ZeroDivisor(_) => "A run can divide by 0 here.",
        Fault::Invariant { .. } | Fault::InvariantChanged { .. } => "A run breaks this invariant.",
        Fault::VariantNegative { .. } | Fault::VariantNotSmaller { .. } => {
            "A run breaks the variant."
        }
        Fault::Ensure(_) => "A run breaks this postcondition.",
        Fault::Require(_) | Fault::Check(_) | Fault::Cut(..) => "A run breaks this assertion.",
        Fault::Modify { .. } => "A run changes more than this allows.",
        Fault::EndlessLoop => "This loop can go on for ever.",
    }
}

fn the_loop(line: Option<usize>) -> String {
    line.map_or("the loop".into(), |line| format!("the loop on line {line}"))
}

/// As one word of a command line.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
