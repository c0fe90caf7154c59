//! Messages about text that cannot be read or typed.
