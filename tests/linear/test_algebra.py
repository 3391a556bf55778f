"""Derived RAOs, against the same operations on time series and on a rigid body."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

import dlg
from dlg.linear.components import Components
from dlg.linear.formula_rao import FormulaRAO
from dlg.linear.motions import point_motion, relative_motion
from dlg.linear.rao import elevation_rao
from dlg.linear.response import response_spectrum
from dlg.linear.ship import closed_form_bending, cort_bending, springing

OMEGA = np.linspace(0.1, 6, 60)
STORM = dlg.bretschneider(hs=5.58, tp=8.8)
DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")


def table(seed, **options):
    real, imaginary = np.random.default_rng(seed).normal(size=(2, OMEGA.size))
    return dlg.RAO(OMEGA, real + 1j * imaginary, **options)


def three_waves(heading=180, speed=0, depth=np.inf):
    """At 9.81 m/s in following seas, they are met at positive, zero and negative frequency."""
    parts = Components([0.43, 1.0, 1.77], [1, 0.5, 0.3], [heading] * 3, heading, speed, depth, 5)
    return dlg.Ensemble(
        components=parts,
        amplitude=parts.amplitude,
        phase=np.array([[0.3, 2.0, -1.0]]),
        transfer=np.ones(3, complex),
        sigma=1,
        tev=1,
        method="test",
    )


def test_sums_and_scaling_are_exact_between_the_points():
    a, b = table(1, name="a", unit="m"), dlg.RAO([0.5, 2], [1, 1j], name="b")
    w = np.linspace(0, 7, 333)
    combined = sum([a, -b / 4, np.float64(2) * (a - b), a * 1j])
    np.testing.assert_allclose(combined(w), (3 + 1j) * a(w) - 2.25 * b(w), atol=1e-13)
    np.testing.assert_allclose(combined.values, combined(combined.omega))
    assert ((a - 2 * b).name, (a + b).unit, a.acceleration().unit) == ("a - 2 * b", "m", "m/s^2")


@pytest.mark.parametrize(("heading", "depth"), [(180, np.inf), (0, np.inf), (20, 12)])
def test_velocity_and_acceleration_are_time_derivatives(heading, depth):
    waves, rao = three_waves(heading, 9.81, depth), table(2, heading=heading, speed=9.81)
    t, h = np.linspace(0, 5, 20), 1e-4
    before, now, after = (waves.response(t + step, rao) for step in (-h, 0, h))
    np.testing.assert_allclose(waves.response(t, rao.velocity()), (after - before) / 2 / h, 1e-5)
    expected = (after - 2 * now + before) / h**2
    np.testing.assert_allclose(waves.response(t, rao.acceleration()), expected, atol=1e-4)


@pytest.mark.parametrize("axis", "xyz")
def test_point_motion_is_that_of_a_rigid_body(axis):
    raos = {dof: 1e-6 * table(seed) for seed, dof in enumerate(DOFS)}
    waves, point = three_waves(), np.array([40.0, -7, 12])
    state = np.array([waves.response(1.0, rao).item() for rao in raos.values()])
    moved = state[:3] + Rotation.from_rotvec(state[3:]).apply(point) - point
    ours = waves.response(1.0, point_motion(point, axis=axis, **raos)).item()
    assert ours == pytest.approx(moved["xyz".index(axis)], rel=1e-4)


@pytest.mark.parametrize("depth", [np.inf, 15])
def test_relative_motion_is_the_point_less_the_wave_there(depth):
    raos = {dof: table(i, heading=140, speed=4) for i, dof in enumerate(DOFS[2:5])}
    waves, t = three_waves(140, 4, depth), np.linspace(0, 5, 9)
    expected = waves.response(t, point_motion((30, 8, 0), **raos)) - waves.elevation(t, 30, 8)
    np.testing.assert_allclose(waves.response(t, relative_motion((30, 8), **raos)), expected)


@pytest.mark.parametrize("heading", [0, 60, 180, 250])
def test_a_raft_that_follows_long_waves_has_no_relative_motion(heading):
    def slope(waves):
        return waves.k * np.exp(1j * np.radians(waves.direction))

    raft = {
        "heave": FormulaRAO(lambda waves: 1, OMEGA),
        "pitch": FormulaRAO(lambda waves: 1j * slope(waves).real, OMEGA),
        "roll": FormulaRAO(lambda waves: -1j * slope(waves).imag, OMEGA),
    }
    assert abs(relative_motion((10, 5), **raft).at(heading=heading)(0.1)) < 1e-4


def test_relative_motion_keeps_the_short_waves_beyond_the_table():
    still = dlg.RAO([0.1, 1], [0, 0])
    spectrum = response_spectrum(STORM, relative_motion((0, 0), heave=still), np.inf)
    assert spectrum.moment(0) == pytest.approx(STORM.hs**2 / 16, rel=2e-4)


def test_a_short_table_in_a_sum_warns():
    with pytest.warns(dlg.DesignWarning, match="0.1 to 0.9 rad/s"):
        response_spectrum(STORM, dlg.RAO([0.1, 0.9], [1, 1]) + elevation_rao(), np.inf)


@pytest.mark.parametrize("heading", [180, 0])
def test_springing_is_a_driven_oscillator(heading):
    wave = elevation_rao(heading, 9.81)
    gain = springing(wave, natural_frequency=1.9, damping=0.3)(1.8)
    met = float(dlg.encounter_frequency(1.8, heading=heading, speed=9.81))

    def motion(t, state):
        return state[1], 1.9**2 * (2 * np.cos(met * t) - state[0]) - 2 * 0.3 * 1.9 * state[1]

    end = solve_ivp(motion, (0, 25), (0, 0), rtol=1e-7, atol=1e-9).y[0, -1]
    assert end == pytest.approx((gain * np.exp(25j * met)).real, abs=1e-4)


def test_the_stand_in_for_the_cort_has_the_reference_sigmas():
    rigid, elastic = (response_spectrum(STORM, cort_bending(elastic=e), np.inf) for e in (0, 1))
    assert np.sqrt(rigid.moment(0)) == pytest.approx(2.41e8, rel=3e-3)
    assert np.sqrt(elastic.moment(0)) == pytest.approx(5.9e8, rel=1e-2)
    assert rigid.omega[np.argmax(rigid.density)] == pytest.approx(0.544, abs=0.01)
    assert "closed-form stand-in" in cort_bending(elastic=True).name


@pytest.mark.parametrize("omega", [0.01, 0.3, 0.55, 0.9])
def test_closed_form_is_the_moment_of_the_pressure_on_a_box(omega):
    k, length = omega**2 / 9.81, 200
    x = np.linspace(0, length / 2, 20_001)
    lift = np.cos(k * x) - np.trapezoid(np.cos(k * x), x) / x[-1]  # less the inertia of heave
    hogging = -np.trapezoid(lift * x, x) * 1025 * 9.81 * 30 * np.exp(-10 * k) * (1 - 10 * k)
    rao = closed_form_bending(length=length, beam=30, draught=10, block=1)
    assert rao(omega) == pytest.approx(hogging, rel=1e-5)
    assert rao(omega, [90, 270, -90]).tolist() == [0, 0, 0]
    assert rao(omega, [30, 150, 210, -30]) == pytest.approx(rao(omega, 330))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: table(1) + table(1, heading=90), "one heading and speed"),
        (lambda: table(1) + table(1, speed=3), "one heading and speed"),
        (lambda: table(1, depth=20) + table(1, depth=50), "one depth"),
        (lambda: table(1) * np.nan, "finite number"),
        (lambda: table(1) * table(1), "finite number"),
        (lambda: table(1) / 0, "by zero"),
        (lambda: point_motion((5, 0, 0), heave=table(1)), "give pitch="),
        (lambda: point_motion((5, 0, 0), heave=table(1), pitch=table(1, unit="deg")), "radians"),
        (lambda: point_motion((5, 0), heave=table(1)), r"\(x, y, z\)"),
        (lambda: springing(table(1), natural_frequency=2, damping=0), "damping"),
        (lambda: closed_form_bending(length=9, beam=1, draught=1, block=92), "at most 1"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(dlg.InputError, match=message):
        make()
