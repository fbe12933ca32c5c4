import json
import signal
from pathlib import Path

import pytest

from support import (
    GRAPH,
    GRAPH_BEST,
    bitclimb,
    is_searching,
    refusal,
    rows_of,
    solve,
    start,
    timeless,
    wait_until,
    write,
)

KEYS = {
    "problem",
    "algorithm",
    "run",
    "seed",
    "sense",
    "value",
    "feasible",
    "solution",
    "evaluations",
    "seconds",
    "best_at",
    "stop",
}


def test_record_and_eval_agree():
    write("g", GRAPH)
    record = solve("g", "--evaluations", 500, "--seed", 0, "--out", "answer")
    assert set(record) == KEYS
    assert (record["value"], record["seed"], record["evaluations"]) == (GRAPH_BEST, 0, 500)
    write("record.json", json.dumps(record))
    write("text", bitclimb("solve", "g", "--evaluations", 500).stdout)
    for solution in (record["solution"], "answer", "record.json", "text"):
        assert json.loads(bitclimb("eval", "g", solution, "--json").stdout)["value"] == GRAPH_BEST
    assert solve("g", "--start", "answer", "--evaluations", 1)["solution"] == record["solution"]
    assert solve("g", "--minimize", "--evaluations", 500)["value"] == 0


@pytest.mark.optimised
def test_the_plan_runs_as_auto_does():
    write("p.yaml", "problem: {type: random_qubo, size: 300, density: 0.5}")
    for budget in (("--evaluations", 9000), ("--evaluations", 60_000_000)):
        done = bitclimb("solve", "p.yaml", *budget, "--plan")
        assert "auto chose" in done.stderr
        write("plan.yaml", done.stdout)
        planned = solve("p.yaml", *budget, "--algorithm", "plan.yaml")
        assert (
            planned["best_at"]["evaluations"] == solve("p.yaml", *budget)["best_at"]["evaluations"]
        )


@pytest.mark.parametrize(
    "problem, algorithm, evaluations",
    [
        ("random_maxcut, size: 500, weights: reals", "replica_annealing", 20_000_000),
        ("random_maxcut, size: 900, graph: torus", "replica_annealing", 40_000_000),
        ("random_maxcut, size: 100, graph: torus", "replica_annealing", 110_000_000),
        ("random_maxcut, size: 70, degree: 40", "replica_annealing", 75_000_000),
        ("random_qubo, size: 203, density: 1", "chain_annealing", 100_000),
        ("random_qubo, size: 203", "chain_annealing", 100_000),
        ("random_qubo, size: 203", "tabu", 20_000),
        ("random_maxcut, size: 333", "blga", 20_000),
        ("trap, blocks: 9", "adaptive_blga", 20_000),
    ],
)
def test_vector_code_changes_nothing(problem, algorithm, evaluations):
    write("p.yaml", f"problem: {{type: {problem}}}")
    results = [
        timeless(
            solve(
                "p.yaml",
                "--algorithm",
                algorithm,
                "--evaluations",
                evaluations,
                "--threads",
                2,
                env={"BITCLIMB_SIMD": level},
            )
        )
        for level in ("auto", "avx2", "scalar")
    ]
    assert results[0] == results[1] == results[2]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_best_so_far(number):
    write("p.yaml", "problem: {type: random_maxcut, size: 5000}")
    process = start("solve", "p.yaml", "--time", "1h", "--json")
    wait_until(lambda: is_searching(process))
    process.send_signal(number)
    record = json.loads(process.communicate()[0])
    assert (process.returncode, record["stop"]) == (128 + number, "interrupted")
    assert len(record["solution"]) == 5000


@pytest.mark.parametrize(
    "clauses, status, lines",
    [
        ("h 1 0\n3 -1 2 0\n", 30, ["o 0", "s OPTIMUM FOUND", "v 11"]),
        ("h 1 0\n3 -1 0\n", 10, ["o 3", "s SATISFIABLE", "v 1"]),
        ("h 0\n1 1 0\n", 20, ["s UNSATISFIABLE"]),
        ("h 1 0\nh -1 0\n", 0, ["s UNKNOWN"]),
    ],
)
def test_maxsat_protocol_without_a_prover(clauses, status, lines):
    write("f.wcnf", clauses)
    words = ["--output", "maxsat", "--evaluations", 1000, "--algorithm", "clause_weighting"]
    done = bitclimb("solve", "f.wcnf", *words, status=status)
    assert done.stdout.splitlines()[-3:] == lines


def test_maxsat_protocol_answers_sigterm():
    write("f.wcnf", "h 1 0\n3 -1 0\n")
    process = start("solve", "f.wcnf", "--output", "maxsat", "--algorithm", "clause_weighting")
    assert process.stdout.readline() == "o 3\n"
    process.terminate()
    assert (process.communicate()[0], process.returncode) == ("s SATISFIABLE\nv 1\n", 10)


@pytest.mark.parametrize(
    "words, cause",
    [
        (["--time", "soon"], "--time"),
        (["--evaluations", "0"], "at least 1"),
        (["--seed", "-1"], "--seed"),
        (["--threads", "0"], "--threads"),
        (["--algoritm", "x"], "did you mean '--algorithm'"),
        (["--algorithm", "tabo"], "'tabu'"),
        (["--format", "gsett"], "'gset'"),
        (["--index", "2"], "no instance 2"),
        (["--start", "01"], "2 bits"),
        (["--out", "g"], "other than a solution"),
        (["--out", "no/where"], "--out"),
        (["--minimize", "--maximize"], "not both"),
        (["--output", "maxsat"], "WCNF"),
        (["--algorithm", "clause_weighting"], "needs a MaxSAT"),
    ],
)
def test_bad_options(words, cause):
    write("g", GRAPH)
    assert cause in refusal("solve", "g", *words)
    assert Path("g").read_text() == GRAPH


def options_for(name):
    return (
        ["--maximize"]
        if name.startswith("qubo/bqp")
        else ["--format", "mqlib"] if name.endswith("sampleQUBO.txt") else []
    )


def test_every_public_instance_loads(data):
    paths = list(data.glob("*/*"))
    assert paths
    for path in paths:
        options = options_for(str(path.relative_to(data)))
        assert solve(path, "--evaluations", 100, "--index", 1, *options)["solution"]


@pytest.mark.optimised
def test_auto_reaches_the_published_values(data):
    shortfalls = []
    for row in rows_of(data / "best_known.csv"):
        name, best = row["file"], float(row["value"])
        if name.startswith("gset/"):
            continue
        is_hard = name.endswith("mknapcb1.txt")
        record = solve(
            data / name,
            "--index",
            row["index"],
            "--target",
            best,
            "--threads",
            1,
            "--evaluations",
            "5e6" if is_hard else "1e7" if "sat/" in name else "1e9",
            *options_for(name),
        )
        assert record["sense"] == row["sense"] and record["feasible"]
        if is_hard:
            shortfalls.append(1 - record["value"] / best)
        else:
            assert record["value"] == best, row
    assert sum(shortfalls) / len(shortfalls) < 0.002


@pytest.mark.parametrize("driver", ["ils", "grasp", "vns", "memetic"])
def test_drivers_around_tabu_solve_bqp250(driver, data):
    record = solve(
        data / "orlib/bqp250.txt",
        "--algorithm",
        f"{{type: {driver}, local_search: tabu}}",
        "--target",
        45607,
        "--evaluations",
        "1e8",
    )
    assert record["value"] == 45607
