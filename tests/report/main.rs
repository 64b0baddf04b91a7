//! The report files. `test_browser.py` tests what a browser makes of them.
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

#[path = "../common/mod.rs"]
mod common;

use common::{Shell, numbers};
use serde_json::Value;

fn page(shell: &Shell, name: &str) -> String {
    std::fs::read_to_string(shell.path(name)).unwrap()
}

fn figures(shell: &Shell, name: &str) -> Value {
    let page = page(shell, name);
    let (_, rest) = page.split_once("application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn a_report_leaves_the_table_as_it_is_and_shows_its_figures() {
    let shell = Shell::new();
    let table = shell.ok("atria -r near --report near.html");
    assert_eq!(table, shell.ok("atria -r near"));
    let figures = figures(&shell, "near.html");
    let last_risk = |name: &str| figures["risk"][name].as_array().unwrap().last().unwrap();
    for (shown, column) in [
        (&figures["features"][0]["slope"], "P_dur_slope"),
        (&figures["features"][0]["circles"][0]["ctm"][0], "P_dur_ctm"),
        (last_risk("prone"), "risk_prone"),
        (last_risk("imminent"), "risk_imminent"),
    ] {
        assert!((shown.as_f64().unwrap() / numbers(&table, column)[0] - 1.0).abs() < 1e-6);
    }
}

#[test]
fn a_report_is_the_same_with_windows_and_on_any_number_of_threads() {
    let shell = Shell::new();
    shell.ok("atria -r rhythms --report a.html
        RAYON_NUM_THREADS=1 atria -r rhythms --window 1:00 --report b.html");
    // Each page quotes the command that makes it again.
    let same = page(&shell, "b.html").replace("--window 1:00 --report b.html", "--report a.html");
    assert!(page(&shell, "a.html") == same);
}

#[test]
fn half_an_hour_of_twelve_noisy_leads_is_under_5_mb_and_keeps_all_of_the_measured_lead() {
    let shell = Shell::new();
    shell.ok("ecgsim -r wide -t 30:00 -F 500 --leads 12 --noise 100
        atria -r wide -a atr --report wide.html");
    assert!(page(&shell, "wide.html").len() < 5_000_000);
    let ecg = &figures(&shell, "wide.html")["ecg"];
    assert_eq!(ecg["tiles"].as_object().unwrap().len(), 1800 / 4);
}

#[test]
fn several_records_get_a_report_each_in_a_folder() {
    let shell = Shell::new();
    let message = shell.fails(2, "atria -r far near --report both.html");
    assert!(message.contains("name a folder: --report both"), "{message}");
    shell.ok("atria -r far near far -t 30 --report both");
    for (file, name) in [("far", "far"), ("near", "near"), ("2/far", "far")] {
        assert_eq!(figures(&shell, &format!("both/{file}.html"))["name"], name);
    }
}

#[test]
fn resuming_writes_only_the_reports_that_are_missing() {
    let shell = Shell::new();
    let run = "atria -r far near -t 30 --report pages --out-dir kept --resume";
    shell.ok(&format!("{run}; rm pages/near.html; echo kept > pages/far.html; {run}"));
    assert_eq!(page(&shell, "pages/far.html"), "kept\n");
    assert_eq!(figures(&shell, "pages/near.html")["name"], "near");
}

#[test]
fn a_report_never_replaces_a_record_or_a_table() {
    let shell = Shell::new();
    shell.write("t.csv", "group,x\na,1\na,2\nb,3\nb,4\n");
    shell.ok("ecgsim -r mine -t 10; cksum mine.dat t.csv > before");
    shell.fails(2, "atria -r mine --report mine.dat");
    shell.fails(2, "pafstudy compare t.csv --report t.csv");
    shell.ok("cksum mine.dat t.csv | cmp - before");
}

#[test]
fn each_roc_curve_has_the_area_that_classify_prints() {
    let shell = Shell::new();
    let row = |n: usize| format!("{},{},{}\n", n % 2, n * 7 % 13 + 4 * (n % 2), n * 5 % 11);
    shell.write("t.csv", format!("group,x,y\n{}", (0..40).map(row).collect::<String>()));
    for folds in ["5", "loo"] {
        let table = shell.ok(&format!("pafstudy classify t.csv --folds {folds} --report s.html"));
        let figures = figures(&shell, "s.html");
        for (model, printed) in numbers(&table, "auc").into_iter().enumerate() {
            let curve = figures["models"][model]["curves"][0]["curve"].as_array().unwrap();
            let area = curve.iter().map(|y| y.as_f64().unwrap()).sum::<f64>() / curve.len() as f64;
            assert!((area - printed).abs() < 1e-3, "{area} and {printed}");
        }
    }
}
