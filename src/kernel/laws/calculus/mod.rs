//! The rules that users apply by name.

use super::Group;

pub static GROUPS: &[&Group] = &[];
