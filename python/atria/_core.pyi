"""The types of the compiled module, whose source is in `python/src/`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray

from ._request import Request

VERSION: str

@type_check_only
class Note(TypedDict):
    kind: str
    text: str
    is_notice: bool
    doubts_rate: bool

@type_check_only
class Found(TypedDict):
    summary: dict[str, Any]
    windows: list[dict[str, Any]]
    lines: list[tuple[str, str]]  # the title and the text of each line of the readable summary
    notes: list[Note]
    rhythms: list[tuple[float, float, str, int]]
    quality: list[tuple[float, float, list[str]]]
    unreadable: list[tuple[float, float]]
    blocked: list[float]
    leads: list[str]
    lead: int  # the measured one of `leads`
    fs: float
    span: tuple[int, int]  # the first sample that was analysed, and the one after the last

@final
class Stop:
    def set(self) -> None: ...
    def is_set(self) -> bool: ...

@final
class Analysis:
    def found(self) -> Found: ...
    def is_stopped(self) -> bool: ...
    def location(self) -> str | None: ...
    def files(self) -> list[Path]: ...
    def given_marks(self) -> bytes | None: ...
    def samples(self, lead: int, first: int, end: int) -> NDArray[np.float32]: ...
    def write_report(
        self, path: Path, settings: list[tuple[str, str]], annotator: str | None, show_patient: bool
    ) -> None: ...
    def write_marks(self, path: Path) -> None: ...

def analyse(request: Request, stop: Stop, with_beats: bool) -> tuple[Analysis, dict[str, Any]]: ...
def detect(request: Request) -> tuple[NDArray[np.float64], list[Note]]: ...
def hrv(
    intervals: NDArray[np.float64], keep_af: bool, bands: Sequence[float] | None
) -> tuple[dict[str, Any], list[Note]]: ...
def ctm(
    series: NDArray[np.float64], name: str, lag: int, radius: float | None, radius_sd: float | None
) -> float: ...
def slope(series: NDArray[np.float64]) -> float: ...
def ecg_among(names: list[str]) -> list[int]: ...
def microvolts_in(units: str) -> float: ...
def records_of(path: str) -> tuple[list[str], list[str]]: ...
def names_of(records: list[str]) -> list[str]: ...
def thread_count() -> int: ...
