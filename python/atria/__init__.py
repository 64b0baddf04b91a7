"""P waves, premature atrial beats and atrial fibrillation, with the same numbers as the `atria` command.

Times are seconds from the recording's start, durations are ms and amplitudes are µV. What cannot be
measured is NaN. atria is research software, not a medical device.

The examples read the simulated records in the repository's `fixtures/`.

>>> import atria
>>> result = atria.analyse("fixtures/near")
>>> result.summary["PAC"] > 30
True
"""

from ._analyse import analyse, detect
from ._batch import analyse_many
from ._core import VERSION as __version__
from ._result import Result
from ._series import ctm, hrv, slope
from ._warnings import AtriaWarning

__all__ = [
    "AtriaWarning",
    "Result",
    "__version__",
    "analyse",
    "analyse_many",
    "ctm",
    "detect",
    "hrv",
    "slope",
]
