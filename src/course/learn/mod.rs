//! Working through a sheet in the shell.
