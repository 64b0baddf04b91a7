"""Arrays and lists of samples, with a row for each sample and a column for each lead."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numbers import real_array
from ._request import Signals

#: A column is looked at in about this many places, spread over its length, to tell times from signals.
PLACES = 1000
#: Between those places, times rise over this many times as often as they fall. A signal does both alike.
RISES_PER_FALL = 20


def signals_of_array(samples: Any, leads: list[str] | None) -> Signals:
    """A copy of `samples`, whose columns are the `leads`."""
    array = real_array(samples, "the ECG")
    if array.ndim == 1:
        array = array[:, np.newaxis]
    check_shape(array.shape)
    names = default_names(array.shape[1]) if leads is None else leads
    if len(names) != array.shape[1]:
        raise ValueError(
            f"leads has {len(names)} names, but the samples have the shape {array.shape}. Give a name for "
            "each column; to measure one of them, use lead="
        )
    for place, column in enumerate(array.T):
        if counts_up(column):
            raise ValueError(
                f"column {place} only rises, so it holds times and not an ECG. Leave it out, or give a "
                "DataFrame, whose time column tells the rate and the gaps"
            )
    return Signals(single_precision(array.T), names, [""] * len(names), are_ecg=True)


def check_shape(shape: tuple[int, ...]) -> None:
    """Raises an error unless `shape` is that of some samples of a few leads."""
    if len(shape) != 2:
        raise ValueError(
            f"the samples have the shape {shape}: give a row for each sample and a column for each lead. "
            "For several recordings, use analyse_many"
        )
    if 0 in shape:
        raise ValueError(f"there are no samples: their shape is {shape}")
    if shape[1] > shape[0]:
        raise ValueError(
            f"the samples have the shape {shape}, which means {shape[1]} leads. Transpose them with "
            "samples.T: atria takes a row for each sample and a column for each lead"
        )


def default_names(count: int) -> list[str]:
    """Names for `count` leads, which claim none of them to be a standard lead."""
    return ["ECG"] if count == 1 else [f"ECG{place}" for place in range(count)]


def counts_up(column: NDArray[Any]) -> bool:
    """Whether `column` keeps rising, as times and sample numbers do."""
    spread = column[:: max(1, len(column) // PLACES)]
    rises, falls = np.sum(spread[1:] > spread[:-1]), np.sum(spread[1:] < spread[:-1])
    return int(rises) > RISES_PER_FALL * max(int(falls), 1)


def single_precision(signals: Iterable[Any]) -> list[NDArray[np.float32]]:
    """A copy of each of `signals`, as the library holds them. A value too large for that is a gap."""
    with np.errstate(over="ignore"):
        return [np.array(signal, dtype=np.float32) for signal in signals]
