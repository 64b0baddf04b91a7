"""Finds a reviewer's corrections for a recording."""

import os
from dataclasses import replace
from pathlib import Path

import pandas as pd

from . import _core
from ._request import Content, File, Request
from ._settings import FilePath, content_of
from ._warnings import AtriaWarning


def corrected(request: Request, corrections: FilePath | pd.DataFrame | None) -> Request:
    """`request` with the corrections in a table, in a file, or in its own file within a folder."""
    if corrections is None:
        return request
    if isinstance(corrections, pd.DataFrame):
        frame = corrections.reset_index() if corrections.index.name == "time" else corrections
        table = Content("corrections", frame.to_csv(sep="\t", index=False).encode())
    elif isinstance(corrections, str | os.PathLike):
        name = _core.names_of([request.source.path])[0] if isinstance(request.source, File) else request.name
        file = _core.corrections_file(Path(corrections).expanduser(), name)
        if file is None:
            return request
        table = content_of(file)
    else:
        raise TypeError("corrections must be a path, or a DataFrame with the columns time, action and value")
    return replace(request, settings=replace(request.settings, corrections=table))


def nothing_corrected(folder: object, name: str | None) -> AtriaWarning:
    """The warning on a `folder` that has no table for any recording. One of those is called `name`."""
    message = f"nothing is corrected: {folder} has no table such as {name}.corrections.tsv"
    return AtriaWarning(message, "corrections_unused")
