"""Scores the row that a tool prints for each record against what is known of the whole record.

These figures show disease that the tools invent: in healthy people, in noise, and in other signals.
"""

import math
import string
from collections import defaultdict

import numpy as np

from records import Array
from scoring import derived
from scoring.figures import Figures, detection, percent
from scoring.trial import Table, Trial

#: A record is called AF when more than this percentage of it is in AF.
AF_BURDEN = 50
#: A record is called noisy when less than this share of its length is clean.
CLEAN_SHARE = 0.5
#: The names of rdb's sinus rhythms: normal, irregular, slow and fast.
SINUS_RHYTHMS = ("SR", "SI", "SB", "ST")


def column(rows: Table, name: str) -> Array:
    """The numbers in a column, with NaN for `NA`."""
    return np.array([math.nan if row[name] == "NA" else float(row[name]) for row in rows])


def share(answers: Array) -> float:
    """The percentage of `answers` that are true."""
    return percent(answers.sum(), len(answers))


def called_af(rows: Table) -> Array:
    """Whether each record is called AF."""
    return column(rows, "AF_burden") > AF_BURDEN


def agreement(reference: Array, test: Array) -> dict[str, float]:
    """The detection of the records that are true in `reference`."""
    return detection(int(np.sum(reference & test)), int(np.sum(reference)), int(np.sum(test)))


def healthy_time(trial: Trial) -> Figures:
    """The percentage of healthy people's readable time that is called AF: pooled, and at worst."""
    rows = trial.annotate("test", "--summary")
    pooled = percent(np.nansum(column(rows, "AF_s")), np.nansum(column(rows, "readable_s")))
    return {"time": {"called_AF": pooled, "worst_subject": np.nanmax(column(rows, "AF_burden"))}}


def handheld_strips(trial: Trial) -> Figures:
    """The strips of cinc2017, which its REFERENCE.csv labels normal `N`, AF `A`, other or noisy `~`."""
    rows = trial.summarise()
    lines = (trial.source / "REFERENCE.csv").read_text().splitlines()
    label_of = {name: label for name, _, label in (line.partition(",") for line in lines)}
    labels = np.array([label_of[row["record"]] for row in rows])
    normal, noisy, af = labels == "N", labels == "~", called_af(rows)
    if "clean_s" in rows[0]:
        clean = np.nan_to_num(column(rows, "clean_s"))
        noise_figures = agreement(noisy, clean < CLEAN_SHARE * column(rows, "to"))
    else:
        noise_figures = {"n": int(noisy.sum()), "F1": math.nan}
    # A count of `NA` is not 0, so a tool gains nothing by declining to label a normal strip.
    ectopy = {f"with_{beat}": share(column(rows, beat)[normal] != 0) for beat in ("PVC", "PAC")}
    return {
        "AF": agreement(labels == "A", af),
        "noisy": noise_figures | {"called_AF": share(af[noisy])},
        "normal": {"n": int(normal.sum()), **ectopy},
    }


def resting_rhythms(trial: Trial) -> Figures:
    """The percentage of each rhythm's records in rdb that are called AF. A name starts with its rhythm."""
    by_rhythm = defaultdict(list)
    for row in trial.summarise():
        rhythm = row["record"].rstrip(string.digits)
        by_rhythm["sinus" if rhythm in SINUS_RHYTHMS else rhythm].append(row)
    return {
        rhythm: {"n": len(rows), "called_AF": share(called_af(rows))}
        for rhythm, rows in sorted(by_rhythm.items())
    }


def finger_pulse(trial: Trial) -> Figures:
    """The percentage of a finger pulse's time that is taken for a readable ECG."""
    readable = column(trial.summarise(), "readable_s")
    return {"time": {"taken_for_ECG": percent(np.nansum(readable), derived.PULSE_SECONDS * len(readable))}}
