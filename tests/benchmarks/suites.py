"""The instances of docs/performance.md, for benchmarks that compare bitclimb with itself.

The suite `objectives` needs the package ioh.
"""

import argparse
import csv
import json
import statistics
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any, Callable, Iterator

import objective_functions
import penalties
from common import solve
from model_families import MODELS
from models import gap
from objective_functions import NOT_SPARSE, PBO, SPARSE
from peers import best_known


@dataclass
class Instance:
    name: str
    problem: Path | str
    # None where the budget is in evaluations.
    seconds: float | None
    words: tuple[object, ...] = ()
    # What a QUBO's file leaves out of its value.
    offset: float = 0

    def arguments(self) -> list[object]:
        time = ["--time", self.seconds] if self.seconds else []
        return [self.problem, *self.words, *time, "--threads", 1]

    def solve(self, seed: int, *words: object, **options: Any) -> dict[str, Any]:
        return solve(*self.arguments(), "--seed", seed, *words, **options)

    def gaps(self, sides: list[list[dict[str, Any]]]) -> list[float]:
        """For each side, the mean gap of its records to the best record of any side."""
        values = [[r["value"] + self.offset if r["feasible"] else None for r in s] for s in sides]
        found = [value for side in values for value in side if value is not None]
        best = (max if sides[0][0]["sense"] == "max" else min)(found, default=0)
        return [statistics.fmean(gap(value, best) for value in side) for side in values]


Suite = Callable[[argparse.Namespace], Iterator[Instance]]


def published(prefix: str, seconds: float) -> Suite:
    return lambda options: (
        Instance(f"{path.name} {index}", path, seconds, ("--index", index))
        for path, index, _ in best_known(options.dir / "data", prefix)
    )


def listed(name: str) -> Suite:
    def instances(options: argparse.Namespace) -> Iterator[Instance]:
        with open(options.dir / f"instances/{name}.csv") as file:
            for row in csv.DictReader(file):
                yield Instance(row["file"], options.dir / "instances" / name / row["file"], 3)

    return instances


def penalty_qubos(options: argparse.Namespace) -> Iterator[Instance]:
    for suite in ("given", "public", "own", "trials"):
        settings = argparse.Namespace(**vars(options), suite=suite)
        for case in penalties.cases_of(settings):
            name = f"{suite} {case.name}"
            path, note = (options.cache / f"{name} {options.instance}.{end}" for end in "qo")
            if not note.exists():
                qubo = penalties.build(case.name, settings).shuffled(Random(1))
                path.write_text(qubo.qbsolv())
                note.write_text(str(qubo.offset))
            yield Instance(name, path, 1, offset=float(note.read_text()))


def generated_models(options: argparse.Namespace) -> Iterator[Instance]:
    for name, build in MODELS.items():
        path = options.cache / f"{name} {options.instance}.opb"
        if not path.exists():
            path.write_text(build(Random(f"{name} {options.instance}")))
        yield Instance(f"{name}.opb", path, 1)


def soft_clauses(options: argparse.Namespace) -> Iterator[Instance]:
    yield from published("sat/", 0.05)(options)
    for length, size, ratio in ((2, 200, 1.5), (2, 2000, 10), (3, 2000, 4.2), (3, 5000, 20)):
        fields = f"length: {length}, size: {size}, clauses: {ratio * size:.0f}"
        yield Instance(fields, f"{{type: random_maxsat, {fields}, seed: {options.instance}}}", 0.5)


def objectives(options: argparse.Namespace) -> Iterator[Instance]:
    for name in (*PBO, *SPARSE, *NOT_SPARSE):
        function = objective_functions.make(name, options.instance)
        command = [sys.executable, "-B", objective_functions.__file__, name, str(options.instance)]
        problem = {"type": "command", "command": command, "size": function.size, "sense": "max"}
        for budget in () if function.noise else (1000, 10_000):
            yield Instance(f"{name} {budget}", json.dumps(problem), None, ("--evaluations", budget))


SUITES: dict[str, Suite] = {
    "gset": published("gset/", 0.2),
    "bqp": published("orlib/bqp1000", 0.005),
    "knapsack": published("knapsack/mknapcb1", 0.2),
    "penalties": penalty_qubos,
    "models": listed("models"),
    "families": generated_models,
    "maxsat": listed("maxsat"),
    "soft": soft_clauses,
    "objectives": objectives,
}


def parse_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    parser.add_argument("--dir", type=Path, required=True, help="with data, inputs and instances")
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=list(SUITES))
    parser.add_argument("--only", nargs="+", default=[""], help="parts of the instances' names")
    parser.add_argument("--instance", type=int, default=1, help="of each generated family")
    parser.add_argument("--cache", type=Path, default=Path("build/instances"), help="for those")
    parser.add_argument("--seconds", type=float, help="in place of each suite's own")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    options = parser.parse_args()
    options.cache.mkdir(parents=True, exist_ok=True)
    return options


def instances_of(suite: str, options: argparse.Namespace) -> list[Instance]:
    return [
        replace(instance, seconds=options.seconds or instance.seconds)
        for instance in SUITES[suite](options)
        if any(part in instance.name for part in options.only)
    ]
