"""Each written file, through its solver's own elevation formula."""

import re

import numpy as np
import pytest
import solver_formulas
from probe_waves import PROBE, SEA, at_probe, probe_waves
from scipy.io import loadmat

import dlg
from dlg.solvers.export import FORMATS, export

FIELDS = [name for name in FORMATS if name not in ("csv", "wecsim-elev", "paddle")]
ONE_DIRECTION = ["openfast-elev", "wecsim", "wecsim-elev", "reef3d"]
AT_REST = ["openfast", "openfast-elev", "wecsim", "wecsim-elev"]

# Most tests here place the event at will, to check the phases there.
pytestmark = [
    pytest.mark.filterwarnings("ignore:the event is for a body at:dlg.DesignWarning"),
    pytest.mark.filterwarnings("ignore:.* break near the event:dlg.DesignWarning"),
]


def stated(done):
    """The settings and the ship's track, from settings.txt alone."""
    text = (done.folder / "settings.txt").read_text()
    settings = dict(re.findall(r"^    (.+?) = (.*)$", text, re.MULTILINE))
    assert settings == done.settings
    settings["depth"] = float(re.search(r"Depth: +(\S+)", text)[1])
    bow = np.radians(float(re.search(r"Bow: +points towards (\S+)", text)[1]))
    track = re.search(r"Speed: +(\S+) m/s ahead, from x = (\S+) m, y = (\S+) m", text)
    speed, x, y = map(float, track.groups()) if track else (0, done.x, done.y)
    return settings, lambda t: complex(x, y) + (speed * t + complex(*PROBE)) * np.exp(1j * bow)


def check_event(waves, done, time, tolerance=1e-5):
    if np.isinf(done.depth):  # the stated depth is not quite deep for the longest waves
        tolerance = max(tolerance, 1e-3)
    if done.format == "openfast-elev":  # the taper leaves a mean level, which OpenFAST drops
        tolerance = max(tolerance, 1e-4)
    settings, probe = stated(done)
    t = time + np.arange(-20, 20.1, 0.5)[:, None]
    formula = getattr(solver_formulas, done.format.replace("-", "_"))
    for file, i in zip(done.files, done.realizations, strict=True):
        response = formula(file, settings)(probe(t).real, probe(t).imag, t)
        assert t[np.argmax(response), 0] == time
        expected = waves[i].response(t[:, 0] - time)[0]
        np.testing.assert_allclose(response, expected, atol=tolerance * expected.max())


@pytest.mark.parametrize("format", FIELDS)
@pytest.mark.parametrize(("heading", "depth"), [(180, None), (0, 25), (130, 60), (-70, None)])
def test_extreme_comes_at_the_chosen_time_and_place(tmp_path, format, heading, depth):
    waves = probe_waves(heading=heading, depth=depth)
    done = export(waves, tmp_path, format=format, realizations=[2, 0], time=137.5, x=85, y=-20)
    assert (done.x, done.y, done.realizations) == (85, -20, (2, 0))
    check_event(waves, done, 137.5)


@pytest.mark.parametrize("format", FIELDS)
def test_defaults_put_the_event_after_the_ramp(tmp_path, format):
    waves = probe_waves(n=1)
    done = export(waves, tmp_path, format=format)
    assert done.ramp + 20 < done.time < done.duration <= waves.components.repeat_period
    tank = format in ("openfoam", "olaflow", "waves2foam", "reef3d")
    assert (done.direction, done.bow) == ((0, 180) if tank else (180, 0))
    check_event(waves, done, done.time)


@pytest.mark.parametrize("format", [name for name in FIELDS if name != "reef3d"])
def test_direction_turns_waves_and_ship_together(tmp_path, format):
    waves = probe_waves(heading=150, n=1)
    done = export(waves, tmp_path, format=format, direction=-35, x=60, y=25)
    assert (done.direction, done.bow) == (-35, 175)
    check_event(waves, done, done.time)


@pytest.mark.parametrize("format", [name for name in FIELDS if name not in AT_REST])
@pytest.mark.parametrize("heading", [180, 140, 20])
def test_a_ship_under_way_meets_the_event(tmp_path, format, heading):
    waves = probe_waves(heading=heading, speed=8, n=1)
    check_event(waves, export(waves, tmp_path, format=format, time=150, x=300, y=40), 150)


@pytest.mark.parametrize("format", AT_REST)
def test_solvers_with_no_forward_speed_warn(tmp_path, format):
    with pytest.warns(dlg.DesignWarning, match="ship at 8 m/s"):
        export(probe_waves(speed=8, n=1), tmp_path, format=format)


@pytest.mark.filterwarnings("ignore:olaFlow scales:dlg.DesignWarning")
@pytest.mark.parametrize("format", [name for name in FIELDS if name not in ONE_DIRECTION])
def test_short_crested_seas(tmp_path, format):
    sea = SEA.spread(s=12) + dlg.jonswap(hs=2, tp=15).turned(30)
    waves = probe_waves(sea, heading=160, n=1)
    assert np.ptp(waves.components.direction) > 90
    check_event(waves, export(waves, tmp_path, format=format, time=150, x=70, y=30), 150)


@pytest.mark.parametrize("format", ONE_DIRECTION)
def test_short_crested_seas_are_refused_by_formats_with_one_direction(tmp_path, format):
    with pytest.raises(dlg.InputError, match=r"short-crested.*openfast"):
        export(probe_waves(SEA.spread(s=12)), tmp_path, format=format)


@pytest.mark.parametrize("format", ["reef3d", "wecsim"])
def test_a_turned_sea_is_long_crested(tmp_path, format):
    waves = probe_waves(SEA.turned(40), heading=100, n=1)
    check_event(waves, export(waves, tmp_path, format=format, time=150, x=70), 150)


@pytest.mark.parametrize("format", [name for name in FIELDS if name != "openfast"])
@pytest.mark.parametrize("x", [90, -90])
def test_uneven_frequencies(tmp_path, format, x):
    waves = probe_waves(components=np.geomspace(0.35, 2.5, 300), n=1)
    x = abs(x) if format == "reef3d" else x
    done = export(waves, tmp_path, format=format, time=150, x=x)
    check_event(waves, done, 150, 5e-3 if format == "openfast-elev" else 1e-5)


def test_openfast_needs_whole_multiples(tmp_path):
    waves = probe_waves(components=np.linspace(0.451, 4.005, 301), n=1)
    with pytest.raises(dlg.InputError, match=r"whole multiples.*openfast-elev"):
        export(waves, tmp_path, format="openfast")
    for grid in (301, np.arange(0.31, 3, 0.02)):
        waves = probe_waves(components=grid, n=1)
        check_event(waves, export(waves, tmp_path, format="openfast", overwrite=True), 150)


@pytest.mark.parametrize("dt", [0.1, 0.13, 0.25])
def test_openfast_series_keeps_the_time_step(tmp_path, dt):
    waves = probe_waves(n=1)
    done = export(waves, tmp_path, format="openfast-elev", dt=dt, x=-50)
    assert float(done.settings["WaveDT"]) == dt
    check_event(waves, done, done.time, 5e-3)


def test_a_step_too_long_for_the_waves(tmp_path):
    with pytest.raises(dlg.InputError, match="OpenFAST drops the waves above"):
        export(probe_waves(), tmp_path, format="openfast", dt=2)
    with pytest.warns(dlg.DesignWarning, match="too short for a dt of 3 s"):
        export(probe_waves(), tmp_path, format="csv", dt=3)


def test_wecsim_elevation_is_at_the_origin(tmp_path):
    waves = probe_waves(heading=30, n=1)
    # The probe is then at the solver's origin.
    done = export(waves, tmp_path, format="wecsim-elev", time=100, x=-PROBE[0], y=-PROBE[1])
    t = np.arange(40, 160, 0.05)
    eta = solver_formulas.wecsim_elev(done.files[0], done.settings)(t)
    assert t[np.argmax(eta)] == pytest.approx(100, abs=0.2)
    np.testing.assert_allclose(eta, waves.response(t - 100)[0], atol=0.01 * eta.max())


def test_wecsim_spectrum_is_laid_out_like_the_shipped_example(tmp_path, public_data):
    theirs = loadmat(public_data / "writer_examples" / "wecsim_spectrumData.mat")["spectrumData"]
    ours = loadmat(export(probe_waves(), tmp_path, format="wecsim").files[0])["spectrumData"]
    assert ours.shape[1] == theirs.shape[1] == 3
    assert all((np.diff(table[:, 0]) > 0).all() for table in (ours, theirs))


def test_csv_series(tmp_path):
    waves = probe_waves(heading=140, speed=5, n=1)
    options = {"time": 90, "x": 40, "y": 15, "direction": 10}
    series = export(waves, tmp_path / "a", format="csv", dt=0.3, duration=120, **options)
    parts = export(waves, tmp_path / "b", format="csv-components", **options)
    assert series.files[0].read_text().startswith("time [s],elevation [m],response [m],")
    t, fixed, response, moving, origin = np.loadtxt(series.files[0], delimiter=",", skiprows=1).T
    np.testing.assert_allclose(t, 0.3 * np.arange(401))
    assert t[np.argmax(response)] == 90
    eta, column = solver_formulas.csv_components(parts.files[0], {}), t[:, None]
    ship = 40 + 15j + 5 * (column - 90) * np.exp(1j * np.radians(10 - 140))
    np.testing.assert_allclose(fixed, eta(40, 15, column), atol=1e-8)
    np.testing.assert_allclose(origin, eta(0, 0, column), atol=1e-8)
    np.testing.assert_allclose(moving, eta(ship.real, ship.imag, column), atol=1e-8)
    met, size, lead = np.loadtxt(parts.files[0], delimiter=",", skiprows=1).T[5:]
    np.testing.assert_allclose(response, np.cos(met * column + lead) @ size, atol=1e-8)


def test_csv_series_surrounds_an_event_at_zero(tmp_path):
    done = export(probe_waves(n=1), tmp_path, format="csv", time=0, duration=100, dt=0.5)
    t, _, response = np.loadtxt(done.files[0], delimiter=",", skiprows=1).T
    assert (t[0], t[np.argmax(response)], t[-1]) == (-50, 0, 50)


def test_another_depth_keeps_the_event_in_place_and_warns(tmp_path):
    waves = probe_waves(n=1)
    with pytest.warns(dlg.DesignWarning, match="depth of 20 m changes the wave numbers"):
        done = export(waves, tmp_path, format="reef3d", depth=20, x=200, time=150)
    eta = solver_formulas.reef3d(done.files[0], {**done.settings, "depth": 20})(200, 0, 150)
    assert eta == pytest.approx(waves.elevation(0).item())


@pytest.mark.parametrize("format", ["openfoam", "olaflow"])
@pytest.mark.parametrize("direction", [180, -150])
def test_waves_from_the_far_end_of_a_tank(tmp_path, format, direction):
    waves = probe_waves(n=1)
    check_event(waves, export(waves, tmp_path, format=format, direction=direction, x=-60, y=9), 150)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"format": "openfast", "x": 100}, "keeps its body at the origin"),
        ({"format": "openfast", "direction": 90}, "bow towards -90 degrees"),
        ({"format": "wecsim", "y": 5}, "keeps its body at the origin"),
        ({"format": "openfast-elev", "time": 30}, "starting transient"),
        ({"format": "reef3d", "x": -50}, "without its sign"),
        ({"format": "openfoam", "direction": 90}, "run along an inlet"),
    ],
)
def test_an_event_that_the_solver_would_miss_warns(tmp_path, options, words):
    with pytest.warns(dlg.DesignWarning, match=words):
        export(probe_waves(n=1), tmp_path, **options)


def test_olaflow_warns_of_what_it_takes_from_a_spread_sea(tmp_path):
    with pytest.warns(dlg.DesignWarning, match=r"takes 1\d% from this short-crested sea"):
        export(probe_waves(SEA.spread(s=12), n=1), tmp_path, format="olaflow")


def test_the_ramp_tapers_both_ends_of_an_openfast_series(tmp_path):
    waves = probe_waves(n=1)
    done = export(waves, tmp_path, format="openfast-elev", ramp=60)
    t, eta = np.loadtxt(done.files[0], skiprows=2).T
    full = (t >= 60) & (t <= done.duration)
    np.testing.assert_allclose(eta[full], waves.elevation(t[full] - done.time)[0], atol=1e-9)
    assert np.abs(eta[(t < 4) | (t > t[-1] - 4)]).max() < 0.01 * eta.max()


def test_tank_warnings(tmp_path):
    with pytest.warns(dlg.DesignWarning, match="cosh may overflow"):
        export(probe_waves(depth=3000), tmp_path / "a", format="olaflow")
    with pytest.warns(dlg.DesignWarning, match="against the mean direction"):
        export(probe_waves(SEA.spread(s=1)), tmp_path / "b", format="openfoam")
    with pytest.warns(dlg.DesignWarning, match=r"waves take \d+ s to reach it"):
        export(probe_waves(), tmp_path / "c", format="waves2foam", time=60, x=500)


def test_from_a_measured_directional_sea_to_the_solver(tmp_path):
    omega, directions = np.geomspace(0.35, 3, 40), np.arange(0, 360, 15)
    # The shorter waves veer, as in a turning wind.
    spreading = np.cos(np.radians(directions - 20 - 30 * omega[:, None]) / 2) ** 24
    sea = dlg.DirectionalSpectrum(omega, directions, SEA(omega)[:, None] * spreading)
    rao = dlg.FormulaRAO(at_probe, [0, 100], heading=sea.heading_for(course=300))
    waves = dlg.generate(sea, rao, tev=5, n=2, method="slepian", rng=2)
    done = export(waves, tmp_path, format="openfast", direction=sea.mean_direction, x=40, y=9)
    assert done.bow == pytest.approx(150)  # from east, with x east and y north
    check_event(waves, done, done.time)
