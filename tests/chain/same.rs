//! However the stages are joined, the result is the same.

use crate::common::{Shell, repository};

const PIPED: &str = "ptqrs -r rhythms -o - | ptwave -r rhythms -a - -o - | pacann -r rhythms -a - -o - | pfeat -r rhythms -a -";

#[test]
fn pipes_files_and_memory_give_one_result() {
    let shell = Shell::new();
    let piped = shell.ok(PIPED);
    assert!(piped.lines().count() > 250);
    let files = "ptqrs -r rhythms; ptwave -r rhythms -a ptq; pacann -r rhythms -a ptw; pfeat -r rhythms -a pac";
    assert_eq!(shell.ok(files), piped);
    assert_eq!(shell.ok("pfeat -r rhythms"), piped);
    assert_eq!(
        shell.ok("pacann -r rhythms -o - | ptwave -r rhythms -a - -o - | pfeat -r rhythms -a -"),
        piped
    );
    assert_eq!(shell.ok("pacann -r rhythms -o - | pfeat -r rhythms -a -"), piped);
    shell.ok("ptwave -r rhythms -o - | cmp - rhythms.ptw");
}

#[test]
#[cfg(feature = "classic")]
fn marks_survive_rdann_and_wrann() {
    for leads in ["0", "all"] {
        Shell::new().ok(&format!(
            "ptwave -r rhythms -s {leads} -o - | pacann -r rhythms -a -
             rdann -r rhythms -a pac | wrann -r rhythms -a copy
             cmp <(rdann -r rhythms -a pac) <(rdann -r rhythms -a copy)
             cmp <(pfeat -r rhythms -a pac) <(pfeat -r rhythms -a copy)"
        ));
    }
}

#[test]
fn block_size_and_thread_count_never_show() {
    let shell = Shell::new();
    let expected = shell.ok(PIPED);
    for (seconds, threads) in [(1, 3), (7, 1), (33, 2), (3600, 1)] {
        let script =
            format!("export ATRIA_BLOCK_SECONDS={seconds} RAYON_NUM_THREADS={threads}; {PIPED}");
        assert!(shell.ok(&script) == expected, "blocks of {seconds} s");
    }
}

#[test]
fn every_lead_in_one_file_is_each_lead_by_itself() {
    let shell = Shell::new();
    shell.ok("ptwave -r rhythms -s ALL -o - | pacann -r rhythms -a - -o both");
    for lead in ["0", "v1"] {
        let alone = shell.ok(&format!("pfeat -r rhythms -s {lead}"));
        assert_eq!(shell.ok(&format!("pfeat -r rhythms -a both -s {lead}")), alone);
    }
}

#[test]
fn the_labels_and_rhythms_of_the_input_are_ignored() {
    Shell::new().ok("pacann -r rhythms -o first; pacann -r rhythms --method langley -o other
         cmp -s rhythms.first rhythms.other && exit 1
         pacann -r rhythms -a other -o - | cmp - rhythms.first");
}

#[test]
fn a_pressure_signal_is_left_out() {
    let shell = Shell::new();
    let header = std::fs::read_to_string(repository().join("fixtures/far.hea")).unwrap();
    shell.write("far.hea", header.replace(" V1", " ABP"));
    shell.ok("cmp <(ptqrs -r far -o -) <(ptqrs -r far -s ii -o -)");
    shell.fails(1, "rm far.hea; cmp -s <(ptwave -r far -o -) <(ptqrs -r far -s ii -o -)");
}

#[test]
fn the_fixtures_are_what_their_commands_make() {
    let fixtures = repository().join("fixtures");
    let fixtures = fixtures.display();
    Shell::new().ok(&format!(
        "bash '{fixtures}/make.sh' .; for file in *; do cmp $file '{fixtures}'/$file; done"
    ));
}

#[test]
fn a_folder_of_weights_replaces_only_the_networks_that_it_has_a_file_for() {
    let shell = Shell::new();
    let shipped = std::fs::read(crate::common::repository().join("plugins/weights/waves.bin"));
    let mut weights = shipped.unwrap();
    shell.ok("ecgsim -r x -t 20; mkdir same other");
    shell.write("same/waves.bin", &weights);
    // The first layer's weights follow its name and its two sizes, which take 40 bytes.
    weights[40..1040].fill(0);
    shell.write("other/waves.bin", &weights);
    let marks = |folder: &str, tool: &str| shell.ok(&format!("{folder} {tool} -r x -o - | cksum"));
    assert_eq!(marks("ATRIA_WEIGHTS=same", "ptwave"), marks("", "ptwave"));
    assert_ne!(marks("ATRIA_WEIGHTS=other", "ptwave"), marks("", "ptwave"));
    assert_eq!(marks("ATRIA_WEIGHTS=other", "ptqrs"), marks("", "ptqrs"));
}
