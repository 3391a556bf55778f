"""Writes two made-up inputs of the manual: a site's site.csv, and a ship's bending.csv."""

from pathlib import Path

import numpy as np
from scipy import signal, stats

import dlg

SPEED = 2.57  # m/s, which is the class rule's 5 knots


def buoy(years=15, seed=1):
    """Three-hourly times, Hs and Tz. Hs has Weibull's law, and storms last about a day."""
    rng, count = np.random.default_rng(seed), round(2922 * years)
    scores = signal.lfilter([0.19**0.5], [1, -0.9], rng.standard_normal((2, count)))
    hs = stats.weibull_min.isf(stats.norm.sf(scores[0]), 1.5, scale=2.4)
    tz = (4 + 6.5 * np.sqrt(hs / 9.81)) * np.exp(0.2 / (1 + 0.4 * hs) * scores[1])
    return np.datetime64("2005-01-01T00:00") + np.timedelta64(3, "h") * np.arange(count), hs, tz


def write_buoy(path, years=15):
    rows = (f"{t},{max(hs, 0.01):.2f},{tz:.2f}\n" for t, hs, tz in zip(*buoy(years), strict=True))
    Path(path).write_text("time,Hs (m),Tz (s)\n" + "".join(rows))


def write_ship(path):
    """A bulk carrier's bending moment at 5 knots, from dlg's closed form."""
    omega, bending = np.linspace(0.1, 2.5, 97), dlg.cort_bending(speed=SPEED)
    rows = ["heading,speed (m/s),omega (rad/s),bending amplitude (MN m/m),phase lead (deg)\n"]
    for heading in range(0, 360, 15):
        for w, h in zip(omega, bending(omega, heading), strict=True):
            size, phase = abs(h) / 1e6, np.angle(h, deg=True)
            rows.append(f"{heading},{SPEED},{w:.3f},{size:.6g},{phase:.2f}\n")
    Path(path).write_text("".join(rows))


if __name__ == "__main__":
    write_buoy("site.csv")
    write_ship("bending.csv")
