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
    """The distribution of the largest response in an exposure, and waves that cause it."""

    method: str
    exposure: float
    """In seconds."""
    simulated_time: float
    """Seconds that the system was run for, warm-ups and training included."""
    runs: int
    failures: int
    """Runs that raised or returned NaN. Each counts as beyond every level, but screening leaves
    out those that raised."""
    failure_reasons: Mapping[str, int]
    waves: Ensemble
    """A sample of the waves that cause the maximum, each with the system's peak at t = 0."""
    maxima: Real
    """The system's peak in each of those waves; infinite if it fails at t = 0."""
    start: Real
    """When each wave's run began, in seconds. Starting there again gives the same peak."""
    dt: float
    """The time step of the runs, in seconds."""
    t: Real
    """Times around the peak, in seconds."""
    response: Real
    """The system's response to each wave at those times; NaN beyond the ends of its run."""
    details: Chains | Scan | Iterations | Screened | None
    """How the method went. Monte Carlo has nothing to add."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every warning that came with this result."""
        return self.waves.provenance.warnings or ()

    @property
    def screened(self) -> Screened:
        """The `details` of a result that came from screening; any other raises an error."""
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
