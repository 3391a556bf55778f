"""A few waves that stand for an ensemble.

The response that will be measured is not known, so it is replaced by a family of likely ones: the
design response with its spectrum tilted, its phase turned and some of the wave mixed in. The waves
are the support points (Mak and Joseph, 2018) of those responses' peaks: their distribution is as
near as it can be to the ensemble's, for each response of the family.
"""

import math
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.synthesis import synthesize
from dlg.waves.peaks import nearest_peaks
from dlg.waves.wave_set import WaveSet

_Waves = TypeVar("_Waves", bound=WaveSet)
_FAMILY, _MOST_CANDIDATES, _STARTS, _SWEEPS = 48, 2000, 8, 5
_WINDOW = np.arange(-40, 41) / 16  # mean periods of the response
_TILT, _TURN, _MIXED = 1.0, 0.8, 0.4
_OWN_SHARE, _GIVEN_SHARE = 0.25, 8.0  # of the design response, and of `by`, against the family


def choose(waves: _Waves, n: int, by: ArrayLike | None) -> _Waves:
    from scipy.spatial.distance import cdist

    n = _checks.count("n", n)
    if n > len(waves):
        raise InputError(f"n is {n}, and there are only {len(waves)} waves; make some hundreds")
    sign = 1 if waves.side == "max" else -1
    given = waves.score if by is None else _checks.vector("by", by)
    if given is not None and given.size != len(waves):
        raise InputError(f"by has {given.size} values; give one for each of {len(waves)} waves")
    lead = sign * nearest_peaks(waves)[0] if given is None else sign * given
    finite = lead[np.isfinite(lead)] if np.isfinite(lead).any() else np.zeros(1)
    lead = np.nan_to_num(lead, nan=finite.min(), posinf=finite.max(), neginf=finite.min())
    count = min(len(waves), max(_MOST_CANDIDATES, n))
    pool = np.argsort(lead, kind="stable")[
        ((np.arange(count) + 0.5) * len(waves) / count).astype(int)
    ]
    shares = np.ones(count) if waves.weight is None else waves.weight[pool]

    family = _standard(_family_peaks(waves[pool], sign)) / _FAMILY
    modelled = given is not None or not waves.transfer.any()  # a QTF is a model in itself
    own = _standard(lead[None, pool]) * (_GIVEN_SHARE if modelled else _OWN_SHARE)
    figures = np.vstack([family, own]).T
    order = np.argsort(figures.sum(axis=1), kind="stable")
    pool, figures, shares = pool[order], figures[order], shares[order] / shares.sum()
    picks, weights = _support_points(cdist(figures, figures, "cityblock"), shares, n)
    rank = np.argsort(picks)
    return replace(waves[pool[picks[rank]]], weight=weights[rank])


def weighted_quantile(values: Real, weights: Real, q: float) -> float:
    """Each value stands at the middle of its weight, with straight lines between them."""
    order = np.argsort(values)
    middles = (np.cumsum(weights[order]) - weights[order] / 2) / weights.sum()
    at = float(np.interp(q, middles, np.arange(order.size)).round(9))
    low, high = values[order[[math.floor(at), math.ceil(at)]]].tolist()
    return float(low + high if math.isinf(low + high) else low + (at % 1) * (high - low))


def _family_peaks(waves: WaveSet, sign: int) -> Real:
    """Shaped (responses, waves). The family is always the same, so the choice is too."""
    sea, rng = waves.components, np.random.default_rng(0)
    energy = np.abs(sea.amplitude * waves.transfer) ** 2
    energy = energy if energy.any() else sea.amplitude**2
    mean = float(np.average(sea.omega, weights=energy))
    met = max(float(np.average(np.abs(sea.omega_e), weights=energy)), mean / 4)
    tilt, t = np.log(np.clip(sea.omega / mean, 1 / math.e, math.e)), 2 * math.pi / met * _WINDOW
    peaks = []
    for _ in range(_FAMILY):
        slopes = rng.normal(size=4).view(complex)
        own = sign * waves.transfer * np.exp(_TILT * slopes[0] * tilt + 1j * _TURN * rng.normal())
        own /= max(float(np.linalg.norm(sea.amplitude * own)), 1e-300)
        wave = np.exp(slopes[1] * tilt + 2j * math.pi * rng.random()) / np.linalg.norm(
            sea.amplitude
        )
        transfer = own + _MIXED * rng.random() * wave
        peaks.append(synthesize(sea.omega_e, waves.amplitude, waves.phase, t, transfer).max(axis=1))
    return np.array(peaks)


def _standard(rows: Real) -> Real:
    """Each row in its own standard deviations, or zero if it does not vary."""
    spread = rows.std(axis=1, keepdims=True)
    varies = spread > 1e-6 * np.abs(rows).max(axis=1, keepdims=True)
    return np.asarray((rows - rows.mean(axis=1, keepdims=True)) / np.where(varies, spread, np.inf))


def _support_points(distance: Real, shares: Real, n: int) -> tuple[NDArray[np.intp], Real]:
    """The picks with the least energy distance to all, of candidates in rising order."""
    weights, rng = np.full(n, 1 / n), np.random.default_rng(0)
    to_all, found = distance @ shares, []
    for _ in range(_STARTS):
        places = np.cumsum(weights) - weights * rng.random(n)
        picks = (places * len(shares)).astype(np.intp)
        for _ in range(_SWEEPS):
            for at in range(n):
                others = np.arange(n) != at
                cost = to_all - weights[others] @ distance[picks[others]]
                cost[picks[others]] = np.inf
                picks[at] = cost.argmin()
        gap = 2 * to_all[picks] @ weights - weights @ distance[np.ix_(picks, picks)] @ weights
        found.append((float(gap), picks))
    return min(found, key=lambda each: each[0])[1], weights
