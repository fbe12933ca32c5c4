"""No file is lost or damaged when a standard stream is closed, full, or no longer read."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from support import GRAPH, PROGRAM, SMALL, bitclimb, call, records, rows_of, solve, write

ONE_RUN_EACH = {**SMALL, "runs": 1}


def unread(streams, *words):
    """The status of a command whose reader has left those streams, as `head` would."""
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        return subprocess.call([PROGRAM, *map(str, words)], **dict.fromkeys(streams, pipe))


def redirected(redirection, *words, status):
    return call("sh", "-c", f'exec "$@" {redirection}', "sh", PROGRAM, *words, status=status)


@pytest.mark.parametrize("streams", [["stdout"], ["stderr"], ["stdout", "stderr"]])
def test_files_are_saved_though_the_reader_has_left(streams):
    status = -signal.SIGPIPE if "stdout" in streams else 0
    words = [write("graph", GRAPH), "--evaluations", 1000]
    assert unread(streams, "solve", *words, "--out", "best", "--plot", "best.csv") == status
    record = solve(*words)
    assert Path("best").read_text().strip() == record["solution"]
    assert float(rows_of("best.csv")[-1]["value"]) == record["value"]

    assert unread(streams, "run", write("c.yaml", ONE_RUN_EACH), "--out", "out") == status
    assert len(rows_of("out/summary.csv")) == 9 and Path("out/report.html").exists()


def test_a_protocol_without_a_reader_ends_its_run_and_saves_the_best():
    clauses = write("f.wcnf", "h 1 2 0\n3 -1 0\n5 -2 0\n")
    words = ["solve", clauses, "--output", "maxsat", "--algorithm", "tabu", "--out", "best"]
    assert unread(["stdout"], *words) == -signal.SIGPIPE
    assert Path("best").read_text().strip() in ("01", "10", "11")


@pytest.mark.parametrize("closed, status", [(">&- 2>&-", 1), ("<&- >&- 2>&-", 1), ("<&- 2>&-", 0)])
def test_a_results_folder_does_not_take_the_place_of_a_closed_stream(closed, status):
    redirected(closed, "run", write("c.yaml", ONE_RUN_EACH), "--out", "out", status=status)
    bitclimb("run", "c.yaml", "--out", "plain")
    assert records("out") == records("plain")
    assert "0 are left" in bitclimb("run", "c.yaml", "--out", "out").stderr


def test_nor_does_a_journal():
    write("score.py", "import sys\nfor line in sys.stdin: print(line.count('1'), flush=True)\n")
    problem = {"type": "command", "command": [sys.executable, "score.py"], "size": 30}
    config = write("c.yaml", {"problem": {**problem, "sense": "max"}})
    words = ["solve", config, "--evaluations", 20, "--journal", "calls"]
    assert "Bad file descriptor" in redirected(">&-", *words, status=1).stderr
    assert "the journal has 18 of the calls" in bitclimb(*words).stderr


def test_a_full_output_is_named_as_the_cause_after_other_files_are_written():
    words = ["solve", write("graph", GRAPH), "--evaluations", 100, "--out", "best"]
    done = redirected(">/dev/full", *words, "--plot", "best.svg", status=1)
    assert "cannot write to standard output: No space left" in done.stderr
    assert Path("best").exists() and Path("best.svg").exists()
