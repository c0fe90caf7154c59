//! Loops, contracts and recursion.

use super::laws::Group;

pub static GROUPS: &[&Group] = &[];
