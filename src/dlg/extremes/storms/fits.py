"""Laws fitted to crests, block maxima and peaks by maximum likelihood."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special, stats

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.extremes.storms.crossings import Crossings, ExposureMaximum, span
from dlg.extremes.storms.tail import RecordTail

# Below -1 the likelihood has no maximum, and above 1 the law has no mean.
_SHAPES = (-1.0, 1.0)
_IMPOSSIBLE = 1e30
_FEW = 60  # below this many values the chi-square rule is too narrow, and Student's t replaces it
_FAR = 4  # record lengths


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Crossings):
    """A law that was fitted to crests, block maxima or peaks.

    Attributes
    ----------
    law : str
        One of ``"weibull"``, ``"gumbel"``, ``"gev"`` and ``"pareto"``.
    location, scale : float
        The law's location and scale, in the unit of the values.
    shape : float
        The law's shape. For the GEV and Pareto laws a positive shape is a heavy tail. That is
        SciPy's sign for ``genpareto``, and the opposite of its sign for ``genextreme``.
    frequency : float
        The number of crests, blocks or peaks per second.
    sample : ndarray
        The values that were fitted.
    fixed_shape : bool
        Whether the shape was given, and not fitted.
    """

    law: str
    location: float
    scale: float
    shape: float
    frequency: float
    sample: Real = field(default_factory=lambda: np.empty(0))
    fixed_shape: bool = False
    _tail: RecordTail | None = None
    """Of the record that the values came from, if they did."""

    def maximum(self, exposure: float | str) -> ExposureMaximum:
        """Extrapolate the law to the largest value in an exposure.

        Parameters
        ----------
        exposure : float or str
            The time spent in the sea, in seconds or as text such as ``"3h"``.

        Returns
        -------
        ExposureMaximum
            The law of the largest value. A warning says if the exposure far outruns the record.
        """
        largest = super().maximum(exposure)
        if self._tail is not None and largest.exposure > _FAR * self._tail.duration:
            warn(
                f"an exposure of {span(largest.exposure)} is "
                f"{largest.exposure / self._tail.duration:.3g} times the record's "
                f"{span(self._tail.duration)}, so a fitted extreme hangs on the law's shape and "
                "may be far off; go by its interval, or give a longer record"
            )
        return largest

    def interval(
        self, q: float, *, exposure: float | str, confidence: float = 0.95
    ) -> tuple[float, float]:
        """Give confidence limits on a quantile of the largest value in an exposure.

        They come from the profile likelihood. For a fit to a record, they also span the limits that
        its highest peaks give with the tail's shape left open. They then hold even if the law is
        wrong or the crests come in groups.

        Parameters
        ----------
        q : float
            The quantile's probability, above 0 and below 1.
        exposure : float or str
            The time spent in the sea, in seconds or as text such as ``"3h"``.
        confidence : float, default 0.95
            The probability that the limits hold the true value.

        Returns
        -------
        pair of float
            The lower and upper limits, in the unit of the values. A limit that cannot be set is
            infinite.
        """
        q, confidence = _checks.probability("q", q), _checks.probability("confidence", confidence)
        spare = max(self.sample.size - 3, 1) if self.sample.size < _FEW else math.inf
        drop = float(stats.t.ppf((1 + confidence) / 2, spare)) ** 2 / 2
        largest = self.maximum(exposure)
        best, exposure = float(largest.quantile(q)), largest.exposure
        if not self.sample.size:
            raise InputError("this law was not fitted to a sample, so it has no interval")
        if best <= self._floor:
            raise InputError(f"quantile {q:g} lies below the fitted values; use a longer exposure")
        period = exposure / -math.log(q)
        low, high = (self._limit(best, period, drop, side) for side in (-1, 1))
        if self._tail is None:
            return low, high
        least, most = self._tail.limits(q, exposure, confidence)
        return min(low, least), max(high, most)

    def _limit(self, best: float, period: float, drop: float, side: int) -> float:
        """Walk away from the estimate until the likelihood has fallen by `drop`."""
        ceiling, nearest = self._misfit() + drop, self

        def excess(level: float) -> float:
            nonlocal nearest
            trial = nearest._best_through(level, period)
            with np.errstate(all="ignore"):
                misfit = trial._misfit()
            if misfit < ceiling:
                nearest = trial
            return min(misfit - ceiling, 100.0)

        inner, step = best, self.scale / math.sqrt(self.sample.size)
        for _ in range(30):
            outer = max(inner + side * step, (inner + self._floor) / 2)
            if excess(outer) > 0:
                return float(optimize.brentq(excess, inner, outer, xtol=1e-3 * step))
            inner, step = outer, 1.7 * step
        return math.inf if side > 0 else self._floor

    def _best_through(self, level: float, period: float) -> "Fit":
        """The likeliest law of this kind that crosses `level` once in `period` seconds."""
        variate = math.log(self.frequency * period)
        return _likeliest(lambda free: self._through(level, variate, free), self._freedom)

    @property
    def _freedom(self) -> int:
        """How many parameters stay free once one level is fixed."""
        return 0 if self.fixed_shape else 1

    def _through(self, level: float, variate: float, free: Real) -> "Fit":
        """A law that puts `level` at the variate; near this one if `free` is near zero."""
        law = replace(self, shape=self.shape + float(free.sum()))
        return replace(law, scale=(level - self.location) / law._reduced(variate))

    def _misfit(self) -> float:
        """Minus the log-likelihood."""
        if not 0 < self.scale < math.inf:
            return _IMPOSSIBLE
        total = -float(self._log_density((self.sample - self.location) / self.scale).sum())
        return total + self.sample.size * math.log(self.scale) if total < math.inf else _IMPOSSIBLE

    @abstractmethod
    def _log_density(self, z: Real) -> Real:
        """Of the standardized sample."""

    @abstractmethod
    def _reduced(self, variate: float) -> float:
        """(level - location) / scale, where the rate is frequency * exp(-variate)."""

    def _level(self, log_rate: float) -> float:
        level = self.location + self.scale * self._reduced(math.log(self.frequency) - log_rate)
        return max(level, self._floor)

    @property
    def _floor(self) -> float:
        return self.location

    @property
    def _spread(self) -> float:
        return self.scale

    def __repr__(self) -> str:
        return (
            f"Fit({self.law!r}, location={self.location:.4g}, scale={self.scale:.4g}, "
            f"shape={self.shape:.4g}, one value in {1 / self.frequency:.4g} s)"
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class WeibullFit(Fit):
    censored: tuple[int, float] = (0, 0.0)
    """How many crests count only as lying below a threshold, and that threshold."""

    def _misfit(self) -> float:
        count, threshold = self.censored
        misfit = super()._misfit()
        if count and misfit < _IMPOSSIBLE:
            reduced = np.power((threshold - self.location) / self.scale, self.shape)
            misfit -= count * float(np.log(-np.expm1(-reduced)))
        return misfit

    def _log_rate(self, level: Real) -> Real:
        z = np.maximum(level - self.location, 0) / self.scale
        return math.log(self.frequency) - z**self.shape

    def _reduced(self, variate: float) -> float:
        return float(np.maximum(variate, 0) ** np.divide(1, self.shape))

    def _log_density(self, z: Real) -> Real:
        return np.asarray(np.log(self.shape) + (self.shape - 1) * np.log(z) - z**self.shape)


class _ParetoFit(Fit):
    def _variate(self, z: Real) -> Real:
        if abs(self.shape) < 1e-12:
            return z
        with np.errstate(divide="ignore"):  # beyond the law's end
            return np.log1p(np.maximum(self.shape * z, -1)) / self.shape

    def _log_rate(self, level: Real) -> Real:
        z = (np.maximum(level, self._floor) - self.location) / self.scale
        return math.log(self.frequency) - self._variate(z)

    def _reduced(self, variate: float) -> float:
        return variate * float(special.exprel(self.shape * variate))

    def _log_density(self, z: Real) -> Real:
        inside = _SHAPES[0] < self.shape < _SHAPES[1]
        return -(1 + self.shape) * self._variate(z) if inside else np.full_like(z, -np.inf)

    def _moments(self, exposure: float) -> tuple[float, float]:
        """The largest value is GEV with the same shape, whatever the exposure."""
        count = self.frequency * exposure
        location = self.location + self.scale * self._reduced(math.log(count))
        mean, variance = stats.genextreme.stats(
            -self.shape, location, self.scale * count**self.shape
        )
        return float(mean), math.sqrt(variance) if self.shape < 0.5 else math.inf


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _PeaksFit(_ParetoFit):
    """How often peaks come is uncertain too: their count has Poisson's law."""

    duration: float

    def _misfit(self) -> float:
        expected = self.frequency * self.duration / self.sample.size
        return super()._misfit() + self.sample.size * (expected - 1 - math.log(expected))

    @property
    def _freedom(self) -> int:
        return super()._freedom + 1

    def _through(self, level: float, variate: float, free: Real) -> Fit:
        law = replace(self, frequency=self.frequency * math.exp(free[0]))
        return Fit._through(law, level, max(variate + free[0], 1e-9), free[1:])


class _GevFit(_ParetoFit):
    @property
    def _floor(self) -> float:
        return self.location + self.scale * self._reduced(-50.0)

    def _log_density(self, z: Real) -> Real:
        return super()._log_density(z) - np.exp(-self._variate(z))

    @property
    def _freedom(self) -> int:
        return super()._freedom + 1

    def _through(self, level: float, variate: float, free: Real) -> Fit:
        # A second level, inside the sample, is nearly independent of the first; the scale is not.
        anchor = 0.0 if abs(variate) > 1 else -1.0 if variate > 0 else 1.0
        held = self.location + self.scale * (self._reduced(anchor) + free[0])
        law = replace(self, shape=self.shape + float(free[1:].sum()))
        scale = (level - held) / (law._reduced(variate) - law._reduced(anchor))
        return replace(law, location=held - scale * law._reduced(anchor), scale=scale)


def fit_weibull(
    crests: ArrayLike, *, duration: float, location: float = 0.0, above: float | None = None
) -> Fit:
    """Fit the Weibull law exp(-((x - location) / scale)^shape) to all the crests of a record.

    Parameters
    ----------
    crests : array_like
        The height of every crest, in any unit.
    duration : float
        The length of the whole record, in seconds.
    location : float, default 0.0
        The record's mean level.
    above : float, optional
        Crests up to this level are counted, but their heights are ignored, so that ripples do not
        bend the tail.

    Returns
    -------
    Fit
        The fitted law, whose `maximum` extrapolates it to any exposure.
    """
    location = _checks.finite("location", location)
    sample = _sample("crests", crests, 5)
    if sample.min() <= location:
        raise InputError(
            f"crests must lie above location = {location:g}, but one is {sample.min():g}; "
            "give the record's mean level as location"
        )
    size = float(sample.mean()) - location
    shape, _, scale = stats.weibull_min.fit((sample - location) / size, floc=0)
    fit = WeibullFit(
        law="weibull",
        location=location,
        scale=float(scale) * size,
        shape=float(shape),
        frequency=sample.size / _checks.positive("duration", duration),
        sample=sample,
    )
    if above is None:
        return fit
    high = _sample(f"crests above {above}", sample[sample > _checks.finite("above", above)], 5)
    start = replace(fit, sample=high, censored=(sample.size - high.size, float(above)))

    def law(free: Real) -> Fit:
        factors = np.exp(free).tolist()
        return replace(start, shape=fit.shape * factors[0], scale=fit.scale * factors[1])

    return _likeliest(law, 2)


def fit_gumbel(maxima: ArrayLike, *, block: float) -> Fit:
    """Fit Gumbel's law to the maxima of independent blocks.

    Parameters
    ----------
    maxima : array_like
        The largest value of each block, in any unit.
    block : float
        The length of one block, in seconds.

    Returns
    -------
    Fit
        The fitted law, whose `maximum` extrapolates it to any exposure.

    Examples
    --------
    >>> fit = dlg.extremes.fit_gumbel([8.1, 9.4, 8.7, 10.2, 8.9, 9.1], block=3600)
    >>> round(fit.maximum("3h").median, 1)
    9.6
    """
    sample = _sample("maxima", maxima, 3)
    location, scale = stats.gumbel_r.fit(stats.zscore(sample))
    return _GevFit(
        law="gumbel",
        location=float(sample.mean() + location * sample.std()),
        scale=float(scale * sample.std()),
        shape=0.0,
        frequency=1 / _checks.positive("block", block),
        sample=sample,
        fixed_shape=True,
    )


def fit_gev(maxima: ArrayLike, *, block: float) -> Fit:
    """Fit the generalized extreme value (GEV) law to the maxima of independent blocks.

    Parameters
    ----------
    maxima : array_like
        The largest value of each block, in any unit.
    block : float
        The length of one block, in seconds.

    Returns
    -------
    Fit
        The fitted law, whose `maximum` extrapolates it to any exposure.
    """
    start = fit_gumbel(_sample("maxima", maxima, 5), block=block)
    return _with_free_shape(replace(start, law="gev", fixed_shape=False))


def fit_pot(
    peaks: ArrayLike, *, threshold: float, duration: float, shape: float | None = None
) -> Fit:
    """Fit the generalized Pareto law to the peaks over a threshold.

    Parameters
    ----------
    peaks : array_like
        Independent peaks, in any unit. Only those above the threshold are used.
    threshold : float
        The threshold, in the same unit.
    duration : float
        The length of the whole record, in seconds.
    shape : float, optional
        A fixed shape between -1 and 1, where 0 is an exponential tail. By default the shape is
        fitted.

    Returns
    -------
    Fit
        The fitted law, whose `maximum` extrapolates it to any exposure.
    """
    threshold, values = _checks.finite("threshold", threshold), _checks.vector("peaks", peaks, 0)
    sample = _sample(f"peaks above the threshold of {threshold:g}", values[values > threshold], 5)
    duration = _checks.positive("duration", duration)
    start = _PeaksFit(
        law="pareto",
        location=threshold,
        scale=float(sample.mean()) - threshold,
        shape=0.0,
        frequency=sample.size / duration,
        sample=sample,
        duration=duration,
    )
    if shape is None:
        return _with_free_shape(start)
    if not _SHAPES[0] < _checks.finite("shape", shape) < _SHAPES[1]:
        raise InputError(f"shape must lie between -1 and 1, not {shape:g}")
    fixed, widest = replace(start, shape=float(shape), fixed_shape=True), sample.max() - threshold
    return _likeliest(lambda free: replace(fixed, scale=float(widest * np.exp(free[0]))), 1)


def _with_free_shape(start: Fit) -> Fit:
    def law(free: Real) -> Fit:
        return replace(
            start,
            shape=float(free[0]),
            scale=start.scale * float(np.exp(free[1])),
            location=start.location + start.scale * float(free[2:].sum()),
        )

    fit = _likeliest(law, 3 if start.law == "gev" else 2)
    if abs(fit.shape) > 0.99:
        warn(
            f"the shape fitted to {fit.sample.size} values ran to its limit of {fit.shape:.0f}, "
            "so the tail is not to be trusted; use more values, or a law with a fixed shape"
        )
    return fit


def _likeliest(law: Callable[[Real], Fit], freedom: int) -> Fit:
    """Search from zero, in parameters of order one. SciPy's own fits start too far away."""

    def misfit(free: Real) -> float:
        return law(free)._misfit()

    with np.errstate(all="ignore"):  # trial laws may leave the sample outside their range
        if freedom == 0:
            return law(np.zeros(0))
        simplex = np.vstack([np.zeros(freedom), 0.1 * np.eye(freedom)])
        best = optimize.fmin(
            misfit,
            simplex[0],
            xtol=1e-5,
            ftol=1e-7,
            disp=False,
            initial_simplex=simplex,
        )
        return law(np.asarray(best, float))


def _sample(name: str, values: ArrayLike, least: int) -> Real:
    sample = _checks.vector(name, values, 0)
    if sample.size < least:
        raise InputError(f"there are {sample.size} {name}, and this fit needs {least} or more")
    if np.ptp(sample) <= 1e-12 * np.abs(sample).max():
        raise InputError(f"the {name} are all {sample[0]:g}; a fit needs values that differ")
    return _checks.frozen(sample.copy())
