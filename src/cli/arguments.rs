//! The command line.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

const EXIT_CODES: &str = "\
Exit codes:
  0  everything is proved
  1  a command was refused, a proof is open or admitted, or a verdict is not `proved`
  2  the input could not be read, parsed or typed, or the call was wrong";

/// A proof shell for Bertrand Meyer's Calculus of Object Programs.
#[derive(Parser)]
#[command(name = "objcalc", version, after_help = EXIT_CODES)]
pub struct Arguments {
    /// A program or a saved session to load into the shell
    pub file: Option<PathBuf>,
    /// Print only ASCII characters
    #[arg(long, global = true)]
    pub ascii: bool,
    #[command(subcommand)]
    pub task: Option<Task>,
}

#[derive(Subcommand)]
pub enum Task {
    Verify(super::verify::Arguments),
    Replay(super::replay::Arguments),
    Run(super::run::Arguments),
    Aliases(super::aliases::Arguments),
    Export(super::export::Arguments),
    Learn(super::learn::Arguments),
    Grade(super::grade::Arguments),
    Examples(super::examples::Arguments),
    /// Print the script that completes objcalc's arguments in your shell
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}
