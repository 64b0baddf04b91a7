//! Floors on healthy people, handheld strips and resting ECGs. The shipped networks were fitted on
//! these, so the floors catch a fault; docs/accuracy.md has the figures across records left out.

use crate::common::{Shell, cells, database, numbers};

/// The percentage of the records `among` of which something `is_so`.
fn percent(among: &[bool], is_so: &[bool]) -> f64 {
    let both = among.iter().zip(is_so).filter(|(among, is_so)| **among && **is_so).count();
    100.0 * both as f64 / among.iter().filter(|among| **among).count() as f64
}

fn f1(truth: &[bool], found: &[bool]) -> f64 {
    2.0 / (1.0 / percent(truth, found) + 1.0 / percent(found, truth))
}

/// Whether each row of `table` has over `limit` in `column`.
fn over(table: &str, column: &str, limit: f64) -> Vec<bool> {
    numbers(table, column).into_iter().map(|value| value > limit).collect()
}

fn analysed(db: &str) -> String {
    Shell::new().ok(&format!("atria -r {}", database(db).display()))
}

/// The record of each row, without its folder.
fn records(table: &str) -> impl Iterator<Item = &str> {
    cells(table, "record").into_iter().filter_map(|path| path.rsplit('/').next())
}

#[test]
#[ignore = "needs nsrdb under ATRIA_DATA"]
fn healthy_people_are_not_in_fibrillation() {
    let shell = Shell::reading(&database("nsrdb"));
    let names = std::fs::read_to_string(database("nsrdb").join("RECORDS")).unwrap();
    let (mut in_af, mut readable) = (0.0, 0.0);
    for name in names.split_whitespace() {
        let summary = shell.ok(&format!("pacann -r {name} -a atr --timing-only --summary"));
        in_af += numbers(&summary, "AF_s")[0];
        readable += numbers(&summary, "readable_s")[0];
    }
    assert!(100.0 * in_af / readable <= 0.3, "{in_af} of {readable} s");
}

#[test]
#[ignore = "needs cinc2017 under ATRIA_DATA"]
fn handheld_strips_show_their_af_and_their_noise_and_no_invented_ectopy() {
    let table = analysed("cinc2017");
    let reference = std::fs::read_to_string(database("cinc2017").join("REFERENCE.csv")).unwrap();
    let classes: std::collections::HashMap<_, _> =
        reference.lines().filter_map(|line| line.trim().split_once(',')).collect();
    let [normal, af, noisy] = ["N", "A", "~"]
        .map(|class| Vec::from_iter(records(&table).map(|name| classes[name] == class)));
    let times = numbers(&table, "clean_s").into_iter().zip(numbers(&table, "to"));
    let called_noisy = Vec::from_iter(times.map(|(clean, length)| clean < length / 2.0));
    let called_af = over(&table, "AF_burden", 50.0);

    let found = [f1(&af, &called_af), f1(&noisy, &called_noisy)];
    assert!(found[0] >= 80.0 && found[1] >= 60.0, "{found:?}");
    let invented =
        [percent(&normal, &over(&table, "PVC", 0.0)), percent(&normal, &over(&table, "PAC", 0.0))];
    assert!(invented.iter().all(|&share| share <= 4.0), "{invented:?}");
    assert!(percent(&noisy, &called_af) <= 6.0, "{}", percent(&noisy, &called_af));
}

#[test]
#[ignore = "needs rdb under ATRIA_DATA"]
fn resting_ecgs_in_fibrillation_or_flutter_are_told_from_the_others() {
    let table = analysed("rdb");
    let called_af = over(&table, "AF_burden", 50.0);
    for (rhythms, bounds) in [
        ("AFIB", 96.0..=100.0),
        ("AFL", 80.0..=100.0),
        ("SR SI SB ST", 0.0..=0.7),
        ("SVT", 0.0..=20.0),
    ] {
        let is_of = |name: &str| {
            rhythms.split(' ').any(|rhythm| name.trim_end_matches(char::is_numeric) == rhythm)
        };
        let found = percent(&Vec::from_iter(records(&table).map(is_of)), &called_af);
        assert!(bounds.contains(&found), "{rhythms}: {found}");
    }
}

#[test]
#[ignore = "needs rdb under ATRIA_DATA"]
fn resting_ecgs_are_clean_up_to_their_ends() {
    let table = analysed("rdb");
    let [clean, length] = ["clean_s", "to"].map(|it| numbers(&table, it).iter().sum::<f64>());
    assert!(clean > 0.98 * length, "{clean} of {length} s");
}

#[test]
#[ignore = "needs mitdb under ATRIA_DATA"]
fn a_paced_holter_is_paced_and_one_with_a_bundle_branch_block_is_not() {
    let shell = Shell::reading(&database("mitdb"));
    let paced = |name| numbers(&shell.ok(&format!("pacann -r {name} --summary")), "paced_s")[0];
    assert!(paced(107) > 1600.0, "{}", paced(107));
    assert_eq!([109, 118, 124].map(paced), [0.0; 3]);
}
