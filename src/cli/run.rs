//! `objcalc run`.

use super::output::{Output, Status};
use super::routine::Chosen;
use crate::eval::{World, read_start, write_start};
use crate::prover::Budget;
use crate::prover::refute::{example_start, refute_routine};
use crate::term::Routine;
use crate::term::check::Scope;
use crate::view::heap::{self, Detail, Ending};
use crate::view::{Source, Style, Text, Voice};

/// For the two searches for a start state.
const FAILURE_STEPS: u64 = 200_000;
const EXAMPLE_STEPS: u64 = 600_000;

const NOTATION: &str = "\
The start state is a row of assignments to arguments and attributes. All else is 0, False or Void.
  n = 5; done = True                 plain values
  first = [3, 1, 2]                  a list with these items; [_, _] has two cells and no items
  first = [1, 2] along next          where the class has several links
  p = new; q = p; p.right = first    a new object, an alias, a field";

/// Run a routine, check its contracts, and draw the heap after each instruction
#[derive(clap::Args)]
#[command(after_help = NOTATION)]
pub struct Arguments {
    #[command(flatten)]
    routine: Chosen,
    /// The start state, as in 'first = [1, 2, 3]'. Without it, one is chosen that meets `require`
    #[arg(allow_negative_numbers = true)]
    start: Vec<String>,
    /// Show the steps inside calls too
    #[arg(long)]
    calls: bool,
    /// Show at most this many steps; the run goes on to its end
    #[arg(long, value_name = "N", default_value_t = 200)]
    steps: usize,
}

pub fn run(arguments: &Arguments, output: Output) -> Status {
    attempt(arguments, output).unwrap_or_else(|message| {
        output.complain(message);
        Status::BadInput
    })
}

fn attempt(arguments: &Arguments, output: Output) -> Result<Status, Text> {
    let (program, routine) = arguments.routine.load(output)?;
    let (layout, mut text) = (output.layout(), Text::default());
    let mut written = arguments.start.join(" ");
    if arguments.start.is_empty() {
        let (start, kind) = chosen_start(routine)?;
        // What runs is read from the text, so the user is told exactly that.
        written = write_start(&start);
        if !written.is_empty() {
            text.say(
                Style::Faint,
                format!("No start state was given. Here is {kind}:  '{written}'"),
            );
        }
    }
    let start = read_start(&written, routine).map_err(|error| {
        let message = format!("In the start state: {}", heap::start_state_error(&error, &written));
        let source = Source { text: &written, file: None, line: None };
        source.error(error.span, &message, "`objcalc run --help` shows the notation.", layout)
    })?;
    let detail = Detail { steps: arguments.steps, calls: arguments.calls };
    let voice = Voice::new(&Scope::default(), layout);
    let report = heap::run(routine, &start, &program, detail, voice.drawing(0));
    text.verbatim(0, &report.text);
    output.say(text);
    Ok(if report.ending == Ending::Correct { Status::Proved } else { Status::NotProved })
}

/// A wrong routine tells most where it fails, and a good run of it would mislead.
fn chosen_start(routine: Routine) -> Result<(World, &'static str), Text> {
    if let Ok(Some(broken)) = refute_routine(routine, &mut Budget::new(FAILURE_STEPS)) {
        return Ok((broken.start, "one from which the run goes wrong"));
    }
    let found = example_start(routine, &mut Budget::new(EXAMPLE_STEPS)).ok_or_else(|| {
        let advice = "Give one after the name; `objcalc run --help` shows the notation.";
        let problem = format!("No start state was found that meets the `require` of {routine}.");
        Text::of(Style::Bad, format!("{problem} {advice}"))
    })?;
    Ok((found, "an example"))
}
