mod programs;
mod random;
mod rules;
