//! A session as a handout.
