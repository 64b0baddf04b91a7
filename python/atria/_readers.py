"""The objects that other packages read records into: wfdb's Record and MNE's Raw.

They are known by their attributes, so that neither package has to be imported.
"""

from pathlib import Path
from typing import Any, NamedTuple

from . import _core
from ._arrays import single_precision
from ._request import Signals


class Read(NamedTuple):
    """What such an object holds."""

    fs: float
    signals: Signals


def read(ecg: Any, leads: list[str] | None) -> Read | None:
    """The signals of `ecg`, or those called `leads`, if it is one of these objects."""
    if _is_wfdb(ecg):
        return _of_wfdb(ecg, leads)
    return _of_mne(ecg, leads) if _is_mne(ecg) else None


def name_of(ecg: Any) -> str | None:
    """The name of `ecg`, if it is one of these objects and has one."""
    if _is_wfdb(ecg):
        return str(ecg.record_name) if ecg.record_name else None
    files = getattr(ecg, "filenames", []) if _is_mne(ecg) else []
    return next((Path(file).stem for file in files if file), None)


def _is_wfdb(ecg: Any) -> bool:
    return hasattr(ecg, "sig_name") and hasattr(ecg, "record_name")


def _is_mne(ecg: Any) -> bool:
    return hasattr(ecg, "ch_names") and hasattr(ecg, "get_data")


def _places(leads: list[str], names: list[str]) -> list[int]:
    """Where each of `leads` stands among `names`."""
    if unknown := [lead for lead in leads if lead not in names]:
        raise ValueError(f"there is no signal called {unknown[0]!r}. Choose leads= among {names}")
    return [names.index(lead) for lead in leads]


def _physical_signals(record: Any) -> list[Any]:
    """Each signal of a wfdb Record in its own unit, whichever way the record was read."""
    if getattr(record, "e_p_signal", None) is not None:
        return list(record.e_p_signal)
    if getattr(record, "p_signal", None) is not None:
        return list(record.p_signal.T)
    if getattr(record, "e_d_signal", None) is not None:
        return list(record.dac(expanded=True))
    if getattr(record, "d_signal", None) is not None:
        return list(record.dac().T)
    raise ValueError(f"the record {record.record_name} holds no samples. Read it with wfdb.rdrecord(name)")


def _of_wfdb(record: Any, leads: list[str] | None) -> Read:
    signals = _physical_signals(record)
    names = [name or "" for name in record.sig_name or [""] * len(signals)]
    # WFDB's signals are in mV unless they say otherwise.
    units = [unit or "mV" for unit in record.units or [""] * len(signals)]
    chosen = list(range(len(signals))) if leads is None else _places(leads, names)
    per_frame = 1
    if record.e_p_signal is not None or record.e_d_signal is not None:
        # The signals may differ in rate. Those at the rate of the first ECG lead are kept.
        first = chosen[(_core.ecg_among([names[place] for place in chosen]) or [0])[0]]
        per_frame = record.samps_per_frame[first]
        chosen = [place for place in chosen if record.samps_per_frame[place] == per_frame]
    kept = Signals(
        samples=single_precision(signals[place] for place in chosen),
        names=[names[place] for place in chosen],
        units=[units[place] for place in chosen],
        are_ecg=leads is not None,
    )
    return Read(float(record.fs) * per_frame, kept)


def _of_mne(raw: Any, leads: list[str] | None) -> Read:
    if not hasattr(raw, "filenames"):
        raise TypeError(f"give a continuous recording as an MNE Raw, not {type(raw).__name__}")
    names = list(raw.ch_names)
    chosen = _ecg_channels(raw) if leads is None else _places(leads, names)
    samples = single_precision(raw.get_data(picks=chosen))
    # MNE holds every voltage in volts.
    signals = Signals(samples, [names[place] for place in chosen], ["V"] * len(chosen), are_ecg=True)
    return Read(float(raw.info["sfreq"]), signals)


def _ecg_channels(raw: Any) -> list[int]:
    """The good channels whose type is ECG, or else whose name is: MNE reads all of an EDF file as EEG."""
    good = [place for place, name in enumerate(raw.ch_names) if name not in raw.info["bads"]]
    types = raw.get_channel_types()
    typed = [place for place in good if types[place] == "ecg"]
    named = [good[place] for place in _core.ecg_among([raw.ch_names[place] for place in good])]
    if not typed and not named:
        raise ValueError(f"no good channel is known to be an ECG. Choose leads= among {list(raw.ch_names)}")
    return typed or named
