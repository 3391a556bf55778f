"""Correction from a probe, in a linear tank that has faults of its own."""

import numpy as np
import pytest
import solver_formulas
from cli_runner import run
from linear_tank import run_paddle, write_table

import dlg

SEA = dlg.jonswap(hs=5, tp=11)
OMEGA = np.linspace(0.05, 5, 500)
PITCH = dlg.RAO(OMEGA, 1j * OMEGA**2 * np.exp(-((OMEGA / 0.7) ** 2)), unit="deg")


def sluggish(omega):
    """A servo that loses and delays the short waves."""
    return 0.9 / (1 + 0.05j * omega) ** 2


def exported(folder, rao=None, tank=None, **options):
    waves = dlg.generate(SEA.cut(2), rao, exposure="1h", n=2, depth=100, components=150, rng=2)
    tank = dlg.Tank(paddle="piston", rate=40, **(tank or {}))
    waves = waves.scaled(50)
    return waves, dlg.export(waves, folder, format="paddle", tank=tank, x=8, **options)


def record(done, fault=sluggish, wave=0):
    return dlg.Record(*run_paddle(done.files[wave], 2, 8, transfer=fault), name=f"wave_{wave}")


@pytest.mark.parametrize("rao", [None, PITCH])
def test_two_corrections_find_the_wave_in_a_noisy_tank(tmp_path, rao):
    waves, done = exported(tmp_path, rao)
    rng, found = np.random.default_rng(1), []
    first = done.files[0].read_bytes()

    def response(omega):
        return sluggish(omega) * (rao(np.clip(omega / 50**0.5, 0.05, 5)) * 50 if rao else 1)

    for last in (False, False, True):
        t, eta = run_paddle(done.files[0], 2, 8, transfer=sluggish)
        probe = 1000 * eta + 312 + rng.normal(0, 0.5, t.size)
        file = write_table(tmp_path / "runs/wave_0000.csv", {"time [s]": t, "WP [mm]": probe})
        event = np.interp(done.time, *run_paddle(done.files[0], 2, 8, transfer=response))
        found.append(dlg.correct(tmp_path, file, write=not last))
        assert found[-1].event == pytest.approx(event / waves.extremes[0] - 1, abs=0.02)
    assert found[0].event < -0.15
    assert found[0].window > 0.3
    assert max(abs(found[2].event), abs(found[2].crest), found[2].window / 2) < 0.03
    assert found[0].still_water == pytest.approx(0.312, abs=1e-3)
    assert [(each.run, each.file) for each in found] == [
        (1, done.files[0]),
        (2, done.files[0]),
        (3, None),
    ]
    assert (tmp_path / "targets/wave_0000_run_1.csv").read_bytes() == first


def test_a_dead_band_and_a_hum_do_not_blow_up(tmp_path):
    _, done = exported(tmp_path)
    rng, strokes = np.random.default_rng(1), []
    for _ in range(8):
        t, eta = run_paddle(done.files[0], 2, 8, transfer=lambda w: 1 / (1 + (w / 7) ** 20))
        eta += 0.003 * np.sin(1.1 * t) + 0.003 * np.sin(13 * t) + rng.normal(0, 1e-3, t.size)
        dlg.correct(tmp_path, dlg.Record(t, eta), wave=0)
        strokes.append(np.abs(np.loadtxt(done.files[0], delimiter=",", skiprows=1)[:, 1]).max())
    assert max(strokes) < 1.4 * done.runs.stroke[0]


def test_a_perfect_tank_changes_nothing_and_a_record_counts_once(tmp_path):
    _, done = exported(tmp_path)
    before = np.loadtxt(done.files[1], delimiter=",", skiprows=1)[:, 1]
    perfect = record(done, None, wave=1)
    assert dlg.correct(tmp_path, perfect, within=0.02).file is None
    assert dlg.correct(tmp_path, perfect).window < 0.015
    after = done.files[1].read_bytes()
    assert (
        np.abs(np.loadtxt(done.files[1], delimiter=",", skiprows=1)[:, 1] - before).max()
        < 0.01 * before.max()
    )
    with pytest.warns(dlg.DesignWarning, match="has corrected wave_0001 already"):
        assert dlg.correct(tmp_path, perfect).run == 1
    assert done.files[1].read_bytes() == after
    exported(tmp_path, overwrite=True, realizations=0)
    assert [file.name for file in (tmp_path / "targets").iterdir()] == ["wave_0000.json"]


def test_no_unit_sign_or_clock_is_guessed(tmp_path):
    _, done = exported(tmp_path / "tank")
    t, eta = run_paddle(done.files[0], 2, 8)
    before, file = done.files[0].read_bytes(), tmp_path / "wave_0000.csv"

    def refusal(time, values, words="", head="eta [m]"):
        write_table(file, {"time [s]": time, head: values})
        return run("correct", tmp_path / "tank", file, words).error

    assert "give its unit of length" in refusal(t, eta, head="eta")
    assert "is in m, not mm" in refusal(t, eta, "--unit mm")
    assert "times as high as wave_0000" in refusal(t, 100 * eta)
    assert "upside down" in refusal(t, -eta)
    assert "2.5 s too late; give the offset" in refusal(t + 2.5, eta)
    assert "must cover" in refusal(t[:200], eta[:200])
    assert "record at least every" in refusal(t[::20], eta[::20])
    assert "does not look like" in refusal(t, np.sin(11 * t) / 20)
    assert "holds no wave 7" in refusal(t, eta, "--wave 7")
    assert "holds no waves for a tank" in run("correct", tmp_path, file).error
    assert done.files[0].read_bytes() == before
    write_table(file, {"time [ms]": 1000 * (t + 2.5), "eta": 100 * eta})
    found = run("correct", tmp_path / "tank", file, "--offset 2.5 --unit cm --check --json").json
    assert found["corrections"][0]["window"] < 0.015


def test_a_correction_stays_within_the_paddles_stroke(tmp_path):
    _, free = exported(tmp_path / "free", realizations=0)
    _, done = exported(tmp_path, tank={"max_stroke": 1.05 * free.runs.stroke[0]}, realizations=0)
    with pytest.raises(dlg.InputError, match="the corrected wave_0000 needs a stroke of"):
        dlg.correct(tmp_path, record(done))
    assert done.files[0].read_bytes() == free.files[0].read_bytes()


def test_a_probe_on_the_carriage(tmp_path):
    _, done = exported(tmp_path, dlg.elevation_rao(180, 4.0), {"run_up": 5})
    speed, errors = 4 / 50**0.5, []
    t = np.arange(-3.6, 3.6, 0.06)
    for _ in range(2):
        clock, field = run_paddle(done.files[0], 2, 8 - speed * t[:, None], transfer=sluggish)
        eta = [np.interp(done.time + at, clock, row) for at, row in zip(t, field, strict=True)]
        probe = dlg.Record(done.time + t, eta, name="wave_0000")
        with pytest.raises(dlg.InputError, match="whether the probe rides on the carriage"):
            dlg.correct(tmp_path, probe)
        errors.append(dlg.correct(tmp_path, probe, moving=True).event)
    assert errors[0] < -0.15
    assert abs(errors[1]) < 0.04


def test_order_two_keeps_the_crest_that_a_real_tank_adds(tmp_path):
    """A regular wave in deep water, where Stokes gives the second order in closed form."""
    wave = dlg.regular_wave(SEA, level=3, omega=0.7, depth=100, duration=400).scaled(50)
    tank = dlg.Tank(paddle="piston", rate=40)
    done = dlg.export(wave, tmp_path, format="paddle", tank=tank, x=8, time=25)
    t, eta = run_paddle(done.files[0], 2, 8)
    _, quadrature = run_paddle(done.files[0], 2, 8, transfer=lambda omega: 1j)
    k = wave.components.k[0]
    probe = dlg.Record(t, eta + k / 2 * (eta**2 - quadrature**2))
    linear, second = (dlg.correct(tmp_path, probe, order=n, write=False) for n in (1, 2))
    assert (linear.crest, linear.bound) == pytest.approx([k * 0.06 / 2] * 2, abs=0.005)
    assert max(abs(second.crest), abs(second.event), second.window) < 0.01


def test_an_inlet_is_corrected_though_it_lies_upstream_of_the_origin(tmp_path):
    """A flume that damps and slows its waves, read back by OpenFOAM's own formula."""
    wave = dlg.newwave(SEA.cut(2), level=3, depth=40).scaled(50)
    done = dlg.export(wave, tmp_path, format="openfoam", x=-1, time=20, duration=25)
    t, errors = np.arange(0, 25, 0.02), []
    for _ in range(3):
        eta = solver_formulas.openfoam(done.files[0], {**done.settings, "depth": 0.8})
        seen = np.convolve(eta(-1, 0, t[:, None]) * (t > 8), np.full(12, 0.075))[: t.size]
        errors.append(dlg.correct(tmp_path, dlg.Record(t, seen)).crest)
    assert errors[0] < -0.15
    assert abs(errors[2]) < 0.02
