//! Exercise sheets.
