import base64
from dataclasses import replace
from html.parser import HTMLParser
from types import SimpleNamespace

import numpy as np
import pytest
from cli_runner import run

import dlg
from dlg.campaign.results import CaseResult

MARKUP = '<script>alert("x")</script><img src=x> $\\bad{$ {{ 7 * 7 }}'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(path.read_text("utf-8"))
        self.text = "\n".join(self.words).replace("\N{NO-BREAK SPACE}", " ")
        self.images = [attrs["src"] for tag, attrs in self.tags if tag == "img"]

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.words.append(data)

    def assert_stands_alone(self):
        assert not {tag for tag, _ in self.tags} & {"script", "link", "iframe"}
        assert all(source.startswith("data:image/png;base64,") for source in self.images)
        anchors = {f"#{attrs['id']}" for _, attrs in self.tags if "id" in attrs}
        assert {attrs["href"] for _, attrs in self.tags if "href" in attrs} <= anchors


@pytest.fixture
def figures(monkeypatch):
    """The figures of the page, which are not rasterized, since that is nearly all of the time."""
    drawn = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda self, *_, **__: drawn.append(self)
    )
    return drawn


@pytest.fixture(scope="module")
def waves():
    return dlg.generate(dlg.jonswap(hs=4, tp=9), tev=4, n=50, method="slepian", rng=7)


def test_users_text_stays_text(waves, tmp_path):
    inputs = {"warnings": [MARKUP], "command": MARKUP, MARKUP: MARKUP, "files": {MARKUP: MARKUP}}
    dlg.save(replace(waves, name=MARKUP, unit=MARKUP, inputs=inputs), tmp_path / "w.nc")
    assert run("report", tmp_path / "w.nc").out == f"{tmp_path / 'w.html'}\n"
    page = Page(tmp_path / "w.html")
    page.assert_stands_alone()
    assert f"Design waves for {MARKUP}" in page.words
    assert "See the 1 warning below" in page.text
    assert len(page.images) == 3
    assert all(base64.b64decode(src.split(",")[1]).startswith(b"\x89PNG") for src in page.images)


def test_the_page_of_generated_waves_needs_no_other_file(tmp_path, figures):
    rao = tmp_path / "pitch.csv"
    rows = [f"{w},{b},{1 + b / 180},0" for w in (0.05, 30) for b in range(0, 360, 45)]
    rao.write_text("\n".join(["omega (rad/s),heading (deg),amplitude,phase lead (deg)", *rows]))
    line = "--hs 4 --tp 9 --exposure 3h -n 50 --seed 4 --method slepian --json -o"
    made = run("generate --rao", rao, line, tmp_path / "w.nc").json
    rao.unlink()
    run("report", tmp_path / "w.nc")
    page = Page(tmp_path / "w.html")
    for fact in (f"{made['design_value']:.4g}", "self-check passed", "3 h", "SHA-256"):
        assert fact in page.text
    assert made["inputs"]["command"] in page.words
    points = figures[-1].axes[0].lines[1]
    np.testing.assert_allclose(points.get_ydata(), 1 + np.arange(0, 360, 45) / 180, rtol=1e-3)


def test_a_failed_check_heads_the_page(waves, tmp_path, figures):
    page = Page(dlg.plot.report(replace(waves, phase=waves.phase + 1), tmp_path / "r.html"))
    assert ("p", {"class": "status bad"}) in page.tags
    assert "another course may govern" in page.text
    assert "rng=7" in page.text


def study(folder, cases):
    return SimpleNamespace(
        title=MARKUP,
        version="0.1.0",
        case_file="case.toml",
        case_text=f"# {MARKUP}",
        inputs={"ship.4": "abc123"},
        cases=cases,
        waves_path=lambda case: folder / "waves.nc",
    )


def case(name, heading, sigma, **more):
    fields = {"response": "roll", "sea": "storm", "speed": 0, "side": "max", "status": "done"}
    value = {"design_value": sigma and 4 * sigma, "unit": "rad", "check": "pass" if sigma else ""}
    return CaseResult(case=name, heading=heading, sigma=sigma, **fields | value | more)


def test_a_campaign(waves, tmp_path, figures):
    dlg.save(waves, tmp_path / "waves.nc")
    cases = [
        case("beam", 90, 0.25, governing=True, warnings=("steep",)),
        case("bow", 135, 0.1, warnings=("steep",)),
        case("head", 180, None, status="no response"),
        case("stern", 45, None, status="failed", error=MARKUP),
        case("calm", 135, 0.2, sea=MARKUP, check="fail", check_p=1e-5),
    ]
    page = Page(dlg.plot.report(study(tmp_path, cases), tmp_path / "r.html"))
    page.assert_stands_alone()
    assert "1 case failed, 1 self-check failed, and 2 cases gave warnings" in page.text
    assert "Warning: steep (in beam, bow)" in page.words
    assert f"Failed: {MARKUP} (in stern)" in page.words
    assert f"# {MARKUP}" in page.words
    assert page.text.count("\n1 rad\n") == 2  # among the governing cases, and among all
    assert page.tags.count(("tr", {"class": "governing"})) == 1
    polar, seas, _ = (figure.axes[0] for figure in figures)
    np.testing.assert_array_equal(polar.lines[1].get_ydata(), [0.25, 0.1, 0])
    assert [bar.get_width() for bar in seas.patches] == [1, 0.8]


def test_a_campaign_from_its_case_file_to_its_page(tmp_path, figures):
    text = (
        "[waves]\ntev = 3\nheadings = [150, 180]\nn = 5\n"
        "[[sea]]\nhs = 5.58\ntp = 8.8\n[[response]]\nname = 'hog'\nmodel = 'cort'\n"
    )
    (tmp_path / "case.toml").write_text(text)
    assert run("run --workers 1", tmp_path / "case.toml", "--out", tmp_path / "out").status == 0
    assert run("report", tmp_path / "out", "--title Cort").status == 0
    page = Page(tmp_path / "out" / "report.html")
    (worst,) = dlg.campaign.read_campaign(tmp_path / "out").governing
    assert {"Cort", text, worst.case} <= set(page.words)
    assert f"{3 * worst.sigma:.4g} N m" in page.text


def test_a_campaign_with_nothing_to_show(tmp_path):
    failed = [case("a", 0, None, status="failed", error="no")]
    assert (
        "No case gave" in Page(dlg.plot.report(study(tmp_path, failed), tmp_path / "r.html")).text
    )
    with pytest.warns(dlg.DesignWarning, match="leaves out the waves of a"):
        dlg.plot.report(study(tmp_path, [case("a", 0, 1, governing=True)]), tmp_path / "r.html")
    with pytest.raises(dlg.InputError, match="must be an Ensemble or a Campaign"):
        dlg.plot.report("results", tmp_path / "r.html")
