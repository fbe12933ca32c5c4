"""Stored results are void once your code or data has changed, and not before."""

import sys

import pytest

from support import call, write

SCRIPT = """import functools, networkx, pandas, scipy.sparse, sys, helper
from bitclimb._fingerprint import fingerprint
K = int(sys.argv[1])
graph = networkx.path_graph(2 + K)
table = pandas.DataFrame({"a": [K, 2], "b": ["x", "y"]})
matrix = scipy.sparse.csr_array([[K, 0]])
words = {"a", "b", str(K)}
@functools.cache
def cached():
    return K
def late():
    import other
    return other.K
class Model:
    def __init__(self):
        self.k = K
    def score(self):
        return self.k
for function in (
    lambda: networkx.cut_size(graph, [0]) + len(graph.edges),
    lambda: table["a"].sum(),
    lambda: matrix.sum() + matrix.has_sorted_indices,
    lambda: len(words),
    lambda: cached(),
    lambda: helper.score(),
    late,
    Model().score,
):
    before = fingerprint(function)
    function()
    print(before, fingerprint(function))
"""


@pytest.mark.slow
def test_a_function_is_known_by_all_that_it_refers_to():
    def hashes(k, seed):
        write("helper.py", f"def score():\n    return {k}\n")
        write("other.py", f"K = {k}\n")
        env = {"PYTHONHASHSEED": str(seed)}
        lines = call(sys.executable, "-B", write("script.py", SCRIPT), k, env=env).stdout
        before, after = lines.split()[::2], lines.split()[1::2]
        assert before == after
        return before

    first = hashes(1, seed=1)
    assert hashes(1, seed=2) == first and not set(hashes(2, seed=1)) & set(first)


@pytest.mark.parametrize("text", ["import helper\n", "def late():\n    from helper import go\n"])
def test_a_file_of_plugins_is_known_by_the_modules_that_it_imports(text):
    plugin = "import bitclimb\nclass Idle(bitclimb.LocalSearch):\n    improve = lambda *_: None\n"
    write("mine.py", text + plugin)
    config = {"plugins": ["mine.py"], "problem": {"type": "onemax", "size": 9}, "algorithm": "Idle"}
    run = ["run", write("c.yaml", {**config, "budget": {"evaluations": 5}}), "--out", "out"]
    for value, status in ((1, 0), (1, 0), (2, 2)):
        write("helper.py", f"go = {value}\n")
        call(sys.executable, "-B", "-m", "bitclimb", *run, status=status)
