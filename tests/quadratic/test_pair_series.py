import os
import signal
import threading
import time

import numpy as np
import pytest
from pair_sums import double_sum

import dlg
from dlg.linear.components import Components
from dlg.quadratic.series import bound_waves, pair_series


def noise(rng, *shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def grids(n):
    even = 0.3 + 1.7 * np.arange(n) / n
    return {
        "even": even,
        "falling": even[::-1],
        "head seas": even + 0.6 * even**2,
        "overtaken": even - 0.9 * even**2,
        "clustered": np.repeat([0.4, 0.5, 1.3], n)[::3] * 1.0,
        "all alike": np.full(n, 0.7),
    }


TIMES = {
    "even": np.arange(-60, 60, 0.5),
    "late": 1e4 + np.arange(100.0),
    "one": np.array([3.0]),
    "scattered": np.array([40.0, -3, 2e6, 0.1, -7e5, 0.1]),
}


@pytest.mark.parametrize("times", TIMES)
@pytest.mark.parametrize("grid", grids(1))
def test_against_every_term(grid, times):
    rng = np.random.default_rng(2)
    for n, waves in [(1, 1), (2, 3), (33, 9), (210, 2)]:
        omega, t = grids(n)[grid], TIMES[times]
        c, (plus, minus) = noise(rng, waves, n), noise(rng, 2, n, n)
        both = pair_series(omega, c, t, q_sum=plus, q_difference=minus)
        slow = pair_series(omega, c, t, q_difference=minus.real)
        fast = pair_series(omega, c, t, q_sum=plus)
        close = {"rtol": 0, "atol": 1e-7 * n}
        np.testing.assert_allclose(both, double_sum(omega, c, t, plus, minus), **close)
        np.testing.assert_allclose(slow, double_sum(omega, c, t, 0 * plus, minus.real), **close)
        np.testing.assert_allclose(fast, double_sum(omega, c, t, plus, 0 * minus), **close)


@pytest.mark.parametrize("grid", ["even", "overtaken"])
def test_many_waves_are_the_same_on_any_threads(grid):
    rng = np.random.default_rng(3)
    omega, c, q, t = grids(100)[grid], noise(rng, 270, 100), noise(rng, 2, 100, 100), TIMES["late"]
    one, three = (
        pair_series(omega, c, t, q_sum=q[0], q_difference=q[1], threads=n) for n in (1, 3)
    )
    np.testing.assert_array_equal(one, three)
    np.testing.assert_allclose(one[250:], double_sum(omega, c[250:], t, *q), atol=1e-5)


def test_nothing_to_sum():
    assert not pair_series([0.5, 0.6], [1, 1], [0, 1]).any()
    assert pair_series([0.5], [1], [], q_sum=[[1]]).shape == (1, 0)
    assert pair_series([0.5], np.empty((0, 1)), [0], q_sum=[[1]]).shape == (0, 1)


@pytest.mark.parametrize(
    ("c", "q", "words"),
    [
        ([1, 1, 1], np.eye(2), r"coefficients are shaped \(1, 3\)"),
        ([1, 1], np.eye(3), r"q_sum is shaped \(3, 3\)"),
        ([1, 1], [[1, np.nan], [0, 0]], "q_sum holds"),
    ],
)
def test_bad_input_is_named(c, q, words):
    with pytest.raises(dlg.InputError, match=words):
        pair_series([0.5, 0.6], c, [0], q_sum=q)


@pytest.mark.parametrize("speed", [0, 5])
def test_an_interrupt_ends_a_sum_of_minutes(speed):
    omega = np.linspace(0.3, 2, 200_000)
    components = Components(omega, 0 * omega + 0.01, 0 * omega, 0, speed, 30, 100)
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    before, start = signal.signal(signal.SIGINT, signal.default_int_handler), time.process_time()
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            bound_waves(components, components.amplitude, omega[None], np.arange(9.0), cutoff=3)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, before)
    assert time.process_time() - start < 10
