//! `hrv`: a row of heart rate variability for each record.

use anyhow::Result;
use atria_plugins::Rhythm;
use atria_plugins::measure::hrv::{BANDS, ENTROPY_INTERVALS, Hrv, PNN, Spectrum};

use super::batch::{self, Cells, numbers};
use super::jobs::Records;
use crate::cli;
use crate::table::Output;

/// Prints the rows.
pub fn hrv(
    records: &Records,
    annotator: Option<&str>,
    keep_af: bool,
    output: Output,
) -> Result<()> {
    batch::print(&records.jobs()?, output, |_, job| {
        let mut beats = job.open()?.beats(annotator)?;
        let in_af = beats.iter().filter(|beat| beat.rhythm == Rhythm::Fibrillation).count();
        if keep_af {
            beats.iter_mut().for_each(|beat| beat.rhythm = Rhythm::Sinus);
        } else if in_af > 0 {
            cli::warn(format_args!(
                "{}: {in_af} beats in AF are left out; --keep-af keeps them",
                job.name
            ));
        }
        let hrv = Hrv::of(&beats);
        if let Some(shortfall) = shortfall(&hrv) {
            cli::warn(format_args!("{}: {shortfall}", job.name));
        }
        Ok(vec![[vec![("n".to_owned(), hrv.intervals.into())], cells(&hrv)].concat()])
    })
}

/// The columns after `n`.
pub(super) fn cells(hrv: &Hrv) -> Cells {
    let Hrv { rate_mean, rate_sd, mean, sdnn, rmssd, pnn, ref spectrum, .. } = *hrv;
    [
        numbers([("HR_mean", rate_mean), ("HR_sd", rate_sd), ("NN_mean", mean), ("SDNN", sdnn)]),
        numbers([("RMSSD", rmssd)]),
        numbers(PNN.map(|limit| format!("pNN{limit}")).into_iter().zip(pnn)),
        numbers(BANDS.map(|band| band.name).into_iter().zip(spectrum.shares)),
        numbers([("LF_HF_corr", spectrum.lf_hf_correlation)]),
        numbers([("SampEn", hrv.sample_entropy), ("ApEn", hrv.approximate_entropy)]),
    ]
    .concat()
}

/// Why some of `hrv` is missing, if any is.
pub(super) fn shortfall(hrv: &Hrv) -> Option<String> {
    let seconds = if hrv.intervals > 0 { hrv.intervals as f64 * hrv.mean / 1000.0 } else { 0.0 };
    let mut needs = Vec::new();
    if hrv.rmssd.is_nan() {
        needs.push("RMSSD and pNN need 2 in a row".to_owned());
    }
    if hrv.intervals < ENTROPY_INTERVALS {
        needs.push(format!("the entropies need {ENTROPY_INTERVALS}"));
    } else if hrv.sdnn < 1e-3 {
        return Some("the NN intervals are constant, so they have no spectrum or entropy".into());
    } else if hrv.sample_entropy.is_nan() {
        needs.push("SampEn needs two runs of three that match".to_owned());
    }
    let bands =
        BANDS.into_iter().zip(hrv.spectrum.shares).map(|(b, share)| (b.name, b.seconds, share));
    let correlation = ("LF_HF_corr", Spectrum::CORRELATION_SECONDS, hrv.spectrum.lf_hf_correlation);
    let missing = bands.chain([correlation]).filter(|(_, _, value)| value.is_nan());
    needs.extend(missing.map(|(name, seconds, _)| format!("{name} needs {seconds} s")));
    (!needs.is_empty()).then(|| {
        format!("{} NN intervals ({seconds:.0} s) are too few: {}", hrv.intervals, needs.join(", "))
    })
}
