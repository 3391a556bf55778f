import math

import numpy as np
import pytest
from scipy import stats

import dlg
from dlg.nonlinear import match_distance, stationarity
from dlg.nonlinear.distribution import Distribution


def noise(*shape):
    return np.random.default_rng(1).standard_normal(shape)


def test_a_stationary_record_has_no_excursion():
    test = stationarity(5 + 2 * noise(100_000), dt=1)
    assert test.stationary
    assert test.principal == pytest.approx(2, rel=0.02)
    assert test.threshold - test.principal == pytest.approx(10 * 2 / math.sqrt(1000), rel=0.15)


def test_bursts_are_counted_and_do_not_move_the_threshold():
    x = noise(2, 100_000)
    calm = stationarity(x, dt=1)
    for start in (10_000, 40_000, 70_000):
        x[1, start : start + 8000] *= 4
    test = stationarity(x, dt=1)
    assert test.excursions == (0, 3)
    assert test.threshold == pytest.approx(calm.threshold, rel=0.03)
    assert test.t[np.argmax(test.rms[1] > test.threshold)] == pytest.approx(9800, abs=100)


def test_a_constant_record_is_stationary():
    assert stationarity(np.ones(6000), dt=1).stationary


@pytest.mark.parametrize("series", [noise(900), noise(2, 2, 9000), np.full(9000, np.nan)])
def test_an_unfit_record_is_refused(series):
    with pytest.raises(dlg.InputError, match="series"):
        stationarity(series, dt=1)


def test_match_distance_is_the_wasserstein_distance():
    a, b = noise(300), 1 + 2 * noise(77)
    assert match_distance(a, Distribution.of_sample(b)) == pytest.approx(
        stats.wasserstein_distance(a, b)
    )
    assert match_distance(a, Distribution.of_sample(np.append(b, np.inf))) == math.inf


def test_a_samples_interval_is_the_distribution_free_one():
    x = noise(100)
    expected = stats.quantile_test(x, p=0.8).confidence_interval(0.95)
    assert Distribution.of_sample(x, band=True).interval(0.8) == pytest.approx(tuple(expected))


def test_the_density_keeps_two_attractors_apart():
    x = noise(1000)
    x[:400] += 20
    both = Distribution.of_sample(x)
    assert both.mode == pytest.approx(0, abs=0.3)
    assert both.pdf([0, 10, 20]) == pytest.approx([0.24, 0, 0.16], abs=0.04)
