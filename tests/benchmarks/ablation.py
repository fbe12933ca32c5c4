"""Measures what each member of `auto`'s portfolios, races and sequences is worth.

Each instance is solved with the plan that `auto` chooses, and then without each member in turn. A
gap is to the best value of any of those runs, and is the mean over the seeds. A member counts only
on the instances that it suits.
"""

import argparse
import json
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Iterator

import yaml
from common import PROGRAM
from suites import Instance, instances_of, parse_options


@dataclass
class Effect:
    """Of leaving a member out, on one instance."""

    instance: str
    added_gap: float
    lost_proofs: float


def name_of(member: Any) -> str:
    if isinstance(member, str):
        return member
    inner = member.get("local_search") if member["type"] in ("ils", "multistart") else None
    return name_of(inner) if inner else member["type"]


def omissions(plan: Any) -> Iterator[tuple[str, Any, Any]]:
    """Each member's place and name, the member, and the plan without it."""
    for key, value in plan.items() if isinstance(plan, dict) else ():
        if key == "search":
            for name, member, rest in omissions(value):
                yield name, member, {**plan, key: rest}
        for k, own in enumerate(value if key in ("members", "stages") else ()):
            inner = list(omissions(own))
            for name, member, rest in inner:
                yield name, member, {**plan, key: [rest if j == k else v for j, v in enumerate(value)]}
            if not inner and len(value) > 1:
                place = f"stage {k + 1}" if key == "stages" else plan["type"]
                others = [v for j, v in enumerate(value) if j != k]
                yield f"{name_of(own)} ({place})", own, {**plan, key: others}


def suits(member: Any, instance: Instance) -> bool:
    """A solver for another kind of problem returns at once."""
    record = instance.solve(1, "--algorithm", json.dumps(name_of(member)))
    return bool(record["evaluations"] > 10 or record["stop"] == "optimum")


def measure(instance: Instance, options: argparse.Namespace) -> dict[str, Effect]:
    command = [PROGRAM, "solve", *map(str, instance.arguments()), "--plan"]
    plan = yaml.safe_load(subprocess.run(command, check=True, capture_output=True).stdout)
    quick = Instance(instance.name, instance.problem, 0.2, instance.words)
    plans = {
        name: rest
        for name, member, rest in omissions(plan)
        if any(part in name for part in options.members) and suits(member, quick)
    }
    if not plans:
        return {}
    sides = [
        [instance.solve(seed + 1, "--algorithm", json.dumps(own)) for seed in range(options.seeds)]
        for own in (plan, *plans.values())
    ]
    gaps = instance.gaps(sides)
    proofs = [statistics.fmean(record["stop"] == "optimum" for record in side) for side in sides]
    return {
        name: Effect(instance.name, gaps[k] - gaps[0], proofs[0] - proofs[k])
        for k, name in enumerate(plans, 1)
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", nargs="+", default=[""], help="parts of their names")
    options = parse_options(parser)
    print("| suite | without | instances | worse on | better on | mean gap added | proofs lost | most |")
    with ThreadPoolExecutor(options.jobs) as pool:
        for suite in options.suites:
            members: dict[str, list[Effect]] = {}
            for found in pool.map(lambda i: measure(i, options), instances_of(suite, options)):
                for name, effect in found.items():
                    members.setdefault(name, []).append(effect)
            for name, effects in members.items():
                added = [effect.added_gap for effect in effects]
                most = max(effects, key=lambda effect: effect.added_gap)
                counts = len(added), sum(gap > 0 for gap in added), sum(gap < 0 for gap in added)
                proofs = sum(effect.lost_proofs for effect in effects)
                cells = [suite, name, *counts, f"{statistics.fmean(added):.3%}", f"{proofs:.1f}"]
                print("", *cells, f"{most.added_gap:.2%} on {most.instance} |", sep=" | ", flush=True)


if __name__ == "__main__":
    main()
