//! Lists the example programs and sessions, so that a new one is compiled in without being named.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    gather("examples", &mut files)?;
    gather("sessions", &mut files)?;
    files.sort();
    let entry = |name: &String| {
        format!(
            "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {name:?}))),\n"
        )
    };
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    fs::write(
        out.join("shipped.rs"),
        format!("&[\n{}]", files.iter().map(entry).collect::<String>()),
    )
}

fn gather(folder: &str, files: &mut Vec<String>) -> io::Result<()> {
    println!("cargo::rerun-if-changed={folder}");
    for entry in fs::read_dir(folder)? {
        let name = format!("{folder}/{}", entry?.file_name().to_string_lossy());
        // The course holds its own solutions.
        if Path::new(&name).is_dir() && name != "sessions/course" {
            gather(&name, files)?;
        } else if name.ends_with(".e") || name.ends_with(".ron") {
            files.push(name);
        }
    }
    Ok(())
}
