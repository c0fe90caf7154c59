//! Times whole processes, beside Why3 and Coq where those are installed, and prints a Markdown table.
//!
//! `cargo bench -- WORD` measures only the rows whose name holds the word.

mod inputs;
mod measure;
mod terminal;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, fs};

use measure::{Cost, Desk, Measured, time};

const MIB: u64 = 1 << 20;
const FRAME: Duration = Duration::from_millis(16);
const SUBMISSIONS: usize = 300;

/// What was measured, and what it is held against.
struct Finding {
    ours: String,
    against: String,
    result: String,
    /// `None` without a target, or without the peer that it speaks of.
    is_met: Option<bool>,
}

type Row = (&'static str, &'static str, fn(&Desk) -> Measured<Finding>);

const ROWS: &[Row] = &[
    ("`verify` of the list reversal", "5 times faster, under 30 MiB", |desk| {
        let ours = desk.objcalc(["verify".into(), source("tests/cases/reverse.e")]);
        beside(desk, ours, 0, why3(desk, &[], "reverse.mlw"), 5.0, Some(30 * MIB))
    }),
    ("`verify` of the integer cases", "10 times faster", |desk| {
        // Some of the cases are wrong on purpose, hence the exit code.
        let ours = desk.objcalc(["verify".into(), source("tests/cases/integers.e")]);
        beside(desk, ours, 1, why3(desk, &["-a", "split_vc"], "integers.mlw"), 10.0, None)
    }),
    ("`replay` of the list reversal", "10 times faster, under 30 MiB", |desk| {
        let ours = desk.objcalc(["replay".into(), source("sessions/reverse.ron")]);
        beside(desk, ours, 0, coq(desk, "reverse.v")?, 10.0, Some(30 * MIB))
    }),
    ("A shell step, over all of `sessions/`", "99% under 16 ms", shell_steps),
    ("10,000 instructions in a routine", GROWTH, |desk| growth(desk, "verify", inputs::routine)),
    ("10,000 theorems in a file", GROWTH, |desk| growth(desk, "verify", inputs::theorems)),
    ("10,000 steps in one proof", GROWTH, |desk| growth(desk, "replay", inputs::long_proof)),
    ("10,000 steps in 2,500 proofs", GROWTH, |desk| growth(desk, "replay", inputs::many_proofs)),
    ("30 conditionals in a row", "under 1 s", |desk| {
        let file = desk.write("conditionals.e", &inputs::conditionals(30))?;
        Ok(within(desk.cost(desk.objcalc(["verify".into(), file]), 0)?, Some(1)))
    }),
    ("`grade` of 300 list reversals", "under 10 s", grading),
    ("Starting and leaving the shell", "", |desk| {
        Ok(within(desk.cost(desk.objcalc([]), 0)?, None))
    }),
];

const GROWTH: &str = "at most 15 times the time and memory";

fn main() -> ExitCode {
    // `cargo test --all-targets` runs this too, unoptimised and without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let words: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    let mut exit = ExitCode::SUCCESS;
    println!(
        "| Work | objcalc | Compared with | Result | Target | Met |\n|---|---|---|---|---|---|"
    );
    for (name, target, measure) in ROWS.iter().filter(|(name, ..)| is_wanted(name)) {
        match Desk::new().and_then(|desk| measure(&desk)) {
            Ok(Finding { ours, against, result, is_met }) => {
                let met = is_met.map_or("", |is_met| if is_met { "yes" } else { "**no**" });
                println!("| {name} | {ours} | {against} | {result} | {target} | {met} |");
            }
            Err(error) => {
                println!("| {name} | failed: {error} | | | {target} | **no** |");
                exit = ExitCode::FAILURE;
            }
        }
    }
    exit
}

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The name with its version, and the command.
type Peer = Option<(String, Command)>;

fn version(program: &str) -> Option<String> {
    let printed = Command::new(program).arg("--version").output().ok()?.stdout;
    let printed = String::from_utf8_lossy(&printed);
    let mut words = printed.split_whitespace().skip_while(|word| *word != "version");
    words.nth(1).map(String::from)
}

fn why3(desk: &Desk, flags: &[&str], file: &str) -> Peer {
    let name = format!("Why3 {} with Z3 {}", version("why3")?, version("z3")?);
    let why3 = |arguments: &[&str]| {
        let mut command = desk.command("why3");
        command.args(arguments).env("WHY3CONFIG", desk.path("why3.conf"));
        command
    };
    why3(&["config", "detect"]).output().ok()?;
    let mut command = why3(&["prove", "-P", "z3"]);
    command.args(flags).arg(source("benches/peers").join(file));
    Some((name, command))
}

fn coq(desk: &Desk, file: &str) -> Measured<Peer> {
    // It writes beside its input.
    fs::copy(source("benches/peers").join(file), desk.path(file))?;
    let mut command = desk.command("coqc");
    command.arg(file);
    Ok(version("coqc").map(|version| (format!("Coq {version}"), command)))
}

fn beside(
    desk: &Desk,
    ours: Command,
    code: i32,
    peer: Peer,
    factor: f64,
    memory: Option<u64>,
) -> Measured<Finding> {
    let Some((name, peer)) = peer else {
        let against = "the peer is not installed".into();
        return Ok(Finding { against, ..within(desk.cost(ours, code)?, None) });
    };
    let [ours, theirs] = desk.costs([(ours, code), (peer, 0)])?;
    let ratio = theirs.time.div_duration_f64(ours.time);
    Ok(Finding {
        ours: ours.to_string(),
        against: format!("{name}: {theirs}"),
        result: format!("{ratio:.1} times as fast"),
        is_met: Some(ratio >= factor && memory.is_none_or(|most| ours.memory < most)),
    })
}

fn within(cost: Cost, seconds: Option<u64>) -> Finding {
    let is_met = seconds.map(|seconds| cost.time < Duration::from_secs(seconds));
    Finding { ours: cost.to_string(), against: String::new(), result: String::new(), is_met }
}

fn growth(desk: &Desk, task: &str, input: fn(usize) -> String) -> Measured<Finding> {
    let command = |size: usize| -> Measured<_> {
        let file = desk.write(&format!("input-{size}"), &input(size))?;
        Ok((desk.objcalc([task.into(), file]), 0))
    };
    let [small, large] = desk.costs([command(1_000)?, command(10_000)?])?;
    let (time, memory) =
        (large.time.div_duration_f64(small.time), large.memory as f64 / small.memory as f64);
    Ok(Finding {
        ours: large.to_string(),
        against: format!("a tenth of it: {small}"),
        result: format!("{time:.1} times the time, {memory:.1} times the memory"),
        is_met: Some(time <= 15.0 && memory <= 15.0),
    })
}

fn shell_steps(desk: &Desk) -> Measured<Finding> {
    let mut steps = terminal::steps(desk, &source("sessions"))?;
    steps.sort();
    for (took, step) in steps.iter().filter(|(took, _)| *took >= FRAME) {
        eprintln!("{} for {step}", time(*took));
    }
    let percentile = |share: usize| steps[(steps.len() * share).div_ceil(100) - 1].0;
    let quick = steps.iter().filter(|(took, _)| *took < FRAME).count();
    let [median, nearly_all, slowest] = [50, 99, 100].map(|share| time(percentile(share)));
    Ok(Finding {
        ours: format!("median {median}, 99% within {nearly_all}, slowest {slowest}"),
        against: "one screen frame".into(),
        result: format!("{quick} of {} steps under 16 ms", steps.len()),
        is_met: Some(percentile(99) < FRAME),
    })
}

fn grading(desk: &Desk) -> Measured<Finding> {
    let sheet = inputs::reversal_sheet(&fs::read_to_string(source("examples/reverse.e"))?);
    let (sheet, session) =
        (desk.write("sheet.ron", &sheet)?, fs::read_to_string(source("sessions/reverse.ron"))?);
    // No two are the same text.
    let submission = |n| desk.write(&format!("student-{n}.ron"), &format!("// {n}\n{session}"));
    let submissions = (0..SUBMISSIONS).map(submission).collect::<Measured<Vec<_>>>()?;
    let command = desk.objcalc(["grade".into(), sheet].into_iter().chain(submissions));
    Ok(within(desk.cost(command, 0)?, Some(10)))
}
