//! Records: a header, with its segments and files found.

mod name;
mod part;
mod timeline;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use name::Name;
pub(crate) use part::{Group, Part};
pub(crate) use timeline::Piece;
use timeline::Timeline;

use crate::export::{self, Export, Loaded};
use crate::header::{Coding, edf};
use crate::path::{Found, Place};
use crate::url::Url;
use crate::{Clock, Error, Header, Reader, Result, SearchPath, Signal, Warning, annotation};

/// An open record. Plain, segmented and EDF records and text exports all look the same.
///
/// Opening reads only the header, but all of a text export. A clone is cheap, and threads can share one.
#[derive(Clone, Debug)]
pub struct Record(Arc<Opened>);

#[derive(Debug)]
struct Opened {
    name: Name,
    timeline: Timeline,
    warnings: Vec<Warning>,
    export: Option<Export>,
}

impl Record {
    /// Opens a record on the `WFDB` path, at a plain path, or at a URL.
    ///
    /// `name` may end in `.hea`, `.dat`, `.mat`, `.edf`, `.bdf` or `.rec`. A file that ends in `.csv`,
    /// `.tsv` or `.txt` is a text export: a row a sample, with its rate in a time column or a preamble.
    pub fn open(name: &str) -> Result<Self> {
        Self::open_in(&SearchPath::from_env(), name)
    }

    /// As [`open`](Self::open), with a path of your own.
    pub fn open_in(path: &SearchPath, name: &str) -> Result<Self> {
        Self::open_at(path, name, None)
    }

    /// As [`open_in`](Self::open_in). A text export is read at `rate` Hz, if that is given.
    #[doc(hidden)]
    pub fn open_at(path: &SearchPath, name: &str, rate: Option<f64>) -> Result<Self> {
        let name = Name::new(name);
        let found = name.find_header(path)?;
        let place = found.place.to_string();
        if name::is_export(&place) {
            let loaded = export::read(place, found.open()?.0, rate)?;
            return Self::of_export(name, loaded, found, path.clone());
        }
        let (timeline, warnings) = if name::is_edf(&place) {
            let (mut file, size) = found.open()?;
            let mut edf = edf::read(&mut file, size).map_err(|error| error.within(&place))?;
            edf.header.name = name.short().to_owned();
            let warnings = std::mem::take(&mut edf.warnings);
            (Timeline::of_edf(edf, found, path.clone())?, warnings)
        } else {
            let (header, warnings) = part::read_header(&found)?;
            (Timeline::of_header(header, found, path.clone())?, warnings)
        };
        let warnings = warnings.iter().map(|it| Warning(format!("{place}: {it}"))).collect();
        Ok(Self(Arc::new(Opened { name, timeline, warnings, export: None })))
    }

    /// Reads the text export `text`, which is in no file, at `rate` Hz if that is given.
    #[doc(hidden)]
    pub fn of_text(name: &str, text: impl Read + 'static, rate: Option<f64>) -> Result<Self> {
        let found = Found { place: Place::Local(name.into()), path: name.into() };
        let loaded = export::read(name.to_owned(), text, rate)?;
        Self::of_export(Name::new(name), loaded, found, SearchPath::default())
    }

    fn of_export(name: Name, loaded: Loaded, found: Found, path: SearchPath) -> Result<Self> {
        let Loaded { mut header, spool, runs, export, warnings } = loaded;
        header.name = name.short().to_owned();
        let timeline = Timeline::of_export(header, spool, &runs, found, path)?;
        Ok(Self(Arc::new(Opened { name, timeline, warnings, export: Some(export) })))
    }

    /// A record without signals, of `frames` at `rate` Hz, that stands for the events listed in `file`.
    #[doc(hidden)]
    pub fn of_events(file: &Path, rate: f64, frames: u64) -> Result<Self> {
        let name = Name::new(&file.to_string_lossy());
        let header = Header { frames: Some(frames), ..Header::new(rate) };
        header.check_limits().map_err(|error| error.within(file.display()))?;
        let found = Found { place: Place::Local(file.into()), path: file.into() };
        let timeline = Timeline::of_header(header, found, SearchPath::default())?;
        Ok(Self(Arc::new(Opened { name, timeline, warnings: Vec::new(), export: None })))
    }

    /// Whether a `file` of this name is opened as a text export.
    #[doc(hidden)]
    pub fn is_export(file: &str) -> bool {
        name::is_export(file)
    }

    /// What was understood of the file, if it is a text export.
    #[doc(hidden)]
    pub fn export(&self) -> Option<&Export> {
        self.0.export.as_ref()
    }

    /// The name it was opened by, without folder or extension.
    pub fn name(&self) -> &str {
        self.0.name.short()
    }

    /// The [`name`](Self::name) of the record that `given` would open. No file is read.
    ///
    /// ```
    /// assert_eq!(wfdb_io::Record::name_of("https://example.org/db/night.edf?download"), "night");
    /// ```
    pub fn name_of(given: &str) -> String {
        Name::new(given).short().to_owned()
    }

    /// A record's name as `given`, made fit to print: a URL loses its user and password.
    ///
    /// ```
    /// let shown = wfdb_io::Record::without_login("https://ann:secret@example.org/db/100");
    /// assert_eq!(shown, "https://example.org/db/100");
    /// ```
    pub fn without_login(given: &str) -> String {
        Url::parse(given).map_or_else(|| given.to_owned(), |url| url.with_query())
    }

    /// The header. For a record in segments, it lists the signals as the whole record has them.
    pub fn header(&self) -> &Header {
        &self.0.timeline.header
    }

    /// The signals.
    pub fn signals(&self) -> &[Signal] {
        &self.header().signals
    }

    /// Frames a second. A frame of an EDF file is a data record, often a second long.
    pub fn frame_rate(&self) -> f64 {
        self.header().frame_rate
    }

    /// The rate at which WFDB programs count sample numbers in this record, as annotation files do
    /// unless they state their own: the frame rate, or for EDF the rate of the fastest signal.
    pub fn sample_rate(&self) -> f64 {
        let edf = self.signals().iter().filter(|signal| signal.coding != Coding::Wfdb);
        self.frame_rate() * edf.map(|signal| signal.samples_per_frame).max().unwrap_or(1) as f64
    }

    /// The length in frames. Where the header does not state it, the signal files are measured.
    pub fn frames(&self) -> Result<u64> {
        match self.header().frames {
            Some(frames) => Ok(frames),
            None => self.0.timeline.whole().map_or(Ok(0), Part::frames),
        }
    }

    /// The same record read to the end of its signal files, if they are on this machine and all go
    /// on past its length.
    pub fn extended(&self) -> Option<Self> {
        let Opened { name, timeline, warnings, .. } = &*self.0;
        let part = timeline
            .whole()
            .filter(|_| self.signals().iter().all(|it| it.coding == Coding::Wfdb))?;
        let surplus = Some(part)
            .filter(|part| part.is_on_disk())?
            .stored_frames()
            .ok()?
            .checked_sub(part.header.frames?)?;
        // The last bytes of a packed format may have room for samples that were never written.
        let is_padding = |group: &Group| {
            surplus < part.signals_of(group)[0].format.unit().0.div_ceil(group.width) as u64
        };
        if surplus == 0 || part.stored().any(is_padding) {
            return None;
        }
        let header = Header { frames: None, ..part.header.clone() };
        let timeline =
            Timeline::of_header(header, timeline.found.clone(), timeline.path.clone()).ok()?;
        let (name, warnings) = (name.clone(), warnings.clone());
        Some(Self(Arc::new(Opened { name, timeline, warnings, export: None })))
    }

    /// What was suspect in the header.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// The clock for time strings, counting at the [`sample_rate`](Self::sample_rate).
    pub fn clock(&self) -> Clock {
        let measured = || self.0.timeline.whole().filter(|part| part.is_on_disk())?.frames().ok();
        let end = self.header().frames.or_else(measured);
        Clock { end, ..self.header().clock() }.at_rate(self.sample_rate())
    }

    /// A reader of the signals with these numbers, in this order. It opens files as it needs them.
    pub fn reader(&self, signals: &[usize]) -> Result<Reader> {
        let count = self.signals().len();
        match signals.iter().find(|&&signal| signal >= count) {
            None => Ok(Reader::new(self.clone(), signals.to_vec())),
            Some(signal) => Err(Error::argument(format_args!(
                "record {} has no signal {signal}: it has {count}, numbered from 0",
                self.name()
            ))),
        }
    }

    /// Reads every signal file once. A missing or short file is an error, a wrong checksum a warning.
    pub fn verify(&self) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        for piece in self.pieces().iter().filter(|piece| piece.skip == 0) {
            if let Some(part) = self.part(piece)? {
                part.verify(&mut warnings)?;
            }
        }
        Ok(warnings)
    }

    /// Opens the annotation file `RECORD.ANNOTATOR`: on the path, or else beside the header.
    pub fn annotations(&self, annotator: &str) -> Result<annotation::Reader<File>> {
        let Timeline { path, found, .. } = &self.0.timeline;
        annotation::Reader::of_file(self.0.name.find_annotations(
            path,
            Some(&found.place),
            annotator,
        )?)
    }

    /// Where WFDB programs write `RECORD.ANNOTATOR`: under the name as given, from the current folder.
    pub fn annotation_path(&self, annotator: &str) -> Result<PathBuf> {
        self.0.name.annotation_path(annotator)
    }

    /// What opens the same record from any folder: an absolute path, or a URL without its login.
    #[doc(hidden)]
    pub fn location(&self) -> PathBuf {
        match &self.0.timeline.found.place {
            Place::Local(path) => std::path::absolute(path).unwrap_or_else(|_| path.clone()),
            Place::Remote(url) => url.with_query().into(),
        }
    }

    /// The header and signal files on this machine, for a program that must not overwrite its input.
    pub fn files(&self) -> Vec<PathBuf> {
        let timeline = &self.0.timeline;
        let mut files = vec![timeline.found.path.clone()];
        if let Place::Local(_) = timeline.found.place {
            for part in self.pieces().iter().filter_map(|piece| self.part(piece).ok()?) {
                files.extend(part.local_files().chain([&part.found.path]).cloned());
            }
        }
        files.sort();
        files.dedup();
        files
    }

    pub(crate) fn pieces(&self) -> &[Piece] {
        &self.0.timeline.pieces
    }

    pub(crate) fn part<'a>(&self, piece: &'a Piece) -> Result<Option<&'a Part>> {
        self.0.timeline.part(piece)
    }
}
