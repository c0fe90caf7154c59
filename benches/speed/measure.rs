//! The time and the peak memory of a process.

use std::error::Error;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, fs};

use tempfile::TempDir;
use wait4::Wait4;

const MOST_ROUNDS: usize = 21;
const FEWEST_ROUNDS: usize = 3;
/// After the fewest rounds, no other starts once this has passed.
const PATIENCE: Duration = Duration::from_secs(8);

pub type Measured<T> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// The most that was resident, in bytes.
    pub memory: u64,
}

/// A temporary working folder, which also holds the program's state.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Measured<Desk> {
        Ok(Desk(TempDir::new()?))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> Measured<PathBuf> {
        fs::write(self.path(name), text)?;
        Ok(name.into())
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    pub fn objcalc(&self, arguments: impl IntoIterator<Item = PathBuf>) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_objcalc"));
        command.args(arguments).env("OBJCALC_HOME", self.path("state"));
        command
    }

    pub fn cost(&self, command: Command, code: i32) -> Measured<Cost> {
        self.costs([(command, code)]).map(|[cost]| cost)
    }

    /// The median time and the largest memory of each command, which must end with its exit code.
    /// They take turns, so that a busy spell slows them alike.
    pub fn costs<const N: usize>(&self, mut commands: [(Command, i32); N]) -> Measured<[Cost; N]> {
        let (mut all, start) = ([const { Vec::new() }; N], Instant::now());
        for round in 0..MOST_ROUNDS {
            if round >= FEWEST_ROUNDS && start.elapsed() > PATIENCE {
                break;
            }
            for ((command, code), costs) in commands.iter_mut().zip(&mut all) {
                costs.push(self.once(command, *code)?);
            }
        }
        Ok(all.map(|mut costs| {
            costs.sort_by_key(|cost| cost.time);
            let memory = costs.iter().map(|cost| cost.memory).max().unwrap_or(0);
            Cost { time: costs[costs.len() / 2].time, memory }
        }))
    }

    fn once(&self, command: &mut Command, code: i32) -> Measured<Cost> {
        let printed = fs::File::create(self.path("printed"))?;
        command.stdin(Stdio::null()).stdout(printed.try_clone()?).stderr(printed);
        let start = Instant::now();
        let ended = command.spawn()?.wait4()?;
        let time = start.elapsed();
        if ended.status.code() != Some(code) {
            let printed = fs::read_to_string(self.path("printed"))?;
            eprintln!("{}", printed.chars().take(2_000).collect::<String>());
            return Err(format!("{} ({code} was expected)", ended.status).into());
        }
        Ok(Cost { time, memory: ended.rusage.maxrss })
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {:.0} MiB", time(self.time), self.memory as f64 / super::MIB as f64)
    }
}

pub fn time(duration: Duration) -> String {
    match duration.as_secs_f64() {
        seconds if seconds >= 1.0 => format!("{seconds:.2} s"),
        seconds if seconds >= 0.02 => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{:.1} ms", seconds * 1e3),
    }
}
