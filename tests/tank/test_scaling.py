"""Froude scaling, against the laws written out and against waves made at the model's size."""

from dataclasses import replace

import numpy as np
import pytest
from cli_runner import run

import dlg

SEA = dlg.jonswap(hs=6, tp=11)
OMEGA = np.linspace(0.05, 5, 300)
SHAPE = np.exp(-((OMEGA / 0.8) ** 2) - 1j * OMEGA)


def made(unit):
    rao = dlg.RAO(OMEGA, SHAPE, heading=150, speed=7, unit=unit)
    return dlg.generate(SEA, rao, exposure="1h", n=3, depth=60, components=200, rng=1)


@pytest.mark.parametrize(
    ("units", "factor"),
    [
        ("m|mm|ft", 36),
        ("s|m/s|m s-1|kn|knots", 6),
        ("deg|rad|°|-|%|m/m|m/s²|m/s2|m s^-2|g", 1),
        ("deg/s|1/s|Hz|rpm", 1 / 6),
        ("rad/s^2|rad/m", 1 / 36),
        ("N|kN|KN|MN|t|kg m/s2", 1.02 * 36**3),
        ("N m|Nm|kN-m|kN·m|MN.m|N*m|kNm|t m|(kN m)", 1.02 * 36**4),
        ("Pa|kPa|N/m^2|kN/(m m)|bar", 1.02 * 36),
        ("kN/m", 1.02 * 36**2),
        ("kW|N m/s", 1.02 * 36**3.5),
    ],
)
def test_each_unit_has_its_power_of_the_scale(units, factor):
    scale = dlg.newwave(SEA, level=5).scaled(36, density_ratio=1.02).scale
    assert {unit: scale.factor(unit) for unit in units.split("|")} == dict.fromkeys(
        units.split("|"), pytest.approx(factor)
    )


def test_the_model_meets_the_same_waves_and_the_file_keeps_its_scale(tmp_path):
    full, t = made("kN m"), np.linspace(-30, 30, 7)
    dlg.save(full.scaled(36), tmp_path / "model.nc")
    model = dlg.load(tmp_path / "model.nc")
    assert (model.components.depth, model.components.speed) == pytest.approx((60 / 36, 7 / 6))
    np.testing.assert_allclose(36 * model.elevation(t / 6, 2, 1), full.elevation(t, 72, 36))
    np.testing.assert_allclose(1.025 * 36**4 * model.response(t / 6), full.response(t))
    assert model.level * model.scale.factor("kN m") == pytest.approx(full.level)
    assert dlg.summarize(model).check.mean == pytest.approx(dlg.summarize(full).check.mean)
    assert "1:36, with a ratio of densities of 1.025" in run("info", tmp_path / "model.nc").out
    back = model.scaled(1 / 36)
    np.testing.assert_allclose(back.response(t), full.response(t))
    assert back.scale == full.scale
    words = "export", tmp_path / "model.nc", "-f csv --json --overwrite -o", tmp_path
    assert run(*words, "--scale 36").json["depth"] == pytest.approx(60 / 36)
    assert "at a scale of 1:36" in run(*words, "--scale 50").error


def test_scaled_waves_are_those_of_the_scaled_sea():
    small = dlg.newwave(dlg.jonswap(hs=6 / 25, tp=11 / 5), exposure=720, depth=2)
    scaled, t = dlg.newwave(SEA, exposure=3600, depth=50).scaled(25), np.linspace(-4, 4, 9)
    np.testing.assert_allclose(scaled.elevation(t, 3), small.elevation(t, 3), atol=1e-4)


def test_an_event_of_two_responses_still_checks_out():
    surface, force = dlg.elevation_rao(), dlg.RAO(OMEGA, SHAPE, unit="MN")
    waves = dlg.conditioned_waves(SEA, [(surface, 3.0), (force, 1.0)], n=2, rng=1).scaled(20)
    second = (waves.amplitude * np.exp(1j * waves.phase) @ waves.others[0]).real
    np.testing.assert_allclose(second, 1 / (1.025 * 20**3), rtol=1e-5)
    assert dlg.summarize(waves).event.met


def test_an_unknown_unit_is_asked_for():
    for unit in ("", "V", "microstrain"):
        with pytest.raises(dlg.InputError, match=r"scaling is not known; give its unit \(--unit\)"):
            made(unit).scaled(50)
    assert made("").scaled(10, unit="kN").sigma == pytest.approx(made("").sigma / 1025)
    with pytest.raises(dlg.InputError, match="is in deg, not kN"):
        made("deg").scaled(50, unit="kN")
    with pytest.raises(dlg.InputError, match=r"as 1\.025, not 1025"):
        made("N").scaled(50, density_ratio=1025)
    with pytest.warns(dlg.DesignWarning, match="for 1:50 give 50"):
        made("m").scaled(0.02)


def test_a_quadratic_response_is_scaled_cut_and_chosen(tmp_path):
    crest = dlg.second_order_elevation(depth=80)
    full = dlg.generate(SEA.cut(2), crest, exposure="1h", n=20, depth=80, components=120, rng=1)
    model, t = full.scaled(49), np.linspace(-9, 9, 7)
    np.testing.assert_allclose(49 * model.response(t / 7), full.response(t), atol=1e-9)
    np.testing.assert_allclose(model.elevation(t / 7, order=2), model.response(t / 7), atol=1e-6)
    assert np.median(model.choose(5).peaks) == pytest.approx(np.median(model.peaks), rel=0.05)
    with pytest.warns(dlg.DesignWarning) as told:
        done = dlg.export(
            model[0], tmp_path, format="paddle", tank=dlg.Tank(paddle="piston"), x=5, cutoff=9
        )
    assert any("a paddle's signal is linear" in str(each.message) for each in told)
    lesser = replace(model[0], amplitude=model[0].amplitude * (model.omega <= 9))
    assert done.extremes == pytest.approx(lesser.elevation(0.0, order=2)[0], abs=1e-6)
