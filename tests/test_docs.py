"""Does what the docs show, page by page, in a scratch folder.

A `sh` block is run. A block whose first line is a comment with a file's name is saved as that
file. Any other `yaml` block must be a config that runs, and any other `python` block is run after
the page's earlier ones. `console` blocks are not run: they need a
cluster, other tools or much time.
"""

import os
import re
import sys
from pathlib import Path

import pytest

from support import DATA, PROGRAM, ROOT, bitclimb, broken_links, call, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.optimised
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.slow
def test_the_commands_and_configs_of_a_page(page):
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S)
    for name in ("configs", "examples"):
        Path(name).symlink_to(ROOT / name)
    Path("dev").symlink_to(PROGRAM)
    path = f"{PROGRAM.parent}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    env = {"PATH": path, "BITCLIMB_DATA": str(DATA or ""), "MPLBACKEND": "agg"}
    script = ""
    for language, text in blocks:
        name = re.match(r"(?:#|//|\\) ([\w/]+\.\w+)\n", text)
        if name and language != "sh":
            write(name[1], text)
        elif language == "python":
            script += text
        elif language == "yaml":
            bitclimb("run", write("block.yaml", text), "--set", "runs=1", env=env)
        elif language == "sh":
            if "BITCLIMB_DATA" in text and DATA is None:
                pytest.skip("set BITCLIMB_DATA to a folder of the public instances")
            call(
                "bash",
                "-euo",
                "pipefail",
                "-c",
                re.sub(r"^\./dev (test|build).*", "", text, flags=re.M),
                env=env,
            )
    if script:
        call(sys.executable, "-W", "error::UserWarning", write("page.py", script), env=env)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_the_reference_is_current():
    assert (
        bitclimb("list", "--markdown").stdout == (ROOT / "docs/components.md").read_text()
    ), "run: ./dev list --markdown > docs/components.md"
