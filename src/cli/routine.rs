//! A program named on the command line, and one routine of it.

use std::path::{Path, PathBuf};

use super::output::Output;
use crate::session::is_ron;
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
        let (program, name) = (program_in(&self.file, output)?, self.file.display());
        let routine = find_routine(&program, &self.name)
            .map_err(|why| Text::of(Style::Bad, format!("{name}: {why}")))?;
        Ok((program, routine))
    }
}

pub fn program_in(path: &Path, output: Output) -> Result<Program, Text> {
    let (text, name) = (read(path).map_err(|(_, message)| message)?, path.display().to_string());
    let refuse = |cause: &str| Text::of(Style::Bad, format!("{name} {cause}"));
    if text.trim().is_empty() {
        return Err(refuse("is empty."));
    }
    if is_ron(&text) {
        return Err(refuse("is no program. `objcalc replay` checks a saved session."));
    }
    let program = Program::parse(&text)
        .map_err(|error| Source::file(&name, &text).language_error(&error, output.layout()))?;
    if program.is_empty() { Err(refuse("holds only comments.")) } else { Ok(program) }
}
