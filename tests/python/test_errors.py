"""A mistake raises an exception that says what to change."""

import math
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import wfdb
from agreement import AS_RECORDED

import atria


@pytest.mark.parametrize(
    ("change", "error", "advice"),
    [
        (np.transpose, ValueError, r"samples\.T"),
        (lambda it: pd.DataFrame(it.T), ValueError, r"samples\.T"),
        (lambda it: it[np.newaxis], ValueError, "a row for each sample"),
        (lambda it: it[:0], ValueError, "no samples"),
        (lambda it: it[:, 0], ValueError, "leads has 2 names"),
        (lambda it: it.astype(complex), TypeError, "real numbers"),
        (lambda it: [[1, 2], [3]], ValueError, "differ in length"),
        (lambda it: [["a", "b"]] * 9, TypeError, "only numbers"),
        (lambda it: None, TypeError, "not of type NoneType"),
        (lambda it: np.column_stack([np.arange(len(it)), it[:, 0]]), ValueError, "column 0 only rises"),
        (lambda it: pd.DataFrame(it, columns=["II", "V5"]), ValueError, r"among the columns \['II', 'V5'\]"),
        (lambda it: pd.DataFrame({"II": [*it[1:, 0], "off"], "V1": it[:, 1]}), TypeError, "column 'II'"),
    ],
)
def test_samples_of_the_wrong_shape_or_kind_are_refused(change, error, advice, samples):
    with pytest.raises(error, match=advice):
        atria.analyse(change(samples), **AS_RECORDED)


@pytest.mark.parametrize(
    ("keywords", "error", "advice"),
    [
        ({"fs": None}, ValueError, "fs=250"),
        ({"fs": 0}, ValueError, "above 0"),
        ({"fs": math.nan}, ValueError, "finite"),
        ({"fs": "128"}, TypeError, "must be a number"),
        ({"fs": 1 / 128}, ValueError, "60 to 50,000 samples a second"),
        ({"fs": 1e300}, ValueError, "60 to 50,000 samples a second"),
        ({"fs": 500}, ValueError, "fs=500 seems wrong"),
        ({"lead": "V6"}, ValueError, "no signal V6.* are: 0 II, 1 V1"),
        ({"lead": ["II"]}, TypeError, "use leads="),
        ({"units": "mmHg"}, ValueError, "write mV, uV or V"),
        ({"start": 500}, ValueError, "lasts 120 s"),
        ({"start": -1}, ValueError, "cannot be -1"),
        ({"start": 9, "end": 8}, ValueError, "start= must come before end="),
        ({"end": "noon"}, ValueError, "end: .* is not a time"),
        ({"window": 0.1}, ValueError, "a second or more"),
        ({"bands": [4, 3, 2, 1]}, ValueError, "bands: "),
        ({"delineator": "dwt"}, ValueError, "one of"),
        ({"annotator": "atr"}, ValueError, "marks="),
        ({"marks": "fixtures/near.atr", "fs": 1000}, ValueError, "another sampling rate"),
    ],
)
def test_a_wrong_keyword_is_refused(keywords, error, advice, samples):
    with pytest.raises(error, match=advice):
        atria.analyse(samples, **AS_RECORDED | keywords)


@pytest.mark.parametrize("function", [atria.analyse, atria.detect])
def test_a_rate_at_which_the_heart_would_be_too_slow_is_refused(function, shell):
    shell("ecgsim -r slow -F 500 -t 30 --heart-rate 45")
    with pytest.raises(ValueError, match="fs=250 seems wrong"):
        function(wfdb.rdrecord("slow").p_signal, fs=250, units="mV")


def test_a_rate_at_which_no_beat_is_found_is_doubted(shell):
    shell("ecgsim -r fast -F 1000 -t 30")
    with pytest.warns(atria.AtriaWarning, match="Is the sampling rate right"):
        atria.analyse(wfdb.rdrecord("fast").p_signal, fs=125, units="mV")


def test_a_size_that_fits_no_unit_is_refused(samples):
    with pytest.raises(ValueError, match="Give units="):
        atria.analyse(samples * 1e6, fs=128)


@pytest.mark.parametrize("read", [str, wfdb.rdrecord])
def test_a_record_that_states_its_rate_takes_no_other(read):
    with pytest.raises(ValueError, match="Leave out fs="):
        atria.analyse(read("fixtures/near"), fs=250)


def test_what_is_not_one_record_is_refused():
    with pytest.raises(FileNotFoundError, match="cannot find record nowhere"):
        atria.analyse("nowhere")
    with pytest.raises(IsADirectoryError, match="analyse_many"):
        atria.analyse("fixtures")
    with pytest.raises(ValueError, match="wfdb.rdrecord"):
        atria.analyse(wfdb.rdheader("fixtures/near"))


@pytest.mark.parametrize("values", [[0.5], [math.nan] * 999, [3e38, -3e38] * 999, [1e-44, 0] * 999])
def test_samples_without_a_heartbeat_give_empty_tables_and_a_warning(values):
    with pytest.warns(atria.AtriaWarning, match="no usable ECG"):
        result = atria.analyse(values, fs=250, units="mV")
    assert result.summary["beats"] == len(result.beats) == len(result.to_neurokit()[0]["ECG_R_Peaks"]) == 0
    assert "P_dur" in result.beats and "no usable ECG" in result._repr_html_()
    result.plot()
    result.report("empty.html")
    result.write_marks("empty.pac")


def test_no_output_replaces_an_input():
    shutil.copytree("fixtures", "own")
    result = atria.analyse("own/near", annotator="atr")
    Path("link.pac").symlink_to("own/near.dat")
    for path in ["own/near.dat", "own/near.atr", "near.hea", "link.pac"]:
        with pytest.raises(ValueError, match="choose another name"):
            result.write_marks(path)
    with pytest.raises(ValueError, match=r"must end in \.html"):
        result.report("own/near.dat")


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: atria.ctm([1, 2, 3]), "Give radius="),
        (lambda: atria.ctm([1, 2, 3], lag=1.5, radius=1), "whole number"),
        (lambda: atria.ctm([1, 2, 3], radius=-1), "above 0"),
        (lambda: atria.slope(np.ones((30, 2))), "one column"),
        (lambda: atria.hrv([]), "no interval"),
        (lambda: atria.hrv([70, 72, 71]), "no time between heartbeats"),
        (lambda: atria.hrv([800, 810, -5, 790]), "cannot be negative"),
    ],
)
def test_a_series_that_cannot_be_measured_is_refused(call, advice):
    with pytest.raises(ValueError, match=advice):
        call()


def test_a_series_that_is_too_short_gives_nan_and_a_warning():
    with pytest.warns(atria.AtriaWarning, match="needs 12 values"):
        assert math.isnan(atria.ctm([1, 2, 3], lag=10, radius=1))
    with pytest.warns(atria.AtriaWarning, match="two blocks"):
        assert math.isnan(atria.slope(range(19)))
