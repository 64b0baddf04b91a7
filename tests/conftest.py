"""What the Python tests share. They run the tools in ATRIA_BIN, or else in target/debug."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parent.parent
TOOLS = Path(os.environ.get("ATRIA_BIN", REPOSITORY / "target/debug")).resolve()


@pytest.fixture
def repository():
    return REPOSITORY


@pytest.fixture
def shell(tmp_path):
    """Runs a script in a scratch folder, with the tools and fixtures in reach, and gives its output."""
    assert (TOOLS / "atria").exists(), "build the tools first: cargo build"
    path = os.pathsep.join([str(TOOLS), str(Path(sys.executable).parent), os.environ["PATH"]])
    env = os.environ | {"PATH": path, "WFDB": f". {REPOSITORY / 'fixtures'}"}

    def run(script, code=0):
        command = ["bash", "-e", "-o", "pipefail", "-c", script]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        return done.stdout

    return run
