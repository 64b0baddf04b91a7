"""Finds a reviewer's corrections for a recording."""

import os
from dataclasses import replace
from pathlib import Path

import pandas as pd

from . import _core
from ._request import Content, File, Request
from ._settings import FilePath, content_of
from ._warnings import AtriaWarning, faults


def corrected(request: Request, table: Content | None) -> Request:
    """`request` with the corrections in `table`."""
    return replace(request, settings=replace(request.settings, corrections=table))


def table_of(
    request: Request, corrections: FilePath | pd.DataFrame | None
) -> tuple[Content | None, list[AtriaWarning]]:
    """The table for `request` in a DataFrame, a file or a folder, and the warning if there is none."""
    if corrections is None:
        return None, []
    if isinstance(corrections, pd.DataFrame):
        frame = corrections.reset_index() if corrections.index.name == "time" else corrections
        return Content("corrections", frame.to_csv(sep="\t", index=False).encode()), []
    if not isinstance(corrections, str | os.PathLike):
        raise TypeError("corrections must be a path, or a DataFrame with the columns time, action and value")
    name = _core.names_of([request.source.path])[0] if isinstance(request.source, File) else request.name
    [(file, fault)], notes = _core.tables_of(Path(corrections).expanduser(), [(name, name)])
    if fault is not None:
        raise ValueError(fault)
    return None if file is None else content_of(file), faults(notes)
