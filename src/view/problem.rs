//! Why a session refused a command, or a file could not be used.

use std::io::ErrorKind;
use std::path::Path;

use super::{Layout, Source, Style, Text, Voice, language};
use crate::kernel::functions::Malformed;
use crate::prover::auto::Undefinable;
use crate::session::files::{FileError, LARGEST_FILE};
use crate::session::{
    FileKind, FormatError, Located, Problem, Rejection, TacticFileError, VERSION,
};
use crate::syntax::Span;
use crate::tactic::Proof;
use crate::term::Function;
use crate::term::check::Scope;

/// `proof` is the one that was open.
pub fn problem(problem: &Problem, source: Source, proof: Option<&Proof>, layout: Layout) -> Text {
    let voice = Voice::new(proof.map_or(&Scope::default(), |proof| &proof.scope), layout);
    let refuse = |sentence: &str| source.introduce(Text::of(Style::Bad, format!("  {sentence}")));
    match problem {
        Problem::Refused(refusal) => voice.refusal(refusal, source, proof.and_then(Proof::goal)),
        Problem::NoProof => refuse(
            "No proof is open. Start one with `goal` or `prove`, as in `goal (n := n + 1) ; n`.",
        ),
        Problem::NothingAside => refuse("No proof has been set aside."),
        Problem::CitesRejected(name) => refuse(&format!("It cites `{name}`, which was rejected.")),
        Problem::ProvedAlready(name) => {
            refuse(&format!("{name} has its proof already: `proof {name}` shows it."))
        }
        Problem::Misplaced(span) => {
            let hint = "A contract takes its scope and hypotheses from the program, and only a contract has inferred facts or a name with a dot.";
            source.error(*span, "This does not belong in this kind of proof.", hint, layout)
        }
        Problem::Undefinable(function, why) => undefinable(*function, why, source, &voice),
        Problem::UsesUndefined(function) => {
            refuse(&format!("`{}` can be used only once its variant is proved.", function.name()))
        }
        Problem::NotAStep(span) => source.error(*span, "This is no step of a proof.", "", layout),
        Problem::TacticFile(error) => tactic_file(error, source, layout),
    }
}

/// `source` holds the function's declaration.
pub fn undefinable(function: Function, why: &Undefinable, source: Source, voice: &Voice) -> Text {
    let hint = match why {
        Undefinable::Malformed(Malformed::NoVariant(recursive)) => {
            format!(
                "`{}` calls itself, so it needs a `variant`: an integer that each such call makes smaller.",
                recursive.name()
            )
        }
        Undefinable::Malformed(Malformed::CircularVariant(own)) => {
            format!("The variant of `{0}` uses `{0}` itself.", own.name())
        }
        Undefinable::Malformed(Malformed::NotOfParameters(term)) => {
            format!(
                "{}  must depend on the parameters alone, and reuse none of their names.",
                voice.term(*term)
            )
        }
        Undefinable::Calls(other) => format!("It calls `{}`, which cannot be used.", other.name()),
        Undefinable::Refuted { obligation, .. } | Undefinable::Unknown { obligation, .. } => {
            format!(
                "At each recursive call the variant must be at least 0 and get smaller:  {}",
                voice.term(*obligation)
            )
        }
    };
    let message =
        format!("The function `{}` is refused: its variant is not proved.", function.name());
    let mut text = source.error(function.body().span, &message, &hint, voice.layout);
    match why {
        Undefinable::Refuted { counterexample, .. } => {
            voice.breaking(&mut text, counterexample, false, "that is false")
        }
        Undefinable::Unknown { reason, .. } => {
            text.say(Style::Plain, format!("  {}", voice.reason(reason)))
        }
        _ => {}
    }
    text
}

/// The source of one string in a RON file.
pub fn part<'a>(file: Source<'a>, part: &'a Located) -> Source<'a> {
    let line = part.line_in(file.text).map(|line| line + file.line.unwrap_or(1) - 1);
    Source { text: &part.text, file: file.file, line: line.or(file.line) }
}

/// `file` is the text from which the record was parsed.
pub fn rejection(rejection: &Rejection, file: Source, layout: Layout) -> Text {
    problem(&rejection.problem, part(file, &rejection.at), rejection.proof.as_ref(), layout)
}

fn tactic_file(error: &TacticFileError, file: Source, layout: Layout) -> Text {
    let about = |name: &Located, message: &str, hint: &str| {
        part(file, name).error(Span { start: 0, end: name.text.len() }, message, hint, layout)
    };
    match error {
        TacticFileError::Format(error) => format_error(error, "a tactic file", file, layout),
        TacticFileError::Rejected(rejected) => rejection(rejected, file, layout),
        TacticFileError::Unfinished(name) => {
            about(name, "This lemma's proof does not end in `qed`.", "")
        }
        TacticFileError::BadName(name) => about(
            name,
            "This cannot be the name.",
            "It must be one word that no command, rule or proof has yet.",
        ),
        TacticFileError::UnknownRule { name, nearest } => {
            let hint = nearest
                .map_or("A tactic may use only what is defined before it.".into(), |n| {
                    format!("Did you mean `{n}`?")
                });
            about(name, &format!("There is no rule `{}`.", name.text), &hint)
        }
    }
}

/// `wanted` is what the file should have been, as in "a session".
pub fn format_error(error: &FormatError, wanted: &str, file: Source, layout: Layout) -> Text {
    let name = file.file.unwrap_or("The file");
    Text::of(
        Style::Bad,
        match error {
            FormatError::Empty => format!("{name} is empty, and {wanted} is needed."),
            FormatError::Program => format!(
                "{name} is a program, and {wanted} is needed. `objcalc verify` takes programs."
            ),
            FormatError::Other(kind) => {
                let found = match kind {
                    FileKind::Session => "a session",
                    FileKind::Tactics => "a tactic file",
                    FileKind::Sheet => "an exercise sheet",
                    FileKind::Progress => "the progress in the course",
                };
                format!("{name} is {found}, and {wanted} is needed.")
            }
            FormatError::NoVersion => format!("{name} is not {wanted}: it has no `version`."),
            FormatError::Newer(version) => {
                format!(
                    "{name} has format version {version}, and this objcalc reads up to version {VERSION}. Install a newer one."
                )
            }
            FormatError::Ron { message, line, column } => {
                let before: usize = file
                    .text
                    .split_inclusive('\n')
                    .take(line.saturating_sub(1))
                    .map(str::len)
                    .sum();
                let on_line = file.text[before..].char_indices().nth(column.saturating_sub(1));
                let start = on_line.map_or(file.text.len(), |(offset, _)| before + offset);
                let is_curly = file.text[start..].trim_start().starts_with(['“', '”', '„']);
                return file.error(
                    Span { start, end: start },
                    &format!("This is not {wanted}: {message}."),
                    if is_curly {
                        "A word processor has curled the quotation marks: write \"."
                    } else {
                        ""
                    },
                    layout,
                );
            }
        },
    )
}

pub fn file_error(path: &Path, error: &FileError) -> String {
    let (is_shipped, path) = (crate::session::shipped::is_shipped(path), path.display());
    match error {
        FileError::Folder => format!("{path} is a folder, not a file."),
        FileError::TooLarge => {
            format!("{path} is too large: the limit is {} MiB.", LARGEST_FILE >> 20)
        }
        FileError::Decode(error) => {
            let message = language::undecodable(*error);
            format!("{path}: {} {}", message.text, message.hint.unwrap_or_default())
                .trim_end()
                .to_owned()
        }
        FileError::Io(error) => match error.kind() {
            ErrorKind::NotFound if is_shipped => format!(
                "{path}: there is no such file here. At the command line, `objcalc examples` writes it out."
            ),
            ErrorKind::NotFound => format!("{path}: there is no such file or folder."),
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                format!("{path}: permission is denied, or it is read-only.")
            }
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
                format!("{path}: the disk is full.")
            }
            ErrorKind::FileTooLarge => format!("{path}: there is no room for so large a file."),
            kind => format!("{path}: {kind}."),
        },
    }
}
