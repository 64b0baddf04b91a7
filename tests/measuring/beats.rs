//! `pfeat`, `hrv`, `ppca` and `pdisp`.

use crate::common::{Shell, cells, numbers};

fn header(table: &str) -> String {
    table.lines().next().unwrap().replace('\t', " ")
}

#[test]
fn pfeat_has_a_row_a_beat_and_na_where_there_is_no_p_wave() {
    let shell = Shell::new();
    let table = shell.ok("ecgsim -r x --pacs 2 --pvcs 1; pfeat -r x -a atr");
    let columns = "time sample label P_dur P_ini P_ter P_asy PR_on PR_k PR_off PR_int PP_on PP_k PP_off RR \
        v_max v_min v_disp P_al P_nrms P_area P_energy P_narea G_A G_C G_W G_err E_dist QRS_dur QT QTcB QTcF";
    assert_eq!(header(&table), columns);
    let pvc = cells(&table, "label").iter().position(|&label| label == "V").unwrap();
    let missing = |name| [0, 1].map(|later| numbers(&table, name)[pvc + later].is_nan());
    assert_eq!(["P_al", "PP_k", "RR"].map(missing), [[true, false], [true, true], [false, false]]);
    assert_eq!(cells(&shell.ok("pfeat -r x -a atr -p a"), "label"), ["A", "A"]);
}

#[test]
fn leaving_out_premature_beats_takes_their_waves_out_of_the_distance() {
    let shell = Shell::new();
    shell.ok("ecgsim -r x --pacs 4 --noise 0");
    let largest = |flags| {
        numbers(&shell.ok(&format!("pfeat -r x -a atr {flags}")), "E_dist")
            .into_iter()
            .fold(0.0, f64::max)
    };
    assert!(largest("") > 1.5 && largest("-p N") < 0.02);
}

#[test]
fn lucas_filter_takes_hum_out_of_the_arc_length() {
    let shell = Shell::new();
    shell.ok("ecgsim -r x -t 5 -F 500 --noise 0 --hum 50 --hum-frequency 60");
    let arc = |flags| numbers(&shell.ok(&format!("pfeat -r x -a atr {flags}")), "P_al")[2];
    // Up 150 µV and down again over 100 ms is a little over 316.
    assert!(arc("") > 1000.0 && (arc("--luca") - 325.0).abs() < 20.0, "{}", arc("--luca"));
}

#[test]
fn hrv_finds_the_simulated_rate_and_spread_without_a_signal_file() {
    let table = Shell::new().ok("ecgsim -r x -t 30:00 --heart-rate 60 --sinus-arrhythmia 4 --pacs 20; rm x.dat; hrv -r x -a atr");
    let columns = "record n HR_mean HR_sd NN_mean SDNN RMSSD pNN10 pNN20 pNN30 pNN40 pNN50 pNN60 pNN70 pNN80 \
        pNN90 ULF VLF LF HF LF_HF_corr SampEn ApEn VLF_ms2 LF_ms2 HF_ms2 total_ms2 LF_HF SD1_nn SD2_nn \
        removed corrections warnings";
    assert_eq!(header(&table), columns);
    let value = |name| numbers(&table, name)[0];
    assert!((value("NN_mean") - 1000.0).abs() < 10.0 && (value("SDNN") - 40.0).abs() < 3.0);
    // Breathing is 40 % of the simulator's variance.
    assert!((value("HF") - 0.4).abs() < 0.06);
}

#[test]
fn hrv_leaves_out_fibrillation_unless_told_to_keep_it() {
    let shell = Shell::new();
    let outcome = shell.run("ecgsim -r x --af 0..e; hrv -r x -a atr");
    assert_eq!(cells(&outcome.stdout, "SDNN"), ["NA"]);
    assert!(
        outcome.stderr.contains("--keep-af") && outcome.stderr.contains("no usable RR intervals")
    );
    assert!(numbers(&shell.ok("hrv -r x -a atr --keep-af"), "SDNN")[0] > 100.0);
}

#[test]
fn ppca_rejects_the_ectopic_beats_and_finds_a_loop_in_three_dimensions() {
    let shell = Shell::new();
    let row =
        shell.ok("ecgsim -r x --leads 12 --pacs 3 --pvcs 1 --noise 1; ppca -r x -a atr --summary");
    assert!(header(&row).starts_with("record beats kept EV1 EV2 EV3 D1 D2 D3 Dm1"));
    let value = |name| numbers(&row, name)[0];
    // The beat after an interpolated PAC has that beat's T wave in its window.
    assert!((4.0..=5.0).contains(&(value("beats") - value("kept"))));
    assert!(value("EV1") + value("EV2") + value("EV3") > 99.0 && value("EV3") > 0.1);
    let beats = shell.ok("ppca -r x -a atr -s II V1");
    assert!(header(&beats).starts_with("time sample kept L1 L2 L3"));
    assert!(cells(&beats, "L3").iter().all(|&cell| cell == "NA"));
    assert!(shell.fails(1, "ppca -r x -a atr -s II").contains("need two leads or more"));
}

#[test]
fn pdisp_needs_ten_leads_and_finds_no_dispersion_in_true_marks() {
    let shell = Shell::new();
    let row = shell.ok("ecgsim -r x -t 10 --leads 12 -s all --dead-lead V6; pdisp -r x -a atr");
    assert_eq!(
        row,
        "record\tleads\tP_max\tP_min\tP_disp\tP_sd\tcorrections\twarnings\nx\t11\t100\t100\t0\t0\t0\tNA\n"
    );
    assert!(shell.fails(1, "ecgsim -r y; pdisp -r y").contains("needs 10 leads or more, not 2"));
}

#[test]
fn ppca_leaves_out_the_beats_that_are_noisy_in_every_lead() {
    let table = Shell::new().ok("ecgsim -r x -t 3:00 --artefact 1:00..2:00 --artefact-kind muscle --artefact-amplitude 600; ppca -r x -a atr");
    let rows = || numbers(&table, "time").into_iter().zip(numbers(&table, "L1"));
    let measured = |seconds: std::ops::Range<f64>| {
        let within = rows().filter(|(time, _)| seconds.contains(time));
        Vec::from_iter(within.map(|(_, eigenvalue)| eigenvalue.is_finite()))
    };
    assert!(measured(5.0..55.0).len() > 50 && !measured(5.0..55.0).contains(&false));
    assert!(measured(65.0..115.0).len() > 50 && !measured(65.0..115.0).contains(&true));
}
