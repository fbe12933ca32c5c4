"""The figures of `report`: their data against the stored runs, and their looks."""

import itertools
import re
import shutil
import statistics
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from support import ROOT, SMALL, bitclimb, call, crowded_folder, lines_of, records, rows_of, write


def figures_of(config, *words, form="svg"):
    bitclimb("run", write("c.yaml", config), "--out", "out")
    return bitclimb("report", "out", "--format", form, "--out", "figures", *words)


def texts_in(name):
    root = ElementTree.parse(f"figures/{name}.svg").getroot()
    return [element.text for element in root.findall(".//{*}text")]


def curve_in(name, algorithm, x, y):
    rows = [row for row in rows_of(f"figures/{name}.csv") if row["algorithm"] == algorithm]
    assert rows
    return [(float(row[x]), float(row[y])) for row in rows]


def histories_of(problem, algorithm):
    runs = lines_of("out/history.jsonl")
    return [r["history"] for r in runs if (r["problem"], r["algorithm"]) == (problem, algorithm)]


def first_reaching(history, target):
    return next((step[0] for step in history if step[2] >= target), None)


def test_a_convergence_curve_is_the_median_with_labelled_axes_and_the_best_known():
    figures_of(SMALL)
    runs = histories_of("torus", "ils")
    for moment, median in curve_in("1-torus-evaluations", "ils", "evaluations", "median"):
        held = [max(step[2] for step in run if step[0] <= moment) for run in runs]
        assert median == statistics.median(held)
    wanted = {"evaluations", "median value (higher is better)", "best known: 80"}
    assert wanted <= set(texts_in("1-torus-evaluations"))
    assert {"1", "2", "3", "mean rank (1 is best)"} <= set(texts_in("ranks"))
    assert "0" not in texts_in("ranks")


def test_the_time_to_target_and_the_profile_follow_from_the_histories():
    targets = {"a": 56, "b": 60}
    torus = {"type": "random_maxcut", "size": 100, "graph": "torus"}
    problems = {name: {**torus, "reference": value} for name, value in targets.items()}
    figures_of({**SMALL, "problems": problems})
    costs = {}
    for (number, problem), algorithm in itertools.product(enumerate("ab", 1), SMALL["algorithms"]):
        hits = [first_reaching(run, targets[problem]) for run in histories_of(problem, algorithm)]
        reached = [hit for hit in hits if hit]
        name = f"{number}-{problem}-evaluations-to-target"
        for moment, share in curve_in(name, algorithm, "evaluations", "share"):
            assert share == sum(hit <= moment for hit in reached) / 10
        spent = sum(hit or 2000 for hit in hits)
        costs[problem, algorithm] = spent / len(reached) if reached else np.inf
    least = {p: min(costs[p, a] for a in SMALL["algorithms"]) for p in targets}
    for algorithm in SMALL["algorithms"]:
        ratios = [costs[p, algorithm] / least[p] for p in targets]
        curve = curve_in("profile-evaluations", algorithm, "ratio", "share")
        assert [share for _, share in curve] == [
            sum(one <= ratio for one in ratios) / 2 for ratio, _ in curve
        ]
        assert curve[-1][1] == np.isfinite(ratios).mean()


def test_sweeps_of_a_parameter_and_of_the_budget_show_their_effect():
    figures_of(
        {
            "problems": {"nk": {"type": "nk", "size": 40, "k": 4}},
            "algorithms": {"t": {"type": "tabu", "tenure": [1, 4, 12]}},
            "budget": {"evaluations": [100, 1000]},
            "runs": 6,
        }
    )
    runs = records("out")
    assert {(run["problem"], run["evaluations"]) for run in runs} == {
        ("nk/evaluations=100", 100),
        ("nk/evaluations=1000", 1000),
    }

    def values(tenure, budget):
        cell = (f"t/tenure={tenure}", budget)
        return [run["value"] for run in runs if (run["algorithm"], run["evaluations"]) == cell]

    rows = rows_of(next(Path("figures").glob("2-*-sweep-tenure.csv")))
    assert [row["tenure"] for row in rows] == ["1", "4", "12"]
    for row in rows:
        own = values(row["tenure"], 1000)
        expected = [np.mean(own), *stats.t.interval(0.95, 5, np.mean(own), stats.sem(own))]
        assert [float(row[k]) for k in ("mean", "ci95_low", "ci95_high")] == pytest.approx(expected)
    assert dict(
        curve_in("scaling-evaluations-nk", "t/tenure=4", "evaluations", "mean")
    ) == pytest.approx({budget: np.mean(values(4, budget)) for budget in (100, 1000)})
    assert {"1", "2", "3", "mean rank (1 is best)"} <= set(texts_in("sweep-tenure"))
    assert "0 are left" in bitclimb("run", "out/config.yaml", "--out", "out").stderr


def test_a_problem_without_a_feasible_run_is_said_to_have_no_figures():
    write("clash.wcnf", "h 1 0\nh -1 0\n1 2 0\n")
    problems = {"clash": {"type": "maxsat", "file": "clash.wcnf"}, "nk": SMALL["problems"]["nk"]}
    errors = figures_of({**SMALL, "problems": problems, "runs": 2}).stderr
    assert errors.count("no feasible run") == 1 and "'clash' has no feasible run" in errors
    assert Path("figures/2-nk-box.svg").exists() and not list(Path("figures").glob("1-*"))
    for form in ("svg", "ioh"):
        errors = bitclimb("report", "out", "--format", form, "--problem", "clash").stderr
        assert "nothing to write" in errors and "wrote" not in errors


def test_a_trace_is_drawn_for_the_algorithms_that_have_it():
    algorithms = {"a": {"type": "annealing", "sweeps": 20, "scale": 2}, "t": "tabu"}
    figures_of({**SMALL, "algorithms": algorithms, "runs": 2, "trace": True})
    rows = rows_of(next(Path("figures").glob("1-torus-trace-annealing*temperature.csv")))
    assert {row["algorithm"] for row in rows} == {"a"} and len(rows) > 10
    temperatures = [float(row["median"]) for row in rows]
    assert temperatures == sorted(temperatures, reverse=True)
    assert temperatures[0] == pytest.approx(0.8, abs=0.05)


@pytest.mark.parametrize("folder", ["tests/released/folder", "tests/released/format_1"])
def test_a_folder_of_format_1_gets_the_new_figures_and_stays_as_it_is(folder):
    shutil.copytree(ROOT / folder, "old")
    for form in ("html", "svg", "pdf"):
        bitclimb("report", "old", "--format", form)
    names = {path.stem for path in Path("old/figures").iterdir()}
    for ending in ("-evaluations", "-box", "-ecdf-time", "-ert-evaluations", "-time-to-target"):
        assert any(name.endswith(ending) for name in names), ending
    for name, suffix in itertools.product(names, (".svg", ".pdf", ".csv")):
        assert Path("old/figures", name + suffix).stat().st_size > 30
    assert "were not recorded" in bitclimb("report", "old", "--format", "method").stdout
    for stored in (ROOT / folder).iterdir():
        assert Path("old", stored.name).read_bytes() == stored.read_bytes()


def test_a_pdf_embeds_its_font_and_keeps_every_letter():
    greek = "".join(map(chr, [*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA)]))
    letters = greek + "".join(map(chr, range(0x410, 0x450))) + "éñßøłőčşğİąž"
    names = [" ".join(some) for some in re.findall(".{1,10}", letters)]
    config = {"problem": SMALL["problems"]["torus"], "budget": {"evaluations": 50}, "runs": 2}
    figures_of({**config, "algorithms": dict.fromkeys([*names, "中"], "tabu")}, form="pdf")
    path = next(Path("figures").glob("1-*-box.pdf"))
    fonts = call("pdffonts", path)
    rows = fonts.stdout.splitlines()[2:]
    assert rows and all(row.split()[-5] == "yes" for row in rows) and fonts.stderr == ""
    page = call("pdftotext", "-bbox", path, "-").stdout
    boxes = re.findall(r'<word xMin="(.*)" yMin="(.*)" xMax="(.*)" yMax="(.*)">(.*)</word>', page)
    call("pdftoppm", "-r", 144, "-gray", "-singlefile", path, "page")
    _, size, _, pixels = Path("page.pgm").read_bytes().split(b"\n", 3)
    ink = np.frombuffer(pixels, np.uint8).reshape(-1, int(size.split()[0])) < 128
    drawn = set()
    for *box, word in boxes:
        left, top, right, bottom = (round(2 * float(edge)) for edge in box)
        if ink[top:bottom, left:right].any():
            drawn.add(unicodedata.normalize("NFKC", word).replace("\u2206", "Δ"))
    assert {*letters, "U+4E2D", "known:"} - drawn == set()


# Machado, Oliveira and Fernandes (2009), for linear RGB.
SIGHTS = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def lab_of(colour, sight):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
    xyz = to_xyz @ np.clip(sight @ linear, 0, 1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.optimised
def test_twelve_algorithms_look_different_to_every_eye():
    crowded_folder("out")
    bitclimb("report", "out", "--problem", "nk 5", "--format", "svg", "--out", "figures")
    root = ElementTree.parse(next(Path("figures").glob("*-ecdf-evaluations.svg"))).getroot()
    looks = {}
    for series in root.findall("{*}g[@data-series]"):
        dashes = series.find(".//{*}path").get("stroke-dasharray")
        looks.setdefault(series.get("data-series"), (series.find("{*}g").get("stroke"), dashes))
    assert len({dashes for _, dashes in looks.values()}) == 12
    light = [colour for colour, _ in looks.values()]
    dark = dict(re.findall(r'"(#\w+)"\] { stroke: (#\w+)', Path("out/report.html").read_text()))
    for colours, sight in itertools.product((light, [*map(dark.get, light)]), SIGHTS.values()):
        points = [lab_of(colour, np.array(sight)) for colour in colours]
        # About four times the least difference that can be seen.
        assert min(np.linalg.norm(a - b) for a, b in itertools.combinations(points, 2)) > 9
