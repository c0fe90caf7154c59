//! Checks propositional refutations.
