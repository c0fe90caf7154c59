//! Drawings of heaps.
