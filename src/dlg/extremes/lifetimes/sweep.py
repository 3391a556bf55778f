"""Sigma and the crossing rate of one response in many seas, on many headings, at once."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._types import Real
from dlg.linear.dispersion import encounter_frequency
from dlg.linear.interpolation import trapezoid_weights
from dlg.linear.rao import RAO, in_depth, rao_knots
from dlg.linear.spectrum import Spectrum, sea_family, sea_knots, spreading

_FINEST_STEP = 0.004  # in ln(omega): a twentieth of the width of a JONSWAP peak


@dataclass(frozen=True)
class HsRelation:
    """Mao and Rychlik's stand-in for an RAO: a standard deviation in proportion to Hs.

    The response crosses zero as often as the ship meets a wave of the sea's period Tz.

    Parameters
    ----------
    coefficient : float or callable
        The response's standard deviation per metre of Hs, or a function of the heading (degrees)
        and the speed (m/s) that gives it.
    name : str, default "response"
        The name of the response, for labels.
    unit : str, default ""
        The unit of the response, for labels.
    """

    coefficient: float | Callable[[float, float], float]
    _: KW_ONLY
    name: str = "response"
    unit: str = ""

    def __post_init__(self) -> None:
        if not callable(self.coefficient):
            _checks.positive("coefficient", self.coefficient)

    def _at(self, heading: float, speed: float) -> float:
        value = self.coefficient(heading, speed) if callable(self.coefficient) else self.coefficient
        return _checks.not_negative(f"coefficient at heading {heading:g}", value)


def sweep(
    seas: Sequence[Spectrum], response: RAO | HsRelation, headings: Real, speed: float, depth: float
) -> Real:
    """The moments m0 and m2 in encounter frequency, shaped (2, seas, headings)."""
    if isinstance(response, HsRelation):
        hs, tz = np.array([(sea.hs, sea.tz) for sea in seas]).T[:, :, None]
        sigma = hs * [response._at(float(heading), speed) for heading in headings]
        met = encounter_frequency(2 * math.pi / tz, heading=headings, speed=speed, depth=depth)
        return np.array([sigma**2, (sigma * met) ** 2])
    rao = in_depth(response.at(heading=float(headings[0]), speed=speed), depth)
    # A climate has few shapes of sea, each at many heights, so one of each is integrated.
    keys, heights = zip(*map(sea_family, seas), strict=True)
    first: dict[Hashable, int] = {}
    like = np.array([first.setdefault(key, i) for i, key in enumerate(keys)])
    alike: defaultdict[bytes, list[int]] = defaultdict(list)
    for i in first.values():
        alike[spreading(seas[i], np.ones(1), 0.0)[0].tobytes()].append(i)
    moments = np.empty((2, len(seas), headings.size))
    for group in alike.values():
        moments[:, group] = _sweep_alike([seas[i] for i in group], rao, headings, depth)
    height = np.array(heights)
    return np.asarray(moments[:, like] * ((height / height[like]) ** 2)[:, None])


def _sweep_alike(seas: Sequence[Spectrum], rao: RAO, headings: Real, depth: float) -> Real:
    """For seas that share their directions, the RAO is evaluated once and the sums are products."""
    angles = spreading(seas[0], np.ones(1), 0.0)[0]
    directions, column = np.unique(
        np.round(headings[:, None] + angles, 7) % 360, return_inverse=True
    )
    column = column.reshape(headings.size, angles.size)
    omega = _shared_frequencies(seas, rao_knots(rao, directions))
    if omega.size < 2:
        return np.zeros((2, len(seas), headings.size))
    h = rao(omega, directions[:, None])  # a direction at a time, which is the quicker order
    gain = (h.real**2 + h.imag**2).T
    met = omega[:, None]
    if rao.speed:
        met = encounter_frequency(met, heading=directions, speed=rao.speed, depth=depth)
    kernels = np.array([gain, gain * met**2])
    energy = np.array([sea(omega) for sea in seas]) * trapezoid_weights(omega)
    unspread = energy @ kernels

    def moments(i: int) -> Real:
        shares = spreading(seas[i], omega, 0.0)[1]
        if angles.size == 1 or shares.strides[0] == 0:  # the same spreading at every frequency
            return np.asarray(unspread[:, i, column] @ shares[0])
        return _sum_over_angles((shares.T * energy[i]) @ kernels, column)

    return np.stack([moments(i) for i in range(len(seas))], axis=1)


def _sum_over_angles(pairs: Real, column: NDArray[np.intp]) -> Real:
    """From (2, angles, directions) to (2, headings): each angle meets one direction."""
    return np.asarray(pairs[:, np.arange(column.shape[1]), column].sum(axis=2))


def _shared_frequencies(seas: Sequence[Spectrum], table: Real) -> Real:
    """The RAO's knots, with as many of the seas' as resolve them all."""
    knots = np.unique(np.concatenate([sea_knots(sea) for sea in seas]))
    steps = np.floor(np.log(np.maximum(knots, 1e-9)) / _FINEST_STEP)
    omega = np.union1d(knots[np.diff(steps, prepend=-np.inf) > 0], np.append(table, knots[-1]))
    low, high = max(knots[0], table[0]), min(knots[-1], table[-1])
    return np.asarray(omega[(omega >= low) & (omega <= high)])
