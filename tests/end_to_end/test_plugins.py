import json
import shutil

import pytest

from support import BUILD, SMALL, bitclimb, records, refusal, write

BROKEN = BUILD / "tests/broken.so"


def test_the_built_in_plugins_pass_the_check():
    report = bitclimb("check", BUILD / "lib/bitclimb/plugins").stdout
    passed = {line.split("'")[1] for line in report.splitlines() if line.startswith("ok")}
    assert {
        "blga",
        "adaptive_blga",
        "nk",
        "ils",
        "replica_annealing",
        "connected",
        "greedy",
    } <= passed


@pytest.mark.parametrize(
    "fault, breach",
    [
        ("worse", "returned a worse solution: given '"),
        ("unseeded", "same seed"),
        ("tiny", "problem of 1 bit"),
        ("one_sense", "senses"),
        ("off_the_books", "off the books"),
        ("crash", "crashed"),
        ("throws", "out of ideas"),
        ("nan", "finite"),
        ("incremental", "incremental peek() of bit"),
        ("affected", "leaves out bit"),
        ("optimum", "bound() is 6"),
    ],
)
def test_the_check_names_each_breach(fault, breach):
    report = bitclimb("check", BROKEN, env={"FAULT": fault}, status=1).stdout
    assert report.count("BREACH") == 1 and breach in report


def test_the_check_passes_the_same_plugin_without_a_fault():
    assert bitclimb("check", BROKEN).stdout.count("ok ") == 2


@pytest.mark.parametrize(
    "fault, problem, cause",
    [
        (
            "throws",
            {"type": "onemax", "size": 11},
            "local search 'bad_search' failed: out of ideas",
        ),
        ("nan", "bad_problem", "problem 'bad_problem' failed: it gave the value NaN"),
    ],
)
def test_a_failing_plugin_is_named_and_finished_runs_are_kept(fault, problem, cause):
    write(
        "c.yaml",
        {
            **SMALL,
            "plugins": [str(BROKEN)],
            "algorithms": {"a": "bad_search"},
            "problems": {"good": {"type": "onemax", "size": 5}, "bad": problem},
        },
    )
    done = bitclimb("run", "c.yaml", "--out", "out", "--jobs", 1, env={"FAULT": fault}, status=1)
    assert cause in done.stderr
    assert [record["problem"] for record in records("out")] == ["good"]


def test_plugins_come_from_the_option_or_the_variable_and_load_once():
    write("folder/notes.txt", "")
    shutil.copy(BROKEN, "folder")
    for words, path in (
        (["--plugins", "folder"], ""),
        ([], "folder"),
        (["--plugins", "folder/broken.so"], "folder"),
    ):
        listed = json.loads(
            bitclimb("list", "--json", *words, env={"BITCLIMB_PLUGIN_PATH": path}).stdout
        )
        assert "bad_search" in [component["name"] for component in listed]
    assert "bad_search" not in bitclimb("list", cwd="folder").stdout


@pytest.mark.parametrize(
    "path, cause",
    [
        ("text.so", "not a plugin"),
        ("short.so", "cut short"),
        ("gone.so", "no plugin"),
        (BUILD / "lib/libbitclimb_core.so", "not a plugin"),
        (BUILD / "tests/other_abi.so", "ABI number 999"),
        (BROKEN, "two plugins declare the name 'blga'"),
    ],
)
def test_a_bad_plugin_is_refused(path, cause):
    write("text.so", "hello")
    write("short.so", BROKEN.read_bytes()[:5000])
    message = refusal("list", "--plugins", path, env={"FAULT": "name"})
    assert cause in message and str(path).rsplit("/", 1)[-1] in message


def test_describe_and_new_check_their_names():
    assert "p_f: real, from 0 to 1; default 0.95" in bitclimb("describe", "blga").stdout
    assert "did you mean 'blga'" in refusal("describe", "bgla")
    write("there/file", "")
    for name, cause in (("blga", "taken"), ("../x", "letter"), ("there", "exists")):
        assert cause in refusal("new", "local-search", name)
