"""What was written for an earlier release, or stored by one, goes on working."""

import hashlib
import json
import shutil
from pathlib import Path

import yaml

from support import BUILD, ROOT, bitclimb, records, rows_of, solve, write

RELEASED = ROOT / "tests/released"
OWN_NAMES = ["--plugins", BUILD / "tests/own_names.so"]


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


def without_bounds(folder):
    """0.1.0 wrote no bound beside a proved optimum."""
    return [
        {key: value for key, value in record.items() if key not in ("bound", "gap")}
        for record in records(folder)
    ]


def test_the_general_searches_and_drivers_keep_their_seeded_paths():
    bitclimb("run", RELEASED / "paths.yaml", *OWN_NAMES, "--out", "out")
    expected = {row["algorithm"]: row["hash"] for row in rows_of(RELEASED / "paths.csv")}
    assert paths_of("out") == expected and len(expected) == 70


def test_a_folder_of_0_1_0_resumes_and_merges():
    shutil.copytree(RELEASED / "folder", "old")
    stored = Path("old/runs.jsonl").read_text()
    done = bitclimb("run", RELEASED / "folder.yaml", "--out", "old", "--set", "runs=3")
    assert "12 runs are done, and 6 are left" in done.stderr
    assert Path("old/runs.jsonl").read_text().startswith(stored)
    bitclimb("run", RELEASED / "folder.yaml", "--out", "new", "--set", "runs=3")
    assert without_bounds("old") == without_bounds("new")
    bitclimb("merge", "forwards", RELEASED / "folder", "new")
    bitclimb("merge", "backwards", "new", RELEASED / "folder")
    assert without_bounds("forwards") == without_bounds("backwards") == without_bounds("new")
    words = ["--problem", "nk", "--algorithm", "memetic/crossover=one_point"]
    assert "matches" in bitclimb("replay", RELEASED / "folder", *words).stderr


def test_a_default_folder_of_0_1_0_is_taken_up_and_its_runs_are_paired():
    shutil.copytree(RELEASED / "folder", "results/folder")
    report = json.loads(bitclimb("report", "results/folder", "--format", "json").stdout)
    assert {cell["problem"]: cell["paired"] for cell in report["cells"]} == {
        "nk": True,
        "trap": False,
    }
    assert "0 are left" in bitclimb("run", RELEASED / "folder.yaml").stderr


def test_a_new_parameter_with_another_value_is_not_mixed_into_a_folder_of_0_1_0():
    shutil.copytree(RELEASED / "folder", "old")
    words = ["run", RELEASED / "folder.yaml", "--out", "old", "--set"]
    done = bitclimb(*words, "algorithms.tabu.neighbourhood=swap", status=2)
    assert "neighbourhood.type was not set, and is now swap" in done.stderr
    bitclimb(*words, "algorithms.tabu.neighbourhood=flip")


def test_a_moved_folder_of_0_2_0_opens_whole_replays_and_resumes():
    shutil.copytree(RELEASED / "study", "study")
    stored = Path("study/folder/runs.jsonl").read_text()
    bitclimb("report", "study/folder")
    same = ("problem", "algorithm", "runs", "mean", "best", "mean_evaluations", "success_rate")
    before, now = (
        [[row[key] for key in same] for row in rows_of(path)]
        for path in ("study/summary.csv", "study/folder/summary.csv")
    )
    assert before == now and len(now) == 8
    for problem in ("model", "graph", "ones", "script"):
        done = bitclimb("replay", "study/folder", "--problem", problem, "--algorithm", "blga")
        assert "matches" in done.stderr
    done = bitclimb("run", "study/study.yaml", "--out", "study/folder", "--set", "runs=3")
    assert "16 runs are done, and 8 are left" in done.stderr
    assert Path("study/folder/runs.jsonl").read_text().startswith(stored)
    write("study/factor.txt", "-1\n")
    done = bitclimb("run", "study/study.yaml", "--out", "study/folder", status=2)
    assert "the problem now gives -" in done.stderr


def test_a_journal_and_a_solution_of_0_2_0_open_whole():
    shutil.copytree(RELEASED / "study", "study")
    words = ["solve", "study/script.yaml", "--journal", "study/journal.txt", "--json"]
    done = bitclimb(*words)
    answer = json.loads(done.stdout)
    assert "the journal has 30 of the calls" in done.stderr
    assert (answer["value"], answer["solution"]) == (46, "1111111101") and answer["calls"] <= 4
    assert Path("study/journal.txt").read_text() == (RELEASED / "study/journal.txt").read_text()
    done = bitclimb("eval", "study/model.lp", "study/model.sol", "--json")
    assert json.loads(done.stdout)["value"] == 8


def test_a_plugin_keeps_a_name_that_a_built_in_has_too():
    impostor = ["--plugins", BUILD / "tests/impostor.so"]
    write("c.yaml", {"problem": {"type": "onemax", "size": 200}, "budget": {"evaluations": 2000}})

    def value(name, *words):
        return solve("c.yaml", *impostor, *words, env={"IMPOSTOR": name})["value"]

    assert value("kopt", "--algorithm", "kopt") > 50
    assert value("kopt", "--algorithm", "builtin.kopt") == 0
    # Defaults and plans that are built in go on meaning the built-in components.
    assert (
        value("blga", "--algorithm", "ils") == solve("c.yaml", "--algorithm", "ils")["value"] < 50
    )
    assert value("focused_descent") == 0

    done = bitclimb("solve", "c.yaml", *impostor, "--plan", env={"IMPOSTOR": "focused_descent"})
    assert yaml.safe_load(done.stdout)["local_search"] == "builtin.focused_descent"
    assert "hides the built-in local search" in done.stderr


def test_a_stored_config_runs_the_same_beside_a_plugin_with_built_in_names():
    algorithms = {
        "own": {"type": "ils", "local_search": "tabu", "perturbation": "flip"},
        "x": "tournament",
    }
    config = {
        "problem": {"type": "nk", "size": 30, "k": 3},
        "algorithms": algorithms,
        "budget": {"evaluations": 900},
    }
    bitclimb("run", write("c.yaml", config), *OWN_NAMES, "--out", "first")
    bitclimb("run", "first/config.yaml", "--out", "second")
    assert records("first") == records("second")
    assert "BREACH" not in bitclimb("check", OWN_NAMES[1]).stdout


def test_a_crossover_is_still_tuned_as_a_choice():
    bitclimb("tune", RELEASED / "folder.yaml", "--out", "t")
    line = 'crossover "--value=crossover=" c ("uniform", "one_point", "two_point")\n'
    assert line in Path("t/parameters.txt").read_text()
    assert (
        float(
            bitclimb(
                "tune", "t/instances/problem-1.yaml", "--trial", 1, "--value=crossover=two_point"
            ).stdout
        )
        < 0
    )
