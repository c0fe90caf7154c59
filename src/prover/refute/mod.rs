//! Searches for the smallest start state that breaks a claim.
