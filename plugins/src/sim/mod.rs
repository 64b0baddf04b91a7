//! A simulated ECG with known marks.
