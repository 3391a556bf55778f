"""The work that compare.py times in each build, on one thread. It prints JSON.

The jobs run on release 0.1.0 and on every later commit. A job returns a function of the
call's number, and that returns a figure on which the builds should agree.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import dlg

T = np.linspace(-50, 50, 2048)
OMEGA = np.linspace(0.1, 3.0, 60)
HEADINGS = np.arange(0.0, 181.0, 15.0)


def heave(hull, heading=180.0):
    """Each hull has a natural frequency of its own, near 0.65 rad/s."""
    ratio = OMEGA / (0.65 + 0.02 * np.sin(hull))
    k = OMEGA**2 / 9.81
    along = 25 * k * np.cos(np.radians(heading))
    return np.exp(-8 * k - along**2 / 4 + 0.2j * along) / (1 - ratio**2 + 0.3j * ratio)


def one_wave(**options):
    """a new sea and 60-point RAO: one 3-hour wave and its series"""

    def call(i):
        sea = dlg.jonswap(hs=6 + np.cos(i), tp=11 + np.sin(2 * i))
        waves = dlg.generate(sea, dlg.RAO(OMEGA, heave(i)), exposure=10800, n=1, rng=i, **options)
        waves.response(T)
        return waves.level

    return call


def raw_wave():
    """the same without a true crest, on as few components as the release takes"""
    return one_wave() if dlg.__version__ == "0.1.0" else one_wave(raw=True)


def lifetime():
    """a new 13-heading RAO: the 25-year level, 100 waves and their series"""
    hs, tz = np.arange(0.5, 17)[:, None], np.arange(3.5, 19)
    share = hs**0.5 * np.exp(-((hs / 3) ** 1.5) - np.log(tz / (6 + 0.45 * hs)) ** 2 / 0.05)
    site = dlg.ScatterDiagram(hs[:, 0], tz, np.round(1e6 * share / share.sum()), period_kind="tz")

    def call(i):
        rao = dlg.DirectionalRAO(OMEGA, HEADINGS, heave(i, HEADINGS[:, None]).T)
        waves = dlg.lifetime_waves(site, rao, years=25, headings=HEADINGS, n=100, rng=i)
        waves.response(T)
        return waves.level

    return call


def command():
    """`dlg generate` as a whole process, the README's example"""
    rao = Path(__file__).resolve().parents[1] / "examples/heave.csv"
    words = "--hs 6 --tp 11 --exposure 3h -n 1000 -o waves.nc"

    def call(i):
        with tempfile.TemporaryDirectory() as folder:
            line = [sys.executable, "-m", "dlg", "generate", "--rao", rao, *words.split()]
            subprocess.run(line, cwd=folder, check=True, capture_output=True)
            return None if i else dlg.load(Path(folder, "waves.nc")).level

    return call


def series(n=2000, t=T):
    """2,000 series, N = 501, 2,048 even steps"""
    sea, ship = dlg.bretschneider(hs=5.58, tp=8.8), dlg.cort_bending()
    waves = dlg.generate(sea, ship, tev=5, components=501, n=n, method="slepian", rng=1)
    return lambda i: waves.response(t)[0, t.size // 2]


def uneven_series():
    """2,000 series, N = 501, 2,048 uneven times"""
    return series(t=np.sort(np.random.default_rng(1).uniform(-50, 50, T.size)))


def two_series():
    """2 series, N = 501, 2,048 even steps"""
    return series(n=2)


def amplitudes(size):
    return np.sqrt(dlg.bretschneider(hs=1, tp=8.106)(np.linspace(0.451, 4.005, size)))


def sampling():
    """10,000 joint samples, N = 501"""
    a = amplitudes(501)
    return lambda i: np.cos(dlg.sample_phases(a, tev=5, n=10_000, rng=i)[0]) @ a


def fit():
    """fit, N = 101, TEV 5"""
    a = amplitudes(101)
    return lambda i: dlg.fit_phases(a, tev=5).cost


JOBS = [one_wave, raw_wave, lifetime, command, series, uneven_series, two_series, sampling, fit]


def measure(job, seconds=0.5):
    """The median, since the calls differ. The first one loads modules, and is not timed."""
    call, times = job(), []
    figure = call(0)
    while len(times) < 2 or sum(times) < seconds:
        start = time.perf_counter()
        call(len(times) + 1)
        times.append(time.perf_counter() - start)
    return {"work": job.__doc__, "seconds": statistics.median(times), "figure": float(figure)}


if __name__ == "__main__":
    warnings.simplefilter("ignore", dlg.DesignWarning)
    print(json.dumps(measure({job.__name__: job for job in JOBS}[sys.argv[1]])))
