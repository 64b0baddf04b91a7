//! Measures what each method of the 2001 challenge needs of a recording.
//!
//! The methods themselves are in [`atria_plugins::challenge`], one module for each paper.

use atria_plugins::challenge::{
    Evidence, Method, alcaraz, alcaraz_rieta, corino, ectopy, hickey, langley, luca, martinez,
    schreier, thong, zong,
};
use atria_plugins::measure::pwave::{Feature, Series};
use atria_plugins::measure::series::{present, sd};
use atria_plugins::pac;

use crate::analysis::networks_of;
use crate::columns::{self, Column, Statistic};
use crate::series::outside_af;
use crate::stages::{SignalStages, times_of};
use crate::{Analysis, Options, Recording, Result, Row};

/// What the methods measured on one recording.
pub struct Measured {
    /// The evidence of each method.
    pub evidence: Vec<Evidence>,
    /// The number of the signal whose P waves were measured; `None` if no method needed any.
    pub signal: Option<usize>,
    /// How many P waves were found in that signal.
    pub p_waves: usize,
}

/// The evidence of each of `methods`. The recording is analysed no further than they need.
///
/// To validate the default, ask for it `with_tries`, some of which need the waves.
pub fn evidence(
    recording: &Recording,
    methods: &[Method],
    with_tries: bool,
    options: Options,
) -> Result<Measured> {
    let networks = &*networks_of(options)?;
    let options =
        Options { networks: Some(networks), dispersion: false, median_beat: false, ..options };
    let needs_waves = with_tries && methods.contains(&Method::Ectopy)
        || methods.iter().any(|method| method.measures_p_waves());
    let analysis = needs_waves.then(|| Analysis::of(recording, options)).transpose()?;
    let row = analysis.as_ref().map_or(Ok(Row::empty()), Analysis::summary)?;
    // The analysis has its own copy, which knows what has been warned of already.
    let recording = analysis.as_ref().map_or(recording, Analysis::recording);

    let leads = recording.leads(&[])?;
    let stages = SignalStages::new(recording, &leads, networks)?.using(options.delineator);
    let times = match &analysis {
        // Each method labels the beats that were found, and is corrected afterwards.
        Some(analysis) if recording.corrections().is_none() => times_of(analysis.beats()),
        _ => stages.find_beats()?.beats,
    };
    let stages = stages.at(&times);
    let beats = match &analysis {
        Some(analysis) => analysis.beats().to_vec(),
        None => stages.label(pac::Method::default())?,
    };
    let of_feature = |feature, statistic| row.number(Column::of_feature(feature, statistic));
    let series =
        |feature| analysis.as_ref().map_or(Vec::new(), |it| outside_af(it.features(), feature));
    let values = |method| -> Result<Vec<f64>> {
        Ok(match method {
            Method::Ectopy => {
                let waves = analysis.as_ref().map_or(&[][..], Analysis::waves);
                ectopy::values(&beats, waves, recording.seconds().end)
            }
            Method::Thong => thong::values(&beats),
            Method::Langley => langley::values(&stages.label(langley::LABELS)?),
            Method::Zong => zong::values(&stages.label(zong::LABELS)?),
            Method::Schreier => schreier::values(&stages.label(schreier::LABELS)?),
            Method::Hickey => hickey::values(&stages.label(hickey::LABELS)?),
            Method::Martinez => martinez::values(series),
            Method::Alcaraz => alcaraz::values(&series(Feature::Duration)),
            Method::AlcarazRieta => alcaraz_rieta::values(alcaraz_rieta::Features {
                duration_slope: of_feature(Feature::Duration, Statistic::Slope),
                pp_interval_slope: of_feature(Feature::PpPeak, Statistic::Slope),
            }),
            Method::Luca => luca::values(luca::Features {
                duration: row.number(columns::P_DUR_SINUS_MEAN),
                distance_sd: analysis.as_ref().map_or(Ok(f64::NAN), filtered_distance_sd)?,
                sample_entropy: row.number(columns::SAMP_EN),
            }),
            Method::Corino => corino::values(corino::Features {
                angle_to_previous: row.number(columns::D1),
                angle_to_median: row.number(columns::DM1),
                eigenvalue_cv: row.number(columns::CV1),
            }),
        })
    };
    let evidence = methods.iter().map(|&method| Ok(Evidence::new(values(method)?, &beats)));
    Ok(Measured {
        evidence: evidence.collect::<Result<_>>()?,
        signal: analysis.as_ref().map(|analysis| analysis.leads().signals()[analysis.lead()]),
        p_waves: present(&series(Feature::Duration)).count(),
    })
}

/// The SD of the distance between successive sinus P waves, after Luca's filters.
fn filtered_distance_sd(analysis: &Analysis) -> Result<f64> {
    let shapes = analysis.measure_shapes(Options { luca_filter: true, ..Options::default() })?;
    Ok(sd(&Series::new(analysis.beats(), analysis.waves(), &shapes).column(Feature::Distance)))
}
