//! Searches for certificates about integers.
