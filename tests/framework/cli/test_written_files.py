"""No file that the program writes costs the user an answer, an instance or their privacy."""

import os
import signal
import stat
from pathlib import Path

import pytest

from support import GRAPH, bitclimb, has_ended, refusal, solve, start, wait_until, write

EQUATION = "Minimize\n a + b + c\nSubject To\n 3 a + 5 b + 7 c = 12\nBinaries\n a b c\nEnd\n"
INFEASIBLE = ["--start", "111", "--evaluations", 1, "--algorithm", "tabu"]
ONES = {"problem": {"type": "onemax", "size": 9}, "budget": {"evaluations": 9}, "runs": 2}


@pytest.mark.parametrize("name, text", [("m.lp", EQUATION), ("m.wcnf", "h -1 0\n1 2 3 0\n")])
def test_an_infeasible_answer_is_marked_and_never_replaces_a_feasible_one(name, text):
    write(name, text)
    bitclimb("solve", name, *INFEASIBLE, "--out", "x")
    assert Path("x").read_text().startswith("=infeasible= ")
    assert "infeasible" in bitclimb("eval", name, "x", status=None).stdout
    bitclimb("solve", name, "--out", "x")
    feasible = Path("x").read_text()
    assert "infeasible" not in feasible
    assert "left as it is" in bitclimb("solve", name, *INFEASIBLE, "--out", "x").stderr
    assert Path("x").read_text() == feasible


def test_a_killed_run_leaves_its_best_but_keeps_a_better_file():
    problem = "{type: nk, size: 200, k: 5}"
    run = start("solve", problem, "--time", "10m", "--threads", 1, "--out", "x")
    wait_until(Path("x").exists)
    run.kill()
    run.communicate()
    held = Path("x").read_text()
    assert len(held.strip()) == 200
    poor = ["--algorithm", "{type: umda, population: 100000}", "--threads", 1]
    run = start("solve", problem, "--time", "10m", *poor, "--out", "x")
    with pytest.raises(Exception, match="timed out"):
        run.wait(2.5)
    run.kill()
    run.communicate()
    assert Path("x").read_text() == held


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_rewriting_keeps_the_permissions(mode):
    write("x", "1\n").chmod(mode)
    bitclimb("solve", "{type: onemax, size: 3}", "--out", "x")
    assert Path("x").read_text() == "111\n" and stat.S_IMODE(os.stat("x").st_mode) == mode


def test_writers_at_the_same_time_leave_one_whole_file():
    problems = [f"{{type: onemax, size: {200000 + k}}}" for k in range(6)]
    runs = [start("solve", p, "--evaluations", 1, "--json", "--out", "x") for p in problems]
    assert all(run.communicate() and run.returncode == 0 for run in runs)
    assert os.listdir() == ["x"] and Path("x").read_text().count("\n") == 1


def test_no_command_overwrites_an_instance():
    bitclimb("run", write("c.yaml", ONES), "--out", "r")
    instances = {"g.csv": "source,target\na,b\n", "g.txt": GRAPH, "g.json": '{"linear": {}}'}
    for name, text in instances.items():
        write(name, text)
        for style in ("csv", "json", "text", "html", "latex"):
            assert "left as it is" in refusal("report", "r", "--format", style, "--out", name)
        refusal("solve", "g.txt", "--out", name)
        refusal("solve", name, "--plot", name)
        assert Path(name).read_text() == text
    write("one", "1\n")
    assert "the same file" in refusal("solve", "one", "--out", "./one")


def test_a_report_replaces_an_earlier_one():
    bitclimb("run", write("c.yaml", ONES), "--out", "r")
    for style in ("html", "text", "markdown", "latex", "method", "csv", "json", "html"):
        bitclimb("report", "r", "--format", style, "--out", "report")
    assert Path("report").read_text().startswith("<!doctype")


def test_a_name_stays_text_in_a_spreadsheet_that_splits_at_semicolons():
    names = ["=1+1", "a;=1+1", "b; +2", 'c;"@x', "d;;-3;e"]
    bitclimb(
        "run", write("c.yaml", ONES | {"algorithms": dict.fromkeys(names, "tabu")}), "--out", "r"
    )
    text = Path("r/summary.csv").read_text()
    cells = [cell.lstrip(' "') for line in text.splitlines() for cell in line.split(";")]
    assert len(cells) > 10 and not [cell for cell in cells if cell[:1] in set("=+-@")]


def test_nothing_that_a_command_starts_outlives_a_killed_run():
    write("score.sh", "sleep 600 &\necho $$ $! >ids.part\nmv ids.part ids\nwait\n")
    problem = {"type": "command", "command": ["sh", "score.sh"], "size": 5, "sense": "max"}
    run = start("solve", write("c.yaml", {"problem": problem}), "--time", "10m")
    wait_until(Path("ids").exists)
    assert not any(map(has_ended, Path("ids").read_text().split()))
    run.send_signal(signal.SIGKILL)
    run.communicate()
    wait_until(lambda: all(map(has_ended, Path("ids").read_text().split())))


def test_a_target_keeps_its_digits_in_a_config():
    write("t.wcnf", f"{2**60 + 1} 1 0\n{2**60} -1 0\n")
    problem = {"type": "maxsat", "file": "t.wcnf"}
    words = ["--start", "0", "--algorithm", "tabu", "--evaluations", 50]
    for target, solution in ((2**60, "1"), (2**60 + 1, "0")):
        answer = solve(write("c.yaml", {"problem": problem | {"target": target}}), *words)
        assert (answer["solution"], answer["stop"]) == (solution, "target")


def test_a_run_that_fails_leaves_the_solution_of_a_command_that_it_cannot_compare():
    write("score.sh", "read -r bits; echo 1; read -r bits; exit 3\n")
    problem = {"type": "command", "command": ["sh", "score.sh"], "size": 30, "sense": "max"}
    write("x", "1" * 30 + "\n")
    done = bitclimb("solve", write("c.yaml", {"problem": problem}), "--out", "x", status=1)
    assert "x.unfinished" in done.stderr and Path("x").read_text() == "1" * 30 + "\n"
    assert Path("x.unfinished").read_text().strip() in done.stdout
