"""Measures what each member of `auto`'s portfolios, races and sequences is worth.

Each instance is solved with the plan that `auto` chooses, and then without each member that suits
it. One run beats another if it has a better value, or the same value with a proof, or the same value
in half of the time. A member helps on an instance if the runs with it beat those without in four of
five pairs of seeds, and hinders if they are beaten as often.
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
    helps: bool
    hinders: bool
    added_gap: float


def beats(one: dict[str, Any], other: dict[str, Any]) -> bool:
    def standing(record: dict[str, Any]) -> tuple[bool, float, bool]:
        merit = record["value"] * (1 if record["sense"] == "max" else -1)
        return record["feasible"], merit * record["feasible"], record["stop"] == "optimum"

    def seconds(record: dict[str, Any]) -> float:
        return max(float((record if record["stop"] == "optimum" else record["best_at"])["seconds"]), 1e-4)

    if standing(one) != standing(other):
        return standing(one) > standing(other)
    return one["feasible"] and 2 * seconds(one) < seconds(other)


def mostly_beat(ones: list[dict[str, Any]], others: list[dict[str, Any]]) -> bool:
    return statistics.fmean(beats(one, other) for one in ones for other in others) >= 0.8


def name_of(member: Any) -> str:
    if isinstance(member, str):
        return member
    if member["type"] == "sequence":
        return name_of(member["stages"][-1])
    return name_of(member["local_search"] if member["type"] in ("ils", "multistart") else member["type"])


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
    by_seed = [
        [instance.solve(seed + 1, "--algorithm", json.dumps(own)) for own in (plan, *plans.values())]
        for seed in range(options.seeds)
    ]
    whole, *others = (list(side) for side in zip(*by_seed))
    gaps = instance.gaps([whole, *others])
    return {
        name: Effect(instance.name, mostly_beat(whole, side), mostly_beat(side, whole), gap - gaps[0])
        for name, side, gap in zip(plans, others, gaps[1:])
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", nargs="+", default=[""], help="parts of their names")
    options = parse_options(parser)
    print("suite\tmember\tinstances\thelps\thinders\tgap added without it")
    with ThreadPoolExecutor(options.jobs) as pool:
        for suite in options.suites:
            members: dict[str, list[Effect]] = {}
            for found in pool.map(lambda i: measure(i, options), instances_of(suite, options)):
                for name, effect in found.items():
                    members.setdefault(name, []).append(effect)
            for name, effects in members.items():
                helped = sorted((e for e in effects if e.helps), key=lambda e: -e.added_gap)
                counts = len(effects), len(helped), sum(effect.hinders for effect in effects)
                shown = ", ".join(f"{e.instance} ({e.added_gap:.2%})" for e in helped[:3])
                print(suite, name, *counts, shown, sep="\t", flush=True)


if __name__ == "__main__":
    main()
