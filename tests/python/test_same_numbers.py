"""The package gives the numbers and the files of the command line."""

import json
import os
import re
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
import wfdb
from agreement import AS_RECORDED, differences

import atria

#: They have 1 to 15 leads at 128 to 1,000 Hz, last 10 s to 30 minutes, and hold AF, pacing and noise.
REAL_RECORDS = [
    "afpdb/p02",
    "mitdb/101",
    "mitdb/201",
    "mitdb/217",
    "svdb/801",
    "qtdb/sel114",
    "ludb/1",
    "ptbdb/s0291lre",
    "cinc2017/A00001",
    "cpsc2021/data_101_6",
    "rdb/AFIB0001",
    "perform/mimic_perform_af_001",
]


@pytest.mark.real_data
@pytest.mark.parametrize("name", REAL_RECORDS)
def test_a_real_record_gives_every_column_of_the_tools_from_its_path_and_from_its_array(name, printed):
    path = Path(os.environ["ATRIA_DATA"], name)
    row, beats, record = printed(f"atria -r {path}"), printed(f"pfeat -r {path}"), wfdb.rdrecord(path)
    of_array = atria.analyse(record.p_signal, fs=record.fs, leads=record.sig_name, units="mV", name=path.name)
    for result in (atria.analyse(path), of_array, atria.analyse(record)):
        assert differences(result.summary, row) == []
        assert differences(result.beats, beats) == []


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({}, ""),
        ({"lead": "v1"}, "-s V1"),
        ({"lead": 1, "luca": True}, "-s 1 --luca"),
        ({"start": 30.25, "end": "3:00"}, "-f 30.25 -t 3:00"),
        ({"end": timedelta(minutes=2)}, "-t 2:00"),
        ({"plain": True}, "--plain"),
        ({"delineator": "luca"}, "--delineator luca"),
        ({"annotator": "atr"}, "-a atr"),
        ({"marks": Path("fixtures/rhythms.atr")}, "-a atr"),
        ({"units": "0.5/mV"}, "--units 0.5/mV"),
    ],
)
def test_each_keyword_does_what_its_flag_does(keywords, flags, printed):
    result = atria.analyse("fixtures/rhythms", **keywords)
    assert differences(result.summary, printed(f"atria -r rhythms {flags}")) == []
    assert differences(result.beats, printed(f"pfeat -r rhythms {flags}")) == []


def test_windows_and_bands_give_the_rows_of_atria(printed):
    result = atria.analyse("fixtures/near", window=270, bands=(0.003, 0.05, 0.2, 0.5))
    assert differences(result.windows, printed("atria -r near --window 270 --bands 0.003,0.05,0.2,0.5")) == []
    assert result.summary["to"] == 600


def test_a_detectors_beats_keep_their_labels_only_as_labelled(shell):
    shell("ptqrs -r near -o ptq")
    counts = [
        atria.analyse("fixtures/near", marks="near.ptq", as_labelled=it).summary["PAC"] for it in (0, 1)
    ]
    assert counts[0] > 30 and counts[1] == 0


def test_an_array_gives_the_row_and_the_beats_of_its_record(samples, printed):
    result = atria.analyse(samples, name="near", **AS_RECORDED)
    assert differences(result.summary, printed("atria -r near -t 2:00")) == []
    assert differences(result.beats, printed("pfeat -r near -t 2:00")) == []


def test_twelve_leads_in_an_array_give_the_indices_of_their_record(shell, printed):
    shell("ecgsim -r resting --leads 12 -F 500 -t 10 --noise 5 --gain 1717")
    record = wfdb.rdrecord("resting")
    result = atria.analyse(record.p_signal, fs=500, leads=record.sig_name, units="mV", name="resting")
    assert differences(result.summary, printed("atria -r resting")) == []
    assert np.isfinite([result.summary["P_axis"], result.summary["P_disp"]]).all()


def test_detect_gives_the_beats_of_ptqrs(samples, shell):
    shell("ptqrs -r near -t 2:00 -s V1 -o ptq")
    marks = wfdb.rdann("near", "ptq")
    expected = ((marks.sample + marks.subtype / 100) / 128)[np.array(marks.symbol) == "N"]
    assert len(expected) > 100
    np.testing.assert_allclose(atria.detect(samples, lead="V1", **AS_RECORDED), expected, rtol=1e-12)


def test_ctm_and_slope_equal_those_of_the_tools(printed):
    durations = atria.analyse("fixtures/near").beats.P_dur
    for keywords, flags in [
        ({"lag": 2, "radius": 7}, "-m 2 --radius 7"),
        ({"radius_sd": 1}, "--radius-sd 1"),
        ({}, ""),
    ]:
        expected = printed(f"pfeat -r near | ctm -k P_dur {flags}").ctm[0]
        assert atria.ctm(durations, **keywords) == pytest.approx(expected, rel=1e-7)
    assert atria.slope(durations) == pytest.approx(printed("pfeat -r near | ptrend -k P_dur").slope[0])


@pytest.mark.parametrize("keep_af", [False, True])
def test_hrv_gives_the_row_of_a_list_of_intervals(keep_af, printed):
    intervals = atria.analyse("fixtures/rhythms").beats.RR[1:]
    intervals.to_csv("rr.txt", index=False, na_rep="NA")
    row = printed("hrv --rr rr.txt" + " --keep-af" * keep_af).drop(columns="record")
    assert differences(atria.hrv(intervals, keep_af=keep_af), row) == []
    assert ("af_left_out" in row.warnings[0]) != keep_af


def test_the_marks_are_the_file_that_atria_keeps(shell):
    shell("atria -r rhythms --out-dir kept")
    atria.analyse("fixtures/rhythms").write_marks(Path("new/rhythms.pac"))
    assert Path("new/rhythms.pac").read_bytes() == Path("kept/rhythms.pac").read_bytes()


def test_the_report_holds_the_figures_of_the_tools_report(shell):
    def figures(page):
        data = json.loads(
            re.search(r'application/json"[^>]*>(.*?)</script>', Path(page).read_text(), re.S)[1]
        )
        return {key: data[key] for key in ("name", "row", "beats", "ecg", "overlay")}

    shell("atria -r near --report tool.html")
    atria.analyse("fixtures/near").report("ours.html")
    assert figures("ours.html") == figures("tool.html")


def test_a_result_shows_the_summary_that_atria_prints(shell):
    assert repr(atria.analyse("fixtures/near")).startswith(
        shell("atria -r near --summary").split("For res")[0]
    )
