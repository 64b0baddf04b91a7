//! One annotator's beats in order, with the stretches in which it gave up or saw fibrillation.

use std::fmt::{self, Display};
use std::iter::Peekable;
use std::ops::RangeInclusive;

use anyhow::Result;
use wfdb_io::annotation::{Annotation, Code, Definitions};

use super::matching::End;
use crate::classic::subject::{self, Annotations};

/// The time of the beat after the last: beyond any record, yet safe to subtract from.
pub const NEVER: i64 = 1 << 61;

/// Bits 4 and 5 of a noise mark's subtype, which say that the first two signals are unreadable.
const BOTH_UNREADABLE: i8 = 0x30;

/// The standard's classes of beats, and what stands in for a beat that one side lacks.
#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Normal,
    Supraventricular,
    Ventricular,
    Fusion,
    Unclassified,
    Missing,
    Shutdown,
    /// Within ventricular flutter or fibrillation, where beats are not counted.
    Uncounted,
}

impl Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["N", "S", "V", "F", "Q", "O", "X", "*"][*self as usize])
    }
}

/// What the flags say about the comparison.
#[derive(Clone, Copy)]
pub struct Rules {
    pub start: i64,
    pub end: End,
    pub window: i64,
    /// Whether supraventricular beats are a class of their own.
    pub supraventricular: bool,
    /// Whether every annotation counts as a beat.
    pub everything: bool,
}

impl Rules {
    pub fn class(self, code: Code) -> Class {
        match code.mnemonic().unwrap_or_default() {
            "A" | "a" | "J" | "S" | "e" | "j" | "n" if self.supraventricular => {
                Class::Supraventricular
            }
            "N" | "L" | "R" | "B" | "A" | "a" | "J" | "S" | "e" | "j" | "n" => Class::Normal,
            "V" | "r" | "E" => Class::Ventricular,
            "F" => Class::Fusion,
            "Q" | "/" | "f" | "?" => Class::Unclassified,
            _ if code == Code::NULL => Class::Uncounted,
            _ => Class::Missing,
        }
    }
}

/// The latest two stretches of one kind. Beats are read one ahead, so older ones cannot matter.
struct Stretches([RangeInclusive<i64>; 2]);

impl Stretches {
    const NONE: Self = Self([-1..=-1, -1..=-1]);

    fn push(&mut self, stretch: RangeInclusive<i64>) {
        self.0.swap(0, 1);
        self.0[1] = stretch;
    }

    fn latest(&self) -> &RangeInclusive<i64> {
        &self.0[1]
    }

    fn contain(&self, time: i64) -> bool {
        self.0.iter().any(|stretch| stretch.contains(&time))
    }
}

/// A place in one annotator's beats: the current one, and the one after it.
pub struct Track {
    items: Peekable<Box<dyn Iterator<Item = wfdb_io::Result<Annotation>>>>,
    rules: Rules,
    pub current: Annotation,
    pub next: Annotation,
    /// The interval that ends at the current beat, or 0 if there is no unbroken one.
    pub interval: i64,
    shutdowns: Stretches,
    fibrillations: Stretches,
    /// Samples of shutdown from the start of the record to the end of the comparison.
    pub shut_down: i64,
}

impl Track {
    /// A track that stands before its first beat.
    pub fn new(annotations: Annotations, rules: Rules) -> Result<Self> {
        let mut items = annotations.items.peekable();
        if annotations.definitions == Definitions::default() {
            while items.next_if(|item| item.as_ref().is_ok_and(subject::is_opening_note)).is_some()
            {
            }
        }
        let mut track = Self {
            items,
            rules,
            current: Annotation::default(),
            next: Annotation::default(),
            interval: 0,
            shutdowns: Stretches::NONE,
            fibrillations: Stretches::NONE,
            shut_down: 0,
        };
        track.advance()?;
        Ok(track)
    }

    /// Moves on by one beat, and notes any shutdown or fibrillation before the one after it.
    pub fn advance(&mut self) -> Result<()> {
        let before = self.current.time;
        self.current = std::mem::replace(&mut self.next, Annotation::new(NEVER, Code::NULL));
        let broken =
            [&self.shutdowns, &self.fibrillations].iter().any(|it| before < *it.latest().start());
        let known = before != 0 && self.current.time != NEVER && !broken;
        self.interval = if known { self.current.time - before } else { 0 };
        while let Some(annotation) = self.read()? {
            if annotation.code.is_beat() || self.rules.everything {
                self.next = annotation;
                break;
            } else if is_shutdown(&annotation) {
                self.shut_down_at(annotation.time);
            } else if annotation.code.mnemonic() == Some("[") {
                self.fibrillate_from(annotation.time)?;
            }
        }
        Ok(())
    }

    pub fn is_shut_down(&self, time: i64) -> bool {
        self.shutdowns.contain(time)
    }

    pub fn is_fibrillating(&self, time: i64) -> bool {
        self.fibrillations.contain(time)
    }

    fn read(&mut self) -> Result<Option<Annotation>> {
        let within_reach = |it: Annotation| Annotation { time: it.time.clamp(-NEVER, NEVER), ..it };
        Ok(self.items.next().transpose()?.map(within_reach))
    }

    /// Skips the ventricular flutter or fibrillation that a `[` opened at `start`.
    fn fibrillate_from(&mut self, start: i64) -> Result<()> {
        let end = loop {
            match self.read()? {
                Some(annotation) if annotation.code.mnemonic() != Some("]") => {}
                last => break last.map_or(NEVER, |annotation| annotation.time),
            }
        };
        self.fibrillations.push(start..=end);
        Ok(())
    }

    /// Notes the shutdown whose mark is at `time`, and adds its length to the total.
    fn shut_down_at(&mut self, time: i64) {
        let Rules { end: last, window, .. } = self.rules;
        let (start, end) = match self.items.peek() {
            Some(Ok(next)) if next.code == Code::NOISE && !is_shutdown(next) => {
                (time, next.time.min(NEVER))
            }
            // A lone mark stands for the whole stretch between its neighbours.
            Some(Ok(next)) => {
                let end = next.time.clamp(-NEVER, NEVER) - window;
                ((self.current.time.max(*self.fibrillations.latest().end()) + window).min(end), end)
            }
            _ => (time, NEVER),
        };
        self.shutdowns.push(start..=end);
        let last = match last {
            End::At(last) => last,
            _ if end == NEVER => start,
            _ => end,
        };
        self.shut_down = self.shut_down.saturating_add((end.min(last) - start).max(0));
    }
}

/// Whether `annotation` starts a shutdown: a stretch in which the annotator gave up on the signal.
fn is_shutdown(annotation: &Annotation) -> bool {
    annotation.code == Code::NOISE && annotation.subtyp & BOTH_UNREADABLE == BOTH_UNREADABLE
}
