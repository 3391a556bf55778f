import numpy as np
import pair_sums
import pytest

import dlg
from dlg.linear.components import Components
from dlg.quadratic.kernels import elevation_kernels, highest_frequency

# K+11, K+12 and K-12 for 0.5 and 0.7 rad/s, then K+12 and K-12 with the waves 30 degrees apart.
# They were checked against Snoopy and OpenFAST.
TABLE = {
    None: [0.0127421, 0.0188583, -0.00611621, 0.0152900, -0.00289301],
    30: [0.0455483, 0.0409487, -0.0246983, 0.0335716, -0.00930070],
}


@pytest.mark.parametrize("depth", TABLE)
def test_the_checked_values(depth):
    plus, minus = elevation_kernels([0.5, 0.7], 180, depth)
    plus_apart, minus_apart = elevation_kernels([0.5, 0.7], [350, 20], depth)
    found = [plus[0, 0], plus[0, 1], minus[0, 1], plus_apart[0, 1], minus_apart[0, 1]]
    np.testing.assert_allclose(found, TABLE[depth], rtol=5e-6)
    assert not minus.diagonal().any()


@pytest.mark.parametrize("depth", [3, 30, 4000, np.inf])
@pytest.mark.parametrize("spread", [0, 360])
def test_any_directions_follow_the_formula(depth, spread):
    rng = np.random.default_rng(1)
    omega, direction = rng.uniform(0.1, 6, 150), rng.uniform(0, spread, 150)
    omega[1], direction[3] = omega[int(not spread)], direction[2]
    found = elevation_kernels(omega, direction, depth)
    for kernel, expected in zip(found, pair_sums.kernels(omega, direction, depth), strict=True):
        np.testing.assert_allclose(kernel, expected, rtol=1e-9, atol=1e-11)
        np.testing.assert_array_equal(kernel, kernel.T)


def test_deep_long_crested_waves_have_the_closed_form():
    omega = np.linspace(0.2, 30, 100)
    k = omega**2 / 9.81
    plus, minus = elevation_kernels(omega, 37, 1e5)
    np.testing.assert_allclose(plus, np.add.outer(k, k) / 4, rtol=1e-10)
    np.testing.assert_allclose(minus, -abs(np.subtract.outer(k, k)) / 4, rtol=1e-10)


def test_one_wave_is_stokes_second_harmonic():
    k = dlg.wave_number(0.6, depth=12)
    stokes = k / 4 * np.cosh(12 * k) * (2 + np.cosh(24 * k)) / np.sinh(12 * k) ** 3
    assert elevation_kernels([0.6], 0, 12)[0][0, 0] == pytest.approx(stokes, rel=1e-12)


def test_close_frequencies_tend_to_the_set_down_under_a_group():
    """Longuet-Higgins and Stewart (1962), from the radiation stress."""
    k, depth = dlg.wave_number(0.6, depth=20), 20
    n = 0.5 + k * depth / np.sinh(2 * k * depth)
    set_down = -9.81 / 2 * (2 * n - 0.5) / (9.81 * depth - (n * 0.6 / k) ** 2)
    for gap in (1e-5, 1e-8):
        minus = elevation_kernels([0.6, 0.6 + gap], 0, depth)[1]
        assert minus[0, 1] == pytest.approx(set_down, rel=1e-4)


@pytest.mark.parametrize("depth", [30, None])
def test_no_frequency_and_a_repeated_wave_shift_no_level(depth):
    plus, minus = elevation_kernels([0, 0.5, 0.5, 0.5], [0, 0, 360, 180], depth)
    assert not plus[0].any()
    assert not minus[:3, :3].any()
    assert plus[1, 2] == pytest.approx(plus[1, 1])
    k, r = dlg.wave_number(0.5, depth=depth), 0.25 / 9.81
    assert minus[1, 3] == pytest.approx((r**2 + k**2) / (4 * r))  # a standing wave's mean level


@pytest.mark.parametrize(
    ("omega", "direction", "depth", "words"),
    [
        ([0.5, -0.7], 0, 30, "negative frequency -0.7"),
        ([0.5, 0.7], [0, 1, 2], 30, "one for each frequency"),
        ([0.5, np.nan], 0, 30, "omega holds nan"),
        ([0.5], 0, -1, "depth must be positive"),
    ],
)
def test_bad_input_is_named(omega, direction, depth, words):
    with pytest.raises(dlg.InputError, match=words):
        elevation_kernels(omega, direction, depth)


def test_the_default_cutoff_follows_the_peak_of_the_density_on_an_uneven_grid():
    omega = np.geomspace(0.2, 3, 400)
    amplitude = np.sqrt(2 * dlg.bretschneider(hs=5, tp=10)(omega) * np.gradient(omega))
    components = Components(omega, amplitude, 0 * omega, 0, 0, np.inf, 100)
    assert highest_frequency(components) == pytest.approx(4 * 2 * np.pi / 10, rel=0.005)
