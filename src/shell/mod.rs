//! Commands on a session.
