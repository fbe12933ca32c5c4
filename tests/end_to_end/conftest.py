import pytest

from support import DATA


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test works in an empty folder, and sees no data unless it asks for it."""
    monkeypatch.chdir(tmp_path)
    for name in ("BITCLIMB_DATA", "BITCLIMB_PLUGIN_PATH", "BITCLIMB_SIMD"):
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
