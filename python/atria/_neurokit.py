"""Our marks in the form that NeuroKit2 gives its own."""

import math
from typing import Any

import numpy as np

#: The column of `Result.beats` behind each key of `ecg_delineate`. We mark no Q or S peak.
WAVE_COLUMNS = {
    "ECG_P_Peaks": "P_peak",
    "ECG_P_Onsets": "P_onset",
    "ECG_P_Offsets": "P_offset",
    "ECG_Q_Peaks": None,
    "ECG_R_Onsets": "QRS_onset",
    "ECG_R_Offsets": "QRS_offset",
    "ECG_S_Peaks": None,
    "ECG_T_Peaks": "T_peak",
    "ECG_T_Onsets": "T_onset",
    "ECG_T_Offsets": "T_offset",
}


def neurokit_dictionaries(
    beats: dict[str, Any], fs: float, span: tuple[int, int]
) -> tuple[dict[str, Any], dict[str, list[float]]]:
    """The dictionaries of `ecg_peaks` and `ecg_delineate`, for `beats` within the samples `span`."""
    first, end = span

    def sample_numbers(column: str | None) -> list[float]:
        if column is None:
            return [math.nan] * len(beats["time"])
        # NeuroKit2 indexes the signal with these, so one that lies beyond its ends is left out.
        return [int(it) if first <= it < end else math.nan for it in np.floor(beats[column] * fs + 0.5)]

    peaks = {
        "method_peaks": "atria",
        "method_fixpeaks": "None",
        "ECG_R_Peaks": np.floor(beats["time"] * fs + 0.5).astype(np.int64).clip(first, end - 1),
        "sampling_rate": int(fs) if fs.is_integer() else fs,
    }
    return peaks, {key: sample_numbers(column) for key, column in WAVE_COLUMNS.items()}
