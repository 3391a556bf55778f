"""The direct simulation of Alford's chapter 2, against which the phase laws are judged."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _core
from dlg._types import Real, Rng
from dlg.errors import InputError
from dlg.extremes.storms.target import LargestOfM
from dlg.waves.amplitudes import checked_amplitudes, in_sigmas
from dlg.waves.sampling import empty_rows
from dlg.waves.seeds import seed_from

_MOST_DRAWS = 1e12  # a quarter of an hour on one core


@dataclass(frozen=True, eq=False)
class BruteForce:
    """The phases that gave the largest of m sums, n times over."""

    m: int
    phase: Real = field(repr=False)
    """(n, N)."""
    extremes: Real = field(repr=False)
    """Those sums, in sigmas."""
    histograms: Real = field(repr=False)
    """(N, bins): the share of each component's phases in equal bins from -pi to pi."""
    lam: Real = field(repr=False)
    """The modified Gaussian law nearest to each histogram."""
    divergence: Real = field(repr=False)
    """The Kullback-Leibler divergence that each of those fits leaves."""


def brute_force(
    amplitudes: ArrayLike,
    *,
    tev: float,
    n: int = 1000,
    bins: int = 50,
    rng: Rng = None,
    threads: int | None = None,
) -> BruteForce:
    """Keep the largest of m = 1 / (1 - Phi(tev)) sums with uniform phases, n times.

    It takes n m N draws, which limits it to a TEV of about 4.
    """
    a, m = in_sigmas(checked_amplitudes(amplitudes)), math.floor(LargestOfM(tev).m)
    n, bins = _checks.count("n", n), _checks.count("bins", bins, least=2, most=10_000)
    if n * m * a.size > _MOST_DRAWS or m >= 2**31:
        raise InputError(
            f"brute force at tev={tev:g} takes {n * m * a.size:.2g} draws; lower tev or n, or use "
            "sample_phases, whose joint law gives the same phases directly"
        )
    seed, phase = seed_from(rng), empty_rows(n, a.size, copies=2)
    _core.largest_of(a, m, seed, 0, _checks.threads(threads), phase)
    histograms = _core.phase_histograms(phase, bins)
    lam, left = np.array([_core.fit_histogram(share) for share in histograms]).T
    return BruteForce(m, *map(_checks.frozen, (phase, np.cos(phase) @ a, histograms, lam, left)))


def divergence(p: ArrayLike, q: ArrayLike) -> float:
    """The Kullback-Leibler divergence of q from p, for weights on the same bins."""
    result = _core.divergence(*(_checks.vector("p and q", x) for x in np.broadcast_arrays(p, q)))
    return result if result < np.finfo(float).max else math.inf
