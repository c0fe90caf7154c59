//! The sheet as it stands in a file.

use serde::{Deserialize, Serialize};

use crate::session::{self, FileKind, FormatError, Located, bare};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sheet {
    pub version: u32,
    pub title: String,
    #[serde(default, skip_serializing_if = "Located::is_empty")]
    pub program: Located,
    /// The text of each tactic file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tactics: Vec<Located>,
    /// What follows `in`. Empty where goals declare their own names.
    #[serde(default, skip_serializing_if = "Located::is_empty")]
    pub scope: Located,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<Located>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub abbreviations: Vec<Located>,
    #[serde(default, skip_serializing_if = "Option::is_none", with = "bare")]
    pub allowed: Option<Vec<Located>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub banned: Vec<Located>,
    pub exercises: Vec<Exercise>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    pub name: Located,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(default = "one")]
    pub points: u32,
    /// Paragraphs. A line that is indented further than the rest is shown as it stands.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub lesson: String,
    /// In the place of the sheet's scope, variables and abbreviations.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "bare")]
    pub scope: Option<Located>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<Located>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub abbreviations: Vec<Located>,
    pub task: Task,
    /// Each list takes the place of the sheet's.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "bare")]
    pub allowed: Option<Vec<Located>>,
    #[serde(default, skip_serializing_if = "Option::is_none", with = "bare")]
    pub banned: Option<Vec<Located>>,
    /// Whether a proof may assume that loops and recursions without a variant end.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hints: Vec<Hint>,
    /// What a student would type.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub solution: Vec<Located>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Task {
    Prove {
        statement: Located,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        hypotheses: Vec<Located>,
    },
    Calculate {
        term: Located,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        hypotheses: Vec<Located>,
        /// Where it must end. If empty, at any term without `;`.
        #[serde(default, skip_serializing_if = "Located::is_empty")]
        result: Located,
    },
    /// Prove the contract of this routine or theorem.
    Contract(Located),
    /// Give a start state from which this routine or theorem breaks its contract.
    Break(Located),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hint {
    /// A term that must stand in the goal. If empty, the hint fits the goal as it was stated.
    #[serde(default, skip_serializing_if = "Located::is_empty")]
    pub when: Located,
    pub text: String,
}

fn one() -> u32 {
    1
}

impl Sheet {
    pub fn parse(text: &str) -> Result<Sheet, FormatError> {
        session::parse(text, FileKind::Sheet, |sheet: &Sheet| sheet.version)
    }

    /// The text of the sheet without its solutions, and without comments, which may hold some.
    pub fn student_copy(&self) -> String {
        let mut copy = self.clone();
        copy.exercises.iter_mut().for_each(|exercise| exercise.solution.clear());
        session::to_ron(&copy)
    }
}
