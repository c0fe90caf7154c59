//! Checks certificates about integers.

use super::laws::Group;

pub static GROUPS: &[&Group] = &[];
