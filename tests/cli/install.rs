//! What an installed program offers in an empty folder.

use crate::support::{Desk, files};

fn subcommands() -> Vec<String> {
    let help = Desk::new().run(&["--help"]).exits(0).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<String> = names.filter(|name| *name != "help").map(String::from).collect();
    assert!(names.len() >= 10, "{help}");
    names
}

/// The arguments of each example in a help text, up to a redirection.
fn examples(help: &str) -> Vec<Vec<&str>> {
    let lines = help.lines().skip_while(|line| *line != "Examples:").skip(1);
    let calls = lines.map_while(|line| line.strip_prefix("  objcalc")?.split("   ").next());
    let calls = calls.filter_map(|call| call.split(['<', '>']).next());
    fn words(call: &str) -> Vec<&str> {
        let parts = call.split('\'').enumerate();
        let split = |(index, part): (usize, _)| match index % 2 {
            0 => str::split_whitespace(part).collect(),
            _ => vec![part],
        };
        parts.flat_map(split).collect()
    }
    calls.map(words).collect()
}

#[test]
fn the_examples_are_written_out_and_replace_nothing() {
    let desk = Desk::new();
    desk.run(&["replay", "sessions/reverse.ron"]).exits(2).says("`objcalc examples` writes");
    desk.write("examples/lists.e", "-- mine");
    desk.run(&["examples"]).exits(0).says("Kept your own");
    assert_eq!(desk.read("examples/lists.e"), "-- mine");
    desk.run(&["examples"]).exits(0).says("Wrote 0 files");
    desk.run(&["replay", "sessions/reverse.ron"]).exits(0);

    desk.run(&["examples", "week 1/é"]).exits(0);
    for (folder, extension) in [("examples", "e"), ("sessions", "ron")] {
        for file in files(folder, extension) {
            let name = format!("week 1/é/{folder}/{}", file.file_name().unwrap().display());
            assert_eq!(desk.read(&name), std::fs::read_to_string(file).unwrap());
        }
    }
    assert!(!desk.path("sessions/course").exists());
    desk.run(&["examples", "examples/lists.e"]).exits(2);
}

#[test]
fn each_help_has_examples_that_run() {
    let desk = Desk::new();
    desk.run(&["examples"]).exits(0);
    desk.shell("goal (n := 1) ; n\nAX\nqed\nsave mine.ron").exits(0);
    for name in subcommands().iter().map(String::as_str).chain(["--help"]) {
        let help = desk.run(&[name, "--help"]).exits(0).out;
        assert!(!examples(&help).is_empty(), "{help}");
        for arguments in examples(&help) {
            let ran = desk.run(&arguments);
            assert!(ran.code < 2, "{arguments:?}: {ran:?}");
        }
    }
}

#[test]
fn completions_and_the_man_page_know_each_subcommand() {
    let desk = Desk::new();
    let page = desk.run(&["man"]).exits(0).says("OBJCALC_HOME").out;
    let scripts = ["bash", "zsh", "fish", "powershell", "elvish"]
        .map(|shell| desk.run(&["completions", shell]).exits(0).out);
    for name in subcommands() {
        assert!(page.contains(&format!(".SH \"OBJCALC {}\"", name.to_uppercase())), "{name}");
        assert!(scripts.iter().all(|script| script.contains(&name)), "{name}");
    }
    desk.run(&["--version"]).exits(0).says(concat!("objcalc ", env!("CARGO_PKG_VERSION")));
}
