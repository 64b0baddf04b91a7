//! The drop-in versions of the classic WFDB tools.
