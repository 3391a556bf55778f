"""How often each sea state occurs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError

PERIOD_KINDS = ("tp", "tz", "t1", "te")


@dataclass(frozen=True, eq=False, repr=False, init=False)
class ScatterDiagram:
    """A wave climate, as a table of how often each class of height and period occurs.

    Iterating over it gives (hs, period, probability) for each cell that occurs.

    Parameters
    ----------
    hs : array_like
        The middle of each class of significant wave height, in metres.
    period : array_like
        The middle of each class of period, in seconds.
    occurrences : array_like
        Counts, percentages or probabilities, shaped (hs, period).
    period_kind : str
        The kind of period: ``"tp"``, ``"tz"``, ``"t1"`` or ``"te"``. This is also the keyword by
        which `jonswap` takes it.

    Attributes
    ----------
    hs, period : ndarray
        The classes, in rising order.
    probability : ndarray
        The occurrences in that order, scaled to sum to 1.
    """

    hs: Real
    period: Real
    probability: Real
    period_kind: str

    def __init__(
        self, hs: ArrayLike, period: ArrayLike, occurrences: ArrayLike, *, period_kind: str
    ) -> None:
        heights, periods = _classes("hs", hs), _classes("period", period)
        table = _checks.real_array("occurrences", occurrences)
        if table.shape != (heights.size, periods.size):
            raise InputError(
                f"occurrences is shaped {table.shape}; give a row for each of {heights.size} hs "
                f"and a column for each of {periods.size} periods"
            )
        if table.min() < 0 or not table.any():
            raise InputError("occurrences must be zero or more, and not all zero")
        rows, columns = np.argsort(heights), np.argsort(periods)
        table = table[np.ix_(rows, columns)] / table.max()
        vars(self).update(
            hs=_checks.frozen(heights[rows]),
            period=_checks.frozen(periods[columns]),
            probability=_checks.frozen(table / table.sum()),
            period_kind=_checks.choice("period_kind", period_kind, PERIOD_KINDS),
        )

    def __iter__(self) -> Iterator[tuple[float, float, float]]:
        i, j = np.nonzero(self.probability)
        cells = self.hs[i].tolist(), self.period[j].tolist(), self.probability[i, j].tolist()
        yield from zip(*cells, strict=True)

    def __len__(self) -> int:
        return int(np.count_nonzero(self.probability))

    def __repr__(self) -> str:
        return (
            f"ScatterDiagram({len(self)} sea states, hs {self.hs[0]:g} to {self.hs[-1]:g} m, "
            f"{self.period_kind} {self.period[0]:g} to {self.period[-1]:g} s)"
        )


def _classes(name: str, values: ArrayLike) -> Real:
    middles = _checks.vector(name, values)
    if middles.min() <= 0:
        raise InputError(f"{name} holds {middles.min():g}; give the positive middle of each class")
    if np.unique(middles).size < middles.size:
        raise InputError(f"{name} holds a class twice; merge the two")
    return middles
