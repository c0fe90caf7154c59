//! A failure in writing leaves the earlier file whole and the work in the shell.
#![cfg(unix)]

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Output, Stdio};

use crate::support::Desk;

const OBJCALC: &str = env!("CARGO_BIN_EXE_objcalc");
const NOBODY: u32 = 65_534;

/// A saved proof in `kept/mine.ron`, and in `more` the commands that add many, save, and list them.
fn desk_with_work() -> (Desk, String) {
    let desk = Desk::new();
    let proofs = "goal (n := 1) ; n\nAX\nqed\n".repeat(40);
    desk.write("kept/other", "").write(
        "more",
        format!("load kept/mine.ron\n{proofs}goal last: 1 = 1\nqed\nsave\nproof last"),
    );
    desk.shell("goal first: 2 = 2\nqed\nsave kept/mine.ron").exits(0);
    let before = desk.read("kept/mine.ron");
    (desk, before)
}

fn adding_more(desk: &Desk, mut command: Command) -> Output {
    command.current_dir(desk.path("")).env("OBJCALC_HOME", desk.path("state"));
    command.stdin(File::open(desk.path("more")).unwrap()).output().unwrap()
}

/// Files cannot grow past one block, and a write that would ends the process unless `trap` says not.
fn with_little_room(trap: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{trap} ulimit -c 0; ulimit -f 1; exec \"$0\""), OBJCALC]);
    command
}

#[track_caller]
fn assert_refused_and_whole(desk: &Desk, before: &str, output: Output, cause: &str) {
    let (out, err) =
        (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert!(err.contains("your work is still here") && err.contains(cause), "{err}");
    assert_eq!((output.status.code(), out.matches("proved   last").count()), (Some(1), 2), "{out}");
    assert_eq!(desk.read("kept/mine.ron"), before);
    assert_eq!(fs::read_dir(desk.path("kept")).unwrap().count(), 2, "a temporary file is left");
}

#[test]
fn a_kill_in_the_middle_of_a_save_leaves_the_earlier_file() {
    let (desk, before) = desk_with_work();
    let output = adding_more(&desk, with_little_room(""));
    assert_eq!(output.status.code(), None, "it was not killed");
    assert_eq!(desk.read("kept/mine.ron"), before);
    assert!(adding_more(&desk, Command::new(OBJCALC)).status.success());
    assert!(desk.read("kept/mine.ron").contains("last"));
}

#[test]
fn a_disk_without_room_loses_nothing() {
    let (desk, before) = desk_with_work();
    let output = adding_more(&desk, with_little_room("trap '' XFSZ;"));
    assert_refused_and_whole(&desk, &before, output, "no room");
}

#[test]
fn a_read_only_folder_or_file_loses_nothing() {
    let (desk, before) = desk_with_work();
    let set_mode =
        |path, mode| fs::set_permissions(desk.path(path), Permissions::from_mode(mode)).unwrap();
    set_mode("kept/mine.ron", 0o444);
    assert_refused_and_whole(
        &desk,
        &before,
        adding_more(&desk, Command::new(OBJCALC)),
        "read-only",
    );

    let mut command = Command::new(OBJCALC);
    if fs::metadata(desk.path("")).unwrap().uid() == 0 {
        // No folder is read-only for root, and another user may not reach the build's folder.
        assert!(
            Command::new("cp").arg(OBJCALC).arg(desk.path("objcalc")).status().unwrap().success()
        );
        command = Command::new(desk.path("objcalc"));
        command.uid(NOBODY);
    }
    for (path, mode) in [("", 0o755), ("kept/mine.ron", 0o666), ("kept", 0o555)] {
        set_mode(path, mode);
    }
    let output = adding_more(&desk, command);
    set_mode("kept", 0o755);
    assert_refused_and_whole(&desk, &before, output, "read-only");
}

#[test]
fn a_closed_pipe_ends_quietly_and_the_file_is_still_saved() {
    let (desk, _) = desk_with_work();
    desk.copy("examples", "examples");
    let calls = [
        "",
        "replay --show kept/mine.ron",
        "verify examples/reverse.e",
        "run examples/reverse.e reverse",
        "aliases examples/reverse.e reverse",
        "grade examples/sheet/reversal.ron examples/sheet/submissions/complete.ron --csv",
        "learn --list",
        "completions bash",
        "man",
        "--help",
    ];
    for call in calls {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = desk.command(&Vec::from_iter(call.split_whitespace()));
        command.stdout(Stdio::from(writer));
        let output = adding_more(&desk, command);
        assert_eq!(
            (output.status.code(), &*String::from_utf8_lossy(&output.stderr)),
            (Some(0), ""),
            "{call}"
        );
    }
    assert!(desk.read("kept/mine.ron").contains("last"));
}
