//! The bound on an evaluation's work.

/// The evaluation was given up, which shows nothing either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfFuel;

/// One unit pays for a node, a statement, an element of a sequence or a word of a large number.
#[derive(Debug)]
pub struct Fuel {
    left: u64,
}

impl Fuel {
    pub fn new(units: u64) -> Fuel {
        Fuel { left: units }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// A request that is too large takes nothing.
    pub(super) fn spend(&mut self, units: usize) -> Result<(), OutOfFuel> {
        self.left = self.left.checked_sub(units as u64).ok_or(OutOfFuel)?;
        Ok(())
    }
}
