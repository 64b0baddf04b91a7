//! The rules that warn of the indices of a median beat.

use super::Row;
use crate::resting::Measured;
use crate::{Column, Value, Warning, columns};

/// The indices that need certain leads, each with those leads in words.
const NEEDS: [(Column, &str); 5] = [
    (columns::P_AXIS, "two limb leads and a wave with a net area"),
    (columns::P_AMP_I, "lead I"),
    (columns::P_AMP_II, "lead II"),
    (columns::PTFV1, "V1"),
    (columns::IAB, "II, III and aVF"),
];

/// A QTcF under this many ms is shorter than in nearly all people, and usual at twice the true rate.
const SHORTEST_QTC: f64 = 320.0;
/// At half the true rate, everything is slow at once. The heart rate is then under this, a minute.
const SLOW_HEART_RATE: f64 = 55.0;
/// The QRS complex then also lasts over this many ms.
const WIDE_QRS: f64 = 140.0;
/// The QT interval then also lasts over this many ms.
const LONG_QT: f64 = 520.0;

fn median(row: &Row) -> Option<&Measured> {
    row.resting.as_ref()?.median.as_ref()
}

/// The limits were set on the neural networks' intervals, so the rules alone give no such warning.
pub(super) fn doubtful_rate(row: &Row) -> Option<Warning> {
    let [heart_rate, qrs, qt, qtc] =
        [columns::HR, columns::QRS_GLOBAL, columns::QT_GLOBAL, columns::QTCF_GLOBAL]
            .map(|it| row.number(it));
    let is_slowed = heart_rate < SLOW_HEART_RATE && qrs > WIDE_QRS && qt > LONG_QT;
    ((qtc < SHORTEST_QTC || is_slowed) && !row.is_by_rules()).then_some(Warning::DoubtfulRate {
        heart_rate,
        qrs,
        qt,
    })
}

pub(super) fn limb_leads_disagree(row: &Row) -> Option<Warning> {
    (!median(row)?.limb_leads_agree).then_some(Warning::LimbLeadsDisagree)
}

pub(super) fn uncalibrated(row: &Row) -> Option<Warning> {
    let amplitudes = [columns::P_AMP_I, columns::P_AMP_II, columns::PTFV1];
    let has_amplitude = amplitudes.into_iter().any(|column| !row.number(column).is_nan());
    (median(row)?.is_uncalibrated && has_amplitude).then_some(Warning::Uncalibrated)
}

/// Why indices are missing. Only a row of nothing else, as that of `pindex` is, was asked for them.
pub(super) fn missing_indices(row: &Row) -> Option<Warning> {
    let resting = row.resting.as_ref().filter(|_| row.counts.is_none())?;
    let Some(median) = &resting.median else { return Some(Warning::NoMedianBeat) };
    if median.indices.p_duration.is_nan() {
        return Some(Warning::NoPWave { in_fibrillation: median.in_fibrillation });
    }
    let missing = NEEDS.iter().filter(|(column, _)| row.get(*column) == Value::Missing);
    let needs = missing.map(|(column, leads)| format!("{} needs {leads}", column.name()));
    let needs = Vec::from_iter(needs);
    (!needs.is_empty()).then_some(Warning::FewLeads { needs })
}
