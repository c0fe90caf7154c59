//! Searches count steps and never time, so a verdict is the same on every machine.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// With `true`, stops every search until it is called with `false`. Safe in a signal handler.
pub fn interrupt(stop: bool) {
    INTERRUPTED.store(stop, Ordering::Relaxed);
}

thread_local! {
    /// The steps left to all searches together.
    static ALLOWANCE: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Runs `work` with at most `steps` for all its searches together. `None` if they ran out.
pub fn rationed<R>(steps: u64, work: impl FnOnce() -> R) -> Option<R> {
    let outer = ALLOWANCE.get();
    let lent = steps.min(outer);
    ALLOWANCE.set(lent);
    let result = work();
    let left = ALLOWANCE.get();
    ALLOWANCE.set(outer - (lent - left));
    (left > 0).then_some(result)
}

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Spent,
    Interrupted,
}

/// The steps that a search has left. A step is about 100 ns of work in a release build.
#[derive(Debug)]
pub struct Budget {
    left: u64,
}

impl Budget {
    pub fn new(steps: u64) -> Budget {
        Budget { left: steps }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted);
        }
        let allowed = ALLOWANCE.get().saturating_sub(steps.min(self.left));
        ALLOWANCE.set(allowed);
        let enough = steps <= self.left && allowed > 0;
        self.left = self.left.saturating_sub(steps);
        if enough { Ok(()) } else { Err(Stop::Spent) }
    }

    /// Runs `search` on at most `steps` of this budget.
    pub fn part<R>(&mut self, steps: u64, search: impl FnOnce(&mut Budget) -> R) -> R {
        let lent = steps.min(self.left);
        let mut part = Budget::new(lent);
        let result = search(&mut part);
        self.left -= lent - part.left;
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ration_covers_all_searches_in_it_and_is_charged_to_the_one_around_it() {
        let search = || Budget::new(60).spend(60);
        assert_eq!(rationed(100, search), Some(Ok(())));
        assert_eq!(
            rationed(100, || assert_eq!([search(), search()], [Ok(()), Err(Stop::Spent)])),
            None
        );
        let inner = rationed(200, || [(); 3].map(|()| rationed(100, search).is_some()));
        assert_eq!(inner, Some([true; 3]));
        assert_eq!(rationed(150, || [(); 3].map(|()| rationed(100, search))), None);
        assert_eq!(search(), Ok(()));
    }
}
