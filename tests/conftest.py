import os
import sys

import pytest

from support import BUILD, DATA, ROOT

# The Python package of the build tree, for the tests and for whatever they start.
sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")


def pytest_addoption(parser):
    parser.addoption("--from-scratch", action="store_true", help="also the tests that rebuild all")
    parser.addoption("--quick", action="store_true", help="leave out the slow tests")


def pytest_ignore_collect(collection_path):
    """The build with sanitizers has no Python package."""
    is_of_package = collection_path.is_relative_to(ROOT / "tests/python")
    return is_of_package and "BITCLIMB_BUILD" in os.environ or None


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        config.hook.pytest_deselected(items=[item for item in items if "slow" in item.keywords])
        items[:] = [item for item in items if "slow" not in item.keywords]
    for item in items:
        if "from_scratch" in item.keywords and not config.getoption("--from-scratch"):
            item.add_marker(pytest.mark.skip(reason="give --from-scratch; it takes some minutes"))
    # The longest go first, so that no core is left with one at the end.
    items.sort(key=lambda item: "test_unit[" not in item.name)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test works in an empty folder, and sees no data unless it asks for it."""
    monkeypatch.chdir(tmp_path)
    for name in ("BITCLIMB_DATA", "BITCLIMB_PLUGIN_PATH", "BITCLIMB_SIMD", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def data():
    if DATA is None:
        pytest.skip("set BITCLIMB_DATA to a folder of the public instances")
    return DATA


@pytest.fixture
def beside_data(data):
    """Finds a file of the published tables or sample inputs, which lie beside the instances."""

    def find(name):
        if not (data.parent / name).exists():
            pytest.skip(f"there is no {name} beside BITCLIMB_DATA")
        return data.parent / name

    return find
