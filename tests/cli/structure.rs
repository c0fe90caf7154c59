//! What the source itself must be like: in layers, around a kernel that cannot be got round.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Desk, repository};

/// Each may import only from those before it.
const LAYERS: [&str; 13] = [
    "stack", "syntax", "term", "eval", "kernel", "prover", "alias", "tactic", "session", "view",
    "shell", "course", "cli",
];

/// A file of the program, without its tests and comments.
struct Module {
    path: PathBuf,
    /// From the layer inward.
    names: Vec<String>,
    code: String,
}

fn modules() -> Vec<Module> {
    let (root, mut found) = (repository("src"), Vec::new());
    let mut pending = vec![root.clone()];
    while let Some(path) = pending.pop() {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name.ends_with("tests") || ["testing", "fuzzing", "lib", "main"].contains(&name) {
            continue;
        } else if path.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap().replace('\r', "");
            let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
            let inner = path.strip_prefix(&root).unwrap().with_extension("");
            let names = inner.iter().map(|name| name.to_str().unwrap().to_owned());
            let names = names.filter(|name| name != "mod").collect();
            found.push(Module { path, names, code: code.join("\n") });
        }
    }
    found
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The names that follow `prefix` where it starts a path. An empty one stands for a `{` or `*`.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let starts = code.match_indices(prefix).filter(|(at, _)| !code[..*at].ends_with(is_in_name));
    starts.map(|(at, _)| code[at + prefix.len()..].split(|c| !is_in_name(c)).next().unwrap())
}

#[test]
fn each_layer_imports_only_from_those_before_it() {
    let rank = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    let mut imports = 0;
    for Module { path, names, code } in modules() {
        let own = rank(&names[0]).unwrap_or_else(|| panic!("{path:?} is in no layer"));
        let up_to_the_root = "super::".repeat(names.len());
        for name in names_after(&code, "crate::").chain(names_after(&code, &up_to_the_root)) {
            // Only test code can name `testing`.
            let is_allowed = name == "testing" || rank(name).is_some_and(|used| used <= own);
            assert!(is_allowed, "{path:?} imports from `{name}`");
            imports += 1;
        }
    }
    assert!(imports > 300);
}

#[test]
fn the_terminal_stays_in_the_last_layer_and_the_kernel_does_no_input_or_output() {
    for Module { path, names, code } in modules() {
        let uses = |prefix: &str| names_after(&code, prefix).next().is_some();
        for prefix in ["rustyline::", "colored::"] {
            assert!(names[0] == "cli" || !uses(prefix), "{path:?} uses {prefix}");
        }
        let outside = ["fs::", "io::", "env::", "time::", "process::", "serde", "batsat", "print"];
        for prefix in outside.into_iter().filter(|_| names[0] == "kernel") {
            assert!(!uses(prefix), "{path:?} uses {prefix}");
        }
    }
}

/// The real `term` layer and the kernel's core, as a crate that is quick to check.
struct Core(Desk);

impl Core {
    fn new() -> Core {
        let desk = Desk::new();
        desk.copy("src/term", "term").copy("src/kernel", "kernel");
        let without = |file: &str, modules: &[&str]| {
            let text = desk.read(file);
            let is_kept = |line: &&str| !modules.iter().any(|m| *line == format!("pub mod {m};"));
            desk.write(file, text.lines().filter(is_kept).collect::<Vec<_>>().join("\n"));
        };
        without("term/mod.rs", &["check", "print"]);
        without("kernel/mod.rs", &["arithmetic", "certificate", "functions", "laws", "routines"]);
        desk.write("stack.rs", fs::read(repository("src/stack.rs")).unwrap());
        desk.write("syntax.rs", fs::read(repository("src/syntax/span.rs")).unwrap());
        Core(desk)
    }

    /// The compiler's errors for a module beside the kernel, with each attempt on a line.
    fn errors(&self, attempts: &[&str]) -> Vec<String> {
        let attempts: String = attempts.iter().map(|code| format!("{{ {code}; }}\n")).collect();
        self.0.write("lib.rs", "mod kernel; mod outside; mod stack; mod syntax; mod term;");
        self.0.write(
            "outside.rs",
            format!(
                "use crate::{{kernel::*, term::Term}}; \
                 fn attempt(mut known: Theorem, law: &Law, lie: Term) {{ {attempts} }}"
            ),
        );
        let test = std::env::current_exe().unwrap();
        let libraries = test.parent().unwrap();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.arg(self.0.path("lib.rs")).arg("--out-dir").arg(self.0.path("out"));
        rustc.args(["--crate-type=lib", "--edition=2024", "--emit=metadata", "-Awarnings"]);
        rustc.arg("--error-format=short").arg("-L").arg(libraries);
        for name in ["hashbrown", "indexmap", "num_bigint", "rpds", "rustc_hash", "stacker"] {
            rustc.arg("--extern").arg(format!("{name}={}", newest(libraries, name).display()));
        }
        let said = String::from_utf8(rustc.output().unwrap().stderr).unwrap();
        let errors = said.lines().filter(|line| line.contains("error") && !line.contains("abort"));
        errors.filter(|line| !line.contains("rustc --explain")).map(str::to_owned).collect()
    }

    #[track_caller]
    fn refuses_as_private(&self, attempts: &[&str]) {
        let errors = self.errors(attempts);
        for (line, attempt) in (1..).zip(attempts) {
            let here = format!("outside.rs:{line}:");
            let is_refused = errors.iter().any(|e| e.contains(&here) && e.contains("private"));
            assert!(is_refused, "`{attempt}` is not refused as private: {errors:#?}");
        }
    }
}

fn newest(libraries: &Path, name: &str) -> PathBuf {
    let all = fs::read_dir(libraries).unwrap().map(|entry| entry.unwrap().path());
    let built = all.filter(|path| {
        let file = path.file_name().unwrap().to_string_lossy();
        file.starts_with(&format!("lib{name}-")) && file.ends_with(".rlib")
    });
    built.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap()
}

#[test]
fn code_outside_the_kernel_cannot_make_a_theorem() {
    let core = Core::new();
    assert_eq!(core.errors(&["Theorem::assume(lie)", "law.apply(&[lie])"]), [""; 0]);
    core.refuses_as_private(&[
        "Theorem::derive([], lie, [])",
        "Theorem::assuming([], lie, [])",
        "Theorem::from_all(&[], lie)",
        "known.claim = lie",
        "known.support = None",
    ]);
    // The compiler looks at these only once all else is in order.
    core.refuses_as_private(&[
        "Theorem { claim: lie, ..known }",
        "Law { form: Form::Rewrite(|claim| Ok(Instance { conditions: vec![], claim })), ..*law }",
    ]);
}
