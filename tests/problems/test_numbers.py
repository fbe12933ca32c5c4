"""Values and feasibility are those of the numbers as they were written."""

import json
import lzma
import re
from fractions import Fraction
from random import Random

import pytest

from support import bitclimb, lines_of, refusal, solve, write
from writers import WRITERS, Instance, lines, once, summed

QUICK = ["--evaluations", 100_000, "--threads", 1]


def check(instance, record):
    x = [int(bit) for bit in record["solution"]]
    exact = instance.value(x)
    assert record["value"] in (float(exact), exact)
    assert Fraction(record.get("exact_value", repr(record["value"]))) == exact
    assert record["feasible"] == (instance.violation(x) == 0)
    assert record.get("violation", 0) == float(instance.violation(x))
    return exact


def test_every_format_has_a_writer():
    listed = re.search(r"one of (.*)", refusal("solve", write("letter", "Dear\n")))
    assert sorted(listed[1].split(", ")) == sorted(WRITERS)


@pytest.mark.parametrize("form", WRITERS)
def test_mixed_magnitudes_give_the_exact_value_and_the_optimum(form):
    random = Random(form)
    for trial in range(4):
        instance = WRITERS[form](form, random, random.randint(4, 8))
        words = [write("instance", instance.content), *instance.options, "--tolerance", 0]
        assert check(instance, solve(*words, *QUICK)) == instance.best(), trial
        for bits in ("1" * instance.size, "".join(random.choices("01", k=instance.size))):
            check(
                instance, json.loads(bitclimb("eval", words[0], bits, *words[1:], "--json").stdout)
            )


@pytest.mark.parametrize("form", ["coo", "wcnf", "mknap"])
def test_every_search_and_every_record_has_the_exact_value(form):
    instance = WRITERS[form](form, Random(5), 9)
    write("instance", instance.content)
    kind = {"coo": "qubo", "wcnf": "maxsat", "mknap": "knapsack"}[form]
    searches = ["blga", "tabu", "kopt", "annealing", "randk", "vnd"]
    config = {
        "problem": {"type": kind, "file": "instance"},
        "algorithms": {"a": {"type": ["ils", "memetic"], "local_search": searches}, "b": "auto"},
        "budget": {"evaluations": 60_000},
        "threads": 2,
    }
    bitclimb("run", write("c.yaml", config), "--out", "out")
    values = {r["algorithm"]: check(instance, r) for r in lines_of("out/runs.jsonl")}
    assert len(values) == 13 and values["b"] == instance.best()
    assert "0 are left" in bitclimb("run", "c.yaml", "--out", "out").stderr


@pytest.mark.parametrize("big", [2**53, 2**60, 2**63 - 9, 10**25])
def test_weights_that_one_double_stands_for_are_told_apart(big):
    write("f.wcnf", f"{big + 2} 1 0\n{big + 1} -1 0\n2 2 0\n4 -2 0\n")
    record = solve("f.wcnf", *QUICK)
    assert (record["value"], record["solution"]) == (big + 3, "10")
    assert record["exact_value"] == str(big + 3)
    text = bitclimb("eval", "f.wcnf", "00").stdout
    assert f"value        {big + 4}\n" in text or float(big + 4) == big + 4
    assert (
        f"exact        {big + 5}, which a double rounds" in bitclimb("eval", "f.wcnf", "11").stdout
    )
    # Where the weights add up to 2^63 or more, the formula is rounded, and proves nothing.
    status = 30 if 2 * big + 9 < 2**63 else 10
    protocol = bitclimb("solve", "f.wcnf", *QUICK, "--output", "maxsat", status=status).stdout
    costs = [int(line[2:]) for line in protocol.splitlines() if line.startswith("o ")]
    assert costs == sorted(set(costs), reverse=True) and costs[-1] == big + 3


def test_no_optimum_is_claimed_for_a_value_that_only_rounds_to_the_bound():
    write("f.wcnf", f"{2**60} 0\n1 1 0\n1 -1 0\n")
    assert solve("f.wcnf", *QUICK, "--algorithm", "clause_weighting")["stop"] == "evaluations"
    write("g", "4 4\n1 2 1e20\n2 3 1\n3 4 1\n2 4 1\n")
    record = solve("g", *QUICK)
    assert (record["value"], record["stop"]) == (10**20 + 2, "evaluations")
    write("g", "3 2\n1 2 0.12345678901234567\n2 3 0.7654321098765432\n")
    assert solve("g", *QUICK)["stop"] == "optimum"


@pytest.mark.parametrize("penalty", [10**12, 10**15, 10**20])
def test_an_objective_in_the_last_digits_of_a_penalty_is_solved(penalty):
    # Exactly three of ten, each for some thousandths.
    costs = Random(1).sample(range(1, 999), 10)
    terms = [(i, i, f"-{5 * penalty - 1}.{cost:03}") for i, cost in enumerate(costs)]
    terms += [(i, j, str(2 * penalty)) for j in range(10) for i in range(j)]
    instance = Instance(
        "# vartype=BINARY\n" + lines(terms, "{} {} {}", 0), [], 10, "min", summed(terms, once)
    )
    record = solve(write("q", instance.content), "--evaluations", 2_000_000, "--threads", 1)
    assert check(instance, record) == instance.best()


def test_one_huge_weight_costs_a_large_graph_nothing():
    random = Random(2)
    edges = [(k, j, random.choice((1, -1))) for k in range(300) for j in (k + 1, k + 17)]
    budget = ["--evaluations", 30_000_000, "--threads", 1]
    plain = solve(write("g", f"319 600\n{lines(edges, '{} {} {}')}"), *budget)
    edges.append((317, 318, "-1e18"))
    assert (
        solve(write("g", f"319 601\n{lines(edges, '{} {} {}')}"), *budget)["value"]
        == plain["value"]
    )


def test_decimals_that_numpy_printed_in_full_count_as_written():
    write("k", f"1\n2 1 0\n1 1\n{0.1:.18e} {0.2:.18e}\n{0.3:.18e}\n")
    assert solve("k", *QUICK, "--tolerance", 0)["value"] == 1
    assert solve("k", *QUICK)["value"] == 2
    write("k", "1\n2 1 0\n1 1\n0.1 0.2\n0.3\n")
    assert solve("k", *QUICK, "--tolerance", 0)["value"] == 2
    write("g", f"3 2\n1 2 {0.1:.18e}\n2 3 {0.2:.18e}\n")
    assert solve("g", *QUICK)["exact_value"] == "0.3000000000000000167"


@pytest.mark.parametrize(
    "weight, cause",
    [
        ("1e400", "limits of a double"),
        ("1e301", "1e300"),
        ("1e-300", "under 1e-280"),
        ("0." + "1" * 1001, "1000 digits"),
    ],
    ids=["range", "total", "tiny", "digits"],
)
def test_a_number_past_the_limits_is_refused(weight, cause):
    assert cause in refusal("solve", write("g", f"2 1\n1 2 {weight}\n"))


def test_the_qoblib_files_have_their_values_with_the_offset(beside_data):
    paths = sorted(beside_data("instances/qoblib").glob("*.qs.xz"))
    assert len(paths) == 4
    for path in paths:
        rows = [line.split() for line in lzma.open(path, "rt")]
        (total,) = (Fraction(row[2]) for row in rows if row[1:2] == ["ObjectiveOffset"])
        record = solve(path, *QUICK)
        for i, j, q in [row for row in rows if not row[0].startswith("#")][1:]:
            if record["solution"][int(i) - 1] == record["solution"][int(j) - 1] == "1":
                total += Fraction(q) * (1 if i == j else 2)
        assert (record["sense"], record["value"]) == ("min", total)
