import numpy as np
import pytest

import dlg
from dlg.waves.sigma_map import SigmaMap, sigma_map

SEA = dlg.bretschneider(hs=4, tp=9)  # its own sigma is 1 m


def table(speed):
    gains = (1 + speed) * np.array([[1, 0, 3]] * 2)
    return dlg.DirectionalRAO([0.01, 70], [0, 90, 180], gains, symmetry="even", speed=speed)


def test_the_grid_is_the_tables():
    sigmas = sigma_map(SEA, dlg.over_speeds([table(0), table(2)]))
    assert (sigmas.headings.tolist(), sigmas.speeds.tolist()) == ([0, 90, 180, 270], [0, 2])
    np.testing.assert_allclose(sigmas.sigma, [[1, 0, 3, 0], [3, 0, 9, 0]], rtol=1e-3)


def test_what_the_rao_does_not_hold_is_unknown():
    rao = dlg.RAO([0.01, 70], [2, 2], heading=135)
    sigmas = sigma_map(SEA, rao, headings=[0, 135], speeds=[0, 5])
    np.testing.assert_allclose(sigmas.sigma, [[np.nan, 2], [np.nan, np.nan]], rtol=1e-3)


def test_points_are_laid_on_a_grid():
    sigmas = SigmaMap.from_points([(-90, 0, 1), (270, 0, 2), (0, 5, 3)], "roll", "rad")
    np.testing.assert_array_equal(sigmas.sigma, [[np.nan, 2], [3, np.nan]])
    with pytest.raises(dlg.InputError, match="a row for each speed"):
        SigmaMap([0, 90], [0], [[1], [2]])
