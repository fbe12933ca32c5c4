"""Penalty QUBOs to try a change on, not to tune it: more of Lucas's, dimod's and PyQUBO's."""

import math
from importlib import import_module
from itertools import combinations, permutations, product
from random import Random
from typing import Any, Callable

from penalty_families import Qubo, graph, linear


def from_dimod(model: Any) -> Qubo:
    model = model.change_vartype("BINARY", inplace=False)
    places = {name: k for k, name in enumerate(sorted(model.variables, key=str))}
    qubo = Qubo(len(places), offset=float(model.offset))
    for name, weight in model.linear.items():
        qubo.add(places[name], places[name], float(weight))
    for (first, second), weight in model.quadratic.items():
        qubo.add(places[first], places[second], float(weight))
    return qubo


def from_constrained(model: Any) -> Qubo:
    return from_dimod(import_module("dimod").cqm_to_bqm(model)[0])


def assignment(rng: Random, n: int, penalty: float) -> Qubo:
    qubo = Qubo(n * n)
    for k in rng.sample(range(n), n):
        qubo.choose(1, range(k * n, (k + 1) * n), penalty)
        qubo.choose(1, range(k, n * n, n), penalty)
    return qubo


def hamiltonian_cycle(rng: Random, n: int = 30) -> Qubo:
    qubo = assignment(rng, n, 1)
    edges = {*graph(rng, n, n), *((k, k + 1) for k in range(n - 1)), (0, n - 1)}
    for (u, v), step in product(permutations(range(n), 2), range(n)):
        if (min(u, v), max(u, v)) not in edges:
            qubo.add(u * n + step, v * n + (step + 1) % n, 1)
    return qubo


def isomorphism(rng: Random, n: int = 20) -> Qubo:
    qubo = assignment(rng, n, 4)
    edges, image = set(graph(rng, n, 3 * n)), rng.sample(range(n), n)
    others = {(image[u], image[v]) for u, v in edges} | {(image[v], image[u]) for u, v in edges}
    for (u, v), (p, q) in product(combinations(range(n), 2), permutations(range(n), 2)):
        if ((u, v) in edges) != ((p, q) in others):
            qubo.add(u * n + p, v * n + q, 1)
    return qubo


def exact_cover(rng: Random, items: int = 90, n: int = 400) -> Qubo:
    order = rng.sample(range(items), items)
    sets = [order[first:][:5] for first in range(0, items, 5)]
    sets += [rng.sample(range(items), rng.randint(3, 7)) for _ in range(n - len(sets))]
    qubo = Qubo(n)
    for item in range(items):
        qubo.choose(1, (k for k in range(n) if item in sets[k]), 1)
    return qubo


def unary_knapsack(rng: Random, n: int = 40, capacity: int = 200) -> Qubo:
    """A bit for each total weight, of which one is chosen."""
    qubo = linear([-rng.randint(1, 50) for _ in range(n)] + [0] * capacity)
    totals = {n + k: -(k + 1) for k in range(capacity)}
    qubo.choose(1, totals, 60)
    qubo.equal({**{k: rng.randint(1, 25) for k in range(n)}, **totals}, 0, 60)
    return qubo


def satisfiability(rng: Random, variables: int = 60, clauses: int = 250) -> Qubo:
    """3-SAT as an independent set, with a bit for each literal."""
    literals = [
        (v, rng.randrange(2)) for _ in range(clauses) for v in rng.sample(range(variables), 3)
    ]
    qubo = linear([-1] * len(literals))
    for (i, (u, a)), (j, (v, b)) in combinations(enumerate(literals), 2):
        if i // 3 == j // 3 or (u == v and a != b):
            qubo.add(i, j, 2)
    return qubo


def job_shop(rng: Random, jobs: int = 6, machines: int = 5, horizon: int = 30) -> Qubo:
    """Bit (operation, start). It costs the jobs' last starts."""
    steps = [(job, m, rng.randint(1, 4)) for job in range(jobs) for m in rng.sample(range(5), 5)]
    qubo = linear(t * (k % machines == 4) for k in range(len(steps)) for t in range(horizon))
    for k in range(len(steps)):
        qubo.choose(1, range(k * horizon, (k + 1) * horizon), 60)
    for (k, first), (j, second) in combinations(enumerate(steps), 2):
        for s, t in product(range(horizon), repeat=2):
            is_early = j == k + 1 and first[0] == second[0] and t < s + first[2]
            if is_early or (first[1] == second[1] and -second[2] < t - s < first[2]):
                qubo.add(k * horizon + s, j * horizon + t, 60)
    return qubo


def dimod_bin_packing(rng: Random) -> Qubo:
    sizes = [rng.randint(10, 40) for _ in range(20)]
    return from_constrained(import_module("dimod").generators.bin_packing(sizes, 100))


def dimod_knapsacks(rng: Random) -> Qubo:
    values, weights = ([rng.randint(10, 50) for _ in range(40)] for _ in range(2))
    capacities = [rng.randint(100, 200) for _ in range(4)]
    return from_constrained(
        import_module("dimod").generators.multi_knapsack(values, weights, capacities)
    )


def dimod_integers(rng: Random) -> Qubo:
    """A transport plan in whole numbers, with costs that are any doubles."""
    dimod = import_module("dimod")
    sent = [[dimod.Integer(f"{i} {j}", upper_bound=20) for j in range(8)] for i in range(5)]
    model = dimod.ConstrainedQuadraticModel()
    model.set_objective(sum(rng.uniform(1, 9) * x for line in sent for x in line))
    for line in sent:
        model.add_constraint(sum(line) <= 35)
    for column in zip(*sent):
        model.add_constraint(sum(column) == rng.randint(10, 25))
    return from_constrained(model)


def dimod_factoring(rng: Random) -> Qubo:
    circuit = import_module("dimod").generators.multiplication_circuit(7)
    number = math.prod(rng.sample([67, 71, 83, 97, 101, 113, 127], 2))
    circuit.fix_variables({f"p{k}": number >> k & 1 for k in range(14)})
    return from_dimod(circuit)


def dimod_cubic(rng: Random, n: int = 100) -> Qubo:
    terms = {tuple(rng.sample(range(n), 3)): rng.randint(-10, 10) for _ in range(5 * n)}
    return from_dimod(import_module("dimod").make_quadratic(terms, 50, "BINARY"))


def pyqubo_tour(rng: Random, n: int = 24) -> Qubo:
    """With the first city fixed, and distances that are any doubles."""
    x = import_module("pyqubo").Array.create("x", (n, n), "BINARY")
    points = [(rng.random(), rng.random()) for _ in range(n + 1)]
    rows = sum((sum(x[k, :]) - 1) ** 2 + (sum(x[:, k]) - 1) ** 2 for k in range(n))
    length = sum(math.dist(points[n], points[u]) * (x[0, u] + x[n - 1, u]) for u in range(n))
    for step in range(n - 1):
        length += sum(
            math.dist(points[u], points[v]) * x[step, u] * x[step + 1, v]
            for u, v in permutations(range(n), 2)
        )
    return from_dimod((length + 1.3 * rows).compile().to_bqm())


BUILDERS: list[Callable[[Random], Qubo]] = [
    hamiltonian_cycle,
    isomorphism,
    exact_cover,
    unary_knapsack,
    satisfiability,
    job_shop,
    dimod_bin_packing,
    dimod_knapsacks,
    dimod_integers,
    dimod_factoring,
    dimod_cubic,
    pyqubo_tour,
]
TRIALS = {builder.__name__: builder for builder in BUILDERS}
