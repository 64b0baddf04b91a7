"""What the compiled module is asked for. `src/request.rs` reads these fields by their names."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class File:
    """The record that `atria -r` would open."""

    path: str


@dataclass(frozen=True)
class Signals:
    """An array for each signal. With `are_ecg`, the user has called them leads."""

    samples: list[NDArray[np.float32]]
    names: list[str]
    units: list[str]
    are_ecg: bool


@dataclass(frozen=True)
class Table:
    """Columns that are read as those of a text export are. Some may hold times."""

    columns: list[NDArray[np.float64]]
    headings: list[str]


@dataclass(frozen=True)
class Content:
    """The bytes of a file, and the name that messages call it."""

    name: str
    data: bytes


@dataclass(frozen=True)
class Settings:
    """The keywords of `analyse`, once they are checked. Times are written as WFDB's are."""

    fs: float | None
    microvolts: float | None
    start: str | None
    end: str | None
    window: str | None
    lead: str | None
    delineator: str
    luca: bool
    bands: list[float] | None
    annotator: str | None
    marks: Content | None
    as_labelled: bool
    corrections: Content | None = None


@dataclass(frozen=True)
class Request:
    """One recording, and how to analyse it."""

    name: str
    source: File | Signals | Table
    settings: Settings
