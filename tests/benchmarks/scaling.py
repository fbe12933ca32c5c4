"""How bitclimb scales, each time against itself. Usage: scaling.py [NAME...]

threads   Evaluations in equal time, with two threads and with one.
size      Time for a sweep, and memory, on tori of 100,000 and of a million vertices.
limits    How far each pipeline overruns a time limit on 100,000 bits.
models    Reading and searching 500,000 and five million coefficients, and the time limit there.
runs      Running, resuming and reporting 10,000 and 100,000 tiny runs.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import reading
from common import PROGRAM, solve

SEARCHES = [
    "blga",
    "adaptive_blga",
    "first_improvement",
    "best_improvement",
    "randk",
    "kopt",
    "tabu",
    "annealing",
    "vnd",
    "focused_descent",
]


def config(folder: Path, problem: str) -> Path:
    path = folder / "config.yaml"
    path.write_text(f"problem: {{type: {problem}}}\nbudget: {{time: 1, stop_at_optimum: false}}")
    return path


def threads(folder: Path) -> None:
    for problem in (
        "random_maxcut, size: 5000",
        "random_maxcut, size: 10000, graph: torus",
        "random_qubo, size: 2000, density: 0.5",
        "random_maxsat, size: 1000, clauses: 6000",
    ):
        path = config(folder, problem)
        ratios = [
            solve(path, "--threads", 2)["evaluations"] / solve(path, "--threads", 1)["evaluations"]
            for _ in range(5)
        ]
        print(f"two threads do {statistics.median(ratios):.2f} times the work on {problem}")


def size(folder: Path) -> None:
    def measure(vertices: int) -> tuple[float, float]:
        path = config(folder, f"random_maxcut, graph: torus, size: {vertices}")
        record = solve(path, "--evaluations", 64 * vertices * 1000, "--threads", 1)
        return record["seconds"], record["megabytes"]

    pairs = [(measure(100_000), measure(1_000_000)) for _ in range(3)]
    for k, unit in enumerate(("ms a sweep of 64 replicas, with all other work", "MiB")):
        small, large = (statistics.median(pair[side][k] for pair in pairs) for side in (0, 1))
        print(f"{unit}: {small:.2f} and {large:.2f}, {large / small:.1f} times")


def limits(folder: Path) -> None:
    pipelines = ["auto"] + [
        f"{{type: {driver}, local_search: {search}}}"
        for search in SEARCHES
        for driver in ("multistart", "ils", "grasp", "vns", "memetic")
    ]
    for problem in (
        "random_maxcut, size: 100000, degree: 20",
        "nk, size: 100000, k: 4",
        "random_maxsat, size: 100000, clauses: 420000",
        "onemax, size: 100000",
    ):
        path = config(folder, problem)
        worst = max(
            (solve(path, "--algorithm", pipeline, "--time", limit)["seconds"] - limit, pipeline)
            for pipeline in pipelines
            for limit in (0.005, 0.1)
        )
        print(f"{problem}: at most {1e3 * worst[0]:.0f} ms late, by {worst[1]}")


def models(folder: Path) -> None:
    """As many rows as variables, and an evaluation for each coefficient. It needs GNU time."""

    def measure(path: Path, entries: int) -> tuple[float, float]:
        words = ["solve", str(path), "--evaluations", str(entries), "--threads", "1", "--json"]
        began = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", PROGRAM, *words], capture_output=True, check=True
        )
        if not json.loads(done.stdout)["feasible"]:
            raise RuntimeError(f"{path} ended infeasible")
        return time.perf_counter() - began, int(done.stderr.split()[-1]) / 1024

    for length, forms in ((50, ("opb", "lp", "mps", "qplib")), (5, ("mps",))):
        edges = {n: reading.draw_edges(n // length, length) for n in (500_000, 5_000_000)}
        for form in forms:
            paths = {n: folder / f"{n}.{form}" for n in edges}
            for n, path in paths.items():
                path.write_bytes(reading.WRITERS[form](n // length, edges[n]))
            pairs = [[measure(path, n) for n, path in paths.items()] for _ in range(3)]
            for k, unit in enumerate(("s", "MiB")):
                small, large = (min(pair[side][k] for pair in pairs) for side in (0, 1))
                print(
                    f"{form}, rows of {length}: {small:.2f} and {large:.2f} {unit},",
                    f"{large / small:.1f} times",
                )
        late = [
            solve(path, "--time", t, "--threads", 1)["seconds"] - t for t in (0.1, 0.5, 1, 2, 3)
        ]
        print(f"rows of {length}: at most {1e3 * max(late):.0f} ms late")


def runs(folder: Path) -> None:
    path = folder / "tiny.yaml"
    path.write_text(
        "problem: {type: onemax, size: [20, 30]}\nbudget: {evaluations: 20}\n"
        "algorithms: [first_improvement, tabu]"
    )

    def measure(count: int, out: Path) -> list[float]:
        run = ["run", str(path), "--out", str(out), "--set", f"runs={count // 4}"]
        seconds = []
        for words in (run, run, ["report", str(out)]):
            began = time.perf_counter()
            subprocess.run([str(PROGRAM), *words], check=True, capture_output=True)
            seconds.append(time.perf_counter() - began)
        return seconds

    pairs = [
        [measure(count, folder / f"{k}-{count}") for count in (10_000, 100_000)] for k in range(5)
    ]
    for k, step in enumerate(("run", "resume", "report")):
        small, large = (statistics.median(pair[side][k] for pair in pairs) for side in (0, 1))
        print(f"{step}: {small:.2f} s and {large:.2f} s, {large / small:.1f} times")
    print(f"the report has {(folder / '0-100000/report.html').stat().st_size} bytes")


def main() -> None:
    benchmarks = {
        "threads": threads,
        "size": size,
        "limits": limits,
        "models": models,
        "runs": runs,
    }
    if not set(sys.argv[1:]) <= set(benchmarks):
        sys.exit(__doc__)
    for name in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as folder:
            benchmarks[name](Path(folder))


if __name__ == "__main__":
    main()
