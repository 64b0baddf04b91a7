"""Many recordings on all cores."""

from __future__ import annotations

import inspect
import math
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _core, _readers
from ._corrections import corrected
from ._inputs import path_of, request_of
from ._request import Settings
from ._settings import FilePath, content_of, settings_of
from ._warnings import AtriaWarning, check_rate, faults, give


@dataclass
class Job:
    """One recording, and what came of it."""

    ecg: Any
    #: What its rows call it.
    name: str = ""
    #: The file of its corrections, if it has one.
    table: Path | None = None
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
        raise TypeError(
            "marks= and name= work for one recording only. Use annotator=, or a dictionary of names"
        )
    if unknown := options.keys() - inspect.signature(settings_of).parameters.keys():
        raise TypeError(f"analyse_many has no keyword {min(unknown)}=. It takes those of analyse")
    if corrections is not None and not os.path.isdir(path_of(corrections) or ""):
        raise NotADirectoryError("corrections must be a folder that holds NAME.corrections.tsv for each")
    batch, jobs = Batch(leads, settings_of(fs=fs, **options), _core.Stop()), _jobs(records)
    if corrections is not None:
        _assign_tables([job for job in jobs if not job.rows], corrections)

    # These threads only wait for those of the compiled module, and keep each of them supplied.
    with ThreadPoolExecutor(_core.thread_count()) as waiters:
        try:
            list(waiters.map(lambda job: _analyse(job, batch), [job for job in jobs if not job.rows]))
        finally:
            batch.stop.set()
            waiters.shutdown(cancel_futures=True)
    give(_each_kind(jobs))
    rows = [{"record": job.name, **row} for job in jobs for row in job.rows]
    table = pd.DataFrame(rows) if rows else pd.DataFrame(columns=["record"])
    table["error"] = table.pop("error") if "error" in table else math.nan
    return table


def _jobs(records: Any) -> list[Job]:
    """A job for each of `records`, and for each record of a folder or list among them."""
    if isinstance(records, Mapping):
        return [_named_job(ecg, str(name)) for name, ecg in records.items()]
    if path_of(records) is not None:
        records = [records]
    is_table = isinstance(records, pd.DataFrame | np.ndarray) and records.ndim == 2
    if is_table or not isinstance(records, Iterable):
        raise TypeError("analyse_many takes a folder, or a list of recordings. For one, use analyse")
    jobs = [job for ecg in records for job in _jobs_of(ecg)]
    in_files = [job for job in jobs if isinstance(job.ecg, str) and not job.rows]
    for job, name in zip(in_files, _core.names_of([job.ecg for job in in_files]), strict=True):
        job.name = name
    for place, job in enumerate(jobs):
        job.name = job.name or _readers.name_of(job.ecg) or str(place)
    return jobs


def _named_job(ecg: Any, name: str) -> Job:
    job = Job(ecg, name)
    try:
        job.ecg = path_of(ecg) or ecg
    except ValueError as error:
        job.fail(error)
    return job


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


def _assign_tables(jobs: list[Job], folder: FilePath) -> None:
    """Gives each of `jobs` its table of corrections in `folder`, or fails it if none can be chosen."""
    places: dict[int, int] = {}
    records = []
    for place, job in enumerate(jobs):
        if isinstance(job.ecg, str):
            records.append((_core.names_of([job.ecg])[0], _core.without_login(job.ecg)))
        else:
            records.append((job.name, f"{job.name} (item {places.setdefault(id(job.ecg), place)})"))
    tables, notes = _core.tables_of(Path(folder).expanduser(), records)
    for job, (file, fault) in zip(jobs, tables, strict=True):
        job.table = file
        if fault is not None:
            job.fail(ValueError(fault))
    if notes:
        jobs[0].warnings += faults(notes)


def _analyse(job: Job, batch: Batch) -> None:
    try:
        request = request_of(job.ecg, batch.leads, job.name, batch.settings)
        request = corrected(request, None if job.table is None else content_of(job.table))
        analysis, _ = _core.analyse(request, batch.stop, with_beats=False)
        found = analysis.found()
        check_rate(found["notes"], batch.settings.fs)
    except Exception as error:  # Another package's reader may raise any kind.
        job.fail(error)
    else:
        job.rows = found["windows"]
        job.warnings += faults(found["notes"])


def _each_kind(jobs: list[Job]) -> Iterator[AtriaWarning]:
    """One warning for each kind, which says how many recordings have it."""
    of_kind = defaultdict(list)
    for job in jobs:
        for kind, warning in {warning.kind: warning for warning in reversed(job.warnings)}.items():
            of_kind[kind].append(warning)
    for kind, (first, *others) in of_kind.items():
        count = f"{kind} in {1 + len(others)} of {len(jobs)} records"
        yield AtriaWarning(f"{count}. For example, {first}", kind)
