//! The session file: RON that a person can read, edit and compare. Terms and steps are stored as
//! the text that a user would type, so nothing in a file is trusted.

use ron::ser::PrettyConfig;
use ron::value::RawValue;
use serde::de::{self, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::tactic::Policy;
use crate::term::Name;

pub const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SessionRecord {
    pub version: u32,
    /// One text for each file that was loaded, and for each declaration that was typed.
    #[serde(default)]
    pub program: Vec<Located>,
    /// The text of each tactic file that was loaded.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tactics: Vec<Located>,
    #[serde(default)]
    pub proofs: Vec<ProofRecord>,
    /// The scope of the next goal.
    #[serde(default, skip_serializing_if = "Located::is_empty")]
    pub scope: Located,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<Located>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub abbreviations: Vec<Located>,
    /// The answers to the exercises that ask for a start state.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<StateRecord>,
    /// The text of the exercise sheet that the session answers.
    #[serde(default, skip_serializing_if = "Located::is_empty")]
    pub sheet: Located,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StateRecord {
    pub name: Located,
    pub state: Located,
}

/// A proof names its own scope, so it can be read, moved or graded alone.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProofRecord {
    pub name: Located,
    /// What follows `in`. Empty where the goal declares its own names.
    #[serde(default, skip_serializing_if = "Located::is_empty")]
    pub scope: Located,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<Located>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub abbreviations: Vec<Located>,
    /// Empty for the contract of the routine or theorem `name`.
    #[serde(default, skip_serializing_if = "Located::is_empty")]
    pub statement: Located,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hypotheses: Vec<Located>,
    /// For a contract: the facts that were inferred at each of its loops.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inferred: Vec<Vec<Located>>,
    /// The rules of the exercise. They decide what steps such as `simplify` do.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "bare")]
    pub allowed: Option<Vec<Located>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub banned: Vec<Located>,
    /// For a contract: whether each goal speaks of the entry, and holds all the code before it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub from_entry: bool,
    /// A finished proof ends in `qed`.
    pub steps: Vec<Located>,
}

/// For a field that may be left out, and is written without `Some`.
pub mod bare {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(
        value: &Option<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        match value {
            Some(value) => value.serialize(serializer),
            None => serializer.serialize_none(),
        }
    }

    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<T>, D::Error> {
        T::deserialize(deserializer).map(Some)
    }
}

/// A string that remembers where in its file it stood.
#[derive(Clone, Debug, Default)]
pub struct Located {
    pub text: String,
    /// The address of its literal while the file's text was in memory; 0 if it came from no file.
    address: usize,
}

impl Located {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The line of `file` on which the text starts, if it was parsed from that very string.
    pub fn line_in(&self, file: &str) -> Option<usize> {
        let before = file.get(..self.address.checked_sub(file.as_ptr().addr())?)?;
        Some(before.matches('\n').count() + 1)
    }
}

impl PartialEq for Located {
    fn eq(&self, other: &Located) -> bool {
        self.text == other.text
    }
}

impl<S: Into<String>> From<S> for Located {
    fn from(text: S) -> Located {
        Located { text: text.into(), address: 0 }
    }
}

impl Serialize for Located {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

impl<'de> Deserialize<'de> for Located {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Located, D::Error> {
        let literal = <&RawValue>::deserialize(deserializer)?.trim();
        let text = literal.into_rust().map_err(|error| de::Error::custom(error.code))?;
        Ok(Located { text, address: literal.get_ron().as_ptr().addr() })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormatError {
    Empty,
    /// The text is a program.
    Program,
    Other(FileKind),
    Newer(u32),
    NoVersion,
    Ron {
        message: String,
        line: usize,
        column: usize,
    },
}

/// What tells the kinds of RON file apart.
#[derive(Deserialize)]
struct Header {
    #[serde(default)]
    version: u32,
    #[serde(default, deserialize_with = "present")]
    derived: bool,
    #[serde(default, deserialize_with = "present")]
    lemmas: bool,
    #[serde(default, deserialize_with = "present")]
    exercises: bool,
    #[serde(default, deserialize_with = "present")]
    proofs: bool,
}

/// What a RON file of ours holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Session,
    Tactics,
    Sheet,
    Progress,
}

impl Header {
    fn kind(&self) -> Option<FileKind> {
        let kinds = [
            (self.exercises, FileKind::Sheet),
            (self.proofs, FileKind::Session),
            (self.derived || self.lemmas, FileKind::Tactics),
        ];
        kinds.into_iter().find_map(|(is_it, kind)| is_it.then_some(kind))
    }
}

fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    IgnoredAny::deserialize(deserializer).map(|_| true)
}

/// Whether `text` is RON, and so no program.
pub fn is_ron(text: &str) -> bool {
    let start = text.trim_start();
    ["(", "//", "/*", "#!["].iter().any(|opening| start.starts_with(opening))
}

/// A file with a mistake in it is told by the names of its fields, so that the mistake is reported.
pub fn kind_of(text: &str) -> Option<FileKind> {
    let has = |field: &str| text.contains(&format!("{field}:"));
    // A session may hold the text of a sheet or a tactic file, and a sheet that of a tactic file.
    let guess = |_| Header {
        version: 0,
        derived: has("derived"),
        lemmas: has("lemmas"),
        exercises: has("exercises") && !has("proofs"),
        proofs: has("proofs"),
    };
    is_ron(text).then(|| from_ron(text).unwrap_or_else(guess).kind())?
}

/// Reads any of our RON files. `version` says which version a value has.
pub fn parse<'a, T: Deserialize<'a>>(
    text: &'a str,
    wanted: FileKind,
    version: fn(&T) -> u32,
) -> Result<T, FormatError> {
    let checked = |found: u32| match found {
        0 => Err(FormatError::NoVersion),
        1..=VERSION => Ok(()),
        newer => Err(FormatError::Newer(newer)),
    };
    if text.trim().is_empty() {
        return Err(FormatError::Empty);
    }
    if !is_ron(text) && crate::syntax::starts_declaration(text) {
        return Err(FormatError::Program);
    }
    match from_ron(text) {
        Ok(value) => checked(version(&value)).map(|()| value),
        Err(error) => {
            // A newer file may well have fields that we do not know: its version is the cause.
            if let Ok(header) = from_ron::<Header>(text) {
                checked(header.version)?;
                if let Some(kind) = header.kind().filter(|kind| *kind != wanted) {
                    return Err(FormatError::Other(kind));
                }
            }
            let (line, column) = (error.span.start.line, error.span.start.col);
            Err(FormatError::Ron { message: error.code.to_string(), line, column })
        }
    }
}

impl SessionRecord {
    pub fn parse(text: &str) -> Result<SessionRecord, FormatError> {
        parse(text, FileKind::Session, |record: &SessionRecord| record.version)
    }

    pub fn to_ron(&self) -> String {
        to_ron(self)
    }
}

impl ProofRecord {
    pub fn policy(&self) -> Policy {
        let names = |list: &[Located]| list.iter().map(|name| Name::new(&name.text)).collect();
        Policy { allowed: self.allowed.as_deref().map(names), banned: names(&self.banned) }
    }
}

pub fn to_ron(record: &impl Serialize) -> String {
    let config = PrettyConfig::new().escape_strings(false).new_line("\n");
    let text = ron::ser::to_string_pretty(record, config);
    text.expect("strings and lists of them always serialize") + "\n"
}

fn from_ron<'a, T: Deserialize<'a>>(text: &'a str) -> ron::error::SpannedResult<T> {
    crate::stack::roomy(|| ron::from_str(text))
}
