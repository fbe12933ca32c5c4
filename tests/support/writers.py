"""Random instances in every format, each with its objective in exact rational arithmetic."""

import itertools
import json
import struct
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Callable


@dataclass
class Instance:
    content: str | bytes
    options: list[str]
    size: int
    sense: str
    value: Callable
    violation: Callable = lambda x: 0

    def best(self):
        sign = 1 if self.sense == "max" else -1
        points = itertools.product((0, 1), repeat=self.size)
        return self.value(max(points, key=lambda x: (-self.violation(x), sign * self.value(x))))


def number(random, signed=True):
    """The text of a number from 1e-9 to 1e20 in size, in one of the ways that programs write it."""
    size = 10 ** random.uniform(-9, 20)
    text = random.choice(
        [repr(size), f"{size:.18e}", f"{size:.3g}", str(round(size) + 1), f"{size:.12f}", "1e20"]
    )
    return "-" + text if signed and random.random() < 0.5 else text


def terms_for(random, size, diagonal):
    """Each bit meets the next first, so that names come in the order of the bits."""
    pairs = [(i, i + 1) for i in range(size - 1)]
    pairs += [(i, j) for j in range(size) for i in range(j - 1) if random.random() < 0.4]
    pairs += [(i, i) for i in range(size) if diagonal]
    terms = [(i, j, number(random)) for i, j in pairs]
    # The largest terms cancel in some solutions, and leave the value to the smallest.
    terms[0] = (*terms[0][:2], "1e20")
    terms[1] = (*terms[1][:2], "-100000000000000000000.25")
    return terms


def lines(terms, pattern, base=1):
    return "".join(pattern.format(i + base, j + base, w) + "\n" for i, j, w in terms)


def summed(terms, factor, constant="0"):
    exact = [(i, j, Fraction(w)) for i, j, w in terms]
    return lambda x: Fraction(constant) + sum(w * factor(x[i], x[j], i == j) for i, j, w in exact)


def cut(a, b, same):
    return a ^ b


def once(a, b, same):
    return a * b


def twice(a, b, same):
    return a * b * (1 if same else 2)


def spins(a, b, same):
    return (2 * a - 1) * (1 if same else 2 * b - 1)


def dense(terms, size):
    cells = {(i, j): w for i, j, w in terms}
    return [[cells.get((i, j), "0") for j in range(size)] for i in range(size)]


BANNER = "%%MatrixMarket matrix "
GRAPHS = {
    "gset": lambda n, t: f"{n} {len(t)}\n" + lines(t, "{} {} {}"),
    "dimacs": lambda n, t: f"p edge {n} {len(t)}\n" + lines(t, "e {} {} {}"),
    "matrix_market": lambda n, t: f"{BANNER}coordinate real general\n{n} {n} {2 * len(t)}\n"
    + lines(t + [(j, i, w) for i, j, w in t], "{} {} {}"),
    "csv": lambda n, t: "source,target,weight\n" + lines(t, "v{},v{},{}"),
    "adjacency": lambda n, t: "".join(" ".join(row) + "\n" for row in dense(t, n)),
    "edge_list": lambda n, t: lines(t, "{} {} {{'weight': {}}}"),
    "gml": lambda n, t: "graph [\n"
    + "".join(f"node [ id {k + 1} ]\n" for k in range(n))
    + lines(t, "edge [ source {} target {} weight {} ]")
    + "]\n",
    "graphml": lambda n, t: '<graphml><key id="w" for="edge" attr.name="weight"/><graph>\n'
    + "".join(f'<node id="{k + 1}"/>\n' for k in range(n))
    + lines(t, '<edge source="{}" target="{}"><data key="w">{}</data></edge>')
    + "</graph></graphml>\n",
}


def dimod_json(size, terms, constant):
    pairs = [term for term in terms if term[0] != term[1]]
    fields = {
        "type": '"BinaryQuadraticModel"',
        "variable_type": '"SPIN"',
        "num_variables": size,
        "num_interactions": len(pairs),
        "variable_labels": list(range(size)),
        "offset": constant,
        "linear_biases": f"[{','.join(w for i, j, w in terms if i == j)}]",
        "quadratic_biases": f"[{','.join(w for _, _, w in pairs)}]",
        "quadratic_head": [i for i, _, _ in pairs],
        "quadratic_tail": [j for _, j, _ in pairs],
    }
    return "{" + ", ".join(f'"{key}": {value}' for key, value in fields.items()) + "}"


def bqm(size, terms, constant):
    rows = [[] for _ in range(size)]
    linear = [0.0] * size
    for i, j, w in terms:
        if i == j:
            linear[i] = w
        else:
            rows[i].append((j, w))
            rows[j].append((i, w))
    types = {"dtype": "float64", "itype": "int32", "ntype": "int32", "vartype": "BINARY"}
    header = json.dumps({**types, "shape": [size, sum(map(len, rows)) // 2], "variables": False})
    parts = [b"DIMODBQM\2\0", struct.pack("<I", len(header)), header.encode()]
    parts.append(struct.pack("<d", constant))
    starts = itertools.accumulate(map(len, rows), initial=0)
    parts += [struct.pack("<id", start, bias) for start, bias in zip(starts, linear)]
    parts += [struct.pack("<id", *entry) for row in rows for entry in sorted(row)]
    return b"".join(parts)


def qubo(form, random, n):
    t = terms_for(random, n, True)
    constant = number(random)
    triangle = f"{n} {len(t)}\n" + lines(t, "{} {} {}")
    from_zero = lines(t, "{} {} {}", 0)
    doubles = [(i, j, float(w)) for i, j, w in t]
    columns = "".join(f"{cell}\n" for column in zip(*dense(t, n)) for cell in column)
    content, sense, value = {
        "orlib": ("1\n" + triangle, "max", summed(t, twice)),
        "mqlib": (triangle, "max", summed(t, twice)),
        "biqmac": (triangle, "min", summed(t, twice)),
        "qs": (f"# ObjectiveOffset {constant}\n{triangle}", "min", summed(t, twice, constant)),
        "qbsolv": (f"p qubo 0 {n} {n} {len(t) - n}\n{from_zero}", "min", summed(t, once)),
        "coo": ("# vartype=BINARY\n" + from_zero, "min", summed(t, once)),
        "coo_spin": (from_zero, "min", summed(t, spins)),
        "matrix": ("".join(",".join(row) + "\n" for row in dense(t, n)), "min", summed(t, once)),
        "csv_qubo": ("i,j,value\n" + lines(t, "{},{},{}"), "max", summed(t, once)),
        "matrix_market_qubo": (
            f"{BANNER}array real general\n{n} {n}\n{columns}",
            "min",
            summed(t, once),
        ),
        "dimod_json": (dimod_json(n, t, constant), "min", summed(t, spins, constant)),
        "bqm": (bqm(n, doubles, float(constant)), "min", summed(doubles, once, float(constant))),
    }[form]
    return Instance(content, ["--format", form, f"--{sense}imize"], n, sense, value)


def graph(form, random, n):
    terms = terms_for(random, n, False)
    return Instance(GRAPHS[form](n, terms), ["--format", form], n, "max", summed(terms, cut))


def clauses(form, random, n):
    def draw(length):
        return [bit * random.choice((1, -1)) for bit in random.sample(range(1, n + 1), length)]

    def falsified(x, clause):
        return not any(x[abs(literal) - 1] == (literal > 0) for literal in clause)

    weighted = form == "wcnf"
    soft = [(number(random, False) if weighted else "1", draw(k % 3)) for k in range(3 * n)]
    hard = [draw(3) for _ in range(n if weighted else 0)]
    top = str(10**23)
    content = f"p {form} {n} {len(soft) + len(hard)} {top if weighted else ''}\n" + "".join(
        " ".join(map(str, [weight] * weighted + clause + [0])) + "\n"
        for weight, clause in soft + [(top, clause) for clause in hard]
    )
    return Instance(
        content,
        [],
        n,
        "min",
        lambda x: sum(Fraction(weight) for weight, clause in soft if falsified(x, clause)),
        lambda x: sum(falsified(x, clause) for clause in hard),
    )


def knapsack(form, random, n):
    profits, *rows = [[number(random, False) for _ in range(n)] for _ in range(3)]
    # One selection fills each capacity exactly, or all but its last digit.
    chosen = [random.random() < 0.6 for _ in range(n)]
    capacities = []
    for row in rows:
        exact, load = Context(prec=99), Decimal(0)
        for weight in itertools.compress(row, chosen):
            load = exact.add(load, Decimal(weight))
        capacities.append(
            str(exact.max(0, exact.subtract(load, Decimal(random.choice(("0", "1e-28"))))))
        )
    blocks = {
        "mknap": [["1"], [str(n), "2", "0"], profits, *rows, capacities],
        "mknap2": [["2", str(n)], profits, capacities, *rows, ["0"]],
    }[form]

    def total(row, x):
        return sum(map(Fraction, itertools.compress(row, x)))

    return Instance(
        "".join(" ".join(block) + "\n" for block in blocks),
        [],
        n,
        "max",
        lambda x: total(profits, x),
        lambda x: sum(max(0, total(row, x) - Fraction(c)) for row, c in zip(rows, capacities)),
    )


def model(form, random, n):
    """Two rows that one solution fills exactly, or all but their last digit, and an objective."""
    packed = knapsack("mknap", random, n)
    _, _, profits, *rows, limits = [line.split() for line in packed.content.splitlines()]

    def terms(row):
        return " ".join(f"+{value} x{k + 1}" for k, value in enumerate(row))

    def listed(pattern, values):
        return "".join(pattern.format(k + 1, value) for k, value in enumerate(values))

    entries = [(r + 1, k + 1, value) for r, row in enumerate(rows) for k, value in enumerate(row)]
    stated = [f"{terms(row)} <= {limit}" for row, limit in zip(rows, limits)]
    if form == "wbo":
        costs = [int(Fraction(profit)) + 1 for profit in profits]
        soft = listed("[{1}] +1 x{0} >= 1 ;\n", costs)
        packed.content = f"soft: ;\n{soft}" + listed("{1} ;\n", stated)
        packed.sense = "min"
        packed.value = lambda x: sum(cost for cost, bit in zip(costs, x) if not bit)
        return packed
    columns = listed(" x{0} obj {1}\n", profits).splitlines(True)
    for r, k, value in entries:
        columns[k - 1] += f" x{k} r{r} {value}\n"
    packed.content = {
        "opb": f"max: {terms(profits)} ;\n" + listed("{1} ;\n", stated),
        "lp": f"max\n{terms(profits)}\nst\n"
        + listed("{1}\n", stated)
        + f"bin\n{listed('x{0} ', profits)}\nend\n",
        "mps": f"NAME\nOBJSENSE MAX\nROWS\n N obj\n L r1\n L r2\nCOLUMNS\n{''.join(columns)}RHS\n"
        + listed(" b r{0} {1}\n", limits)
        + "BOUNDS\n"
        + listed(" BV b x{0}\n", profits)
        + "ENDATA\n",
        "qplib": f"a\nLBL\nmaximize\n{n}\n2\n0\n{n}\n"
        + listed("{} {}\n", profits)
        + f"0\n{len(entries)}\n{lines(entries, '{} {} {}', 0)}1e99\n-1e99\n0\n0\n2\n"
        + listed("{} {}\n", limits)
        + "0\n" * 8,
    }[form]
    return packed


QUBOS = (
    "orlib mqlib biqmac qs qbsolv coo coo_spin matrix csv_qubo matrix_market_qubo dimod_json bqm"
)
WRITERS = {
    **dict.fromkeys(GRAPHS, graph),
    **dict.fromkeys(QUBOS.split(), qubo),
    **dict.fromkeys(["cnf", "wcnf"], clauses),
    **dict.fromkeys(["mknap", "mknap2"], knapsack),
    **dict.fromkeys(["opb", "wbo", "lp", "mps", "qplib"], model),
}
