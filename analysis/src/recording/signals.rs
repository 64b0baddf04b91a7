//! Which signals of a recording are ECG leads, and which ones a user means.

use atria_plugins::Lead;
use wfdb_io::table::{folded, words};

use super::{Leads, Recording};
use crate::{Error, Result};

/// Words in the names of signals that are often stored in mV but are no ECG.
const OTHER_SIGNALS: [&str; 32] = [
    "abp",
    "acc",
    "annotation",
    "art",
    "batt",
    "bp",
    "co2",
    "cvp",
    "eeg",
    "emg",
    "eog",
    "event",
    "flow",
    "gyr",
    "hr",
    "ibi",
    "icp",
    "marker",
    "nibp",
    "pap",
    "pcg",
    "pleth",
    "ppg",
    "press",
    "quality",
    "resp",
    "rr",
    "sao2",
    "spo2",
    "status",
    "temp",
    "trigger",
];
/// The word for an ECG, in several languages.
const ECG_WORDS: [&str; 4] = ["ecg", "ekg", "экг", "心电"];
/// The names of ECG leads, less their digits.
const LEAD_NAMES: [&str; 30] = [
    "i", "ii", "iii", "avr", "avl", "avf", "v", "vr", "vl", "vf", "x", "y", "z", "vx", "vy", "vz",
    "ml", "mli", "mlii", "mliii", "mcl", "mv", "cm", "cc", "cs", "d", "ai", "as", "es", "lead",
];

/// What is known of one signal.
pub(super) struct Signal {
    pub name: String,
    pub unit: String,
    /// It is `None` if the unit is not one of voltage.
    pub microvolts_per_unit: Option<f64>,
    pub samples_per_frame: usize,
    pub said: Said,
}

/// What the caller has said of a signal, beside its name and its unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Said {
    /// Nothing.
    Nothing,
    /// It counts as called an ECG, so it gives way only if it is also named as something else.
    CalledEcg,
    /// It is an ECG lead, whatever its name.
    Lead,
}

/// How good a claim a signal has to be an ECG lead. The fields count in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    evidence: Evidence,
    is_in_volts: bool,
    samples_per_frame: usize,
}

/// What speaks for a signal's being an ECG lead. The later are the stronger.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// Nothing, but nothing speaks against it.
    None,
    /// It has the name of a lead, such as `X`, but no unit of voltage.
    LeadName,
    /// It is in volts.
    Volts,
    /// It is called an ECG and something else too, as in `EEG EKG1` or `ECG resp`.
    MixedName,
    /// It is called an ECG, whatever its unit, or it has the name of a lead and is in volts.
    Name,
}

impl Signal {
    pub fn of_header(signal: &wfdb_io::Signal) -> Self {
        Self {
            name: signal.description.clone(),
            unit: signal.units.clone(),
            microvolts_per_unit: signal.microvolts_per_unit(),
            samples_per_frame: signal.samples_per_frame,
            said: Said::Nothing,
        }
    }

    /// It is `None` for a signal that is named as something else.
    fn claim(&self) -> Option<Claim> {
        let (words, is_in_volts) = (words(&self.name), self.microvolts_per_unit.is_some());
        let any = |is_so: fn(&str) -> bool| words.iter().any(|word| is_so(word));
        let is_ecg = self.said != Said::Nothing
            || any(|word| ECG_WORDS.iter().any(|ecg| word.contains(ecg)));
        let is_lead = Lead::named(&self.name).is_some()
            || any(|word| LEAD_NAMES.contains(&word.trim_end_matches(char::is_numeric)));
        let is_other = any(|word| OTHER_SIGNALS.iter().any(|other| word.starts_with(other)));
        let evidence = match (is_ecg, is_other, is_lead, is_in_volts) {
            (true, true, ..) => Evidence::MixedName,
            (false, true, ..) => return None,
            (true, ..) | (.., true, true) => Evidence::Name,
            (.., false, true) => Evidence::Volts,
            (.., true, false) => Evidence::LeadName,
            (.., false, false) => Evidence::None,
        };
        Some(Claim { evidence, is_in_volts, samples_per_frame: self.samples_per_frame })
    }
}

impl Recording {
    /// The numbers of the ECG signals: those that share the best claim, unless all are said to be leads.
    #[doc(hidden)]
    pub fn ecg_signals(&self) -> Vec<usize> {
        let all = 0..self.signals.len();
        if self.signals.iter().all(|signal| signal.said == Said::Lead) {
            return all.collect();
        }
        // The columns of an export seldom say what they are. Those of a record must.
        let is_enough = |claim: &Claim| claim.evidence > Evidence::None || self.export().is_some();
        let best = self.signals.iter().filter_map(Signal::claim).max().filter(is_enough);
        all.filter(|&signal| best.is_some() && self.signals[signal].claim() == best).collect()
    }

    /// The twelve standard leads if the recording has them all, or else every ECG lead.
    fn usual_signals(&self) -> Vec<usize> {
        let all = self.ecg_signals();
        let named = |&lead: &Lead| {
            all.iter()
                .copied()
                .find(|&signal| Lead::named(&self.signals[signal].name) == Some(lead))
        };
        let standard: Option<Vec<usize>> = Lead::STANDARD.iter().map(named).collect();
        standard.unwrap_or(all)
    }

    /// Those of `leads` over which principal components and P dispersion are measured.
    pub(crate) fn usual_leads(&self, leads: &Leads) -> Vec<usize> {
        leads.leads_of(&self.usual_signals())
    }

    /// The signals that `words` name, each once. No words, or `all`, mean every ECG lead.
    pub(crate) fn signals(&self, words: &[String]) -> Result<Vec<usize>> {
        if words.is_empty() || words.iter().any(|word| word.eq_ignore_ascii_case("all")) {
            return Ok(self.ecg_signals());
        }
        let mut signals = Vec::new();
        for word in words {
            let signal = self.signal(word)?;
            if !signals.contains(&signal) {
                signals.push(signal);
            }
        }
        Ok(signals)
    }

    /// The [`signals`](Self::signals) that `words` name, ready to be read.
    pub(crate) fn leads(&self, words: &[String]) -> Result<Leads> {
        Leads::new(self, self.signals(words)?)
    }

    /// The leads that lend evidence on the signals `wanted`: every ECG lead, or `wanted` alone if it
    /// holds some other signal.
    pub(crate) fn leads_around(&self, wanted: &[usize]) -> Result<Leads> {
        let all = self.ecg_signals();
        let are_ecg = wanted.iter().all(|signal| all.contains(signal));
        Leads::new(self, if are_ecg { all } else { wanted.to_vec() })
    }

    /// The number, name and unit of each signal, for a message.
    pub(super) fn listed_signals(&self) -> String {
        let one = |(number, it): (usize, &Signal)| match it.unit.as_str() {
            "" => format!("{number} {}", it.name),
            unit => format!("{number} {} ({unit})", it.name),
        };
        let all: Vec<String> = self.signals.iter().enumerate().map(one).collect();
        if all.is_empty() { "none".into() } else { all.join(", ") }
    }
}

#[doc(hidden)]
impl Recording {
    /// The number of the signal that `word` names, by number or by name in any letter case.
    pub fn signal(&self, word: &str) -> Result<usize> {
        let by_number = word.parse().ok().filter(|&number| number < self.signals.len());
        let wanted = folded(word);
        let by_name = || self.signals.iter().position(|it| folded(&it.name) == wanted);
        by_number.or_else(by_name).ok_or_else(|| Error::NoSuchSignal {
            record: self.name.clone(),
            wanted: word.trim().to_owned(),
            signals: self.listed_signals(),
        })
    }

    /// The signals that `words` name. No words mean the twelve standard leads if the recording has
    /// them all, or else every ECG lead.
    pub fn named_or_usual_signals(&self, words: &[String]) -> Result<Vec<usize>> {
        if words.is_empty() { Ok(self.usual_signals()) } else { self.signals(words) }
    }
}
