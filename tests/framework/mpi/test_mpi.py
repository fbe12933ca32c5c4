"""One problem on several ranks."""

import json
import os
import signal
from pathlib import Path

import pytest

from support import (
    BUILD,
    GRAPH,
    GRAPH_BEST,
    MPI,
    MPIRUN,
    PROGRAM,
    bitclimb,
    call,
    solve,
    start,
    timeless,
    wait_until,
    write,
)

CUT = "{type: random_maxcut, size: 400, degree: 8}"


def on_ranks(*words, **options):
    return call("mpirun", *MPIRUN, "solve", *words, "--mpi", "--json", env=MPI, **options)


def value_of(problem, record):
    return json.loads(bitclimb("eval", problem, record["solution"], "--json").stdout)["value"]


@pytest.mark.parametrize("algorithm, evaluations", [("auto", 60_000_001), ("blga", 20_001)])
def test_ranks_answer_as_threads_do_and_repeat(algorithm, evaluations):
    words = (CUT, "--algorithm", algorithm, "--evaluations", evaluations, "--keep", 3)
    done = on_ranks(*words)
    record = json.loads(done.stdout)
    # A general search keeps to one thread under such a budget, so it has a run for each rank.
    share = ("--evaluations", evaluations // (4 if algorithm == "blga" else 1))
    seeds = range(1, 5 if algorithm == "blga" else 2)
    runs = [solve(*words[:3], *share, "--keep", 3, "--threads", 4, "--seed", k) for k in seeds]
    threaded = max(runs, key=lambda run: run["value"])
    assert record.keys() == threaded.keys() and done.stderr.count("chose") == (algorithm == "auto")
    assert record["value"] == value_of(CUT, record) == pytest.approx(threaded["value"], rel=0.05)
    assert 0.95 * evaluations < record["evaluations"] <= evaluations
    assert len({kept["solution"] for kept in record["solutions"]}) == 3
    assert timeless(json.loads(on_ranks(*words).stdout)) == timeless(record)


def test_ranks_without_the_option_are_warned_once():
    done = call("mpirun", *MPIRUN, "solve", CUT, "--evaluations", 100, env=MPI)
    assert done.stderr.count("without --mpi") == 1


def test_the_answer_is_the_best_of_any_rank():
    words = ("{type: nk, size: 200, k: 4}", "--algorithm", "first_improvement")
    gains = [
        json.loads(on_ranks(*words, "--evaluations", 4, "--seed", seed).stdout)["value"]
        - solve(*words, "--evaluations", 1, "--seed", seed)["value"]
        for seed in (1, 2, 3)
    ]
    assert min(gains) >= 0 and max(gains) > 0


def test_a_target_or_a_proof_ends_all_ranks():
    write("g.txt", GRAPH)
    record = json.loads(on_ranks("g.txt", "--target", GRAPH_BEST, "--out", "answer").stdout)
    assert record["stop"] == "target" and Path("answer").read_text().strip() == record["solution"]
    write("f.wcnf", "h 1 2 0\n3 -1 0\n4 -2 0\n")
    record = json.loads(on_ranks("f.wcnf", "--time", "10m").stdout)
    assert (record["stop"], record["value"], record["bound"]) == ("optimum", 3, 3)


@pytest.mark.optimised
@pytest.mark.slow
def test_bad_input_is_reported_once():
    write("g.txt", GRAPH)
    for words, cause in {
        ("missing.txt",): "missing.txt",
        ("g.txt", "--evaluations", 3): "3 evaluations cannot be shared among 4 ranks",
        ("g.txt", "--journal", "calls"): "--journal or --mpi",
    }.items():
        errors = on_ranks(*words, status=2).stderr
        assert errors.count("error: ") == 1 and cause in errors

    write("other.txt", GRAPH.replace("1 5 5", "1 5 6"))
    for file, cause in {"other.txt": "its problem", "missing.txt": "missing.txt"}.items():
        last = (":", "-n", 1, PROGRAM, "solve", file, "--mpi")
        done = call("mpirun", *MPIRUN, "solve", "g.txt", "--mpi", *last, env=MPI, status=2)
        (error,) = (line for line in done.stderr.splitlines() if line.startswith("error: "))
        assert error.startswith("error: rank 4: ") and cause in error


# Only the chosen rank gives values above 100, and it says when it has been at them for a while.
OBJECTIVE = """import os, sys, time
is_chosen = os.environ["OMPI_COMM_WORLD_RANK"] == sys.argv[1]
for call, line in enumerate(sys.stdin):
    if is_chosen and call == 100:
        if sys.argv[2] == "fails":
            sys.exit(3)
        open("part", "w").write(str(os.getppid()))
        os.rename("part", "chosen")
    time.sleep(0.005)
    print(1000 if is_chosen else line.count("1"), flush=True)
"""


def lopsided(rank, fate):
    write("value.py", OBJECTIVE)
    command = ["python3", "value.py", str(rank), fate]
    return json.dumps({"type": "command", "command": command, "size": 60, "sense": "max"})


@pytest.mark.parametrize("rank", [0, 2])
@pytest.mark.slow
def test_the_best_of_a_rank_outlives_it(rank):
    words = ("solve", lopsided(rank, "lives"), "--time", "10m", "--mpi", "--json", "--out", "best")
    process = start(*MPIRUN, *words, program="mpirun", env={**os.environ, **MPI})
    wait_until(Path("chosen").exists)
    os.kill(int(Path("chosen").read_text()), signal.SIGKILL)
    output, _ = process.communicate()
    (record,) = (json.loads(line) for line in output.splitlines() if line.startswith("{"))
    assert (record["value"], record["stop"]) == (1000, "interrupted") and process.returncode != 0
    assert Path("best").read_text().strip() == record["solution"]


@pytest.mark.parametrize("whom", ["mpirun", "a rank"])
@pytest.mark.slow
def test_a_signal_ends_all_ranks_with_one_answer(whom):
    words = ("solve", lopsided(1, "lives"), "--time", "10m", "--mpi", "--json", "--keep", 90)
    process = start(*MPIRUN, *words, program="mpirun", env={**os.environ, **MPI})
    wait_until(Path("chosen").exists)
    os.kill(process.pid if whom == "mpirun" else int(Path("chosen").read_text()), signal.SIGTERM)
    output, errors = process.communicate()
    assert output.count('{"problem"') == 1 and '"value":1000,' in output and process.returncode != 0
    if whom == "mpirun":
        (saved,) = Path().glob("bitclimb-answer-*.txt")
        assert saved.name in errors and f'"solution":"{saved.read_text().strip()}"' in output


@pytest.mark.slow
def test_a_rank_that_fails_is_named_and_its_best_is_kept():
    done = on_ranks(lopsided(2, "fails"), "--time", "10m", status=1)
    assert json.loads(done.stdout)["value"] == 1000
    assert done.stderr.count("error: ") == 1 and "error: rank 2: " in done.stderr


def test_a_plugin_that_crashes_is_named_once():
    faulty = ("--algorithm", "{type: faulty, mistake: crashes}")
    plugins = ("--plugins", BUILD / "tests/mistakes.so")
    done = on_ranks(CUT, *plugins, *faulty, "--time", "10m", status=1)
    record = json.loads(done.stdout)
    assert record["value"] == value_of(CUT, record) and done.stderr.count("error: ") == 1
