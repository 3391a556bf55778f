"""The user's margin, evaluated at states and between the samples of a series."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dlg._types import Real
from dlg.errors import InputError
from dlg.nonlinear.combined.loads import Loads

MarginFunction: TypeAlias = Callable[..., ArrayLike]

PAD = 4
"""Samples that a series needs beyond each end of the cells that are searched."""
_STENCIL = np.arange(-PAD, PAD + 1)
_TO_POLYNOMIAL = np.linalg.inv(np.vander(_STENCIL, increasing=True)).T
_PROBES = np.linspace(-1, 1, 9)
_ZOOMS = 4


@dataclass(frozen=True, eq=False)
class Margin:
    """A function of the loads that is positive where the structure fails."""

    function: MarginFunction
    loads: Loads

    def __post_init__(self) -> None:
        count = len(self.loads.raos)
        if not callable(self.function):
            raise InputError(f"margin must be a function of the loads, not {self.function!r}")
        try:
            inspect.signature(self.function).bind(*range(count))
        except TypeError:
            raise InputError(
                f"margin must take {count} positional arguments, one array for each RAO"
            ) from None
        except ValueError:
            pass  # compiled functions do not show their signatures

    def __call__(self, states: Real) -> Real:
        """The margin at states that run along the first axis."""
        margin = self.unchecked(states)
        if np.isnan(margin).any():
            where = self.loads.values(states[:, np.isnan(margin)][:, 0])
            loads = ", ".join(
                f"{n} = {v:.4g}" for n, v in zip(self.loads.names, where, strict=True)
            )
            raise InputError(
                f"margin is NaN at {loads}; return a number there, positive if it is a failure"
            )
        return margin

    def unchecked(self, states: Real) -> Real:
        """The same with NaN left in, for a search that tries loads far beyond any real ones."""
        values = self.loads.values(states.reshape(len(states), -1))
        try:
            with np.errstate(all="ignore"):
                margin: Any = np.asarray(self.function(*values))
        except (TypeError, ValueError) as error:
            raise InputError(
                f"margin raised {type(error).__name__}: {error}; it must be elementwise, with "
                "np.maximum and np.where in place of max and if, and accept any loads"
            ) from error
        if margin.shape != values.shape[1:] or margin.dtype.kind not in "biuf":
            raise InputError(
                f"margin must return one real number for each element of its arguments, but for "
                f"shape {values.shape[1:]} it gave {margin.dtype} of shape {margin.shape}; "
                "use elementwise functions such as np.maximum"
            )
        return np.asarray(margin, float).reshape(states.shape[1:])

    def peaks(self, states: Real, distance: float) -> tuple[Real, Real]:
        """The margin in the cell around each inner sample, and where in the cell it is (in steps).

        A load can pass through a corner of the failure region in a hundredth of a period, so
        cells that come near `distance`, that of the nearest failure, are searched throughout.
        """
        inner = states[:, :, PAD:-PAD]
        value = self(inner).copy()
        offset = np.zeros_like(value)
        reach = max(0.9 * distance - 0.5, 0.0)
        near = np.einsum("dnt,dnt->nt", inner, inner) > reach**2
        rows, cells = np.nonzero(near & (value <= 0))
        for start in range(0, rows.size, 20_000):
            row, cell = rows[start : start + 20_000], cells[start : start + 20_000]
            around = states[:, row[:, None], cell[:, None] + PAD + _STENCIL]
            value[row, cell], offset[row, cell] = self._zoom(around @ _TO_POLYNOMIAL)
        return value, offset

    def _zoom(self, polynomials: Real) -> tuple[Real, Real]:
        """Close in on each cell's highest margin for as long as it might yet pass zero."""
        active = np.arange(polynomials.shape[1])
        value, offset = np.empty(active.size), np.zeros(active.size)
        for zoom in range(_ZOOMS):
            if zoom:
                at = np.clip(offset[active, None] + _PROBES / 2 / 4**zoom, -0.5, 0.5)
                powers = np.vander(at.ravel(), _STENCIL.size, True).reshape(*at.shape, -1)
                margin = self(np.einsum("dnk,npk->dnp", polynomials[:, active], powers))
            else:
                at = np.broadcast_to(_PROBES / 2, (active.size, _PROBES.size))
                margin = self(polynomials @ np.vander(_PROBES / 2, _STENCIL.size, True).T)
            best = np.arange(active.size), margin.argmax(axis=1)
            value[active], offset[active] = margin[best], at[best]
            active = active[(margin[best] <= 0) & (margin[best] > margin.min(axis=1) / 2)]
            if not active.size:
                break
        return value, offset


def first_failure(value: Real, offset: Real) -> Real:
    """For rows of `Margin.peaks` that fail, the worst moment of the first failure, in steps."""
    failed = value > 0
    over = np.logical_or.accumulate(np.logical_or.accumulate(failed, axis=1) & ~failed, axis=1)
    cell = np.where(over, -np.inf, value).argmax(axis=1)
    return np.asarray(cell + offset[np.arange(len(cell)), cell])
