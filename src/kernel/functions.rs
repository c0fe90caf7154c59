//! The defining equation of a function whose variant is proved.
