//! The alias calculus, and the facts that it proposes.
