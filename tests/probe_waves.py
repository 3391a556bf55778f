"""Design waves whose response is the elevation at a probe that the ship carries.

A solver's elevation formula alone can then find the extreme, whatever the heading and speed.
"""

import numpy as np

import dlg
from dlg.linear.discretize import discretize
from dlg.linear.formula_rao import FormulaRAO

PROBE = (30.0, 10.0)  # forward and to port
SEA = dlg.jonswap(hs=4, tp=10)


def at_probe(waves):
    b = np.radians(waves.direction)
    return np.exp(-1j * waves.k * (PROBE[0] * np.cos(b) + PROBE[1] * np.sin(b)))


def probe_waves(sea=SEA, heading=180, speed=0, depth=None, n=3, **grid):
    rao = FormulaRAO(at_probe, [0, 100], heading=heading, speed=speed)
    parts = discretize(sea, [rao], depth=depth, **grid)
    transfer, rng = parts.transfer(rao), np.random.default_rng(1)
    return dlg.Ensemble(
        components=parts,
        amplitude=parts.amplitude * rng.uniform(0.5, 1.5, (n, len(parts))),
        phase=rng.normal(0, 0.3, (n, len(parts))) - np.angle(transfer),
        transfer=transfer,
        sigma=sea.hs / 4,
        tev=4,
        method="test",
        name="probe",
        unit="m",
    )
