"""A paddle's signal, put through wavemaker theory that is written apart from dlg."""

import csv

import numpy as np
import pytest
from cli_runner import run
from linear_tank import run_paddle, wave_number, wave_per_stroke

import dlg

SEA = dlg.jonswap(hs=5, tp=11)
PISTON = dlg.Tank(paddle="piston", rate=50)


def heave(omega):
    return np.exp(-((omega / 0.9) ** 2)) / (1 - (omega / 0.6) ** 2 + 0.5j * omega / 0.6)


def made(depth=100, n=2, rao=None):
    return dlg.generate(SEA, rao, exposure="1h", n=n, depth=depth, components=400, rng=1)


def index(folder):
    with (folder / "index.csv").open() as file:
        return list(csv.DictReader(file))


def test_the_transfer_functions_have_their_known_values():
    omega = np.sqrt([9.81 * 1.3 * np.tanh(1.3)])
    assert PISTON.transfer(omega, 1.0) == pytest.approx(1.241350j, abs=1e-6)
    assert dlg.Tank(paddle="flap", hinge=0.3).transfer(omega, 1.0) == pytest.approx(
        0.523383j, abs=1e-6
    )


@pytest.mark.parametrize("hinge", [None, 0, 3.5, -2])
def test_the_transfer_holds_from_very_shallow_to_very_deep_water(hinge):
    omega = np.geomspace(0.01, 60, 40)  # k h from 0.007 to 1,800
    tank = dlg.Tank(paddle="piston" if hinge is None else "flap", hinge=hinge)
    expected = wave_per_stroke(wave_number(omega, 5.0), 5.0, hinge)
    np.testing.assert_allclose(tank.transfer(omega, 5.0), expected, rtol=1e-6)


@pytest.mark.parametrize("depth", [20, 250])  # k h of 0.9 and 8 at the peak
@pytest.mark.parametrize("share", [None, 0.3])
def test_the_paddle_makes_the_scaled_design_wave(tmp_path, depth, share):
    waves, hinge = made(depth, n=1), share and share * depth / 50
    dlg.save(waves, tmp_path / "waves.nc")
    paddle = "piston" if hinge is None else f"flap --hinge {hinge}"
    done = run(
        "export", tmp_path / "waves.nc", f"-f paddle --scale 50 --paddle {paddle} --rate 50 --x 12",
        "--json -o", tmp_path,
    ).json  # fmt: skip
    t, eta = run_paddle(done["files"][0], depth / 50, 12, hinge)
    near = np.abs(t - done["time"]) < 3
    asked = waves.elevation((t[near] - done["time"]) * 50**0.5)[0] / 50
    assert np.abs(eta[near] - asked).max() < 0.01 * waves.extremes[0] / 50
    signal = np.loadtxt(done["files"][0], delimiter=",", skiprows=1)
    np.testing.assert_allclose(np.diff(t), 0.02)
    assert np.abs(signal[[0, 1, -2, -1], 1]).max() < 2e-4 * np.abs(signal[:, 1]).max()
    assert done["runs"]["stroke"] == [pytest.approx(np.abs(signal[:, 1]).max())]
    if hinge:
        arm = depth / 50 - hinge
        np.testing.assert_allclose(arm * np.tan(np.radians(signal[:, 2])), signal[:, 1], atol=1e-9)


def test_a_reversed_paddle_has_the_other_sign_and_says_so(tmp_path):
    waves, signals = made(n=1).scaled(50), []
    for reverse, words in ((False, "towards the model"), (True, "away from the model")):
        tank = dlg.Tank(paddle="piston", reverse=reverse)
        done = dlg.export(waves, tmp_path / str(reverse), format="paddle", tank=tank, x=6)
        assert words in done.settings["displacement"]
        signals.append(np.loadtxt(done.files[0], delimiter=",", skiprows=1)[:, 1])
    np.testing.assert_array_equal(signals[0], -signals[1])


@pytest.mark.parametrize("tolerance", [0.01, 0.05])
def test_the_shortest_run_has_the_error_that_it_states(tmp_path, tolerance):
    omega = np.linspace(0.05, 5, 2000)
    waves = made(n=3, rao=dlg.RAO(omega, heave(omega), unit="m")).scaled(50)
    options = {"format": "paddle", "tank": PISTON, "x": 15}

    def worst(done):
        errors, around = [], np.linspace(-0.5, 0.5, 9) * SEA.t1 / 50**0.5
        for file, wave in zip(done.files, waves, strict=True):
            t, z = run_paddle(file, 2, 15, transfer=lambda w: heave(w / 50**0.5))
            gap = np.interp(done.time + around, t, z) - wave.response(around)[0]
            errors.append(np.abs(gap).max() / wave.extremes[0])
        return max(errors)

    done = dlg.export(waves, tmp_path / "short", tolerance=tolerance, **options)
    assert done.runs.error <= tolerance
    assert worst(done) == pytest.approx(done.runs.error, abs=0.003)
    with pytest.warns(dlg.DesignWarning, match="start and stop leave an error of"):
        sooner = dlg.export(waves, tmp_path / "sooner", time=0.9 * done.time, **options)
    assert worst(sooner) > tolerance
    assert done.duration < 0.5 * dlg.export(waves, tmp_path / "usual", **options).duration


def test_a_cut_states_what_the_event_loses(tmp_path):
    waves = dlg.newwave(SEA, level=4, depth=100).scaled(50)
    tank = dlg.Tank(paddle="piston", rate=50, max_frequency=1.2)
    with pytest.warns(dlg.DesignWarning, match=r"\(1.2 Hz\), for the paddle, takes 6.\d% from"):
        done = dlg.export(waves, tmp_path, format="paddle", tank=tank, x=8)
    t, eta = run_paddle(done.files[0], 2, 8)
    loss = float(index(tmp_path)[0]["loss"])
    assert np.interp(done.time, t, eta) == pytest.approx(0.08 * (1 - loss), rel=0.004)
    with pytest.raises(dlg.InputError, match="leaves none; a limit is at the tank's own scale"):
        dlg.export(waves, tmp_path / "b", format="openfoam", cutoff=1.5)


def test_a_mesh_cuts_the_waves_that_it_cannot_carry(tmp_path):
    waves = dlg.newwave(SEA, level=3, depth=40).scaled(50)
    done = dlg.export(waves, tmp_path, format="reef3d", cell=0.05, x=4)
    k = wave_number(np.loadtxt(done.files[0])[:, 1], 0.8)
    assert 8 <= 2 * np.pi / k.max() / 0.05 < 8.3
    assert 0.06 < done.runs.cell_length < 0.1
    assert "start from cells" in (tmp_path / "settings.txt").read_text()


@pytest.mark.parametrize(("heading", "ahead"), [(180, -1), (0, 1)])
def test_the_carriage_meets_the_event(tmp_path, heading, ahead):
    waves = dlg.mler(
        SEA.cut(2), dlg.elevation_rao(heading, 5.0), level=4, depth=100, duration=400
    ).scaled(25)
    tank = dlg.Tank(paddle="piston", acceleration=0.25, run_up=8)
    done = dlg.export(waves, tmp_path, format="paddle", tank=tank, x=20, tolerance=0.02)
    start = done.runs.carriage
    t = np.linspace(start.time, done.time, 4001)
    speed = np.minimum(0.25 * (t - t[0]), 1.0)
    assert start.x + ahead * np.trapezoid(speed, t) == pytest.approx(20, abs=1e-3)
    assert done.time - start.steady == pytest.approx(8)
    met = np.interp(done.time + 0.5, *run_paddle(done.files[0], 4, 20 + ahead * 0.5))
    assert met == pytest.approx(waves.elevation(0.5).item(), abs=0.025 * waves.extremes[0])
    tank = dlg.Tank(paddle="piston", run_up=25, length=40)
    with pytest.raises(dlg.InputError, match="needs 25 m before the event, and has 20 m"):
        dlg.export(waves, tmp_path / "b", format="paddle", tank=tank, x=20, tolerance=0.02)


def test_reflections_are_foretold(tmp_path):
    tank = dlg.Tank(paddle="piston", rate=50, length=20)
    with pytest.warns(dlg.DesignWarning, match=r"back from the beach at .* before the event"):
        done = dlg.export(made(n=1).scaled(50), tmp_path, format="paddle", tank=tank, x=10)
    t, echo = run_paddle(done.files[0], 2, 30)
    assert np.abs(echo[t < done.runs.reflection - 2]).max() < 0.15 * np.abs(echo).max()
    assert np.abs(echo[t < 1.6 * done.runs.reflection]).max() > 0.3 * np.abs(echo).max()


def test_the_index_has_each_waves_crest_height_and_steepness(tmp_path):
    regular = dlg.regular_wave(SEA, level=2, omega=0.8, depth=15)
    dlg.export(regular, tmp_path / "a", format="csv")
    row = index(tmp_path / "a")[0]
    found = [float(row[name]) for name in ("crest [m]", "height [m]", "steepness")]
    assert found == pytest.approx([2, 4, 4 * wave_number(0.8, 15) / (2 * np.pi)], rel=1e-3)
    waves = dlg.newwave(SEA, level=4)
    dlg.export(waves, tmp_path / "b", format="csv-components")
    for row, eta in zip(
        index(tmp_path / "b"), waves.elevation(np.arange(-15, 0.001, 0.01)), strict=True
    ):
        start = np.flatnonzero((eta[:-1] > 0) & (eta[1:] <= 0))[-1]
        assert float(row["crest [m]"]) == pytest.approx(eta[-1], rel=1e-3)
        assert float(row["height [m]"]) == pytest.approx(np.ptp(eta[start:]), rel=1e-3)


def test_a_steep_wave_is_warned_of(tmp_path):
    steep = dlg.regular_wave(SEA, level=4, omega=1.0, depth=100).scaled(50)
    with pytest.warns(dlg.DesignWarning, match=r"may break .* 0\.130, .* breaks at 0\.142"):
        dlg.export(steep, tmp_path, format="paddle", tank=PISTON, x=5, time=20, duration=28)


@pytest.mark.filterwarnings("ignore::dlg.DesignWarning")
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--x 9", "give the paddle"),
        ("--paddle flap --x 9", "give the flap's hinge"),
        ("--paddle flap --hinge 30 --x 9", "out of water 2 m deep"),
        ("--paddle piston", "give x, the distance"),
        ("--paddle piston --x 9 --max-stroke 0.02", "wave_0000 needs a stroke of 0.0"),
        ("--paddle piston --x 9 --max-speed 0.1", "the paddle's limit is 0.1 m/s"),
        ("--paddle piston --x 9 --tank-length 8", "beyond a tank that is 8 m long"),
        ("--paddle piston --x 9 --ramp 0", "cannot start with a jump"),
        ("--paddle piston --x 9 --depth inf", "give the tank's own depth"),
        ("--paddle piston --x 9 --time 30 --tolerance 0.02", "give one of the two"),
        ("--paddle piston --x 9 --rate 50 --dt 0.01", "leave dt out"),
        ("--paddle piston --x 9 --tolerance 1e-9", "no run gives the event within"),
        ("--paddle piston --format csv", "--paddle goes with --format paddle"),
        ("--tolerance 0.02 --format csv", "is for a paddle or a tank's inlet"),
    ],
)
def test_what_cannot_be_made_is_refused_and_nothing_is_written(stored, tmp_path, words, message):
    assert message in run("export", stored, "-f paddle --scale 50 -o", tmp_path / "t", words).error
    assert list(tmp_path.iterdir()) == []


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    dlg.save(made(), file := tmp_path_factory.mktemp("waves") / "waves.nc")
    return file
