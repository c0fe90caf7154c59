//! The laws that lead from the calculus to the model of the heap.

use super::Group;

pub static GROUPS: &[&Group] = &[];
