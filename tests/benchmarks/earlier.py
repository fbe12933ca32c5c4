"""Times the general searches beside an earlier release, which must find the same solutions."""

import argparse
import os
import statistics
from pathlib import Path

from common import solve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the earlier release's bin/bitclimb")
    parser.add_argument("--algorithm", default="{type: multistart, local_search: blga}")
    parser.add_argument("--only", nargs="+", default=["gset/G11", "gset/G17", "gset/G43"])
    parser.add_argument("--data", type=Path, default=os.environ.get("BITCLIMB_DATA"))
    parser.add_argument("--evaluations", type=int, default=100_000)
    parser.add_argument("--seeds", type=int, default=15)
    options = parser.parse_args()
    if options.data is None:
        parser.error("give --data, or BITCLIMB_DATA")
    for name in options.only:
        ratios = []
        for seed in range(1, options.seeds + 1):
            words = [options.data / name, "--algorithm", options.algorithm, "--seed", seed]
            words += ["--evaluations", options.evaluations, "--threads", 1]
            now, then = solve(*words), solve(*words, program=options.program)
            if now["solution"] != then["solution"]:
                raise SystemExit(f"{name}: seed {seed} gives another solution")
            ratios.append(then["seconds"] / now["seconds"])
        print(f"{name}: {statistics.median(ratios):.2f} times as fast", flush=True)


if __name__ == "__main__":
    main()
