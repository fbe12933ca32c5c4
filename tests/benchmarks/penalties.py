"""Runs bitclimb beside other solvers on QUBOs with penalties, each on one thread.

  given    The families of DIR/inputs/penalty_qubos.py, beside the native methods of its CSV file.
  public   The instances of DIR/instances/qoblib.csv, beside their best-known values.
  own      The families of penalty_families.py.
  trials   Those of penalty_trials.py, which need dimod and PyQUBO.

Each seed shuffles the variables anew. Every answer is valued here, from its bits. D-Wave's two
solvers need dwave-samplers; its annealer does one anneal that fills the time.
"""

import argparse
import csv
import lzma
import math
import runpy
import shlex
import statistics
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from random import Random
from typing import Any

from common import solve
from penalty_families import FAMILIES, Qubo
from penalty_trials import TRIALS


@dataclass
class Case:
    name: str
    reference: float | None = None


def cases_of(options: argparse.Namespace) -> list[Case]:
    if options.suite in ("own", "trials"):
        return [Case(name) for name in (FAMILIES if options.suite == "own" else TRIALS)]
    if options.suite == "public":
        with open(options.dir / "instances/qoblib.csv") as file:
            return [Case(row["file"], float(row["best_known"])) for row in csv.DictReader(file)]
    with open(options.dir / "inputs/penalty_qubos.csv") as file:
        return [
            Case(row["family"], float(row["reference"]) if options.instance == 1 else None)
            for row in csv.DictReader(file)
        ]


def read(text: str, first: int, times_off_diagonal: int) -> Qubo:
    """qbsolv's format with its offset in a comment, or QOBLIB's."""
    qubo = Qubo(0)
    for words in map(str.split, text.splitlines()):
        if words[:2] in (["c", "offset"], ["#", "ObjectiveOffset"]):
            qubo.offset = float(words[2])
        elif len(words) == 3 and words[0].isdecimal():
            i, j = int(words[0]) - first, int(words[1]) - first
            qubo.add(i, j, int(words[2]) * (1 if i == j else times_off_diagonal))
            qubo.size = max(qubo.size, i + 1, j + 1)
    return qubo


def build(name: str, options: argparse.Namespace) -> Qubo:
    if options.suite == "public":
        with lzma.open(options.dir / "instances/qoblib" / name, "rt") as file:
            return read(file.read(), 1, 2)
    if options.suite == "given":
        given = runpy.run_path(str(options.dir / "inputs/penalty_qubos.py"))
        return read(given["build"](name, options.instance).qbsolv(), 0, 1)
    return {**FAMILIES, **TRIALS}[name](Random(f"{name} {options.instance}"))


def mqlib(qubo: Qubo, path: Path, heuristic: str, seed: int, options: argparse.Namespace) -> str:
    """It maximises, and counts an entry off the diagonal twice."""
    lines = [f"{i + 1} {j + 1} {-w / (1 + (i != j))}\n" for (i, j), w in qubo.terms.items() if w]
    path.write_text(f"{qubo.size} {len(lines)}\n{''.join(lines)}")
    flags = ["-fQ", path, "-h", heuristic, "-r", options.seconds, "-s", seed, "-nv", "-ps"]
    output = subprocess.check_output([*shlex.split(options.mqlib), *map(str, flags)], text=True)
    return "".join(output.rpartition("Solution:")[2].split())


def dwave(qubo: Qubo, seed: int, seconds: float) -> dict[str, str]:
    samplers = import_module("dwave.samplers")
    model = import_module("dimod").BinaryQuadraticModel.from_qubo(qubo.terms)
    anneal = partial(samplers.SimulatedAnnealingSampler().sample, model, seed=seed)
    sweeps = 100
    for share in (0.1, 1):
        taken = anneal(num_sweeps=sweeps).info["timing"]["sampling_ns"] / 1e9
        sweeps = math.ceil(sweeps * share * seconds / taken)

    def bits(samples: Any) -> str:
        best = samples.first.sample
        return "".join(str(best.get(bit, 0)) for bit in range(qubo.size))

    tabu = samplers.TabuSampler().sample(model, seed=seed, timeout=round(1000 * seconds))
    return {"annealer": bits(anneal(num_sweeps=sweeps)), "tabu": bits(tabu)}


def measure(case: Case, options: argparse.Namespace) -> tuple[dict[str, list[float]], int]:
    """The values by solver and seed, and how many of ours break a recognised row."""
    built = build(case.name, options)
    values: dict[str, list[float]] = {}
    breaking = 0
    for seed in range(1, options.seeds + 1):
        qubo = built.shuffled(Random(seed))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "case.qubo"
            path.write_text(qubo.qbsolv())
            record = solve(path, "--time", options.seconds, "--seed", seed, "--threads", 1)
            breaking += record.get("penalties", {}).get("broken", 0) > 0
            answers = {"bitclimb": record["solution"]}
            if options.mqlib:
                answers["MST2"] = mqlib(qubo, path, "PALUBECKIS2004bMST2", seed, options)
                answers["BURER2002"] = mqlib(qubo, path, "BURER2002", seed, options)
        if options.dwave:
            answers.update(dwave(qubo, seed, options.seconds))
        for solver, bits in answers.items():
            values.setdefault(solver, []).append(round(qubo.value(bits), 4))
    return values, breaking


def verdict(case: Case, values: dict[str, list[float]], options: argparse.Namespace) -> str:
    ours, *peers = values.values()
    rivals = [min(same_seed) for same_seed in zip(*peers)]
    notes = [f"behind in {sum(a > b for a, b in zip(ours, rivals))}"] if peers else []
    if case.reference is not None and options.suite == "given":
        close = sum(value - case.reference <= abs(case.reference) / 100 for value in ours)
        notes.append(f"within 1% of {case.reference:g} in {close}")
    if case.reference is not None and options.suite == "public" and peers:
        way = statistics.mean(rivals) - case.reference
        gone = statistics.mean(rivals) - statistics.mean(ours)
        notes.append(f"{gone / way if way else float(gone == 0):.0%} of the way to the best known")
    return ", ".join(notes)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("suite", choices=["given", "public", "own", "trials"])
    parser.add_argument("--dir", type=Path, help="for given and public")
    parser.add_argument("--mqlib", help="MQLib's command")
    parser.add_argument("--dwave", action="store_true")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--instance", type=int, default=1, help="of each generated family")
    parser.add_argument("--jobs", type=int, default=1, help="cases at a time")
    options = parser.parse_args()
    if options.suite in ("given", "public") and options.dir is None:
        parser.error("give --dir")
    cases = cases_of(options)
    with ProcessPoolExecutor(options.jobs) as pool:
        results = pool.map(partial(measure, options=options), cases)
        for case, (values, breaking) in zip(cases, results):
            if case is cases[0]:
                print(f"{'mean value':24}" + "".join(f"{solver:>12}" for solver in values))
            means = "".join(f"{statistics.mean(own):12.7g}" for own in values.values())
            notes = [verdict(case, values, options), f"rows broken in {breaking}"]
            print(f"{case.name[:23]:24}{means}  {', '.join(filter(None, notes))}", flush=True)


if __name__ == "__main__":
    main()
