import signal
from pathlib import Path

import pytest
import yaml

from support import BUILD, SMALL, bitclimb, call, records, refusal, rows_of, solve, start
from support import wait_until, write

FAMILY = {
    "problem": {"type": "random_maxcut", "size": 200, "graph": "torus", "per_run": True},
    "algorithm": "blga",
    "budget": {"evaluations": 5000},
}


@pytest.mark.optimised
@pytest.mark.slow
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


@pytest.mark.optimised
@pytest.mark.slow
def test_one_command_designs_a_pipeline_that_beats_blga_on_unseen_instances():
    write("c.yaml", {**FAMILY, "plugins": [str(BUILD / "tests/own_names.so")]})
    words = ["--choose", "driver,local_search", "--experiments", 500, "--jobs", 2, "--out", "d"]
    done = bitclimb("tune", "c.yaml", *words)
    trials = Path("d/trials.log").read_text()
    assert "=type=tournament" in trials, "The plugin's driver is tried."
    assert "replica_annealing" in done.stderr and "replica_annealing" not in trials
    assert len(trials.splitlines()) <= 500
    _, tuned = rows_of("d/comparison/summary.csv")
    assert (tuned["algorithm"], tuned["baseline_is"]) == ("tuned", "worse")
    assert float(tuned["holm_p"]) < 0.001
    first = next(run for run in records("d/comparison") if run["algorithm"] == "tuned")
    assert solve("c.yaml", "--algorithm", "d/tuned.yaml")["solution"] == first["solution"]


@pytest.mark.optimised
@pytest.mark.slow
def test_fixed_instances_are_held_out_and_ctrl_c_keeps_the_best_so_far():
    problems = {"nk": {"type": "nk", "size": 30, "k": 3, "seed": [1, 2, 3, 4, 5]}}
    write("c.yaml", {"problems": problems, "algorithm": "tabu", "budget": {"evaluations": 200}})
    process = start("tune", "c.yaml", "--run", "--experiments", 1500, "--out", "d")
    wait_until(lambda: Path("d/irace.log").exists() and "Elite" in Path("d/irace.log").read_text())
    process.send_signal(signal.SIGINT)
    assert "tabu" in process.communicate()[0] and process.returncode == 130

    def seeds_in(*paths):
        configs = [yaml.safe_load(path.read_text()) for path in paths]
        return {one["seed"] for config in configs for one in config["problems"].values()}

    assert seeds_in(*Path("d/instances").iterdir()) == {1, 3, 4}
    assert seeds_in(Path("d/comparison.yaml")) == {2, 5}


@pytest.mark.optimised
@pytest.mark.slow
def test_a_killed_tuning_resumes_and_finds_the_same_winner():
    write("c.yaml", {**FAMILY, "algorithm": "tabu", "budget": {"evaluations": 200}, "runs": 2})
    words = ["tune", "c.yaml", "--run", "--experiments", 200, "--jobs", 1, "--out"]
    process = start(*words, "d")
    trials = Path("d/trials.log")
    wait_until(lambda: trials.exists() and trials.read_text().count("\n") > 40)
    assert "in use" in bitclimb(*words, "d", status=2).stderr
    process.kill()
    process.communicate()
    assert "another config" in bitclimb(*words, "d", "--set", "seed=2", status=2).stderr
    assert "resuming after" in bitclimb(*words, "d").stderr
    bitclimb(*words, "whole")
    for name in ("tuned.yaml", "trials.log"):
        assert Path("d", name).read_text() == Path("whole", name).read_text()
    assert "exists already" in bitclimb(*words, "d", status=2).stderr


@pytest.mark.parametrize(
    "words, cause",
    [
        (["--choose", "driver,nonsense"], "nonsense"),
        (["--choose", "repair"], "repair"),
        (["--choose", "driver", "--with", "tabu"], "add local_search to --choose"),
        (["--choose", "all", "--experiments", 10], "irace needs at least"),
        (["--with", "tabu"], "--with goes with --choose"),
        (["--run", "--set", "problem.per_run=false"], "only one"),
        (["--run", "--set", "problem.per_run=false", "--test", "one.yaml"], "same instance"),
    ],
)
def test_a_design_that_cannot_work_is_refused_before_anything_is_written(words, cause):
    write("one.yaml", {"problem": {**FAMILY["problem"], "per_run": False}})
    done = bitclimb("tune", write("c.yaml", FAMILY), *words, "--out", "d", status=2)
    assert cause in done.stderr and not Path("d").exists()
