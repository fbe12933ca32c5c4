"""Runs bitclimb beside other solvers, each on one thread, one run at a time.

  gset    Shortfall from the best-known cuts, at equal time and at fractions of it.
  qubo    Time to the best-known values of bqp1000, against MQLib's PALUBECKIS2004bMST2.
  known   bitclimb alone: which values of best_known.csv it reaches, in the folders of --only.

--annealer is a command that takes FILE SECONDS SEED and prints the cut first. For D-Wave's
annealer, it should do one anneal of the default schedule that fills that time.
"""

import argparse
import csv
import os
import shlex
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

from common import solve

Solver = Callable[[Path, int], float]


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


def ours(seconds: float, simd: str = "auto") -> Solver:
    return lambda path, seed: float(
        solve(path, "--time", seconds, "--seed", seed, "--threads", 1, simd=simd)["value"]
    )


def compare_on_gset(options: argparse.Namespace) -> None:
    seconds: float = options.seconds
    solvers: dict[str, Solver] = {}
    if options.mqlib:
        solvers["BURER2002"] = lambda path, seed: mqlib(
            options.mqlib, "-fM", path, "BURER2002", seconds, seed
        )[-1][0]
    if options.annealer:
        solvers["annealer"] = lambda path, seed: float(
            subprocess.check_output(
                [*shlex.split(options.annealer), str(path), str(seconds), str(seed)]
            ).split()[0]
        )
    solvers.update(
        {
            "bitclimb": ours(seconds),
            "1/40 time": ours(seconds / 40),
            "1/100 time": ours(seconds / 100),
            "AVX2, 1/10": ours(seconds / 10, "avx2"),
        }
    )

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
    suites = {"gset": compare_on_gset, "qubo": compare_on_qubo, "known": reach_known_values}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=suites)
    parser.add_argument("--only", nargs="+", default=["orlib", "biqmac", "sat"])
    parser.add_argument("--mqlib", help="MQLib's command")
    parser.add_argument("--annealer")
    parser.add_argument("--data", type=Path, default=os.environ.get("BITCLIMB_DATA"))
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    if options.data is None or (options.suite == "qubo" and not options.mqlib):
        parser.error("give --data (or BITCLIMB_DATA), and for qubo also --mqlib")
    suites[options.suite](options)


if __name__ == "__main__":
    main()
