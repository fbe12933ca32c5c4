"""The sample inputs that each stand for a kind of wrong result under default settings."""

import json
import sys

import pytest

from support import DATA, bitclimb, call, rows_of

TABLE = DATA and DATA.parent / "inputs/ordinary/cases.tsv"
ROWS = rows_of(TABLE, delimiter="\t") if TABLE and TABLE.exists() else []
CASES = [row for row in ROWS if row["topic"] == "defaults"]


def test_the_table_is_whole(beside_data):
    assert beside_data("inputs/ordinary/cases.tsv") == TABLE and len(CASES) == 48


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["options"] or case["file"])
def test_a_case(case):
    path = TABLE.parent / case["file"]
    if path.suffix == ".py":
        call(sys.executable, path, *case["options"].split(), timeout=120)
        return
    allowed = case["expect"].split(" or ")
    done = bitclimb("solve", path, "--time", "0.5s", "--json", status=None, timeout=10)
    if done.returncode == 2:
        assert "error" in allowed and path.name in done.stderr
    else:
        answer = json.loads(done.stdout)
        assert done.returncode == 0 and answer["feasible"] and allowed[0] != "error"
        assert answer["value"] == float(allowed[0])
