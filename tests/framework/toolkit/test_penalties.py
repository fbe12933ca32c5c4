import runpy
from pathlib import Path
from random import Random

import penalties
import penalty_families
import pytest
from support import bitclimb, lines_of, rows_of, solve, timeless, write

RECOGNISED = {
    "tsp25": ["25 x 25 assignment"],
    "colouring": ["exactly-one rows"],
    "bisection": ["1 cardinality row"],
    "knapsack": ["1 slack-bit row"],
    "independent_set": ["at-most-one rows"],
    "set_partition": ["exactly-one rows"],
    "roster": ["exactly-one rows", "cardinality rows", "at-most-one rows"],
}


def written(qubo, name="case.qubo"):
    return write(name, qubo.shuffled(Random(1)).qbsolv())


def test_every_sample_of_penalties(beside_data):
    cases = rows_of(beside_data("inputs/more/cases.tsv"), delimiter="\t")
    cases = [case for case in cases if case["topic"] == "penalties"]
    assert len(cases) == 4
    for case in cases:
        path = beside_data("inputs/more/" + case["file"])
        record = solve(path, "--evaluations", 5_000_000, "--threads", 1)
        assert record["value"] == int(case["expect"]), case
        assert record["penalties"]["broken"] == 0, case


@pytest.mark.optimised
@pytest.mark.parametrize("family", RECOGNISED)
def test_the_given_families_are_recognised_and_their_rows_kept(family, beside_data):
    given = runpy.run_path(str(beside_data("inputs/penalty_qubos.py")))
    qubo = penalties.read(given["build"](family, 2).qbsolv(), 0, 1).shuffled(Random(1))
    path = write("case.qubo", qubo.qbsolv())
    shown = bitclimb("info", path).stdout
    assert shown.count(", penalty ") == len(RECOGNISED[family]), shown
    assert all(rows + ", penalty " in shown for rows in RECOGNISED[family]), shown
    record = solve(path, "--evaluations", 20_000_000, "--threads", 1)
    assert record["value"] + qubo.offset == qubo.value(record["solution"])
    assert record["penalties"]["broken"] == 0


@pytest.mark.optimised
def test_a_public_portfolio_reaches_its_best_known_value(beside_data):
    row = rows_of(beside_data("instances/qoblib.csv"))[0]
    path = beside_data("instances/qoblib/" + row["file"])
    record = solve(path, "--evaluations", 100_000_000, "--threads", 1)
    assert record["value"] == int(row["best_known"])


def test_auto_races_only_where_there_is_time_to_gain_by_it():
    def races(qubo, time):
        return "race" in bitclimb("solve", written(qubo), "--time", time, "--target", 1e9).stderr

    assignment = penalty_families.quadratic_assignment(Random(1))
    assert races(assignment, "100ms") and not races(assignment, "1ms")
    cover = penalty_families.vertex_cover(Random(1))
    assert races(cover, "1s") and not races(cover, "100ms")


def test_every_instruction_set_takes_the_same_path():
    path = written(penalty_families.quadratic_assignment(Random(1), 6))
    words = [path, "--evaluations", 300_000, "--threads", 1]
    plain = solve(*words, env={"BITCLIMB_SIMD": "scalar"})
    assert timeless(plain) == timeless(solve(*words))


def test_both_sides_of_a_cut_keep_the_same_rows():
    write("triangle.txt", "3 3\n1 2 1\n1 3 1\n2 3 1\n")
    for bits, holding in {"100": 1, "011": 1, "000": 0, "111": 0}.items():
        assert f"{holding} of 1 recognised rows" in bitclimb("eval", "triangle.txt", bits).stdout


def test_a_broken_row_is_reported_and_stored():
    qubo = penalty_families.linear([-1] * 8)
    qubo.choose(2, range(8), 30)
    path = write("case.qubo", qubo.qbsolv())
    assert "1 of 1 recognised rows hold\n" in bitclimb("eval", path, "11000000").stdout
    assert "0 of 1 recognised rows hold; " in bitclimb("eval", path, "11100000").stdout
    config = {
        "problem": {"type": "qubo", "file": str(path)},
        "algorithm": "compound_annealing",
        "budget": {"evaluations": 1000},
        "runs": 2,
    }
    for _ in range(2):  # The second reads the first's records.
        bitclimb("run", write("c.yaml", config), "--out", "out")
    stored = [record["penalties"] for record in lines_of(Path("out/runs.jsonl"))]
    assert stored == [{"rows": 1, "broken": 0}] * 2


@pytest.mark.parametrize(
    "solver", ["tour_annealing", "clash_annealing", "partition_search", "conflict_tabu"]
)
def test_a_solver_says_when_the_rows_are_not_of_its_kind(solver):
    rows = "r: a + b = 1\ns: c + d = 1\nempty: 0 a = 1\n"
    model = f"Minimize\nobj: [ 2 a * c + 4 b * d ] / 2\nSubject To\n{rows}Binary\na b c d\nEnd\n"
    done = bitclimb("solve", write("m.lp", model), "--algorithm", solver, "--evaluations", 1000)
    assert f"warning: {solver} does nothing" in done.stderr
