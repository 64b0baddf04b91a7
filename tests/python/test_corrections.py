"""A reviewer's corrections."""

import json
import pickle
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from agreement import AS_RECORDED, differences

import atria


@pytest.fixture
def changes():
    """Corrections of `near`, which are also saved as `saved/near.corrections.tsv`."""
    beats = atria.analyse("fixtures/near", end=120).beats.query("label == 'N'")
    rows = [
        (beats.time.iloc[10], "label", "V"),
        (beats.time.iloc[20], "delete", None),
        (beats.time.iloc[30], "p_onset", beats.P_onset.iloc[30] - 0.02),
        (80, "exclude", 90),
    ]
    table = pd.DataFrame(rows, columns=["time", "action", "value"])
    Path("saved").mkdir()
    table.to_csv("saved/near.corrections.tsv", sep="\t", index=False)
    return table


def test_a_table_a_file_and_a_folder_correct_as_the_flag_does(changes, printed):
    row, beats = (printed(f"{tool} -r near --corrections saved") for tool in ("atria", "pfeat"))
    assert (row.corrections[0], row.PVC[0]) == (4, 1)
    for corrections in (changes, changes.set_index("time"), "saved/near.corrections.tsv", Path("saved")):
        result = atria.analyse("fixtures/near", corrections=corrections)
        assert differences(result.summary, row) == differences(result.beats, beats) == []


def test_a_pickled_result_keeps_its_corrections_when_their_file_is_gone(changes, samples, shell):
    result = atria.analyse(samples, corrections="saved/near.corrections.tsv", **AS_RECORDED)
    shutil.rmtree("saved")
    pickle.loads(pickle.dumps(result)).write_marks("near.new")
    (ventricular,) = shell("rdann -r near -a new -p V").splitlines()
    assert int(ventricular.split()[1]) == round(128 * changes.time[0])


@pytest.mark.parametrize("is_in_memory", [False, True])
def test_the_call_that_a_report_shows_makes_it_again_with_the_saved_table(is_in_memory, changes, samples):
    def figures():
        return json.loads(re.search(r'application/json">(.*?)</script>', Path("r.html").read_text(), re.S)[1])

    ecg, keywords = (samples, AS_RECORDED | {"name": "near"}) if is_in_memory else ("fixtures/near", {})
    atria.analyse(ecg, lead=0, end=100, **keywords).report("r.html")
    shutil.copy("saved/near.corrections.tsv", ".")
    exec(figures()["renewal"], {"atria": atria, "ecg": ecg})
    assert [figures()["row"][column] for column in ("corrections", "lead", "to")] == [4, "II", 100]


def test_a_batch_corrects_the_records_that_have_a_table(changes, printed):
    table = atria.analyse_many("fixtures", corrections="saved")
    assert differences(table, printed("atria -r fixtures --corrections saved")) == []


def test_records_of_one_name_cannot_share_a_table(changes):
    shutil.copytree("fixtures", "again")
    table = atria.analyse_many(["fixtures/near", "again/near", "fixtures/far"], corrections="saved")
    assert table.error.notna().tolist() == [True, True, False]
    with pytest.raises(NotADirectoryError, match="must be a folder"):
        atria.analyse_many("fixtures", corrections="saved/near.corrections.tsv")


@pytest.mark.parametrize("function", [atria.analyse, atria.analyse_many])
def test_a_folder_without_the_table_is_warned_of(function, changes):
    with pytest.warns(atria.AtriaWarning, match="no table such as far.corrections.tsv"):
        function("fixtures/far", corrections="saved")


def test_an_empty_table_changes_nothing_and_a_wrong_row_is_named(changes):
    assert atria.analyse("fixtures/near", corrections=changes[:0]).summary["PVC"] == 0
    with pytest.raises(ValueError, match="corrections, line 2.* not an action"):
        atria.analyse("fixtures/near", corrections=changes.assign(action="mend"))
