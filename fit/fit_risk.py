"""Fits the two risk curves on the challenge's learning set, and writes plugins/src/risk/fitted.rs.

usage: ATRIA_DATA=DIR python fit/fit_risk.py    with `atria` on PATH
"""

import csv
import os
import subprocess
from pathlib import Path

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score

TARGET = Path(__file__).parents[1] / "plugins/src/risk/fitted.rs"
#: p37 and p38 repeat p01 and p02.
RECORDS = [f"{kind}{k:02}" for kind in "np" for k in range(1, 51) if kind == "n" or k not in (37, 38)]
HEAD = """\
//! The intercept and slope of each score's log odds in ln(1 + rate).
//!
//! Written by `fit/fit_risk.py` from the learning set of the PAF Prediction Challenge Database.

"""


def constant(name: str, rates: list[str], truth: list[bool]) -> str:
    """The Rust constant of a logistic curve, with both groups weighted alike."""
    x = np.log1p(np.array(rates, dtype=float))[:, None]
    curve = LogisticRegression(class_weight="balanced").fit(x, truth)
    right = int(np.sum(curve.predict(x) == truth))
    print(f"{name}: ROC area {roc_auc_score(truth, x[:, 0]):.2f}, {right} of {len(truth)} right as fitted")
    return f"pub(super) const {name}: [f64; 2] = [{curve.intercept_[0]:.3f}, {curve.coef_[0, 0]:.3f}];\n"


def main() -> None:
    """Measures the records and fits both curves."""
    folder = Path(os.environ["ATRIA_DATA"], "afpdb")
    table = subprocess.check_output(["atria", "-r", *RECORDS], cwd=folder, text=True)
    rows = [row for row in csv.DictReader(table.splitlines(), delimiter="\t") if row["risk_prone"] != "NA"]
    paf = [row for row in rows if row["record"].startswith("p")]
    prone = constant("PRONE", [row["ectopy_recent"] for row in rows], [row in paf for row in rows])
    near = [int(row["record"][1:]) % 2 == 0 for row in paf]
    TARGET.write_text(HEAD + prone + constant("IMMINENT", [row["ectopy_latest"] for row in paf], near))


if __name__ == "__main__":
    main()
