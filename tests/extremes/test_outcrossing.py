import math

import numpy as np
import pytest
from gaussian_records import count_upcrossings, simulate
from scipy import special

import dlg
from dlg.extremes import GaussianVector, gaussian_vector

SEA = dlg.jonswap(hs=4, tp=9)
OMEGA = np.linspace(0.05, 2.5, 300)
FADE = np.exp(-((OMEGA / 1.4) ** 4))
RAOS = [
    dlg.RAO(OMEGA, FADE),
    dlg.RAO(OMEGA, 0.8 * FADE * np.exp(-4j * OMEGA**2)),
    dlg.RAO(OMEGA, 0.5 * FADE / (1 - OMEGA**2 + 0.4j * OMEGA)),
]
STEPS, DT = 2**21, 0.2


@pytest.fixture(scope="module")
def responses():
    return simulate(SEA, RAOS, steps=STEPS, dt=DT, seed=1)


def observed(quantity, level):
    return pytest.approx(count_upcrossings(quantity, level) / (STEPS * DT), rel=0.05)


def ellipse(minor):
    return GaussianVector(
        covariance=np.diag([1, minor]),
        velocity_covariance=np.diag([1.2, 2 * minor]),
        cross_covariance=[[0, 0.2], [-0.2, 0]],
    )


def test_covariances_are_those_of_simulated_responses(responses):
    vector = gaussian_vector(SEA, RAOS)
    joint = np.cov(np.vstack([responses, np.gradient(responses, DT, axis=1)]))
    np.testing.assert_allclose(vector.covariance, joint[:3, :3], atol=0.02)
    np.testing.assert_allclose(vector.cross_covariance, joint[:3, 3:], atol=0.02)
    np.testing.assert_allclose(vector.velocity_covariance, joint[3:, 3:], atol=0.02)


def test_a_response_and_its_velocity_in_following_short_crested_seas():
    rao = dlg.cort_bending(heading=20, speed=12)
    vector = gaussian_vector(SEA.spread(s=30), [rao, rao.velocity()])
    storm = dlg.extremes.short_term(SEA.spread(s=30), rao)
    assert vector.cross_covariance[1, 0] == pytest.approx(storm.m2, rel=1e-3)
    assert vector.velocity_covariance[1, 1] == pytest.approx(storm.m4, rel=1e-3)


def test_planes_and_spheres_in_three_dimensions_match_a_simulation(responses):
    vector = gaussian_vector(SEA, RAOS)
    assert vector.plane_rate([1, -2, 0.5], 3) == observed([1, -2, 0.5] @ responses, 3)
    assert vector.sphere_rate(3.5) == observed(np.linalg.norm(responses, axis=0), 3.5)
    whitened = np.linalg.solve(np.linalg.cholesky(vector.covariance), responses)
    assert vector.sphere_rate(3, whitened=True) == observed(np.linalg.norm(whitened, axis=0), 3)


def test_curves_and_polygons_about_a_mean_match_a_simulation(responses):
    vector = gaussian_vector(SEA, RAOS[:2], mean=[0.5, -0.3])
    x, y = responses[0] + 0.5, responses[1] - 0.3
    diamond = [[3.2, 0], [0, 3.2], [-3.2, 0], [0, -3.2]]
    assert vector.polygon_rate(diamond) == observed(np.abs(x) + np.abs(y), 3.2)
    assert vector.polygon_rate(diamond[::-1]) == pytest.approx(vector.polygon_rate(diamond))

    def clover(t):
        return (2.4 + 0.5 * np.cos(3 * t)) * np.array([np.cos(t), np.sin(t)])

    reach = np.hypot(x, y) - 0.5 * np.cos(3 * np.arctan2(y, x))
    assert vector.curve_rate(clover) == observed(reach, 2.4)


def test_an_open_curve_is_crossed_from_left_to_right(responses):
    vector, (x, y) = gaussian_vector(SEA, RAOS[:2]), responses[:2]
    upward = vector.curve_rate(lambda t: (1, t), span=(0, 50))
    downward = vector.curve_rate(lambda t: (1, t), span=(50, 0))
    rising, falling = (x[:-1] <= 1) & (x[1:] > 1), (x[:-1] > 1) & (x[1:] <= 1)
    counts = [np.sum(way & (y[:-1] + y[1:] > 0)) / (STEPS * DT) for way in (rising, falling)]
    assert [upward, downward] == pytest.approx(counts, rel=0.05)
    assert max(upward, downward) > 2 * min(upward, downward)


@pytest.mark.parametrize("level", [0.5, 4, 25])
def test_a_long_straight_curve_gives_rices_formula(level):
    rate = ellipse(0.5).curve_rate(lambda t: (level, t), span=(-1e6, 3e6))
    rice = math.sqrt(1.2) * math.exp(-(level**2) / 2) / (2 * math.pi)
    assert rate == pytest.approx(rice, rel=1e-7, abs=0)


def test_a_circle_gives_the_reports_elliptic_integral():
    first, second = 2 - 0.04, 1.2 - 0.04
    rate = 3 * math.exp(-4.5) * 4 * math.sqrt(first) * special.ellipe(1 - second / first)
    expected = pytest.approx(rate / (2 * math.pi) ** 1.5, rel=1e-8)
    assert ellipse(1).sphere_rate(3) == expected
    assert ellipse(1).sphere_rate(3, whitened=True) == expected


@pytest.mark.parametrize("n", [1, 3, 7])
def test_an_isotropic_sphere_gives_the_chi_process_rate(n):
    vector = GaussianVector(covariance=4 * np.eye(n), velocity_covariance=9 * np.eye(n))
    chi = 1.5 / math.sqrt(math.pi) * 12.5 ** ((n - 1) / 2) * math.exp(-12.5) / math.gamma(n / 2)
    assert vector.sphere_rate(5, whitened=True) == pytest.approx(chi, rel=1e-9)
    assert vector.sphere_rate(10) == pytest.approx(chi, rel=1e-3)


def test_the_asymptote_nears_the_exact_rate_far_out():
    vector = gaussian_vector(SEA, RAOS)
    found = vector.asymptote(lambda x, y, z: x * x + y * y + z * z - 10**2)
    assert found.reliable
    assert found.points[0] == pytest.approx(-found.points[1], abs=1e-4)
    assert found.rate == pytest.approx(vector.sphere_rate(10), rel=0.02, abs=0)


def test_the_asymptote_finds_every_face_of_a_box():
    vector = GaussianVector(
        covariance=np.diag([1, 4, 9, 16]),
        velocity_covariance=np.diag([1, 2, 3, 4]),
        mean=[0.3, 0, 0, 0],
    )
    limits = np.array([4.5, 9, 15, 19])
    found = vector.asymptote(lambda *x: (np.abs(x).T / limits).max(axis=1) - 1)
    faces = [
        vector.plane_rate(s * e, x) for e, x in zip(np.eye(4), limits, strict=True) for s in (1, -1)
    ]
    assert (len(found.points), found.reliable) == (8, True)
    assert found.points[0] == pytest.approx([4.5, 0, 0, 0], abs=1e-5)
    assert found.rate == pytest.approx(sum(faces), rel=1e-5)


@pytest.mark.parametrize(
    ("minor", "margin", "message"),
    [
        (1, lambda x, y: x * x + y * y - 16, "follows the sphere"),
        (0.97, lambda x, y: x * x + y * y - 16, "k r is 0.97"),
        (1, lambda x, y: np.minimum(x, y) - 2.5, "has a corner"),
    ],
)
def test_the_asymptote_says_when_it_breaks_down(minor, margin, message):
    with pytest.warns(dlg.DesignWarning, match=message):
        assert not ellipse(minor).asymptote(margin).reliable


def unit(**changes):
    return GaussianVector(**{"covariance": np.eye(2), "velocity_covariance": np.eye(2)} | changes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: unit(covariance=[1, 1]), "covariance must be shaped"),
        (lambda: unit(covariance=[[1, 0.5], [0, 1]]), "must be symmetric"),
        (lambda: unit(covariance=[[1, 2], [2, 1]]), "not positive semi-definite"),
        (lambda: unit(cross_covariance=[[0, 0.5], [0.5, 0]]), "antisymmetric"),
        (lambda: unit(covariance=np.ones((2, 2))).polygon_rate(np.eye(3, 2)), "fixed combination"),
        (lambda: unit().plane_rate([0, 0], 1), "does not vary"),
        (lambda: unit().polygon_rate([[0, 1], [1, 0]]), "three or more"),
        (lambda: unit().curve_rate(lambda t: (t, t, t)), "result of curve must be shaped"),
        (lambda: unit().asymptote(lambda x, y: 3 - x), "negative at the mean"),
        (lambda: unit().asymptote(lambda x, y: x - 1e6), "nowhere positive"),
        (lambda: unit().asymptote(lambda x, y: np.where(x > 1, np.nan, -1)), "margin holds nan"),
        (lambda: gaussian_vector(SEA, RAOS[0]), "raos must be a list"),
        (lambda: gaussian_vector(SEA, [RAOS[0], dlg.cort_bending()]), "one heading and speed"),
        (lambda: gaussian_vector(SEA, RAOS).polygon_rate(np.eye(3, 2)), "two responses, not 3"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(dlg.InputError, match=message):
        call()
