//! Reads and writes PhysioNet WFDB records.
