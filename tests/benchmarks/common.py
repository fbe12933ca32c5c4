import json
import os
import subprocess
from pathlib import Path
from typing import Any

PROGRAM = Path(__file__).resolve().parents[2] / "build/bin/bitclimb"


def solve(*words: object, simd: str = "auto", program: Path = PROGRAM) -> dict[str, Any]:
    """The run's record, with the peak memory of the process as `megabytes`."""
    with subprocess.Popen(
        [str(program), "solve", *map(str, words), "--json"],
        env={**os.environ, "BITCLIMB_SIMD": simd},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"bitclimb solve failed on {words}")
    return {**json.loads(output), "megabytes": usage.ru_maxrss / 1024}
