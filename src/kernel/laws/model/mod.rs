//! The laws that lead from the calculus to the model of the heap.
//!
//! Once a read is an operator on a map, `i ;`, `old` and `x.( )` distribute down to variables and
//! whole maps, and each instruction is a change to one of those.

mod creation;
mod reading;
mod running;
#[cfg(test)]
mod tests;

pub use creation::{BLANK, CREATE, FORMED, HELD, KEPT};
pub use reading::{COLLAPSE, PROJECT, READ, RENAME, SPREAD, STILL};
pub use running::{EFFECT, ENTER, is_cell};

use super::{Audience, Group};

pub static GROUPS: &[&Group] = &[
    &Group { title: "Creation", audience: Audience::Users, laws: &[&CREATE] },
    &Group {
        title: "From the calculus to the model",
        audience: Audience::Prover,
        laws: &[&READ, &SPREAD, &STILL, &RENAME, &COLLAPSE, &PROJECT, &EFFECT, &ENTER],
    },
    &Group {
        title: "Objects in use",
        audience: Audience::Prover,
        laws: &[&HELD, &BLANK, &KEPT, &FORMED],
    },
];
