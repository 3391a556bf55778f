"""Exports to second order, which must be added once."""

import numpy as np
import pytest
from cli_runner import run

import dlg
from dlg.solvers.export import FORMATS

SEA = dlg.jonswap(hs=6, tp=11)
WAVES = dlg.generate(SEA, tev=3.5, n=2, depth=50, rng=1)
ADDED_BY_THE_SOLVER = ["openfast", "openfast-elev", "olaflow", "reef3d"]


def table(path):
    header, *lines = path.read_text().splitlines()
    rows = [line.split(",") for line in lines]
    return {name: [row[i] for row in rows] for i, name in enumerate(header.split(","))}


def settings(done):
    return " ".join((done.folder / "settings.txt").read_text().split())


def test_a_series_holds_the_second_order_in_every_column_and_says_so(tmp_path):
    rao = dlg.RAO([0.01, 9], [1, 1], heading=150, speed=4)
    waves = dlg.generate(SEA, rao, tev=3, n=2, depth=50, method="slepian", rng=1)
    done = dlg.export(waves, tmp_path, format="csv", order=2, x=40, y=-9, duration=200, time=100)
    found = {name: np.array(values, float) for name, values in table(done.files[1]).items()}
    wave, t = waves[1], found["time [s]"] - 100
    expected = {
        "elevation [m]": wave.elevation(t, frame="earth", order=2),
        "elevation at ship [m]": wave.elevation(t, order=2),
        "elevation at origin [m]": wave.elevation(t, -40, 9, "earth", order=2),
        "first-order part [m]": wave.elevation(t, frame="earth"),
    }
    for name, values in expected.items():
        np.testing.assert_allclose(found[name], values[0], atol=1e-7, err_msg=name)
    at_event = np.array(table(done.folder / "index.csv")["elevation [m]"], float)
    np.testing.assert_allclose(at_event, waves.elevation(0, order=2)[:, 0], atol=1e-7)
    assert (done.order, done.cutoff) == (2, waves.cutoff)
    assert f"second order of the waves up to {waves.cutoff:.4g} rad/s" in settings(done)
    assert "would add it again" in settings(done)


@pytest.mark.parametrize("format", ADDED_BY_THE_SOLVER)
def test_a_solver_that_adds_the_second_order_gets_linear_waves(tmp_path, format):
    second = dlg.export(WAVES, tmp_path / "2", format=format, order=2)
    first = dlg.export(WAVES, tmp_path / "1", format=format, cutoff=second.cutoff)
    assert second.cutoff == WAVES.cutoff < WAVES.omega[-1]
    linear, text = first.files[0].read_text(), second.files[0].read_text()
    assert text == linear.replace("secondOrder 0", "secondOrder 1")
    switched = dict(second.settings.items() - first.settings.items())
    if format.startswith("openfast"):
        assert switched["WvSumQTF"] == switched["WvDiffQTF"] == "True"
        assert float(switched["WvHiCOffS"]) == pytest.approx(2 * WAVES.cutoff, abs=0.004)
    else:
        assert switched == {"B 92": "52"} or "secondOrder 1" in text
    assert "Order: 2: the files hold linear waves" in settings(second)
    assert "Order: 1: the files hold linear waves" in settings(first)
    assert (first.order, first.cutoff) == (1, None)


@pytest.mark.parametrize("format", sorted({*FORMATS} - {"csv", *ADDED_BY_THE_SOLVER}))
def test_the_other_formats_refuse_it(tmp_path, format):
    with pytest.raises(dlg.InputError, match=f"the {format} format cannot hold order 2"):
        dlg.export(WAVES, tmp_path / "out", format=format, order=2)
    assert not (tmp_path / "out").exists()


def test_openfast_needs_a_step_that_holds_the_sums(tmp_path):
    dlg.export(WAVES, tmp_path / "1", format="openfast", dt=1, cutoff=3)
    with pytest.raises(dlg.InputError, match="with a dt of 1 s OpenFAST drops"):
        dlg.export(WAVES, tmp_path / "2", format="openfast", dt=1, cutoff=3, order=2)


def test_the_command_takes_the_order_and_a_higher_cutoff(tmp_path):
    dlg.save(WAVES, tmp_path / "waves.nc")
    words = "export", tmp_path / "waves.nc", "--format csv --overwrite -o", tmp_path / "out"
    found = run(*words, "--order 2 --cutoff 2.9 --json").json
    assert found["order"] == 2
    assert WAVES.cutoff < 2.85 < found["cutoff"] <= 2.9
    assert "2: the elevation holds" in run(*words, "--order 2").out
    assert "order must be 1, for linear waves, or 2, not 3" in run(*words, "--order 3").error


def test_waves_for_the_second_order_crest_reach_it_only_at_order_2(tmp_path):
    wave = dlg.mler(SEA, dlg.second_order_elevation(depth=50), level=6)
    with pytest.warns(dlg.DesignWarning, match="only with their second order.*export with order 2"):
        linear = table(dlg.export(wave, tmp_path / "1", format="csv").files[0])
    second = table(dlg.export(wave, tmp_path / "2", format="csv", order=2).files[0])
    assert max(map(float, linear["elevation [m]"])) < 5.6
    assert max(map(float, second["elevation [m]"])) == pytest.approx(6)
    np.testing.assert_allclose(
        *(np.array(second[name], float) for name in ("response [m]", "elevation [m]")), atol=1e-8
    )
    done = dlg.export(wave, tmp_path / "fast", format="openfast", order=2)
    crest = float(*table(done.folder / "index.csv")["elevation [m]"])
    assert crest == pytest.approx(*done.extremes) == pytest.approx(6, rel=0.01)
    dlg.export(wave, tmp_path / "tank", format="openfoam")  # whose flow adds it, so no warning


def test_an_export_for_slow_drift_asks_for_the_solvers_qtf(tmp_path):
    qtf = dlg.QTF([0.2, 3.5], np.ones((2, 2)))
    drift = dlg.QuadraticResponse(qtf=qtf, transfer=lambda w: 1 / (1 - (9 * w) ** 2 + 4j * w))
    wave = dlg.mler(SEA, drift, tev=4)
    series = dlg.export(wave, tmp_path / "series", format="csv")
    response = np.array(list(table(series.files[0]).values())[2], float)
    assert response.max() == pytest.approx(wave.level, rel=1e-6)
    assert "with its QTFs switched on" in settings(series)
    assert "only the linear part" in settings(
        dlg.export(wave, tmp_path / "c", format="csv-components")
    )
