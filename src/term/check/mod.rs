//! The type checker: trees to terms.
