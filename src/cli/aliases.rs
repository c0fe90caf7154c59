//! `objcalc aliases`.

use super::output::{Output, Status};
use super::routine::Chosen;
use crate::alias;
use crate::prover::Budget;
use crate::view::{self, Style, Text};

/// Print a routine with what may be aliased at each point, and what it may change
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    routine: Chosen,
}

pub fn aliases(arguments: &Arguments, output: Output) -> Status {
    let routine = match arguments.routine.load(output) {
        Ok((_, routine)) => routine,
        Err(message) => {
            output.complain(message);
            return Status::BadInput;
        }
    };
    match alias::of_routine(routine, &mut Budget::new(alias::STEPS)) {
        Ok(analysis) => {
            output.say(view::aliases::routine(routine, &analysis, output.layout()));
            Status::Proved
        }
        Err(stop) => {
            output.say(view::effects::of_routine(routine));
            output.complain(Text::of(Style::Bad, view::aliases::stopped(stop)));
            Status::NotProved
        }
    }
}
