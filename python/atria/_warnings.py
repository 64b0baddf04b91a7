"""Tells the user of what is doubtful."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._core import Note


class AtriaWarning(UserWarning):
    """Something doubtful that did not stop the analysis.

    `kind` is its name in the column `warnings`. To silence them all:

    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as given:
    ...     warnings.simplefilter("ignore", atria.AtriaWarning)
    ...     flat = atria.analyse([0.0] * 2500, fs=250, units="mV")
    >>> given, flat.summary["warnings"]
    ([], 'no_beats')
    """

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind


def faults(notes: Iterable[Note]) -> list[AtriaWarning]:
    """A warning for each of `notes` that does more than say what was understood."""
    return [AtriaWarning(note["text"], note["kind"]) for note in notes if not note["is_notice"]]


def give(all_warnings: Iterable[AtriaWarning]) -> None:
    """Gives each warning on the line that called the function which calls this one."""
    for warning in all_warnings:
        warnings.warn(warning, stacklevel=3)


def check_rate(notes: Iterable[Note], fs: float | None) -> None:
    """Raises an error if no heart could beat as it seems to at the rate `fs` that the user gave."""
    for note in notes:
        if note["doubts_rate"] and fs is not None:
            raise ValueError(f"fs={fs:g} seems wrong: give the true samples per second. {note['text']}")
