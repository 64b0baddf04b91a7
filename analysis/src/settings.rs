//! The settings of an analysis in words, as a report lists them.

use crate::{BandEdges, Delineator};

/// One of the things that a user can set. A tool has a flag for it, and Python a keyword.
#[derive(Clone, Copy, Debug)]
pub enum Setting {
    /// Where the analysis starts.
    From,
    /// Where it ends.
    To,
    /// The marks that it starts from.
    Marks,
    /// The lead that is measured.
    Lead,
    /// The filter of Luca et al.
    Filter,
    /// How waves are found.
    Delineator,
    /// The bands of heart rate variability.
    Bands,
    /// The sampling rate.
    Rate,
    /// The unit of the samples.
    Unit,
    /// The table of corrections.
    Corrections,
}

/// What the user asked for, in their own words where they gave any.
#[derive(Clone, Debug)]
pub struct Settings<'a> {
    /// The start, as a WFDB time.
    pub from: Option<&'a str>,
    /// The end, as a WFDB time.
    pub to: Option<&'a str>,
    /// The annotator or the file of the marks to start from.
    pub marks: Option<&'a str>,
    /// The lead to measure.
    pub lead: Option<&'a str>,
    /// Whether the signal is filtered as Luca et al. did.
    pub luca_filter: bool,
    /// How waves are found.
    pub delineator: Delineator,
    /// The bands of heart rate variability.
    pub bands: BandEdges,
    /// The sampling rate, in Hz.
    pub rate: Option<f64>,
    /// The µV in one unit of the samples.
    pub microvolts: Option<f64>,
    /// The name of the table of corrections.
    pub corrections: Option<String>,
}

impl Settings<'_> {
    /// The title and the value of each setting. The rarer ones are listed only if they were given.
    ///
    /// A title ends in the flag or keyword that `spelling` gives, as in "Lead (-s)".
    pub fn listed(self, spelling: fn(Setting) -> &'static str) -> Vec<(String, String)> {
        let or = |given: Option<&str>, usual: &str| Some(given.unwrap_or(usual).to_owned());
        let rules = match self.delineator {
            Delineator::Plain => Some("the phasor rules, with no neural network"),
            Delineator::Luca => Some("the derivatives of Luca et al., with no neural network"),
            _ => None,
        };
        let bands = (self.bands != BandEdges::default())
            .then(|| self.bands.hz().map(|hz| hz.to_string()).join(", ") + " Hz");
        let all = [
            ("From", Setting::From, or(self.from, "the start")),
            ("To", Setting::To, or(self.to, "the end")),
            ("Marks", Setting::Marks, or(self.marks, "computed by atria")),
            ("Lead", Setting::Lead, or(self.lead, "chosen automatically")),
            (
                "Filter",
                Setting::Filter,
                or(self.luca_filter.then_some("as in Luca et al."), "none"),
            ),
            ("Delineator", Setting::Delineator, rules.map(String::from)),
            ("HRV bands", Setting::Bands, bands),
            ("Sampling rate", Setting::Rate, self.rate.map(|rate| format!("{rate} Hz"))),
            ("Unit", Setting::Unit, self.microvolts.map(|unit| format!("{unit} µV"))),
            ("Corrections", Setting::Corrections, self.corrections),
        ];
        let entry = |(title, setting, value): (&str, Setting, Option<String>)| {
            Some((format!("{title} ({})", spelling(setting)), value?))
        };
        all.into_iter().filter_map(entry).collect()
    }
}
