//! A second try at a proof that was finished with `admit`.

use super::{Exercise, Rejected, Sheet};
use crate::kernel::Assumption;
use crate::session::{Entry, Located, ProofRecord, Session, Standing};
use crate::term::Name;

/// Other proofs may cite the first try, so it stays until one with this ending is finished.
const AGAIN: &str = "_again";

fn rests_on(entry: &Entry, name: Name) -> bool {
    let Some(lemma) = &entry.lemma else {
        return entry.proof.commands().any(|command| command.contains(name.as_str()));
    };
    lemma.name != name
        && (lemma.cited.contains(&name)
            || lemma.theorem.assumptions().contains(&Assumption::Admitted(name)))
}

fn with_proofs(session: &Session, proofs: Vec<ProofRecord>) -> Rejected<Session> {
    Session::replay(&crate::session::SessionRecord { proofs, ..session.record() })?.whole()
}

/// The name of the proof that the proof `name` stands in for.
pub fn original(name: &str) -> &str {
    name.strip_suffix(AGAIN).unwrap_or(name)
}

pub fn second_name(exercise: &Exercise) -> Name {
    Name::new(&format!("{}{AGAIN}", exercise.proof_name().text))
}

impl Sheet {
    /// `session` with the exercise open again, just before the first `admit` of `first`.
    pub fn reopen(
        &self,
        session: &Session,
        exercise: &Exercise,
        first: &Entry,
    ) -> Rejected<Session> {
        let (name, mut second) = (first.proof.name, self.restated(exercise, first.record()));
        let ends =
            |step: &Located| ["admit", "qed"].iter().any(|end| step.text.eq_ignore_ascii_case(end));
        let kept =
            second.steps.iter().position(ends).filter(|_| first.standing() == Standing::Admitted);
        second.steps.truncate(kept.unwrap_or(0));
        let mut proofs: Vec<ProofRecord> = session.entries().map(Entry::record).collect();
        if session.entries().any(|entry| rests_on(entry, name)) && !first.is_contract() {
            second.name = second_name(exercise).as_str().into();
        } else {
            proofs.retain(|proof| proof.name.text != name.as_str());
        }
        proofs.push(second);
        with_proofs(session, proofs)
    }
}

/// If the proof just finished is a second try, `session` with it in the place of the first.
pub fn replaced(session: &Session) -> Option<Rejected<Session>> {
    let second = session.last_finished()?;
    let name = Name::new(second.proof.name.as_str().strip_suffix(AGAIN)?);
    session.entry(name)?.lemma.as_ref()?;
    let others =
        session.entries().filter(|entry| ![name, second.proof.name].contains(&entry.proof.name));
    let (later, earlier): (Vec<_>, Vec<_>) =
        others.partition(|entry| entry.lemma.is_none() || rests_on(entry, name));
    let renamed = ProofRecord { name: name.as_str().into(), ..second.record() };
    let proofs = earlier.into_iter().map(Entry::record).chain([renamed]);
    Some(with_proofs(session, proofs.chain(later.into_iter().map(Entry::record)).collect()))
}
