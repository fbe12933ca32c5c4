"""A seed gives the same run as in the snapshot. REWRITE_SNAPSHOT=1 takes a new one."""

import hashlib
import json
import os
from pathlib import Path

from support import bitclimb, records, rows_of

HERE = Path(__file__).parent


def paths_of(folder):
    """For each algorithm, a hash of the bits that each run found, and of when it found them."""
    paths = {}
    for record in records(folder):
        found = [record[key] for key in ("problem", "run", "solution", "value", "best_at")]
        paths.setdefault(record["algorithm"], []).append(found)
    return {
        name: hashlib.sha256(json.dumps(runs).encode()).hexdigest()[:16]
        for name, runs in paths.items()
    }


def test_each_search_takes_the_path_of_the_snapshot():
    bitclimb("run", HERE / "paths.yaml", "--out", "out")
    paths = paths_of("out")
    if os.environ.get("REWRITE_SNAPSHOT"):
        lines = [f"{name},{digest}\n" for name, digest in sorted(paths.items())]
        (HERE / "paths.csv").write_text("algorithm,hash\n" + "".join(lines))
    assert paths == {row["algorithm"]: row["hash"] for row in rows_of(HERE / "paths.csv")}
    assert len(paths) == 67
