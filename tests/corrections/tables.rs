//! Tables as spreadsheets save them, and folders of them.

use atria_analysis::Corrections;

use crate::Case;
use crate::common::cells;

fn read(table: impl AsRef<[u8]>) -> Vec<String> {
    let corrections = Corrections::parse(table, "t").unwrap();
    let texts = |cells: Vec<(&str, &str)>| Vec::from_iter(cells.iter().map(|it| it.1)).join("|");
    corrections.rows().iter().map(|row| texts(row.cells())).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_rows() {
    let plain = "time\taction\tvalue\n12.315\tlabel\tA\n20.5\tdelete\t\n30\taf\t41.25\n";
    let wide = Vec::from_iter(
        "\u{feff}".encode_utf16().chain(plain.encode_utf16()).flat_map(u16::to_le_bytes),
    );
    assert_eq!(read(plain), ["12.315|label|A", "20.5|delete|", "30|af|41.25"]);
    assert_eq!(read(wide), read(plain));
    for table in [
        "\u{feff}Time;Action;Value\r\n12,315;Label;a\r\n20,5;DELETE;\r\n30;AF;41,25\r\n;;\r\n",
        "\"time\",\"action\",\"value\"\n\"12.315\",\"label\",\"A\"\n20.5,delete,NA\n30,af,41.25",
        "Review of p02\n\nvalue,time,action\nA,12.315,label\n,20.5,delete\n41.25,30,af\n",
        "time action value\n12.315  label A\n20.5 delete\n# doubtful\n30 af 41.25\n",
        "12.315\tlabel\tA\n20.5\tdelete\n30\taf\t41.25\n",
    ] {
        assert_eq!(read(table), read(plain), "{table:?}");
    }
}

#[test]
fn other_columns_stay_text() {
    let table = "time,action,value,note,by\n5,label,V,\"=1+1, <b>wide</b>\",007\n";
    assert_eq!(read(table), ["5|label|V|=1+1, <b>wide</b>|007"]);
}

#[test]
fn a_batch_takes_each_records_table_from_a_folder() {
    let case = Case::new("");
    case.write(&[case.at(9, "label V")]);
    case.shell.ok("ecgsim -r y -t 1:00; mkdir reviews; cp c.tsv reviews/x.corrections.tsv");
    case.shell.write("cohort.tsv", "record\tgroup\ny\ta\nx\tb\n");
    for records in ["-r y x", "--cohort cohort.tsv"] {
        let rows = case.shell.ok(&format!("atria {records} --corrections reviews"));
        assert_eq!([cells(&rows, "PVC"), cells(&rows, "corrections")], [["0", "1"]; 2]);
    }
    assert!(case.shell.fails(2, "atria -r x y --corrections c.tsv").contains("Name a folder"));
    let alone = case.shell.run("atria -r y --corrections reviews");
    assert!(alone.code == Some(0) && alone.stderr.contains("nothing is corrected"));
    let twice = "cp c.tsv 'reviews/x.corrections (1).tsv'; atria -r x --corrections reviews";
    assert!(case.shell.fails(1, twice).contains("Keep only"));
}

#[test]
fn a_table_goes_to_the_record_of_its_whole_name_and_never_to_two_of_that_name() {
    let case = Case::new("");
    case.write(&[case.at(9, "label V")]);
    case.shell.ok("ecgsim -r x2 -t 1:00; ecgsim -r other/x -t 1:00; mkdir reviews");
    case.shell.ok("cp c.tsv reviews/X.corrections.csv; touch reviews/{w,x1,z}.corrections.tsv");
    let rows = case.shell.ok("atria -r x2 x --corrections reviews");
    assert_eq!(cells(&rows, "corrections"), ["0", "1"]);
    let said = case.shell.fails(2, "atria -r x other/x --corrections reviews");
    assert!(said.contains("both x and other/x. Analyse records of the same name"), "{said}");
}

#[test]
fn resuming_sees_a_changed_table() {
    let case = Case::new("");
    for label in ["V", "Q"] {
        let row = case
            .corrected("atria --out-dir kept --resume", &[case.at(9, &format!("label {label}"))]);
        assert_eq!(cells(&row, "Q"), [if label == "Q" { "1" } else { "0" }]);
    }
}
