"""Runs of different code, or of different configs, never share a folder."""

import json
import os
import shutil
from pathlib import Path

import pytest

from support import BUILD, ROOT, SMALL, bitclimb, call, records, refusal, write

IMPOSTOR = BUILD / "tests/impostor.so"
CONFIG = {**SMALL, "runs": 2, "plugins": ["mine.so"], "algorithms": {"a": "tabu", "b": "mine"}}


def rebuild():
    with open("mine.so", "ab") as library:
        library.write(b"other code")


def lines_without(algorithm, folder):
    return [
        line
        for name in ("runs", "history")
        for line in Path(f"{folder}/{name}.jsonl").read_text().splitlines()
        if json.loads(line)["algorithm"] != algorithm
    ]


@pytest.fixture
def finished():
    shutil.copy(IMPOSTOR, "mine.so")
    bitclimb("run", write("c.yaml", CONFIG))
    return "results/c"


def test_a_rebuilt_plugin_is_refused_by_name_and_redone_alone(finished):
    before, others = records(finished), lines_without("b", finished)
    rebuild()
    message = refusal("run", "c.yaml", "--out", finished)
    assert (
        "algorithm 'b': the plugin of 'mine' has other code" in message and "--redo 'b'" in message
    )
    assert "algorithm 'b'" in refusal("run", "c.yaml", "--out", finished, "--redo", "a")
    assert "did you mean" in refusal("run", "c.yaml", "--out", finished, "--redo", "bb")
    assert records(finished) == before

    done = bitclimb("run", "c.yaml", "--redo", "b")
    assert (
        "6 stored runs are dropped" in done.stderr
        and "6 runs are done, and 6 are left" in done.stderr
    )
    assert records(finished) == before and lines_without("b", finished) == others
    assert "0 are left" in bitclimb("run", "c.yaml").stderr and os.listdir("results") == ["c"]


def test_redo_takes_a_new_definition_and_a_whole_sweep(finished):
    sweep = ["--set", "algorithms.s={type: tabu, tenure: [1, 2]}"]
    bitclimb("run", "c.yaml", *sweep)
    changed = [*sweep, "--set", "algorithms.s.aspiration=false"]
    assert "12 stored runs" in bitclimb("run", "c.yaml", *changed, "--redo", "s").stderr
    bitclimb("run", "c.yaml", *changed, "--out", "fresh")
    assert records(finished) == records("fresh")


def test_without_out_a_rebuilt_plugin_is_named_and_gets_a_new_folder(finished):
    rebuild()
    message = bitclimb("run", "c.yaml").stderr
    assert "the plugin of 'mine' has other code" in message
    assert "add --out 'results/c' and give --redo 'b'" in message
    assert sorted(os.listdir("results")) == ["c", "c-2"]


def test_an_algorithm_without_a_stored_run_may_change(finished):
    before = records(finished)
    for name in ("runs", "history"):
        path = Path(f"{finished}/{name}.jsonl")
        lines = path.read_text().splitlines(keepends=True)
        path.write_text("".join(line for line in lines if json.loads(line)["algorithm"] != "b"))
    rebuild()
    assert bitclimb("replay", finished, "--problem", "nk", "--algorithm", "b").stdout
    assert "6 runs are done, and 6 are left" in bitclimb("run", "c.yaml").stderr
    assert records(finished) == before and os.listdir("results") == ["c"]


@pytest.mark.optimised
@pytest.mark.parametrize(
    "plugin, algorithm", [("randk", "by name"), ("focused_descent", "by plan")]
)
def test_a_built_in_plugin_with_other_code_is_refused(plugin, algorithm):
    algorithms = {"by name": "randk", "by plan": "auto", "neither": "tabu"}
    bitclimb("run", write("c.yaml", {**SMALL, "algorithms": algorithms, "runs": 1}), "--out", "out")
    call("cmake", "--install", BUILD, "--strip", "--prefix", Path("prefix").resolve())
    again = ["prefix/bin/bitclimb", "run", "c.yaml", "--out", "out"]
    assert "0 are left" in call(*again).stderr

    shutil.copy(IMPOSTOR, f"prefix/lib/bitclimb/plugins/{plugin}.so")
    message = call(*again, env={"IMPOSTOR": plugin}, status=2).stderr
    assert f"algorithm '{algorithm}': local search '{plugin}' was rebuilt" in message
    assert message.count("was rebuilt") == 1
    assert "6 runs are done" in call(*again, "--redo", algorithm, env={"IMPOSTOR": plugin}).stderr


def test_a_built_in_search_is_known_by_its_own_source_and_that_of_the_core():
    def hash_of(files):
        script = ["-DSYMBOL=hash", "-DOUTPUT=out.cpp", "-P", ROOT / "cmake/hash_source.cmake"]
        call("cmake", "-DFILES=" + ";".join(map(str, files)), *script)
        return Path("out.cpp").read_text().split('"')[-2]

    bitclimb("run", write("c.yaml", {**SMALL, "runs": 1}), "--out", "out")
    code = json.loads(Path("out/manifest.json").read_text())["algorithms"][0]["code"]
    core = next(BUILD.glob("generated/core_source.cpp")).read_text().split('"')[-2]
    files = sorted((ROOT / "plugins/blga").iterdir())
    assert code["local search 'blga'"]["hash"] == f"{hash_of(files)}+{core}"
    assert hash_of(files[1:]) != hash_of(files)


def test_an_upgrade_blocks_only_a_component_with_a_new_seeded_path():
    bitclimb("run", write("c.yaml", {**SMALL, "runs": 1}), "--out", "out")
    manifest = json.loads(Path("out/manifest.json").read_text())
    manifest["version"] = "0.1.5"
    for entry in manifest["problems"] + manifest["algorithms"]:
        for code in entry["code"].values():
            code.update(version="0.1.5", hash="other")
    shutil.copytree("out", "other release")
    write("other release/manifest.json", json.dumps(manifest))
    assert "0 are left" in bitclimb("run", "c.yaml", "--out", "other release").stderr

    message = refusal("run", "c.yaml", "--out", "other release", "--set", "runs=99")
    assert "algorithm 'ils': bitclimb 0.3.0 has other code for it than 0.1.5" in message
    assert "problem '" not in message


def test_a_list_that_became_its_default_is_a_change():
    config = {
        **SMALL,
        "runs": 1,
        "algorithms": {"v": {"type": "vnd", "local_searches": ["first_improvement"]}},
    }
    bitclimb("run", write("c.yaml", config), "--out", "out")
    assert "local_searches.1" in refusal(
        "run", "c.yaml", "--out", "out", "--set", "algorithms.v.local_searches=null"
    )


def test_two_configs_with_one_file_name_get_two_folders():
    for name in ("a", "b"):
        write(f"project/{name}/config.yaml", {**SMALL, "runs": 1, "algorithms": {name: "tabu"}})
    for name in ("a", "b", "a", "b"):
        bitclimb("run", f"{name}/config.yaml", cwd="project")
    # A config that has changed and moved, with its results, is still the same one.
    os.rename("project", "moved")
    bitclimb("run", "b/config.yaml", "--set", "algorithms={c: kopt}", cwd="moved")
    held = {
        folder.name: {record["algorithm"] for record in records(folder)}
        for folder in Path("moved/results").iterdir()
    }
    assert held == {"config": {"a"}, "config-2": {"b", "c"}}
