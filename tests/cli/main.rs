//! The program as its users meet it: through arguments, pipes, files and a terminal.

mod support;
mod transcripts;
