"""Transfer functions that are exact at every frequency."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.filters import RegularWaves
from dlg.linear.rao import RAO


class FormulaRAO(RAO):
    """An RAO that is given by a function, at any heading and speed.

    Parameters
    ----------
    formula : callable
        A function that takes the waves and returns the complex response to each. The waves have the
        vectors `omega` and `omega_e` (rad/s), `k` (rad/m) and `direction` (degrees), and the
        numbers `speed` (m/s) and `depth` (m). A lambda cannot be sent to other processes.
    omega : array_like
        Rising frequencies in rad/s. They set the range, outside which the RAO is zero, and they
        must have a point or two on every peak.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 0.0
        The forward speed, in m/s.
    depth : float, optional
        The water depth in metres. The default is that of the waves that the RAO is used with.
    name : str, default "response"
        The name of the response, for labels.
    unit : str, default ""
        The unit of the response, for labels.

    Examples
    --------
    >>> slope = dlg.FormulaRAO(lambda waves: 1j * waves.k, [0.1, 3.0], name="slope", unit="rad")
    >>> round(float(abs(slope(1.0))), 4)
    0.1019
    """

    formula: Callable[[RegularWaves], ArrayLike]

    def __init__(
        self,
        formula: Callable[[RegularWaves], ArrayLike],
        omega: ArrayLike,
        *,
        heading: float = 180.0,
        speed: float = 0.0,
        depth: float | None = None,
        name: str = "response",
        unit: str = "",
    ) -> None:
        if not callable(formula):
            raise InputError(f"formula must be a function of the waves, not {formula!r}")
        vars(self).update(formula=formula, omega=_checks.frequencies("omega", omega))
        vars(self)["_fixed"] = getattr(formula, "_fixed", False)
        self._describe(heading, speed, depth, name, unit)
        self._tabulate()

    @property
    def values(self) -> Complex:
        """The response at `omega` as the formula gives it now, since its parameters may change."""
        return _checks.frozen(self(self.omega))

    def _evaluate(self, omega: Real, direction: Real) -> Complex:
        waves = RegularWaves(omega, direction, self.speed, _checks.depth(self.depth))
        values = _checks.complex_array(f"the formula of {self.name}", self.formula(waves))
        if values.shape not in ((), omega.shape):
            raise InputError(
                f"the formula of {self.name} returned shape {values.shape} for {omega.size} waves; "
                "return one value for each"
            )
        return np.full(omega.shape, values)

    def _moved(self, heading: float, speed: float) -> RAO:
        return self._replace(heading=heading, speed=speed)

    def _in_depth(self, depth: float) -> RAO:
        return self._replace(depth=depth) if self.depth is None and depth < np.inf else self
