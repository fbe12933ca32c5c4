"""The published figures, and the claims that the docs make on the paper's suite."""

import csv
from pathlib import Path

import pytest

from support import DATA, ROOT, bitclimb, refusal, rows_of

pytestmark = pytest.mark.optimised


def run(config, *words):
    table = bitclimb("run", ROOT / "configs" / config, *words, "--out", "out").stdout
    return table, {(row["problem"], row["algorithm"]): row for row in rows_of("out/summary.csv")}


@pytest.mark.slow
def test_all_76_cells_of_table_2(request):
    """Without the instances, it skips once it has checked the 36 cells on generated problems."""
    table, ours = run("paper.yaml", *(["--data", DATA] if DATA else ["--skip-missing"]))
    assert len(ours) == (76 if DATA else 36) and "better/tie/worse" in table
    lines = (Path(__file__).parent / "paper_generated.csv").read_text().splitlines()
    generated = list(csv.DictReader(lines[1:]))
    assert len(generated) == 36
    compare(generated, ours)
    published = rows_of(request.getfixturevalue("beside_data")("paper/table2.csv"))
    assert len(published) == 76
    compare(published, ours)


def compare(published, ours):
    for cell in published:
        problem, algorithm = cell["problem"], cell["algorithm"]
        own = ours[problem, algorithm]
        assert (own["runs"], own["sense"]) == ("50", cell["sense"])
        gain = (float(own["mean"]) - float(cell["mean"])) * (1 if cell["sense"] == "max" else -1)
        allowed = float(cell["sd"]) * (2.5 if problem.startswith(("msat", "nk")) else 1.5)
        may_be_better = algorithm == "randk" and not problem.startswith("G")
        assert gain >= -allowed and (may_be_better or gain <= allowed), (cell, own["mean"])


@pytest.mark.slow
def test_adaptive_blga_and_auto_go_past_the_paper(data, beside_data):
    published = rows_of(beside_data("paper/table2.csv"))
    _, ours = run("adaptive.yaml", "--data", data)
    verdicts = [row["baseline_is"] for key, row in ours.items() if key[1] == "adaptive_blga"]
    assert verdicts.count("worse") >= 10 and verdicts.count("better") == 0
    for cell in published:
        gain = float(ours[cell["problem"], "auto"]["mean"]) - float(cell["mean"])
        assert gain >= 0 if cell["sense"] == "max" else gain <= 0, cell


def test_missing_instances_are_listed_and_can_be_skipped():
    message = refusal("run", ROOT / "configs/paper.yaml")
    assert message.count("published at http") == 10
    assert all(part in message for part in ("gset/G43", "orlib/bqp500.txt", "--data", "other 9"))
    bitclimb("run", ROOT / "configs/paper.yaml", "--skip-missing", "--set", "runs=1", "--out", "o")
    assert len(rows_of("o/summary.csv")) == 9 * 4
