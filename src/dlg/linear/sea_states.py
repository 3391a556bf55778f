"""Sea states one by one: a site's series, or a list with weights."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.scatter import PERIOD_KINDS, ScatterDiagram
from dlg.linear.units import YEAR, readable_time

Times = NDArray[np.datetime64]

_GAP = 1.5  # steps
_THIN_SEASON = 0.7  # of its fair share
_MONTH_SHARES = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) / 365.25
_MOST_CELLS = 1_000_000
_FINE = {"hs_step": 0.1, "period_step": 0.25}


@dataclass(frozen=True, eq=False, repr=False, init=False)
class SeaStates:
    """The sea states of a site one by one, as `read_sea_states` returns them.

    Iterating over it gives (hs, period, probability) for each state that occurs.

    Parameters
    ----------
    hs : array_like
        The significant wave heights, in metres.
    period : array_like
        One period for each state, in seconds.
    period_kind : str
        The kind of period: ``"tp"``, ``"tz"``, ``"t1"`` or ``"te"``. This is also the keyword by
        which `jonswap` takes it.
    time : array_like, optional
        The rising date and time of each state, in UTC, if the states are a series.
    weights : array_like, optional
        Hours, counts or probabilities, if the states are not equally likely.
    step : float, optional
        The seconds from one state to the next, for a series with no dates.

    Attributes
    ----------
    probability : ndarray
        Each state's share of the time.
    step : float or None
        The usual number of seconds from one state to the next, if the states are a series.
    """

    hs: Real
    period: Real
    period_kind: str
    time: Times | None
    probability: Real
    step: float | None

    def __init__(
        self,
        hs: ArrayLike,
        period: ArrayLike,
        *,
        period_kind: str,
        time: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        step: float | None = None,
    ) -> None:
        heights = _checks.vector("hs", hs)
        shares = np.ones(heights.size) if weights is None else _checks.vector("weights", weights)
        periods, times = _checks.vector("period", period), None if time is None else _rising(time)
        for name, values in (("period", periods), ("weights", shares), ("time", times)):
            if values is not None and values.size != heights.size:
                raise InputError(
                    f"{name} has {values.size} values; give one for each of {heights.size} states"
                )
        for name, values in (("hs", heights), ("period", periods)):
            if values.min() <= 0:
                raise InputError(f"{name} holds {values.min():g}; leave that sea state out")
        if shares.min() < 0 or not shares.any():
            raise InputError("weights must be zero or more, and not all zero")
        if times is not None and step is not None:
            raise InputError("step follows from time; give one of them")
        if times is not None and times.size > 1:
            step = float(np.quantile(np.diff(times).astype(float), 0.5, method="lower"))
        shares = shares / shares.max()
        vars(self).update(
            hs=_checks.frozen(heights.copy()),
            period=_checks.frozen(periods.copy()),
            period_kind=_checks.choice("period_kind", period_kind, PERIOD_KINDS),
            time=times,
            step=None if step is None else _checks.positive("step", step),
            probability=_checks.frozen(shares / shares.sum()),
        )

    @property
    def years(self) -> float | None:
        """The years that the states cover, without the gaps; None if they are no series."""
        return None if self.step is None else len(self) * self.step / YEAR

    @cached_property
    def gaps(self) -> Times:
        """The times of the last state before each gap and the first after it, shaped (gaps, 2)."""
        if self.time is None or self.step is None:
            return np.empty((0, 2), "datetime64[s]")
        at = np.flatnonzero(np.diff(self.time).astype(float) > _GAP * self.step)
        return _checks.frozen(np.column_stack([self.time[at], self.time[at + 1]]))

    @cached_property
    def months(self) -> Real | None:
        """Each month's states over its fair share, from January; 1 means even coverage."""
        if self.time is None:
            return None
        month = self.time.astype("datetime64[M]").astype(int) % 12
        shares: Real = np.bincount(month, self.probability, 12) / _MONTH_SHARES
        return _checks.frozen(shares)

    def scatter(self, *, hs_step: float = 0.5, period_step: float = 1.0) -> ScatterDiagram:
        """Count the states in classes of height and period.

        Parameters
        ----------
        hs_step : float, default 0.5
            The width of the classes of significant wave height, in metres, from zero up.
        period_step : float, default 1.0
            The width of the classes of period, in seconds, from zero up.

        Returns
        -------
        ScatterDiagram
            A diagram with the middle of each class that occurs.
        """
        steps = _checks.positive("hs_step", hs_step), _checks.positive("period_step", period_step)
        hs, period = (
            (np.floor(values / step + 1e-9) + 0.5) * step
            for values, step in zip((self.hs, self.period), steps, strict=True)
        )
        return _tabulated(hs, period, self.probability, self.period_kind)

    def __iter__(self) -> Iterator[tuple[float, float, float]]:
        for i in np.flatnonzero(self.probability):
            yield float(self.hs[i]), float(self.period[i]), float(self.probability[i])

    def __len__(self) -> int:
        return self.hs.size

    def __repr__(self) -> str:
        text = (
            f"SeaStates({len(self):,} states, hs {self.hs.min():.3g} to {self.hs.max():.3g} m, "
            f"{self.period_kind} {self.period.min():.3g} to {self.period.max():.3g} s"
        )
        if self.step is not None:
            text += f", every {self.step / 3600:.3g} h for {self.years:.3g} years"
            text += f", {len(self.gaps):,} gaps"
        return f"{text})"


def _rising(time: ArrayLike) -> Times:
    try:
        if np.asarray(time).dtype.kind in "iuf":
            raise ValueError
        times = np.array(time, "datetime64[s]")
    except (TypeError, ValueError):
        raise InputError("time must hold dates and times, such as '2018-01-31T12:00'") from None
    if times.ndim != 1 or np.isnat(times).any() or (times[1:] <= times[:-1]).any():
        raise InputError("time must be a list that rises, with no repeats; sort the states by it")
    return _checks.frozen(times)


def as_scatter(states: SeaStates) -> ScatterDiagram:
    """The states as they are, unless so many differ that the table would be all but empty."""
    if np.unique(states.hs).size * np.unique(states.period).size <= _MOST_CELLS:
        return _tabulated(states.hs, states.period, states.probability, states.period_kind)
    warn(
        f"{len(states):,} sea states are counted in classes of {_FINE['hs_step']} m and "
        f"{_FINE['period_step']} s; read_sea_states (--climate) takes them as they are"
    )
    return states.scatter(**_FINE)


def _tabulated(hs: Real, period: Real, weights: Real, period_kind: str) -> ScatterDiagram:
    """A diagram with a class for each value that occurs."""
    (heights, row), (periods, column) = (np.unique(v, return_inverse=True) for v in (hs, period))
    if heights.size * periods.size > _MOST_CELLS:
        raise InputError(f"that makes {heights.size:,} by {periods.size:,} classes; widen them")
    counts = np.zeros((heights.size, periods.size))
    np.add.at(counts, (row, column), weights)
    return ScatterDiagram(heights, periods, counts, period_kind=period_kind)


def condensed(states: SeaStates, most: int = 2000) -> SeaStates:
    """At most about so many weighted states that give the same statistics.

    Like states are merged into their root-mean-square Hs and mean period. The classes narrow with
    the number of states above them, so that the storms, which make the extremes, stay as they are.
    """
    occurs = states.probability > 0
    hs, period, share = states.hs[occurs], states.period[occurs], states.probability[occurs]
    cells, which = np.unique(hs + 1j * period, return_inverse=True)
    above = hs.size - np.searchsorted(np.sort(hs), hs)
    width = 0.02
    while cells.size > most:
        rows = np.floor(np.log(above) / (3 * width)) + 1e3 * np.floor(np.log(hs) / (4 * width))
        cells, which = np.unique(1e4 * rows + np.floor(np.log(period) / width), return_inverse=True)
        width *= 1.25
    total = np.bincount(which, share)
    return SeaStates(
        np.sqrt(np.bincount(which, share * hs**2) / total).round(10),
        (np.bincount(which, share * period) / total).round(10),
        period_kind=states.period_kind,
        weights=total,
    )


def uneven_seasons(states: SeaStates) -> str | None:
    """A warning's words, if some three months on end hold too few of the states."""
    if states.months is None:
        return None
    seasons = sum(np.roll(states.months, -shift) for shift in range(3)) / np.float64(3)
    first = int(np.argmin(seasons))
    share = float(np.min(seasons))
    if share >= _THIN_SEASON:
        return None
    return (
        f"{calendar.month_name[first + 1]} to {calendar.month_name[(first + 2) % 12 + 1]} hold "
        f"{share:.0%} of their fair share of the sea states, so the climate leans toward the other "
        "seasons; give whole years"
    )


def facts(states: SeaStates) -> dict[str, str]:
    """A label and a text for each line of a summary."""
    top, kind = int(np.argmax(states.hs)), states.period_kind.title()
    found = {
        "Sea states": f"{len(states):,}" + ", with weights" * bool(np.ptp(states.probability)),
        "Mean Hs": f"{states.probability @ states.hs:.4g} m",
        "Largest Hs": f"{states.hs[top]:.4g} m, with {kind} {states.period[top]:.4g} s",
    }
    if states.step is not None:
        covered = readable_time(len(states) * states.step)
        found["Step"] = f"{readable_time(states.step)}, covering {covered}"
    if states.time is not None and states.months is not None:
        minutes = states.time[[0, -1]].astype("datetime64[m]")
        found["Times"] = "{} to {} UTC".format(*minutes)
        found["Gaps"] = "none"
        if len(gaps := states.gaps):
            lengths = np.diff(gaps).astype(float).ravel()
            found["Gaps"] = (
                f"{len(gaps):,}; the longest is {readable_time(lengths.max())}, from "
                f"{gaps[np.argmax(lengths), 0].astype('datetime64[D]')}"
            )
        shares = zip(calendar.month_abbr[1:], 100 * states.months, strict=True)
        found["Months, % of fair share"] = ", ".join(f"{name} {x:.0f}" for name, x in shares)
    return found
