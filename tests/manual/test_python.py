"""The manual's Python, which reads our files with pandas and PhysioNet's wfdb package."""

import re


def test_the_python_of_the_manual_runs_and_both_ways_give_the_same_p_duration(shell, repository, tmp_path):
    page = (repository / "docs/python-and-r.md").read_text()
    sh, python = ("\n".join(re.findall(rf"```{kind}\n(.*?)```", page, re.S)) for kind in ["sh", "python"])
    shell(sh)
    (tmp_path / "manual.py").write_text(python + "assert abs(durations - beats.P_dur.dropna()).max() < 1e-3")
    shell("python manual.py")
