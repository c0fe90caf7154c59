//! Goals, tactics and whole routines.
