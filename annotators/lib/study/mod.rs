//! `pafstudy` and `cinc2001`.

pub mod challenge;
pub mod classify;
pub mod compare;
pub mod dataset;
pub mod radius;
pub mod saved;
pub mod segments;
