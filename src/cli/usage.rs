//! The examples in `--help`, the man page and the completion scripts.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::arguments::Arguments;

const NAME: &str = "objcalc";

/// The subcommand, its arguments, and what that does. The first ones are for `objcalc` alone.
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("", "", "open the shell"),
    ("", "learn", "take the course"),
    ("", "examples", "write out the files used below"),
    ("", "examples/reverse.e", "open the shell with a program loaded"),
    ("", "verify examples/reverse.e", "prove its routines"),
    ("", "replay --show sessions/reverse.ron", "check a saved proof, and print it"),
    ("", "< commands.txt", "run commands from a file"),
    ("verify", "examples/reverse.e", "prove the list reversal"),
    ("verify", "examples/list_mistakes.e", "see the heaps that break wrong routines"),
    ("verify", "--json examples/reverse.e", "the verdicts for another program to read"),
    ("replay", "sessions/reverse.ron", "check each step again"),
    ("replay", "--show sessions/reverse.ron", "and print the calculations"),
    ("run", "examples/reverse.e reverse", "from a start state that objcalc chooses"),
    ("run", "examples/reverse.e reverse 'first = [1, 2]'", "from your own"),
    ("aliases", "examples/reverse.e reverse", "what may be aliased at each line"),
    ("export", "sessions/reverse.ron -o reverse.html", "a page that steps through the proofs"),
    ("export", "sessions/reverse.ron -o reverse.tex", "a handout for pdflatex"),
    ("export", "mine.ron -o mine.md --title 'Week 3'", "Markdown, with a heading"),
    ("learn", "", "start, or go on where you stopped"),
    ("learn", "--list", "see the exercises and your progress"),
    ("grade", "examples/sheet/reversal.ron", "check a sheet"),
    ("grade", "examples/sheet/reversal.ron examples/sheet/submissions", "mark a folder"),
    ("grade", "--csv examples/sheet/reversal.ron mine.ron", "for a spreadsheet"),
    ("examples", "", "into this folder"),
    ("examples", "week1", "into another, which is made if need be"),
    ("completions", "bash > objcalc.bash", "then source it from your .bashrc"),
    ("completions", "zsh > _objcalc", "then move it to a folder in $fpath"),
    ("man", "> objcalc.1", "then read it with: man ./objcalc.1"),
];

/// The whole command line, with examples.
pub fn command() -> Command {
    let with_examples = |command: Command, name: &str| {
        let more = command.get_after_help().map(|text| format!("\n\n{text}"));
        command.after_help(examples(name) + &more.unwrap_or_default())
    };
    with_examples(Arguments::command(), "").mut_subcommands(|subcommand| {
        let name = subcommand.get_name().to_owned();
        with_examples(subcommand, &name)
    })
}

fn examples(subcommand: &str) -> String {
    let own = || EXAMPLES.iter().filter(|(name, ..)| *name == subcommand);
    let line = |arguments: &str| format!("{NAME} {}", format!("{subcommand} {arguments}").trim());
    let width = own().map(|(_, arguments, _)| line(arguments).len()).max().unwrap_or(0);
    let rows = own().map(|(_, arguments, what)| format!("\n  {:width$}   {what}", line(arguments)));
    format!("Examples:{}", rows.collect::<String>())
}

pub fn completions(shell: clap_complete::Shell) -> String {
    in_memory(|script| {
        clap_complete::generate(shell, &mut command(), NAME, script);
        Ok(())
    })
}

/// One page, with a section for each subcommand.
pub fn man_page() -> String {
    let mut command = command().disable_help_subcommand(true);
    command.build();
    let mut page = in_memory(|page| {
        let man = Man::new(command.clone());
        man.render_title(page)?;
        man.render_name_section(page)?;
        man.render_synopsis_section(page)?;
        man.render_options_section(page)?;
        write!(page, ".SH USAGE\n{}", unfilled(&command))
    });
    for subcommand in command.get_subcommands() {
        let sections = in_memory(|sections| {
            let man = Man::new(subcommand.clone());
            man.render_description_section(sections)?;
            man.render_synopsis_section(sections)?;
            man.render_options_section(sections)
        });
        let title = format!(".SH \"OBJCALC {}\"", subcommand.get_name().to_uppercase());
        let sections = sections.replace(".SH SYNOPSIS", ".PP").replace(".SH OPTIONS", ".PP");
        page += &(sections.replace(".SH DESCRIPTION", &title) + &unfilled(subcommand));
    }
    page + ".SH ENVIRONMENT\n.TP\n.B OBJCALC_HOME\n\
        The folder for the history, the recovery files and the progress in the course.\n\
        .TP\n.B NO_COLOR\nIf it is set and not empty, nothing is coloured.\n"
}

/// The end of a command's help, with its line breaks kept.
fn unfilled(command: &Command) -> String {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let escaped = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    format!(".PP\n.nf\n{}.fi\n", escaped.lines().map(|l| format!("\\&{l}\n")).collect::<String>())
}

fn in_memory(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}
