"""Whatever form the same samples come in, they give the same result."""

from pathlib import Path

import mne
import numpy as np
import pandas as pd
import pytest
import wfdb
from agreement import AS_RECORDED, differences

import atria

#: The steps in a mV of the fixtures.
GAIN = 400

FORMS = {
    "float32": lambda it: it.astype(np.float32),
    "long double": lambda it: it.astype(np.longdouble),
    "big-endian": lambda it: it.astype(">f8"),
    "Fortran order": np.asfortranarray,
    "negative strides": lambda it: it[::-1, ::-1].copy()[::-1, ::-1],
    "every other row": lambda it: np.repeat(it, 2, axis=0)[::2],
    "objects": lambda it: it.astype(object),
    "lists": np.ndarray.tolist,
    "DataFrame": pd.DataFrame,
    "named columns": lambda it: pd.DataFrame(it, columns=["II", "V1"]),
    "nullable columns": lambda it: pd.DataFrame(it, dtype="Float64"),
    "object columns": lambda it: pd.DataFrame(it, dtype=object, columns=["a", "b"]),
    "columns to choose from": lambda it: pd.DataFrame({"V1": it[:, 1], "V5": 0.0, "II": it[:, 0]}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_an_array_gives_the_beats_of_its_record(form, samples):
    expected = atria.analyse("fixtures/near", end=120).beats
    pd.testing.assert_frame_equal(atria.analyse(FORMS[form](samples), **AS_RECORDED).beats, expected)


@pytest.mark.parametrize("dtype", ["int16", ">i2", "int64", "Int32"])
def test_whole_numbers_with_their_gain_give_the_amplitudes_of_their_record(dtype, samples):
    steps = np.round(samples * GAIN)
    steps = pd.DataFrame(steps).astype(dtype) if dtype == "Int32" else steps.astype(dtype)
    result = atria.analyse(steps, fs=128, units=f"{GAIN}/mV", lead=0)
    expected = atria.analyse("fixtures/near", end=120, lead=0)
    assert result.summary["P_nrms_mean"] == pytest.approx(expected.summary["P_nrms_mean"], rel=1e-4)


@pytest.mark.parametrize("form", [np.asarray, list, pd.Series, lambda it: pd.Series(it, name="MLII")])
def test_one_lead_may_be_a_flat_series(form, samples):
    found = atria.detect(form(samples[:, 0]), fs=128, units="mV")
    np.testing.assert_array_equal(found, atria.detect("fixtures/near", end=120, lead="II"))


GAPS = {
    "NaN": lambda it, gap: np.where(gap, np.nan, it),
    "infinity": lambda it, gap: np.where(gap, np.inf, it),
    "too large": lambda it, gap: np.where(gap, 1e300, it),
    "mask": lambda it, gap: np.ma.array(it, mask=np.broadcast_to(gap, it.shape)),
    "None": lambda it, gap: np.where(gap, None, it).tolist(),
    "pandas.NA": lambda it, gap: pd.DataFrame(np.where(gap, np.nan, it)).astype("Float64"),
    "dropped rows": lambda it, gap: pd.DataFrame(it)[~gap[:, 0]],
    "dropped times": lambda it, gap: pd.DataFrame(it, index=np.arange(len(it)) / 128)[~gap[:, 0]],
}


@pytest.mark.parametrize("kind", GAPS)
def test_a_gap_holds_no_beat_and_moves_none(kind, samples):
    seconds = np.arange(len(samples))[:, np.newaxis] / 128
    beats = atria.analyse(GAPS[kind](samples, (seconds >= 50) & (seconds < 60)), **AS_RECORDED).beats
    whole, later = atria.detect("fixtures/near", end=120), beats[beats.time > 50]
    assert later.time.iloc[0] > 60 and np.isnan(later.RR.iloc[0])
    np.testing.assert_allclose(beats.time[beats.time > 62], whole[whole > 62], atol=0.002)


def clock(count):
    return pd.date_range("2024-03-01 23:59", periods=count, freq="7812500ns", tz="Europe/Paris")


TIMED = {
    "seconds": lambda it: it.assign(time=np.arange(len(it)) / 128),
    "unnamed seconds": lambda it: it.join(pd.Series(np.arange(len(it)) / 128, name=0)),
    "ms": lambda it: it.assign(**{"t [ms]": np.arange(len(it)) / 0.128}),
    "named index": lambda it: it.set_index(pd.Index(np.arange(len(it)) / 128, name="Time")),
    "DatetimeIndex": lambda it: it.set_index(clock(len(it))),
    "TimedeltaIndex": lambda it: it.set_index(clock(len(it)) - clock(1)[0]),
    "dates": lambda it: it.assign(when=clock(len(it))),
    "dates as text": lambda it: it.assign(when=clock(len(it)).astype(str)),
}


@pytest.mark.parametrize("kind", TIMED)
def test_a_table_tells_its_rate_and_unit_and_which_columns_are_leads(kind, samples):
    frame = pd.DataFrame(samples, columns=["II (mV)", "V1 (mV)"]).assign(resp=1.5, note="rest", ok=True)
    result = atria.analyse(TIMED[kind](frame))
    assert (result.fs, result.leads) == (128, ["II", "V1"])
    pd.testing.assert_frame_equal(result.beats, atria.analyse("fixtures/near", end=120).beats)


def test_a_table_may_start_with_a_long_gap(samples):
    samples[: 30 * 128] = np.nan
    found = atria.detect(pd.DataFrame(samples, columns=["II", "V1"]), fs=128, units="mV")
    np.testing.assert_array_equal(found, atria.detect(samples, **AS_RECORDED))


def test_choosing_leads_keeps_their_units_and_the_gaps_that_coarse_times_show(samples):
    frame = pd.DataFrame(samples, columns=["II (mV)", "V1 (mV)"]).assign(
        time=np.arange(len(samples)) // 32 / 4
    )
    result = atria.analyse(
        frame.drop(range(6400, 7680)).reset_index(drop=True), leads=["V1", "II"], lead="II"
    )
    expected = atria.analyse("fixtures/near", end=120, lead="II").summary["P_nrms_mean"]
    assert (result.leads, result.summary["to"]) == (["V1", "II"], 120)
    assert result.summary["P_nrms_mean"] == pytest.approx(expected, rel=0.02)
    assert "unit_guessed" not in result.summary["warnings"]


def test_a_text_export_is_read_at_the_given_rate(samples, printed):
    np.savetxt("bare.csv", samples, delimiter=",", fmt="%.4f")
    result = atria.analyse(Path("bare.csv"), fs=128, units="mV")
    assert differences(result.summary, printed("atria -r bare.csv --rate 128 --units mV")) == []


@pytest.mark.parametrize(("scale", "unit"), [(1, "mV"), (1e3, "µV"), (1e-3, "V")])
def test_a_missing_unit_is_guessed_with_a_warning(scale, unit, samples):
    with pytest.warns(atria.AtriaWarning, match=f"{unit} is guessed. units= sets") as given:
        result = atria.analyse(samples * scale, fs=128)
    warning = next(it for it in given if it.message.kind == "unit_guessed")
    assert warning.filename == __file__ and str(warning.message) in result.warnings
    expected = atria.analyse("fixtures/near", end=120).summary["P_nrms_mean"]
    assert result.summary["P_nrms_mean"] == pytest.approx(expected, rel=1e-4)


def test_every_named_lead_of_an_array_is_used_unless_it_is_named_as_another_signal(samples):
    three = np.column_stack([samples, samples[::-1, 0]])
    assert atria.analyse(three, fs=128, units="mV", leads=["II", "chest", "Pleth"]).leads == ["II", "chest"]


@pytest.mark.parametrize(
    "how", [{}, {"physical": False}, {"smooth_frames": False}, {"physical": False, "smooth_frames": False}]
)
def test_a_wfdb_record_with_other_signals_gives_the_row_and_marks_of_its_files(how, samples, printed, shell):
    pressure = 80 + 40 * np.sin(np.arange(len(samples)) / 17)
    signals, names = np.column_stack([pressure, 1000 * samples]), ["ABP", "II", "V1"]
    wfdb.wrsamp("icu", 128, ["mmHg", "uV", "uV"], names, p_signal=signals, fmt=["16"] * 3)
    result = atria.analyse(wfdb.rdrecord("icu", **how))
    assert differences(result.summary, printed("atria -r icu --out-dir kept")) == []
    result.write_marks("icu.pac")
    assert shell("rdann -r icu -a pac") == shell("cp icu.hea kept; rdann -r kept/icu -a pac")


def raw_of(samples, names, types):
    brain = np.random.default_rng(1).normal(0, 20e-6, len(samples))
    return mne.io.RawArray([brain, *samples.T / 1000], mne.create_info(names, 128, types), verbose=False)


@pytest.mark.parametrize(
    ("names", "types", "leads"),
    [
        (["Cz", "EEG 063", "EEG 064"], ["eeg", "ecg", "ecg"], None),
        (["Cz", "ECG1", "ECG2"], "eeg", None),
        (["Cz", "EXG1", "EXG2"], "eeg", ["EXG1", "EXG2"]),
    ],
)
def test_the_ecg_of_an_mne_raw_is_found_beside_its_eeg_and_read_in_volts(names, types, leads, samples):
    result = atria.analyse(raw_of(samples, names, types), leads=leads)
    expected = atria.analyse("fixtures/near", end=120).summary
    assert result.leads == names[1:] and result.summary["beats"] == expected["beats"]
    assert result.summary["P_nrms_mean"] == pytest.approx(expected["P_nrms_mean"], rel=1e-4)


def test_an_mne_raw_of_eeg_alone_is_refused(samples):
    with pytest.raises(ValueError, match=r"Choose leads= among \['Cz', 'Fp1', 'O2'\]"):
        atria.analyse(raw_of(samples, ["Cz", "Fp1", "O2"], "eeg"))
