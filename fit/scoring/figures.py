"""The figures that a row of `score.py` reports. NaN stands for one that cannot be measured."""

import math

#: For each thing that is scored, such as `QRS`, its figures by name.
Figures = dict[str, dict[str, float]]


def percent(part: float, whole: float) -> float:
    """`part` as a percentage of `whole`."""
    return 100 * part / whole if whole else math.nan


def detection(matched: float, reference: float, test: float) -> dict[str, float]:
    """Sensitivity, positive predictivity and F1, from the counts in the reference and under test."""
    return {
        "n": int(reference),
        "Se": percent(matched, reference),
        "P+": percent(matched, test),
        "F1": percent(2 * matched, reference + test),
    }


def shown(value: float) -> str:
    """A count as it is, any other number with two decimals, and NaN as `NA`."""
    if isinstance(value, int):
        return str(value)
    return "NA" if math.isnan(value) else f"{value:.2f}"
