//! `pafstudy` and `cinc2001`.

pub mod saved;
