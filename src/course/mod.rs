//! Exercises: the sheets that state them, the built-in course, and grading.

pub mod grade;
pub mod learn;
pub mod sheet;
