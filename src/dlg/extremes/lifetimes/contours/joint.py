"""The joint law of Hs and period, fitted by virocon, and the contours that it draws through it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from dlg._types import Real
from dlg.errors import InputError, install_hint
from dlg.linear.sea_states import SeaStates

MODELS = {"omae2020": "get_OMAE2020_Hs_Tz", "dnv": "get_DNVGL_Hs_Tz"}
METHODS = {"iform": "IFORMContour", "isorm": "ISORMContour"}
POINTS = 360
# In standard normal scores. Hs goes on to one hour in a million years.
_HS_SCORES, _PERIOD_SCORES = np.arange(-2.95, 6.5, 0.1), np.arange(-4.8, 4.9, 0.4)


@contextmanager
def _virocon() -> Iterator[Any]:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # about trial parameters; the contour checks the outcome
        try:
            import virocon
        except ImportError:
            raise InputError(
                f"contours need the virocon library; {install_hint('contours')}"
            ) from None
        yield virocon


@dataclass(frozen=True, eq=False)
class JointLaw:
    """A law of Hs, and a lognormal law of the period at each Hs."""

    fitted: Any
    """virocon's GlobalHierarchicalModel."""
    period_kind: str

    @classmethod
    def fit(cls, states: SeaStates, model: str) -> "JointLaw":
        with _virocon() as virocon:
            descriptions, fitting, _ = getattr(virocon, MODELS[model])()
            fitted = virocon.GlobalHierarchicalModel(descriptions)
            try:
                fitted.fit(np.column_stack([states.hs, states.period]), fitting)
            except (RuntimeError, ValueError, TypeError) as error:
                raise InputError(
                    f"the {model} model cannot be fitted to {states!r} ({error}); it needs 50 "
                    "states in each of three 0.5 m classes of Hs, so give a longer series"
                ) from error
        return cls(fitted, states.period_kind)

    def contour(self, method: str, exceedance: float) -> tuple[Real, Real, float]:
        """Hs and the period, from the top toward longer periods; and the radius in scores."""
        with _virocon() as virocon:
            line = getattr(virocon, METHODS[method])(self.fitted, exceedance, n_points=POINTS)
        hs, period = np.array(line.coordinates.T)
        if not (np.isfinite([hs, period]).all() and period.min() > 0):
            raise InputError(
                "the fitted spread of the periods vanishes below the top of the contour; try the "
                "other model, or a longer series"
            )
        return np.maximum(hs, 0), period, float(line.beta)

    def hs(self, score: Real | float) -> Real:
        """The Hs that is as rare as a standard normal score."""
        return np.asarray(self.fitted.distributions[0].icdf(special.ndtr(score)))

    def radius(self, hs: Real, period: Real) -> Real:
        """How far each sea lies from the median one, in scores. Infinite if the law excludes it."""
        heights, periods = self.fitted.distributions
        with np.errstate(all="ignore"):
            scores = special.ndtri([heights.cdf(hs), periods.cdf(period, given=hs)])
        return np.asarray(np.nan_to_num(np.hypot(*scores), nan=np.inf, posinf=np.inf))

    def states(self) -> SeaStates:
        """The law as weighted states, on an even grid of scores."""
        first, second = (grid.ravel() for grid in np.meshgrid(_HS_SCORES, _PERIOD_SCORES))
        hs = self.hs(first)
        with np.errstate(all="ignore"):
            period = self.fitted.distributions[1].icdf(special.ndtr(second), given=hs)
        kept = (hs > 0) & (period > 0)
        weights = np.exp(-(first**2 + second**2) / 2)[kept]
        return SeaStates(hs[kept], period[kept], period_kind=self.period_kind, weights=weights)
