//! Measures the records of the challenge, both records of a pair in the same lead.
//!
//! A P wave's size and variability depend on the lead, so two leads would differ more than the two
//! half hours do.

use std::cmp::Reverse;
use std::path::Path;

use anyhow::{Context, Result};
use atria_analysis::Options;
use atria_analysis::internal::{Measured, evidence};
use atria_plugins::challenge::{Evidence, Method, RecordName};
use rayon::prelude::*;

use crate::batch::{self, CorrectionsFlag, Job};
use crate::chain::{self, DelineatorFlags, ScaleFlags};

/// The flags that say how the records are measured.
#[derive(Clone, Debug, clap::Args)]
pub struct MeasureFlags {
    /// The lead whose P waves are measured, by number or name [default: the clearest of each pair]
    #[arg(short, long)]
    signal: Option<String>,
    #[command(flatten)]
    scale: ScaleFlags,
    #[command(flatten)]
    corrections: CorrectionsFlag,
    #[command(flatten)]
    delineator: DelineatorFlags,
}

impl MeasureFlags {
    fn options(&self) -> Result<Options<'_>> {
        let mut options = Options::default();
        options.lead = self.signal.as_deref();
        options.delineator = self.delineator.chosen();
        options.networks = Some(chain::networks()?);
        Ok(options)
    }
}

/// What to measure.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub methods: &'a [Method],
    /// Also measure the tries that the default was chosen from.
    pub with_tries: bool,
}

/// For each `wanted` method, the evidence of each of the records `names` in `folder`, which are in pairs.
pub(super) fn gather(
    folder: &Path,
    names: &[RecordName],
    wanted: Wanted,
    flags: &MeasureFlags,
) -> Result<Vec<Vec<Evidence>>> {
    let (folder, options) = (std::path::absolute(folder)?, flags.options()?);
    let job =
        |name: &RecordName| Job { scale: flags.scale, ..Job::of(&folder.join(name.to_string())) };
    let jobs = flags.corrections.assign(names.iter().map(job).collect())?;
    let mut records = Vec::new();
    let keep = |_: &Job, measured| {
        records.push(measured);
        Ok(())
    };
    batch::run(&jobs, |_, job| measure(job, wanted, options), keep)?;
    if options.lead.is_none() {
        let pairs = records.as_chunks_mut().0.par_iter_mut().zip(jobs.as_chunks().0);
        pairs.try_for_each(|(pair, jobs)| share_lead(pair, jobs, wanted, options))?;
    }
    let mut all = vec![Vec::new(); wanted.methods.len()];
    for record in records {
        all.iter_mut().zip(record.evidence).for_each(|(of_method, own)| of_method.push(own));
    }
    Ok(all)
}

fn measure(job: &Job, wanted: Wanted, options: Options) -> Result<Measured> {
    Ok(evidence(&*job.open()?, wanted.methods, wanted.with_tries, options)?)
}

/// If the records of a `pair` have different clearest leads, this measures each in the other's lead
/// too. It keeps the lead that has more P waves in both records together, or else the earlier one.
fn share_lead(
    pair: &mut [Measured; 2],
    jobs: &[Job; 2],
    wanted: Wanted,
    options: Options,
) -> Result<()> {
    let [Some(odd_signal), Some(even_signal)] = pair.each_ref().map(|it| it.signal) else {
        return Ok(());
    };
    if odd_signal == even_signal {
        return Ok(());
    }
    let measure_in = |job: &Job, signal: usize| {
        let (number, mut options) = (signal.to_string(), options);
        options.lead = Some(&number);
        measure(job, wanted, options)
            .context("both records of a pair are measured in one lead; -s chooses it")
    };
    let (odd_again, even_again) =
        (measure_in(&jobs[0], even_signal)?, measure_in(&jobs[1], odd_signal)?);
    let in_odds_lead = (pair[0].p_waves + even_again.p_waves, Reverse(odd_signal));
    let in_evens_lead = (odd_again.p_waves + pair[1].p_waves, Reverse(even_signal));
    if in_odds_lead > in_evens_lead {
        pair[1] = even_again;
    } else {
        pair[0] = odd_again;
    }
    Ok(())
}
