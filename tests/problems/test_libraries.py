"""Files as the real libraries write them, checked against those libraries' own arithmetic."""

import itertools
import json
from decimal import Decimal
from random import Random

import dimod
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from dimod.serialization import coo
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF

from support import call, refusal, solve, write

QUICK = ["--evaluations", 50_000, "--threads", 1]


def save_bqm(**options):
    return lambda model: write("model", model.to_file(**options).read())


DIMOD = {
    "json": lambda model: write("model", json.dumps(model.to_serializable())),
    "indented json": lambda model: write("model", json.dumps(model.to_serializable(), indent=1)),
    "file": save_bqm(),
    "file of version 1": save_bqm(version=1),
}
LABELS = {
    "numbers": list(range(6)),
    "mixed": ["a", 7, ("x", 1), "é b", (0, (1, 2)), 2.5],
    "alike": [1, "1", 2, 3, 4, 5],
}


def random_model(labels, vartype, dtype=np.float64):
    random = Random(1)
    linear = {label: random.gauss(0, 1) for label in labels}
    pairs = {pair: random.gauss(0, 1) for pair in itertools.combinations(labels[:-1], 2)}
    return dimod.BQM(linear, pairs, 2.75, vartype, dtype=dtype)


@pytest.mark.parametrize("saving", DIMOD)
@pytest.mark.parametrize(
    "labels, vartype, dtype",
    [("numbers", "BINARY", np.float32), ("mixed", "SPIN", np.float64), ("alike", "BINARY", object)],
)
def test_dimod(saving, labels, vartype, dtype):
    model = random_model(LABELS[labels], vartype, dtype)
    record = solve(DIMOD[saving](model), *QUICK)
    best = dimod.ExactSolver().sample(model).first
    assert record["value"] == pytest.approx(best.energy, rel=1e-6 if dtype == np.float32 else 1e-14)
    name = repr if labels == "alike" else str
    assert record["decoded"] == {name(label): value for label, value in best.sample.items()}


def test_dimods_coo_text():
    model = random_model(LABELS["numbers"], "SPIN")
    text = coo.dumps(model, vartype_header=True)
    best = dimod.ExactSolver().sample(coo.loads(text)).first
    assert solve(write("model", text), *QUICK)["value"] == pytest.approx(best.energy, rel=1e-14)


def test_a_binary_model_cut_short_anywhere_is_refused():
    whole = random_model(LABELS["mixed"], "SPIN").to_file().read()
    for end in range(9, len(whole), 29):
        assert "cut short" in refusal("solve", write("model", whole[:end]))


def best_cut(graph):
    sides = itertools.product((0, 1), repeat=len(graph))
    return max(
        nx.cut_size(graph, list(itertools.compress(graph, x)), weight="weight") for x in sides
    )


def random_graph(names, kind=nx.Graph):
    random = Random(3)
    graph = kind(nx.relabel_nodes(nx.gnm_random_graph(8, 15, seed=1), dict(enumerate(names))))
    weights = [3, 2.5, np.float64(0.75), -1, 2**40, 1e-7]
    for *_, data in graph.edges(data=True):
        data.update(colour="red, 'dark'", weight=random.choice(weights))
    return graph


PLAIN = [f"v{k}" for k in range(8)]
ODD = ["São Paulo", 'a "b"', "x&y", "<z>", "[1]", "#2", "from", "to"]
NETWORKX = {
    "g.txt": (nx.write_edgelist, range(8)),
    "named": (nx.write_edgelist, PLAIN),
    "g.edgelist.bz2": (nx.write_weighted_edgelist, range(8)),
    "weighted": (nx.write_weighted_edgelist, PLAIN),
    "commas": (lambda graph, path: nx.write_edgelist(graph, path, delimiter=","), PLAIN),
    "tabs": (lambda graph, path: nx.write_edgelist(graph, path, delimiter="\t"), ODD[:5] + PLAIN),
    "g.gml": (nx.write_gml, ODD),
    "g.graphml.gz": (nx.write_graphml, ODD),
    "one line": (lambda graph, path: nx.write_graphml(graph, path, prettyprint=False), range(8)),
    "g.csv": (lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path), ODD),
}


@pytest.mark.parametrize("name", NETWORKX)
def test_networkx(name):
    save, names = NETWORKX[name]
    graph = random_graph(names)
    save(graph, name)
    record = solve(name, *QUICK)
    side = [node for node in graph if record["decoded"][str(node)]]
    assert record["value"] == pytest.approx(best_cut(graph), rel=1e-15)
    assert record["value"] == pytest.approx(nx.cut_size(graph, side, weight="weight"), rel=1e-15)


@pytest.mark.parametrize("save", [nx.write_edgelist, nx.write_gml, nx.write_graphml])
def test_networkxs_other_kinds_of_graph(save):
    plain = nx.petersen_graph()
    many = nx.MultiGraph(plain)
    many.add_edges_from([(0, 1), (1, 0), (2, 2)], weight=2)
    for graph, best in [(plain, 12), (plain.to_directed(), 12), (many, best_cut(many))]:
        save(graph, "g")
        assert solve("g", *QUICK)["value"] == best


def test_networkxs_bare_edges_and_default_weights():
    graph = nx.petersen_graph()
    nx.write_edgelist(graph, "g", data=False)
    assert solve("g", *QUICK)["value"] == 12
    graph.graph["edge_default"] = {"weight": 2}
    graph.edges[0, 1]["weight"] = 3
    nx.write_graphml(graph, "g")
    assert solve("g", *QUICK)["value"] == 25


def least(matrix):
    return min(x @ matrix @ x for x in map(np.array, itertools.product((0, 1), repeat=len(matrix))))


MATRIX = np.random.default_rng(1).integers(-9, 9, (6, 6)) / 4


@pytest.mark.parametrize("store", [np.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_scipy(store, symmetry):
    matrix = MATRIX + MATRIX.T if symmetry == "symmetric" else MATRIX
    scipy.io.mmwrite("q.mtx", store(matrix), symmetry=symmetry)
    assert "matrix_market_qubo" in refusal("solve", "q.mtx", "--minimize")
    record = solve("q.mtx", "--format", "matrix_market_qubo", "--minimize", *QUICK)
    assert record["value"] == least(matrix)

    adjacency = np.triu(MATRIX, 1) + np.triu(MATRIX, 1).T
    scipy.io.mmwrite("g.mtx", store(adjacency), symmetry=symmetry)
    assert solve("g.mtx", *QUICK)["value"] == best_cut(nx.from_numpy_array(adjacency))


NAMES = list("abcdef")
NUMBERS = list("012345")
PANDAS = [
    ({}, {}, NUMBERS),
    ({}, {"index": False}, []),
    ({}, {"header": False}, NUMBERS),
    ({}, {"index": False, "header": False}, []),
    ({"columns": NAMES}, {}, NAMES),
    ({"columns": NAMES}, {"index": False}, NAMES),
    ({"index": NAMES}, {}, NAMES),
    (
        {"index": NAMES, "columns": NAMES},
        {"index_label": "name", "sep": ";", "decimal": ","},
        NAMES,
    ),
    (
        {"index": range(10, 70, 10), "columns": range(10, 70, 10)},
        {"sep": "\t"},
        "10 20 30 40 50 60".split(),
    ),
]


@pytest.mark.parametrize("labels, options, names", PANDAS)
def test_pandas(labels, options, names):
    pd.DataFrame(MATRIX, **labels).to_csv("m.csv", **options)
    record = solve("m.csv", "--format", "matrix", "--minimize", *QUICK)
    assert (record["value"], list(record.get("decoded", []))) == (least(MATRIX), names)


def test_pandas_lists_the_entries_of_a_qubo():
    entries = pd.DataFrame(MATRIX).stack().rename_axis(["row", "col"]).rename("value")
    entries.to_csv("q.csv")
    assert solve("q.csv", "--format", "csv_qubo", "--minimize", *QUICK)["value"] == least(MATRIX)


def test_r():
    savings = ["write.csv(m", "write.csv2(m", "write.table(m", "write.csv(row.names = FALSE, m"]
    script = f"m <- matrix(c({', '.join(map(str, MATRIX.T.flat))}), 6)\n" + "".join(
        f"{saving}, 'm{k}')\n" for k, saving in enumerate(savings)
    )
    call("Rscript", write("save.R", script))
    for k in range(len(savings)):
        record = solve(f"m{k}", "--format", "matrix", "--minimize", *QUICK)
        assert (record["value"], len(record["decoded"])) == (least(MATRIX), 6), savings[k]


@pytest.mark.parametrize(
    "weights", [[1, 2, 7], [Decimal("1.5"), Decimal("0.125")], [2**62, 2**62 + 1, 1]]
)
@pytest.mark.parametrize("style", ["legacy", "mse22"])
def test_pysat(weights, style):
    random = Random(4)
    formula = WCNF()
    for k in range(40):
        clause = [
            bit * random.choice((1, -1)) for bit in random.sample(range(1, 9), 3 if k < 9 else 1)
        ]
        formula.append(clause, weight=None if k < 9 else random.choice(weights))
    formula.to_file("f.wcnf.xz", comments=["c Converted from one to another"], format=style)
    with RC2(formula.copy()) as solver:
        solver.compute()
        assert solve("f.wcnf.xz", "--evaluations", 500_000, "--threads", 1)["value"] == solver.cost
    CNF(from_clauses=formula.hard).to_file("f.cnf.bz2")
    assert solve("f.cnf.bz2", *QUICK)["value"] == 0
