"""`analyse_many`."""

import shutil
from pathlib import Path

import pytest
import wfdb
from agreement import AS_RECORDED, differences

import atria


def test_a_folder_gives_the_table_of_atria(printed):
    table = atria.analyse_many(Path("fixtures"), window="2:00", lead="II")
    assert differences(table, printed("atria -r fixtures --window 2:00 -s II")) == []
    assert table.error.isna().all()


def test_a_bad_record_gets_a_row_with_its_error_and_the_others_go_on(printed):
    shutil.copy("fixtures/far.hea", ".")
    Path("far.dat").write_bytes(Path("fixtures/far.dat").read_bytes()[:999])
    Path("empty").mkdir()
    with pytest.warns(atria.AtriaWarning, match="failed in 4 of 5 records") as given:
        table = atria.analyse_many(["missing", "far", "fixtures/near", "empty", 7])
    assert table.record.tolist() == ["missing", "far", "near", "empty", "4"]
    assert table.error.notna().tolist() == [True, True, False, True, True]
    assert differences(table[2:3], printed("atria -r near")) == []
    assert len({it.message.kind for it in given}) == len(given)


def test_recordings_in_memory_are_named_by_their_key_their_own_name_or_their_place(samples):
    assert atria.analyse_many({"ann": samples, 7: samples}, **AS_RECORDED).record.tolist() == ["ann", "7"]
    mixed = iter([samples, wfdb.rdrecord("fixtures/far"), samples])
    assert atria.analyse_many(mixed, **AS_RECORDED).record.tolist() == ["0", "far", "2"]


def test_records_that_share_a_name_are_given_in_full():
    shutil.copytree("fixtures", "again")
    assert atria.analyse_many(["fixtures/far", "again/far"]).record.tolist() == ["fixtures/far", "again/far"]


def test_a_mistake_in_the_call_is_raised_and_not_put_in_every_row(samples):
    with pytest.raises(ValueError, match="write mV"):
        atria.analyse_many("fixtures", units="mmHg")
    with pytest.raises(TypeError, match="no keyword windows="):
        atria.analyse_many("fixtures", windows=60)
    with pytest.raises(TypeError, match="For one, use analyse"):
        atria.analyse_many(samples, fs=128)


def test_no_records_give_no_rows():
    assert atria.analyse_many([]).record.tolist() == []
