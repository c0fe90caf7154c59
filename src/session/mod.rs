//! Session files and replay.
