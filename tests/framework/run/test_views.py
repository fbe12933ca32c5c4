"""A view that disagrees with its problem fails `check` and fails a run."""

import itertools
import json

import pytest

from support import BUILD, bitclimb, solve

PLUGIN = BUILD / "tests/wrong_views.so"
SOLVE = ["{type: viewed}", "--plugins", PLUGIN, "--evaluations", 200000, "--threads", 1]
PROFITS, SIZES = (9, 7, 12, 3, 8, 5, 11, 6), (4, 3, 6, 2, 5, 1, 7, 2)


@pytest.mark.parametrize(
    "view, fault, cause",
    [
        ("rows", "sign", "its Costs view prefers the worse"),
        ("rows", "term", "its Costs view"),
        ("rows", "limit", "according to its Constraints view"),
        ("rows", "short", "a linear cost for each column"),
        ("packing", "term", "its Packing view"),
        ("packing", "limit", "according to its Packing view"),
        ("form", "sign", "its QuadraticForm view prefers the worse"),
        ("form", "term", "its QuadraticForm view"),
        ("form", "one_end", "each edge at both of its ends"),
        ("form", "digits", "its ExactValues gives"),
        ("formula", "term", "its Formula gives"),
    ],
)
def test_a_wrong_view_is_named_and_proves_nothing(view, fault, cause):
    env = {"VIEW": view, "FAULT": fault}
    report = bitclimb("check", PLUGIN, env=env, status=1).stdout
    assert "BREACH" in report and cause in report
    done = bitclimb("solve", *SOLVE, "--json", env=env, status=1)
    assert cause in done.stderr
    answer = json.loads(done.stdout or "{}")
    assert answer.get("stop") != "optimum" and "bound" not in answer


@pytest.mark.parametrize("view", ["rows", "packing", "form", "formula"])
def test_a_right_view_passes(view):
    capacity = 17 if view in ("rows", "packing") else sum(SIZES)
    best = max(
        sum(itertools.compress(PROFITS, x))
        for x in itertools.product((0, 1), repeat=8)
        if sum(itertools.compress(SIZES, x)) <= capacity
    )
    assert "BREACH" not in bitclimb("check", PLUGIN, env={"VIEW": view}).stdout
    assert solve(*SOLVE, env={"VIEW": view})["value"] == best


def test_a_solution_that_beats_the_problems_own_bound_fails_the_run():
    words = ["{type: bad_problem}", "--plugins", BUILD / "tests/broken.so", "--start", "111111"]
    done = bitclimb("solve", *words, env={"FAULT": "optimum"}, status=1)
    assert "its bound() is 6, but a solution has the better value 8" in done.stderr
