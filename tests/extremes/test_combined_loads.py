import math

import numpy as np
import pytest
from gaussian_records import count_upcrossings, simulate
from scipy import integrate

import dlg
from dlg.extremes import (
    EndStop,
    GaussianVector,
    Morison,
    VectorLength,
    gaussian_vector,
    morison_rate,
    short_term,
)

SEA = dlg.jonswap(hs=4, tp=9)
OMEGA = np.linspace(0.05, 3, 300)
MOTION = dlg.RAO(OMEGA, np.exp(-((OMEGA / 1.5) ** 4)))
STEPS, DT = 2**22, 0.2
UNIT = {"m0": 1, "m2": 1, "m4": 1.5}


@pytest.fixture(scope="module")
def motion():
    """A process, its derivative, and its moments."""
    x, velocity = simulate(SEA, [MOTION, lambda w: 1j * w * MOTION(w)], steps=STEPS, dt=DT, seed=4)
    storm = short_term(SEA, MOTION)
    return x, velocity, {"m0": storm.m0, "m2": storm.m2, "m4": storm.m4}


def assert_matches(model, simulated):
    """The rate at two levels, and the level and probability for a 14-minute exposure."""
    for level in np.quantile(simulated, [0.8, 0.99]):
        observed = count_upcrossings(simulated, level) / (STEPS * DT)
        assert model.rate(level) == pytest.approx(observed, rel=0.04)
    maxima, exposure = simulated.reshape(1024, -1).max(axis=1), STEPS * DT / 1024
    level = model.level(0.2, exposure=exposure)
    assert model.probability(level, exposure=exposure) == pytest.approx(0.2)
    # Crossings come in groups, which makes the Poisson law a little cautious.
    assert 0.13 < np.mean(maxima > level) < 0.22


def test_vector_length_matches_a_simulation(motion):
    x, velocity, _ = motion
    vector = gaussian_vector(SEA, [MOTION, 0.3 * MOTION + 0.8 * MOTION.velocity()])
    assert_matches(VectorLength(vector), np.hypot(x, 0.3 * x + 0.8 * velocity))


def test_vector_length_with_a_steady_part_matches_a_simulation(motion):
    x, velocity, _ = motion
    vector = gaussian_vector(SEA, [MOTION, MOTION.velocity()], mean=[0, 2])
    assert_matches(VectorLength(vector), np.hypot(x, 2 + velocity))


def test_forces_in_phase_move_along_one_line():
    length = VectorLength(gaussian_vector(SEA, [0.6 * MOTION, 0.8 * MOTION]))
    assert length.rate(3) == pytest.approx(2 * short_term(SEA, MOTION).rate(3))


@pytest.mark.parametrize("deceleration", [0.5, 2, None])
def test_end_stop_matches_a_simulation(motion, deceleration):
    y, velocity, moments = motion
    braking = np.maximum(velocity, 0) ** 2 / (2 * deceleration) if deceleration else 0
    assert_matches(EndStop(**moments, deceleration=deceleration), y + braking)


@pytest.mark.parametrize("current", [0, 0.8, -0.8])
def test_morison_force_matches_a_simulation(motion, current):
    u, acceleration, moments = motion
    force = 3 * acceleration + (u + current) * np.abs(u + current)
    assert_matches(Morison(inertia=3, drag=1, current=current, **moments), force)


def test_morison_reference_values():
    rates = morison_rate([4, 9, 16], inertia=1, drag=1, **UNIT)
    assert rates == pytest.approx([2.48428e-2, 2.01815e-3, 6.07429e-5], rel=5e-6)
    assert isinstance(morison_rate(4, inertia=1, drag=1, **UNIT), float)


@pytest.mark.parametrize("force", [-2e4, 3e4, 3e5])
def test_morison_rate_with_a_current_is_rices_integral_in_si_units(force):
    a, b, current, m0, m2, m4 = 6e3, 1e3, 0.7, 4.0, 1.6, 0.9

    def integrand(u):
        du = (force - b * (u + current) * abs(u + current)) / a
        drift = -a * u * m2 / m0 + 2 * b * abs(u + current) * du
        spread = a * math.sqrt(m4 - m2**2 / m0)
        z = drift / spread
        rise = (
            spread * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
            + drift * math.erfc(-z / 2**0.5) / 2
        )
        return (
            rise
            * math.exp(-u * u / (2 * m0) - du * du / (2 * m2))
            / (2 * math.pi * a * (m0 * m2) ** 0.5)
        )

    expected = integrate.quad(integrand, -30, 30, points=range(-20, 21), epsabs=0, limit=300)[0]
    rate = morison_rate(force, inertia=a, drag=b, current=current, m0=m0, m2=m2, m4=m4)
    assert rate == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize("small", [0, 1e-4])
def test_inertia_alone_and_drag_alone_follow_rice(small):
    drag_only = morison_rate(9, inertia=small, drag=1, **UNIT)
    inertia_only = morison_rate(3, inertia=1, drag=small, **UNIT)
    rice = math.exp(-4.5) / (2 * math.pi)
    assert [drag_only, inertia_only] == pytest.approx([rice, rice * math.sqrt(1.5)], rel=1e-3)


def test_boundaries_that_are_millions_of_sigmas_long():
    assert morison_rate(200, inertia=2e-5, drag=1, **UNIT) == pytest.approx(
        math.exp(-100) / (2 * math.pi), rel=1e-4, abs=0
    )
    rate = EndStop(**UNIT, deceleration=1e-6).rate(4**2 / 2e-6)
    assert rate == pytest.approx(math.sqrt(1.5) * math.exp(-8) / (2 * math.pi), rel=1e-4)


TURNED = GaussianVector(
    covariance=[[1, 0.3], [0.3, 0.5]],
    velocity_covariance=[[1.2, 0.1], [0.1, 1]],
    cross_covariance=[[0, 0.4], [-0.4, 0]],
)


@pytest.mark.parametrize(
    ("model", "level", "tolerance"),
    [
        (VectorLength(TURNED), 7, 0.01),
        (EndStop(**UNIT, deceleration=10), 4, 0.01),
        (EndStop(**UNIT, deceleration=1), 8, 0.01),
        (Morison(inertia=1, drag=1, **UNIT), 16, 0.01),
        (Morison(inertia=16, drag=1, **UNIT), 64, 0.01),
        (Morison(inertia=60, drag=1, **UNIT), 1800, 0.05),
        (Morison(inertia=1, drag=1, current=0.7, **UNIT), 20, 0.01),
    ],
)
def test_the_reports_asymptotes_near_the_exact_integral(model, level, tolerance):
    assert model.asymptotic_rate(level) == pytest.approx(model.rate(level), rel=tolerance, abs=0)


def test_the_morison_asymptote_breaks_down_between_inertia_and_drag():
    with pytest.warns(dlg.DesignWarning, match="breaks down at a level of 32.1"):
        Morison(inertia=8, drag=1, **UNIT).asymptotic_rate(32.1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Morison(inertia=0, drag=0, **UNIT), "no force"),
        (lambda: Morison(inertia=-1, drag=1, **UNIT), "inertia must be zero or more"),
        (lambda: morison_rate(4, inertia=1, drag=1, m0=1, m2=2, m4=1), "no spectrum has m4"),
        (lambda: morison_rate(math.nan, inertia=1, drag=1, **UNIT), "force holds nan"),
        (lambda: EndStop(**UNIT, deceleration=0), "deceleration must be positive"),
        (lambda: EndStop(**UNIT).asymptotic_rate(-1), "needs a level above 0"),
        (lambda: EndStop(**UNIT).level(1.5, exposure=1e3), "probability must be a probability"),
        (lambda: VectorLength([MOTION, MOTION]), "must come from gaussian_vector"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(dlg.InputError, match=message):
        call()
