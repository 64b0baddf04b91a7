//! `cinc2001` on the challenge's learning set.

use crate::common::{Shell, database, numbers};

#[test]
#[ignore = "needs afpdb under ATRIA_DATA"]
fn the_default_entries_are_valid_and_score_22_of_25_and_40_of_50() {
    let folder = database("afpdb").display().to_string();
    for (event, floor, of) in [(2, 22.0, 25.0), (1, 40.0, 50.0)] {
        let score = Shell::new().ok(&format!(
            "cinc2001 predict --event {event} --set learning '{folder}' > entry &&
             cinc2001 score --event {event} '{folder}/learning-event-{event}-answers' entry"
        ));
        assert!(numbers(&score, "correct")[0] >= floor && numbers(&score, "of") == [of], "{score}");
    }
}

#[test]
#[ignore = "needs afpdb under ATRIA_DATA"]
fn the_default_scores_22_of_25_and_36_of_50_when_its_choice_is_nested() {
    let folder = database("afpdb").display().to_string();
    for (event, floor) in [(2, 22.0), (1, 36.0)] {
        let command = format!("cinc2001 validate --event {event} --method default '{folder}'");
        let row = Shell::new().ok(&command);
        assert!(numbers(&row, "correct")[0] >= floor && numbers(&row, "low")[0] > 0.5, "{row}");
    }
}
