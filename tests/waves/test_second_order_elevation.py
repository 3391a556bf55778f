import numpy as np
import pair_sums
import pytest

import dlg

SEA = dlg.jonswap(hs=5, tp=11)
T = np.arange(-20, 20, 0.5)


def term_by_term(waves, t, x, y, omega_e, cutoff):
    sea = waves.components
    b = np.radians(sea.direction)
    c = waves.amplitude * np.exp(1j * (waves.phase - sea.k * (x * np.cos(b) + y * np.sin(b))))
    linear = (c @ np.exp(1j * np.outer(omega_e, t))).real
    kernels = pair_sums.kernels(sea.omega, sea.direction, sea.depth)
    return linear + pair_sums.double_sum(omega_e, c * (sea.omega <= cutoff), t, *kernels)


@pytest.mark.parametrize("frame", ["ship", "earth"])
@pytest.mark.parametrize(
    ("sea", "heading", "speed", "depth", "method"),
    [
        (SEA, 180, 0, None, "joint"),
        (SEA, 150, 6, 30, "slepian"),
        (SEA.spread(s=4), 20, 9, 45, "joint"),
    ],
)
def test_it_is_the_sum_of_every_term(sea, heading, speed, depth, method, frame):
    rao = dlg.FormulaRAO(lambda w: 1 + 0j * w.omega, [0.01, 9], heading=heading, speed=speed)
    waves = dlg.generate(sea, rao, tev=3, n=3, depth=depth, method=method, duration=150, rng=1)
    omega_e = waves.omega_e if frame == "ship" else waves.omega
    found = waves.elevation(T, 31, -12, frame, order=2, cutoff=1.7)
    expected = term_by_term(waves, T, 31, -12, omega_e, 1.7)
    np.testing.assert_allclose(found, expected, atol=1e-8)
    np.testing.assert_array_equal(
        found, waves.elevation(T, 31, -12, frame, order=2, cutoff=1.7, threads=1)
    )


def test_a_regular_wave_is_stokes_wave():
    wave = dlg.regular_wave(SEA, level=2, omega=0.6, depth=25)
    k = dlg.wave_number(0.6, depth=25)
    second = k * np.cosh(25 * k) * (2 + np.cosh(50 * k)) / np.sinh(25 * k) ** 3
    expected = 2 * np.cos(0.6 * T) + second * np.cos(1.2 * T)
    np.testing.assert_allclose(wave.elevation(T, order=2)[0], expected, atol=1e-10)


def test_the_mean_level_is_zero_and_the_crests_are_sharper():
    waves = dlg.generate(SEA, tev=4, n=20, depth=30, rng=1)
    t = waves.components.repeat_period * np.arange(4096) / 4096
    total, linear = waves.elevation(t, order=2), waves.elevation(t)
    assert np.abs(total.mean(axis=1)).max() < 1e-9
    assert np.mean(total**3) > np.mean(linear**3) + 0.1 * waves.sigma**3


def test_the_cutoff_is_four_times_the_peak_frequency_and_changes_the_result():
    wave = dlg.newwave(SEA, level=4)
    assert wave.cutoff == pytest.approx(4 * 2 * np.pi / 11, rel=0.02)
    default = wave.elevation(T, order=2)
    np.testing.assert_array_equal(default, wave.elevation(T, order=2, cutoff=wave.cutoff))
    assert wave.elevation(0, order=2, cutoff=1.2)[0, 0] < default.max() - 0.01
    with pytest.warns(dlg.DesignWarning, match="100% of the sea's energy lies above the cutoff"):
        np.testing.assert_array_equal(wave.elevation(T, order=2, cutoff=0.1), wave.elevation(T))


def test_it_warns_where_the_theory_fails():
    with pytest.warns(dlg.DesignWarning, match=r"Ursell number of \d+ in 12 m of water"):
        dlg.newwave(dlg.jonswap(hs=3, tp=13), level=2, depth=12).elevation(0, order=2)
    with pytest.warns(dlg.DesignWarning, match=r"8.3\d m high .* breaking limit of [78]\.\d+ m"):
        dlg.newwave(dlg.jonswap(hs=4.5, tp=6), level=2).elevation(0, order=2)
    rogue = dlg.newwave(dlg.jonswap(hs=2, tp=12), level=6, depth=20)  # in a harmless sea
    with pytest.warns(dlg.DesignWarning, match="Ursell"):
        rogue.elevation(T, order=2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"order": 3}, "order must be 1, for linear waves, or 2, not 3"),
        ({"order": "2"}, "order must be"),
        ({"order": True}, "order must be"),
        ({"cutoff": 2}, "cutoff is for order=2"),
        ({"order": 2, "cutoff": 0}, "cutoff must be positive"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(dlg.InputError, match=words):
        dlg.newwave(SEA, level=4).elevation(T, **options)


def test_no_waves_and_no_times():
    waves = dlg.generate(SEA, tev=3, n=2, rng=1)
    assert waves[:0].elevation(T, order=2).shape == (0, T.size)
    assert waves.elevation([], order=2).shape == (2, 0)
