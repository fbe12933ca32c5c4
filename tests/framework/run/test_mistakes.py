"""A plugin that goes wrong fails its own runs, and no others."""

import json
import re
import signal
from pathlib import Path

import pytest

from support import (
    BUILD,
    MPI,
    MPIRUN,
    SMALL,
    bitclimb,
    call,
    is_searching,
    lines_of,
    records,
    refusal,
    rows_of,
    solve,
    start,
    wait_until,
    write,
)

PLUGINS = [str(BUILD / "tests/mistakes.so")]
CAUSES = {
    "throws": "local search 'faulty' failed: out of ideas",
    "crashes": "local search 'faulty' failed: it crashed (segmentation fault)",
    "aborts": "local search 'faulty' failed: it crashed (aborted)",
    "recurses": "local search 'faulty' failed: it crashed (segmentation fault)",
    "exits": "local search 'faulty' failed: it called exit()",
    "is_killed": "it was killed",
}
SOUND = {**SMALL, "runs": 3, "plugins": PLUGINS}


def faulty(mistake, **fields):
    return {"type": "ils", "local_search": {"type": "faulty", "mistake": mistake, **fields}}


def beside_sound_ones(algorithm, **settings):
    algorithms = {"bad": algorithm, **SMALL["algorithms"]}
    return write("c.yaml", {**SOUND, "algorithms": algorithms, "baseline": "blga", **settings})


def single(algorithm, problem=None):
    problem = problem or {"type": "nk", "size": 30, "k": 3}
    return write("c.yaml", {"plugins": PLUGINS, "problem": problem, "algorithm": algorithm})


@pytest.mark.parametrize("at_birth", [False, True])
@pytest.mark.parametrize("mistake", CAUSES)
def test_the_other_runs_finish_and_the_plugin_is_named(mistake, at_birth):
    bitclimb("run", write("sound.yaml", SOUND), "--out", "sound")
    config = beside_sound_ones(faulty(mistake, at_birth=at_birth))
    done = bitclimb("run", config, "--out", "out", status=1)
    assert "error: 9 runs failed" in done.stderr
    assert f"run 1 of 'bad' on 'torus', and 8 more: {CAUSES[mistake]}" in done.stderr
    assert records("out") == records("sound") and len(lines_of("out/history.jsonl")) == 27

    def statistics(folder):
        rows = [row for row in rows_of(f"{folder}/summary.csv") if row["algorithm"] != "bad"]
        return [[row[key] for key in ("mean", "rank", "holm_p", "baseline_is")] for row in rows]

    assert statistics("out") == statistics("sound")
    assert "no runs" in done.stdout
    assert not re.search(r"\bnan\b", done.stdout + Path("out/report.html").read_text())


def test_a_plugin_that_fails_by_chance_keeps_its_other_runs():
    config = beside_sound_ones(faulty("crashes", chance=0.001), runs=10)
    done = bitclimb("run", config, "--out", "out", status=1)
    kept = [record for record in records("out") if record["algorithm"] == "bad"]
    assert 0 < len(kept) < 30 and f"{30 - len(kept)} runs failed" in done.stderr
    assert all("error" not in record and record["stop"] != "interrupted" for record in kept)
    again = bitclimb("run", config, "--out", "out", "--jobs", 1, status=1)
    assert f"{30 - len(kept)} are left" in again.stderr


def test_a_problem_that_crashes_is_named_and_not_the_search():
    problems = {
        "bad": {"type": "faulty_problem", "mistake": "crashes"},
        "good": SMALL["problems"]["nk"],
    }
    done = bitclimb(
        "run", write("c.yaml", {**SOUND, "problems": problems}), "--out", "out", status=1
    )
    assert "problem 'faulty_problem' failed: it crashed" in done.stderr
    assert [record["problem"] for record in records("out")] == ["good"] * 9


@pytest.mark.parametrize(
    "budget, cause",
    [
        ({"time": "20ms"}, "went on past the end"),
        ({"evaluations": 500}, "evaluated nothing for 1 s"),
    ],
)
def test_a_spinner_is_stopped_and_then_given_up(budget, cause):
    config = beside_sound_ones(faulty("spins"), budget=budget, runs=4)
    done = bitclimb(
        "run",
        config,
        "--out",
        "out",
        "--jobs",
        3,
        env={"BITCLIMB_PATIENCE": "1"},
        status=1,
        timeout=100,
    )
    assert f"local search 'faulty' failed: it {cause}" in done.stderr
    assert "12 runs failed" in done.stderr and len(records("out")) == 36


def test_an_algorithm_that_only_hangs_is_not_tried_for_ever():
    config = beside_sound_ones(faulty("spins"), runs=20)
    done = bitclimb(
        "run",
        config,
        "--out",
        "out",
        "--jobs",
        1,
        env={"BITCLIMB_PATIENCE": "0.5"},
        status=1,
        timeout=100,
    )
    assert "57 runs of 'bad': not tried" in done.stderr and len(records("out")) == 180


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("mistake", ["spins", "swallows_stop", "crashes", "recurses", "exits"])
def test_solve_prints_the_best_so_far(mistake, threads):
    words = ["--time", "50ms", "--threads", threads, "--json", "--out", "best"]
    done = bitclimb("solve", single(faulty(mistake)), *words, status=1, timeout=100)
    record = json.loads(done.stdout)
    assert "local search 'faulty' failed" in record["error"] and record["error"] in done.stderr
    assert (
        json.loads(bitclimb("eval", "c.yaml", "best", "--json").stdout)["value"] == record["value"]
    )


def test_solve_names_a_plugin_that_crashes_as_it_is_made():
    done = bitclimb("solve", single(faulty("crashes", at_birth=True)), status=1)
    assert CAUSES["crashes"] in done.stderr and done.stdout == ""


def test_ctrl_c_ends_a_spinner():
    process = start("solve", single(faulty("spins")), "--time", "1h", "--threads", 1)
    try:
        wait_until(
            lambda: is_searching(process)
            and int(Path(f"/proc/{process.pid}/stat").read_text().split()[13]) > 50
        )
        process.send_signal(signal.SIGINT)
        assert "solution" in process.communicate(timeout=100)[0] and process.returncode == 130
    finally:
        process.kill()


@pytest.mark.slow
def test_a_slow_evaluation_is_no_hang_but_an_endless_one_is():
    slow = single("tabu", {"type": "faulty_problem", "mistake": "is_slow"})
    patience = {"BITCLIMB_PATIENCE": "0.5"}
    assert solve(slow, "--time", "10ms", env=patience)["stop"] == "time"
    assert solve(slow, "--evaluations", 1, env=patience)["stop"] == "evaluations"
    endless = single("tabu", {"type": "faulty_problem", "mistake": "spins"})
    done = bitclimb(
        "solve", endless, "--time", "50ms", "--threads", 1, env=patience, status=1, timeout=100
    )
    assert "problem 'faulty_problem' failed" in done.stderr and "solution" in done.stdout
    assert "BITCLIMB_PATIENCE" in refusal("solve", slow, env={"BITCLIMB_PATIENCE": "soon"})


def test_a_problem_with_a_thread_of_its_own_still_runs():
    problem = {"type": "faulty_problem", "mistake": "keeps_a_thread"}
    words = ["--set", "budget.evaluations=20", "--set", "runs=2", "--out", "out"]
    done = bitclimb("run", single("tabu", problem), *words, timeout=100)
    assert "share one process" in done.stderr and len(records("out")) == 2


@pytest.mark.parametrize("bits", [2, 3, 6])
@pytest.mark.parametrize(
    "problem",
    [
        {"type": "onemax", "size": 12},
        {"type": "random_maxcut", "size": 12},
        {"type": "random_maxsat", "size": 12, "clauses": 90},
        {"type": "nk", "size": 12, "k": 3},
        {"type": "deceptive", "blocks": 4},
    ],
    ids=lambda problem: problem["type"],
)
def test_a_bit_named_twice_gives_the_right_value(problem, bits):
    config = single({"type": "repeats", "bits": bits}, problem)
    done = bitclimb("solve", config, "--evaluations", 3000, "--json")
    record = json.loads(done.stdout)
    assert "warning" not in done.stderr
    assert (
        json.loads(bitclimb("eval", config, record["solution"], "--json").stdout)["value"]
        == record["value"]
    )
    assert record["stop"] == "evaluations" or record["value"] == 0


@pytest.mark.optimised
def test_a_crash_takes_no_mpi_rank_with_it():
    config = beside_sound_ones(faulty("crashes"))
    done = call("mpirun", *MPIRUN, "run", config, "--mpi", "--out", "out", env=MPI, status=1)
    assert CAUSES["crashes"] in done.stderr and len(records("out")) == 27


def test_a_search_does_not_draw_the_numbers_that_generated_its_problem():
    for seed in (1, 5):
        config = single("first_improvement", {"type": "planted", "seed": seed})
        assert solve(config, "--evaluations", 1, "--seed", seed)["value"] > 50
        words = ["--set", "budget.evaluations=1", "--set", f"seed={seed}", "--out", f"out{seed}"]
        bitclimb("run", config, *words)
        assert records(f"out{seed}")[0]["value"] > 50
