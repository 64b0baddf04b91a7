//! One row of `atria` as text for a person.

use super::batch::Cells;
use crate::table::Cell;

/// Each line's title and text. `{column:decimals}` stands for a cell; a line without any is left out.
const LINES: &[(&str, &str)] = &[
    ("Analysed", "{from:0} to {to:0} s in lead {lead}; {used_pct:0} % is readable and free of AF"),
    ("Beats", "{beats} at {HR_mean:0} a minute; {PAC} premature atrial, {PVC} ventricular"),
    ("Rhythm", "{runs} atrial runs; {AF_episodes} episodes of AF, {AF_burden:1} % of the time"),
    ("P waves", "{P_waves}, lasting {P_dur_mean:0} ± {P_dur_sd:1} ms; PR {PR_int_mean:0} ms"),
    (
        "Noise floor",
        "signal to noise {P_snr:0} dB; noise alone moves P duration by {P_jitter:1} ms",
    ),
    ("CTM", "duration {P_dur_ctm:4}, initial part {P_ini_ctm:4}, arc length {P_al_ctm:4}"),
    ("Slope α", "duration {P_dur_slope:4} ms a block, arc length {P_al_slope:4}"),
    ("Wave to wave", "distance {E_dist_mean:2} ± {E_dist_sd:2}"),
    ("Components", "the first explains {EV1:0} % and turns {D1:3} rad a beat"),
    ("Dispersion", "{P_disp:0} ms, from {P_min:0} to {P_max:0} ms"),
    ("HRV", "SDNN {SDNN:0} ms, RMSSD {RMSSD:0} ms, LF {LF:2}, HF {HF:2}, SampEn {SampEn:2}"),
    (
        "Prone to AF",
        "score {risk_prone:2}, from {ectopy_recent:0} atrial ectopic beats an hour of late",
    ),
    ("AF imminent", "score {risk_imminent:2}, from {ectopy_latest:0} an hour toward the very end"),
    ("Model", "{model_group}, with a score of {model_score:2}"),
];

/// The summary of the record `name`.
pub(super) fn text(name: &str, cells: &Cells) -> String {
    let mut text = format!("{name}\n");
    for (title, template) in LINES {
        let (mut line, mut has_value) = (String::new(), false);
        for part in template.split('{') {
            let Some((field, rest)) = part.split_once('}') else {
                line.push_str(part);
                continue;
            };
            let (column, decimals) = field.split_once(':').unwrap_or((field, "0"));
            let value = match cells.iter().find(|(name, _)| name == column).map(|(_, cell)| cell) {
                None | Some(Cell::Missing) => None,
                Some(Cell::Text(text)) => Some(text.replace(char::is_control, " ")),
                Some(cell) => Some(format!("{:.*}", decimals.parse().unwrap_or(0), cell.value())),
            };
            has_value |= value.is_some();
            line.extend([value.as_deref().unwrap_or("NA"), rest]);
        }
        if has_value {
            text.push_str(&format!("  {title:<14}{line}\n"));
        }
    }
    text + "For research, not for diagnosis. --format tsv prints every column.\n"
}
