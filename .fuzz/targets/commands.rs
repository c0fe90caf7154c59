#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| objcalc::fuzzing::commands(bytes));
