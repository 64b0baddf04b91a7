//! Every tool applies the same table, alone or at the end of a pipe.

use crate::common::{cells, numbers};
use crate::{Case, number};

/// One correction of each kind.
fn of_each_kind(case: &Case) -> Vec<String> {
    let time = |beat: usize| case.times[beat];
    vec![
        case.at(5, "label V"),
        case.at(10, "delete"),
        format!("{:.3} add A", time(15) + 0.45),
        case.at(20, "no_p NA II"),
        case.at(22, &format!("p_onset {:.3} II", time(21) + 0.3)),
        case.at(24, &format!("p_offset {:.3} II", time(24) - 0.02)),
        "40 exclude 50".into(),
        "60 af 80".into(),
    ]
}

#[test]
fn corrected_marks_give_the_corrected_numbers_when_they_are_read_again() {
    let case = Case::new("--flat 48..55");
    let beats = case.corrected("pfeat", &of_each_kind(&case));
    let row = case.shell.ok("atria -r x --corrections c.tsv --out-dir .");
    assert_eq!(case.shell.ok("pfeat -r x -a pac"), beats);
    let again = case.shell.ok("atria -r x -a pac");
    for column in ["beats", "PAC", "PVC", "AF_s", "used", "P_dur_sd", "RMSSD"] {
        assert_eq!(cells(&again, column), cells(&row, column), "{column}");
    }
}

#[test]
fn the_last_tool_of_a_pipe_corrects_the_marks_that_it_is_given() {
    let case = Case::new("--flat 48..55");
    let alone = case.corrected("pfeat", &of_each_kind(&case));
    let by_pfeat = case
        .shell
        .ok("ptwave -r x -s II; pacann -r x -a ptw -o - | pfeat -r x -a - --corrections c.tsv");
    let by_pacann = case.shell.ok("pacann -r x -a ptw --corrections c.tsv -o - | pfeat -r x -a -");
    assert_eq!(by_pacann, by_pfeat);
    for column in ["time", "label", "RR"] {
        assert_eq!(cells(&by_pfeat, column), cells(&alone, column), "{column}");
    }
    // Beats 20 to 24 have kept their numbers, as one before them was deleted and one added.
    let limits = |table| [numbers(table, "PR_on")[22], numbers(table, "PR_off")[24]];
    assert_eq!(limits(&by_pfeat), limits(&alone));
    assert!(numbers(&by_pfeat, "P_dur")[20].is_nan());
}

#[test]
fn a_tool_says_which_corrections_its_marks_cannot_show() {
    let case = Case::new("");
    let expected = numbers(&case.corrected("pfeat", &of_each_kind(&case)), "time");
    for (tool, reasons) in [
        ("ptqrs", &["3 corrections left out, since this tool sets no labels", "no P waves"][..]),
        ("ptwave", &["3 corrections left out, since this tool sets no labels"]),
        ("pacann", &["3 corrections left out, since these marks have no P waves"]),
    ] {
        let outcome =
            case.shell.run(&format!("{tool} -r x --corrections c.tsv -o - | pfeat -r x -a -"));
        assert_eq!(numbers(&outcome.stdout, "time"), expected, "{tool}");
        assert!(reasons.iter().all(|it| outcome.stderr.contains(it)), "{}", outcome.stderr);
        assert_eq!(outcome.stderr.matches("left out").count(), reasons.len());
        assert_eq!(numbers(&outcome.stdout, "P_dur")[20].is_nan(), tool == "ptwave");
    }
}

#[test]
fn the_measuring_tools_agree_with_atria() {
    let case = Case::new("--leads 12");
    let (before, whole) =
        (case.shell.ok("atria -r x"), case.corrected("atria", &of_each_kind(&case)));
    for (tool, column) in [
        ("hrv", "RMSSD"),
        ("pacann --summary", "clean_s"),
        ("ppca --summary", "D1"),
        ("pdisp", "P_disp"),
        ("pindex", "HR"),
    ] {
        let row = case.shell.ok(&format!("{tool} -r x --corrections c.tsv"));
        assert_eq!(cells(&row, column), cells(&whole, column), "{tool}");
        assert_ne!(cells(&row, column), cells(&before, column), "{tool}");
        assert_eq!(cells(&row, "corrections"), ["8"], "{tool}");
    }
}

#[test]
fn labels_from_a_file_a_list_or_the_rules_are_corrected_too() {
    let case = Case::new("");
    for tool in ["atria -a atr", "atria --plain", "pacann --summary --timing-only"] {
        let row = case.corrected(tool, &[case.at(5, "label V"), case.at(10, "delete")]);
        let expected = [1.0, case.times.len() as f64 - 1.0];
        assert_eq!([number(&row, "PVC"), number(&row, "beats")], expected, "{tool}");
    }
    case.shell.write("rr.txt", "800\n810\n".repeat(100));
    case.write(&["8.05 label V".into()]);
    assert_eq!(number(&case.shell.ok("atria --rr rr.txt --corrections c.tsv"), "PVC"), 1.0);
}

#[test]
fn studies_see_the_corrected_rhythm() {
    let case = Case::new("");
    let rows =
        case.corrected("pafstudy segments --length 20 --min-episode 10", &["80 af 110".into()]);
    assert!((numbers(&rows, "to")[1] - 80.0).abs() < 1.0, "{rows}");
    assert!(case.shell.fails(2, "wavecmp -r x -a atr atr --corrections c.tsv").contains("ptwave"));
}
