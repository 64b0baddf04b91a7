"""pandas DataFrames. The library reads one as it reads a text export, with its times and its units."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arrays import check_shape, counts_up, default_names, signals_of_array
from ._numbers import series_of
from ._request import Signals, Table

#: The heading by which the library knows a column of seconds.
SECONDS = "time (s)"
#: What the text of a date or of a time of day holds.
CLOCK = re.compile(r"\d:\d\d")

#: A heading, and the numbers under it.
Column = tuple[str, NDArray[np.float64]]


def source_of_frame(frame: pd.DataFrame, leads: list[str] | None) -> Signals | Table:
    """A copy of the times and signals of `frame`. `leads` chooses among its columns, or else names them."""
    check_shape(frame.shape)
    times, signals = _index_column(frame.index), []
    for label, cells in frame.items():
        if (seconds := _seconds(cells)) is not None:
            times.append((SECONDS, seconds))
        elif (values := _numbers(cells)) is not None:
            signals.append((_heading(label), values))
    times += [(heading or "time", values) for heading, values in signals if counts_up(values)]
    signals = [column for column in signals if not counts_up(column[1])]
    if not signals:
        raise ValueError(f"no column of the table holds a signal. Its columns are {list(frame.columns)}")
    if not times and not any(heading for heading, _ in signals):
        return signals_of_array(np.column_stack([values for _, values in signals]), leads)
    signals = _named(signals, leads)
    if not times and all(np.isnan(values[0]) for _, values in signals):
        # The library finds where a table starts by its numbers, so one that starts with a gap needs some.
        times = [("index", np.arange(len(frame), dtype=np.float64))]
    return Table([values for _, values in times + signals], [heading for heading, _ in times + signals])


def _named(signals: list[Column], leads: list[str] | None) -> list[Column]:
    """Those of `signals` that `leads` chooses, or all of them with a heading each."""
    headings = [heading for heading, _ in signals]
    if leads is None:
        leads = [own or other for own, other in zip(headings, default_names(len(signals)), strict=True)]
    elif chosen := [place for lead in leads if (place := _place(lead, headings)) is not None]:
        if len(chosen) < len(leads):
            raise ValueError(f"leads={leads} must choose among the columns {headings}")
        return [signals[place] for place in chosen]
    elif len(leads) != len(signals):
        raise ValueError(f"leads={leads} must choose among the columns {headings}, or name each anew")
    return [(lead, values) for lead, (_, values) in zip(leads, signals, strict=True)]


def _place(lead: str, headings: list[str]) -> int | None:
    """Where the heading `lead` stands, or else one that goes on with a unit, as in `II (mV)`."""
    if lead in headings:
        return headings.index(lead)
    with_unit = re.compile(re.escape(lead) + r"[ _(\[]", re.IGNORECASE)
    return next((place for place, heading in enumerate(headings) if with_unit.match(heading + " ")), None)


def _heading(label: Any) -> str:
    """The text of a column's `label`. It is empty if that is only a number."""
    heading = " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    return heading if any(character.isalpha() for character in heading) else ""


def _index_column(index: "pd.Index[Any]") -> list[Column]:
    """`index` as a column, if it tells the times or shows that rows were dropped."""
    if isinstance(index, pd.MultiIndex) or isinstance(index, pd.RangeIndex) and index.name is None:
        return []
    cells = index.to_series()
    if (seconds := _seconds(cells)) is not None:
        return [(SECONDS, seconds)]
    if index.dtype.kind not in "iuf" or not counts_up(index.to_numpy()) and index.name is None:
        return []
    usual = "time" if index.dtype.kind == "f" else "index"
    return [(_heading(index.name or "") or usual, series_of(cells, "the index"))]


def _seconds(cells: "pd.Series[Any]") -> NDArray[np.float64] | None:
    """The seconds since the earliest of `cells`, if they are dates, times of day or durations."""
    if cells.dtype.kind == "O" and any(CLOCK.search(str(cell)) for cell in cells.dropna().iloc[:1]):
        text = cells.astype("string")
        try:
            is_date = re.match(r"\d{4}-", text.dropna().iloc[0])
            cells = pd.to_datetime(text, utc=True, format="ISO8601") if is_date else pd.to_timedelta(text)
        except ValueError:
            raise ValueError(
                f"the times in {cells.name!r} cannot be read: convert them with pandas.to_datetime"
            ) from None
    if cells.dtype.kind not in "mM":
        return None
    return series_of((cells - cells.min()) / pd.Timedelta(seconds=1), "the times")


def _numbers(cells: "pd.Series[Any]") -> NDArray[np.float64] | None:
    """The numbers in `cells`. A column of flags, or mostly of text, is no signal and has none."""
    if cells.dtype.kind == "b":
        return None
    if cells.dtype.kind == "O":
        numbers = pd.to_numeric(cells.astype(object), errors="coerce")
        if 2 * numbers.count() <= cells.count():
            return None
    return series_of(cells, f"the column {cells.name!r}")
