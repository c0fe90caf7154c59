//! What an instruction may change, and what a term reads.
