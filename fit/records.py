"""The labelled records that the networks are fitted on, and their split into folds."""

import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import wfdb
from numpy.typing import NDArray

Array = NDArray[Any]
FOLDS = 4
BEATS = list("NLRBAaJSVrFejnE/fQ?")
LUDB_LEADS = ["i", "ii", "iii", "avr", "avl", "avf", "v1", "v2", "v3", "v4", "v5", "v6"]
#: The fold of simulated records, which every model is fitted on.
ALWAYS = -1
#: Records that seem to be of one patient, though their database does not say so.
SAME_SUBJECT = {"sele0133": "sele0129"}


@dataclass
class Marks:
    """An annotation file: times in s, mnemonics, texts and `subtyp` fields."""

    times: Array
    symbols: Array
    notes: list[str]
    subtypes: Array

    def beats(self) -> tuple[Array, Array]:
        """The times and mnemonics of the beats."""
        keep = np.isin(self.symbols, BEATS)
        return self.times[keep], self.symbols[keep]

    def in_rhythm(self, times: Array, *rhythms: str) -> Array:
        """Whether each of `times` lies in a rhythm whose name starts like one of `rhythms`."""
        changes = np.flatnonzero(self.symbols == "+")
        inside = np.array([False, *(self.notes[k].startswith(rhythms) for k in changes)])
        return inside[np.searchsorted(self.times[changes], times, side="right")]

    def in_noise(self, times: Array) -> Array:
        """Whether the annotators marked some lead as noisy at each of `times`."""
        changes = self.symbols == "~"
        inside = np.array([False, *(self.subtypes[changes] != 0)])
        return inside[np.searchsorted(self.times[changes], times, side="right")]

    def in_flutter(self, times: Array) -> Array:
        """Whether each of `times` lies in ventricular flutter, which has no beat labels."""
        edges = self.times[np.isin(self.symbols, ["[", "]"])]
        return np.asarray(np.searchsorted(edges, times) % 2 == 1)

    def waves(self) -> tuple[Array, Array]:
        """Beat times, and for each the P, QRS and T onsets and offsets, NaN where unmarked."""
        times, _ = self.beats()
        limits = np.full((len(times), 6), np.nan)
        symbols = ["", *self.symbols, ""]
        for k, (time, symbol) in enumerate(zip(self.times, self.symbols, strict=True)):
            beat = int(np.searchsorted(times, time)) - (symbol == "t")
            column = {"p": 0, "t": 4}.get(symbol, 2 if symbol in BEATS else None)
            if column is not None and 0 <= beat < len(times) and abs(times[beat] - time) < 0.65:
                if symbols[k] == "(":
                    limits[beat, column] = self.times[k - 1]
                if symbols[k + 2] == ")":
                    limits[beat, column + 1] = self.times[k + 1]
        return times, limits


def folder(database: str) -> Path:
    """Where `database` is unpacked."""
    return Path(os.environ["ATRIA_DATA"], database)


def fold_of(database: str, record: str) -> int:
    """The fold that holds a record out. Records of one subject share it across databases."""
    if database == "cpsc2021":
        record = record.split("_")[1]
    elif database in ("ludb", "ltafdb"):
        record = database + record
    # Without `sel`, a record of qtdb has the name of the one in mitdb or nsrdb that it was cut from.
    return zlib.crc32(SAME_SUBJECT.get(record, record).removeprefix("sel").encode()) % FOLDS


def names(*databases: str) -> Iterator[tuple[str, str]]:
    """Every record of `databases`, with its database."""
    for database in databases:
        for record in (folder(database) / "RECORDS").read_text().split():
            yield database, record


@cache
def signals(database: str, record: str) -> tuple[Array, float]:
    """A record's leads in µV, a row each, and their rate."""
    read = wfdb.rdrecord(str(folder(database) / record), return_res=32)
    return np.ascontiguousarray(1000 * read.p_signal.T), float(read.fs)


def ecg(database: str, record: str) -> tuple[Array, float]:
    """The same, without the signals of `perform` that are no ECG."""
    leads, rate = signals(database, record)
    return leads[1:2] if database == "perform" else leads, rate


@cache
def strip_classes() -> dict[str, str]:
    """The class of each strip of cinc2017: normal `N`, AF `A`, other `O` or noisy `~`."""
    lines = (folder("cinc2017") / "REFERENCE.csv").read_text().split()
    return {line.split(",")[0]: line.split(",")[1] for line in lines}


@cache
def marks(database: str, record: str, annotator: str = "atr") -> Marks:
    """One of a record's annotation files."""
    read = wfdb.rdann(str(folder(database) / record), annotator)
    return Marks(read.sample / read.fs, np.array(read.symbol), read.aux_note, read.subtype)


def nearest(sorted_times: Array, times: Array) -> Array:
    """For each of `times`, the index of the nearest of `sorted_times`."""
    return np.searchsorted((sorted_times[1:] + sorted_times[:-1]) / 2, times)
