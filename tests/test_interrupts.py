"""Ctrl-C stops a long compiled call, and leaves the library fit for the next one."""

import signal
import threading
import time

import numpy as np
import pytest
import thesis

import dlg
from dlg.extremes.storms.target import LargestOfM
from dlg.linear.synthesis import synthesize

pytestmark = pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="sends SIGINT")


def series():
    """Times too far apart for the FFT."""
    omega, t = np.linspace(0.5, 3, 100_000), np.geomspace(1, 1e11, 100_000)
    synthesize(omega, np.ones(omega.size), np.zeros((16, omega.size)), t, threads=2)


def flow():
    waves = dlg.generate(dlg.jonswap(hs=4, tp=10), tev=4, n=1, components=20_000, rng=1)
    x = np.linspace(-5000, 5000, 2000)
    return waves.flow(np.linspace(0, 9, 3000), x, x[::-1], -1.0).pressure


# Left alone, each of these takes ten seconds or more.
LONG = {
    "series": series,
    "flow": flow,
    "fit": lambda: dlg.fit_phases(thesis.amplitudes(100_001), tev=5),
    "batch": lambda: dlg.fit_batch([(thesis.amplitudes(100_001), 5)] * 5, threads=2),
    "brute force": lambda: dlg.brute_force(thesis.amplitudes(3001), tev=5, n=3, threads=2),
    "target": lambda: LargestOfM(5).cf(np.ones(10_000_000)),
    "q*": lambda: dlg.phase_cf(1.0, np.ones(200_000), ordinates=200_000),
}


def seconds_to_stop(work, error=KeyboardInterrupt):
    """Of processor time after the signal, which a busy machine does not stretch."""
    start, done = time.process_time(), threading.Event()

    def interrupt():
        while time.process_time() < start + 0.25:
            if done.wait(0.02):
                return
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    sender = threading.Thread(target=interrupt)
    sender.start()
    try:
        with pytest.raises(error):
            work()
    finally:
        done.set()
        sender.join()
    return time.process_time() - start - 0.25


@pytest.fixture(autouse=True)
def usual_handler():
    """A job in the background starts with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("name", LONG)
def test_ctrl_c_stops_a_long_call(name):
    assert seconds_to_stop(LONG[name]) < 2  # on two threads
    assert dlg.sample_phases(thesis.amplitudes(101), tev=4, n=3, rng=1).shape == (3, 101)


def test_a_handler_that_does_not_raise_lets_the_sampler_go_on():
    calls = []

    def handler(*_):
        calls.append(time.process_time())
        if len(calls) == 2:
            raise TimeoutError
        threading.Timer(0.02, signal.raise_signal, [signal.SIGINT]).start()

    signal.signal(signal.SIGINT, handler)
    a = thesis.amplitudes(1001)
    assert seconds_to_stop(lambda: dlg.sample_phases(a, tev=5, n=250_000), TimeoutError) < 1.5
    assert len(calls) == 2
