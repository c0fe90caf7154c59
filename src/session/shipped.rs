//! The example programs and sessions, which are compiled in so that an installed program has them.

use std::path::Path;

/// Each path, with `/` between its parts, and the text.
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

pub fn is_shipped(path: &Path) -> bool {
    FILES.iter().any(|(name, _)| Path::new(name) == path)
}
