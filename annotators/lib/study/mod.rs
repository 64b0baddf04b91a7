//! Cohorts, studies and saved models.
