//! Studies from the signals on.

use crate::common::{Shell, cells, numbers};

/// Eight subjects, whose P waves grow more variable in the `close` record only. The records are
/// named as the challenge's are.
fn growing_cohort() -> Shell {
    let shell = Shell::new();
    shell.ok("echo record,group,subject > cohort.csv
        for s in 1 2 3 4 5 6 7 8; do
          sim() { r=$(printf p%02d $1); echo $r,$2,$s >> cohort.csv
            ecgsim -r $r -t 8:00 --seed $1 --heart-rate $((60 + 3 * s)) --p-duration-sd 2 --p-amplitude-sd 4 --p-growth $3; }
          sim $((2 * s - 1)) far 1; sim $((2 * s)) close 6
        done");
    shell
}

#[test]
fn martinez_separates_a_cohort_whose_p_waves_grow_variable() {
    let shell = growing_cohort();
    let study = "atria --cohort cohort.csv | pafstudy classify - --model tree -k P_ini_ctm P_al_slope --folds 2 --repeats 5";
    assert!(numbers(&shell.ok(study), "accuracy")[0] >= 0.9);
    let score = shell.ok("cinc2001 validate --event 2 --method martinez .");
    assert_eq!([numbers(&score, "correct"), numbers(&score, "of")], [[8.0], [8.0]]);
}

#[test]
fn a_radius_is_found_and_a_model_of_it_classifies_new_records() {
    let shell = growing_cohort();
    let search = "pafstudy radius cohort.csv -a atr -k P_dur -m 1..2 --radius 1..60";
    let best = shell.ok(search);
    assert!(best.starts_with("feature\tlag\tradius\t") && numbers(&best, "lag") == [1.0, 2.0]);
    let lowest = numbers(&shell.ok(&format!("{search} --all")), "p")[..60]
        .iter()
        .copied()
        .fold(1.0, f64::min);
    assert!(numbers(&best, "p")[0] == lowest && lowest < 1e-6);

    shell.ok(&format!("{search} --table | pafstudy classify - --model threshold --save m.json
        ecgsim -r calm --seed 50 --p-duration-sd 2; ecgsim -r wild --seed 51 --p-duration-sd 9; ecgsim -r af --af 0..e"));
    assert_eq!(
        cells(&shell.ok("atria -r calm wild af -a atr --model m.json"), "model_group"),
        ["far", "close", "NA"]
    );
    let refusal = |edit: &str| {
        shell.fails(1, &format!("sed '{edit}' m.json > n.json; atria -r calm --model n.json"))
    };
    assert!(refusal("s/\"version\": 1/\"version\": 2/").contains("has version 2"));
    assert!(refusal("s/P_dur_ctm/age/").contains("the model uses age"));
    assert!(refusal("/\"far\",/d").contains("n.json is damaged"));
}

#[test]
fn segments_are_cut_only_before_onsets_with_enough_time_free_of_af() {
    let shell = Shell::new();
    shell.ok("ecgsim -r x -t 20:00 --af 5:00..6:00 8:00..9:00 15:00..16:00 19:00..19:10");
    let cut = |flags: &str| {
        shell.ok(&format!("pafstudy segments -r x -a atr --length 2:00 {flags} | tee cohort.tsv"))
    };
    assert!((numbers(&cut("--longest"), "to")[1] - 900.0).abs() < 1.0);
    let cohort = cut("");
    assert_eq!(cells(&cohort, "group"), ["far", "close", "far", "close"]);
    for (from, expected) in numbers(&cohort, "from").into_iter().zip([60.0, 180.0, 660.0, 780.0]) {
        assert!((from - expected).abs() < 1.0, "{cohort}");
    }
    assert_eq!(numbers(&shell.ok("atria --cohort cohort.tsv -a atr"), "AF_s"), [0.0; 4]);
}
