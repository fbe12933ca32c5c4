from pathlib import Path

import pytest
import yaml

from support import SMALL, bitclimb, call, refusal, solve, write


@pytest.mark.optimised
def test_irace_tunes_blga():
    # On so small a budget, a large population leaves nothing for the search.
    write(
        "c.yaml",
        {
            "problem": {"type": "random_maxcut", "size": 200, "per_run": True},
            "algorithm": {"type": "ils", "local_search": "blga"},
            "budget": {"evaluations": 1500},
        },
    )
    bitclimb("tune", "c.yaml", "--out", "a folder", "--experiments", 400, "--fix", "strength")
    write("log", call("Rscript", "-e", "irace::irace.cmdline()", cwd="a folder").stdout)
    write("best.yaml", bitclimb("tune", "c.yaml", "--winner", "log").stdout)
    best = yaml.safe_load(Path("best.yaml").read_text())
    assert best["local_search"]["population"] < 500 and "strength" not in best
    assert solve("c.yaml", "--algorithm", "best.yaml")["evaluations"] == 1500


def test_the_runner_prints_one_number_to_minimise():
    write("g", "2 2\n1 2 3\n1 2 4\n")  # Reading it gives a warning.
    config = {
        **SMALL,
        "problems": {"g": {"type": "maxcut", "file": "g"}},
        "algorithms": {"ils": {"type": "ils", "acceptance": "metropolis"}},
    }
    bitclimb("tune", write("c.yaml", config), "--out", "t")
    parameters = Path("t/parameters.txt").read_text()
    assert 'local_search.p_f "--value=local_search.p_f=" r (0.8, 0.999)\n' in parameters
    assert '| acceptance %in% c("metropolis")' in parameters
    runner = ["t/target-runner", 1, 1, 2**31 - 1, "t/instances/problem-1.yaml"]
    done = call(*runner, "--value=acceptance=always")
    assert done.stdout + done.stderr == "-7\n"
    assert "out of range" in call(*runner, "--value=local_search.p_f=2", status=1).stdout
    assert "exists already" in refusal("tune", "c.yaml", "--out", "t")
