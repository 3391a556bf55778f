"""How often a vector of correlated Gaussian responses leaves a safe region."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.extremes.regions.boundaries import Whitened
from dlg.extremes.regions.nearest_points import Asymptote, asymptote
from dlg.linear.dispersion import encounter_frequency
from dlg.linear.interpolation import trapezoid_weights
from dlg.linear.rao import RAO, in_depth, require_phases, require_rao, same_heading, same_speed
from dlg.linear.response import response_spectra, water_depth
from dlg.linear.spectrum import Spectrum, spreading

Curve: TypeAlias = Callable[[Real], Iterable[Any]]

_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False, repr=False, init=False)
class GaussianVector:
    """Several correlated, stationary Gaussian responses X(t), and how often they leave a region.

    `gaussian_vector` makes one from a sea and the responses' RAOs.

    Parameters
    ----------
    covariance : array_like
        The covariance of X, shaped (n, n), in the responses' own units.
    velocity_covariance : array_like
        The covariance of its rate of change X', which is per second.
    cross_covariance : array_like, optional
        The expected X[i] X'[j], which is antisymmetric. The default is zero.
    mean : array_like, optional
        The steady part of each response, in its own unit. The default is zero.
    """

    covariance: Real
    velocity_covariance: Real
    cross_covariance: Real
    mean: Real

    def __init__(
        self,
        *,
        covariance: ArrayLike,
        velocity_covariance: ArrayLike,
        cross_covariance: ArrayLike | None = None,
        mean: ArrayLike | None = None,
    ) -> None:
        n = max(1, len(np.atleast_1d(_checks.real_array("covariance", covariance))))
        cross = np.zeros((n, n)) if cross_covariance is None else cross_covariance
        vars(self).update(
            covariance=_shaped("covariance", covariance, n, n),
            velocity_covariance=_shaped("velocity_covariance", velocity_covariance, n, n),
            cross_covariance=_shaped("cross_covariance", cross, n, n),
            mean=_shaped("mean", np.zeros(n) if mean is None else mean, n),
        )
        tau = self.cross_covariance
        joint = np.block([[self.covariance, tau], [tau.T, self.velocity_covariance]])
        if joint.diagonal().min() <= 0:
            raise InputError("covariance and velocity_covariance must have positive diagonals")
        sizes = np.sqrt(np.outer(joint.diagonal(), joint.diagonal()))
        if (np.abs(joint - joint.T) > _ROUNDING * sizes).any():
            raise InputError("covariance and velocity_covariance must be symmetric")
        if (np.abs(tau + tau.T) > _ROUNDING * (sizes[:n, n:] + sizes[n:, :n])).any():
            raise InputError("cross_covariance must be antisymmetric, as a stationary process's is")
        if np.linalg.eigvalsh(joint / sizes)[0] < -_ROUNDING * 10:
            raise InputError(
                "no process has these covariances: together they are not positive semi-definite"
            )

    def __len__(self) -> int:
        return self.mean.size

    def plane_rate(self, normal: ArrayLike, level: float) -> float:
        """Give the exact rate at which a weighted sum of the responses rises through a level.

        Parameters
        ----------
        normal : array_like
            The weight of each response.
        level : float
            The limit on the weighted sum.

        Returns
        -------
        float
            The upcrossings per second.
        """
        weights = _shaped("normal", normal, len(self))
        m0, m2 = (float(weights @ c @ weights) for c in (self.covariance, self.velocity_covariance))
        if not m0 > 1e-14 * weights**2 @ self.covariance.diagonal():
            raise InputError("normal . X does not vary, so it crosses no level; check normal")
        u = (_checks.finite("level", level) - float(weights @ self.mean)) / math.sqrt(m0)
        return math.sqrt(max(m2, 0) / m0) * math.exp(-u * u / 2) / (2 * math.pi)

    def sphere_rate(self, radius: float, *, whitened: bool = False) -> float:
        """Give the rate at which the length of the vector rises through a radius.

        The rate is exact in one or two dimensions, and in any number if `whitened`. Otherwise it is
        good to about 1 part in 1,000, and the mean must be zero.

        Parameters
        ----------
        radius : float
            The limit on the length, in the responses' unit.
        whitened : bool, default False
            If true, the length is in standard deviations from the mean (the Mahalanobis distance).

        Returns
        -------
        float
            The upcrossings per second.
        """
        radius = _checks.positive("radius", radius)
        if whitened:
            return math.exp(self._space.log_rate_from_sphere(radius))
        return math.exp(self._log_sphere_rate(radius))

    def curve_rate(
        self,
        curve: Curve,
        *,
        span: tuple[float, float] = (0.0, 2 * math.pi),
    ) -> float:
        """Give the exact rate at which two responses cross a curve, which may have corners.

        Parameters
        ----------
        curve : callable
            A function that returns (x1, x2) for a vector of its parameter t.
        span : pair of float, optional
            The first and last values of t. The default is 0 to 2 pi.

        Returns
        -------
        float
            The crossings per second from the curve's left to its right. If the curve is closed, the
            two ways are equally frequent.
        """
        first, last = _shaped("span", span, 2)
        if not callable(curve) or first == last:
            raise InputError("curve must be a function of t, and span two different values of t")
        return math.exp(self._log_curve_rate(curve, np.linspace(first, last, 33)))

    def polygon_rate(self, corners: ArrayLike) -> float:
        """Give the exact rate at which two responses leave a polygon.

        Parameters
        ----------
        corners : array_like
            Three or more pairs (x1, x2), in the responses' own units.

        Returns
        -------
        float
            The outcrossings per second.
        """
        points = _checks.real_array("corners", corners)
        if points.ndim != 2 or points.shape[1] != 2 or len(points) < 3:
            raise InputError(f"corners must be three or more pairs, not shaped {points.shape}")
        closed, steps = np.vstack([points, points[:1]]).T, np.arange(len(points) + 1.0)
        return math.exp(
            self._log_curve_rate(lambda t: [np.interp(t, steps, x) for x in closed], steps)
        )

    def asymptote(self, margin: Callable[..., ArrayLike]) -> Asymptote:
        """Give the asymptotic rate across any smooth surface, summed over its nearest points.

        Parameters
        ----------
        margin : callable
            A function that takes one array for each response, works element by element, and is
            positive where the state is unsafe.

        Returns
        -------
        Asymptote
            The rate, and the most likely ways to fail. A warning, and its `reliable`, say when the
            formula breaks down.
        """
        if not callable(margin):
            raise InputError(f"margin must be a function of the responses, not {margin!r}")

        def whitened_margin(z: Real) -> Real:
            responses = self.mean + z @ self._space.factor.T
            return _shaped("the result of margin", margin(*responses.T), len(z))

        return asymptote(self._space, self.mean, whitened_margin)

    def _log_sphere_rate(self, radius: float) -> float:
        if radius > 1e6 * math.sqrt(self.covariance.trace()) + np.linalg.norm(self.mean):
            return -math.inf
        if len(self) == 2 and self._independent:
            return self._log_curve_rate(
                lambda t: (radius * np.cos(t), radius * np.sin(t)), np.linspace(0, 2 * math.pi, 17)
            )
        variances, axes = np.linalg.eigh(self.covariance)
        along = float(axes[:, -1] @ self.mean)
        aside = max(0.0, float(self.mean @ self.mean) - along**2)
        if variances[:-1].sum() < 1e-9 * variances[-1]:  # the vector moves along one line
            half = math.sqrt(max(0.0, radius**2 - aside))
            rate = self.plane_rate(axes[:, -1], half) + self.plane_rate(-axes[:, -1], half)
            return math.log(rate) if rate > 0 and half > 0 else -math.inf
        if self.mean.any():
            raise InputError(
                f"the length of {len(self)} responses needs a mean of zero; use asymptote instead"
            )
        return self._space.log_rate_from_ball(radius)

    def _log_curve_rate(self, curve: Curve, edges: Real) -> float:
        if len(self) != 2:
            raise InputError(f"a curve bounds two responses, not {len(self)}; use asymptote")
        inverse = np.linalg.inv(self._space.factor)

        def whitened_curve(t: Real) -> Real:
            pair = [np.full(t.size, x) if np.ndim(x) == 0 else x for x in curve(t.ravel())]
            x = _shaped("the result of curve", pair, 2, t.size)
            return ((x.T - self.mean) @ inverse.T).reshape(*t.shape, 2)

        return self._space.log_rate_across_curve(whitened_curve, edges)

    @cached_property
    def _independent(self) -> bool:
        sigmas = np.sqrt(self.covariance.diagonal())
        return bool(np.linalg.eigvalsh(self.covariance / np.outer(sigmas, sigmas))[0] > 1e-10)

    @cached_property
    def _space(self) -> Whitened:
        if not self._independent:
            raise InputError(
                "one response is a fixed combination of the others; leave it out, and write the "
                "boundary in terms of the rest"
            )
        factor = np.asarray(np.linalg.cholesky(self.covariance), float)  # keeps left and right
        inverse = np.linalg.inv(factor)
        tau = inverse @ self.cross_covariance @ inverse.T
        return Whitened(factor, tau, inverse @ self.velocity_covariance @ inverse.T - tau.T @ tau)

    def __repr__(self) -> str:
        sigmas = ", ".join(f"{sigma:.4g}" for sigma in np.sqrt(self.covariance.diagonal()))
        return f"GaussianVector({len(self)} responses, sigmas {sigmas})"


def _shaped(name: str, values: ArrayLike, *shape: int) -> Real:
    array = _checks.real_array(name, values)
    if array.shape != shape:
        raise InputError(f"{name} must be shaped {shape}, not {array.shape}")
    return _checks.frozen(array.copy())


def gaussian_vector(
    sea: Spectrum, raos: Sequence[RAO], *, mean: ArrayLike | None = None, depth: float | None = None
) -> GaussianVector:
    """Give the joint statistics of several responses to one sea.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    raos : list of RAO
        The responses, which share one heading and speed.
    mean : array_like, optional
        The steady part of each response, in its own unit. The default is zero.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.

    Returns
    -------
    GaussianVector
        The responses' covariances, taken in encounter frequency.
    """
    if not isinstance(raos, Sequence) or not raos:
        raise InputError("raos must be a list of one or more dlg.RAO")
    first = require_rao("each of raos", raos[0])
    for rao in raos:
        require_phases(require_rao("each of raos", rao), "combined loads")
        if not (same_heading(rao.heading, first.heading) and same_speed(rao.speed, first.speed)):
            raise InputError(
                f"{rao.name} is for heading {rao.heading:g} at {rao.speed:g} m/s, and {first.name} "
                f"for {first.heading:g} at {first.speed:g} m/s; give RAOs for one heading and speed"
            )
    depth = water_depth(next((rao for rao in raos if rao.depth is not None), first), depth)
    spectra = response_spectra(sea, raos, depth, crossings=True)
    sea, omega = spectra[0].sea, np.unique(np.concatenate([s.omega for s in spectra]))
    directions, shares = spreading(sea, omega, first.heading)
    met = encounter_frequency(omega[:, None], heading=directions, speed=first.speed, depth=depth)
    size = np.sqrt((sea(omega) * trapezoid_weights(omega))[:, None] * shares)
    x = np.array(
        [(size * in_depth(rao, depth)(omega[:, None], directions)).ravel() for rao in raos]
    )
    velocity = 1j * met.ravel() * x
    return GaussianVector(
        covariance=(x.conj() @ x.T).real,
        velocity_covariance=(velocity.conj() @ velocity.T).real,
        cross_covariance=(x.conj() @ velocity.T).real,
        mean=mean,
    )
