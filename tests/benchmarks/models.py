"""Runs bitclimb beside other solvers of models, each on one thread.

The list is a CSV file with the columns file, objective (linear or quadratic) and best_known, which
may be empty; the files are in the folder of the same name. Every answer is checked by
plain_model.py. A gap is |value - best| / max(|value|, |best|), and 100% without a feasible answer.

It needs highspy, and for CP-SAT, ortools. Each other peer is given by its command.
"""

import argparse
import csv
import math
import statistics
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import model_peers
import plain_model
from common import solve

# By solver and seed: None for no feasible answer. A solver that cannot take the model is left out.
Values = dict[str, list[float | None]]


def ours(model: plain_model.Model, path: Path, seconds: float, seed: int) -> float | None:
    record = solve(path, "--time", seconds, "--seed", seed, "--threads", 1)
    value = model.value(record["decoded"])
    if record["feasible"] != (value is not None) or (
        value is not None and not math.isclose(value, record["value"], rel_tol=1e-12)
    ):
        raise RuntimeError(f"{path}: bitclimb says {record['value']}, but the checker {value}")
    return None if value is None else float(value)


def measure(path: Path, peers: dict[str, str], seconds: float, seeds: int) -> tuple[bool, Values]:
    model = plain_model.read(path)
    values: Values = {"bitclimb": [ours(model, path, seconds, k + 1) for k in range(seeds)]}
    if not peers:
        return model.maximises, values
    linear = model_peers.linearise(model)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model_peers.write_mps(linear, folder / "model.mps")
        has_opb = model_peers.write_opb(linear, folder / "model.opb")
        for peer, command in peers.items():
            for seed in range(1, seeds + 1) if has_opb or peer != "NuPBO" else ():
                found = model_peers.run(peer, command, folder, seconds, seed)
                point = {x: (found or {}).get(k + 1, 0) for k, x in enumerate(model.bounds)}
                value = None if found is None else model.value(point)
                values.setdefault(peer, []).append(None if value is None else float(value))
    return model.maximises, values


def gap(value: float | None, best: float) -> float:
    if value is None:
        return 1
    return (
        0
        if math.isclose(value, best, rel_tol=1e-9)
        else abs(value - best) / max(abs(value), abs(best))
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("list", type=Path)
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1, help="models at a time")
    commands = ["Local-MIP", "PRINTEMPS", "NuPBO", "CBC"]
    for peer in commands:
        parser.add_argument(f"--{peer.lower()}", dest=peer, metavar="COMMAND")
    for peer in ("CP-SAT", "HiGHS"):
        parser.add_argument(f"--{peer.lower()}", dest=peer, action="store_const", const="")
    options = parser.parse_args()
    peers = {p: c for p in [*commands, "CP-SAT", "HiGHS"] if (c := vars(options)[p]) is not None}
    with open(options.list) as file:
        listed = list(csv.DictReader(file))

    gaps: dict[tuple[str, str], list[float]] = {}
    feasible: dict[tuple[str, str], int] = {}
    print(f"{'':26}" + "".join(f"{name:>11}" for name in ["bitclimb", *peers]))
    paths = [options.list.with_suffix("") / row["file"] for row in listed]
    with ProcessPoolExecutor(options.jobs) as pool:
        job = partial(measure, peers=peers, seconds=options.seconds, seeds=options.seeds)
        for row, (maximises, values) in zip(listed, pool.map(job, paths)):
            found = [value for own in values.values() for value in own if value is not None]
            best = float(row["best_known"] or (max if maximises else min)(found, default=0))
            means = {
                name: statistics.mean(gap(v, best) for v in own) for name, own in values.items()
            }
            cells = [f"{means[name]:.2%}" if name in means else "" for name in ["bitclimb", *peers]]
            print(f"{row['file'][:25]:26}" + "".join(f"{cell:>11}" for cell in cells), flush=True)
            if rivals := [name for name in commands if name in means]:
                leader = min(rivals, key=means.__getitem__)
                label = f"best of {len(set(commands) & set(peers))}"
                means[label], values[label] = means[leader], values[leader]
            for name, mean in means.items():
                key = row["objective"], name
                gaps.setdefault(key, []).append(mean)
                feasible[key] = feasible.get(key, 0) + (None not in values[name])
    for key, own in gaps.items():
        print(
            f"{key[0]:10}{key[1]:12}feasible {feasible[key]} of {len(own)},",
            f"mean gap {statistics.mean(own):.2%}",
        )


if __name__ == "__main__":
    main()
