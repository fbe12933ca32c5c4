import json
import os
import signal
import sys
from pathlib import Path

import pytest

from support import CONFIRMING, ROOT, bitclimb, refusal, solve, start, wait_until, write

LOOP = """import os, subprocess, sys, time
helper = subprocess.Popen(["sleep", "600"])
with open("pids", "w") as pids:
    print(os.getpid(), helper.pid, file=pids)
for count, line in enumerate(sys.stdin):
    with open("asked", "a") as asked:
        asked.write(line)
    if count == 20:
        {}
    print(line.count("1"), flush=True)
"""


def config(action="pass", **fields):
    write("score.py", LOOP.format(action))
    problem = {
        "type": "command",
        "command": [sys.executable, "score.py"],
        "size": 30,
        "sense": "max",
    }
    return write("c.yaml", {"problem": {**problem, **fields}})


def children_are_gone():
    def lives(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
        except OSError:
            return False

    return not any(map(lives, Path("pids").read_text().split()))


def test_each_evaluation_is_one_line_unless_cached():
    words = ["--evaluations", 300, "--algorithm", "first_improvement"]
    assert solve(config(size=4), *words)["value"] == 4
    assert len(Path("asked").read_text().split()) == 300
    os.remove("asked")
    assert solve(config(size=4, cache=True), *words)["evaluations"] == 300
    asked = Path("asked").read_text().split()
    assert len(asked) == len(set(asked)) + CONFIRMING
    wait_until(children_are_gone)


@pytest.mark.parametrize(
    "action, causes",
    [
        ("sys.exit('the model is gone')", ["the model is gone", "status 1"]),
        ("print('accuracy: 1', flush=True); continue", ["'accuracy: 1'"]),
        ("print('NA', flush=True); continue", ["'NA'"]),
        ("print('waiting', file=sys.stderr, flush=True); time.sleep(600)", ["waiting", "hang"]),
        ("sys.stdout = open(1, 'w'); print(1); continue", ["flush"]),
    ],
)
def test_a_failing_program_is_explained_and_the_best_is_kept(action, causes):
    done = bitclimb("solve", config(action, timeout=2), "--evaluations", 99, "--json", status=1)
    assert all(cause in done.stderr for cause in causes)
    best = max(line.count("1") for line in Path("asked").read_text().split()[:20])
    assert json.loads(done.stdout)["value"] == best
    wait_until(children_are_gone)


def test_the_time_limit_ends_a_wait():
    done = bitclimb("solve", config("time.sleep(9999)", timeout=9999), "--time", 3, status=1)
    assert "no answer" in done.stderr and "solution" in done.stdout
    wait_until(children_are_gone)


def test_ctrl_c_leaves_no_child():
    process = start("solve", config("open('stuck', 'w'); time.sleep(600)"), "--time", "1h")
    wait_until(Path("stuck").exists)
    process.send_signal(signal.SIGINT)
    assert "solution" in process.communicate()[0] and process.returncode == 130
    wait_until(children_are_gone)


@pytest.mark.parametrize("budget", [("--evaluations", 30), ("--time", 1.5)])
def test_a_stray_number_does_not_shift_the_answers_unseen(budget):
    path = config("print(0, flush=True)\n    time.sleep(0.02)")
    assert "one line for each solution" in bitclimb("solve", path, *budget, status=1).stderr


def test_resuming_watches_the_script_but_not_its_log_or_timeout():
    path = config(command=[sys.executable, "score.py", "asked"], watch=["score.py"])
    words = ["run", path, "--out", "out", "--set", "budget.evaluations=5"]
    bitclimb(*words)
    bitclimb(*words, "--set", "runs=2", "--set", "problem.timeout=99")
    write("score.py", "print(1)")
    assert "score.py (hash) was" in refusal(*words)


def test_there_is_no_shell():
    assert "No shell" in refusal("solve", config(command=["python3 score.py"]))


def test_the_feature_selection_example_finds_the_useful_features():
    solution = solve(ROOT / "examples/feature_selection/config.yaml")["solution"]
    assert [k for k, bit in enumerate(solution) if bit == "1"] == [2, 7, 11]


def test_the_settings_example_receives_and_shows_decoded_values():
    record = solve(ROOT / "examples/settings/config.yaml")
    settings = record["decoded"]
    assert settings["method"] != "plain" and isinstance(settings["warm_up"], int)
    assert 0.0001 <= settings["rate"] <= 1 and record["value"] < -6
