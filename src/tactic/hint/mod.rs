//! Hints, worked out from the present goal.
