//! An EDF file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| atria_fuzz::exercise(&[("r.edf", bytes)]));
