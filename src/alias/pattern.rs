//! Paths and summaries of paths, as they are shown.

use std::fmt;

use crate::term::{Attr, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tail {
    None,
    /// `.a*`: any number of steps along this link, or none.
    Repeat(Attr),
    /// `reach (p)`: any number of steps by any attributes, or none.
    Any,
}

/// A path, or a summary of many.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// `None` for `Current`.
    pub start: Option<Var>,
    pub steps: Vec<Attr>,
    pub tail: Tail,
}

impl Pattern {
    pub fn then(&self, steps: &[Attr], tail: Tail) -> Pattern {
        Pattern { start: self.start, steps: [&self.steps, steps].concat(), tail }
    }

    /// The variable, the attribute of `Current` or `Current` itself, and all that it leads to.
    pub fn root(&self) -> Pattern {
        let own = usize::from(self.start.is_none()).min(self.steps.len());
        Pattern { start: self.start, steps: self.steps[..own].to_vec(), tail: Tail::Any }
    }

    pub fn path(&self) -> String {
        let steps = self.steps.iter().map(|step| step.name().to_string());
        let parts: Vec<String> = self.start.iter().map(Var::to_string).chain(steps).collect();
        if parts.is_empty() { "Current".into() } else { parts.join(".") }
    }

    /// For `p.a.a*`, the patterns `p` and `p.a*`: the second is the first and this one together.
    pub fn shortened(&self) -> Option<[Pattern; 2]> {
        let (last, steps) = self.steps.split_last()?;
        let with = |tail| Pattern { start: self.start, steps: steps.to_vec(), tail };
        (self.tail == Tail::Repeat(*last)).then(|| [with(Tail::None), with(self.tail)])
    }

    /// Whether each path of `other` is one of these.
    pub fn covers(&self, other: &Pattern) -> bool {
        let rest = other.steps.strip_prefix(&self.steps[..]).filter(|_| self.start == other.start);
        rest.is_some_and(|rest| match self.tail {
            Tail::None => rest.is_empty() && other.tail == Tail::None,
            Tail::Repeat(link) => {
                rest.iter().all(|step| *step == link)
                    && [Tail::None, self.tail].contains(&other.tail)
            }
            Tail::Any => true,
        })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tail {
            Tail::None => write!(f, "{}", self.path()),
            Tail::Repeat(link) => write!(f, "{}.{}*", self.path(), link.name()),
            Tail::Any => write!(f, "reach ({})", self.path()),
        }
    }
}
