"""How bitclimb scales, each time against itself. Usage: scaling.py [NAME...]

threads   Evaluations in equal time, with two threads and with one.
size      Time for a sweep, and memory, on tori of 100,000 and of a million vertices.
limits    How far each pipeline overruns a time limit on 100,000 bits.
runs      Running, resuming and reporting 10,000 and 100,000 tiny runs.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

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
    benchmarks = {"threads": threads, "size": size, "limits": limits, "runs": runs}
    if not set(sys.argv[1:]) <= set(benchmarks):
        sys.exit(__doc__)
    for name in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as folder:
            benchmarks[name](Path(folder))


if __name__ == "__main__":
    main()
