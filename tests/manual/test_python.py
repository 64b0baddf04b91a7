"""The Python of the README and the manual."""

import re
import shutil

import mne
import numpy as np
import pandas as pd
import pydicom.data
import pytest
import wfdb


def blocks(page, kind):
    return "\n".join(re.findall(rf"```{kind}\n(.*?)```", page.read_text(), re.S))


@pytest.fixture
def run_python(repository, tmp_path, monkeypatch):
    """Runs the Python of a page beside the files that it takes its reader to have, and gives its names."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    (tmp_path / "fixtures").symlink_to(repository / "fixtures")
    samples = wfdb.rdrecord("fixtures/near").p_signal
    np.save("ecg.npy", samples)
    seconds = pd.Index(np.arange(len(samples)) / 128, name="time")
    pd.DataFrame(samples, index=seconds, columns=["II (mV)", "V1 (mV)"]).to_csv("export.csv")
    channels = mne.create_info(["Cz", "II", "V1"], 128, ["eeg", "ecg", "ecg"])
    mne.io.RawArray([np.zeros(len(samples)), *samples.T / 1000], channels).save("sleep_raw.fif")
    shutil.copy(pydicom.data.get_testdata_file("waveform_ecg.dcm", download=False), "ecg.dcm")

    def run(page):
        names = {}
        exec(blocks(repository / page, "python"), names)
        return names

    return run


def test_the_python_of_the_readme_writes_a_report(run_python, tmp_path):
    run_python("README.md")
    assert (tmp_path / "near.html").exists()


def test_each_reader_of_the_manual_leads_to_the_right_result(run_python):
    names = run_python("docs/python.md")
    for reader in ("numpy", "pandas", "wfdb", "mne"):
        for column in ("beats", "PAC", "P_dur_mean", "P_nrms_mean"):
            expected = pytest.approx(names["result"].summary[column], rel=1e-3)
            assert names[f"from_{reader}"].summary[column] == expected, (reader, column)

    # The DICOM file holds what its electrocardiograph measured.
    notes = [note for note in names["dicom"].WaveformAnnotationSequence if "NumericValue" in note]
    device = {note.ConceptNameCodeSequence[0].CodeMeaning: float(note.NumericValue) for note in notes}
    ours = names["from_dicom"].summary
    assert ours["HR"] == pytest.approx(60_000 / device["RR Interval"], abs=2)
    assert ours["PR_global"] == pytest.approx(device["PR Interval"], abs=15)
    assert ours["P_axis"] == pytest.approx(device["P Axis"], abs=25)


def test_the_tables_and_the_marks_that_other_packages_read_give_the_same_p_duration(
    run_python, shell, repository
):
    shell(blocks(repository / "docs/python-and-r.md", "sh"))
    names = run_python("docs/python-and-r.md")
    assert abs(names["durations"] - names["beats"].P_dur.dropna()).max() < 1e-3
