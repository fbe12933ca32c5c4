"""Time and memory to read each format, at one size and at ten times that.

Usage: reading.py [ENTRIES [FORMAT...]], where ENTRIES is the smaller size; 200,000 by default.
It needs GNU time. A QUBO's weights get random signs, since with one sign `info` also searches it
for penalties. The last line is of that.
"""

import itertools
import json
import math
import os
import random
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from common import PROGRAM

Edge = tuple[int, int, int]
BANNER = "%%MatrixMarket matrix "


def draw_edges(size: int, degree: int = 5) -> list[Edge]:
    """That many for each vertex, none repeated, in a random order. Vertices count from 1."""
    band = size // (2 * degree + 1)
    edges = [
        (k + 1, (k + 1 + j * band + random.randrange(band)) % size + 1, random.randint(1, 99))
        for k in range(size)
        for j in range(degree)
    ]
    random.shuffle(edges)
    return edges


def lines(head: str, pattern: str, edges: list[Edge], tail: str = "") -> bytes:
    return (head + "".join(itertools.starmap((pattern + "\n").format, edges)) + tail).encode()


def nodes(pattern: str, size: int) -> str:
    return "".join(map(pattern.format, range(1, size + 1)))


def rows(edges: list[Edge], width: int) -> Iterator[list[str]]:
    weights = [str(edge[2]) for edge in edges]
    return (list(row) for row in zip(*[iter(weights)] * width))


def table(head: str, mark: str, cells: Iterable[list[str]]) -> bytes:
    return (head + "".join(mark.join(row) + "\n" for row in cells)).encode()


def square(edges: list[Edge]) -> Iterator[list[str]]:
    side = math.isqrt(len(edges))
    return itertools.islice(rows(edges, side), side)


def dimod_json(size: int, edges: list[Edge]) -> bytes:
    model = {
        "variable_type": "BINARY",
        "num_variables": size,
        "num_interactions": len(edges),
        "variable_labels": list(range(size)),
        "offset": 0.0,
        "linear_biases": [1.0] * size,
        "quadratic_biases": [edge[2] / 4 for edge in edges],
        "quadratic_head": [edge[0] - 1 for edge in edges],
        "quadratic_tail": [edge[1] - 1 for edge in edges],
    }
    return json.dumps(model).encode()


def bqm(size: int, edges: list[Edge]) -> bytes:
    listed: list[list[bytes]] = [[] for _ in range(size)]
    for i, j, weight in edges:
        listed[i - 1].append(struct.pack("<id", j - 1, weight))
        listed[j - 1].append(struct.pack("<id", i - 1, weight))
    types = {"dtype": "float64", "itype": "int32", "ntype": "int32", "vartype": "BINARY"}
    header = json.dumps({**types, "shape": [size, len(edges)], "variables": False}).encode()
    starts = itertools.accumulate(map(len, listed[:-1]), initial=0)
    head = b"DIMODBQM\2\0" + struct.pack("<I", len(header)) + header + bytes(8)
    linear = b"".join(struct.pack("<id", start, 1) for start in starts)
    return head + linear + b"".join(itertools.chain.from_iterable(listed))


def by_end(size: int, edges: list[Edge], end: int) -> list[list[Edge]]:
    listed: list[list[Edge]] = [[] for _ in range(size)]
    for edge in edges:
        listed[edge[end] - 1].append(edge)
    return listed


# In each model, the edge (i, j, w) is the coefficient of variable j in row i, which needs 100.


def sums(head: str, row: str, tail: str) -> Callable[[int, list[Edge]], bytes]:
    def write(size: int, edges: list[Edge]) -> bytes:
        costs = "".join(f"+{1 + j % 97} x{j}\n" for j in range(1, size + 1))
        terms = (" ".join(f"+{w + 19} x{j}" for _, j, w in own) for own in by_end(size, edges, 0))
        body = "".join(map(row.format, terms))
        return (head.format(costs) + body + tail.format(nodes("x{}\n", size))).encode()

    return write


def mps(size: int, edges: list[Edge]) -> bytes:
    columns = "".join(
        f" x{j} cost {1 + j % 97}\n" + "".join(f" x{j} r{i} {w + 19}\n" for i, _, w in own)
        for j, own in enumerate(by_end(size, edges, 1), 1)
    )
    head = "NAME\nROWS\n N cost\n" + nodes(" G r{}\n", size) + "COLUMNS\n m 'MARKER' 'INTORG'\n"
    return (head + columns + "RHS\n" + nodes(" b r{} 100\n", size) + "ENDATA\n").encode()


def qplib(size: int, edges: list[Edge]) -> bytes:
    head = f"a\nLBL\nminimize\n{size}\n{size}\n1\n0\n0\n{len(edges)}\n"
    entries = [(i, j, w + 19) for i, j, w in edges]
    return lines(head, "{} {} {}", entries, "1e99\n100\n0\n1e99\n0\n" + "0\n" * 8)


def plain(head: str, pattern: str = "{} {} {}") -> Callable[[int, list[Edge]], bytes]:
    return lambda n, edges: lines(head.format(n=n, m=len(edges), more=n + 1), pattern, edges)


WRITERS: dict[str, Callable[[int, list[Edge]], bytes]] = {
    **dict.fromkeys(["gset", "biqmac", "mqlib"], plain("{n} {m}\n")),
    **dict.fromkeys(["coo", "coo_spin", "edge_list"], plain("")),
    **dict.fromkeys(["csv", "csv_qubo"], plain("source,target,weight\n", "v{},v{},{}")),
    "qs": plain("# ObjectiveOffset 5\n{n} {m}\n", "{} {} {}.1234567890123456"),
    "orlib": plain("1\n{n} {m}\n"),
    "qbsolv": plain("p qubo 0 {more} 0 {m}\n"),
    "dimacs": plain("p edge {n} {m}\n", "e {} {}"),
    "matrix_market": plain(BANNER + "coordinate real general\n{n} {n} {m}\n"),
    "cnf": plain("p cnf {n} {m}\n", "{} -{} {} 0"),
    "wcnf": plain("", "{2} {0} -{1} 0"),
    "gml": lambda n, e: lines(
        "graph [\n" + nodes("node [ id {} ]\n", n), "edge [ source {} target {} weight {} ]", e, "]"
    ),
    "graphml": lambda n, e: lines(
        '<graphml><key id="w" attr.name="weight"/><graph>' + nodes('<node id="{}"/>\n', n),
        '<edge source="{}" target="{}"><data key="w">{}</data></edge>',
        e,
        "</graph></graphml>",
    ),
    **dict.fromkeys(["matrix", "adjacency"], lambda n, e: table("", ",", square(e))),
    "matrix_market_qubo": lambda n, e: table(
        BANNER + "array real general\n{0} {0}\n".format(math.isqrt(len(e))), "\n", square(e)
    ),
    "dimod_json": dimod_json,
    "bqm": bqm,
    "mknap": lambda n, e: table(f"1\n{n} 4 0\n", " ", [*rows(e, n), ["999"] * 4]),
    "mknap2": lambda n, e: table(f"4 {n}\n", " ", [["9"] * 4, *rows(e, n), ["0"]]),
    "opb": sums("min: {};\n", "{} >= 100 ;\n", ""),
    "wbo": sums("soft: ;\n", "[7] {} >= 100 ;\n", ""),
    "lp": sums("min\n{}st\n", "{} >= 100\n", "bin\n{}end\n"),
    "mps": mps,
    "qplib": qplib,
}
QUBOS = ("biqmac", "mqlib", "coo", "csv_qubo", "qs", "orlib", "qbsolv", "dimod_json", "bqm")


def measure(path: Path, form: str) -> tuple[float, float]:
    """The seconds and MiB of `info`, by way of a small process, as a child inherits its peak."""
    words = [str(PROGRAM), "info", str(path), "--format", form]
    words += [] if form == "wbo" else ["--maximize"]
    began = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", *words], capture_output=True, check=True)
    return time.perf_counter() - began, int(done.stderr.split()[-1]) / 1024


def compare(label: str, form: str, graphs: dict[int, list[Edge]]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, str(n)) for n in graphs]
        for path, (n, edges) in zip(paths, graphs.items()):
            path.write_bytes(WRITERS[form](n, edges))
        os.sync()
        trials = [[measure(path, form) for path in paths] for _ in range(5)]
    small, large = (min(trial[side] for trial in trials) for side in (0, 1))
    print(
        f"{label:19} {small[0]:.3f} and {large[0]:.3f} s, {large[0] / small[0]:4.1f} times; "
        f"{small[1]:.0f} and {large[1]:.0f} MiB, {large[1] / small[1]:.1f} times",
        flush=True,
    )


def main() -> None:
    if not all(word.isdigit() for word in sys.argv[1:2]) or not set(sys.argv[2:]) <= set(WRITERS):
        sys.exit(__doc__)
    size = int(sys.argv[1] if sys.argv[1:] else 200_000) // 5
    random.seed(1)
    graphs = {n: draw_edges(n) for n in (size, 10 * size)}
    signed = {
        n: [(u, v, random.choice((-weight, weight))) for u, v, weight in edges]
        for n, edges in graphs.items()
    }
    for form in sys.argv[2:] or WRITERS:
        compare(form, form, signed if form in QUBOS else graphs)
    compare("with penalties", "biqmac", graphs)


if __name__ == "__main__":
    main()
