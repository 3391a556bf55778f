"""The stationarity test and the match distance of Edwards (2021), chapter 6."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.nonlinear.distribution import Distribution

_STARTS = 20  # of the moving window, in one length of it


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Stationarity:
    """The outcome of the test of a response's moving root mean square (RMS).

    Attributes
    ----------
    t : ndarray
        The centres of the windows, in seconds from the first sample.
    rms : ndarray
        The RMS about the mean of all the records, in the response's unit and shaped (records,
        len(t)).
    principal : float
        The most probable RMS, which is that of the dominant attractor.
    threshold : float
        The RMS above which a record has left that attractor.
    excursions : tuple of int
        How often each record's RMS rose through the threshold.
    """

    t: Real
    rms: Real
    principal: float
    threshold: float
    excursions: tuple[int, ...]

    @property
    def stationary(self) -> bool:
        """Whether no record has an excursion."""
        return not any(self.excursions)

    def __repr__(self) -> str:
        return (
            f"Stationarity(principal={self.principal:.4g}, threshold={self.threshold:.4g}, "
            f"{sum(self.excursions)} excursions in {len(self.excursions)} records)"
        )


def stationarity(
    series: ArrayLike, *, dt: float, window: float = 500.0, deviations: float = 10.0
) -> Stationarity:
    """Count the excursions of a response to a larger attractor, such as a second resonance.

    An excursion starts when the moving root mean square (RMS) rises through a threshold. It ends
    when the RMS is halfway back, so that a ripple does not count twice.

    Parameters
    ----------
    series : array_like
        One record, or rows of them, each at least ten windows long.
    dt : float
        The time step, in seconds.
    window : float, default 500.0
        The length of the moving window, in seconds.
    deviations : float, default 10.0
        How far the threshold lies above the most probable RMS, in standard deviations of the
        dominant attractor's moving RMS.

    Returns
    -------
    Stationarity
        The moving RMS, and the number of excursions in each record.
    """
    records = np.atleast_2d(_checks.real_array("series", series))
    dt, deviations = _checks.positive("dt", dt), _checks.positive("deviations", deviations)
    size = round(_checks.positive("window", window) / dt)
    if records.ndim != 2 or not records.size or size < 2 or records.shape[1] < 10 * size:
        raise InputError(
            f"series is shaped {records.shape}; it must be rows of at least 10 windows, and a "
            f"window of {window:g} s must hold two or more samples"
        )
    starts, mean = (
        np.arange(0, records.shape[1] - size + 1, max(1, size // _STARTS)),
        records.mean(),
    )
    energy = (np.append(0, np.cumsum((row - mean) ** 2)) for row in records)
    rms = np.sqrt([(total[starts + size] - total[starts]) / size for total in energy])
    principal, spread = _dominant(rms.ravel(), records.size // size)
    threshold = principal + deviations * max(spread, 1e-6 * principal)
    return Stationarity(
        t=dt * (starts + (size - 1) / 2),
        rms=rms,
        principal=principal,
        threshold=threshold,
        excursions=tuple(_excursions(row, (principal + threshold) / 2, threshold) for row in rms),
    )


def _dominant(rms: Real, independent: int) -> tuple[float, float]:
    """The highest peak of the density, and the standard deviation of what belongs to that peak."""
    sample = Distribution.of_sample(rms)
    smooth = Distribution(
        levels=sample.levels, probability=sample.probability, band=None, size=independent
    )
    below = rms[rms <= smooth.mode]
    levels = smooth.mode + np.sqrt(np.mean((below - smooth.mode) ** 2)) * np.linspace(0, 20, 400)
    density = smooth.pdf(levels)
    return smooth.mode, float(
        rms[rms <= levels[np.argmin(density > 0.01 * density[0]) or -1]].std()
    )


def _excursions(rms: Real, low: float, high: float) -> int:
    out = (rms > high)[(rms > high) | (rms < low)]
    return int(np.count_nonzero(np.diff(out.astype(int), prepend=0) > 0))


def match_distance(a: Distribution | ArrayLike, b: Distribution | ArrayLike) -> float:
    """Give the area between two distribution functions, as a measure of how far apart they are.

    Parameters
    ----------
    a, b : SystemMaximum or array_like
        Each is a result of `exposure_maximum`, or a sample of maxima.

    Returns
    -------
    float
        The area, in the response's unit. It is infinite if the two differ in their probability of
        failure.
    """
    first, second = (
        given
        if isinstance(given, Distribution)
        else Distribution.of_sample(_checks.vector(n, given))
        for n, given in (("a", a), ("b", b))
    )
    if abs(first.failure_probability - second.failure_probability) > 1e-12:
        return math.inf
    x = np.union1d(first.levels[1:], second.levels[1:])
    return float(np.abs(first.cdf(x[:-1]) - second.cdf(x[:-1])) @ np.diff(x))
