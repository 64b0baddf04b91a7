"""Measures of a series that has a value for each beat."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _core
from ._numbers import positive, series_of
from ._settings import band_edges
from ._warnings import AtriaWarning, faults, give


def ctm(series: Any, lag: int = 1, radius: float | None = None, *, radius_sd: float | None = None) -> float:
    """The central tendency measure (CTM) of a series, as `ctm` prints it.

    It is the share of the points (x[i+1] - x[i], x[i+lag+1] - x[i+lag]) that lie strictly inside a
    circle about the origin. A point with a missing value does not count.

    Parameters
    ----------
    series
        A value for each beat, such as `result.beats.P_dur`.
    lag
        In beats.
    radius, radius_sd
        The circle's radius, in the series' own unit or in SDs of the series. Without either, a column
        of `Result.beats` that Martínez et al. studied gets the radius of their paper.

    Examples
    --------
    The points are (3, 4), (4, 0) and (0, 1), and the first lies on the circle.

    >>> round(atria.ctm([0, 3, 7, 7, 8], lag=1, radius=5), 3)
    0.667
    """
    if positive(lag, "lag") % 1:
        raise ValueError(f"lag is a whole number of beats, not {lag}")
    if radius is not None and radius_sd is not None:
        raise ValueError("give radius= or radius_sd=, not both")
    values = series_of(series, "the series")
    share = _core.ctm(
        values,
        name=str(getattr(series, "name", "")),
        lag=min(int(lag), len(values)),
        radius=None if radius is None else positive(radius, "radius"),
        radius_sd=None if radius_sd is None else positive(radius_sd, "radius_sd"),
    )
    if np.isnan(share):
        needs = f"CTM at lag {lag} needs {lag + 2} values in a row, and a radius in SDs needs them to vary"
        give([AtriaWarning(needs, "few_values")])
    return share


def slope(series: Any) -> float:
    """The slope α of a series, which tells whether it grows more variable, as `ptrend` prints it.

    The values are taken ten at a time, less any that are missing. A block's spread is its 90th less its
    10th percentile, and α is the least-squares slope of the spreads, in the series' unit a block.

    Examples
    --------
    The spreads are 7.2, 14.4 and 21.6.

    >>> round(atria.slope([block * step for block in (1, 2, 3) for step in range(10)]), 6)
    7.2
    """
    alpha = _core.slope(series_of(series, "the series"))
    if np.isnan(alpha):
        give([AtriaWarning("a slope needs two blocks of ten values", "few_values")])
    return alpha


def hrv(rr_ms: Any, *, keep_af: bool = False, bands: Sequence[float] | None = None) -> dict[str, Any]:
    """The heart rate variability of a list of RR intervals: the row of `hrv --rr`.

    Missed, extra and ectopic beats are found from the timing, and left out. So is atrial fibrillation.

    Parameters
    ----------
    rr_ms
        The intervals in ms. Intervals in s are known by their size. NaN is a gap.
    keep_af
        Count the intervals in atrial fibrillation too.
    bands
        Where the bands VLF, LF and HF start, and where HF ends, in Hz.

    Examples
    --------
    A sine wave of 20 ms has an SD of 20 / √2 ms.

    >>> import numpy as np
    >>> round(atria.hrv(800 + 20 * np.sin(np.arange(400) / 2))["SDNN"])
    14
    """
    intervals = series_of(rr_ms, "rr_ms")
    if np.isnan(intervals).all():
        raise ValueError("rr_ms holds no interval")
    row, notes = _core.hrv(intervals, bool(keep_af), band_edges(bands))
    give(faults(notes))
    return row
