//! Measurements on beats and waves.
