//! The two arguments that pick one routine of a file.

use std::path::PathBuf;

use super::output::Output;
use crate::shell::{find_routine, read};
use crate::term::Routine;
use crate::term::check::Program;
use crate::view::{Source, Style, Text};

#[derive(clap::Args)]
pub struct Chosen {
    /// The program
    #[arg(value_name = "FILE.e")]
    file: PathBuf,
    /// A routine, as `reverse` or `LIST.reverse`, or a theorem
    name: String,
}

impl Chosen {
    pub fn load(&self, output: Output) -> Result<(Program, Routine), Text> {
        let text = read(&self.file).map_err(|(_, message)| message)?;
        let name = self.file.display().to_string();
        let program = Program::parse(&text)
            .map_err(|error| Source::file(&name, &text).language_error(&error, output.layout()))?;
        let routine = find_routine(&program, &self.name)
            .map_err(|why| Text::of(Style::Bad, format!("{name}: {why}")))?;
        Ok((program, routine))
    }
}
