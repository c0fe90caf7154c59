//! The obligations of a routine, and its verdict.
