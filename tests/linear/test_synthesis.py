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
    "unsorted": np.random.default_rng(0).uniform(-50, 50, 700),
    "uneven, many segments": np.cumsum(np.random.default_rng(0).exponential(0.1, 9001)),
    "uneven, dense": np.sort(np.random.default_rng(0).uniform(0, 2, 9001)),
    "clusters, with twins": np.add.outer([-3000, 0, 40, 2500], np.arange(200) // 2 * 0.07).ravel(),
    "fine steps": np.arange(9001) * 1e-4,
    "few": np.array([-7, 0.5, 0.6, 90]),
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


@pytest.mark.parametrize("times", ["several segments", "uneven", "uneven, many segments", "few"])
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


@pytest.mark.parametrize("times", ["even", "uneven", "several segments", "uneven, many segments"])
def test_one_component_at_the_highest_frequency_keeps_the_error_small(times):
    """The window is at its worst at the edge of the band and at the ends of a segment."""
    for top in np.geomspace(0.5, 60, 12):
        omega, amplitude = np.linspace(0.1, top, 100), np.arange(100) == 99
        series = synthesize(omega, amplitude, np.zeros(100), TIMES[times])[0]
        assert np.abs(series - np.cos(top * TIMES[times])).max() < 2e-10


def test_a_batch_of_many_series_shares_its_segments():
    omega, amplitude, phase, transfer = case(531, 40)
    t = TIMES["uneven, many segments"][:4200]
    expected = plain_sum(omega, amplitude, phase, t, transfer)
    series = synthesize(omega, amplitude, phase, t, transfer)
    assert np.abs(series - expected).max() < 1e-10 * np.abs(expected).max()


def test_phases_of_many_turns_keep_their_meaning_until_they_lose_it():
    phase, one = np.array([[-1e5], [np.pi / 2], [-np.pi], [7.5 * np.pi], [12345.678]]), np.ones(1)
    assert np.abs(synthesize(one, one, phase, np.zeros(1)) - np.cos(phase)).max() < 3e-11
    with pytest.raises(dlg.InputError, match="range"):
        synthesize(one, one, phase * 1e200, np.zeros(1))
