"""What a result holds, draws and hands to NeuroKit2. The simulator's marks are the truth."""

import neurokit2 as nk
import numpy as np
import pytest
import wfdb
from agreement import AS_RECORDED

import atria


def true_times(record, symbols):
    marks = wfdb.rdann(f"fixtures/{record}", "atr")
    return (marks.sample + marks.subtype / 100)[np.isin(marks.symbol, list(symbols))] / 128


def usual_distance(found, truth):
    return np.nanmedian(np.abs(np.subtract.outer(np.asarray(found), truth)).min(axis=1))


@pytest.mark.parametrize(("wave", "symbols"), [("P", "p"), ("QRS", "NA"), ("T", "t")])
def test_each_wave_lies_where_the_simulator_put_it(wave, symbols):
    beats = atria.analyse("fixtures/far", lead="II").beats
    onset, peak, offset = (beats[f"{wave}_{part}"] for part in ("onset", "peak", "offset"))
    assert usual_distance(peak, true_times("far", symbols)) < 0.01
    assert (onset < peak).mean() > 0.98 and (peak < offset).mean() > 0.98


def test_the_rhythms_are_those_that_were_simulated():
    rhythms = atria.analyse("fixtures/rhythms").rhythms
    at = {time: rhythms.query("start <= @time <= end").rhythm.item() for time in (66, 97, 165, 230)}
    assert at == {66: "bigeminy", 97: "trigeminy", 165: "AF", 230: "sinus"}


def test_the_plot_holds_the_samples_and_the_label_of_each_beat(samples):
    ax = atria.analyse("fixtures/near").plot(start=60, seconds=10, lead="V1")
    times, millivolts = ax.lines[0].get_data()
    np.testing.assert_allclose(millivolts, samples[np.round(times * 128).astype(int), 1], atol=1e-6)
    truth = true_times("near", "NAV")
    letters = [text.get_position()[0] for text in ax.texts if text.get_text() in "NAV"]
    np.testing.assert_allclose(letters, truth[(truth > 60) & (truth < 70)], atol=0.02)
    assert [text.get_text() for text in ax.get_legend().texts] == ["P", "QRS", "T"]


def test_a_strip_outside_the_analysis_is_refused():
    with pytest.raises(ValueError, match="60 to 120 s"):
        atria.analyse("fixtures/near", start=60, end=120).plot(start=10)


def test_a_result_is_safe_from_later_changes_to_its_array_and_its_tables(samples):
    result, before = atria.analyse(samples, lead="II", **AS_RECORDED), samples[:128, 0].copy()
    samples[:] = 0
    result.beats.drop(columns="time", inplace=True)
    np.testing.assert_allclose(result.plot().lines[0].get_ydata()[:128], before, atol=1e-6)


def test_the_notebook_view_shows_a_name_as_text(samples):
    page = atria.analyse(samples, fs=128, leads=["<i>", "V1"], lead=0, name="<b>")._repr_html_()
    assert "&lt;b&gt;" in page and "&lt;i&gt;, in" in page and "<b>" not in page and "<i>" not in page


def test_neurokit_gets_the_keys_and_about_the_samples_that_it_would_find(shell):
    shell("ecgsim -r steady -F 500 -t 1:00")
    lead = wfdb.rdrecord("steady").p_signal[:, 0]
    peaks, waves = atria.analyse(lead, fs=500, units="mV").to_neurokit()
    _, own_peaks = nk.ecg_peaks(lead, sampling_rate=500)
    _, own_waves = nk.ecg_delineate(lead, own_peaks, sampling_rate=500)
    assert peaks.keys() == own_peaks.keys() and list(waves) == list(own_waves)
    assert usual_distance(peaks["ECG_R_Peaks"], own_peaks["ECG_R_Peaks"]) <= 2
    for key in ("ECG_P_Peaks", "ECG_T_Peaks"):
        assert usual_distance(waves[key], np.array(own_waves[key])[~np.isnan(own_waves[key])]) <= 5


def test_the_later_steps_of_neurokit_run_on_our_marks(samples):
    result, lead = atria.analyse(samples, **AS_RECORDED), samples[:, 0]
    peaks, waves = result.to_neurokit()
    assert nk.hrv_time(peaks, sampling_rate=128).HRV_MeanNN[0] == pytest.approx(
        result.beats.RR.mean(), abs=0.1
    )
    phase = nk.ecg_phase(lead, peaks, delineate_info=waves, sampling_rate=128)
    assert (phase.ECG_Phase_Ventricular[peaks["ECG_R_Peaks"]] == 1).all()
    assert len(nk.ecg_segment(lead, peaks["ECG_R_Peaks"], sampling_rate=128)) == len(result.beats)
