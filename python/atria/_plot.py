"""Draws a strip of ECG with its marks. Only this module needs matplotlib."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._live import Live
from ._numbers import number, positive

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
except ImportError as error:
    raise ImportError("plot needs matplotlib: pip install matplotlib") from error

if TYPE_CHECKING:
    from ._core import Found

#: The colours are Okabe and Ito's, which readers with colour blindness can tell apart.
WAVE_COLOURS = {"P": "#0072b2", "QRS": "#e69f00", "T": "#009e73"}
ECTOPIC_COLOUR = "#d55e00"
#: How opaque the grey is behind a stretch of each grade.
GRADE_SHADES = {"noisy": 0.12, "unreadable": 0.3}
FIGURE_INCHES = (12, 3.2)
#: With more beats than this the letters would overlap, so those of normal beats are left out.
MOST_LETTERS = 80
#: A rhythm is named if it fills this share of the strip, which is about the width of its name.
SHORTEST_NAMED = 0.04
#: The heights of the beats' letters and of the rhythms' names, as shares of the axes' height.
LETTER_HEIGHT, RHYTHM_HEIGHT = 0.92, 0.03
#: The room for those above and below the signal, as a share of its range.
MARGIN = 0.18


def draw_strip(
    name: str,
    found: Found,
    columns: dict[str, Any],
    live: Live,
    start: float | None,
    seconds: float,
    lead: str | None,
    ax: Axes | None,
) -> Axes:
    """The work of `Result.plot`. `columns` are those of the beats."""
    fs, (first, end), leads = found["fs"], found["span"], found["leads"]
    begin = first / fs if start is None else number(start, "start")
    finish = min(begin + positive(seconds, "seconds"), end / fs)
    if finish <= max(begin, first / fs):
        raise ValueError(f"start={start} is outside what was analysed: {first / fs:g} to {end / fs:g} s")
    if lead is not None and lead not in leads:
        raise ValueError(f"there is no lead {lead!r}. Choose among {leads}")
    place = found["lead"] if lead is None else leads.index(lead)
    numbers = np.arange(max(first, math.floor(begin * fs)), min(end, math.ceil(finish * fs) + 1))
    millivolts = live.analysis().samples(place, int(numbers[0]), int(numbers[-1]) + 1) / 1000

    if ax is None:
        _, ax = pyplot.subplots(figsize=FIGURE_INCHES, layout="constrained")
    ax.plot(numbers / fs, millivolts, color="black", linewidth=0.8)
    beats = pd.DataFrame(columns)
    _draw_waves(ax, beats, numbers / fs, millivolts)
    _draw_labels(ax, beats[beats.time.between(begin, finish)], found, begin, finish)
    _draw_grades(ax, found, place, begin, finish)
    measured = "" if place == found["lead"] else f", with the waves of {leads[found['lead']]}"
    ax.set_title(f"{name}, lead {leads[place]}{measured}", loc="left", parse_math=False)
    ax.set(xlim=(begin, finish), xlabel="Time (s)", ylabel="mV", ymargin=MARGIN)
    ax.ticklabel_format(axis="x", useOffset=False, style="plain")
    if handles := dict(zip(*ax.get_legend_handles_labels()[::-1], strict=True)):
        where: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
        ax.legend(handles.values(), handles.keys(), ncols=len(handles), frameon=False, **where)
    return ax


def _draw_waves(ax: Axes, beats: pd.DataFrame, times: NDArray[Any], millivolts: NDArray[Any]) -> None:
    """Shades each wave from its onset to its offset, and puts a dot on its peak."""
    for wave, colour in WAVE_COLOURS.items():
        onsets, peaks, offsets = (beats[f"{wave}_{part}"] for part in ("onset", "peak", "offset"))
        shown = (offsets >= times[0]) & (onsets <= times[-1])
        if shown.any():
            spans = list(zip(onsets[shown], (offsets - onsets)[shown], strict=True))
            style: dict[str, Any] = {"color": colour, "alpha": 0.2, "linewidth": 0, "label": wave}
            ax.broken_barh(spans, (0, 1), transform=ax.get_xaxis_transform(), **style)
        peaks = peaks[peaks.between(times[0], times[-1])]
        ax.plot(peaks, np.interp(peaks, times, millivolts), ".", color=colour)


def _draw_labels(ax: Axes, beats: pd.DataFrame, found: Found, begin: float, finish: float) -> None:
    """Writes each beat's label and each blocked P wave's x at the top, and each rhythm at the bottom."""
    blocked = [(time, "x") for time in found["blocked"] if begin <= time <= finish]
    on_time = ax.get_xaxis_transform()
    for time, label in [*zip(beats.time, beats.label, strict=True), *blocked]:
        if label != "N":
            ax.text(
                time, LETTER_HEIGHT, label, transform=on_time, ha="center", c=ECTOPIC_COLOUR, weight="bold"
            )
        elif len(beats) <= MOST_LETTERS:
            ax.text(time, LETTER_HEIGHT, label, transform=on_time, ha="center")
    for start, end, rhythm, _ in found["rhythms"]:
        if min(end, finish) - max(start, begin) >= SHORTEST_NAMED * (finish - begin):
            ax.text(max(start, begin), RHYTHM_HEIGHT, f" {rhythm}", transform=on_time, style="italic")


def _draw_grades(ax: Axes, found: Found, lead: int, begin: float, finish: float) -> None:
    """Greys the stretches in which `lead` is not clean."""
    for start, end, grades in found["quality"]:
        if start < finish and end > begin and (shade := GRADE_SHADES.get(grades[lead])):
            ax.axvspan(start, end, color="black", alpha=shade, linewidth=0, label=grades[lead])
