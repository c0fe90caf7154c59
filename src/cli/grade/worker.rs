//! Each submission is marked in a process of its own. So nothing that it does reaches another
//! submission, and its memory comes back at its end.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::output::{Output, Status};
use crate::course::grade::{Marks, mark};
use crate::course::sheet::Sheet;
use crate::session::files;
use crate::view::{self, Layout, Source};

const LARGEST_SUBMISSION: u64 = 1 << 20;
/// Steps decide marks. These two only end what no step counts, and the report says when they did.
const MOST_SECONDS: u64 = 300;
#[cfg(unix)]
const MOST_MEMORY: u64 = 2 << 30;
const OUT_OF_TIME: i32 = 3;

/// `text` is the sheet's. The marks are in the order of `paths`.
pub fn mark_all(sheet: &Sheet, text: &str, paths: &[PathBuf], output: Output) -> Vec<Marks> {
    // It shows on a terminal only.
    let progress = ProgressBar::new(paths.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("Marking {pos} of {len} [{bar:30}]") {
        progress.set_style(style.progress_chars("=> "));
    }
    progress.tick();
    let next = AtomicUsize::new(0);
    let work = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(path) = paths.get(index) else { return done };
            let stopped = |why| {
                Marks::none(
                    sheet,
                    "stopped",
                    format!("Marking was stopped: {why}. Look at this submission yourself."),
                )
            };
            done.push((index, ask(text, path, output).unwrap_or_else(stopped)));
            progress.inc(1);
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut all: Vec<(usize, Marks)> = thread::scope(|scope| {
        let workers: Vec<_> = (0..cores.min(paths.len())).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().expect("it only waits for a process"))
            .collect()
    });
    progress.finish_and_clear();
    all.sort_by_key(|(index, _)| *index);
    all.into_iter().map(|(_, marks)| marks).collect()
}

fn ask(sheet: &str, submission: &Path, output: Output) -> Result<Marks, String> {
    let run = || -> io::Result<std::process::Output> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["grade", "--worker"]).args(output.ascii.then_some("--ascii"));
        command.arg("--").arg(submission);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        // If it has ended already, its exit code tells more than this error.
        let _ = child.stdin.take().map(|mut input| input.write_all(sheet.as_bytes()));
        child.wait_with_output()
    };
    let ended = run().map_err(|error| format!("no process could be started for it ({error})"))?;
    serde_json::from_slice(&ended.stdout).map_err(|_| match ended.status.code() {
        Some(OUT_OF_TIME) => format!("it had not ended after {MOST_SECONDS} seconds"),
        _ => format!(
            "it ran out of memory, the system ended it, or objcalc failed on it ({})",
            ended.status
        ),
    })
}

/// The other end of [`ask`].
pub fn serve(submission: &Path, output: Output) -> Status {
    thread::spawn(|| {
        thread::sleep(Duration::from_secs(MOST_SECONDS));
        std::process::exit(OUT_OF_TIME);
    });
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let limit = getrlimit(Resource::As);
        let current = Some(limit.current.map_or(MOST_MEMORY, |most| most.min(MOST_MEMORY)));
        // Not every system has this limit, and marking works without it.
        let _ = setrlimit(Resource::As, Rlimit { current, ..limit });
    }
    let sheet = files::read_from(io::stdin().lock()).ok().and_then(|text| Sheet::parse(&text).ok());
    let Some((ground, sheet)) = sheet.and_then(|sheet| Some((sheet.ground().ok()?, sheet))) else {
        return Status::BadInput;
    };
    // Reasons are the same whatever the terminal, and wherever the files lie.
    let layout = Layout { ascii: output.ascii, ..Layout::default() };
    let name = Path::new(submission.file_name().unwrap_or_default());
    let marks = match read(submission, name) {
        Ok(text) => mark(&sheet, ground, Source::file(&name.to_string_lossy(), &text), layout),
        Err(why) => Marks::unreadable(&sheet, why),
    };
    output.raw(&serde_json::to_string(&marks).unwrap_or_default());
    Status::Proved
}

fn read(path: &Path, name: &Path) -> Result<String, String> {
    match path.metadata() {
        Ok(file) if !file.is_file() => Err(format!("{} is no plain file.", name.display())),
        Ok(file) if file.len() > LARGEST_SUBMISSION => Err(format!(
            "{} is too large: the limit for a submission is {} MiB.",
            name.display(),
            LARGEST_SUBMISSION >> 20
        )),
        _ => files::read(path).map_err(|error| view::file_error(name, &error)),
    }
}
