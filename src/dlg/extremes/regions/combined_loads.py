"""Three worked outcrossing problems: a vector's length, an end stop, and the Morison force."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.extremes.regions.outcrossing import GaussianVector
from dlg.extremes.storms.crossings import Crossings
from dlg.extremes.storms.storm import check_m4

_REACH = 10.0  # standard deviations of boundary beyond the nearest point
_LARGEST_ERROR = 1.25


class _Outcrossings(Crossings):
    """A quantity whose level sets are boundaries. Its `rate` is the exact boundary integral."""

    @abstractmethod
    def _log_exact(self, level: float) -> float: ...

    @abstractmethod
    def _asymptote(self, level: float) -> float: ...

    def _log_rate(self, level: Real) -> Real:
        far = np.abs(level - self._floor) > 1e5 * self._spread
        return np.array(
            [
                -math.inf if f else self._log_exact(x)
                for x, f in zip(level.tolist(), far, strict=True)
            ]
        )

    def asymptotic_rate(self, level: float) -> float:
        """Give the rate by the asymptotic formula, with a warning where that breaks down.

        Parameters
        ----------
        level : float
            A high level of the load, in its own unit.

        Returns
        -------
        float
            The upcrossings per second. `rate` gives the exact figure.
        """
        if _checks.finite("level", level) <= self._floor:
            raise InputError(f"the asymptotic formula needs a level above {self._floor:.4g}")
        rate, exact = self._asymptote(level), float(self.rate(level))
        if not exact / _LARGEST_ERROR <= rate <= exact * _LARGEST_ERROR:
            warn(
                f"the asymptotic formula breaks down at a level of {level:.4g}: it gives "
                f"{rate:.3g} upcrossings a second and the exact integral {exact:.3g}; use rate"
            )
        return rate


@dataclass(frozen=True, eq=False)
class VectorLength(_Outcrossings):
    """The statistics of a resultant, such as that of the two horizontal forces on a column.

    Parameters
    ----------
    vector : GaussianVector
        The orthogonal components, as from `gaussian_vector`.
    """

    vector: GaussianVector

    def __post_init__(self) -> None:
        if not isinstance(self.vector, GaussianVector):
            raise InputError(f"vector must come from gaussian_vector(...), not be {self.vector!r}")

    def _log_exact(self, level: float) -> float:
        return self.vector._log_sphere_rate(level) if level > 0 else -math.inf

    def _asymptote(self, level: float) -> float:
        if self.vector.mean.any():
            return self.vector.asymptote(lambda *x: np.linalg.norm(x, axis=0) - level).rate
        variances, axes = np.linalg.eigh(self.vector.covariance)
        m0, major = variances[-1], axes[:, -1]
        gaps = 1 - variances[:-1] / m0
        if gaps.min(initial=1) < 1e-12:
            return math.inf
        m2 = major @ self.vector.velocity_covariance @ major
        q1 = major @ self.vector.cross_covariance @ axes[:, :-1]
        variance = (m2 - q1 @ q1 / m0) / m0
        return (
            math.sqrt(max(variance, 0) / gaps.prod()) * math.exp(-(level**2) / (2 * m0)) / math.pi
        )

    @cached_property
    def _floor(self) -> float:
        """The length that is crossed most often."""
        steady, spread = float(np.linalg.norm(self.vector.mean)), self._spread
        found = optimize.minimize_scalar(
            lambda u: -max(self._log_exact(steady + u * spread), -1e4),
            bounds=(0, math.sqrt(len(self.vector))),
            options={"xatol": 1e-2},
        )
        return steady + float(found.x) * spread

    @cached_property
    def _spread(self) -> float:
        return math.sqrt(np.linalg.eigvalsh(self.vector.covariance)[-1])


@dataclass(frozen=True, eq=False, kw_only=True)
class _WithDerivative(_Outcrossings):
    """A quantity that depends on one Gaussian process and on its derivative."""

    m0: float
    m2: float
    m4: float

    def __post_init__(self) -> None:
        for name in ("m0", "m2", "m4"):
            vars(self)[name] = _checks.positive(name, getattr(self, name))
        check_m4(self.m0, self.m2, self.m4)

    @cached_property
    def _pair(self) -> GaussianVector:
        """The process and its derivative."""
        return GaussianVector(
            covariance=np.diag([self.m0, self.m2]),
            velocity_covariance=np.diag([self.m2, self.m4]),
            cross_covariance=[[0, -self.m2], [self.m2, 0]],
        )


def _log_rice(level: float, m0: float, m2: float) -> float:
    return math.log(math.sqrt(m2 / m0) / (2 * math.pi)) - level * level / (2 * m0)


@dataclass(frozen=True, eq=False, kw_only=True)
class EndStop(_WithDerivative):
    """The statistics of a wave paddle that brakes so as to come to rest at a stop.

    The level is the place of the stop. The brake acts when y + y'^2 / (2 deceleration) reaches the
    stop on the way toward it.

    Parameters
    ----------
    m0, m2, m4 : float
        The spectral moments of the displacement y, with frequencies in rad/s.
    deceleration : float, optional
        The brake's deceleration, in the unit of y per s^2. The default is a plain stop with no
        brake.
    """

    deceleration: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.deceleration is not None:
            vars(self)["deceleration"] = _checks.positive("deceleration", self.deceleration)

    def _log_exact(self, level: float) -> float:
        if (brake := self.deceleration) is None:
            return _log_rice(level, self.m0, self.m2)
        fastest = (abs(level) / math.sqrt(self.m0) + _REACH) * math.sqrt(self.m2)
        return self._pair._log_curve_rate(
            lambda speed: (level - speed**2 / (2 * brake), speed), np.linspace(0, fastest, 9)
        )

    def _asymptote(self, level: float) -> float:
        brake = self.deceleration
        if brake is None or (beta := 2 * self.m2 * level / (self.m0 * brake)) <= 2:
            return math.exp(_log_rice(level, self.m0, self.m2))
        alpha = brake * math.sqrt(self.m0) / (2 * self.m2)
        return math.sqrt(self.m4 / self.m2) * math.exp(-2 * alpha**2 * (beta - 1)) / (2 * math.pi)

    @property
    def _floor(self) -> float:
        return 0.0

    @property
    def _spread(self) -> float:
        return math.sqrt(self.m0) + self.m2 / (2 * (self.deceleration or math.inf))


@dataclass(frozen=True, eq=False, kw_only=True)
class Morison(_WithDerivative):
    """The statistics of the Morison force on a slender member.

    For a water velocity u, the force is ``inertia * u' + drag * (u + current) * abs(u + current)``.

    Parameters
    ----------
    m0, m2, m4 : float
        The spectral moments of u in m/s, with frequencies in rad/s.
    inertia : float
        The factor Cm rho pi D^2 / 4, in kg/m for a metre of pile.
    drag : float
        The factor Cd rho D / 2, in kg/m^2 for a metre of pile.
    current : float, default 0.0
        The steady current along u, in m/s.
    """

    inertia: float
    drag: float
    current: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        vars(self).update(
            inertia=_checks.not_negative("inertia", self.inertia),
            drag=_checks.not_negative("drag", self.drag),
            current=_checks.finite("current", self.current),
        )
        if self.inertia == self.drag == 0:
            raise InputError("inertia and drag are both zero, so there is no force")

    def _drag_velocity(self, force: float) -> float:
        """The u at which drag alone gives the force."""
        return math.copysign(math.sqrt(abs(force) / self.drag), force) - self.current

    def _drag_force(self, u: Real) -> Real:
        return self.drag * (u + self.current) * np.abs(u + self.current)

    @property
    def _inertia_sigma(self) -> float:
        return self.inertia * math.sqrt(self.m2)

    @property
    def _drag_only(self) -> bool:
        return self._inertia_sigma < 1e-6 * self._spread

    def _log_exact(self, level: float) -> float:
        if self._drag_only:
            return _log_rice(self._drag_velocity(level), self.m0, self.m2)
        distance = abs(level - self._floor) / self._inertia_sigma
        if self.drag:
            distance = min(distance, abs(self._drag_velocity(level)) / math.sqrt(self.m0))
        fastest = (distance + _REACH) * math.sqrt(self.m0)
        # Drag's curvature jumps where the flow reverses, so a panel ends there.
        edges = np.union1d(
            np.linspace(-fastest, fastest, 17), np.clip(-self.current, -fastest, fastest)
        )
        return self._pair._log_curve_rate(
            lambda u: (u, (level - self._drag_force(u)) / self.inertia), edges[::-1]
        )

    def _asymptote(self, level: float) -> float:
        if self._drag_only or not self.drag:
            return math.exp(self._log_exact(level))
        if self.current:
            return self._pair.asymptote(
                lambda u, du: self.inertia * du + self._drag_force(u) - level
            ).rate
        alpha = self._inertia_sigma / (4 * self.drag * self.m0)
        beta = level / (alpha * self._inertia_sigma)
        tau2 = self.m2 / self.m0
        rho = max(0.0, self.m4 / self.m2 - tau2)
        if beta > 2 + 1e-9:
            factor = math.sqrt(rho / (beta - 2) + tau2)
            return factor * math.exp(-2 * alpha**2 * (beta - 1)) / (2 * math.pi)
        # The nearest point is at u = 0, and the boundary bends one way on each side of it.
        away = math.sqrt(rho / (1 + beta / 2) + tau2) / 2
        if beta < 2 - 1e-9:
            toward = math.sqrt(rho / (1 - beta / 2) + tau2) / 2
        else:  # the distance grows as u^4 there
            toward = math.gamma(1.25) * 2**0.75 * math.sqrt(alpha * rho / math.pi)
        return (away + toward) * math.exp(-((alpha * beta) ** 2) / 2) / (2 * math.pi)

    @property
    def _floor(self) -> float:
        return self.drag * self.current * abs(self.current)

    @property
    def _spread(self) -> float:
        sigma = math.sqrt(self.m0)
        return self._inertia_sigma + self.drag * sigma * (sigma + 2 * abs(self.current))


def morison_rate(
    force: ArrayLike,
    *,
    inertia: float,
    drag: float,
    m0: float,
    m2: float,
    m4: float,
    current: float = 0.0,
) -> Real:
    """Give the exact rate at which the Morison force rises through a level.

    Parameters
    ----------
    force : array_like
        Levels of the force, in N per metre of the member.
    inertia : float
        The factor Cm rho pi D^2 / 4, in kg/m.
    drag : float
        The factor Cd rho D / 2, in kg/m^2.
    m0, m2, m4 : float
        The spectral moments of the water's velocity in m/s, with frequencies in rad/s.
    current : float, default 0.0
        The steady current along the velocity, in m/s.

    Returns
    -------
    ndarray
        The upcrossings per second, for each level.
    """
    load = Morison(inertia=inertia, drag=drag, m0=m0, m2=m2, m4=m4, current=current)
    return load.rate(_checks.real_array("force", force))
