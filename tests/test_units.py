"""Runs each file of C++ unit tests."""

import pytest

from support import BUILD, ROOT, call

NAMES = sorted(path.stem for path in ROOT.glob("tests/**/*_test.cpp"))
SLOW = ("drivers_test", "sat_test", "improving_test")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.slow if name in SLOW else ()) for name in NAMES]
)
def test_unit(name):
    done = call(BUILD / "tests" / "unit_tests", "--filenames-as-tags", f"[#{name}]")
    assert "All tests passed" in done.stdout
