//! The program as its users meet it: through arguments, pipes, files and a terminal.

mod export;
mod install;
mod support;
mod transcripts;
