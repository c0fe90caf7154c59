//! The shell at a terminal.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::editor::Assistant;
use super::output::{Output, Status, shows_colour};
use super::recovery::Recovery;
use crate::prover::interrupt;
use crate::shell::{Engine, Outcome, commands, state_folder};
use crate::view::{Style, Text};

const HISTORY_LINES: usize = 2_000;

/// `opening` is shown first: a greeting, or what loading a file had to say.
pub fn converse(engine: impl Engine + 'static, output: Output, opening: Text) -> Status {
    let engine: Rc<RefCell<dyn Engine>> = Rc::new(RefCell::new(engine));
    match read_and_run(&engine, output, opening) {
        Ok(()) => super::conclude(&*engine.borrow(), output, Status::Proved),
        Err(error) => {
            output.complain(Text::of(Style::Bad, format!("Cannot use the terminal: {error}.")));
            Status::BadInput
        }
    }
}

fn read_and_run(
    engine: &Rc<RefCell<dyn Engine>>,
    output: Output,
    opening: Text,
) -> rustyline::Result<()> {
    let colour = if shows_colour(&io::stdout()) { ColorMode::Forced } else { ColorMode::Disabled };
    let config = Config::builder()
        .color_mode(colour)
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .max_history_size(HISTORY_LINES)?;
    let mut editor: Editor<Assistant, DefaultHistory> = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant { engine: engine.clone(), files: Default::default() }));
    // Without a handler, a history or a place for them, the shell still works.
    let _ = ctrlc::set_handler(|| interrupt(true));
    let history = state_folder().map(|folder| folder.join("history"));
    if let Some(history) = &history {
        let _ = editor.load_history(history);
    }
    let mut recovery = (!engine.borrow().saves_itself()).then(|| Recovery::start(state_folder()));
    output.say(opening);
    if let Some(earlier) = recovery.as_ref().and_then(Recovery::earlier) {
        output.say(engine.borrow_mut().shell_mut().offer_recovery(earlier));
    }
    'lines: loop {
        let prompt = engine.borrow().prompt();
        let input = match editor.readline(&prompt) {
            Ok(input) => input,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                output
                    .complain(Text::of(Style::Bad, "That line was not UTF-8, so it was left out."));
                continue;
            }
            Err(error) => return Err(error),
        };
        if let (Ok(true), Some(history)) = (editor.add_history_entry(input.trim()), &history) {
            let _ = editor.append_history(history);
        }
        interrupt(false);
        for (_, command) in commands(&input) {
            engine.borrow_mut().shell_mut().set_layout(output.layout());
            let reply = super::survive(&mut *engine.borrow_mut(), command, None);
            // Before anything is printed: the terminal may have been closed meanwhile.
            let warning = recovery.as_mut().and_then(|r| r.keep(engine.borrow().shell()));
            match reply.outcome {
                Outcome::Quit => break 'lines,
                Outcome::Done | Outcome::Refused => output.say(reply.text),
            }
            output.complain(warning.unwrap_or_default());
        }
    }
    if recovery.is_some_and(|recovery| recovery.holds_work()) {
        output.say(Text::of(
            Style::Faint,
            "This work is not saved. At the next start, `recover` brings it back.",
        ));
    }
    Ok(())
}
