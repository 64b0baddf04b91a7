//! The flags of `ecgsim`. One that is not given keeps the simulator's default.

use std::ops::Range;
use std::path::PathBuf;

use atria_plugins::SinusResponse;
use atria_plugins::measure::resting::InteratrialBlock;
use atria_plugins::sim::{Artefact, Conduction, Form, Lead, Profile, Settings};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wfdb_io::Clock;

use crate::cli::Usage;

const FORMS: &[(&str, Form)] = &[
    ("upright", Form::Upright),
    ("inverted", Form::Inverted),
    ("positive-first", Form::PositiveFirst),
    ("negative-first", Form::NegativeFirst),
    ("notched", Form::Notched),
    ("none", Form::Absent),
];
const PROFILES: &[(&str, Profile)] = &[
    ("rounded", Profile::Rounded),
    ("half-sine", Profile::HalfSine),
    ("raised-cosine", Profile::RaisedCosine),
    ("gaussian", Profile::Gaussian),
    ("triangle", Profile::Triangle),
];
const BLOCKS: &[(&str, InteratrialBlock)] =
    &[("partial", InteratrialBlock::Partial), ("advanced", InteratrialBlock::Advanced)];
const RESPONSES: &[(&str, SinusResponse)] = &[
    ("reset", SinusResponse::Reset),
    ("interpolated", SinusResponse::Interpolated),
    ("delayed-reset", SinusResponse::DelayedReset),
    ("full-pause", SinusResponse::FullPause),
];
const CONDUCTIONS: &[(&str, Conduction)] = &[
    ("2:1", Conduction::TwoToOne),
    ("3:1", Conduction::ThreeToOne),
    ("4:1", Conduction::FourToOne),
    ("variable", Conduction::Variable),
];
const ARTEFACTS: &[(&str, Artefact)] =
    &[("motion", Artefact::Motion), ("muscle", Artefact::Muscle)];
/// With interatrial block, the default P wave and PR interval are longer by this many seconds.
const BLOCK_DELAY: f64 = 0.04;

/// What to simulate, and where to put it.
#[derive(Clone, Debug, clap::Args)]
pub struct Flags {
    /// The record to write, which may include a folder
    #[arg(short, long)]
    record: PathBuf,
    /// Write it in this folder
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// The length, as a WFDB time [default: 1:00]
    #[arg(short = 't', long, value_name = "TIME", value_parser = seconds)]
    length: Option<f64>,
    /// The sampling rate [default: 250]
    #[arg(short = 'F', long, value_name = "HZ")]
    rate: Option<f64>,
    /// How many leads (II, V1, V5 and on; 12 are in the usual order), or their names [default: 2]
    #[arg(long, value_name = "N|NAMES", num_args = 1.., value_delimiter = ',')]
    leads: Vec<String>,
    /// The leads whose waves are marked, by number or name, or `all` [default: II, or the first that is not flat]
    #[arg(short, long = "signal", value_name = "SIGNAL", num_args = 1..)]
    signals: Vec<String>,
    /// The WFDB signal format, such as 16, 24, 80 or 212
    #[arg(long, default_value_t = 16)]
    pub(super) format: u32,
    /// The gain, in units per mV [default: 2000, or less in a format with few bits]
    #[arg(long)]
    pub(super) gain: Option<f64>,
    /// The same seed and flags give the same record [default: 1]
    #[arg(long)]
    seed: Option<u64>,

    /// Sinus beats per minute, from 15 to 500; above 130, the default durations shorten, as in a child
    #[arg(long, value_name = "BPM", default_value_t = 70.0, help_heading = "Sinus beats")]
    heart_rate: f64,
    /// The SD of the sinus interval [default: 2.5]
    #[arg(long, value_name = "PERCENT", help_heading = "Sinus beats")]
    sinus_arrhythmia: Option<f64>,
    /// Breaths per minute [default: 15]
    #[arg(long, value_name = "PER_MINUTE", help_heading = "Sinus beats")]
    breathing_rate: Option<f64>,
    /// The share of the sinus interval's variance that breathing causes [default: 40]
    #[arg(long, value_name = "PERCENT", help_heading = "Sinus beats")]
    breathing_share: Option<f64>,
    /// The P wave's shape in lead II [default: upright]
    #[arg(long, value_name = "SHAPE", value_parser = one_of(FORMS), help_heading = "Sinus beats")]
    p_shape: Option<Form>,
    /// The P wave's outline [default: rounded]
    #[arg(long, value_name = "PROFILE", value_parser = one_of(PROFILES), help_heading = "Sinus beats")]
    p_profile: Option<Profile>,
    /// The P wave's height in lead II [default: 150]
    #[arg(long, value_name = "UV", help_heading = "Sinus beats")]
    p_amplitude: Option<f64>,
    /// The P wave's duration [default: 100]
    #[arg(long, value_name = "MS", help_heading = "Sinus beats")]
    p_duration: Option<f64>,
    /// The beat-to-beat SD of the P wave's height [default: 0]
    #[arg(long, value_name = "UV", help_heading = "Sinus beats")]
    p_amplitude_sd: Option<f64>,
    /// The beat-to-beat SD of the P wave's duration [default: 0]
    #[arg(long, value_name = "MS", help_heading = "Sinus beats")]
    p_duration_sd: Option<f64>,
    /// Both SDs grow to this many times their value by the end [default: 1]
    #[arg(long, value_name = "TIMES", help_heading = "Sinus beats")]
    p_growth: Option<f64>,
    /// The P wave's frontal axis. Its shape and height are then those along this axis, and not in lead II
    #[arg(
        long,
        value_name = "DEGREES",
        allow_negative_numbers = true,
        help_heading = "Sinus beats"
    )]
    p_axis: Option<f64>,
    /// The depth times the duration of the P wave's negative second half in V1
    #[arg(long, value_name = "UV_MS", help_heading = "Sinus beats")]
    p_terminal_force: Option<f64>,
    /// Interatrial block, which adds 40 ms to the default P wave and PR interval
    #[arg(long, value_name = "KIND", value_parser = one_of(BLOCKS), help_heading = "Sinus beats")]
    interatrial_block: Option<InteratrialBlock>,
    /// From P onset to QRS onset [default: 160]
    #[arg(long, value_name = "MS", help_heading = "Sinus beats")]
    pr: Option<f64>,
    /// The QRS duration; 120 and more is wide [default: 90]
    #[arg(long, value_name = "MS", help_heading = "Sinus beats")]
    qrs_duration: Option<f64>,
    /// The R wave's height in lead II [default: 1100]
    #[arg(long, value_name = "UV", help_heading = "Sinus beats")]
    qrs_amplitude: Option<f64>,
    /// The T wave's shape in lead II [default: upright]
    #[arg(long, value_name = "SHAPE", value_parser = one_of(FORMS), help_heading = "Sinus beats")]
    t_shape: Option<Form>,
    /// The T wave's height in lead II [default: 300]
    #[arg(long, value_name = "UV", help_heading = "Sinus beats")]
    t_amplitude: Option<f64>,

    /// The number of isolated premature atrial beats
    #[arg(long, value_name = "N", help_heading = "Ectopy")]
    pacs: Option<usize>,
    /// How the sinus node responds to those beats, taken in turn [default: all four]
    #[arg(long, value_name = "KIND", value_parser = one_of(RESPONSES), num_args = 1.., value_delimiter = ',', help_heading = "Ectopy")]
    pac_kind: Vec<SinusResponse>,
    /// The number of further premature atrial beats, conducted with a right bundle branch block
    #[arg(long, value_name = "N", help_heading = "Ectopy")]
    aberrant: Option<usize>,
    /// The number of premature P waves that are not conducted
    #[arg(long, value_name = "N", help_heading = "Ectopy")]
    blocked: Option<usize>,
    /// The time from the last sinus P wave to a blocked one, in % of the sinus interval [default: 45]
    #[arg(long, value_name = "PERCENT", help_heading = "Ectopy")]
    blocked_coupling: Option<f64>,
    /// The number of atrial runs
    #[arg(long, value_name = "N", help_heading = "Ectopy")]
    runs: Option<usize>,
    /// The number of beats in each atrial run [default: 5]
    #[arg(long, value_name = "N", help_heading = "Ectopy")]
    run_length: Option<usize>,
    /// The number of premature ventricular beats
    #[arg(long, value_name = "N", help_heading = "Ectopy")]
    pvcs: Option<usize>,
    /// Premature beats and runs are this many times as frequent at the end as at the start [default: 1]
    #[arg(long, value_name = "TIMES", help_heading = "Ectopy")]
    ectopy_growth: Option<f64>,
    /// Stretches of atrial bigeminy, such as 1:00..1:30
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Ectopy")]
    bigeminy: Vec<Range<f64>>,
    /// Stretches in which a blocked premature P wave follows every beat
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Ectopy")]
    blocked_bigeminy: Vec<Range<f64>>,
    /// Stretches of atrial trigeminy
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Ectopy")]
    trigeminy: Vec<Range<f64>>,
    /// Stretches of atrial fibrillation; `5:00..e` lasts to the end
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Ectopy")]
    af: Vec<Range<f64>>,
    /// The amplitude of the f waves in fibrillation [default: 50]
    #[arg(long, value_name = "UV", help_heading = "Ectopy")]
    f_amplitude: Option<f64>,
    /// Stretches of atrial flutter
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Ectopy")]
    flutter: Vec<Range<f64>>,
    /// Flutter waves per beat [default: 2:1]
    #[arg(long, value_name = "RATIO", value_parser = one_of(CONDUCTIONS), help_heading = "Ectopy")]
    flutter_conduction: Option<Conduction>,
    /// Flutter waves per minute [default: 300]
    #[arg(long, value_name = "PER_MINUTE", help_heading = "Ectopy")]
    flutter_rate: Option<f64>,
    /// The flutter waves' height in lead II, from trough to crest [default: 250]
    #[arg(long, value_name = "UV", help_heading = "Ectopy")]
    flutter_amplitude: Option<f64>,

    /// Stretches of ventricular pacing at the heart rate
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Pacing")]
    paced: Vec<Range<f64>>,
    /// Stretches of atrial pacing, with a spike before each sinus P wave
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Pacing")]
    atrial_spikes: Vec<Range<f64>>,
    /// The height of a pacing spike in lead II [default: 2000]
    #[arg(long, value_name = "UV", help_heading = "Pacing")]
    spike_amplitude: Option<f64>,

    /// The SD of white noise [default: 5]
    #[arg(long, value_name = "UV", help_heading = "Noise")]
    noise: Option<f64>,
    /// The largest swing of the baseline
    #[arg(long, value_name = "UV", help_heading = "Noise")]
    wander: Option<f64>,
    /// The amplitude of mains hum
    #[arg(long, value_name = "UV", help_heading = "Noise")]
    hum: Option<f64>,
    /// The frequency of the mains [default: 50]
    #[arg(long, value_name = "HZ", help_heading = "Noise")]
    hum_frequency: Option<f64>,
    /// Stretches where every lead is flat
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Noise")]
    flat: Vec<Range<f64>>,
    /// Stretches where every lead is noise alone
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Noise")]
    unreadable: Vec<Range<f64>>,
    /// Leads that are flat throughout, by number or name
    #[arg(long, value_name = "SIGNAL", num_args = 1.., help_heading = "Noise")]
    dead_lead: Vec<String>,
    /// Stretches where artefact is added to the ECG
    #[arg(long, value_name = "FROM..TO", value_parser = stretch, num_args = 1.., help_heading = "Noise")]
    artefact: Vec<Range<f64>>,
    /// The leads that have the artefact, by number or name [default: all]
    #[arg(long, value_name = "SIGNAL", num_args = 1.., help_heading = "Noise")]
    artefact_lead: Vec<String>,
    /// The artefact's cause: a moving electrode, or tense muscles [default: motion]
    #[arg(long, value_name = "KIND", value_parser = one_of(ARTEFACTS), help_heading = "Noise")]
    artefact_kind: Option<Artefact>,
    /// The artefact's SD [default: 300]
    #[arg(long, value_name = "UV", help_heading = "Noise")]
    artefact_amplitude: Option<f64>,
}

impl Flags {
    /// The record to write, without an extension.
    pub(super) fn path(&self) -> PathBuf {
        let named = self.record.extension().is_some_and(|end| end == "hea" || end == "dat");
        let record = if named { self.record.with_extension("") } else { self.record.clone() };
        self.out_dir.clone().unwrap_or_default().join(record)
    }

    /// The simulator's defaults, with each flag that was given in its place.
    pub(super) fn settings(&self) -> Result<Settings, Usage> {
        fn set<T>(setting: &mut T, flag: Option<T>) {
            flag.into_iter().for_each(|value| *setting = value);
        }
        let from_ms = |flag: Option<f64>| flag.map(|ms| ms / 1000.0);
        let from_percent = |flag: Option<f64>| flag.map(|percent| percent / 100.0);
        let mut s = Settings::at_heart_rate(self.heart_rate);
        set(&mut s.seconds, self.length);
        set(&mut s.rate, self.rate);
        set(&mut s.leads, self.lead_set()?);
        set(&mut s.seed, self.seed);
        set(&mut s.sinus_arrhythmia, from_percent(self.sinus_arrhythmia));
        set(&mut s.breathing_rate, self.breathing_rate);
        set(&mut s.breathing_share, from_percent(self.breathing_share));
        if self.interatrial_block.is_some() {
            s.p.duration += BLOCK_DELAY;
            s.pr += BLOCK_DELAY;
        }
        s.p.block = self.interatrial_block;
        s.p.axis = self.p_axis;
        s.p.terminal_force = self.p_terminal_force;
        set(&mut s.p.form, self.p_shape);
        set(&mut s.p.profile, self.p_profile);
        set(&mut s.p.amplitude, self.p_amplitude);
        set(&mut s.p.duration, from_ms(self.p_duration));
        set(&mut s.p.amplitude_sd, self.p_amplitude_sd);
        set(&mut s.p.duration_sd, from_ms(self.p_duration_sd));
        set(&mut s.p.growth, self.p_growth);
        set(&mut s.pr, from_ms(self.pr));
        set(&mut s.qrs_duration, from_ms(self.qrs_duration));
        set(&mut s.qrs_amplitude, self.qrs_amplitude);
        set(&mut s.t_form, self.t_shape);
        set(&mut s.t_amplitude, self.t_amplitude);
        set(&mut s.ectopy.pacs, self.pacs);
        set(&mut s.ectopy.responses, Some(self.pac_kind.clone()).filter(|kinds| !kinds.is_empty()));
        set(&mut s.ectopy.aberrant_pacs, self.aberrant);
        set(&mut s.ectopy.blocked_pacs, self.blocked);
        set(&mut s.ectopy.blocked_coupling, self.blocked_coupling.map(|it| it / 100.0));
        set(&mut s.ectopy.runs, self.runs);
        set(&mut s.ectopy.run_length, self.run_length);
        set(&mut s.ectopy.pvcs, self.pvcs);
        set(&mut s.ectopy.growth, self.ectopy_growth);
        set(&mut s.ectopy.f_amplitude, self.f_amplitude);
        s.ectopy.bigeminy.clone_from(&self.bigeminy);
        s.ectopy.blocked_bigeminy.clone_from(&self.blocked_bigeminy);
        s.ectopy.trigeminy.clone_from(&self.trigeminy);
        s.ectopy.fibrillation.clone_from(&self.af);
        s.ectopy.flutter.clone_from(&self.flutter);
        set(&mut s.ectopy.flutter_conduction, self.flutter_conduction);
        set(&mut s.ectopy.flutter_rate, self.flutter_rate);
        set(&mut s.ectopy.flutter_amplitude, self.flutter_amplitude);
        s.pacing.ventricular.clone_from(&self.paced);
        s.pacing.atrial.clone_from(&self.atrial_spikes);
        set(&mut s.pacing.spike_amplitude, self.spike_amplitude);
        set(&mut s.noise.white, self.noise);
        set(&mut s.noise.wander, self.wander);
        set(&mut s.noise.hum, self.hum);
        set(&mut s.noise.hum_frequency, self.hum_frequency);
        s.noise.flat.clone_from(&self.flat);
        s.noise.unreadable.clone_from(&self.unreadable);
        s.noise.dead_leads = numbers(&self.dead_lead, &s.leads)?;
        s.noise.artefact.clone_from(&self.artefact);
        s.noise.artefact_leads =
            Some(numbers(&self.artefact_lead, &s.leads)?).filter(|leads| !leads.is_empty());
        set(&mut s.noise.artefact_kind, self.artefact_kind);
        set(&mut s.noise.artefact_sd, self.artefact_amplitude);
        Ok(s)
    }

    /// The leads of `--leads`, if it was given.
    fn lead_set(&self) -> Result<Option<Vec<Lead>>, Usage> {
        match self.leads.iter().map(|word| word.parse()).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [Ok(count @ 1..=12)] => Ok(Some(Lead::usual(count))),
            ref counts if counts.iter().any(Result::is_ok) => {
                Err(Usage("--leads takes one number from 1 to 12, or the names of leads".into()))
            }
            _ => Ok(Some(
                numbers(&self.leads, &Lead::STANDARD)?.iter().map(|&k| Lead::STANDARD[k]).collect(),
            )),
        }
    }

    /// The leads of `-s`; without it, lead II or else the first that is not dead.
    pub(super) fn marked_leads(&self, settings: &Settings) -> Result<Vec<usize>, Usage> {
        let living =
            (0..settings.leads.len()).filter(|lead| !settings.noise.dead_leads.contains(lead));
        let living = living.min_by_key(|&lead| settings.leads[lead] != Lead::II);
        let mut leads = numbers(&self.signals, &settings.leads)?;
        leads.sort_unstable();
        leads.dedup();
        Ok(if leads.is_empty() { vec![living.unwrap_or(0)] } else { leads })
    }
}

/// The places among `leads` of those that `words` name.
fn numbers(words: &[String], leads: &[Lead]) -> Result<Vec<usize>, Usage> {
    let number = |word: &String| {
        let named = leads.iter().position(|lead| lead.name().eq_ignore_ascii_case(word));
        named.or(word.parse().ok().filter(|&number| number < leads.len())).ok_or_else(|| {
            let names: Vec<&str> = leads.iter().map(|lead| lead.name()).collect();
            Usage(format!("there is no lead {word}. The leads are {}", names.join(", ")))
        })
    };
    let all = words.iter().any(|word| word.eq_ignore_ascii_case("all"));
    if all { Ok((0..leads.len()).collect()) } else { words.iter().map(number).collect() }
}

/// A parser that takes one of the names in `choices`, and gives its value.
fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    let chosen =
        |word: String| choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value);
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .try_map(move |word| chosen(word).ok_or("unknown"))
}

/// Reads a WFDB time since the start, to the millisecond.
fn seconds(text: &str) -> Result<f64, String> {
    if text.starts_with(['s', 'c', '[']) {
        return Err("write the time since the start, such as 90 or 1:30".into());
    }
    Clock::new(1000.0).parse(text).map(|ms| ms as f64 / 1000.0).map_err(|error| error.to_string())
}

/// Reads `FROM..TO`, in seconds. `e` is the end of the record.
fn stretch(text: &str) -> Result<Range<f64>, String> {
    let (from, to) = text.split_once("..").ok_or("write FROM..TO, such as 1:00..1:30")?;
    Ok(seconds(from)?..if to == "e" { f64::INFINITY } else { seconds(to)? })
}

/// The command's `words`, less those that say where the record goes.
pub(super) fn without_paths(mut words: impl Iterator<Item = String>) -> String {
    const PLACES: [&str; 3] = ["-r", "--record", "--out-dir"];
    let mut kept = Vec::new();
    while let Some(word) = words.next() {
        if PLACES.contains(&word.as_str()) {
            words.next();
        } else if !PLACES.iter().any(|flag| word.starts_with(flag)) {
            kept.push(word);
        }
    }
    kept.join(" ")
}
