"""The package as a whole: its examples, its version and what it imports."""

import doctest
import functools
import inspect

import pytest

import atria


def public_items():
    yield "atria", atria
    yield from ((name, getattr(atria, name)) for name in atria.__all__ if not name.startswith("_"))
    for name, item in vars(atria.Result).items():
        if not name.startswith("_"):
            yield f"Result.{name}", item.func if isinstance(item, functools.cached_property) else item


@pytest.mark.parametrize(("name", "item"), public_items(), ids=[name for name, _ in public_items()])
def test_each_public_item_has_an_example_that_holds(name, item):
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(item), {"atria": atria}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried > 0 and failed == 0


def test_the_version_is_that_of_the_tools(shell):
    assert shell("atria --version").split() == ["atria", atria.__version__]


def test_the_networks_are_looked_for_in_atria_weights(shell):
    script = "import atria; atria.analyse('fixtures/far')"
    assert "holds no weights" in shell(f'ATRIA_WEIGHTS=fixtures python -c "{script}" 2>&1', code=1)


def test_only_plot_needs_a_package_beyond_numpy_and_pandas(shell):
    script = """
import sys
sys.modules.update(dict.fromkeys(["matplotlib", "scipy", "wfdb", "mne", "neurokit2"]))
import atria
result = atria.analyse("fixtures/far")
result.report("far.html"), result.to_neurokit(), result.beats
try:
    result.plot()
except ImportError as error:
    print(error)
"""
    assert "pip install matplotlib" in shell(f"python -c '{script}'")
