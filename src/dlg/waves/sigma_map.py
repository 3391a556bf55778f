"""A response's standard deviation over heading and speed, to find the governing course."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, held_warnings
from dlg.linear.rao import RAO, require_rao
from dlg.linear.response import response_spectrum, water_depth
from dlg.linear.spectrum import Spectrum


@dataclass(frozen=True, eq=False)
class SigmaMap:
    """A response's standard deviation in one sea, over headings and speeds.

    Attributes
    ----------
    headings : ndarray
        The headings in degrees, where 180 is head seas.
    speeds : ndarray
        The speeds, in m/s.
    sigma : ndarray
        The standard deviations in `unit`, shaped (speeds, headings). They are NaN where they are
        not known.
    name, unit : str
        The name and the unit of the response.
    """

    headings: Real
    speeds: Real
    sigma: Real
    name: str = "response"
    unit: str = ""

    def __post_init__(self) -> None:
        for name in ("headings", "speeds"):
            vars(self)[name] = _checks.vector(name, getattr(self, name))
        vars(self)["sigma"] = np.array(self.sigma, float)  # JSON's null becomes NaN
        if self.sigma.shape != (self.speeds.size, self.headings.size):
            raise InputError("sigma must have a row for each speed and a column for each heading")

    @classmethod
    def from_points(
        cls, points: Iterable[tuple[float, float, float]], name: str, unit: str
    ) -> "SigmaMap":
        """Make a map from scattered points. Of several at one place, the largest counts.

        Parameters
        ----------
        points : list of tuple
            The heading in degrees, the speed in m/s and the standard deviation of each point.
        name : str
            The name of the response, for labels.
        unit : str
            The unit of the response, for labels.

        Returns
        -------
        SigmaMap
            The map, with NaN where there is no point.
        """
        heading, speed, value = np.array(list(points), float).T
        headings, column = np.unique(heading % 360, return_inverse=True)
        speeds, row = np.unique(speed, return_inverse=True)
        sigma = np.full((speeds.size, headings.size), np.nan)
        np.fmax.at(sigma, (row, column), value)
        return cls(headings, speeds, sigma, name, unit)


def sigma_map(
    sea: Spectrum,
    rao: RAO,
    *,
    headings: ArrayLike | None = None,
    speeds: ArrayLike | None = None,
    depth: float | None = None,
) -> SigmaMap:
    """Give a response's standard deviation at each heading and speed that its RAO can serve.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO
        The response.
    headings : array_like, optional
        The headings, in degrees. The default is those of the RAO's table, or else every 15 degrees.
    speeds : array_like, optional
        The speeds, in m/s. The default is those that the RAO holds.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.

    Returns
    -------
    SigmaMap
        The map, which `dlg.plot.sigma_polar` draws.
    """
    rao = require_rao("rao", rao)
    if headings is None:
        headings = getattr(rao, "headings", np.union1d(np.arange(0, 360, 15), rao.heading % 360))
    angles = _checks.vector("headings", headings)
    paces = _checks.vector(
        "speeds", getattr(rao, "speeds", [rao.speed]) if speeds is None else speeds
    )
    water = water_depth(rao, depth)
    response_spectrum(sea, rao, water)  # raises and warns, once, about the sea and the RAO
    with held_warnings():
        sigma = [[_sigma(sea, rao, b, u, water) for b in angles] for u in paces]
    return SigmaMap(angles, paces, np.array(sigma), rao.name, rao.unit)


def _sigma(sea: Spectrum, rao: RAO, heading: float, speed: float, depth: float) -> float:
    try:
        moved = rao.at(heading=heading, speed=speed)
    except InputError:
        return math.nan
    try:
        return math.sqrt(response_spectrum(sea, moved, depth).moment(0))
    except InputError:
        return math.nan if np.abs(moved.values).max() > 1e-6 * np.abs(rao.values).max() else 0.0
