"""Surrogate processes: weighted sums of the normalized loads (Seyffert 2018, Eq. 5.2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.nonlinear.combined.loads import Loads
from dlg.nonlinear.records import Records

MOST_SURROGATES = 12
_CALIBRATION_RECORDS = 200
_CALIBRATION_MEMORIES = 50


@dataclass(frozen=True, eq=False, repr=False)
class Surrogate:
    """A weighted sum of the loads, whose extremes lead to one part of the failure surface.

    Attributes
    ----------
    weights : ndarray
        The weight on each load divided by its standard deviation, scaled so that the sum has a
        standard deviation of one.
    tev : float
        The sum's most probable maximum in the exposure, in standard deviations.
    share : float
        The share of the failures at which this is the highest surrogate.
    label : str
        The sum, written out with the loads' names.
    """

    weights: Real
    tev: float
    share: float
    label: str

    def __repr__(self) -> str:
        return f"Surrogate({self.label}, tev={self.tev:.2f}, share={self.share:.1%})"


def unit_weights(loads: Loads, weights: ArrayLike) -> Real:
    """Rows of weights, scaled so that each sum has a sigma of one."""
    rows = np.atleast_2d(_checks.real_array("surrogates", weights))
    if rows.ndim != 2 or rows.shape[1] != len(loads.raos) or not 0 < len(rows) <= MOST_SURROGATES:
        raise InputError(
            f"surrogates must be 1 to {MOST_SURROGATES} rows of {len(loads.raos)} weights, one "
            f"for each RAO, not shaped {rows.shape}"
        )
    size = np.linalg.norm(rows @ loads.mixing, axis=1)
    vanishes = size <= 1e-7 * np.linalg.norm(rows, axis=1)
    if vanishes.any():
        raise InputError(f"row {vanishes.argmax()} of surrogates sums to no load at all; remove it")
    return np.asarray(rows / size[:, None])


def weights_toward(loads: Loads, points: list[Real]) -> Real:
    """The surrogates whose extremes lead to these states; with no states, the single loads."""
    if not points:
        return np.eye(len(loads.raos))[:MOST_SURROGATES]
    return unit_weights(loads, np.array(points) @ np.linalg.pinv(loads.mixing))


def describe(loads: Loads, weights: Real, tev: float, share: float) -> Surrogate:
    shown = np.abs(weights) >= 0.01 * np.abs(weights).max()
    terms = (f"{w:+.2f} {n}" for w, n, s in zip(weights, loads.names, shown, strict=True) if s)
    return Surrogate(_checks.frozen(weights), float(tev), float(share), " ".join(terms))


def tev_from_moments(loads: Loads, weights: Real, exposure: float) -> Real:
    return _tev(exposure * np.array([loads.crossing_rate(d) for d in weights @ loads.mixing]))


def tev_from_records(
    loads: Loads, weights: Real, exposure: float, rng: np.random.Generator
) -> tuple[Real, float]:
    """TEVs calibrated on the maxima of short records (section 6.3), and the seconds simulated.

    The maximum M of n independent cycles makes exp(-M^2 / 2) exponential with mean 1 / n.
    """
    length = min(exposure, _CALIBRATION_MEMORIES * loads.memory)
    longer = loads.lasting(length + loads.memory)
    directions = weights @ longer.mixing
    t = np.arange(0, length, loads.step / 2)
    records, total = Records(longer.components), np.zeros(len(directions))
    for _ in range(_CALIBRATION_RECORDS):
        states = longer.states(records.waves(records.gaussian(rng, 1)), t)
        total += np.exp(-((directions @ states[:, 0]).max(axis=1) ** 2) / 2)
    cycles = _CALIBRATION_RECORDS / total * exposure / length
    return _tev(cycles), _CALIBRATION_RECORDS * length


def _tev(cycles: Real) -> Real:
    """At least 1, since an exposure of a cycle or two has no extreme to speak of."""
    return np.asarray(np.sqrt(np.maximum(2 * np.log(cycles), 1)))
