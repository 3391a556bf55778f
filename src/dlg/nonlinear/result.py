"""What every method of `exposure_maximum` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.rao import RAO
from dlg.nonlinear.distribution import Distribution
from dlg.nonlinear.screening.details import Screened
from dlg.waves.ensemble import Ensemble
from dlg.waves.provenance import Provenance

if TYPE_CHECKING:
    from dlg.extremes.storms.crossings import ExposureMaximum


@dataclass(frozen=True, eq=False, kw_only=True)
class Chains:
    """How subset simulation went."""

    window: float
    """In seconds."""
    medians: Real
    """The median of the exposure maximum by each independent repeat."""
    acceptance: Real
    """At each level after the first, the share of moves accepted."""
    memory: Real
    """At each such level, the correlation between a chain's two ends, in the waves that move."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Scan:
    """How MUELS went. Frequencies are in rad/s, and dampings are ratios to critical."""

    crossing_frequency: float
    """2 pi times the rate at which the training runs crossed their mean upward."""
    tev: float
    form: str
    contour: Real
    """(m, 2): natural frequency and damping of linear systems with that rate, in no order."""
    systems: Real
    """(k, 2): those that were tried."""
    modes: Real
    """The most probable maximum that each of them gave."""
    best: int
    """The row of `systems` that made the result."""
    event_share: float | None
    """The share of its waves that passed the event check, if there was one."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Iterations:
    """How SGIM went."""

    tev: float
    medians: Real
    """Of the maximum, at each iteration."""
    distances: Real
    """The match distance between each iteration and the next, in response units."""
    converged: bool
    rao: RAO
    """The last transfer function, from the wave to the response's normal score."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SystemMaximum(Distribution):
    """The distribution of a system's largest response in an exposure, and waves that cause it.

    `exposure_maximum` returns it. Its levels are in the system's own unit.

    Attributes
    ----------
    levels, probability : ndarray
        The distribution function, as rising levels and the probability of staying at or below each.
    band : pair of ndarray or None
        The 95 % interval of that probability, if the method has one.
    size : int
        The probabilities are resolved to one part in so many.
    method : str
        The method that found it.
    exposure : float
        The exposure, in seconds.
    simulated_time : float
        The seconds that the system was run for, with warm-ups and training included.
    runs : int
        The number of runs of the system.
    failures : int
        The runs that raised an error or returned NaN. Each counts as beyond every level, except
        that screening leaves out those that raised.
    failure_reasons : mapping
        How many runs failed for each reason.
    waves : Ensemble
        A sample of the waves that cause the maximum, each with the system's peak at t = 0.
    maxima : ndarray
        The system's peak in each of those waves. It is infinite if the system fails at t = 0.
    start : ndarray
        When each wave's run began, in seconds. Starting there again gives the same peak.
    dt : float
        The time step of the runs, in seconds.
    t : ndarray
        Times around the peak, in seconds.
    response : ndarray
        The system's response to each wave at those times. It is NaN beyond the ends of the run.
    details : object
        How the method went. Monte Carlo has nothing to add, and gives None. See `screened` for
        screening.
    """

    method: str
    exposure: float
    simulated_time: float
    runs: int
    failures: int
    failure_reasons: Mapping[str, int]
    waves: Ensemble
    maxima: Real
    start: Real
    dt: float
    t: Real
    response: Real
    details: Chains | Scan | Iterations | Screened | None

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every warning that came with this result."""
        return self.waves.provenance.warnings or ()

    @property
    def screened(self) -> Screened:
        """The `details` of a result that came from screening; any other raises an error.

        Its `values` map ``"median"``, ``"mean"``, ``"most probable"`` and ``"90 %"`` to estimates
        with a `value`, `low` and `high`. Its `trusted` is false if a check has failed, and `doubts`
        says which. Its `channels` give each other response at the peak of each wave, and `history`
        gives the median after each round.
        """
        if not isinstance(self.details, Screened):
            raise InputError(f'this result is of method="{self.method}", not "screening"')
        return self.details

    def noting(self, more: Provenance) -> "SystemMaximum":
        """Add to what the waves record of their origin.

        Parameters
        ----------
        more : Provenance
            The facts to add.

        Returns
        -------
        SystemMaximum
            The same result, with those facts in the provenance of its waves.
        """
        return replace(self, waves=self.waves.noting(more))

    @property
    def _resolved(self) -> int:
        # Screening's runs lie near the median, and its far tail is an extrapolation.
        return 20 if self.method == "screening" else self.size

    @property
    def _independent(self) -> int:
        # The records of a chain are alike, so they are worth far fewer than their number.
        if self.method == "screening":  # its curve is smooth already
            return 2000
        return min(self.size, 60) if self.method == "subset" else self.size

    def extrapolate(self, exposure: float | str) -> "ExposureMaximum":
        """Extrapolate Monte Carlo's maxima to a longer exposure, by a fitted GEV law.

        The law's shape is held, so an attractor that the sample never reached is missed.

        Parameters
        ----------
        exposure : float or str
            The time spent in the sea, in seconds or as text such as ``"3h"``.

        Returns
        -------
        ExposureMaximum
            The law of the largest response in that exposure.
        """
        from dlg.extremes.storms.fits import fit_gev

        if self.method != "monte-carlo" or self.failures:
            raise InputError(
                'a GEV law needs a sample of maxima; use method="monte-carlo", with no failed runs'
            )
        return fit_gev(self.levels[1:], block=self.exposure).maximum(exposure)

    def __repr__(self) -> str:
        interval = " ({:.4g} to {:.4g})".format(*self.interval(0.5)) if self.band else ""
        return (
            f"SystemMaximum(method={self.method!r}, exposure={self.exposure:g} s, "
            f"median={self.quantile(0.5):.4g}{interval}, "
            f"simulated_time={self.simulated_time:.3g} s, "
            f"failures={self.failures} of {self.runs} runs, {len(self.waves)} waves)"
            + "".join(f"\nwarning: {text}" for text in self.warnings)
        )
