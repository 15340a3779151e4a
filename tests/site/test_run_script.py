import runpy

import pytest

from tests.cases import ROOT


@pytest.mark.parametrize(
    ("words", "uses_every_core"),
    [
        ("", True),
        ("-q tests/engine", True),
        ("tests/engine/test_case.py::test_one", False),
        ("-k never_lower", False),
        ("-s", False),
        ("--pdb", False),
    ],
)
def test_only_a_broad_run_of_the_tests_is_spread_over_the_cores(words, uses_every_core):
    options = runpy.run_path(str(ROOT / "run"))["pytest_options"](words.split())
    assert ("-n" in options) == uses_every_core
