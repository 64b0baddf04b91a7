"""The result of `analyse`."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _core, _display
from ._live import Live
from ._neurokit import neurokit_dictionaries
from ._renewal import report_call
from ._request import Request
from ._settings import FilePath
from ._warnings import faults

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Result:
    """What `analyse` found in one recording. It shows itself in a notebook, and can be pickled.

    A pickle holds the tables, and the samples if they came from memory. `plot`, `report` and
    `write_marks` read the samples, so they need a record's files to be where they were.

    Attributes
    ----------
    summary
        The row of `atria`, by the names of its columns. What cannot be measured is NaN.
    warnings
        The message of each warning.
    name, fs, leads
        The recording's name, its samples per second, and the ECG leads that were read.
    lead
        The lead in which the waves were measured.

    Examples
    --------
    >>> result = atria.analyse("fixtures/near", lead="II")
    >>> result.name, result.fs, result.leads, result.summary["lead"]
    ('near', 128.0, ['II', 'V1'], 'II')
    """

    def __init__(
        self, request: Request, analysis: _core.Analysis, found: _core.Found, beats: dict[str, Any], call: str
    ) -> None:
        self._found, self._beats, self._live = found, beats, Live(request, analysis, beats)
        self._call = call
        self.name: str = request.name
        self.fs: float = found["fs"]
        self.leads: list[str] = list(found["leads"])
        self.lead: str = self.leads[found["lead"]]
        self.summary: dict[str, Any] = {"record": self.name, **found["summary"]}
        self.warnings: list[str] = [str(warning) for warning in faults(found["notes"])]

    @cached_property
    def beats(self) -> pd.DataFrame:
        """A row for each beat: the table of `pfeat`, each wave's onset, peak and offset in s, and `rhythm`.

        >>> beats = atria.analyse("fixtures/near").beats
        >>> bool((1000 * (beats.P_offset - beats.P_onset) - beats.P_dur).abs().max() < 1e-6)
        True
        """
        text = {name: pd.Series(self._beats[name], dtype=str) for name in ("label", "rhythm")}
        return pd.DataFrame(self._beats | text, copy=True)

    @cached_property
    def windows(self) -> pd.DataFrame:
        """The row of `atria` for each `window`, or else for the whole recording alone.

        >>> atria.analyse("fixtures/near", window="5:00").windows["from"].tolist()
        [0.0, 300.0]
        """
        return pd.DataFrame([{"record": self.name, **row} for row in self._found["windows"]])

    @cached_property
    def rhythms(self) -> pd.DataFrame:
        """A row for each episode: the times of its first and last beats, its rhythm, and its beats.

        The rhythms are sinus, bigeminy, trigeminy, run, AF and paced. AF covers flutter.

        >>> rhythms = atria.analyse("fixtures/rhythms").rhythms
        >>> rhythms.query("rhythm == 'AF'")[["start", "end"]].round(-1).to_dict("records")
        [{'start': 140.0, 'end': 190.0}]
        """
        return pd.DataFrame(self._found["rhythms"], columns=["start", "end", "rhythm", "beats"])

    @cached_property
    def quality(self) -> pd.DataFrame:
        """A row for each stretch: its start, its end, and each lead's grade in a column of its own.

        The grades are clean, noisy (beats can be found, but shapes cannot be trusted) and unreadable.
        The rules alone grade nothing, so with `plain` there is no row.

        >>> quality = atria.analyse("fixtures/rhythms").quality
        >>> quality.query("start <= 215 < end")[["II", "V1"]].to_dict("records")
        [{'II': 'unreadable', 'V1': 'unreadable'}]
        """
        columns = ["start", "end"]
        for place, lead in enumerate(self.leads):
            columns.append(f"{lead}.{place}" if lead in columns else lead)
        rows = [(start, end, *grades) for start, end, grades in self._found["quality"]]
        return pd.DataFrame(rows, columns=columns)

    @property
    def blocked(self) -> NDArray[np.float64]:
        """The time of each premature P wave that was not conducted. Those are no beats.

        >>> atria.analyse("fixtures/far").blocked.tolist()
        []
        """
        return np.array(self._found["blocked"], dtype=np.float64)

    def plot(
        self,
        start: float | None = None,
        seconds: float = 10,
        *,
        lead: str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draws a strip of the ECG with its waves, labels, rhythms and noise. It needs matplotlib.

        Parameters
        ----------
        start, seconds
            Where the strip starts and how long it is, in s. The default start is that of the analysis.
        lead
            One of `leads`. The default is the measured one, whose wave limits are shown in any case.
        ax
            The axes to draw on. The default is those of a new figure. They are returned.

        Examples
        --------
        >>> ax = atria.analyse("fixtures/near").plot(start=60, seconds=10)
        >>> [float(limit) for limit in ax.get_xlim()]
        [60.0, 70.0]
        """
        from ._plot import draw_strip

        return draw_strip(self.name, self._found, self._beats, self._live, start, seconds, lead, ax)

    def report(self, path: FilePath, *, show_patient: bool = False) -> None:
        """Writes the report of `atria --report`: one HTML file that needs no network.

        `show_patient` shows an EDF file's patient field, which may hold a name and a date of birth.

        >>> atria.analyse("fixtures/near").report("near.html")
        >>> import pathlib
        >>> "<title>near" in pathlib.Path("near.html").read_text(encoding="utf-8")
        True
        """
        if not str(path).lower().endswith((".html", ".htm")):
            raise ValueError(f"a report is a web page, so its name must end in .html, which {path} does not")
        analysis, renewal = self._live.analysis(), report_call(self._call, path, show_patient)
        settings = self._live.request.settings
        analysis.write_report(self._live.output(path), settings, bool(show_patient), renewal)

    def write_marks(self, path: FilePath) -> None:
        """Writes the beats, waves, labels and rhythms as a WFDB annotation file, as `pacann` does.

        >>> result = atria.analyse("fixtures/rhythms")
        >>> result.write_marks("rhythms.pac")
        >>> import wfdb
        >>> wfdb.rdann("rhythms", "pac").symbol.count("V") == result.summary["PVC"]
        True
        """
        analysis = self._live.analysis()
        analysis.write_marks(self._live.output(path))

    def to_neurokit(self) -> tuple[dict[str, Any], dict[str, list[float]]]:
        """The dictionaries that NeuroKit2's `ecg_peaks` and `ecg_delineate` return, with our marks.

        They hold sample numbers, and NaN for a wave that a beat lacks. atria marks no Q or S peak.

        >>> import neurokit2 as nk
        >>> peaks, waves = atria.analyse("fixtures/far").to_neurokit()
        >>> round(60_000 / float(nk.hrv_time(peaks, sampling_rate=128).HRV_MeanNN[0]), -1)
        70.0
        """
        return neurokit_dictionaries(self._beats, self.fs, self._found["span"])

    def __repr__(self) -> str:
        return _display.as_text(self.name, self._found)

    def _repr_html_(self) -> str:
        return _display.as_html(self.name, self._found)
