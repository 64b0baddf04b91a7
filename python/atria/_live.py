"""Keeps the compiled analysis of a result at hand, for whatever must read its samples again."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from . import _core
from ._request import Content, File, Request
from ._settings import FilePath


class Live:
    """A compiled analysis, and the request that gives the same one in any folder and process.

    The compiled part cannot be pickled. An analysis is deterministic, so it is run again when needed.
    """

    def __init__(self, request: Request, analysis: _core.Analysis, beats: dict[str, Any]) -> None:
        self._analysis: _core.Analysis | None = analysis
        self._beats, self._folder = beats, _current_folder()
        self._files = [Path(file).absolute() for file in analysis.files()]
        if (location := analysis.location()) is not None:
            request = replace(request, source=File(location))
        for given in filter(None, [request.settings.marks, request.settings.corrections]):
            self._files.append(Path(given.name).expanduser().absolute())
        if request.settings.marks is None and (marks := analysis.given_marks()) is not None:
            content = Content(f"{request.name}.{request.settings.annotator}", marks)
            request = replace(request, settings=replace(request.settings, marks=content))
        self.request = request

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_analysis": None}

    def analysis(self) -> _core.Analysis:
        """The analysis. It is run again after pickling, after Ctrl-C, and if its paths no longer hold."""
        has_moved = isinstance(self.request.source, File) and self._folder != _current_folder()
        if self._analysis is None or self._analysis.is_stopped() or has_moved:
            analysis, beats = _core.analyse(self.request, _core.Stop(), with_beats=True)
            if not pd.DataFrame(beats).equals(pd.DataFrame(self._beats)):
                raise ValueError(
                    f"{self.request.name} no longer gives this result, so its files or atria have changed. "
                    "Analyse it again"
                )
            self._analysis, self._folder = analysis, _current_folder()
        return self._analysis

    def output(self, path: FilePath) -> Path:
        """`path`, once its folder exists and it is known not to replace or hide the input."""
        output = Path(path).expanduser()
        is_input = output.exists() and any(file.exists() and output.samefile(file) for file in self._files)
        if is_input or output.suffix.lower() in (".hea", ".dat", ".edf"):
            raise ValueError(f"{path} is an input or a file of a record: choose another name")
        output.parent.mkdir(parents=True, exist_ok=True)
        return output


def _current_folder() -> str | None:
    try:
        return os.getcwd()
    except FileNotFoundError:
        return None
