//! `atria` on many records.

use crate::common::{Shell, cells, numbers};

fn with_records() -> Shell {
    let shell = Shell::new();
    shell.ok("ecgsim -r db/a -t 3:00; ecgsim -r db/b -t 20 --heart-rate 90; ecgsim -r db/c -t 20");
    shell
}

#[test]
fn rows_come_in_the_order_of_the_flags_the_folder_or_its_records_file() {
    let shell = with_records();
    let order =
        |records: &str| cells(&shell.ok(&format!("atria -a atr -r {records}")), "record").join(" ");
    assert_eq!([order("db/c db/a.hea"), order("db")], ["c a", "a b c"]);
    shell.write("db/RECORDS", "b\r\n\r\na\r\n");
    assert_eq!([order("db"), order("db/RECORDS")], ["b a", "b a"]);
}

#[test]
fn a_bad_record_is_named_and_the_rest_go_on() {
    let outcome = with_records().run("truncate -s 100 db/b.dat; atria -r db nowhere --format json");
    let rows: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        (outcome.code, &rows[0]["record"], &rows[1]["record"]),
        (Some(1), &"a".into(), &"c".into())
    );
    assert!(
        ["b.dat", "nowhere", "2 of 4 records failed"]
            .iter()
            .all(|word| outcome.stderr.contains(word))
    );
    assert!(!outcome.stderr.contains(['\r', '\x1b']), "no progress bar off a terminal");
}

#[test]
fn a_cohort_passes_on_its_columns_and_names_the_row_of_a_missing_record() {
    let shell = with_records();
    let cohort = "My study\nRecord ;Group;subject;from;to;age;note\na;Far;007;0;1:00;61,5;=A1\na;FAR ;007;90,5;;;\nx;near\n";
    shell.write("db/cohort.csv", cohort);
    let outcome = shell.run("atria --cohort db/cohort.csv -a atr");
    assert!(
        outcome.stdout.starts_with("record\tgroup\tsubject\tage\tnote\tfrom\tto\t"),
        "{outcome:?}"
    );
    assert!(outcome.stdout.contains("\na\tFar\t007\t61.5\t=A1\t0\t60\t"));
    assert!(outcome.stdout.contains("\na\tFar\t007\tNA\tNA\t90.5\t180\t"));
    assert!(outcome.code == Some(1) && outcome.stderr.contains("db/cohort.csv, line 5: "));
    assert!(
        shell.run("atria --cohort db/cohort.csv -a atr --format csv").stdout.contains(",'=A1,")
    );
}

#[test]
fn resuming_repeats_only_what_is_missing_or_changed() {
    let shell = with_records();
    let whole = shell.ok("atria -r db --out-dir out");
    assert_eq!(
        shell.ok("rm out/*.pac out/b.atria.json; atria -r db --out-dir out --resume"),
        whole
    );
    assert_eq!(shell.ok("cd out; ls *.pac"), "b.pac\n");
    let changed = shell.ok("ecgsim -r db/c -t 30; atria -r db --out-dir out --resume");
    assert_eq!(numbers(&changed, "to"), [180.0, 20.0, 30.0]);
    assert_eq!(cells(&shell.ok("atria -r db -s V1 --out-dir out --resume"), "lead"), ["V1"; 3]);
}

#[test]
fn the_kept_marks_are_those_of_the_chain_and_records_of_one_name_do_not_collide() {
    with_records().ok("ecgsim -r other/a -t 20; atria -r db/a other/a --out-dir out > rows
        ptqrs -r db/a -o - | ptwave -r db/a -a - -o - | pacann -r db/a -a - -o - | cmp - out/a.pac
        test -s out/2/a.pac; cut -f 1 rows | grep -qx other/a");
}

#[test]
fn shards_join_into_the_rows_of_one_run_even_if_some_are_empty() {
    let shell = Shell::new();
    let run = "atria -r far near rhythms -t 20";
    for parts in [2, 5] {
        let each = format!("for k in $(seq {parts}); do {run} --shard $k/{parts} > part$k; done");
        assert_eq!(shell.ok(&format!("{each}; awk 'NR == 1 || FNR > 1' part?")), shell.ok(run));
    }
    assert!(shell.fails(2, &format!("{run} --shard 0/2")).contains("K from 1 to N"));
}
