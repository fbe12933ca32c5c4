"""Runs bitclimb beside an earlier release, in turn and with the same time, on one thread each.

A gap is to the best value of any run of either, and is the mean over the seeds. With --evaluations
it also gives the ratio of the times.
"""

import argparse
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import PROGRAM
from suites import Instance, instances_of, parse_options


def compare(instance: Instance, options: argparse.Namespace) -> list[float]:
    words = ["--algorithm", options.algorithm]
    if options.evaluations:
        words += ["--evaluations", options.evaluations]
    pairs = [
        [instance.solve(seed + 1, *words, program=own) for own in (PROGRAM, options.program)]
        for seed in range(options.seeds)
    ]
    speed = statistics.median(then["seconds"] / now["seconds"] for now, then in pairs)
    return [*instance.gaps([list(side) for side in zip(*pairs)]), speed]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the earlier release's bin/bitclimb")
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--evaluations", type=int, help="give enough --seconds for them")
    options = parse_options(parser)
    print(f"{'':36}{'gap now':>10}{'earlier':>10}{'speed':>8}")
    with ThreadPoolExecutor(options.jobs) as pool:
        for suite in options.suites:
            instances = instances_of(suite, options)
            rows = []
            for instance, row in zip(instances, pool.map(lambda i: compare(i, options), instances)):
                rows.append(row)
                if row[0] != row[1] or abs(row[2] - 1) > 0.1:
                    print(f"  {instance.name[:33]:34}{row[0]:10.3%}{row[1]:10.3%}{row[2]:8.2f}")
            if rows:
                now, then, speeds = zip(*rows)
                ahead, behind = (sum(map(o, now, then)) for o in (float.__lt__, float.__gt__))
                print(
                    f"{suite:36}{statistics.mean(now):10.3%}{statistics.mean(then):10.3%}"
                    f"{statistics.geometric_mean(speeds):8.2f}",
                    f" ahead on {ahead} of {len(rows)}, behind on {behind}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
