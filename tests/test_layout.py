"""Dependencies point one way, and only os/ calls the operating system."""

import ast
import graphlib
import re

from support import ROOT

LAYERS = (
    "base os numbers io problem component run toolkit loader config solver experiment mpi analysis "
    "report tuning authoring cli"
).split()
SYSTEM_HEADER = re.compile(r"#include <(sys/\w+|unistd|fcntl|poll|pthread|sched|spawn|termios)\.h>")


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.[ch]pp")]


def test_each_folder_of_the_framework_includes_only_those_below_it():
    folders = {path.name for path in (ROOT / "framework").iterdir() if path.is_dir()}
    assert folders == {*LAYERS, "include"}
    for level, layer in enumerate(LAYERS):
        for path in sources(f"framework/{layer}"):
            used = re.findall(r'#include (?:"|<bitclimb/(?=toolkit))(\w+)/', path.read_text())
            assert set(used) <= set(LAYERS[: level + 1]), path


def test_only_the_toolkit_includes_the_toolkit_among_the_headers_of_the_sdk():
    headers = list((ROOT / "framework/include/bitclimb").glob("*.hpp"))
    assert len(headers) > 20
    assert [path.name for path in headers if "<bitclimb/toolkit/" in path.read_text()] == []


def test_only_os_includes_the_headers_of_the_system():
    code = sources("framework", "plugins", "metaheuristics", "problems")
    callers = {path.parent.name for path in code if SYSTEM_HEADER.search(path.read_text())}
    assert callers == {"os"}


def test_the_python_modules_import_no_cycle():
    imports = {
        path.stem: {
            node.module
            for node in ast.walk(ast.parse(path.read_text()))
            if isinstance(node, ast.ImportFrom) and node.level == 1 and node.module
        }
        for path in (ROOT / "python/bitclimb").glob("*.py")
    }
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("_problem") < order.index("_wiring")
