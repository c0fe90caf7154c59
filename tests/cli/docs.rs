//! Every snippet in the README and the docs is run, and every link between them leads somewhere.
//!
//! | Block | Is |
//! |---|---|
//! | `objcalc` | a shell transcript; `objcalc continued` goes on from the one before |
//! | `console` | lines `$ objcalc …` with their output |
//! | `eiffel`, `ron` | a text that must load; with `file=NAME`, later blocks find it under that name |
//! | `sh`, `text` | not ours to run |
//!
//! Output is compared word by word, and `…` stands for any text.

use std::fs;
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::support::{Desk, files, repository};

struct Block<'a> {
    info: Vec<&'a str>,
    text: String,
    line: usize,
}

fn pages() -> Vec<PathBuf> {
    [vec![repository("README.md")], files("docs", "md")].concat()
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut found, mut lines) = (Vec::new(), page.lines().zip(1..));
    while let Some((opening, line)) = lines.next() {
        if let Some(info) = opening.trim_start().strip_prefix("```") {
            let inside =
                lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != "```");
            let text = inside.map(|text| format!("{text}\n")).collect();
            found.push(Block { info: info.split_whitespace().collect(), text, line });
        }
    }
    found
}

/// What follows a prompt such as `objcalc> `.
fn typed(line: &str) -> Option<&str> {
    let (prompt, command) = line.split_once("> ")?;
    prompt.chars().all(|c| c.is_alphanumeric() || "_.".contains(c)).then_some(command)
}

/// Both streams, in the order in which they were written.
fn output(desk: &Desk, mut command: Command, input: &str) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    desk.write(".input", input);
    command.stdin(Stdio::from(fs::File::open(desk.path(".input")).unwrap()));
    let mut child = command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    drop(command);
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    child.wait().unwrap();
    text
}

/// A pipe says on which line a command stood, and ends by listing what is not proved.
fn as_at_a_terminal(text: &str) -> String {
    let said = text.split("Not everything is proved:").next().unwrap();
    let plain = |line: &'_ str| match line.strip_prefix("line ").and_then(|l| l.split_once(": ")) {
        Some((_, rest)) if rest.starts_with("refused: ") => String::new(),
        Some((_, rest)) => format!("{rest}\n"),
        None => format!("{line}\n"),
    };
    said.lines().map(plain).collect()
}

fn matches(expected: &str, actual: &str) -> bool {
    let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (parts, actual) = (Vec::from_iter(expected.split('…').map(squeezed)), squeezed(actual));
    let [first, middle @ .., last] = parts.as_slice() else { return parts[0] == actual };
    let rest = middle.iter().fold(actual.strip_prefix(first.as_str()), |rest, part| {
        rest?.split_once(part.as_str()).map(|(_, rest)| rest)
    });
    rest.is_some_and(|rest| rest.ends_with(last.as_str()))
}

/// The words of a command line. Single or double quotes hold a word together.
fn words(line: &str) -> Vec<&str> {
    let quoted = line.split(['\'', '"']).enumerate();
    quoted
        .flat_map(
            |(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

struct Reader {
    desk: Desk,
    /// The commands and the expected output of the transcript so far.
    transcript: (String, String),
}

impl Reader {
    /// The expected and the actual output of each run.
    fn run(&mut self, block: &Block) -> Vec<(String, String)> {
        let desk = &self.desk;
        match block.info.as_slice() {
            ["objcalc", rest @ ..] => {
                if rest != ["continued"] {
                    self.transcript = Default::default();
                }
                let (input, expected) = &mut self.transcript;
                for line in block.text.lines() {
                    let (text, list) =
                        typed(line).map_or((line, &mut *expected), |c| (c, &mut *input));
                    list.extend([text, "\n"]);
                }
                // A transcript that is run again would find the files that it saved.
                let said = output(desk, desk.command(&[]), &input.replace("\nsave ", "\nsave! "));
                vec![(expected.clone(), as_at_a_terminal(&said))]
            }
            ["console"] => {
                let text = format!("\n{}", block.text);
                let run = |run: &str| {
                    let (line, expected) = run.split_once('\n').unwrap_or((run, ""));
                    let arguments =
                        words(line.strip_prefix("objcalc").expect("a line for objcalc"));
                    (expected.to_owned(), output(desk, desk.command(&arguments), ""))
                };
                text.split("\n$ ").skip(1).map(run).collect()
            }
            [kind @ ("eiffel" | "ron"), rest @ ..] => {
                let unnamed = if *kind == "ron" { "snippet.ron" } else { "snippet.e" };
                let name =
                    rest.iter().find_map(|word| word.strip_prefix("file=")).unwrap_or(unnamed);
                let ran = desk.write(name, &block.text).run(&[name]);
                vec![(String::new(), if ran.code == 0 { String::new() } else { ran.err })]
            }
            ["sh" | "text"] => Vec::new(),
            other => vec![(String::new(), format!("no test knows a block of the kind {other:?}"))],
        }
    }
}

#[test]
fn every_snippet_does_what_it_shows() {
    let (mut faults, mut runs) = (Vec::new(), 0);
    for path in pages() {
        let (page, desk) = (fs::read_to_string(&path).unwrap(), Desk::new());
        desk.copy("examples", "examples").copy("sessions", "sessions").copy("tactics", "tactics");
        let mut reader = Reader { desk, transcript: Default::default() };
        for block in blocks(&page) {
            for (expected, actual) in reader.run(&block) {
                runs += 1;
                if !matches(&expected, &actual) {
                    faults.push(format!(
                        "{}:{} really gives:\n{actual}",
                        path.display(),
                        block.line
                    ));
                }
            }
        }
    }
    assert!(faults.is_empty() && runs > 20, "{}", faults.join("\n"));
}

#[test]
fn the_comparison_can_fail() {
    assert!(matches("a  b\n…\nd", "a b c d") && matches("…", "anything"));
    assert!(!matches("a b", "a b c") && !matches("a … c", "b c") && !matches("… b … a …", "a b"));
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| -> String {
        let kept = heading.chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    let mut broken = Vec::new();
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://") && !target.contains(' ')) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let linked = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading =
                |text: String| text.lines().any(|l| l.starts_with('#') && anchor(l) == heading);
            if !linked.exists()
                || !heading.is_empty() && !fs::read_to_string(linked).is_ok_and(has_heading)
            {
                broken.push(format!("{}: {target}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
