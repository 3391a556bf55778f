from pathlib import Path

import pytest
from cli_runner import run

import dlg


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def stored():
    dlg.save(dlg.generate(dlg.jonswap(hs=4, tp=9), tev=3, n=30, rng=1), "waves.nc")


@pytest.fixture
def unrendered(monkeypatch):
    """Figures are built but not rasterized, which is nearly all of their time."""

    def describe(figure, path, **_):
        Path(path).write_text("\n".join(ax.get_title("left") for ax in figure.axes), "utf-8")

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", describe)


def test_demo_runs_the_bulk_carrier(unrendered, monkeypatch):
    monkeypatch.setattr("dlg.cli.whipping._STORMS", 250)
    result = run("demo -n 200 --json")
    assert result.err == ""
    assert {Path(file) for file in result.json["files"]} == set(Path("dlg-demo").iterdir())
    for hull, sigma in (("rigid", 2.41e8), ("springing", 5.9e8)):
        for method in ("joint", "subplex"):
            waves = dlg.load(f"dlg-demo/{hull}-{method}.nc")
            assert (waves.tev, waves.method) == (5, method)
            assert waves.sigma == pytest.approx(sigma, rel=0.01)
            assert waves.extremes.mean() == pytest.approx(5.105 * sigma, rel=0.02)
            assert result.json["cases"][f"{hull}-{method}"]["check"]["verdict"] == "pass"
        titles = "".join(p.read_text("utf-8") for p in Path("dlg-demo").glob(f"{hull}*.png"))
        for title in ("The RAO", "Fitted λ", "Characteristic", "The extreme", "Incident wave"):
            assert title in titles
    linear, screened, truth = map(
        result.json["nonlinear"].get, ("linear", "screening", "brute_force")
    )
    assert linear < screened["interval"][0] < truth["median"] < screened["interval"][1]
    assert screened["median"] == pytest.approx(truth["median"], rel=0.03)
    assert screened["simulated_time"] < truth["simulated_time"] / 100


def test_plot_writes_the_overview_beside_the_waves(stored):
    assert run("plot waves.nc").out == "waves.png\n"
    assert Path("waves.png").read_bytes().startswith(b"\x89PNG")
    run("plot waves.nc --figure extremes -o one.pdf")
    assert Path("one.pdf").read_bytes().startswith(b"%PDF")


def test_plot_fills_a_folder_with_the_figures_that_apply(stored, unrendered):
    files = run("plot waves.nc -o all --json").json["files"]
    names = ("overview", "spectra", "characteristic", "extremes", "series")
    assert files == [f"all/waves-{name}.png" for name in names]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plot waves.nc --figure lambda -o all", "only the subplex method"),
        ("plot waves.nc --figure polar", "several headings"),
        ("plot waves.nc --figure extremes -o picture.bmp", ".png, .pdf or .svg"),
        ("plot absent.nc", "no such file"),
        ("report waves.nc -o waves.nc", ".html"),
        ("report .", "holds no campaign"),
        ("demo -o waves.nc", "cannot make the folder"),
    ],
)
def test_refusals_leave_nothing(stored, line, message):
    assert message in run(line).error
    assert list(Path().iterdir()) == [Path("waves.nc")]
