//! Statistics and classifiers for cohorts.
