"""Files that modelling tools write give the optimum that those tools find."""

from random import Random

import dimod
import highspy
import pulp
import pyomo.environ as pyomo
import pytest

from support import solve

pytestmark = pytest.mark.optimised

SEEDS = range(6)


class Drawn:
    """A random model with a solution, in terms that any of the tools can take."""

    def __init__(self, seed, size=8):
        self.random = random = Random(seed)
        self.maximises = random.random() < 0.5
        self.bounds = [random.choice([(0, 1), (0, 1), (-2, 3), (1, 4)]) for _ in range(size)]
        self.costs = [round(random.uniform(-9, 9), random.choice((0, 2))) for _ in self.bounds]
        point = [random.randint(*bounds) for bounds in self.bounds]
        self.rows = []
        for _ in range(random.randint(2, 5)):
            row = {
                k: random.choice((-3, -1, 0.1, 1, 2.3, 7)) for k in random.sample(range(size), 3)
            }
            side = sum(point[k] * value for k, value in row.items())
            self.rows.append((row, random.choice(("<=", ">=", "==")), side))

    def objective(self, x):
        return sum(cost * variable for cost, variable in zip(self.costs, x))

    def constraints(self, x):
        for row, relation, side in self.rows:
            total = sum(value * x[k] for k, value in row.items())
            yield {"<=": total <= side + 1, ">=": total >= side - 1, "==": total == side}[relation]


def check(path, optimum):
    record = solve(path, "--evaluations", 2_000_000, "--threads", 1)
    assert record["feasible"] and record["value"] == pytest.approx(optimum, abs=1e-6), path
    return record["decoded"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_pulp(seed):
    drawn = Drawn(seed)
    model = pulp.LpProblem("drawn", pulp.LpMaximize if drawn.maximises else pulp.LpMinimize)
    x = [pulp.LpVariable(f"x_({k},a)", *own, "Integer") for k, own in enumerate(drawn.bounds)]
    model += drawn.objective(x)
    for constraint in drawn.constraints(x):
        model += constraint
    model += x[0] + x[1] + pulp.LpVariable("spare", 0) == 9
    model.solve(pulp.HiGHS(msg=False, gapRel=0))
    optimum = pulp.value(model.objective)
    model.writeLP("m.lp")
    model.writeMPS("m.mps")
    for path in ("m.lp", "m.mps"):
        decoded = check(path, optimum)
        model.assignVarsVals({v.name: decoded.get(v.name, 0) for v in model.variables()})
        assert model.valid(1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_pyomo(seed):
    drawn = Drawn(seed)
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(range(8), domain=pyomo.Integers, bounds=lambda _, k: drawn.bounds[k])
    x = list(model.x.values())
    sense = pyomo.maximize if drawn.maximises else pyomo.minimize
    model.value = pyomo.Objective(expr=drawn.objective(x) / 3 + 7.5, sense=sense)
    model.rows = pyomo.ConstraintList()
    for constraint in drawn.constraints(x):
        model.rows.add(constraint)
    model.rows.add(pyomo.inequality(-20, x[2] - x[3], 20))
    pyomo.SolverFactory("appsi_highs").solve(model, options={"mip_rel_gap": 0})
    for path in ("m.lp", "m.mps"):
        model.write(path, io_options={"symbolic_solver_labels": seed % 2 == 0})
        check(path, pyomo.value(model.value))


@pytest.mark.parametrize("seed", SEEDS)
def test_highs(seed):
    drawn = Drawn(seed, size=14)
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("mip_rel_gap", 0)
    x = [model.addIntegral(*own) for own in drawn.bounds]
    for constraint in drawn.constraints(x):
        model.addConstr(constraint)
    model.addRow(-9, 2, 2, [0, 1], [1.0, -1.0])
    (model.maximize if drawn.maximises else model.minimize)(drawn.objective(x) + 3)
    for path in ("m.lp", "m.mps"):
        model.writeModel(path)
        check(path, model.getObjectiveValue())


@pytest.mark.parametrize("seed", SEEDS)
def test_dimod(seed):
    drawn = Drawn(seed, size=6)
    x = [
        (
            dimod.Binary(f"b{k}")
            if own == (0, 1)
            else dimod.Integer(f"n{k}", lower_bound=own[0], upper_bound=own[1])
        )
        for k, own in enumerate(drawn.bounds)
    ]
    model = dimod.ConstrainedQuadraticModel()
    products = sum(
        drawn.random.randint(-4, 4) * x[i] * x[j] for i in range(6) for j in range(i + 1)
    )
    model.set_objective(drawn.objective(x) + products - 2)
    for constraint in drawn.constraints(x):
        model.add_constraint(constraint)
    model.add_constraint(x[0] * x[1] + x[2] <= 20)
    with open("m.lp", "w") as file:
        dimod.lp.dump(model, file)
    samples = dimod.ExactCQMSolver().sample_cqm(model)
    decoded = check("m.lp", samples.record.energy[samples.record.is_feasible].min())
    assert model.check_feasible({name: decoded.get(name, 0) for name in model.variables})
