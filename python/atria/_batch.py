"""Many recordings on all cores."""

from __future__ import annotations

import inspect
import math
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from . import _core
from ._corrections import corrected, nothing_corrected
from ._inputs import UNNAMED, path_of, request_of
from ._request import Settings
from ._settings import FilePath, settings_of
from ._warnings import AtriaWarning, check_rate, faults, give


@dataclass
class Job:
    """One recording, and what came of it."""

    ecg: Any
    #: What its rows call it. It is None while that is still to be taken from the recording.
    name: str | None = None
    #: The file of its corrections, if it has one.
    table: str | None = None
    rows: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[AtriaWarning] = field(default_factory=list)

    def fail(self, error: Exception) -> None:
        """Gives the recording a row that holds only `error`."""
        self.rows = [{"error": str(error)}]
        self.warnings.append(AtriaWarning(f"{self.name}: {error}", "failed"))


@dataclass(frozen=True)
class Batch:
    """What all the jobs share."""

    leads: Sequence[str] | None
    settings: Settings
    corrections: FilePath | None
    stop: _core.Stop


def analyse_many(
    records: FilePath | Iterable[Any] | Mapping[Any, Any],
    fs: float | None = None,
    *,
    leads: Sequence[str] | None = None,
    corrections: FilePath | None = None,
    **options: Any,
) -> pd.DataFrame:
    """The table of `atria`, with a row for each recording or each window, computed on all cores.

    A recording that fails does not stop the others. Its row holds only its name and, in the last
    column `error`, the reason. Each kind of warning is given once.

    Parameters
    ----------
    records
        A folder or a RECORDS file; a list of those, and of whatever `analyse` takes; or a dictionary
        that gives each recording its name.
    corrections
        A folder that holds NAME.corrections.tsv for each recording that was corrected.
    fs, leads, **options
        The keywords of `analyse`, for every recording.

    Examples
    --------
    >>> table = atria.analyse_many("fixtures")
    >>> table.record.tolist(), table.AF_episodes.tolist()
    (['far', 'near', 'rhythms'], [0, 0, 1])
    """
    if "marks" in options or "name" in options:
        raise TypeError("marks= and name= serve one recording. Use annotator=, or a dictionary of names")
    if unknown := options.keys() - inspect.signature(settings_of).parameters.keys():
        raise TypeError(f"analyse_many has no keyword {min(unknown)}=. It takes those of analyse")
    if corrections is not None and not os.path.isdir(path_of(corrections) or ""):
        raise NotADirectoryError("corrections must be a folder that holds NAME.corrections.tsv for each")
    batch, jobs = Batch(leads, settings_of(fs=fs, **options), corrections, _core.Stop()), _jobs(records)

    def run(place: int) -> None:
        if not jobs[place].rows:
            _analyse(jobs[place], place, batch)

    # These threads only wait for those of the compiled module, and keep each of them supplied.
    with ThreadPoolExecutor(_core.thread_count()) as waiters:
        try:
            list(waiters.map(run, range(len(jobs))))
        finally:
            batch.stop.set()
            waiters.shutdown(cancel_futures=True)
    if corrections is not None and jobs:
        _check_tables(jobs, corrections)
    give(_each_kind(jobs))
    rows = [{"record": job.name, **row} for job in jobs for row in job.rows]
    table = pd.DataFrame(rows) if rows else pd.DataFrame(columns=["record"])
    table["error"] = table.pop("error") if "error" in table else math.nan
    return table


def _jobs(records: Any) -> list[Job]:
    """A job for each of `records`, and for each record of a folder or list among them."""
    if isinstance(records, Mapping):
        return [Job(ecg, str(name)) for name, ecg in records.items()]
    if path_of(records) is not None:
        records = [records]
    is_table = isinstance(records, pd.DataFrame | np.ndarray) and records.ndim == 2
    if is_table or not isinstance(records, Iterable):
        raise TypeError("analyse_many takes a folder, or a list of recordings. For one, use analyse")
    jobs = [job for ecg in records for job in _jobs_of(ecg)]
    in_files = [job for job in jobs if isinstance(job.ecg, str) and not job.rows]
    for job, name in zip(in_files, _core.names_of([job.ecg for job in in_files]), strict=True):
        job.name = name
    return jobs


def _jobs_of(ecg: Any) -> list[Job]:
    try:
        if (path := path_of(ecg)) is None:
            return [Job(ecg)]
        paths, doubts = _core.records_of(path)
    except (OSError, ValueError) as error:
        job = Job(ecg, str(ecg))
        job.fail(error)
        return [job]
    jobs = [Job(path) for path in paths]
    jobs[0].warnings += [AtriaWarning(doubt, "header") for doubt in doubts]
    return jobs


def _analyse(job: Job, place: int, batch: Batch) -> None:
    """Does `job`, which is called by its `place` in the list if it has no name."""
    try:
        request = request_of(job.ecg, batch.leads, job.name, batch.settings)
        job.name = job.name or (str(place) if request.name == UNNAMED else request.name)
        request = corrected(replace(request, name=job.name), batch.corrections)
        job.table = request.settings.corrections.name if request.settings.corrections else None
        analysis, _ = _core.analyse(request, batch.stop, with_beats=False)
        found = analysis.found()
        check_rate(found["notes"], batch.settings.fs)
    except Exception as error:  # Another package's reader may raise any kind.
        job.name = job.name or str(place)
        job.fail(error)
    else:
        job.rows = found["windows"]
        job.warnings += faults(found["notes"])


def _check_tables(jobs: list[Job], folder: FilePath) -> None:
    """Fails the recordings that share a table of corrections, whose times fit one of them at most."""
    owners = defaultdict(set)
    for job in jobs:
        if job.table is not None:
            owners[job.table].add(job.ecg if isinstance(job.ecg, str) else id(job.ecg))
    for job in jobs:
        if job.table is not None and len(owners[job.table]) > 1:
            job.fail(ValueError(f"{job.table} fits several records of one name. Analyse them separately"))
    if not owners:
        jobs[0].warnings.append(nothing_corrected(folder, jobs[0].name))


def _each_kind(jobs: list[Job]) -> Iterator[AtriaWarning]:
    """One warning for each kind, which says how many recordings have it."""
    of_kind = defaultdict(list)
    for job in jobs:
        for kind, warning in {warning.kind: warning for warning in reversed(job.warnings)}.items():
            of_kind[kind].append(warning)
    for kind, (first, *others) in of_kind.items():
        count = f"{kind} in {1 + len(others)} of {len(jobs)} records"
        yield AtriaWarning(f"{count}, as in {first}", kind)
