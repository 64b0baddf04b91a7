"""Compares the package's tables with those that the tools print."""

import numpy as np
import pandas as pd

#: What `analyse` needs to know of the `samples` fixture.
AS_RECORDED = {"fs": 128, "leads": ["II", "V1"], "units": "mV"}


def differences(ours, printed):
    """The columns of `printed` in which `ours`, a row or a table, differs in the eight printed digits."""
    ours = pd.DataFrame([ours]) if isinstance(ours, dict) else ours
    assert list(ours.columns[: printed.shape[1]]) == list(printed.columns)
    assert len(ours) == len(printed) > 0

    def agrees(column):
        if printed[column].dtype.kind in "if":
            return np.allclose(ours[column].astype(float), printed[column], rtol=1e-7, atol=0, equal_nan=True)
        return ours[column].fillna("").tolist() == printed[column].fillna("").tolist()

    return [column for column in printed if not agrees(column)]
