import signal
from itertools import combinations
from random import Random

import maxsat
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from support import bitclimb, is_searching, lines_of, rows_of, solve, start, wait_until, write


def random_formula(rng):
    """Conflicts among wanted bits, and random clauses of both kinds."""
    size = rng.randint(25, 45)

    def clause(length):
        return [rng.choice((-1, 1)) * bit for bit in rng.sample(range(1, size + 1), length)]

    heaviest = rng.choice((1, 3, 100, 10**12))
    pairs = rng.sample(list(combinations(range(1, size + 1), 2)), rng.randrange(3 * size))
    hard = [[-a, -b] for a, b in pairs] + [clause(3) for _ in range(rng.randrange(2 * size))]
    soft = [[bit] for bit in range(1, size + 1)] + [clause(rng.randint(1, 3)) for _ in range(size)]
    return maxsat.Formula(hard, [(rng.randint(1, heaviest), own) for own in soft])


def pigeons(count):
    holes = range(1, count)
    hard = [[hole * count + pigeon for hole in holes] for pigeon in range(count)]
    for a, b in combinations(range(count), 2):
        hard += [[-hole * count - a, -hole * count - b] for hole in holes]
    return maxsat.Formula(hard, [(1, [1])]).wcnf()


@pytest.mark.optimised
def test_larger_formulas_agree_with_rc2():
    for seed in range(40):
        formula = random_formula(Random(seed))
        with RC2(WCNF(from_string=formula.wcnf()), adapt=True, minz=True) as rc2:
            least = None if rc2.compute() is None else rc2.cost
        words = ["--evaluations", 10**10, "--threads", 1 + seed % 3]
        record = solve(write("f.wcnf", formula.wcnf()), *words)
        assert record["stop"] == ("infeasible" if least is None else "optimum"), seed
        assert formula.cost(record["solution"]) == record.get("bound") == least, seed


def test_every_sample_of_maxsat(beside_data):
    cases = rows_of(beside_data("inputs/more/cases.tsv"), delimiter="\t")
    cases = [case for case in cases if case["topic"] == "maxsat"]
    assert len(cases) == 2
    for case in cases:
        path = beside_data("inputs/more/" + case["file"])
        words = ["--evaluations", 300_000_000, "--threads", 1, "--target", case["expect"]]
        assert solve(path, *words)["value"] == int(case["expect"]), case


@pytest.mark.optimised
@pytest.mark.parametrize("family", ["packup", "upgradeability", "staff-scheduling"])
def test_a_public_instance_is_proved(family, beside_data):
    (row,) = [r for r in rows_of(beside_data("instances/maxsat.csv")) if r["family"] == family]
    path = beside_data("instances/maxsat/" + row["file"])
    record = solve(path, "--evaluations", 10**9, "--threads", 1)
    assert (record["stop"], record["gap"]) == ("optimum", 0)
    assert maxsat.read(path).cost(record["solution"]) == record["value"] == int(row["best_known"])


@pytest.mark.parametrize(
    "text, status, ending",
    [
        ("c nothing\n", 30, "o 0\ns OPTIMUM FOUND\nv "),
        ("h 1 2 0\n5 -1 0\n7 -2 0\n", 30, "o 5\ns OPTIMUM FOUND\nv 10\n"),
        (f"h 1 2 0\n{2**62} -1 0\n{2**62 - 1} -2 0\n", 30, f"o {2**62 - 1}\ns OPTIMUM FOUND\n"),
        (f"h 1 0\n{2**63 - 1} -1 0\n", 30, f"o {2**63 - 1}\ns OPTIMUM FOUND\n"),
        ("1 1 0\n2 -1 0\n", 30, "o 1\ns OPTIMUM FOUND\nv 0\n"),
        (pigeons(5), 20, "s UNSATISFIABLE\n"),
        ("h 1 0\nh -1 0\n1e18 2 0\n0.1234567891234567 -2 0\n", 20, "s UNSATISFIABLE\n"),
    ],
    ids=range(7),
)
def test_the_protocol_reports_proofs(text, status, ending):
    done = bitclimb("solve", write("f.wcnf", text), "--output", "maxsat", status=status, timeout=60)
    assert ending in done.stdout


@pytest.mark.optimised
@pytest.mark.parametrize("search", ["core_guided", "sat_improvement"])
def test_goals_that_share_a_variable_do_not_outlast_the_time(search):
    hub, count = 1, 60_000
    hard = [[-goal, hub] for goal in range(2, count)]
    hard += [[-hub, count + k, 2 * count + k] for k in range(count)]
    formula = maxsat.Formula(hard, [(1, [goal]) for goal in range(2, count)] + [(count, [-hub])])
    record = solve(write("f.wcnf", formula.wcnf()), "--algorithm", search, "--time", "300ms")
    assert record["stop"] in ("time", "optimum")


def test_a_signal_reaches_into_the_sat_solver():
    path = write("f.wcnf", pigeons(25))
    process = start("solve", path, "--algorithm", "core_guided", "--time", "1h", "--threads", 1)
    wait_until(lambda: is_searching(process))
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=60)
    assert process.returncode == 130 and "interrupted" in output and "error" not in errors


def test_bounds_are_shown_and_stored():
    write("none.wcnf", pigeons(4))
    write("some.wcnf", "h 1 2 0\n5 -1 0\n7 -2 0\n")
    assert "bound        5, a gap of 0%\n" in bitclimb("solve", "some.wcnf").stdout
    assert "proved that no solution is feasible" in bitclimb("solve", "none.wcnf").stdout
    problems = {name: {"type": "maxsat", "file": name + ".wcnf"} for name in ("none", "some")}
    config = {"problems": problems, "algorithm": "core_guided", "budget": {"evaluations": 10**7}}
    for _ in range(2):  # The second reads the first's records.
        bitclimb("run", write("c.yaml", config), "--out", "out")
    stored = {r["problem"]: (r["stop"], r.get("bound")) for r in lines_of("out/runs.jsonl")}
    assert stored == {"none": ("infeasible", None), "some": ("optimum", 5)}
