"""Gaussian waves conditioned on a true crest of the response at t = 0."""

import math

import numpy as np

from dlg import _core
from dlg._types import Complex, Real, Side
from dlg.linear.components import Components
from dlg.waves.sampling import empty_rows, row_blocks


def phase_lead(transfer: Complex, side: Side) -> Real:
    """What to take from a response phase to get the wave's. A trough is half a turn on."""
    return np.angle(transfer) + (math.pi if side == "min" else 0.0)


def crest_waves(
    components: Components,
    transfer: Complex,
    tev: float,
    n: int,
    seed: int,
    *,
    side: Side = "max",
    fixed_height: bool = False,
    first: int = 0,
    threads: int = 0,
) -> tuple[Real, Real]:
    """Amplitudes and phases of the incident waves, each shaped (n, N).

    The crest is `tev` sigmas high if `fixed_height`, and else follows `LargestCrest(tev)`.
    """
    size = len(components)
    amplitude, phase = empty_rows(n, size, copies=2), empty_rows(n, size)
    response, lead = components.amplitude * np.abs(transfer), phase_lead(transfer, side)
    for rows in row_blocks(n, size):
        skipped = first + rows.start
        gain = amplitude[rows]
        crest = (response, components.omega_e, tev, fixed_height)
        _core.draw_slepian(*crest, seed, skipped, lead, threads, gain, phase[rows])
        gain *= components.amplitude
    return amplitude, phase
