"""Alford's fit of a modified Gaussian phase law to each component."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _core, _design
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.extremes.storms.target import checked_tev
from dlg.waves.amplitudes import checked_amplitudes

_LAM_RANGE = (0.001, 10.0)


@dataclass(frozen=True, eq=False)
class PhaseFit:
    """The fitted phase parameters, and the law of the response X = sum a cos(e) under them.

    Attributes
    ----------
    lam : ndarray
        The parameter lambda of each component. A value of 0.001 locks its phase, and 10 leaves it
        uniform.
    cost : float
        The summed distance between the characteristic functions (Alford's Eq. 3.21).
    mean, std : float
        The mean and the standard deviation of X, in standard deviations of the response.
    nfev : int
        The number of evaluations of the cost.
    success : bool
        Whether the search converged.
    """

    lam: Real = field(repr=False)
    cost: float
    mean: float
    std: float
    nfev: int
    success: bool


def fit_phases(
    amplitudes: ArrayLike,
    *,
    tev: float,
    start: ArrayLike | None = None,
    points: int = 101,
    tol: float | None = None,
    maxfev: int | None = None,
) -> PhaseFit:
    """Fit Alford's phase parameter to each component, so that the extreme follows its target law.

    The search is by `subplex`.

    Parameters
    ----------
    amplitudes : array_like
        The amplitudes of the response's components, in any unit.
    tev : float
        The target extreme value (TEV), in standard deviations of the response.
    start : array_like, optional
        The first values of lambda. The default gives the cosine of each phase its mean under the
        joint law.
    points : int, default 101
        The number of arguments of the characteristic function that the cost sums over. It must be
        odd.
    tol : float, optional
        The search stops once three cycles each lower the cost by less than this share. The default
        is 0.003.
    maxfev : int, optional
        The most evaluations of the cost.

    Returns
    -------
    PhaseFit
        The parameters, and how well they meet the target.
    """
    a, tev = checked_amplitudes(amplitudes), checked_tev(tev)
    _design.require_reach(a, tev)
    if _checks.count("points", points, least=3) % 2 == 0:
        raise InputError(f"points must be odd, so that s = 0 is one of them, not {points}")
    _checks.fits_memory("the fit", 2 * a.size * points, "use fewer components or points")
    lam, cost, mean, std, nfev, success = _core.fit_phases(
        a,
        tev,
        None if start is None else checked_lam("start", start, a.size),
        points,
        0.0 if tol is None else _checks.positive("tol", tol),
        0 if maxfev is None else _checks.count("maxfev", maxfev),
    )
    return PhaseFit(_checks.frozen(lam), cost, mean, std, nfev, success)


def checked_lam(name: str, values: ArrayLike, size: int) -> Real:
    lam = _checks.real_array(name, values)
    if lam.shape not in ((), (size,)) or lam.min() < _LAM_RANGE[0] or lam.max() > _LAM_RANGE[1]:
        raise InputError(
            f"{name} must hold a lambda from {_LAM_RANGE[0]:g} to {_LAM_RANGE[1]:g} for each of "
            f"the {size} amplitudes"
        )
    return np.broadcast_to(lam, size).copy()


def phase_density(lam: float, phase: ArrayLike) -> Real:
    """The modified Gaussian density (Alford's Eq. 3.7), at phases from -pi to pi."""
    e = _checks.real_array("phase", phase)
    return _core.phase_density(_checks.positive("lam", lam), e.ravel()).reshape(e.shape)[()]


def phase_cf(lam: float, u: ArrayLike, *, ordinates: int = 1001) -> Complex:
    """Give the expected exp(i u cos e) for one phase e with Alford's modified Gaussian law.

    It is found by her trapezoid rule with the q* correction.

    Parameters
    ----------
    lam : float
        The law's parameter lambda.
    u : array_like
        The arguments of the characteristic function.
    ordinates : int, default 1001
        The number of points in the rule.

    Returns
    -------
    ndarray
        The complex value at each argument.
    """
    points = _checks.real_array("u", u)
    ordinates = _checks.count("ordinates", ordinates, least=3, most=10**8)
    psi = _core.phase_cf(_checks.positive("lam", lam), points.ravel(), ordinates)
    return psi.reshape(points.shape)[()]


def fitted_cf(amplitudes: ArrayLike, lam: ArrayLike, s: ArrayLike) -> Complex:
    """The characteristic function of X under these lambdas, at s in 1/sigma (Alford's Eq. 3.17)."""
    a, points = checked_amplitudes(amplitudes), _checks.real_array("s", s)
    return _core.fitted_cf(a, checked_lam("lam", lam, a.size), points.ravel()).reshape(points.shape)
