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
    """Find extreme phases by brute force, as Alford did, to check the samplers against.

    It keeps the largest of m = 1 / (1 - Phi(tev)) sums with uniform phases, n times over. That
    takes n m draws for each component, which limits it to a TEV of about 4.

    Parameters
    ----------
    amplitudes : array_like
        The amplitudes of the response's components, in any unit.
    tev : float
        The target extreme value (TEV), in standard deviations of the response.
    n : int, default 1000
        The number of largest sums to keep.
    bins : int, default 50
        The number of bins in each phase's histogram.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.

    Returns
    -------
    object
        A result with `m`; the kept `phase` in radians, shaped (n, components); their sums
        `extremes`, in standard deviations; each component's `histograms` from -pi to pi; the phase
        parameter `lam` that fits each; and the Kullback-Leibler `divergence` that each fit leaves.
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
