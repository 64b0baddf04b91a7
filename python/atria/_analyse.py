"""The functions that take one ECG."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _core
from ._corrections import corrected, table_of
from ._inputs import request_of
from ._renewal import analysis_call
from ._result import Result
from ._settings import FilePath, Time, settings_of
from ._warnings import check_rate, faults, give


def analyse(
    ecg: Any,
    fs: float | None = None,
    *,
    leads: Sequence[str] | None = None,
    units: str | None = None,
    name: str | None = None,
    lead: str | int | None = None,
    start: Time | None = None,
    end: Time | None = None,
    window: Time | None = None,
    plain: bool = False,
    delineator: Literal["default", "plain", "luca"] = "default",
    luca: bool = False,
    bands: Sequence[float] | None = None,
    annotator: str | None = None,
    marks: FilePath | None = None,
    as_labelled: bool = False,
    corrections: FilePath | pd.DataFrame | None = None,
) -> Result:
    """Finds, labels and delineates the beats of an ECG, and takes every measure, as `atria` does.

    Parameters
    ----------
    ecg
        Whatever `atria -r` takes for one record; an array, list, Series or DataFrame with a row for
        each sample, in which NaN is a gap; a `wfdb.Record`; or an MNE `Raw`.
    fs
        Samples per second, for samples that have no times.
    leads
        The name of each column of an array. Of a DataFrame, a Record or a Raw, the signals to take.
    units
        "mV", "uV", "V", or a gain such as "200/mV". If none is stated it is guessed, with a warning.
    name
        What tables and messages call the recording.
    lead
        The lead whose waves are measured, by name or by number from 0. The default is that with the
        clearest P waves.
    start, end
        The stretch to analyse, as seconds, a `timedelta` or a time such as "1:30". The times of the
        result still count from the recording's start.
    window
        The length of the stretches that each get a row of `Result.windows`.
    plain, delineator
        With "plain" or "luca" no neural network is used, and AF and noise are not looked for.
        `plain=True` is short for the first.
    luca
        Filter as Luca et al. did before measuring the shape of each P wave.
    bands
        Where the HRV bands VLF, LF and HF start, and where HF ends, in Hz.
    annotator, marks
        Start from existing marks: the record's annotator, such as "atr", or an annotation file's path.
    as_labelled
        Take the labels of those marks as they are, even if all are N.
    corrections
        A reviewer's table of `time action value`: a DataFrame, the file that the report saves, or a
        folder that holds NAME.corrections.tsv.

    Raises
    ------
    ValueError, TypeError
        If the ECG or a keyword cannot be right. The message says what to change.
    OSError
        If a file is missing or cannot be read.

    Examples
    --------
    >>> atria.analyse("fixtures/rhythms").summary["AF_episodes"]
    1
    >>> import wfdb
    >>> samples = wfdb.rdrecord("fixtures/rhythms").p_signal
    >>> atria.analyse(samples, fs=128, leads=["II", "V1"], units="mV", end="2:00").summary["AF_episodes"]
    0
    """
    settings = settings_of(
        fs=fs,
        units=units,
        lead=lead,
        start=start,
        end=end,
        window=window,
        plain=plain,
        delineator=delineator,
        luca=luca,
        bands=bands,
        annotator=annotator,
        marks=marks,
        as_labelled=as_labelled,
    )
    request = request_of(ecg, leads, name, settings)
    table, doubts = table_of(request, corrections)
    give(doubts)
    request = corrected(request, table)
    analysis, beats = _core.analyse(request, _core.Stop(), with_beats=True)
    found = analysis.found()
    check_rate(found["notes"], settings.fs)
    give(faults(found["notes"]))
    return Result(request, analysis, found, beats, analysis_call(request, leads, units))


def detect(
    ecg: Any,
    fs: float | None = None,
    *,
    leads: Sequence[str] | None = None,
    units: str | None = None,
    lead: str | int | None = None,
    start: Time | None = None,
    end: Time | None = None,
    plain: bool = False,
) -> NDArray[np.float64]:
    """The time of each heartbeat in s, as `ptqrs` finds them.

    The arguments are those of `analyse`. Every ECG lead is used, unless `lead` names one.

    Examples
    --------
    >>> times = atria.detect("fixtures/far", end=60)
    >>> round(60 * (len(times) - 1) / float(times[-1] - times[0]), -1)  # beats a minute
    70.0
    """
    settings = settings_of(fs=fs, units=units, lead=lead, start=start, end=end, plain=plain)
    times, notes = _core.detect(request_of(ecg, leads, None, settings))
    check_rate(notes, settings.fs)
    give(faults(notes))
    return times
