"""Every statistic against SciPy or R, on runs whose values are drawn to be awkward."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from support import bitclimb, call, lines_of, write

NAMES = ["base", "a", "b", "c"]
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def report_on(values, runs):
    """values(problem, algorithm) lists the values of a cell; None is an infeasible run."""
    problems = {f"p{k}": {"type": "onemax", "size": 9, "reference": 4} for k in range(6)}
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
                baseline_is="same"
                if t_test.pvalue >= 0.05
                else "better"
                if t_test.statistic > 0
                else "worse",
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
