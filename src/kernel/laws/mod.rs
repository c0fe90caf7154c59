//! The table of laws, one file a group.

pub mod calculus;
pub mod model;
pub mod theory;

use super::{Law, arithmetic, routines};

pub struct Group {
    pub title: &'static str,
    pub audience: Audience,
    pub laws: &'static [&'static Law],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// Each law is a tactic under its name. Several laws may share a name: they are its cases.
    Users,
    /// The laws speak of the heap's model, and only `auto` applies them.
    Prover,
}

pub fn groups() -> impl Iterator<Item = &'static Group> {
    let parts =
        [calculus::GROUPS, routines::GROUPS, model::GROUPS, theory::GROUPS, arithmetic::GROUPS];
    parts.into_iter().flatten().copied()
}
