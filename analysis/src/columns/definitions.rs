//! The definition of every column that is not a statistic of a feature.
//!
//! To add one, write its line in a group, put a new group last in the lists of `mod.rs`, and
//! describe it in `docs/columns.md`.

use super::{Column, Definition, Kind, Value};

/// Defines a group of columns that read one part of a row, and that are missing without it.
///
/// `GROUP from part` names the group and that field of [`Row`](crate::Row). Each column then has its
/// constant, its name, its unit, its meaning, and after `=>` its value, given the part.
macro_rules! columns {
    ($group:ident from $part:ident:
        $($visible:vis $constant:ident $name:literal $unit:literal $meaning:literal => $value:expr;)*
    ) => {
        $(
            #[doc = concat!("`", $name, "`: ", $meaning)]
            $visible const $constant: Column = Column(Kind::Single(&Definition {
                name: $name,
                unit: $unit,
                meaning: $meaning,
                get: |row| row.$part.as_ref().map_or(Value::Missing, |$part| Value::from($value)),
            }));
        )*
        pub(super) const $group: &[Column] = &[$($constant),*];
    };
}

columns! { COVERAGE from coverage:
    pub FROM "from" "s" "The start of the analysed segment." => Value::Time(coverage.seconds.start);
    pub TO "to" "s" "The end of the analysed segment." => Value::Time(coverage.seconds.end);
    pub USED "used" "s" "The readable time outside AF."
        => Value::Time(coverage.used);
    pub USED_PCT "used_pct" "%" "The share of the segment that is readable and outside AF."
        => 100.0 * coverage.used / (coverage.seconds.end - coverage.seconds.start);
    pub LEAD "lead" "" "The lead whose P waves are measured." => coverage.lead.clone().map_or(Value::Missing, Value::Text);
}

columns! { COUNTS from counts:
    pub BEATS "beats" "" "The number of beats." => counts.beats;
    pub N "N" "" "The number of normal beats." => counts.normal;
    pub PAC "PAC" "" "The number of premature atrial complexes (PACs), isolated or not." => counts.pacs;
    pub PVC "PVC" "" "The number of ventricular beats." => counts.pvcs;
    pub Q "Q" "" "The number of paced or unclassified beats." => counts.unknown;
    pub PAC_RESET "PAC_reset" "" "The number of isolated PACs that reset the sinus node." => counts.reset;
    pub PAC_INTERP "PAC_interp" "" "The number of isolated PACs that are interpolated."
        => counts.interpolated;
    pub PAC_DELAYED "PAC_delayed" "" "The number of isolated PACs with a delayed reset."
        => counts.delayed_reset;
    pub PAC_PAUSE "PAC_pause" "" "The number of isolated PACs with a full pause." => counts.full_pause;
    pub RUNS "runs" "" "The number of runs of three or more PACs." => counts.runs;
    pub PAC_H "PAC_h" "/h" "PACs per hour of readable time outside AF."
        => counts.per_hour_outside_af(counts.pacs);
    pub PAC_RESET_H "PAC_reset_h" "/h" "Isolated PACs that reset the sinus node, per hour outside AF."
        => counts.per_hour_outside_af(counts.reset);
    pub PAC_INTERP_H "PAC_interp_h" "/h" "Isolated PACs that are interpolated, per hour outside AF."
        => counts.per_hour_outside_af(counts.interpolated);
    pub PAC_DELAYED_H "PAC_delayed_h" "/h" "Isolated PACs with a delayed reset, per hour outside AF."
        => counts.per_hour_outside_af(counts.delayed_reset);
    pub PAC_PAUSE_H "PAC_pause_h" "/h" "Isolated PACs with a full pause, per hour outside AF."
        => counts.per_hour_outside_af(counts.full_pause);
    pub RUNS_H "runs_h" "/h" "Runs of PACs per hour outside AF."
        => counts.per_hour_outside_af(counts.runs);
    pub PVC_H "PVC_h" "/h" "Ventricular beats per hour of readable time."
        => counts.per_hour(counts.pvcs);
    pub READABLE_S "readable_s" "s" "The readable time: the sum of the RR intervals that cross no gap."
        => counts.readable_seconds;
    pub SINUS_S "sinus_s" "s" "The time in sinus rhythm."
        => counts.if_af_was_sought(counts.sinus_seconds);
    pub BIGEMINY_S "bigeminy_s" "s" "The time in atrial bigeminy." => counts.bigeminy_seconds;
    pub TRIGEMINY_S "trigeminy_s" "s" "The time in atrial trigeminy." => counts.trigeminy_seconds;
    pub RUN_S "run_s" "s" "The time in runs of PACs." => counts.run_seconds;
    pub AF_S "AF_s" "s" "The time in atrial fibrillation (AF) or flutter."
        => counts.if_af_was_sought(counts.af_seconds);
    pub AF_EPISODES "AF_episodes" "" "The number of AF episodes."
        => counts.if_af_was_sought(counts.af_episodes);
    pub AF_BURDEN "AF_burden" "%" "The share of the readable time that is in AF."
        => counts.if_af_was_sought(counts.af_burden());
}

columns! { P_WAVE_COUNT from p_waves:
    pub P_WAVES "P_waves" "" "The number of P waves measured outside AF." => p_waves.count;
}

columns! { NOISE_FLOOR from noise_floor:
    pub P_SNR "P_snr" "dB" "The signal-to-noise ratio of the P waves." => noise_floor.snr_db;
    pub P_JITTER "P_jitter" "ms" "The noise floor: the SD of P duration that noise alone would cause."
        => noise_floor.jitter_ms;
}

columns! { SINUS_DURATION from p_waves:
    pub P_DUR_SINUS_MEAN "P_dur_sinus_mean" "ms" "The mean P duration of the sinus beats."
        => p_waves.sinus_duration_mean;
    pub P_DUR_SINUS_SD "P_dur_sinus_sd" "ms" "The sample SD of the P duration of the sinus beats."
        => p_waves.sinus_duration_sd;
}

columns! { NN_COUNT from hrv:
    pub NN_N "NN_n" "" "The number of NN intervals, which lie between two sinus beats." => hrv.intervals;
}

columns! { HRV from hrv:
    pub HR_MEAN "HR_mean" "/min" "The mean heart rate over the NN intervals." => hrv.rate_mean;
    pub HR_SD "HR_sd" "/min" "The sample SD of the heart rate." => hrv.rate_sd;
    pub NN_MEAN "NN_mean" "ms" "The mean NN interval." => hrv.mean;
    pub SDNN "SDNN" "ms" "The sample SD of the NN intervals." => hrv.sdnn;
    pub RMSSD "RMSSD" "ms" "The RMS difference of adjacent NN intervals." => hrv.rmssd;
    pub PNN10 "pNN10" "%" "The share of NN differences over 10 ms." => hrv.pnn[0];
    pub PNN20 "pNN20" "%" "The share of NN differences over 20 ms." => hrv.pnn[1];
    pub PNN30 "pNN30" "%" "The share of NN differences over 30 ms." => hrv.pnn[2];
    pub PNN40 "pNN40" "%" "The share of NN differences over 40 ms." => hrv.pnn[3];
    pub PNN50 "pNN50" "%" "The share of NN differences over 50 ms." => hrv.pnn[4];
    pub PNN60 "pNN60" "%" "The share of NN differences over 60 ms." => hrv.pnn[5];
    pub PNN70 "pNN70" "%" "The share of NN differences over 70 ms." => hrv.pnn[6];
    pub PNN80 "pNN80" "%" "The share of NN differences over 80 ms." => hrv.pnn[7];
    pub PNN90 "pNN90" "%" "The share of NN differences over 90 ms." => hrv.pnn[8];
    pub ULF "ULF" "" "The share of the NN power in the ULF band, by default below 0.003 Hz." => hrv.spectrum.shares[0];
    pub VLF "VLF" "" "The share of the NN power in the VLF band, by default 0.003 to 0.04 Hz." => hrv.spectrum.shares[1];
    pub LF "LF" "" "The share of the NN power in the LF band, by default 0.04 to 0.15 Hz." => hrv.spectrum.shares[2];
    pub HF "HF" "" "The share of the NN power in the HF band, by default 0.15 to 0.4 Hz." => hrv.spectrum.shares[3];
    pub LF_HF_CORR "LF_HF_corr" "" "The correlation of LF and HF power over time."
        => hrv.spectrum.lf_hf_correlation;
    pub SAMP_EN "SampEn" "" "The sample entropy of the NN intervals." => hrv.sample_entropy;
    pub AP_EN "ApEn" "" "The approximate entropy of the NN intervals." => hrv.approximate_entropy;
}

columns! { PCA_COUNT from components:
    pub PCA_KEPT "PCA_kept" "" "The number of beats used in the principal component analysis."
        => components.pca.kept();
}

columns! { PCA from components:
    pub EV1 "EV1" "%" "The mean share of variance that principal component 1 explains."
        => components.indexes[0].explained;
    pub EV2 "EV2" "%" "The mean share of variance that principal component 2 explains."
        => components.indexes[1].explained;
    pub EV3 "EV3" "%" "The mean share of variance that principal component 3 explains."
        => components.indexes[2].explained;
    pub D1 "D1" "rad" "The mean angle of component 1 between successive beats."
        => components.indexes[0].to_previous;
    pub D2 "D2" "rad" "The mean angle of component 2 between successive beats."
        => components.indexes[1].to_previous;
    pub D3 "D3" "rad" "The mean angle of component 3 between successive beats."
        => components.indexes[2].to_previous;
    pub DM1 "Dm1" "rad" "The mean angle of component 1 from its median."
        => components.indexes[0].to_median;
    pub DM2 "Dm2" "rad" "The mean angle of component 2 from its median."
        => components.indexes[1].to_median;
    pub DM3 "Dm3" "rad" "The mean angle of component 3 from its median."
        => components.indexes[2].to_median;
    pub SD1 "SD1" "µV²" "The sample SD of eigenvalue 1." => components.indexes[0].sd;
    pub SD2 "SD2" "µV²" "The sample SD of eigenvalue 2." => components.indexes[1].sd;
    pub SD3 "SD3" "µV²" "The sample SD of eigenvalue 3." => components.indexes[2].sd;
    pub CV1 "CV1" "" "The coefficient of variation of eigenvalue 1." => components.indexes[0].cv;
    pub CV2 "CV2" "" "The coefficient of variation of eigenvalue 2." => components.indexes[1].cv;
    pub CV3 "CV3" "" "The coefficient of variation of eigenvalue 3." => components.indexes[2].cv;
    pub LP1 "LP1" "%" "The share of the variance of eigenvalue 1 that earlier beats predict."
        => components.indexes[0].predictability;
    pub LP2 "LP2" "%" "The share of the variance of eigenvalue 2 that earlier beats predict."
        => components.indexes[1].predictability;
    pub LP3 "LP3" "%" "The share of the variance of eigenvalue 3 that earlier beats predict."
        => components.indexes[2].predictability;
    pub REG1 "REG1" "" "The regularity of eigenvalue 1, from 0 to 1."
        => components.indexes[0].regularity;
    pub REG2 "REG2" "" "The regularity of eigenvalue 2, from 0 to 1."
        => components.indexes[1].regularity;
    pub REG3 "REG3" "" "The regularity of eigenvalue 3, from 0 to 1."
        => components.indexes[2].regularity;
}

columns! { DISPERSION from dispersion:
    pub P_MAX "P_max" "ms" "The longest P duration of any lead." => dispersion.max;
    pub P_MIN "P_min" "ms" "The shortest P duration of any lead." => dispersion.min;
    pub P_DISP "P_disp" "ms" "P dispersion: the longest minus the shortest P duration." => dispersion.range;
    pub P_SD "P_sd" "ms" "The sample SD of P duration over the leads." => dispersion.sd;
}

columns! { RISK from risk:
    pub ECTOPY_RECENT "ectopy_recent" "/h" "Atrial ectopic beats per hour, weighted toward the last 5 minutes."
        => risk.ectopy.recent;
    pub ECTOPY_LATEST "ectopy_latest" "/h" "Atrial ectopic beats per hour, weighted toward the last seconds."
        => risk.ectopy.latest;
    pub RISK_PRONE "risk_prone" "" "A research score, from 0 to 1, for being prone to paroxysmal AF."
        => risk.prone;
    pub RISK_IMMINENT "risk_imminent" "" "A research score, from 0 to 1, for an AF episode being about to start."
        => risk.imminent;
}

columns! { SIGNAL from signal:
    pub CLEAN_S "clean_s" "s" "The time in which at least one lead is clean." => signal.clean_seconds;
    pub PACED_S "paced_s" "s" "The time in a paced rhythm." => signal.paced_seconds;
}

columns! { BLOCKED_COUNT from blocked:
    pub BLOCKED "blocked" "" "The number of premature P waves that were not conducted." => *blocked;
}

columns! { HRV_POWERS from hrv:
    pub VLF_MS2 "VLF_ms2" "ms²" "The NN power in the VLF band." => hrv.spectrum.powers[1];
    pub LF_MS2 "LF_ms2" "ms²" "The NN power in the LF band." => hrv.spectrum.powers[2];
    pub HF_MS2 "HF_ms2" "ms²" "The NN power in the HF band." => hrv.spectrum.powers[3];
    pub TOTAL_MS2 "total_ms2" "ms²" "The NN power below the top of the HF band." => hrv.spectrum.total;
    pub LF_HF "LF_HF" "" "The ratio of LF to HF power." => hrv.spectrum.powers[2] / hrv.spectrum.powers[3];
    pub SD1_NN "SD1_nn" "ms" "The SD of the Poincaré plot across its line of identity." => hrv.sd1;
    pub SD2_NN "SD2_nn" "ms" "The SD of the Poincaré plot along its line of identity." => hrv.sd2;
}

columns! { HRV_REMOVED from hrv:
    pub REMOVED "removed" "" "The number of RR intervals left out of heart rate variability."
        => hrv.removed;
}

columns! { MEDIAN_COUNT from resting:
    pub MEDIAN_BEATS "median_beats" "" "The number of beats that form the median beat." => resting.beats();
}

columns! { INDICES from resting:
    pub HR "HR" "/min" "The heart rate at the beats that form the median beat."
        => resting.index(|it| it.heart_rate);
    pub P_GLOBAL "P_global" "ms" "The P duration of the median beat, over all leads."
        => resting.index(|it| it.p_duration);
    pub PR_GLOBAL "PR_global" "ms" "The PR interval of the median beat, over all leads."
        => resting.index(|it| it.pr);
    pub QRS_GLOBAL "QRS_global" "ms" "The QRS duration of the median beat, over all leads."
        => resting.index(|it| it.qrs_duration);
    pub QT_GLOBAL "QT_global" "ms" "The QT interval of the median beat, over all leads."
        => resting.index(|it| it.qt);
    pub QTCF_GLOBAL "QTcF_global" "ms" "The QT interval of the median beat, corrected by Fridericia's formula."
        => resting.index(|it| it.qtc);
    pub P_AXIS "P_axis" "°" "The frontal axis of the median P wave, from its net area."
        => resting.index(|it| it.p_axis);
    pub P_AMP_I "P_amp_I" "µV" "The median P wave's largest deflection in lead I, with its sign."
        => resting.index(|it| it.p_amplitude_i);
    pub P_AMP_II "P_amp_II" "µV" "The median P wave's largest deflection in lead II, with its sign."
        => resting.index(|it| it.p_amplitude_ii);
    pub PTFV1 "PTFV1" "µV·ms" "The depth times the duration of the median P wave's terminal negative phase in V1."
        => resting.index(|it| it.terminal_force);
    pub IAB "IAB" "" "Interatrial block: `none`, `partial` or `advanced`." => resting.block();
}

columns! { CORRECTION_COUNT from corrections:
    pub CORRECTIONS "corrections" "" "The number of a reviewer's corrections in the segment." => *corrections;
}

// The tools that print one kind of measure start with counts of their own, which `atria` lacks or
// names otherwise.
columns! { HRV_TOOL_COUNT from hrv:
    INTERVALS "n" "" "The number of NN intervals." => hrv.intervals;
}

columns! { PPCA_TOOL_COUNTS from components:
    GIVEN "beats" "" "The number of beats." => components.pca.beats.len();
    KEPT "kept" "" "The number of beats that are not rejected." => components.pca.kept();
}

columns! { PDISP_TOOL_COUNT from dispersion:
    LEADS "leads" "" "The number of leads that have a P duration." => dispersion.leads;
}

columns! { PINDEX_TOOL_COUNT from resting:
    IN_MEDIAN "beats" "" "The number of beats that form the median beat." => resting.beats();
}
