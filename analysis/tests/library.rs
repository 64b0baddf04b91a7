//! The library as a program uses it. Expected values are the simulator's truth.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use atria_analysis::columns::{self, Statistic};
use atria_analysis::{
    Analysis, Column, Error, Feature, Grade, Options, Recording, Rhythm, Value, Warning,
};
use atria_plugins::Ecg;
use atria_plugins::sim::{Lead, Settings, Simulation};

/// The record of `fixtures/make.sh` that has every rhythm: AF lasts from 140 to 190 s, and the signal
/// is flat from 210 to 220 s.
fn rhythms() -> Recording {
    Recording::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/rhythms")).unwrap()
}

fn in_memory(settings: &Settings) -> (Simulation, Recording) {
    let ecg = Simulation::new(settings).unwrap();
    let mut samples = vec![Vec::new(); ecg.leads()];
    ecg.read(&Vec::from_iter(0..ecg.leads()), ecg.span(), &mut samples).unwrap();
    let leads = settings.leads.iter().map(|lead| lead.name()).zip(samples);
    (ecg, Recording::from_samples("simulated", settings.rate, leads))
}

fn analyse(recording: &Recording) -> Result<Analysis, Error> {
    Analysis::of(recording, Options::default())
}

#[test]
fn samples_in_memory_give_the_simulated_beats_and_p_waves() {
    let mut settings = Settings::default();
    settings.ectopy.pacs = 3;
    let (truth, recording) = in_memory(&settings);
    let mut options = Options::default();
    options.lead = Some("ii");
    let analysis = Analysis::of(&recording, options).unwrap();
    assert_eq!(analysis.beats().len(), truth.beats().len());
    for (found, real) in analysis.beats().iter().zip(truth.beats()) {
        assert!((found.time - real.time).abs() < 0.02, "{found:?} is not {real:?}");
    }
    let row = analysis.summary().unwrap();
    assert_eq!(row.get(columns::PAC), Value::Count(3));
    assert_eq!(row.get(columns::LEAD), Value::Text("II".into()));
    let duration = row.number(Column::of_feature(Feature::Duration, Statistic::Mean));
    assert!((duration - 1000.0 * settings.p.duration).abs() < 15.0, "{duration}");
    assert_eq!(row.get(columns::P_DISP), Value::Missing);
    assert_eq!(analysis.warnings(), []);
}

#[test]
fn twelve_leads_give_a_dispersion_unless_it_is_turned_off() {
    let mut settings = Settings::default();
    (settings.leads, settings.seconds) = (Lead::STANDARD.to_vec(), 15.0);
    let (_, recording) = in_memory(&settings);
    for dispersion in [true, false] {
        let mut options = Options::default();
        options.dispersion = dispersion;
        let row = Analysis::of(&recording, options).unwrap().summary().unwrap();
        assert_eq!(row.number(columns::P_DISP).is_finite(), dispersion);
    }
}

#[test]
fn a_record_gives_its_episode_of_af_and_its_unreadable_stretch() {
    let analysis = analyse(&rhythms()).unwrap();
    let mut episodes = analysis.rhythms();
    assert_eq!(episodes.iter().map(|it| it.beats.len()).sum::<usize>(), analysis.beats().len());
    episodes.retain(|episode| episode.rhythm == Rhythm::Fibrillation);
    assert_eq!(episodes.len(), 1);
    assert!((episodes[0].start - 140.0).abs() < 5.0 && (episodes[0].end - 190.0).abs() < 5.0);
    assert!(matches!(analysis.unreadable(), [flat] if flat.contains(&215.0)));
}

#[test]
fn a_flat_stretch_is_unreadable_in_every_lead_whether_beats_are_found_or_given() {
    let recording = rhythms();
    let given = recording.marks("atr").unwrap();
    for marks in [None, Some(&given)] {
        let mut options = Options::default();
        options.marks = marks;
        let quality = Analysis::of(&recording, options).unwrap().quality();
        let flat = quality.iter().find(|it| it.seconds.contains(&215.0)).unwrap();
        assert_eq!(flat.grades, [Grade::Unreadable; 2]);
        assert!(flat.seconds.start < 211.0 && flat.seconds.end > 219.0, "{flat:?}");
        assert!(quality.windows(2).all(|pair| pair[0].seconds.end == pair[1].seconds.start));
    }
}

#[test]
fn windows_cover_the_stretch_and_share_out_its_marked_beats() {
    let part = rhythms().during(30.0..100.0).unwrap();
    let (marks, mut options) = (part.marks("atr").unwrap(), Options::default());
    (options.marks, options.window) = (Some(&marks), Some(30.0));
    let analysis = Analysis::of(&part, options).unwrap();
    let rows = analysis.rows().unwrap();
    let column = |column| Vec::from_iter(rows.iter().map(|row| row.number(column)));
    assert_eq!(column(columns::FROM), [30.0, 60.0, 90.0]);
    assert_eq!(column(columns::TO), [60.0, 90.0, 100.0]);
    assert_eq!(column(columns::BEATS).iter().sum::<f64>(), analysis.beats().len() as f64);
    // Ten seconds are too few for a risk score, and too few for anyone to expect one.
    assert!(rows[2].number(columns::RISK_PRONE).is_nan());
    assert!(!rows[2].warnings().contains(&Warning::NoRiskScores));
}

#[test]
fn the_warnings_of_one_analysis_do_not_reach_the_next() {
    let ecg = Simulation::new(&Settings::default()).unwrap();
    let mut live = [Vec::new()];
    ecg.read(&[0], ecg.span(), &mut live).unwrap();
    let leads = [("dead", vec![0.0; live[0].len()]), ("live", live.concat())];
    let recording = Recording::from_samples("two", ecg.rate(), leads);
    let warnings = |lead| {
        let mut options = Options::default();
        options.lead = Some(lead);
        Analysis::of(&recording, options).unwrap().warnings()
    };
    assert!(matches!(&warnings("dead")[..], [Warning::DeadLead { lead, .. }] if lead == "dead"));
    assert_eq!(warnings("live"), []);
}

#[test]
fn each_impossible_request_has_its_own_error() {
    let flat = |rate| Recording::from_samples("flat", rate, [("II", vec![0.0; 500])]);
    for rate in [0.0, -250.0, 10.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(analyse(&flat(rate)), Err(Error::Unsuitable { .. })), "{rate}");
    }
    let no_leads = Recording::from_samples::<&str>("none", 250.0, []);
    assert!(matches!(analyse(&no_leads), Err(Error::NoEcg { .. })));
    assert!(matches!(Recording::open("no/such/record"), Err(Error::File(_))));

    let flat = flat(250.0);
    assert!(matches!(flat.marks("atr"), Err(Error::NoFiles { .. })));
    assert!(matches!(flat.during(f64::NAN..1.0), Err(Error::EmptyStretch(_))));
    assert!(matches!(flat.during(2.0..3.0), Err(Error::StartsPastEnd { length: 2.0, .. })));
    let mut options = Options::default();
    for window in [0.0, f64::NAN, f64::INFINITY] {
        options.window = Some(window);
        assert!(matches!(Analysis::of(&flat, options), Err(Error::WindowLength(_))));
    }
    options.lead = Some("V9");
    assert!(matches!(Analysis::of(&flat, options), Err(Error::NoSuchSignal { .. })));
}

#[test]
fn samples_that_are_no_ecg_give_no_beats_and_a_warning() {
    for samples in [vec![], vec![1.0], vec![f32::NAN; 5000], vec![f32::INFINITY; 5000]] {
        let leads = [("I", samples), ("II", Vec::new())];
        let analysis = analyse(&Recording::from_samples("odd", 250.0, leads)).unwrap();
        assert_eq!(analysis.summary().unwrap().get(columns::BEATS), Value::Count(0));
        assert!(matches!(analysis.warnings()[..], [Warning::NoBeatsFound { .. }]));
    }
}
