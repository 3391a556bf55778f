import numpy as np
import pytest

import dlg


@pytest.mark.parametrize("depth", [0.05, 8, 300, 1e5])
def test_wave_number_solves_the_dispersion_relation(depth):
    omega = np.append(0, np.geomspace(1e-4, 50, 300))
    k = dlg.wave_number(omega, depth=depth)
    np.testing.assert_allclose(9.81 * k * np.tanh(k * depth), omega**2, rtol=1e-13)


def test_deep_water_is_the_default_and_shapes_are_kept():
    omega = np.arange(6.0).reshape(2, 3)
    np.testing.assert_allclose(dlg.wave_number(omega), omega**2 / 9.81)
    assert dlg.wave_number(2.0, depth=np.inf) == pytest.approx(4 / 9.81)


def test_encounter_frequency_keeps_its_sign():
    met = dlg.encounter_frequency([[1.0], [2.0]], heading=[180, 90, 0], speed=9.81)
    np.testing.assert_allclose(met, [[2, 1, 0], [6, 2, -2]], atol=1e-14)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"depth": 0}, "depth must be positive"),
        ({"speed": np.nan}, "speed must be a finite"),
        ({"heading": [1, 2, 3]}, "heading"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(dlg.InputError, match=message):
        dlg.encounter_frequency([1, 2], **{"heading": 0, "speed": 1, **options})
