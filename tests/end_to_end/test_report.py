import html
import json
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support import SMALL, bitclimb, call, lines_of, rows_of, write

ODD = ["</script><b>", "=1+1", "a_b & 5%", "../x", "say \"a, b\" 'c'", "null"]


@pytest.fixture
def odd_names():
    write(
        "c.yaml",
        {
            **SMALL,
            "runs": 3,
            "algorithms": dict.fromkeys(ODD, "tabu"),
            "problems": dict.fromkeys(ODD, SMALL["problems"]["torus"]),
        },
    )
    bitclimb("run", "c.yaml", "--out", "deep/out")
    return Path("deep/out")


@pytest.mark.optimised
def test_the_report_works_in_chromium(odd_names):
    page = (odd_names / "report.html").read_text()
    assert not re.search(r"(src|href)=.?(https?:|//)", page)
    probe = """<script>
      let saved;
      URL.createObjectURL = blob => { saved = blob; return '#'; };
      HTMLAnchorElement.prototype.click = () => {};
      document.querySelector('button').click();
      document.title = JSON.stringify({
        names: [...document.querySelector('thead').querySelectorAll('th')].map(e => e.textContent),
        drawn: [...document.querySelectorAll('figure > svg')].filter(e => e.getBBox().width).length,
        scripts: document.scripts.length, saved: saved.size > 1000 && saved.type});
    </script>"""
    path = write("probe.html", page + probe).resolve()
    flags = ["--no-sandbox"] if os.geteuid() == 0 else []  # Chromium has no sandbox for root.
    dom = call(
        "chromium",
        *flags,
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        f"--user-data-dir={path.parent}/profile",
        "--dump-dom",
        path.as_uri(),
    ).stdout
    seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))
    assert seen == {
        "names": ["problem", *ODD],
        "drawn": 1 + 3 * len(ODD),
        "scripts": 2,
        "saved": "image/svg+xml",
    }


def test_names_stay_text_and_never_become_paths(odd_names):
    assert [row["algorithm"] for row in rows_of(odd_names / "summary.csv")][:6] == [
        "'" + name if name.startswith("=") else name for name in ODD
    ]
    latex = bitclimb("report", odd_names, "--format", "latex").stdout
    assert r"a\_b \& 5\%" in latex and r"\textless{}/script\textgreater{}" in latex
    assert r"\</script\>\<b\>" in bitclimb("report", odd_names, "--format", "markdown").stdout
    for kind in ("svg", "ioh"):
        bitclimb("report", odd_names, "--format", kind)
    assert sorted(os.listdir(".")) == ["c.yaml", "deep"] and os.listdir("deep") == ["out"]
    assert len(os.listdir(odd_names / "ioh")) == len(ODD)
    figures = list(odd_names.glob("figures/*.svg"))
    assert len(figures) == 1 + 3 * len(ODD)
    for figure in figures:
        assert set(ODD) <= set(ElementTree.parse(figure).getroot().itertext())
    assert "0 are left" in bitclimb("run", odd_names / "config.yaml", "--out", odd_names).stderr


def test_the_iohanalyzer_export():
    bitclimb("run", write("c.yaml", SMALL), "--out", "out")
    bitclimb("report", "out", "--format", "ioh")
    assert len(list(Path("out/ioh").rglob("*.json"))) == 9
    runs = sorted(
        (r for r in lines_of("out/runs.jsonl") if (r["problem"], r["algorithm"]) == ("nk", "ils")),
        key=lambda record: record["run"],
    )
    data = "data_f2_nk/IOHprofiler_f2_DIM30.dat"
    assert json.loads(Path("out/ioh/ils/IOHprofiler_f2_nk.json").read_text()) == {
        "version": "0.3.23",
        "suite": "bitclimb",
        "function_id": 2,
        "function_name": "nk",
        "maximization": True,
        "algorithm": {"name": "ils", "info": ""},
        "attributes": ["evaluations", "raw_y"],
        "scenarios": [
            {
                "dimension": 30,
                "path": data,
                "runs": [
                    {
                        "instance": run["run"],
                        "evals": run["evaluations"],
                        "best": {
                            "evals": run["best_at"]["evaluations"],
                            "y": run["value"],
                            "x": [int(bit) for bit in run["solution"]],
                        },
                    }
                    for run in runs
                ],
            }
        ],
    }
    nothing, *blocks = Path("out/ioh/ils", data).read_text().split("evaluations raw_y\n")
    assert nothing == "" and len(blocks) == len(runs)
    for block, run in zip(blocks, runs):
        rows = [tuple(map(float, line.split(" "))) for line in block.splitlines()]
        assert rows == sorted(set(rows)) and rows[0][0] == 1
        assert rows[-1] == (run["evaluations"], run["value"])


@pytest.mark.optimised
def test_the_report_of_100000_runs_stays_small():
    write(
        "c.yaml",
        {
            "problem": {"type": "onemax", "size": list(range(10, 210))},
            "runs": 50,
            "algorithm": {"type": "tabu", "tenure": list(range(10))},
            "budget": {"evaluations": 8},
        },
    )
    assert "100000 runs" in bitclimb("run", "c.yaml", "--out", "out").stderr
    assert Path("out/report.html").stat().st_size < 4_000_000
