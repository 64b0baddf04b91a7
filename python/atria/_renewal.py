"""The Python call that makes a report again, with the corrections that a reviewer saves from it."""

import os
from collections.abc import Sequence

from . import _core
from ._request import File, Request, Signals
from ._settings import FilePath


def analysis_call(request: Request, leads: Sequence[str] | None, units: str | None) -> str:
    """The call of `analyse` for `request` and its saved table. Whatever is in memory is called `ecg`."""
    settings, source = request.settings, request.source
    path = _core.without_login(source.path) if isinstance(source, File) else None
    record = request.name if isinstance(source, Signals) else _core.names_of([path or request.name])[0]
    keywords = {
        "fs": settings.fs,
        "leads": leads if leads is None or isinstance(leads, str) else [str(lead) for lead in leads],
        "units": units,
        "name": None if path and request.name == record else request.name,
        "lead": settings.lead,
        "start": settings.start,
        "end": settings.end,
        "delineator": settings.delineator != "default" and settings.delineator,
        "luca": settings.luca,
        "bands": settings.bands,
        "annotator": settings.annotator,
        "marks": settings.marks and settings.marks.name,
        "as_labelled": settings.as_labelled,
        "corrections": f"{record}.corrections.tsv",
    }
    given = ", ".join(f"{keyword}={value!r}" for keyword, value in keywords.items() if value)
    return f"atria.analyse({repr(path) if path else 'ecg'}, {given})"


def report_call(analysis: str, path: FilePath, show_patient: bool) -> str:
    """The call `analysis`, followed by the one that writes its report to `path`."""
    return f"{analysis}.report({os.fspath(path)!r}{', show_patient=True' if show_patient else ''})"
