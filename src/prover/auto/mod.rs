//! Proves or refutes a goal.
