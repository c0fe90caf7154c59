//! Decides formulas over the model of the heap.
