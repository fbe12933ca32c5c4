"""Runs bitclimb beside other MaxSAT solvers, each on one thread.

The list is a CSV file with the columns file and best_known, which may be empty; the files are in
the folder of the same name. Each solver gets the same `p wcnf` file, and SIGTERM when its time is
up. Every answer is valued here, from its bits. The score is the MaxSAT Evaluation's: the mean of
(best + 1) / (cost + 1), and 0 without a model. A star marks a claim of optimality.
"""

import argparse
import csv
import lzma
import shlex
import statistics
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from common import PROGRAM


@dataclass
class Formula:
    hard: list[list[int]]
    soft: list[tuple[int, list[int]]]

    def size(self) -> int:
        clauses = self.hard + [clause for _, clause in self.soft]
        return max((abs(literal) for clause in clauses for literal in clause), default=1)

    def wcnf(self) -> str:
        top = 1 + sum(weight for weight, _ in self.soft)
        clauses = [(top, clause) for clause in self.hard] + self.soft
        lines = (" ".join(map(str, [weight, *clause, 0])) + "\n" for weight, clause in clauses)
        return f"p wcnf {self.size()} {len(clauses)} {top}\n{''.join(lines)}"

    def cost(self, bits: str) -> int | None:
        """None if a hard clause is false."""

        def holds(clause: list[int]) -> bool:
            return any((bits[abs(literal) - 1] == "1") == (literal > 0) for literal in clause)

        if len(bits) < self.size() or not all(map(holds, self.hard)):
            return None
        return sum(weight for weight, clause in self.soft if not holds(clause))


@dataclass
class Answer:
    cost: int | None
    is_proved: bool = False

    def score(self, best: int) -> float:
        return 0 if self.cost is None else (best + 1) / (self.cost + 1)

    def __str__(self) -> str:
        return f"{'-' if self.cost is None else self.cost}{'*' if self.is_proved else ' '}"


def read(path: Path) -> Formula:
    formula, top = Formula([], []), None
    text = lzma.decompress(path.read_bytes()).decode() if path.suffix == ".xz" else path.read_text()
    for words in map(str.split, text.splitlines()):
        if words[:1] == ["p"]:
            top = int(words[4]) if len(words) > 4 else None
        elif words and not words[0].startswith("c"):
            clause = [int(word) for word in words[1:-1]]
            if words[0] == "h" or (top is not None and int(words[0]) >= top):
                formula.hard.append(clause)
            else:
                formula.soft.append((int(words[0]), clause))
    return formula


def answer_of(command: list[str], formula: Formula, seconds: float) -> Answer:
    limited = ["timeout", "--kill-after", "5", str(seconds), *command]
    lines = subprocess.run(limited, capture_output=True, text=True).stdout.splitlines()
    bits = "".join(line[2:].strip() for line in lines if line.startswith("v "))
    return Answer(formula.cost(bits), "s OPTIMUM FOUND" in lines)


def measure(name: str, options: argparse.Namespace) -> dict[str, Answer]:
    formula = read(options.list.with_suffix("") / name)
    with tempfile.NamedTemporaryFile("w", suffix=".wcnf") as file:
        file.write(formula.wcnf())
        file.flush()
        ours = f"solve --output maxsat --threads 1 --time {options.seconds} --seed {options.seed}"
        commands = {"bitclimb": [str(PROGRAM), *ours.split(), file.name]}
        if options.nuwls:
            commands["NuWLS"] = [*shlex.split(options.nuwls), file.name, str(options.seed)]
        for solver, command in (("SPB-MaxSAT", options.spb), ("NuWLS-c", options.nuwls_c)):
            if command:
                commands[solver] = [*shlex.split(command), file.name]
        return {key: answer_of(own, formula, options.seconds) for key, own in commands.items()}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("list", type=Path)
    for peer in ("--nuwls", "--spb", "--nuwls-c"):
        parser.add_argument(peer, metavar="COMMAND")
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--seed", type=int, default=1, help="of bitclimb and NuWLS")
    parser.add_argument("--jobs", type=int, default=1, help="instances at a time")
    options = parser.parse_args()
    with open(options.list) as file:
        rows = list(csv.DictReader(file))
    scores: dict[str, list[float]] = {}
    proofs: dict[str, int] = {}
    with ProcessPoolExecutor(options.jobs) as pool:
        results = pool.map(partial(measure, options=options), [row["file"] for row in rows])
        for row, answers in zip(rows, results):
            if row is rows[0]:
                print(f"{'':24}{'best':>12}" + "".join(f"{solver:>12}" for solver in answers))
            costs = [answer.cost for answer in answers.values() if answer.cost is not None]
            best = min(costs + [int(row["best_known"])] if row["best_known"] else costs, default=0)
            shown = "".join(f"{str(answer):>12}" for answer in answers.values())
            print(f"{row['file'][:23]:24}{best:12}{shown}", flush=True)
            for solver, answer in answers.items():
                scores.setdefault(solver, []).append(answer.score(best))
                proofs[solver] = proofs.get(solver, 0) + answer.is_proved
                if answer.is_proved and answer.cost != best:
                    print(f"  the proof of {solver} is false")
    for solver, own in scores.items():
        print(f"{solver:12} score {statistics.mean(own):.4f}, {proofs[solver]} proved")
    if peers := list(scores.values())[1:]:
        best_peers: list[float] = [max(own) for own in zip(*peers)]
        print(f"each instance's best peer: {statistics.mean(best_peers):.4f}")


if __name__ == "__main__":
    main()
