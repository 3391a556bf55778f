"""Forristall's crests, against the paper's formulas summed here and a worked example."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import dlg
from dlg.extremes import YEAR, Climate, long_term, short_term


def crests_above(level, sea, depth, law):
    """The expected number in each second."""
    s1, w1 = 2 * math.pi * sea.hs / (9.81 * sea.t1**2), 2 * math.pi / sea.t1
    k1 = brentq(lambda k: 9.81 * k * math.tanh(k * depth) - w1**2, 1e-4, 10)
    ur = sea.hs / (k1**2 * depth**3)
    if law == "forristall-2d":
        alpha, beta = 0.3536 + 0.2892 * s1 + 0.1060 * ur, 2 - 2.1597 * s1 + 0.0968 * ur**2
    else:
        alpha = 0.3536 + 0.2568 * s1 + 0.0800 * ur
        beta = 2 - 1.7912 * s1 - 0.5302 * ur + 0.2824 * ur**2
    return math.exp(-((level / (alpha * sea.hs)) ** beta)) / sea.tz


@pytest.mark.parametrize(("depth", "median"), [(None, 9.90), (30, 10.43)])
def test_the_largest_crest_of_an_hour_in_a_sea_of_ten_metres(depth, median):
    omega = np.linspace(0.3, 1.5, 1201)
    shape = dlg.jonswap(hs=10, tp=12, gamma=3.3)(omega)
    sea = dlg.TabulatedSpectrum(omega, shape * 2.5**2 / np.trapezoid(shape, omega))
    storm = short_term(sea, crests="forristall-2d", depth=depth)
    assert storm.maximum("1h").median == pytest.approx(median, abs=0.01)


@pytest.mark.parametrize("law", ["forristall-2d", "forristall-3d"])
def test_a_storm_and_a_lifetime_match_the_sum(law):
    seas = [dlg.jonswap(hs=hs, tp=tp).cut(3) for hs, tp in [(3, 8), (7, 11), (8, 14)]]
    shares = [0.9, 0.08, 0.02]
    storm = short_term(seas[1], crests=law, depth=35, mean=1.5)
    assert storm.rate(9.5) == pytest.approx(crests_above(8, seas[1], 35, law), rel=1e-3)
    once = storm.maximum("3h").characteristic
    assert 10800 * crests_above(once - 1.5, seas[1], 35, law) == pytest.approx(1, rel=1e-3)
    assert storm.maximum("3h", clumping=True).median < storm.maximum("3h").median
    level = long_term(Climate(seas, shares), crests=law, depth=35).return_level(10)
    rate = np.dot(shares, [crests_above(level, sea, 35, law) for sea in seas])
    assert rate * 10 * YEAR == pytest.approx(1, rel=5e-3)


def test_what_the_laws_do_not_cover():
    sea = dlg.jonswap(hs=10, tp=12)
    for wrong in ({"rao": dlg.cort_bending()}, {"skewness": 0.1}):
        with pytest.raises(dlg.InputError, match="wave itself"):
            short_term(sea, crests="forristall-3d", **wrong)
    with pytest.raises(dlg.InputError, match="not troughs"):
        short_term(sea, crests="forristall-3d").mirrored()
    with pytest.warns(dlg.DesignWarning, match="Ursell number"):
        short_term(sea, crests="forristall-3d", depth=12)
