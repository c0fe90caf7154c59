//! Arguments, the terminal and exit codes.
