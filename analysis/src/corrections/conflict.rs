//! Which corrections contradict each other.

use wfdb_io::table::folded;

use super::{Action, Correction, Corrections, Stretch};
use crate::{Error, Result};

/// Fails if a stretch contradicts another, or a correction within it. That needs no record to tell.
pub(super) fn check_stretches(table: &Corrections) -> Result<()> {
    let is_stretch = |row: &&Correction| matches!(row.action, Action::Stretch(..));
    for stretch in table.rows.iter().filter(is_stretch) {
        for other in table.rows.iter() {
            let reason = match (stretch.action, other.action) {
                (Action::Stretch(Stretch::Af, end), Action::Stretch(Stretch::NotAf, _))
                    if other.touches(&(stretch.time..end)) =>
                {
                    "af and not_af overlap"
                }
                (Action::Stretch(Stretch::Excluded, _), Action::Add(_))
                    if stretch.seconds().contains(&other.time) =>
                {
                    "a beat is added in a stretch that is excluded"
                }
                (Action::Stretch(Stretch::Af, _), Action::POnset(_) | Action::POffset(_))
                    if stretch.seconds().contains(&other.time) =>
                {
                    "a P wave is given a limit during AF, where there are no P waves"
                }
                _ => continue,
            };
            return Err(between(table, stretch, other, reason));
        }
    }
    Ok(())
}

/// Fails if `rows`, which all mean one beat that is kept, contradict each other.
pub(super) fn check_one_beat(table: &Corrections, rows: &[&Correction]) -> Result<()> {
    for (place, first) in rows.iter().enumerate() {
        for second in &rows[place + 1..] {
            if let Some(reason) = reason(first, second).or_else(|| reason(second, first)) {
                return Err(between(table, first, second, reason));
            }
        }
    }
    Ok(())
}

/// Why `a` and `b` cannot both hold for one beat, if that shows with them in this order.
fn reason(a: &Correction, b: &Correction) -> Option<&'static str> {
    if let Some((first, second)) = a.action.label().zip(b.action.label()) {
        return (first != second).then_some("they give one beat two labels");
    }
    if a.lead.as_deref().zip(b.lead.as_deref()).is_some_and(|(a, b)| folded(a) != folded(b)) {
        return None;
    }
    match (a.action, b.action) {
        (Action::NoP, Action::POnset(_) | Action::POffset(_)) => {
            Some("one removes a P wave, and the other moves its limit")
        }
        (Action::POnset(a), Action::POnset(b)) | (Action::POffset(a), Action::POffset(b)) => {
            (a != b).then_some("they give different times for one limit of a P wave")
        }
        (Action::POnset(onset), Action::POffset(offset)) => {
            (onset >= offset).then_some("the P wave would not end after it starts")
        }
        _ => None,
    }
}

/// The error for two rows that contradict each other. It names the later one first.
pub(super) fn between(table: &Corrections, a: &Correction, b: &Correction, reason: &str) -> Error {
    let (earlier, later) = if a.line < b.line { (a, b) } else { (b, a) };
    table.error(later, format_args!("it contradicts line {}: {reason}. Remove one", earlier.line))
}
