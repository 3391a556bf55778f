import numpy as np
import pytest

import dlg
from dlg.linear.synthesis import synthesize


def plain_sum(omega, amplitude, phase, t, transfer):
    return (amplitude * np.exp(1j * phase) * transfer @ np.exp(1j * np.outer(omega, t))).real


def case(n, size, own_amplitudes=False):
    rng = np.random.default_rng(n + size)
    omega = rng.uniform(-3, 14, size)
    omega[0] = 0  # a ship that keeps pace with a wave
    amplitude = rng.uniform(0, 1, (n, size) if own_amplitudes else size)
    transfer = rng.normal(size=size) + 1j * rng.normal(size=size)
    return omega, amplitude, rng.uniform(-np.pi, np.pi, (n, size)), transfer


TIMES = {
    "even": np.linspace(-50, 50, 2048),
    "odd length": np.arange(-20, 33.3, 0.1),
    "several segments": np.linspace(0, 900, 9001),
    "coarser than the waves": np.arange(300) * 1.7,
    "backward": np.linspace(40, -10, 200),
    "uneven": np.sort(np.random.default_rng(0).uniform(-50, 50, 301)),
    "nearly even": np.linspace(-50, 50, 300) + 1e-7 * (np.arange(300) == 7),
    "one": np.array([3.0]),
    "one, repeated": np.full(100, 3.0),
}


@pytest.mark.parametrize("times", TIMES)
@pytest.mark.parametrize(("n", "size", "own"), [(1, 1, False), (11, 101, True), (3, 700, False)])
def test_series_equal_the_plain_sum(times, n, size, own):
    omega, amplitude, phase, transfer = case(n, size, own)
    expected = plain_sum(omega, amplitude, phase, TIMES[times], transfer)
    series = synthesize(omega, amplitude, phase, TIMES[times], transfer)
    assert np.abs(series - expected).max() < 1e-10 * np.abs(expected).max()


@pytest.mark.parametrize("times", ["several segments", "uneven"])
def test_thread_count_changes_no_bit(times):
    omega, amplitude, phase, transfer = case(43, 300)
    one, three = (synthesize(omega, amplitude, phase, TIMES[times], transfer, k) for k in (1, 3))
    assert np.array_equal(one, three)


@pytest.mark.parametrize("times", ["even", "uneven"])
def test_a_nan_phase_is_refused(times):
    omega, amplitude, phase, transfer = case(9, 100)
    phase[8, 5] = np.nan
    with pytest.raises(dlg.InputError, match="NaN"):
        synthesize(omega, amplitude, phase, TIMES[times], transfer)
