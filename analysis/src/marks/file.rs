//! Reads a recording's marks from an annotation file, and writes them to one.

use std::io::{Read, Write};

use wfdb_io::Record;
use wfdb_io::annotation::{Code, Definitions, Reader, Writer};

use super::grid::has_fraction;
use super::{Grid, Marks};
use crate::{Error, Recording, Result};

impl Recording {
    /// The marks in the record's annotation file `RECORD.ANNOTATOR`, within the stretch to analyse.
    pub fn marks(&self, annotator: &str) -> Result<Marks> {
        let reader = self.files()?.annotations(annotator)?;
        self.marks_from(reader, &format!("{}.{annotator}", self.name()))
    }

    /// The same marks, at the file's own time resolution instead of the record's.
    #[doc(hidden)]
    pub fn marks_as_stored(&self, annotator: &str) -> Result<Marks> {
        let reader = self.files()?.annotations(annotator)?;
        let grid = self.grid_of(reader.definitions());
        self.collect(reader, &format!("{}.{annotator}", self.name()), grid)
    }

    /// The marks that `reader` gives, within the stretch to analyse. Messages call them `name`.
    #[doc(hidden)]
    pub fn marks_from(&self, reader: Reader<impl Read>, name: &str) -> Result<Marks> {
        self.collect(reader, name, self.grid())
    }

    /// An empty set of marks for this recording.
    #[doc(hidden)]
    pub fn no_marks(&self) -> Marks {
        self.no_marks_on(self.grid())
    }

    fn no_marks_on(&self, grid: Grid) -> Marks {
        let mut definitions = Definitions::default();
        if grid != self.grid_of(&definitions) {
            definitions = Definitions::with_resolution(grid.rate);
        }
        Marks {
            name: String::new(),
            path: None,
            list: Vec::new(),
            grid,
            definitions,
            as_labelled: false,
        }
    }

    fn files(&self) -> Result<&Record> {
        self.record().ok_or_else(|| Error::NoFiles { record: self.name().to_owned() })
    }

    /// How a file with these `definitions` counts time: at its own rate, or else at the record's.
    fn grid_of(&self, definitions: &Definitions) -> Grid {
        let usual = self.record().map_or(self.grid().rate, Record::sample_rate);
        Grid { rate: definitions.resolution.unwrap_or(usual) }
    }

    /// Takes the marks of `reader` that lie in the stretch to analyse, and puts them on `grid`.
    fn collect(&self, reader: Reader<impl Read>, name: &str, grid: Grid) -> Result<Marks> {
        let mut marks = self.no_marks_on(grid);
        name.clone_into(&mut marks.name);
        marks.path = reader.path().map(Into::into);
        marks.definitions.codes.clone_from(&reader.definitions().codes);
        let (file_grid, span) = (self.grid_of(reader.definitions()), self.span());
        let mut earlier_rhythm = None;
        for mark in reader {
            let mut mark = mark?;
            let seconds = file_grid.seconds(&mark);
            if file_grid != grid {
                let moved = grid.mark(seconds, mark.code);
                mark.subtyp = if has_fraction(&mark) { moved.subtyp } else { mark.subtyp };
                mark.time = moved.time;
            }
            if span.contains(&seconds.max(0.0)) {
                marks.list.push(mark);
            } else if seconds < span.start && mark.code == Code::RHYTHM {
                earlier_rhythm = Some(mark);
            }
        }
        // The rhythm in force at the start still holds.
        if let Some(mut mark) = earlier_rhythm {
            mark.time = grid.sample(span.start);
            marks.list.insert(0, mark);
        }
        if !marks.list.is_sorted_by_key(|mark| mark.time) {
            marks.list.sort_by_key(|mark| mark.time);
        }
        Ok(marks)
    }
}

impl Marks {
    /// Writes the marks to `out` as an annotation file, which messages call `name`.
    #[doc(hidden)]
    pub fn write_to<W: Write>(&self, out: W, name: &str) -> Result<W> {
        let mut writer = Writer::new(out, name, &self.definitions)?;
        self.list.iter().try_for_each(|mark| writer.write(mark))?;
        Ok(writer.finish()?)
    }
}
