"""Every statistic against SciPy or R, on runs whose values are drawn to be awkward."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from support import SMALL, bitclimb, call, lines_of, write

NAMES = ["base", "a", "b", "c"]
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def report_on(values, runs, problem=None):
    """values(problem, algorithm) lists the values of a cell; None is an infeasible run."""
    problem = problem or {"type": "onemax", "size": 9, "reference": 4}
    problems = {f"p{k}": dict(problem) for k in range(6)}
    write(
        "c.yaml",
        {
            "problems": problems,
            "algorithms": dict.fromkeys(NAMES, "tabu"),
            "budget": {"evaluations": 1},
            "runs": runs,
        },
    )
    bitclimb("run", "c.yaml", "--out", "out")
    cells = {(p, a): values(p, a) for p in problems for a in NAMES}
    records = lines_of("out/runs.jsonl")
    for record in records:
        value = cells[record["problem"], record["algorithm"]][record["run"] - 1]
        record.update(
            value=value or 0,
            feasible=value is not None,
            evaluations=100,
            seconds=2,
            best_at={"evaluations": record["run"], "seconds": 1},
        )
    write("out/runs.jsonl", "".join(json.dumps(record) + "\n" for record in records))
    write("out/history.jsonl", "")
    report = json.loads(bitclimb("report", "out", "--format", "json").stdout)
    return cells, {(c["problem"], c["algorithm"]): c for c in report["cells"]}, report["friedman"]


def in_r(expression):
    return [
        float(x)
        for x in call("Rscript", "-e", f"cat(format({expression}, digits=15))").stdout.split()
    ]


@pytest.mark.parametrize("runs, digits", [(30, 6), (30, 0), (6, 6), (6, 0), (2, 6)])
def test_against_scipy_and_r(runs, digits):
    draw = np.random.default_rng(runs + digits)
    cells, ours, friedman = report_on(
        lambda p, a: list(np.round(draw.normal(5 + NAMES.index(a) / 2, 2, runs), digits)), runs
    )
    for (problem, name), values in cells.items():
        base, hits = cells[problem, "base"], [k + 1 for k, v in enumerate(values) if v <= 4]
        expected = {
            "mean": np.mean(values),
            "sd": np.std(values, ddof=1),
            "best": min(values),
            "median": np.median(values),
            "worst": max(values),
            "success_rate": len(hits) / runs,
            "shortfall_percent": 25 * (np.mean(values) - 4),
            "ert_evaluations": (sum(hits) + 100 * (runs - len(hits))) / len(hits) if hits else None,
        }
        if name != "base":
            u_test, t_test = stats.mannwhitneyu(base, values), stats.ttest_ind(values, base)
            expected.update(
                t_test_p=t_test.pvalue,
                mann_whitney_p=u_test.pvalue,
                a12=u_test.statistic / runs**2,
                baseline_is=(
                    "same"
                    if ours[problem, name]["holm_p"] >= 0.05
                    else "better" if u_test.statistic < runs**2 / 2 else "worse"
                ),
            )
        assert {key: ours[problem, name][key] for key in expected} == pytest.approx(expected)

    raw = ",".join(str(ours["p0", name]["mann_whitney_p"]) for name in NAMES[1:])
    *holm, quantile = in_r(f"c(p.adjust(c({raw}), 'holm'), qtukey(0.95, 4, Inf))")
    assert [ours["p0", name]["holm_p"] for name in NAMES[1:]] == pytest.approx(holm)
    means = np.array([[np.mean(cells[f"p{k}", name]) for k in range(6)] for name in NAMES])
    assert (friedman["statistic"], friedman["p"]) == pytest.approx(
        tuple(stats.friedmanchisquare(*means))
    )
    assert list(friedman["mean_ranks"].values()) == pytest.approx(
        stats.rankdata(means, axis=0).mean(axis=1)
    )
    assert friedman["critical_difference"] == pytest.approx(quantile * math.sqrt(20 / 72), rel=1e-4)


FAMILY = {"type": "nk", "size": 9, "k": 1, "per_run": True}


@pytest.mark.parametrize("runs, digits", [(12, 6), (12, 0), (60, 6)])
def test_runs_that_share_an_instance_are_paired(runs, digits):
    draw = np.random.default_rng(runs + digits)
    instances = np.round(draw.normal(1000, 100, runs))
    cells, ours, _ = report_on(
        lambda p, a: list(instances + np.round(draw.normal(NAMES.index(a), 1.5, runs), digits)),
        runs,
        FAMILY,
    )
    for problem, name in cells:
        if name != "base":
            expected = stats.ttest_rel(cells[problem, name], cells[problem, "base"]).pvalue
            assert ours[problem, name]["t_test_p"] == pytest.approx(expected)
    assert (ours["p0", "c"]["baseline_is"], ours["p0", "c"]["paired"]) == ("worse", True)
    assert ours["p0", "c"]["mann_whitney_p"] > 0.5

    def vector(name):
        return f"c({','.join(str(value) for value in cells['p0', name])})"

    # Spelled out, since R's choice between its exact and normal tests depends on its version.
    exact = "TRUE" if runs < 50 and digits > 0 else "FALSE"
    tests = ",".join(
        f"wilcox.test({vector(name)}, {vector('base')}, paired=TRUE, exact={exact})$p.value"
        for name in NAMES[1:]
    )
    expected = in_r(f"(function(p) c(p, p.adjust(p, 'holm')))(c({tests}))")
    assert [
        ours["p0", name][key] for key in ("wilcoxon_p", "holm_p") for name in NAMES[1:]
    ] == pytest.approx(expected)
    assert "are paired, on p0, p1" in bitclimb("report", "out", "--format", "text").stdout


def test_an_infeasible_run_loses_its_pair():
    values = {
        "base": list(range(1, 9)),
        "a": [None] * 7 + [99],
        "b": list(range(1, 9)),
        "c": [None] * 8,
    }
    _, ours, _ = report_on(lambda p, a: values[a], 8, FAMILY)
    assert [ours["p0", name]["baseline_is"] for name in NAMES] == ["", "better", "same", "better"]
    signed_ranks = in_r("wilcox.test(c(rep(-2, 7), 1), exact=FALSE)$p.value")
    assert [ours["p0", "a"]["wilcoxon_p"]] == pytest.approx(signed_ranks)


@pytest.mark.parametrize("problem", [{"type": "onemax", "size": 9, "reference": 0.3}, FAMILY])
def test_values_that_differ_by_rounding_are_ties(problem):
    values = {
        "base": [0.3] * 10,
        "a": [0.1 + 0.2] * 10,
        "b": [0.7 - 0.4] * 10,
        "c": [0.3 + 1e-12] * 10,
    }
    _, ours, _ = report_on(lambda p, a: values[a], 10, problem)
    for name in ("a", "b"):
        cell = ours["p0", name]
        assert [cell[key] for key in ("t_test_p", "holm_p", "a12", "baseline_is")] == [
            1,
            1,
            0.5,
            "same",
        ]
        assert cell["rank"] == ours["p0", "base"]["rank"]
        assert "reference" not in problem or (cell["success_rate"], cell["shortfall"]) == (1, 0)
    assert ours["p0", "c"]["t_test_p"] == 0


def test_large_whole_values_are_no_ties_but_equal_means_are():
    big = 2**53 - 2
    values = {"base": [big] * 2, "a": [big + 1] * 2, "b": [0.1, 0.2], "c": [0.15, 0.15]}
    _, ours, _ = report_on(lambda p, a: values[a] * 3, 6)
    assert ours["p0", "a"]["baseline_is"] == "better"
    assert [ours["p0", name]["rank"] for name in NAMES] == [3, 4, 1.5, 1.5]


def test_what_is_left_of_a_cancellation_is_zero():
    values = {"base": [0.0] * 5, "a": [0.1 + 0.2 - 0.3] * 5, "b": [1e-9] * 5, "c": [0.0] * 5}
    report_on(lambda p, a: values[a], 5)
    histories = [
        {**record, "history": [[1, 0, 2.5], [2, 0, record["value"]]]}
        for record in lines_of("out/runs.jsonl")
    ]
    write("out/history.jsonl", "".join(json.dumps(line) + "\n" for line in histories))
    cells = json.loads(bitclimb("report", "out", "--format", "json").stdout)["cells"]
    assert [cell["baseline_is"] for cell in cells[:4]] == ["", "same", "better", "same"]


def test_the_table_says_where_evaluations_are_not_comparable():
    def table(algorithms, budget):
        config = {
            **SMALL,
            "problems": {"t": SMALL["problems"]["torus"]},
            "algorithms": algorithms,
            "runs": 2,
        }
        return bitclimb("run", write("c.yaml", {**config, "budget": budget})).stdout

    mixed = table(["tabu", "chain_annealing"], {"evaluations": 5000})
    assert "not comparable" in mixed and mixed.splitlines()[2].count("*") == 1
    assert "*" in mixed.splitlines()[2].split("±")[1]
    assert "*" not in table(["tabu", "kopt"], {"evaluations": 6000})
    assert "*" not in table(["replica_annealing", "chain_annealing"], {"evaluations": 7000})
    assert "*" not in table(["tabu", "chain_annealing"], {"time": "20ms"})
    assert "not comparable" in bitclimb("report", "results/c-4", "--format", "latex").stdout


def test_no_variance_and_infeasible_runs():
    values = {"base": [0.1] * 10, "a": [0.1] * 10, "b": [0.05] * 10, "c": [0.01] + [None] * 9}
    _, ours, friedman = report_on(lambda p, a: values[a], 10)
    assert [ours["p0", name]["baseline_is"] for name in NAMES] == ["", "same", "worse", "better"]
    assert (ours["p0", "a"]["sd"], ours["p0", "a"]["mann_whitney_p"]) == (0, 1)
    partly = ours["p0", "c"]
    assert (partly["feasible"], partly["mean"], partly["t_test_p"], partly["success_rate"]) == (
        1,
        0.01,
        None,
        0.1,
    )
    assert partly["mann_whitney_p"] == pytest.approx(
        stats.mannwhitneyu([0.01] + [9] * 9, [0.1] * 10).pvalue
    )
    assert friedman["mean_ranks"] == {"base": 2.5, "a": 2.5, "b": 1, "c": 4}
    assert friedman["p"] == pytest.approx(
        stats.friedmanchisquare(*([r] * 6 for r in (2, 2, 1, 4))).pvalue
    )


def test_a_single_run_is_not_tested():
    _, ours, _ = report_on(lambda p, a: [NAMES.index(a) + 1], 1)
    assert [ours["p0", "c"][key] for key in ("mean", "sd", "t_test_p", "baseline_is")] == [
        4,
        None,
        None,
        "",
    ]
    assert "nan" not in bitclimb("report", "out", "--format", "text").stdout


def test_every_table_gives_one_verdict():
    """Alone, each difference would be significant. Corrected for three tests, none is."""
    values = {name: [5, 6, 7, 8] for name in NAMES} | {"base": [1, 2, 3, 4]}
    _, ours, _ = report_on(lambda p, a: values[a], 4)
    cell = ours["p0", "a"]
    assert max(cell["t_test_p"], cell["mann_whitney_p"]) < 0.05 < cell["holm_p"]
    assert cell["baseline_is"] == "same"
    for table in ("comparison", "tests"):
        text = bitclimb("report", "out", "--format", "markdown", "--table", table).stdout
        row = next(line for line in text.splitlines() if line.startswith("| p0"))
        assert row.count("tie") == 3
