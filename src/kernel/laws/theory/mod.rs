//! The laws of lists, sequences and quantifiers in the model of the heap.

use super::Group;

pub static GROUPS: &[&Group] = &[];
