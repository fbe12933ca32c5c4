"""Models with computed coefficients have the optimum that HiGHS finds, through every interface."""

from random import Random

import dimod
import numpy as np
import pulp
import pyomo.environ as pyomo
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import bitclimb as bc

SEEDS_IN_A_PART = 50


class Computed:
    """Its constraints are tight at one point, so rounding decides whether that is feasible."""

    def __init__(self, seed):
        random = Random(seed)
        size = random.randint(4, 12)
        self.sense = random.choice(("min", "max"))
        self.costs = [random.randint(-20, 20) or 1 for _ in range(size)]
        point = [random.randint(0, 1) for _ in range(size)]
        self.rows = []
        for _ in range(random.randint(1, 4)):
            divisor = random.choice((3, 6, 7, 9, 10, 11))
            counts = [random.choice((0, 1, 1, 2, 3, -1, 5)) for _ in range(size - 1)] + [1]
            side = int(np.dot(counts, point)) / divisor
            row = [count / divisor for count in counts]
            # Single precision must itself stay within the tolerance.
            if random.random() < 0.3 and sum(map(abs, row)) < 8:
                row = np.float32(row).tolist()
            self.rows.append((row, random.choice(("<=", ">=", "==")), side))
        self.matrix = [row for row, _, _ in self.rows]
        self.lower = [-np.inf if relation == "<=" else side for _, relation, side in self.rows]
        self.upper = [np.inf if relation == ">=" else side for _, relation, side in self.rows]

    def optimum_of_highs(self):
        sign = 1 if self.sense == "min" else -1
        found = milp(
            sign * np.array(self.costs),
            constraints=LinearConstraint(self.matrix, self.lower, self.upper),
            integrality=1,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0, "presolve": False},
        )
        return sign * round(found.fun)

    def objective(self, x):
        return sum(cost * variable for cost, variable in zip(self.costs, x))

    def constraints(self, x):
        for row, relation, side in self.rows:
            total = sum(value * variable for value, variable in zip(row, x) if value)
            yield {"<=": total <= side, ">=": total >= side, "==": total == side}[relation]


def in_arrays(model):
    yield bc.Model(model.costs, model.matrix, model.lower, model.upper, sense=model.sense), 1


def in_pulp(model):
    stated = pulp.LpProblem("m", pulp.LpMinimize if model.sense == "min" else pulp.LpMaximize)
    x = [stated.add_variable(f"x{k}", cat="Binary") for k in range(len(model.costs))]
    stated += model.objective(x)
    for constraint in model.constraints(x):
        stated += constraint
    stated.writeLP("pulp.lp")
    stated.writeMPS("pulp.mps")
    return [(stated, 1), ("pulp.lp", 1), ("pulp.mps", 1)]


def in_pyomo(model):
    stated = pyomo.ConcreteModel()
    stated.x = pyomo.Var(range(len(model.costs)), domain=pyomo.Binary)
    x = list(stated.x.values())
    sense = pyomo.minimize if model.sense == "min" else pyomo.maximize
    stated.cost = pyomo.Objective(expr=model.objective(x), sense=sense)
    stated.rows = pyomo.ConstraintList()
    for constraint in model.constraints(x):
        stated.rows.add(constraint)
    for name in ("pyomo.lp", "pyomo.mps"):
        stated.write(name)
        yield name, 1


def in_dimod(model):
    sign = 1 if model.sense == "min" else -1
    x = list(dimod.Binaries(range(len(model.costs))))
    stated = dimod.ConstrainedQuadraticModel()
    stated.set_objective(sign * model.objective(x))
    for constraint in model.constraints(x):
        stated.add_constraint(constraint)
    yield stated, sign


@pytest.mark.parametrize(
    "part", [0, *(pytest.param(part, marks=pytest.mark.slow) for part in range(1, 20))]
)
def test_every_proved_optimum_is_that_of_highs(part):
    for seed in range(part * SEEDS_IN_A_PART, (part + 1) * SEEDS_IN_A_PART):
        model = Computed(seed)
        optimum = model.optimum_of_highs()
        for interface in (in_arrays, in_pulp, in_pyomo, in_dimod):
            for stated, sign in interface(model):
                result = bc.solve(stated, time=30, threads=1)
                assert (result.stop, sign * result.value) == ("optimum", optimum), (seed, stated)


def test_a_tolerance_of_0_is_exact_arithmetic():
    thirds = [1, 1, 1, 1], [[1 / 3] * 4], 1
    assert bc.solve(bc.Model(*thirds)).value == 3
    assert bc.solve(bc.Model(*thirds, tolerance=0)).value == 4
    assert bc.solve(bc.Model(*thirds), tolerance=0).value == 4
    with open("m.lp", "w") as file:
        file.write("Minimize\n a\nSubject To\n 0.9999999 a >= 1\nBinaries\n a\nEnd\n")
    assert bc.solve("m.lp").value == 1
    for exact in ({"problem": "m.lp", "tolerance": 0}, {"problem": bc.read("m.lp", tolerance=0)}):
        with pytest.warns(UserWarning, match="no feasible solution"):
            assert not bc.solve(**exact, evaluations=1000).feasible
    with pytest.raises(bc.InputError, match="tolerance"):
        bc.Model(*thirds, tolerance=-1)


def test_integer_constraints_stay_exact():
    model = bc.Model([1, 1], [[10**9, 1]], upper=10**9, sense="max")
    assert bc.solve(model, tolerance=0.1).value == 1


def test_the_constraints_of_an_objective_have_the_tolerance():
    rows = [{"weights": [1 / 3] * 5, "lower": 1}]
    assert bc.solve(bc.Objective(np.sum, 5, rows=rows), evaluations=99).value == 3
    assert bc.solve(bc.Objective(np.sum, 5, rows=rows), evaluations=99, tolerance=0).value == 4


@pytest.mark.parametrize("seed", range(20))
def test_soft_constraints_keep_their_digits(seed):
    random = Random(seed)
    x = list(dimod.Binaries(range(6)))
    model = dimod.ConstrainedQuadraticModel()
    model.set_objective(sum(random.randint(-9, 9) * variable for variable in x))
    for _ in range(2):
        sizes = random.choice([(1e6, 0.004, 1), (1 / 3, 2 / 7, 1), (0.25, 3, 40)])
        total = sum(random.choice(sizes) * random.choice((1, -1)) * variable for variable in x)
        model.add_constraint(
            random.choice((total <= 0, total >= 1, total == 1)),
            weight=random.choice((0.5, 3, 10000)),
            penalty=random.choice(("linear", "quadratic")),
        )
    every = dimod.ExactCQMSolver().sample_cqm(model, rtol=0, atol=1e-12)
    result = bc.solve(model, "auto", evaluations=300000, threads=1)
    own = dimod.SampleSet.from_samples_cqm(result.decoded, model, rtol=0, atol=1e-12)
    assert result.value == pytest.approx(own.first.energy, rel=1e-12, abs=1e-9)
    assert result.stop != "optimum" or result.value == pytest.approx(every.first.energy)


@pytest.mark.parametrize("divisor", [3, 7, 60])
@pytest.mark.parametrize("seed", range(4))
def test_a_makespan_of_computed_durations(divisor, seed):
    random = Random(seed)
    durations = [random.randint(1, 200) / divisor for _ in range(7)]
    model = pulp.LpProblem("m")
    x = [model.add_variable(f"x{k}", cat="Binary") for k in range(7)]
    model += (makespan := model.add_variable("z", 0))
    model += pulp.lpDot(durations, x) <= makespan
    model += sum(durations) - pulp.lpDot(durations, x) <= makespan
    loads = (np.dot(durations, [k >> bit & 1 for bit in range(7)]) for k in range(2**7))
    best = min(max(load, sum(durations) - load) for load in loads)
    with pytest.warns(UserWarning, match="continuous"):
        result = bc.solve(model, evaluations=10**8, target=best + 1e-6, threads=1)
    assert result.feasible and result.value == pytest.approx(best, abs=1e-6)
