import math
import pickle

import numpy as np
import pytest

import dlg
from dlg import expected_group, find_groups, group_rao, group_waves

SEA = dlg.jonswap(hs=6, tp=12)
OMEGA = np.linspace(0.1, 6, 6000)
T = np.linspace(-60, 150, 211)


def shape(k, period, level, omega_e=OMEGA):
    """Seyffert's Eq. 2.32, from the autocorrelation by quadrature."""

    def r(lags):
        return np.cos(np.multiply.outer(lags, omega_e)) @ SEA(OMEGA)

    crests = period * np.arange(k)
    return level * sum(r(T - at) for at in crests) / r(crests[:, None] - crests).sum()


@pytest.mark.parametrize(("k", "speed"), [(1, 0), (4, 0), (15, 6)])
def test_the_rao_is_the_sum_of_shifted_elevations(k, speed):
    rao = pickle.loads(pickle.dumps(group_rao(k, period=9, speed=speed)))
    omega = np.append(OMEGA[::50], math.tau / 9)
    met = dlg.encounter_frequency(omega, heading=180, speed=speed)
    assert rao(omega) == pytest.approx(np.exp(9j * np.outer(met, range(k))).sum(axis=1), abs=1e-9)


@pytest.mark.parametrize(("k", "speed"), [(1, 0), (5, 0), (9, 5)])
def test_the_expected_group_is_the_shifted_autocorrelation(k, speed):
    wave = expected_group(SEA, k, period=11, level=3 * k, speed=speed)
    met = dlg.encounter_frequency(OMEGA, heading=180, speed=speed)
    assert wave.elevation(T)[0] == pytest.approx(shape(k, 11, 3 * k, met), abs=0.01)


@pytest.mark.parametrize("k", [1, 6, 15])
def test_group_waves_average_to_the_expected_shape(k):
    waves = group_waves(SEA, k, exposure=1800, n=4000, rng=1)
    assert waves.elevation(12 * np.arange(k)).sum(axis=1) == pytest.approx(waves.extremes)
    expected = shape(k, 12, waves.extremes.mean())
    assert waves.elevation(T).mean(axis=0) == pytest.approx(expected, abs=0.04 * expected.max())


def test_the_default_period_is_the_one_that_the_ship_meets():
    wave = expected_group(SEA, 2, tev=3, speed=8)
    period = math.tau / dlg.encounter_frequency(math.tau / 12, heading=180, speed=8)
    assert wave.elevation([0, period]).sum() == pytest.approx(3 * wave.sigma)


def planted():
    t = np.arange(100, 1900, 0.8)
    values = 7 + np.random.default_rng(1).normal(0, 0.05, t.size)
    for start, height in (500.3, 2.0), (1200.1, 3.0):
        inside = (t > start - 2.5) & (t < start + 42.5)
        values += height * np.cos(math.tau * (t - start) / 10) * inside
    return dlg.Record(t, values)


def test_planted_groups_are_found_and_ranked():
    groups = find_groups(planted(), 5, period=10, n=3)
    assert groups.start[:2] == pytest.approx([1200.1, 500.3], abs=0.3)
    assert groups.height == pytest.approx([3, 2, 0], abs=0.15)
    assert groups.elevation(10 * np.arange(5)).mean(axis=1) == pytest.approx(groups.height)
    assert np.isnan(groups.elevation([-2000])).all()
    assert "highest at t = 1200" in repr(groups)
    assert find_groups(planted(), 5).period == pytest.approx(10, rel=0.05)


def test_groups_in_a_random_record_have_the_expected_shape():
    omega, rng = math.tau * np.fft.rfftfreq(2**19, 1.0), np.random.default_rng(2)
    noise = rng.standard_normal(2 * omega.size).view(complex)
    values = np.fft.irfft(np.sqrt(SEA(omega) * omega[1]) * noise) * 2**18
    groups = find_groups(dlg.Record(np.arange(values.size), values), 5, period=12, n=600)
    assert np.diff(np.sort(groups.start)).min() > 4 * 12
    expected = shape(5, 12, 5 * groups.height.mean())
    inside = (T > -6) & (T < 54)  # beside a group the sea is calmer, or the group would be there
    assert np.nanmean(groups.elevation(T[inside]), axis=0) == pytest.approx(
        expected[inside], abs=0.3
    )
    assert 3.7 < groups.sigmas[0] < 5.5


def test_a_flat_record_has_no_groups():
    assert not find_groups(dlg.Record(np.arange(100), np.zeros(100)), 2, period=10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: group_rao(0, period=10), "k must be at least 1"),
        (lambda: group_rao(2.5, period=10), "k must be a whole number"),
        (lambda: group_rao(10**6, period=10), "up to 200"),
        (lambda: group_rao(3, period=-1), "period must be positive"),
        (lambda: group_waves(6, 3, tev=3), "sea must be a spectrum"),
        (lambda: group_waves(SEA, 3, tev=3, heading=0, speed=18.7), "keeps pace"),
        (lambda: expected_group(SEA, 3), "exactly one of"),
        (lambda: find_groups(np.zeros(9), 3), "must be a dlg.Record"),
        (lambda: find_groups(planted(), 5, period=400), "must fit in the record"),
        (lambda: find_groups(planted(), 5, period=1), "over two time steps"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(dlg.InputError, match=message):
        call()
