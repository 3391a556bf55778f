"""Short-term statistics: one response in one stationary sea."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from dlg import _checks
from dlg._design import groups_per_upcrossing, moment_width
from dlg._types import Real
from dlg.errors import InputError
from dlg.extremes.storms import forristall
from dlg.extremes.storms.clumps import simulated_width
from dlg.extremes.storms.crossings import Crossings, ExposureMaximum
from dlg.extremes.storms.hermite import Hermite
from dlg.linear.response import ResponseSpectrum
from dlg.linear.spectrum import Spectrum


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ShortTerm(Crossings):
    """The statistics of a stationary response, from its spectral moments.

    `short_term` makes one from a sea and a response. The moments are taken in encounter frequency,
    in rad/s.

    Parameters
    ----------
    m0, m2 : float
        The zeroth and second moments, which are the variances of the response and of its rate of
        change.
    m1 : float, optional
        The first moment, which is needed only for clumping.
    m4 : float, optional
        The fourth moment, which is needed only for the law of local maxima.
    mean : float, default 0.0
        The steady part of the response, in its unit.
    hermite : Hermite, optional
        A non-Gaussian model. The response is then ``mean + sigma * hermite(u)``, where the Gaussian
        u has the shape of this spectrum. The default is Gaussian.
    name : str, default "response"
        The name of the response, for labels.
    unit : str, default ""
        The unit of the response, for labels.
    """

    m0: float
    m2: float
    m1: float | None = None
    m4: float | None = None
    mean: float = 0.0
    hermite: Hermite = field(default_factory=Hermite)
    name: str = "response"
    unit: str = ""
    _spectrum: ResponseSpectrum | None = None

    def __post_init__(self) -> None:
        given = ["m0", "m2", *(name for name in ("m1", "m4") if getattr(self, name) is not None)]
        vars(self).update({name: _checks.positive(name, getattr(self, name)) for name in given})
        vars(self)["mean"] = _checks.finite("mean", self.mean)
        if not isinstance(self.hermite, Hermite):
            raise InputError(f"hermite must be a dlg.extremes.Hermite, not {self.hermite!r}")
        if self.m1 is not None and self.m1 / self.m0 > self.m2 / self.m1 * (1 + 1e-9):
            raise InputError(f"no spectrum has m1 = {self.m1:g}: it cannot exceed sqrt(m0 m2)")
        if self.m4 is not None:
            check_m4(self.m0, self.m2, self.m4)

    @property
    def sigma(self) -> float:
        """The standard deviation, in the response's unit."""
        return math.sqrt(self.m0)

    @property
    def tz(self) -> float:
        """The mean zero-upcrossing period, in seconds."""
        return 2 * math.pi * math.sqrt(self.m0 / self.m2)

    @property
    def tc(self) -> float:
        """The mean period between local maxima, in seconds."""
        return 2 * math.pi * math.sqrt(self.m2 / self._moment("m4"))

    @property
    def bandwidth(self) -> float:
        """The width sqrt(1 - m2^2 / (m0 m4)): 0 if each cycle has one maximum, near 1 if many."""
        return math.sqrt(max(0.0, 1 - self.m2 / self.m0 * self.m2 / self._moment("m4")))

    @property
    def envelope_bandwidth(self) -> float:
        """Vanmarcke's sqrt(1 - m1^2 / (m0 m2)): small if high crests come in long groups."""
        return moment_width(self.m0, self._moment("m1"), self.m2)

    def maxima_cdf(self, level: ArrayLike, *, positive: bool = True) -> Real:
        """Give the share of the local maxima that lie below a level.

        Parameters
        ----------
        level : array_like
            A level of the response, in its own unit.
        positive : bool, default True
            If true, only the maxima above the mean count, as in Ochi's law. If false, they all
            count.

        Returns
        -------
        ndarray
            The share for each level.
        """
        u, width = self._gaussian(_checks.real_array("level", level)), max(self.bandwidth, 1e-12)
        regular = math.sqrt(1 - width**2)
        above = ndtr(-u / width) + regular * np.exp(-u * u / 2) * ndtr(u * regular / width)
        return np.asarray(np.maximum(0, 1 - above / ((1 + regular) / 2 if positive else 1)))[()]

    def maximum(self, exposure: float | str, *, clumping: bool = False) -> ExposureMaximum:
        """Give the law of the largest value in an exposure.

        Parameters
        ----------
        exposure : float or str
            The time spent in the sea, in seconds or as text such as ``"3h"``.
        clumping : bool, default False
            If false, upcrossings count as independent, which errs on the safe side. If true, a run
            of them within one wave group counts once (Vanmarcke 1975), as a narrow-band response
            needs. The size of the groups is simulated if the statistics come from `short_term`.

        Returns
        -------
        ExposureMaximum
            The law, with its median, quantiles and risks.
        """
        independent = super().maximum(exposure)
        if not clumping:
            return independent
        time, spectrum = independent.exposure, self._spectrum
        width = simulated_width(spectrum, time) if spectrum else self.envelope_bandwidth
        return replace(independent, model=Clumps(self, time, width))

    def mirrored(self) -> "ShortTerm":
        """Give the statistics of minus the response.

        Returns
        -------
        ShortTerm
            A model whose maxima are this one's minima, with their sign changed.
        """
        return replace(self, mean=0.0 - self.mean, hermite=self.hermite.mirrored())

    def _moment(self, name: str) -> float:
        value: float | None = getattr(self, name)
        if value is None:
            raise InputError(f"this figure needs the moment {name}; give {name}= to ShortTerm")
        return value

    def _gaussian(self, level: Real) -> Real:
        return self.hermite.inverse((level - self.mean) / self.sigma)

    def _log_rate(self, level: Real) -> Real:
        return -(self._gaussian(level) ** 2) / 2 - math.log(self.tz)

    def _level(self, log_rate: float) -> float:
        u = math.sqrt(max(0.0, -2 * (log_rate + math.log(self.tz))))
        return self.mean + self.sigma * float(self.hermite(u))

    @property
    def _floor(self) -> float:
        return self._level(math.inf)

    @property
    def _spread(self) -> float:
        return self.sigma

    def __repr__(self) -> str:
        shape = "" if self.hermite == Hermite() else f", {self.hermite!r}"
        return f"ShortTerm({self.name!r}, sigma={self.sigma:.4g}, tz={self.tz:.4g}{shape})"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ForristallStorm(ShortTerm):
    """The wave's crests by Forristall's law. The spectral moments are the linear sea's."""

    scale: float
    beta: float

    @classmethod
    def of(cls, linear: ShortTerm, law: str, sea: Spectrum, depth: float) -> "ForristallStorm":
        forristall.check_unbroken(sea, depth)
        scale, beta = forristall.weibull_laws(law, [sea], depth)[:, 0].tolist()
        return cls(**vars(linear), scale=scale, beta=beta)

    def mirrored(self) -> ShortTerm:
        raise InputError(forristall.NO_TROUGHS)

    def _gaussian(self, level: Real) -> Real:
        height = level - self.mean
        above = forristall.gaussian_level(height, self.scale, self.beta)
        return np.where(height > 0, above, height / self.sigma)

    def _level(self, log_rate: float) -> float:
        rarity = max(0.0, -(log_rate + math.log(self.tz)))
        return self.mean + self.scale * math.pow(rarity, 1 / self.beta)

    def __repr__(self) -> str:
        return f"ShortTerm(Forristall's crests, scale={self.scale:.4g}, beta={self.beta:.4g})"


@dataclass(frozen=True, eq=False)
class Clumps(Crossings):
    """Groups of upcrossings, by Vanmarcke's formula for a single barrier."""

    response: ShortTerm
    exposure: float
    width: float

    def _log_rate(self, level: Real) -> Real:
        u, cycles = self.response._gaussian(level), self.exposure / self.response.tz
        return self.response._log_rate(level) + np.log(groups_per_upcrossing(u, self.width, cycles))

    @property
    def _floor(self) -> float:
        return self.response._floor

    @property
    def _spread(self) -> float:
        return self.response.sigma


def check_m4(m0: float, m2: float, m4: float) -> None:
    if m4 / m2 < m2 / m0 * (1 - 1e-9):
        raise InputError(
            f"no spectrum has m4 = {m4:g}: it must be at least m2^2 / m0 = {m2 / m0 * m2:g}; "
            "check that all the moments are in rad/s"
        )
