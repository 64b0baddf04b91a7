"""Runs a tool on each record of a database, with networks that were not fitted on that record."""

import csv
import os
import shutil
import subprocess
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from scoring import derived

#: The name of the model that is built into the tools.
SHIPPED = "shipped"

#: The rows of a tool's table, each with its cells by column.
Table = list[dict[str, str]]


class ScoringError(Exception):
    """A row cannot be scored, for a reason that the user can mend."""


def run(*command: str | Path, environment: dict[str, str] | None = None) -> str:
    """What a tool prints. Its warnings are shown only if it fails."""
    if not shutil.which(command[0]):
        raise ScoringError(f"{command[0]} is not on PATH. Build the tools, and add target/release to it.")
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode != 0:
        raise ScoringError(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def read_table(text: str) -> Table:
    """The rows of a table that a tool printed."""
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


@dataclass(frozen=True)
class Trial:
    """One command on one database."""

    database: str
    command: list[str]
    #: The folder that the fits wrote to, with a folder for each model.
    work: Path
    #: The folder for the marks under test.
    out: Path
    #: The model for every record. With None, each record gets the fold that left it out.
    model: str | None

    @property
    def source(self) -> Path:
        """The folder of the records."""
        return derived.folder(self.database, self.work)

    @property
    def names(self) -> list[str]:
        """The names of the records."""
        return (self.source / "RECORDS").read_text().split()

    def model_of(self, name: str) -> str:
        """The model that analyses the record `name`."""
        return self.model or str(derived.fold_of(self.database, name))

    def environment(self, model: str) -> dict[str, str]:
        """The environment in which a tool uses `model`."""
        environment = {key: value for key, value in os.environ.items() if key != "ATRIA_WEIGHTS"}
        if model == SHIPPED:
            return environment
        if not (self.work / model).is_dir():
            raise ScoringError(f"{self.work / model} holds no model. Fit it, or use --model {SHIPPED}.")
        return environment | {"ATRIA_WEIGHTS": str(self.work / model)}

    def annotate(self, annotator: str = "test", *flags: str) -> Table:
        """Writes `annotator` in `out` for each record, and returns the rows that the tool printed.

        Each header is copied beside the marks, which makes a record that bxb and wavecmp can open.
        """
        self.out.mkdir(parents=True, exist_ok=True)

        def annotate_record(name: str) -> Table:
            # The records run side by side, so each needs only one thread.
            environment = self.environment(self.model_of(name)) | {"RAYON_NUM_THREADS": "1"}
            files: list[str | Path] = ["-r", self.source / name, "-o", annotator, "--out-dir", self.out]
            printed = run(*self.command, *flags, *files, environment=environment)
            shutil.copyfile(self.source / f"{name}.hea", self.out / f"{name}.hea")
            return read_table(printed)

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return [row for table in pool.map(annotate_record, self.names) for row in table]

    def summarise(self) -> Table:
        """The rows of a tool that takes many records. It is called once for each model."""
        source, batches = self.source, defaultdict(list)
        for name in self.names:
            batches[self.model_of(name)].append(source / name)
        rows = []
        for model, batch in batches.items():
            rows += read_table(run(*self.command, "-r", *batch, environment=self.environment(model)))
        return rows
