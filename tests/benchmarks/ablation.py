"""Measures what each member of `auto`'s portfolios, races and sequences is worth.

Each instance is solved with the plan that `auto` chooses, and then without each member that suits
it. One run beats another if it has a better value, or the same value with a proof, or the same
value in half of the time. A member helps on an instance if, over all pairs of a run with it and one
without, its wins less its losses are 60% of the pairs. It hinders if the reverse is true.
"""

import argparse
import json
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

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
        return max(
            float((record if record["stop"] == "optimum" else record["best_at"])["seconds"]), 1e-4
        )

    if standing(one) != standing(other):
        return standing(one) > standing(other)
    return one["feasible"] and 2 * seconds(one) < seconds(other)


def mostly_beat(ones: list[dict[str, Any]], others: list[dict[str, Any]]) -> bool:
    return statistics.fmean(beats(a, b) - beats(b, a) for a in ones for b in others) >= 0.6


def members_of(plan: Any) -> list[str]:
    """A driver around one local search goes by the name of that search."""
    if isinstance(plan, str):
        return [plan]
    if plan["type"] in ("ils", "multistart", "remember"):
        return members_of(plan.get("local_search") or plan["search"])
    parts = plan.get("members") or plan.get("stages") or [plan["type"]]
    return [name for part in parts for name in members_of(part)]


def without(names: list[str], plan: Any) -> Any:
    """None if nothing is left."""
    if set(members_of(plan)) <= set(names):
        return None
    if isinstance(plan, str):
        return plan
    if "search" in plan:
        return {**plan, "search": without(names, plan["search"])}
    lists = {
        key: [without(names, p) for p in plan[key]] for key in plan.keys() & {"members", "stages"}
    }
    return {**plan, **{key: list(filter(None, parts)) for key, parts in lists.items()}}


def suits(member: str, instance: Instance) -> bool:
    """A solver for another kind of problem returns at once."""
    record = replace(instance, seconds=0.3).solve(1, "--algorithm", member)
    return bool(record["evaluations"] > 10 or record["stop"] == "optimum")


def measure(instance: Instance, options: argparse.Namespace) -> dict[str, Effect]:
    command = [str(PROGRAM), "solve", *map(str, instance.arguments()), "--plan"]
    plan = yaml.safe_load(subprocess.run(command, check=True, capture_output=True).stdout)
    members = dict.fromkeys(members_of(plan))
    plans = {
        group: rest
        for group in options.without or members
        if any(name in members and suits(name, instance) for name in group.split("+"))
        and (rest := without(group.split("+"), plan))
    }
    if not plans:
        return {}
    by_seed = [
        [
            instance.solve(seed + 1, "--algorithm", json.dumps(own))
            for own in (plan, *plans.values())
        ]
        for seed in range(options.seeds)
    ]
    whole, *others = (list(side) for side in zip(*by_seed))
    gaps = instance.gaps([whole, *others])
    return {
        name: Effect(
            instance.name, mostly_beat(whole, side), mostly_beat(side, whole), gap - gaps[0]
        )
        for name, side, gap in zip(plans, others, gaps[1:])
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--without", nargs="+", help="only these members; a+b leaves out both")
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
