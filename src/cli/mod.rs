//! Arguments, the terminal and exit codes.

mod aliases;
mod arguments;
mod editor;
mod examples;
mod export;
mod grade;
mod keep;
mod learn;
mod output;
mod recovery;
mod replay;
mod routine;
mod run;
mod terminal;
mod usage;
mod verify;

use std::io::{self, IsTerminal};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::ExitCode;

use clap::FromArgMatches;

use crate::course::sheet::Worksheet;
use crate::session::files;
use crate::shell::{Engine, Fault, Outcome, Reply, commands};
use crate::view::{self, Style, Text};
use arguments::{Arguments, Task};
use output::{Output, Status};

/// Runs the `objcalc` command with this process's arguments and streams.
pub fn run() -> ExitCode {
    let arguments = Arguments::from_arg_matches(&usage::command().get_matches())
        .unwrap_or_else(|error| error.exit());
    let output = Output::new(arguments.ascii);
    let status = match arguments.task {
        None => shell(arguments.file.as_deref(), output),
        Some(Task::Run(arguments)) => run::run(&arguments, output),
        Some(Task::Aliases(arguments)) => aliases::aliases(&arguments, output),
        Some(Task::Verify(arguments)) => verify::verify(&arguments, output),
        Some(Task::Export(arguments)) => export::export(&arguments, output),
        Some(Task::Examples(arguments)) => examples::examples(&arguments, output),
        Some(Task::Completions { shell }) => print(&usage::completions(shell), output),
        Some(Task::Man) => print(&usage::man_page(), output),
        Some(Task::Learn(arguments)) => learn::learn(&arguments, output),
        Some(Task::Grade(arguments)) => grade::grade(&arguments, output),
        Some(Task::Replay(arguments)) => replay::replay(&arguments, output),
    };
    ExitCode::from(status as u8)
}

impl From<Fault> for Status {
    fn from(fault: Fault) -> Status {
        match fault {
            Fault::Unreadable => Status::BadInput,
            Fault::Rejected => Status::NotProved,
        }
    }
}

fn print(text: &str, output: Output) -> Status {
    output.raw(text);
    Status::Proved
}

fn misspelt_subcommand(file: &Path) -> Option<Text> {
    let command = <Arguments as clap::CommandFactory>::command();
    let names = command.get_subcommands().map(clap::Command::get_name);
    let nearest = crate::term::check::nearest(file.to_str().filter(|_| !file.exists())?, names)?;
    Some(Text::of(Style::Plain, format!("Did you mean `objcalc {nearest}`?")))
}

fn shell(file: Option<&Path>, output: Output) -> Status {
    let mut shell = Worksheet::default();
    shell.shell_mut().set_layout(output.layout());
    let loaded = match file.map(|file| shell.load(file)).transpose() {
        Ok(loaded) => loaded.unwrap_or_default(),
        Err((fault, message)) => {
            output.complain(message);
            output.complain(file.and_then(misspelt_subcommand).unwrap_or_default());
            return fault.into();
        }
    };
    if !io::stdin().is_terminal() {
        output.say(loaded);
        return piped(shell, output);
    }
    let mut opening = Text::of(
        Style::Plain,
        concat!(
            "objcalc ",
            env!("CARGO_PKG_VERSION"),
            ", a proof shell for Meyer's Calculus of Object Programs."
        ),
    );
    opening.say(Style::Faint, "`help` lists the commands, and `objcalc learn` teaches them.");
    opening.say(Style::Faint, "Try:  goal (n := n + 1) ; n");
    opening.append(loaded);
    terminal::converse(shell, output, opening)
}

fn piped(mut shell: impl Engine, output: Output) -> Status {
    let input = match files::read_from(io::stdin().lock()) {
        Ok(input) => input,
        Err(error) => {
            output.complain(Text::of(Style::Bad, view::file_error(Path::new("The input"), &error)));
            return Status::BadInput;
        }
    };
    let mut status = Status::Proved;
    for (line, command) in commands(&input) {
        let reply = survive(&mut shell, command, Some(line));
        match reply.outcome {
            Outcome::Done => output.say(reply.text),
            Outcome::Refused => {
                output.complain(reply.text);
                status = Status::NotProved;
            }
            Outcome::Quit => break,
        }
    }
    conclude(&shell, output, status)
}

/// Runs one command. A fault of ours in it costs the user that command alone, since a shell's state
/// is replaced only at a command's end.
fn survive(engine: &mut dyn Engine, command: &str, line: Option<usize>) -> Reply {
    panic::catch_unwind(AssertUnwindSafe(|| engine.run(command, line))).unwrap_or_else(|_| {
        let apology = "That is a fault in objcalc: please report it. Your work is still here.";
        Reply { text: Text::of(Style::Bad, apology), outcome: Outcome::Refused }
    })
}

/// Names what is left unproved when a shell ends.
fn conclude(shell: &dyn Engine, output: Output, so_far: Status) -> Status {
    let loose = shell.loose_ends();
    if loose.rows.is_empty() {
        return so_far;
    }
    let mut text = Text::of(Style::Warning, "Not everything is proved:");
    text.append(loose);
    output.complain(text);
    so_far.max(Status::NotProved)
}
