//! Seeded random programs, terms and heaps for the tests.
