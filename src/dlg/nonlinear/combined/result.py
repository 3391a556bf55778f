"""What every method of `failure_probability` returns."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.nonlinear.combined.configurations import Configurations
from dlg.nonlinear.combined.margin import Margin, MarginFunction
from dlg.nonlinear.combined.surrogates import Surrogate
from dlg.nonlinear.records import recentre
from dlg.waves.ensemble import Ensemble

KEPT_WAVES = 200


class Reusable(Protocol):
    """Waves that can be judged against any margin."""

    def reassess(self, margin: MarginFunction) -> "FailureProbability": ...


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FailureProbability:
    """The probability of failure within an exposure, and the failures that make it up.

    Attributes
    ----------
    probability : float
        The probability of at least one failure.
    interval : pair of float
        Its 95 % confidence interval.
    method : str
        The method that found it.
    exposure : float
        The exposure, in seconds.
    simulated_time : float
        The seconds of sea that were simulated.
    names, units : tuple of str
        The names and units of the loads.
    waves : Ensemble
        A fair sample of the waves that cause failure, each at its worst at t = 0.
    points : ndarray
        Where each of those waves crosses the failure surface, in the loads' units and shaped
        (waves, loads).
    surrogates : tuple of Surrogate
        NL-DLG's surrogates, each with its share of the failures.
    """

    probability: float
    interval: tuple[float, float]
    method: str
    exposure: float
    simulated_time: float
    names: tuple[str, ...]
    units: tuple[str, ...]
    waves: Ensemble
    points: Real
    surrogates: tuple[Surrogate, ...] = ()
    _bank: Reusable | None = None
    _cluster: Callable[[], Configurations] | None = None

    @cached_property
    def configurations(self) -> Configurations:
        """How the maxima of NL-DLG's surrogates cluster, and Seyffert's estimate from that."""
        if self._cluster is None:
            raise InputError(f"method {self.method!r} has no surrogates; use method='nl-dlg'")
        return self._cluster()

    def with_margin(self, margin: MarginFunction) -> "FailureProbability":
        """Judge the same NL-DLG waves against another failure surface.

        Parameters
        ----------
        margin : callable
            The new margin, which is positive where the structure fails.

        Returns
        -------
        FailureProbability
            The result for that surface.
        """
        if self._bank is None:
            raise InputError(f"method {self.method!r} keeps too few waves; use method='nl-dlg'")
        return self._bank.reassess(margin)

    def __repr__(self) -> str:
        low, high = self.interval
        return (
            f"FailureProbability({self.probability:.3g} in {self.exposure / 3600:.4g} h, 95 % "
            f"interval {low:.3g} to {high:.3g}, method={self.method!r}, "
            f"{self.simulated_time / 3600:,.0f} h simulated)"
        )


def failures(
    margin: Margin, waves: Ensemble, moments: Real, method: str, seed: int
) -> tuple[Ensemble, Real]:
    """Waves shifted so that their `moments` of failure are at t = 0, and their crossing points."""
    loads, points = margin.loads, np.empty((margin.loads.rank, 0))
    if len(waves):
        waves = recentre(waves, moments)
        # Interpolation may have put a grazing wave on the wrong side of the surface.
        waves = waves[margin(loads.states(waves, np.zeros(1)))[:, 0] > 0]
    if len(waves):
        points = _crossings(margin, waves)
    # The ensemble's own response is the load that is furthest out, on average, at failure.
    heights = loads.mixing @ points
    sizes = np.abs(heights).sum(axis=1) / max(len(waves), 1)
    lead = int(sizes.argmax())
    waves = replace(
        waves,
        transfer=loads.transfer[lead],
        sigma=float(loads.sigma[lead]),
        tev=float(sizes[lead]),
        method=method,
        side="max" if heights[lead].sum() >= 0 else "min",
        name=loads.names[lead],
        unit=loads.raos[lead].unit,
        seed=seed,
    )
    return waves, _checks.frozen(loads.values(points).T)


def _crossings(margin: Margin, waves: Ensemble) -> Real:
    """The states at which the waves last entered the failure region before t = 0."""
    step = margin.loads.step / 4
    t = step * np.arange(-math.ceil(margin.loads.memory / step), 1, dtype=np.float64)
    states = margin.loads.states(waves, t)[:, :, ::-1]
    back, rows = np.maximum((margin(states) <= 0).argmax(axis=1), 1), np.arange(len(waves))
    safe, failed = states[:, rows, back], states[:, rows, back - 1]
    for _ in range(30):
        middle = (safe + failed) / 2
        fails = margin(middle) > 0
        safe, failed = np.where(fails, safe, middle), np.where(fails, middle, failed)
    return failed
