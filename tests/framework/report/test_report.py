import html
import itertools
import json
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support import SMALL, bitclimb, call, crowded_folder, lines_of, rows_of, write

ODD = ["</script><b>", "=1+1", "a_b & 5%", "../x", "say \"a, b\" 'c'", "null"]


def seen_in_chromium(page):
    """What its script leaves in the title, as JSON."""
    path = write("probe.html", page).resolve()
    flags = ["--no-sandbox"] if os.geteuid() == 0 else []  # Chromium has no sandbox for root.
    dom = call(
        "chromium",
        *flags,
        "--headless",
        "--disable-gpu",
        "--hide-scrollbars",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        f"--user-data-dir={path.parent}/profile",
        "--dump-dom",
        path.as_uri(),
    ).stdout
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))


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
    seen = seen_in_chromium(page + probe)
    assert seen == {
        "names": ["problem", *ODD],
        "drawn": 3 + 6 * len(ODD),
        "scripts": 2,
        "saved": "image/svg+xml",
    }


@pytest.mark.optimised
@pytest.mark.slow
def test_nothing_is_clipped_or_overprinted_on_a_laptop_or_a_phone():
    algorithms, problems = crowded_folder("out")
    pages = {}
    for a, p in itertools.product((2, 4, 12), (1, 19)):
        words = [f"--algorithm={name}" for name in algorithms[:a]]
        words += [f"--problem={name}" for name in problems[:p]]
        bitclimb("report", "out", *words, "--out", "page.html")
        pages[a, p] = Path("page.html").read_text()
    pages = {f"{a} on {p}": page for (a, p), page in pages.items()}
    pages["spoilt"] = pages["2 on 1"] + "<style>text { font-size: 30px }</style>"
    script = Path(__file__).with_name("layout_probe.js").read_text()
    arguments = json.dumps(pages).replace("<", "\\u003c")
    seen = seen_in_chromium(
        f"<!doctype html><meta charset=utf-8><body><script>{script}\n"
        f"probe({arguments}, [360, 1366])</script>"
    )
    assert seen.pop("spoilt")["faults"]
    assert {name: page["faults"] for name, page in seen.items() if page["faults"]} == {}
    for name, page in seen.items():
        assert page["papers"] == 2 and page["figures"] >= 6 * int(name.split()[-1])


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
    assert len(figures) == 5 + 9 * len(ODD)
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
@pytest.mark.slow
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
