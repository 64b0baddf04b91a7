//! Any table is either refused by its line, or leaves marks that can be written and read again.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::Case;
use crate::common::cells;

/// A row that does one of the actions to the beat at `time`. `share`, from 0 to 1, gives its value.
fn rows(action: usize, time: f64, share: f64) -> Vec<String> {
    let (label, limit) = (["N", "A", "V", "Q"][(4.0 * share) as usize], time - 0.6 * share);
    let end = time + 0.01 + 6.0 * share;
    match action {
        0 => vec![format!("{time} label {label}")],
        1 => vec![format!("{} add {label}", time + share)],
        2 => vec![format!("{time} delete")],
        3 => vec![format!("{time} no_p")],
        4 => vec![format!("{time} p_onset {}", limit - 0.1), format!("{time} p_offset {limit}")],
        5 => vec![format!("{} exclude {end}", time - share)],
        6 => vec![format!("{time} af {end}")],
        _ => vec![format!("{time} not_af {end}")],
    }
}

#[test]
fn corrected_marks_read_back_as_the_same_beats_and_p_waves() {
    let case = Case::new("-t 40 --pacs 2 --pvcs 1 --flat 20..23");
    case.shell.ok("ptwave -r x");
    let row = (0..8usize, 2..case.times.len() - 2, 0.0..1.0);
    let config = Config {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let accepted = std::cell::Cell::new(0);
    let check = |table: Vec<(usize, usize, f64)>| {
        let all =
            table.iter().flat_map(|&(action, beat, share)| rows(action, case.times[beat], share));
        case.write(&Vec::from_iter(all));
        for (direct, through_marks) in [
            ("pfeat -r x", "atria -r x --out-dir . --corrections c.tsv >/dev/null"),
            ("pfeat -r x -a ptw", "pacann -r x -a ptw --corrections c.tsv"),
        ] {
            let outcome = case.shell.run(&format!("{direct} --corrections c.tsv"));
            if outcome.code != Some(0) {
                prop_assert!(outcome.code == Some(1) && outcome.stderr.contains("c.tsv, line"));
                continue;
            }
            accepted.set(accepted.get() + 1);
            let again = case.shell.ok(&format!("{through_marks}; pfeat -r x -a pac"));
            for column in ["time", "label", "RR", "P_dur", "PR_k", "QRS_dur", "QT"] {
                prop_assert_eq!(
                    cells(&again, column),
                    cells(&outcome.stdout, column),
                    "{} {}",
                    direct,
                    column
                );
            }
        }
        Ok(())
    };
    TestRunner::new(config).run(&prop::collection::vec(row, 1..7), check).unwrap();
    assert!(accepted.get() >= 40, "{accepted:?}");
}
