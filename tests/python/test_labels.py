"""Columns and starts go by name."""

import itertools

import dimod
import highspy
import numpy as np
import pandas as pd
import pulp
import pytest

import bitclimb as bc

EDGES = {"source": list("abac"), "target": list("bccd"), "weight": [5, 7, 1, 2]}
FIRST_ONLY = {"algorithm": "tabu", "evaluations": 1}


@pytest.mark.parametrize("order", list(itertools.permutations(EDGES)))
@pytest.mark.parametrize("rows", [3, 4])
def test_the_columns_of_a_table_of_edges_may_come_in_any_order(order, rows):
    table = pd.DataFrame(EDGES)[list(order)][:rows]
    assert bc.solve(bc.MaxCut(table), "exhaustive").value == (12, 14)[rows - 3]


def test_the_weights_of_a_table_are_never_guessed():
    table = pd.DataFrame(EDGES).rename(columns={"source": "From", "target": "To", "weight": "km"})
    assert bc.solve(bc.MaxCut(table, weight=None), "exhaustive").value == 3
    table["year"] = 2000
    assert bc.solve(bc.MaxCut(table, weight="km"), "exhaustive").value == 14
    with pytest.raises(bc.InputError, match="Give weight='km'"):
        bc.MaxCut(table)
    with pytest.raises(bc.InputError, match="name no `source`"):
        bc.MaxCut(pd.DataFrame([[0, 5, 7], [5, 0, 9], [7, 9, 0]], columns=list("abc")))
    with pytest.raises(bc.InputError, match="no column 'miles'"):
        bc.MaxCut(table, weight="miles")


def test_a_start_may_lack_variables_and_have_others():
    spins = bc.solve(bc.Ising({"z": 1, "b": -1, "a": 1}, {}), "exhaustive")
    qubo = bc.Qubo({("a", "b"): 1, ("b", "c"): 1})
    for start in (spins, {"b": 1, "z": 0}, pd.Series({"z": 1, "b": 1})):
        assert bc.solve(qubo, start=start, **FIRST_ONLY).decoded == {"a": 0, "b": 1, "c": 0}
    with pytest.raises(bc.InputError, match="nor any other"):
        bc.solve(qubo, start={"y": 1})
    named = bc.Objective(lambda v: v["n"], variables={"n": range(3, 9), "kind": ["p", "q"]})
    assert bc.solve(named, start={"n": 7, "old": 1}, **FIRST_ONLY).decoded == {"n": 7, "kind": "p"}


def test_a_start_is_completed_and_repaired():
    one_hot = [{"a": 1, "b": 1}, {"c": 1, "d": 1}]
    model = bc.Model({"a": 1, "b": 9, "c": 1, "d": 9}, one_hot, lower=1, upper=1)
    completed = bc.solve(model, start={"b": 1, "gone": 1}, **FIRST_ONLY)
    assert completed.feasible and completed.decoded["b"] == 1
    repaired = bc.solve(model, start={"a": 1, "b": 1, "d": 1, "c": 0}, **FIRST_ONLY)
    assert repaired.feasible and repaired.decoded["d"] == 1


def test_a_start_outside_new_bounds_takes_the_nearest_value():
    model = pulp.LpProblem("m")
    model += model.add_variable("x", 2, 9, "Integer") + model.add_variable("y", 3, 5, "Integer")
    assert bc.solve(model, start={"x": 40, "y": None}, **FIRST_ONLY).decoded == {"x": 9, "y": 3}
    cqm = dimod.ConstrainedQuadraticModel()
    a, b = dimod.Binaries("ab")
    cqm.set_objective(a - b)
    cqm.add_constraint(a + b <= 0, weight=5)
    assert bc.solve(cqm, start={"a": 1, "gone": 0}, **FIRST_ONLY).value == 6


def test_the_solution_files_of_other_programs_are_starts():
    with open("m.lp", "w") as file:
        file.write(
            "Minimize\n 9 a + 13 b + 8 c\nSubject To\n r: 7 a + 11 b + 5 c = 149\n"
            "Bounds\n a <= 20\n b <= 20\n c <= 20\nGenerals\n a b c\nEnd\n"
        )
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel("m.lp")
    highs.run()
    a, b, c = (round(value) for value in highs.getSolution().col_value)
    best = 9 * a + 13 * b + 8 * c
    given = {"a": a, "b": b, "c": c}
    files = {
        "cbc": f"Optimal - objective value {best}.00000000\n"
        + "".join(f"{k:7} {n:8} {v:15} {9:23}\n" for k, (n, v) in enumerate(given.items()) if v),
        "scip": f"solution status: optimal solution found\nobjective value: {best}\n"
        + "".join(f"{n:32} {v:20} \t(obj:9)\n" for n, v in given.items() if v),
        "cplex": '<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>\n'
        '<CPLEXSolution version="1.2">\n <header problemName="m.lp"/>\n'
        ' <linearConstraints><constraint name="r" index="0" slack="0"/></linearConstraints>\n'
        " <variables>\n"
        + "".join(f'  <variable name="{n}" value="{v + 1e-11}"/>\n' for n, v in given.items())
        + " </variables>\n</CPLEXSolution>\n",
    }
    for name, text in files.items():
        with open(name, "w") as file:
            file.write(text)
    for style in (0, 1, 4):
        highs.writeSolution(f"highs{style}", style)
    for name in (*files, "highs0", "highs1", "highs4"):
        assert bc.solve("m.lp", start=name, **FIRST_ONLY).decoded == given, name


@pytest.mark.parametrize("shape", [(4,), (1, 4)])
@pytest.mark.parametrize("style", [{}, {"fmt": "%d"}, {"delimiter": ",", "header": "x"}])
def test_what_savetxt_writes_is_a_start(shape, style):
    np.savetxt("x.txt", np.reshape([1, 0, 0, 1], shape), **style)
    assert bc.solve(bc.Qubo(np.eye(4)), start="x.txt", **FIRST_ONLY).solution.tolist() == [
        1,
        0,
        0,
        1,
    ]
