//! The risk scores in the row of `atria`.

use crate::common::{Shell, cells, numbers, repository};

const COLUMNS: [&str; 4] = ["ectopy_recent", "ectopy_latest", "risk_prone", "risk_imminent"];

#[test]
fn the_near_fixture_is_the_riskier_by_the_ectopy_that_was_simulated() {
    let shell = Shell::reading(&repository().join("fixtures"));
    let [found, truth] = ["", "-a atr"].map(|flag| shell.ok(&format!("atria -r far near {flag}")));
    for name in ["risk_prone", "risk_imminent"] {
        assert!(numbers(&found, name)[0] < 0.5 && numbers(&found, name)[1] > 0.7, "{found}");
    }
    for name in ["ectopy_recent", "ectopy_latest"] {
        let ratio = numbers(&found, name)[1] / numbers(&truth, name)[1];
        assert!((ratio - 1.0).abs() < 0.15, "{name}: {ratio}");
        // They grow toward the end, so either weighting raises their rate.
        assert!(numbers(&found, name)[1] > numbers(&found, "PAC_h")[1], "{found}");
    }
    let text = shell.ok("atria -r near --summary");
    assert!(text.contains("Prone to AF        score 0.") && text.contains("AF imminent"), "{text}");
}

#[test]
fn a_burst_of_af_raises_the_risk_and_sustained_af_leaves_none() {
    let run = |af| Shell::new().run(&format!("ecgsim -r x -t 4:00 {af}; atria -r x"));
    let [calm, burst, sustained] = ["", "--af 3:30..3:50", "--af 0:30..4:00"].map(run);
    for name in COLUMNS {
        assert!(numbers(&burst.stdout, name)[0] > numbers(&calm.stdout, name)[0] + 0.3, "{name}");
        assert_eq!(cells(&sustained.stdout, name), ["NA"]);
    }
    let warns = [calm, burst, sustained].map(|run| run.stderr.contains("they need 60 s"));
    assert_eq!(warns, [false, false, true]);
}
