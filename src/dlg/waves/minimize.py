"""Rowan's Subplex as a general minimizer."""

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from dlg import _checks, _core
from dlg._types import Real
from dlg.errors import InputError

_ABORTED = 10  # the core's status


@dataclass(eq=False, repr=False)
class SubplexResult(OptimizeResult):
    """SciPy's kind of result, and not frozen, since drivers such as `basinhopping` write to it."""

    x: Real
    fun: float
    nfev: int
    success: bool
    message: str
    status: int
    """The core's status, which is 0 on success."""
    nit: int
    """Whole cycles through the subspaces; 0 in what a callback sees."""


class _Halted(Exception):
    """Carries the result out when a callback raises StopIteration."""


def subplex(
    fun: Callable[..., Any],
    x0: ArrayLike,
    bounds: Any = None,
    *,
    args: tuple[Any, ...] = (),
    step: ArrayLike | None = None,
    tol: float = 1e-8,
    maxfev: int | None = None,
    maxiter: int | None = None,
    subspace: tuple[int, int] = (2, 5),
    disp: bool = False,
    callback: Callable[..., Any] | None = None,
    constraints: Sequence[Any] = (),
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
) -> SubplexResult:
    """Minimize a function with no derivatives, by Rowan's (1990) Subplex method.

    It also serves as a `method` for SciPy's ``minimize``. NaN counts as worse than any number. An
    exception in `fun` ends the search and is raised again.

    Parameters
    ----------
    fun : callable
        The function, which is called as ``fun(x, *args)`` and returns one number.
    x0 : array_like
        The starting point.
    bounds : list of tuple or scipy.optimize.Bounds, optional
        A pair (low, high) for each coordinate, in which None means no bound.
    args : tuple, optional
        Further arguments for `fun`.
    step : array_like, optional
        The first steps. The default is half of ``max(abs(x0), 1)``, or a quarter of the range if
        that is less.
    tol : float, default 1e-08
        The tolerance on each coordinate, relative to its size, or to the largest size that it has
        had, up to 1.
    maxfev : int, optional
        The most evaluations. The default is 20,000 for each coordinate.
    maxiter : int, optional
        The most cycles, each of which searches every subspace once.
    subspace : pair of int, default (2, 5)
        The fewest and the most coordinates that are searched together.
    disp : bool, default False
        Whether to print the outcome.
    callback : callable, optional
        A function that gets x, or ``intermediate_result``, at each new best point. It ends the
        search by raising ``StopIteration``.
    constraints, jac, hess, hessp : optional
        SciPy passes these. Constraints are refused, and the rest are not used.

    Returns
    -------
    scipy.optimize.OptimizeResult
        The result, with `x`, `fun`, `success`, `status`, `message`, `nfev` and `nit`.

    Examples
    --------
    >>> dlg.subplex(lambda x: (x[0] - 1) ** 2 + abs(x[1] + 2), [0, 0]).x.round(3).tolist()
    [1.0, -2.0]
    """
    if constraints:
        raise InputError("subplex takes bounds but no constraints; add a penalty to fun")
    x = _checks.vector("x0", np.atleast_1d(x0)).copy()
    lower, upper = _bounds(bounds, x.size)
    steps = None if step is None else _per_coordinate("step", step, x.size)
    if steps is not None and not (np.isfinite(steps).all() and steps.all()):
        raise InputError("step must be finite and not zero; fix a coordinate with equal bounds")
    tolerance = _checks.positive("tol", tol)
    budget = 0 if maxfev is None else _checks.count("maxfev", maxfev)
    cycles = 0 if maxiter is None else _checks.count("maxiter", maxiter)
    sizes = _subspace(subspace, int(np.count_nonzero(lower < upper)))

    def objective(point: Real) -> float:
        value = fun(point, *args)
        if np.size(value) != 1:
            raise InputError(f"fun must return one number, not an array shaped {np.shape(value)}")
        return float(np.ravel(value)[0])

    watched = objective if callback is None else _watched(objective, callback)
    try:
        status, least, nfev, nit = _core.subplex(
            watched, x, lower, upper, steps, tolerance, budget, sizes, cycles
        )
        message = _core.message(status)
        if nit == maxiter:
            message = message.replace("evaluations", "cycles (maxiter)")
        result = SubplexResult(x, least, nfev, status == 0, message, status, nit)
    except _Halted as halt:
        result = halt.args[0]
    if disp:
        print(f"Subplex: {result.message}. f = {result.fun:.6g} after {result.nfev} evaluations.")
    return result


def _subspace(sizes: tuple[int, int], free: int) -> tuple[int, int]:
    if np.shape(sizes) != (2,):
        raise InputError(f"subspace must be the fewest and the most coordinates, not {sizes!r}")
    fewest = _checks.count("subspace[0]", sizes[0])
    most = _checks.count("subspace[1]", sizes[1], fewest)
    if free > fewest and math.ceil(free / most) * fewest > free:
        raise InputError(
            f"{free} free coordinates do not split into subspaces of {fewest} to {most}; "
            "widen subspace"
        )
    return fewest, most


def _watched(
    objective: Callable[[Real], float], callback: Callable[..., Any]
) -> Callable[[Real], float]:
    least, calls = math.inf, 0
    wants_result = "intermediate_result" in inspect.signature(callback).parameters

    def watched(point: Real) -> float:
        nonlocal least, calls
        value, calls = objective(point.copy()), calls + 1
        if value < least:
            least = value
            best = SubplexResult(
                point, value, calls, False, "the callback ended the search", _ABORTED, 0
            )
            try:
                callback(intermediate_result=best) if wants_result else callback(point.copy())
            except StopIteration:
                raise _Halted(best) from None
        return value

    return watched


def _bounds(bounds: Any, n: int) -> tuple[Real, Real]:
    if bounds is None:
        bounds = [(None, None)]
    if hasattr(bounds, "lb"):
        low, high = bounds.lb, bounds.ub
    else:
        try:
            low = [-math.inf if value is None else value for value, _ in bounds]
            high = [math.inf if value is None else value for _, value in bounds]
        except (TypeError, ValueError):
            raise InputError("bounds must hold a (low, high) pair for each coordinate") from None
    lower, upper = _per_coordinate("bounds", low, n), _per_coordinate("bounds", high, n)
    if not (lower <= upper).all():
        at = int(np.argmin(lower <= upper))
        raise InputError(f"bounds[{at}] is ({lower[at]:g}, {upper[at]:g}); give low, then high")
    return lower, upper


def _per_coordinate(name: str, values: ArrayLike, n: int) -> Real:
    try:
        return np.broadcast_to(np.asarray(values, float), n).copy()
    except (TypeError, ValueError):
        raise InputError(f"{name} must have one entry for each of the {n} coordinates") from None
