"""Makes a request of whatever kind of ECG the user gave."""

import math
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from . import _core, _readers
from ._arrays import signals_of_array
from ._frames import source_of_frame
from ._request import File, Request, Settings

#: What messages and tables call samples that have no name.
UNNAMED = "samples"


def path_of(ecg: Any) -> str | None:
    """The text of `ecg`, if it is a path or the name of a record."""
    if not isinstance(ecg, str | os.PathLike):
        return None
    path = os.path.expanduser(os.fsdecode(ecg))
    if path != path.encode(errors="replace").decode():
        raise ValueError(f"the path {path!r} is not valid Unicode: rename the file")
    return path


def request_of(ecg: Any, leads: Sequence[str] | None, name: str | None, settings: Settings) -> Request:
    """The request to analyse `ecg`. It holds a copy of any samples, so the caller may change theirs."""
    names = None if leads is None else [leads] if isinstance(leads, str) else [str(lead) for lead in leads]
    if names == []:
        raise ValueError("leads is empty: name some, or leave it out")
    name = None if name is None else str(name)
    if (path := path_of(ecg)) is not None:
        if names is not None:
            raise ValueError("a record names its own leads, so leave out leads=. To measure one, use lead=")
        if os.path.isdir(path) and not path.endswith("/") and _core.records_of(path)[0] != [path]:
            raise IsADirectoryError(f"{path} is a folder. For all of its records, use analyse_many")
        return Request(name or _core.names_of([path])[0], File(path), settings)
    name = name or _readers.name_of(ecg) or UNNAMED
    if (read := _readers.read(ecg, names)) is not None:
        if settings.fs is not None and not math.isclose(settings.fs, read.fs):
            raise ValueError(f"the recording says {read.fs:g} Hz, not {settings.fs:g}. Leave out fs=")
        return Request(name, read.signals, replace(settings, fs=read.fs))
    if isinstance(ecg, pd.Series):
        ecg = ecg.to_frame()
    if isinstance(ecg, pd.DataFrame):
        return Request(name, source_of_frame(ecg, names), settings)
    return Request(name, signals_of_array(ecg, names), settings)
