//! Files as people save them.

use encoding_rs::WINDOWS_1252;

use crate::support::Desk;

const PROGRAM: &str = "-- Größe, café
class C feature
    a: C
    n: INTEGER
    down (k: INTEGER)
        require
            k > 0
        do
            n := n - k
        ensure
            n <= old n - 1
            a /= Void implies a.a' = Current
        end
end
";

const COMMANDS: &str = "-- Größe, café
goal less: (n := n - 1) ; n < n
    given n > 0
AX
auto
qed
";

const SESSION: &str = r#"// Größe, café
(
    version: 1,
    proofs: [(name: "less", statement: "(n := n - 1) ; n < n", steps: ["AX", "auto", "qed"])],
)
"#;

const SHEET: &str = r#"// Größe, café
(
    version: 1,
    title: "Café",
    exercises: [(name: "less", task: Prove(statement: "(n := n - 1) ; n < n"))],
)
"#;

const TACTICS: &str = r#"// Größe, café
(
    version: 1,
    lemmas: [(name: "less", variables: ["n: INTEGER"], statement: "n - 1 < n", steps: ["auto", "qed"])],
)
"#;

fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let (comment, rest) = text.split_at(text.find('\n').unwrap());
    let pasted = rest.replace(" - ", " – ").replace('\'', "’").replace("<=", "≤");
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("big-endian UTF-16", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("CR", text.replace('\n', "\r").into()),
        ("Windows-1252 and CRLF", WINDOWS_1252.encode(&windows).0.into()),
        ("tabs", text.replace("    ", "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("pasted signs", format!("{comment}{pasted}").into()),
        ("two encodings", [&WINDOWS_1252.encode(comment).0, pasted.as_bytes()].concat()),
        ("no last newline", text.trim_end().into()),
    ]
}

/// The arguments find the file as `a folder/файл 李`, and it is also piped in unless `typed` is.
fn reads_alike(text: &str, arguments: &[&str], typed: Option<&str>) {
    let desk = Desk::new();
    desk.write("answers.ron", SESSION);
    let run = |bytes: &[u8]| {
        desk.write("a folder/файл 李", bytes);
        let ran = desk.pipe(arguments, typed.map_or(bytes, str::as_bytes));
        (ran.code, ran.out, ran.err)
    };
    let plain = run(text.as_bytes());
    assert!(plain.0 == 0 && !plain.1.is_empty(), "{plain:?}");
    for (how, bytes) in savings(text) {
        assert_eq!(run(&bytes), plain, "with {how}");
    }
}

#[test]
fn a_program_reads_alike_however_it_was_saved() {
    reads_alike(PROGRAM, &["verify", "a folder/файл 李"], Some(""));
}

#[test]
fn piped_commands_read_alike_however_they_were_saved() {
    reads_alike(&format!("{COMMANDS}{PROGRAM}prove down\nauto all\nqed\n"), &[], None);
}

#[test]
fn a_session_reads_alike_however_it_was_saved() {
    reads_alike(SESSION, &["replay", "a folder/файл 李"], Some(""));
}

#[test]
fn a_sheet_and_its_answers_read_alike_however_they_were_saved() {
    reads_alike(SHEET, &["grade", "a folder/файл 李", "answers.ron", "--json"], Some(""));
    let desk = Desk::new();
    let program = |text: &str| {
        text.replacen("version: 1,", &format!("version: 1, program: [\"{PROGRAM}\"],"), 1)
    };
    desk.write("sheet.ron", program(SHEET).replace("[\"--", "\"--").replace("end\n\"]", "end\n\""));
    for (how, bytes) in savings(&program(SESSION)) {
        desk.write(&format!("in/{how}.ron"), bytes);
    }
    desk.run(&["grade", "sheet.ron", "in"]).exits(0);
}

#[test]
fn a_tactic_file_reads_alike_however_it_was_saved() {
    reads_alike(TACTICS, &[], Some("load a folder/файл 李\nhelp less"));
}

#[test]
fn the_wrong_kind_of_file_is_named_by_every_command() {
    let desk = Desk::new();
    desk.write("folder/inner", "")
        .write("empty", "")
        .write("binary", b"PK\x03\x04\0\0\x08\0\x01\x02\x03");
    desk.write("program", PROGRAM)
        .write("session", SESSION)
        .write("sheet", SHEET)
        .write("tactics", TACTICS);
    let always = [
        ("folder", "is a folder"),
        ("empty", "is empty"),
        ("binary", "not text"),
        ("absent", "no such file"),
    ];
    let no_program = [("session", "is no program")];
    let no_session = [
        ("program", "is a program"),
        ("sheet", "is an exercise sheet"),
        ("tactics", "is a tactic file"),
    ];
    let no_sheet = [("program", "is a program"), ("session", "is a session")];
    type Causes<'a> = &'a [(&'a str, &'a str)];
    let calls: [(&str, Causes); 7] = [
        ("FILE", &[]),
        ("verify FILE", &no_program),
        ("run FILE down", &no_program),
        ("aliases FILE down", &no_program),
        ("replay FILE", &no_session),
        ("export FILE -o out.html", &no_session),
        ("grade FILE", &no_sheet),
    ];
    for (call, own) in calls {
        for (file, cause) in always.iter().chain(own) {
            desk.run(&Vec::from_iter(call.replace("FILE", file).split(' '))).exits(2).says(cause);
        }
    }
    desk.write("curly", SESSION.replacen("\"less\"", "“less”", 1));
    desk.run(&["replay", "curly"]).exits(2).says("line 4").says("quotation marks");
}
