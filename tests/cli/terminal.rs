//! The shell at a real pseudo-terminal.
#![cfg(unix)]

use std::time::Duration;

use expectrl::process::unix::Signal;
use expectrl::session::OsSession;
use expectrl::{Eof, Expect, Session};

use crate::support::Desk;

struct Terminal(OsSession);

impl Terminal {
    fn open(desk: &Desk, colour: bool) -> Terminal {
        let mut command = desk.command(&[]);
        command.env("TERM", "xterm").env("NO_COLOR", if colour { "" } else { "1" });
        let mut session = Session::spawn(command).unwrap();
        session.get_process_mut().set_window_size(100, 30).unwrap();
        // Only so that a fault ends the test.
        session.set_expect_timeout(Some(Duration::from_secs(120)));
        Terminal(session)
    }

    /// Waits for `text`, and gives what came before it.
    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        let found = self.0.expect(text).unwrap_or_else(|error| panic!("no `{text}`: {error}"));
        String::from_utf8_lossy(found.before()).into_owned()
    }

    #[track_caller]
    fn types(&mut self, prompt: &str, keys: &str) {
        self.sees(prompt);
        self.0.send(keys).unwrap();
    }

    #[track_caller]
    fn ends(mut self) {
        self.0.expect(Eof).unwrap();
    }
}

#[test]
fn a_proof_is_typed_completed_saved_and_remembered() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, false);
    terminal.types("objcalc>", "goal head: x.\\int\ta given x /= Void,\r");
    terminal.0.send("x.\\acy\ta\r").unwrap();
    assert!(!terminal.sees("Calculate head").contains("\u{1b}[0m"), "colour in spite of NO_COLOR");
    terminal.sees("h2: x.⊗a");
    terminal.types("head>", "NI\t\r");
    terminal.sees("= <x> + x.a.∫a");
    terminal.types("head>", "qed\r");
    terminal.sees("proved");
    terminal.types("objcalc>", "save head.ron\r");
    terminal.sees("Saved 1 proof");
    terminal.types("objcalc>", "\u{4}");
    terminal.ends();
    desk.run(&["replay", "head.ron"]).exits(0);

    let mut terminal = Terminal::open(&desk, true);
    terminal.types("objcalc>", "\u{1b}[A");
    terminal.sees("head.ron");
    terminal.0.send("\u{3}").unwrap();
    terminal.types("objcalc>", "goal 1 = 1\rqed\r");
    terminal.sees("\u{1b}[32mproved");
}

#[test]
fn work_comes_back_after_a_closed_terminal() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, false);
    terminal.types("objcalc>", "goal left: (n := n + 1) ; (n + m)\rDIST\r");
    terminal.sees("by DIST");
    terminal.0.get_process_mut().kill(Signal::SIGHUP).unwrap();
    terminal.ends();

    let mut terminal = Terminal::open(&desk, false);
    terminal.sees("unsaved work (left)");
    terminal.types("objcalc>", "recover\r");
    terminal.types("left>", "AX\rAY\rqed\rsave left.ron\r");
    terminal.sees("Saved 1 proof");
    terminal.types("objcalc>", "\u{4}");
    terminal.ends();
    assert!(desk.read("left.ron").contains("DIST"));
    assert!(!Terminal::open(&desk, false).sees("objcalc>").contains("unsaved"));
}

#[test]
fn ctrl_c_stops_a_search_and_leaves_the_proof() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(&desk, false);
    // Pigeons in holes: no search ends on this before its budget does.
    let pigeons: Vec<String> = (0..14).map(|pigeon| format!("p{pigeon}")).collect();
    let bounds = pigeons.iter().map(|p| format!("0 < {p} and {p} < 14"));
    let pairs = (0..14).flat_map(|i| (0..i).map(move |j| format!("p{i} = p{j}")));
    let goal = format!(
        "goal {} given {}",
        Vec::from_iter(pairs).join(" or "),
        Vec::from_iter(bounds).join(", ")
    );
    desk.shell(&format!("{goal}\nsave hard.ron")).exits(1);
    terminal.types("objcalc>", "load hard.ron\r");
    terminal.sees("Loaded");
    terminal.types("goal_1>", "auto\r");
    // The editor gives the terminal back, with its bracketed paste off, before the search starts.
    terminal.sees("\u{1b}[?2004l");
    terminal.sees("\n");
    while terminal.0.check("topped").unwrap().is_empty() {
        terminal.0.send("\u{3}").unwrap();
        std::thread::sleep(Duration::from_millis(50));
        assert!(!terminal.0.is_matched("budget").unwrap(), "the search went on");
    }
    std::thread::sleep(Duration::from_millis(200));
    terminal.0.send("goals\r").unwrap();
    terminal.sees("Prove goal_1");
}
