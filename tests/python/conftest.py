"""What the tests of the Python package share. They need it installed: `pip install ./python`."""

import io

import matplotlib
import pandas as pd
import pytest
import wfdb

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, repository, monkeypatch):
    """Each test runs in the folder of `shell`, which has `fixtures/` in it."""
    (tmp_path / "fixtures").symlink_to(repository / "fixtures")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("WFDB", raising=False)
    yield
    if pyplot := getattr(matplotlib, "pyplot", None):
        pyplot.close("all")


@pytest.fixture
def printed(shell):
    """Runs a tool, and gives the table that it prints."""
    text_columns = {"record": str, "lead": str}
    return lambda command: pd.read_csv(io.StringIO(shell(command)), sep="\t", dtype=text_columns)


@pytest.fixture
def samples():
    """The first two minutes of `near` in mV: the leads II and V1 at 128 Hz."""
    return wfdb.rdrecord("fixtures/near", sampto=120 * 128).p_signal
