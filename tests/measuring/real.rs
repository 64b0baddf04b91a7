//! The measures on PhysioNet's records.

use crate::common::{Shell, database, numbers};

#[test]
#[ignore = "needs ptbdb under ATRIA_DATA"]
fn healthy_subjects_have_a_first_component_like_corinos_controls() {
    let rows = Shell::new().ok(&format!("ppca -r {} --summary", database("ptbdb").display()));
    // Their 72 ± 9 %, to two SDs.
    assert!(
        numbers(&rows, "EV1").iter().all(|explained| (54.0..90.0).contains(explained)),
        "{rows}"
    );
}

#[test]
#[ignore = "needs afpdb under ATRIA_DATA"]
fn every_challenge_record_gives_a_row() {
    let rows = Shell::reading(&database("afpdb")).ok("atria -r {n,p}{01..50}");
    assert!(numbers(&rows, "beats").iter().filter(|&&beats| beats > 1000.0).count() == 100);
}
