"""Turns whatever holds numbers into NumPy arrays, in which NaN is a missing value."""

import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray


def real_array(values: Any, what: str) -> NDArray[Any]:
    """`values` as an array of integers or floats, which may share their memory. Errors call it `what`."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, real_array(values.data, what))
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"the rows of {what} differ in length: give one array of numbers") from None
    if array.dtype.kind in "iuf":
        return array
    if array.dtype.kind not in "OUS" or array.ndim == 0:
        kind = array.dtype if array.ndim else type(values).__name__
        raise TypeError(f"{what} must be an array of real numbers, not of type {kind}")
    try:
        return np.where(pd.isna(array), np.nan, array.astype(object)).astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{what} must hold only numbers, with NaN for a missing one: {error}") from None


def series_of(values: Any, what: str) -> NDArray[np.float64]:
    """A copy of the one series in `values`, with NaN for whatever is not finite."""
    array = real_array(values, what)
    if array.ndim == 2 and 1 in array.shape:
        array = array.ravel()
    if array.ndim != 1:
        raise ValueError(f"{what} has the shape {array.shape}: give one column of numbers")
    series = array.astype(np.float64)
    series[np.isinf(series)] = np.nan
    return series


def number(value: Any, keyword: str) -> float:
    """The finite number that was given as `keyword`."""
    try:
        finite = math.isfinite(value)
    except TypeError:
        raise TypeError(f"{keyword} must be a number, not {value!r}") from None
    if not finite:
        raise ValueError(f"{keyword} must be finite, not {value}")
    return float(value)


def positive(value: Any, keyword: str) -> float:
    """The number above 0 that was given as `keyword`."""
    if number(value, keyword) <= 0:
        raise ValueError(f"{keyword} must be above 0, not {value}")
    return float(value)
