//! Tables, read and written.
