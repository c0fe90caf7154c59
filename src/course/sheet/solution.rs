//! The solutions that a sheet carries.

use super::{Exercise, Rejected, Sheet, after_word};
use crate::session::{ProofRecord, Session};

impl Sheet {
    /// `session` after the exercise's own solution, which [`Sheet::judge`] may still find wanting.
    pub fn solve(&self, session: &Session, exercise: &Exercise) -> Rejected<Session> {
        let Some(asked) = self.statement(exercise) else {
            let state = exercise.solution.last().map(|command| command.text.as_str());
            let state = state.map(|command| after_word(command, "state").unwrap_or(command));
            return Ok(state.map_or(session.clone(), |s| exercise.answered(session, s.into())));
        };
        let mut session = session.clone();
        session.replay_proof(&ProofRecord { steps: exercise.solution.clone(), ..asked })?;
        Ok(session)
    }
}
