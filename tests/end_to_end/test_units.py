"""Runs each file of C++ unit tests."""

import pytest

from support import BUILD, ROOT, call


@pytest.mark.parametrize("name", sorted(path.stem for path in ROOT.glob("tests/*/*_test.cpp")))
def test_unit(name):
    done = call(BUILD / "tests" / "unit_tests", "--filenames-as-tags", f"[#{name}]")
    assert "All tests passed" in done.stdout
