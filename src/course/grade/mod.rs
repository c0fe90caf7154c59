//! Replays submissions against a sheet.
