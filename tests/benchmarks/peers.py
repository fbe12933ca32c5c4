"""Runs bitclimb beside other solvers, each on one thread, one run at a time.

  gset    Shortfall from the best-known cuts, at equal time and at fractions of it.
  records The time to each best-known cut, in each seed. Only this suite takes --jobs.
  qubo    Time to the best-known values of bqp1000, against MQLib's PALUBECKIS2004bMST2.
  known   bitclimb alone: which values of best_known.csv it reaches, in the folders of --only.

--dwave needs the package dwave-samplers. It does one anneal that fills the time, with its default
schedule and with a tuned one.
"""

import argparse
import csv
import os
import shlex
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable

from common import solve

Solver = Callable[[Path, int], float]

# The annealer takes sweeps, not seconds, and a machine's speed drifts by about this share.
TIMING_TOLERANCE = 0.07
MOST_TIMINGS = 12


def best_known(data: Path, prefix: str) -> list[tuple[Path, int, float]]:
    with open(data / "best_known.csv") as file:
        return [
            (data / row["file"], int(row["index"]), float(row["value"]))
            for row in csv.DictReader(file)
            if row["file"].startswith(prefix)
        ]


def mqlib(
    command: str, kind: str, path: Path, heuristic: str, seconds: float, seed: int
) -> list[tuple[float, float]]:
    """Each improvement, as its value and its time."""
    output = subprocess.check_output(
        [
            *shlex.split(command),
            kind,
            str(path),
            "-h",
            heuristic,
            "-r",
            str(seconds),
            "-s",
            str(seed),
            "-nv",
        ],
        text=True,
    )
    steps = output.rpartition("[")[2].partition("]")[0].split(";")
    return [(float(step.split(":")[0]), float(step.split(":")[1])) for step in steps]


def ours(seconds: float) -> Solver:
    return lambda path, seed: float(
        solve(path, "--time", seconds, "--seed", seed, "--threads", 1)["value"]
    )


def dwave(seconds: float, tuned: bool) -> Solver:
    import dimod
    from dwave.samplers import SimulatedAnnealingSampler

    def schedule(field: float, sweeps: int) -> dict[str, object]:
        if not tuned:
            return {"num_sweeps": sweeps}
        # The last sweeps take off the noise that is left at the final temperature.
        heats = [0.7 - 0.5 * k / sweeps for k in range(sweeps)] + [0.01] * (sweeps // 100)
        return {"beta_schedule_type": "custom", "beta_schedule": [1 / (field * t) for t in heats]}

    def cut(path: Path, seed: int) -> float:
        edges = [tuple(map(int, line.split())) for line in path.read_text().splitlines()[1:]]
        bqm = dimod.BQM.from_ising({}, {(u, v): w for u, v, w in edges})
        field = (2 * sum(w * w for _, _, w in edges) / len(bqm)) ** 0.5

        def anneal(sweeps: int) -> Any:
            return SimulatedAnnealingSampler().sample(bqm, seed=seed, **schedule(field, sweeps))

        # A sweep of a longer anneal is quicker, so it is timed again until one fills the time.
        # Its conversions are not counted.
        sweeps = 1000
        for _ in range(MOST_TIMINGS):
            samples = anneal(sweeps)
            share = samples.info["timing"]["sampling_ns"] / 1e9 / seconds
            if abs(share - 1) < TIMING_TOLERANCE:
                return float(sum(w for _, _, w in edges) - samples.first.energy) / 2
            sweeps = int(sweeps / share)
        raise RuntimeError(f"the machine is too uneven to time an anneal of {path.name}")

    return cut


def compare_on_gset(options: argparse.Namespace) -> None:
    seconds: float = options.seconds
    solvers: dict[str, Solver] = {}
    if options.mqlib:
        solvers["BURER2002"] = lambda path, seed: mqlib(
            options.mqlib, "-fM", path, "BURER2002", seconds, seed
        )[-1][0]
    if options.dwave:
        solvers["default"] = dwave(seconds, tuned=False)
        solvers["tuned"] = dwave(seconds, tuned=True)
    peers = len(solvers)
    solvers.update({f"{seconds / part:g} s": ours(seconds / part) for part in (1, 10, 40, 100)})

    print(f"Mean shortfall in percent, {options.seeds} seeds, {seconds} s")
    print("graph", *solvers, sep="\t")
    rows = []
    for path, _, best in best_known(options.data, "gset/"):
        rows.append(
            [
                statistics.mean(
                    100 * (1 - solver(path, seed + 1) / best) for seed in range(options.seeds)
                )
                for solver in solvers.values()
            ]
        )
        print(path.name, *(f"{value:.3f}" for value in rows[-1]), sep="\t", flush=True)
    print("mean", *(f"{statistics.mean(column):.3f}" for column in zip(*rows)), sep="\t")
    print("always best", *(column.count(0) for column in zip(*rows)), sep="\t")
    leads = [min(row[:peers], default=100) for row in rows]
    behind = (sum(own > lead for own, lead in zip(column, leads)) for column in zip(*rows))
    print("behind a peer", *behind, sep="\t")


def reach_records(options: argparse.Namespace) -> None:
    def attempt(path: Path, best: float, seed: int) -> str:
        limits = ("--target", best, "--time", options.seconds)
        record = solve(path, *limits, "--seed", seed + 1, "--threads", 1)
        short = best - record["value"]
        return f"{short:g} short" if short > 0 else f"{record['seconds']:.3f} s"

    with ThreadPoolExecutor(options.jobs) as pool:
        attempts = {
            path.name: [pool.submit(attempt, path, best, seed) for seed in range(options.seeds)]
            for path, _, best in best_known(options.data, "gset/")
        }
        for name, seeds in attempts.items():
            print(name, *(seed.result() for seed in seeds), sep="\t", flush=True)


def instance_of(path: Path, index: int) -> str:
    """One instance of an OR-Library file, which is how MQLib reads them."""
    lines = path.read_text().splitlines(keepends=True)
    starts = [k for k, line in enumerate(lines) if len(line.split()) == 2] + [len(lines)]
    first, end = starts[index - 1], starts[index]
    return "".join(lines[first:end])


def compare_on_qubo(options: argparse.Namespace) -> None:
    limit: float = options.seconds
    times: dict[str, list[float]] = {"MST2": [], "bitclimb": [], "AVX2": []}
    print(f"Median ms to the best-known value, {options.seeds} seeds; a miss counts as {limit} s")
    print("instance", *times, sep="\t")
    for path, index, best in best_known(options.data, "orlib/bqp1000"):
        with tempfile.NamedTemporaryFile("w") as single:
            single.write(instance_of(path, index))
            single.flush()
            for seed in range(1, options.seeds + 1):
                steps = mqlib(
                    options.mqlib, "-fQ", Path(single.name), "PALUBECKIS2004bMST2", limit, seed
                )
                times["MST2"].append(next((at for value, at in steps if value >= best), limit))
                for name, simd in (("bitclimb", "auto"), ("AVX2", "avx2")):
                    times[name].append(
                        solve(
                            path,
                            "--index",
                            index,
                            "--target",
                            best,
                            "--seed",
                            seed,
                            "--time",
                            limit,
                            "--threads",
                            1,
                            simd=simd,
                        )["seconds"]
                    )
        print(
            index,
            *(f"{1e3 * statistics.median(own[-options.seeds:]):.1f}" for own in times.values()),
            sep="\t",
            flush=True,
        )
    print("all", *(f"{1e3 * statistics.median(own):.1f}" for own in times.values()), sep="\t")


def reach_known_values(options: argparse.Namespace) -> None:
    for folder in options.only:
        times, shortfalls = [], []
        for path, index, best in best_known(options.data, folder):
            record = solve(
                path, "--index", index, "--target", best, "--time", options.seconds, "--threads", 1
            )
            shortfalls.append(100 * abs(record["value"] - best) / max(abs(best), 1))
            if record["stop"] == "target":
                times.append(record["seconds"])
            else:
                print(f"  {path.name} {index}: {record['value']} of {best}")
        print(
            f"{folder}: {len(times)} of {len(shortfalls)} reached, "
            f"the slowest in {max(times, default=0):.3f} s; "
            f"mean shortfall {statistics.mean(shortfalls):.4f}%",
            flush=True,
        )


def main() -> None:
    suites = {
        "gset": compare_on_gset,
        "records": reach_records,
        "qubo": compare_on_qubo,
        "known": reach_known_values,
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=suites)
    parser.add_argument("--only", nargs="+", default=["orlib", "biqmac", "sat"])
    parser.add_argument("--mqlib", help="MQLib's command")
    parser.add_argument("--dwave", action="store_true")
    parser.add_argument("--data", type=Path, default=os.environ.get("BITCLIMB_DATA"))
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    if options.data is None or (options.suite == "qubo" and not options.mqlib):
        parser.error("give --data (or BITCLIMB_DATA), and for qubo also --mqlib")
    suites[options.suite](options)


if __name__ == "__main__":
    main()
