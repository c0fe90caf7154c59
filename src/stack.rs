//! A long program is a deep term, so recursion over terms grows the stack on demand.

const HEADROOM: usize = 256 * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;

/// Runs one level of a recursion whose depth the input decides.
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(HEADROOM, SEGMENT, level)
}

/// Runs another crate's recursion, which has a bound of its own but never calls [`deep`].
pub fn roomy<R>(whole: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(SEGMENT / 2, SEGMENT, whole)
}
