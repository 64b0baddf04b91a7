"""Checks the keywords of `analyse`."""

import math
import os
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from . import _core
from ._numbers import number, positive
from ._request import Content, Settings

#: Seconds, a `timedelta`, or a time as the tools take it, such as "1:30" or "[21:42:00]".
Time = float | timedelta | str
FilePath = str | os.PathLike[str]

DELINEATORS = ("default", "plain", "luca")


def settings_of(
    *,
    fs: float | None = None,
    units: str | None = None,
    lead: str | int | None = None,
    start: Time | None = None,
    end: Time | None = None,
    window: Time | None = None,
    plain: bool = False,
    delineator: str = "default",
    luca: bool = False,
    bands: Sequence[float] | None = None,
    annotator: str | None = None,
    marks: FilePath | None = None,
    as_labelled: bool = False,
) -> Settings:
    """The settings that the keywords of `analyse` ask for."""
    if delineator not in DELINEATORS:
        raise ValueError(f"delineator must be one of {DELINEATORS}, not {delineator!r}")
    if plain and delineator == "luca":
        raise ValueError('plain=True is short for delineator="plain": give only one of them')
    if annotator is not None and marks is not None:
        raise ValueError("annotator= and marks= both name the marks to start from: give only one of them")
    if units is not None and not isinstance(units, str):
        raise TypeError(f'units must be one text for all leads, such as "mV" or "200/mV", not {units!r}')
    if isinstance(lead, list | tuple):
        raise TypeError("lead= is the one lead to measure. To name or choose several, use leads=")
    if isinstance(window, str) and "[" in window:
        raise ValueError(f'window must be a length, such as 300 or "5:00", not the time of day {window}')
    return Settings(
        fs=None if fs is None else positive(fs, "fs, the samples per second,"),
        microvolts=None if units is None else _core.microvolts_in(units),
        start=_wfdb_time(start, "start"),
        end=None if end == math.inf else _wfdb_time(end, "end"),
        window=_wfdb_time(window, "window"),
        lead=None if lead is None else str(lead),
        delineator="plain" if plain else delineator,
        luca=bool(luca),
        bands=band_edges(bands),
        annotator=None if annotator is None else str(annotator),
        marks=None if marks is None else content_of(marks),
        as_labelled=bool(as_labelled),
    )


def content_of(path: FilePath) -> Content:
    """The file at `path`, read at once so that a pickled result does not need it."""
    return Content(os.fspath(path), Path(path).expanduser().read_bytes())


def band_edges(bands: Sequence[float] | None) -> list[float] | None:
    """The four frequencies in `bands`, if it was given."""
    if bands is None:
        return None
    if len(bands) != 4:
        raise ValueError("bands takes four frequencies in Hz: where VLF, LF and HF start, and where HF ends")
    return [number(edge, "each of bands") for edge in bands]


def _wfdb_time(time: Time | None, keyword: str) -> str | None:
    if time is None or isinstance(time, str):
        return time
    seconds = time.total_seconds() if isinstance(time, timedelta) else number(time, keyword)
    if seconds < 0:
        raise ValueError(f"{keyword} counts seconds from the recording's start, so it cannot be {time}")
    return f"{seconds:.9f}".rstrip("0").rstrip(".")
