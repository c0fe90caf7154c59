//! Heaps and the evaluator: the meaning of everything.
