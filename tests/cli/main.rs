//! The program as its users meet it: through arguments, pipes, files and a terminal.

mod aliases;
mod docs;
mod export;
mod files;
mod grade;
mod install;
mod learn;
mod limits;
mod nothing_lost;
mod run;
mod sessions;
mod structure;
mod support;
mod tactics;
mod terminal;
mod transcripts;
mod triples;
mod verify;
