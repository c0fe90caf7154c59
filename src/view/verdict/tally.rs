//! How many verdicts there are of each kind.

use crate::prover::auto::Undefinable;
use crate::prover::routines::{Standing, Verdict};
use crate::view::{Style, Text, commas};

#[derive(Default)]
pub struct Tally([usize; Standing::ALL.len()]);

impl Tally {
    pub fn add(&mut self, verdict: &Verdict) {
        self.0[verdict.standing() as usize] += 1;
    }

    pub fn add_function(&mut self, why: &Undefinable) {
        self.0[Standing::of_function(why) as usize] += 1;
    }

    fn count(&self, standing: Standing) -> usize {
        self.0[standing as usize]
    }

    pub fn is_accepted(&self, accepts_partial: bool) -> bool {
        let failed = self.count(Standing::Refuted) + self.count(Standing::Unknown);
        failed == 0 && (accepts_partial || self.count(Standing::Partial) == 0)
    }

    /// Nothing for fewer than two verdicts, unless `--partial` would change the outcome.
    pub fn summary(&self, accepts_partial: bool) -> Text {
        let is_accepted = self.is_accepted(accepts_partial);
        let met = Standing::ALL.into_iter().filter(|standing| self.count(*standing) > 0);
        let counts = commas(met.map(|met| format!("{} {}", self.count(met), met.word())));
        if !is_accepted && self.is_accepted(true) {
            Text::of(Style::Warning, format!("{counts}. `--partial` accepts that."))
        } else if self.0.iter().sum::<usize>() < 2 {
            Text::default()
        } else {
            Text::of(if is_accepted { Style::Good } else { Style::Bad }, format!("{counts}."))
        }
    }
}
