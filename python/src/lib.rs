//! `atria._core`, the compiled part of the Python package. It converts types, and analyses nothing.
//!
//! The Python modules in `atria/` check what the user gave, and pass it on in the forms that
//! `request` reads. `atria/_core.pyi` gives the type of everything here.
#![cfg(feature = "extension")]

mod analysis;
mod failure;
mod measures;
mod request;
mod tables;
mod text;
mod workers;

/// The compiled part of atria. It is private, and changes with the package.
#[pyo3::pymodule(name = "_core")]
mod core {
    #[pymodule_export]
    use crate::analysis::{Analysis, analyse};
    #[pymodule_export]
    use crate::measures::{ctm, detect, hrv, slope};
    #[pymodule_export]
    use crate::request::{
        ecg_among, microvolts_in, names_of, records_of, tables_of, without_login,
    };
    #[pymodule_export]
    use crate::workers::{Stop, thread_count};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
