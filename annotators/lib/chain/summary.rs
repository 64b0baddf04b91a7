//! The columns of `pacann --summary`, which `atria` prints as well.

use atria_plugins::pac::Summary;
use atria_plugins::{Beat, Label, Rhythm};

use super::read::RESPONSES;

/// The columns' names. Hourly rates count the time outside fibrillation, where a PAC can occur.
pub const COLUMNS: [&str; 25] = [
    "beats",
    "N",
    "PAC",
    "PVC",
    "Q",
    "PAC_reset",
    "PAC_interp",
    "PAC_delayed",
    "PAC_pause",
    "runs",
    "PAC_h",
    "PAC_reset_h",
    "PAC_interp_h",
    "PAC_delayed_h",
    "PAC_pause_h",
    "runs_h",
    "PVC_h",
    "readable_s",
    "sinus_s",
    "bigeminy_s",
    "trigeminy_s",
    "run_s",
    "AF_s",
    "AF_episodes",
    "AF_burden",
];

/// The value of each of [`COLUMNS`] for `beats`; NaN where there is no time to divide by.
pub fn values(beats: &[Beat]) -> Vec<f64> {
    use Rhythm::{Bigeminy, Fibrillation, Run, Sinus, Trigeminy};
    let summary = Summary::of(beats);
    let (seconds, in_af) = (summary.seconds(), summary.seconds_in(Fibrillation));
    let share = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { f64::NAN };
    let (pacs, pvcs) = (summary.pacs(), summary.count(Label::Ventricular));
    let patterns =
        RESPONSES.map(|it| summary.isolated(it)).into_iter().chain([summary.episodes(Run)]);
    let counts =
        [beats.len(), summary.count(Label::Normal), pacs, pvcs, summary.count(Label::Unknown)];

    let mut values: Vec<f64> =
        counts.into_iter().chain(patterns.clone()).map(|count| count as f64).collect();
    values.extend(
        [pacs]
            .into_iter()
            .chain(patterns)
            .map(|count| share(3600.0 * count as f64, seconds - in_af)),
    );
    values.extend([share(3600.0 * pvcs as f64, seconds), seconds]);
    values.extend([Sinus, Bigeminy, Trigeminy, Run].map(|rhythm| summary.seconds_in(rhythm)));
    values.extend([in_af, summary.episodes(Fibrillation) as f64, share(100.0 * in_af, seconds)]);
    values
}
