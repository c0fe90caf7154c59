//! Types the steps of saved proofs into the shell, at a pseudo-terminal.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use serde::Deserialize;

use crate::measure::{Desk, Measured};

/// Each proof is typed into so many new shells, and the middle time of each step counts.
const ROUNDS: usize = 3;

/// The line editor turns bracketed paste on whenever it starts to read a command.
const READY: &[u8] = b"\x1b[?2004h";

#[derive(Deserialize)]
struct Saved {
    proofs: Vec<Proof>,
}

#[derive(Deserialize)]
struct Proof {
    name: String,
    steps: Vec<String>,
}

/// How long each step of each session in `folder` takes, with its text. There is at least one.
pub fn steps(desk: &Desk, folder: &Path) -> Measured<Vec<(Duration, String)>> {
    let mut all = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_none_or(|extension| extension != "ron") {
            continue;
        }
        let text = fs::read_to_string(&path)?;
        desk.write("session.ron", &text)?;
        for proof in ron::from_str::<Saved>(&text)?.proofs {
            let rounds = (0..ROUNDS).map(|_| typed(desk, &proof)).collect::<Measured<Vec<_>>>()?;
            for (index, step) in proof.steps.iter().enumerate() {
                let mut times: Vec<Duration> = rounds.iter().map(|round| round[index]).collect();
                times.sort();
                all.push((times[ROUNDS / 2], format!("{}: {step}", proof.name)));
            }
        }
    }
    if all.is_empty() { Err("no session holds a step".into()) } else { Ok(all) }
}

fn typed(desk: &Desk, proof: &Proof) -> Measured<Vec<Duration>> {
    // Or the shell would offer the work of the one before.
    fs::remove_dir_all(desk.path("state")).ok();
    let mut command = desk.objcalc([]);
    command.env("TERM", "xterm").env("NO_COLOR", "1");
    let mut shell = expectrl::Session::spawn(command)?;
    until_ready(&mut shell)?;
    let mut enter = |line: &str| -> Measured<(Duration, String)> {
        let start = Instant::now();
        // Pasted, so that the time for echoing each key does not count.
        shell.write_all(format!("\x1b[200~{line}\x1b[201~\r").as_bytes())?;
        shell.flush()?;
        until_ready(&mut shell).map(|reply| (start.elapsed(), reply))
    };
    enter(&format!("step session.ron {}", proof.name))?;
    let replies = proof.steps.iter().map(|step| enter(step)).collect::<Measured<Vec<_>>>()?;
    match replies.last() {
        Some((_, reply)) if reply.contains("proved ") => Ok(replies.iter().map(|r| r.0).collect()),
        _ => Err(format!("typing its steps does not prove {}", proof.name).into()),
    }
}

fn until_ready(shell: &mut impl Read) -> Measured<String> {
    let (mut reply, mut buffer) = (Vec::new(), [0; 1 << 14]);
    while !reply.windows(READY.len()).any(|window| window == READY) {
        match shell.read(&mut buffer)? {
            0 => return Err("the shell ended".into()),
            count => reply.extend(&buffer[..count]),
        }
    }
    Ok(String::from_utf8_lossy(&reply).into_owned())
}
