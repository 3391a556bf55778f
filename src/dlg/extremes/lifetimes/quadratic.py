"""Lifetimes of a quadratic response, whose rate of upcrossings is tabulated for each case."""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, held_warnings
from dlg.extremes.lifetimes.climate import Climate
from dlg.extremes.lifetimes.lifetime import LongTerm
from dlg.extremes.storms.hermite import Hermite
from dlg.linear.spectrum import sea_family
from dlg.quadratic.elevation import SecondOrderElevation
from dlg.quadratic.form import Form
from dlg.quadratic.resolve import resolve
from dlg.quadratic.response import NoSecondOrder, QuadraticResponse


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class QuadraticLife(LongTerm):
    """`mean` is the steady part alone, and `zero_rate` the rate at the level crossed most often."""

    levels: Real
    """Rising, less `mean`: (cases, levels)."""
    rarity: Real
    """The Gaussian level, in sigmas, whose upcrossings are as rare as those of each."""

    def _gaussian(self, level: float) -> Real:
        x, cases = level - self.mean, np.arange(len(self.levels))
        at = np.clip((self.levels < x).sum(axis=1), 1, self.levels.shape[1] - 1)
        (x0, x1), (u0, u1) = (t[cases, np.array([at - 1, at])] for t in (self.levels, self.rarity))
        # A level below a case's commonest counts as crossed that often, so the sum only falls.
        return np.asarray(np.clip(u0 + (u1 - u0) * (x - x0) / (x1 - x0), 0, 1e30))

    def mirrored(self) -> "QuadraticLife":
        levels, rarity = -self.levels[:, ::-1], -self.rarity[:, ::-1]
        return replace(self, mean=0.0 - self.mean, levels=levels, rarity=rarity)

    @cached_property
    def _floor(self) -> float:
        return self.mean + min(0.0, float(self.levels[self.rarity == 0].min()))


def quadratic_life(
    climate: Climate,
    response: QuadraticResponse,
    cases: tuple[NDArray[np.intp], Real, Real, Real],
    mean: float,
    at_sea: float,
    depth: float,
) -> QuadraticLife:
    """`cases` are the sea's index, the heading, the speed and the weight of each."""
    state, heading, speed, weight = cases
    # The wave at a point at rest is the same from every side.
    alike = isinstance(response, SecondOrderElevation) and response.is_plain
    # Seas that differ in height alone share their modes.
    shapes, heights = zip(*map(sea_family, climate.seas), strict=True)
    groups: defaultdict[tuple[Hashable, float, float], list[int]] = defaultdict(list)
    for case, (i, angle, pace) in enumerate(zip(state, heading, speed, strict=True)):
        groups[shapes[i], response.heading if alike and not pace else angle, pace].append(case)
    tables: dict[int, tuple[float, Real, Real]] = {}
    for (_, angle, pace), group in groups.items():
        moved, first = response.at(heading=angle, speed=pace), state[group[0]]
        try:
            with held_warnings():  # calm seas often fail a check; the worst is checked below
                form = resolve(climate.seas[first], moved, depth=depth)
        except NoSecondOrder:
            continue
        own = {i: _table(form.scaled(heights[i] / heights[first])) for i in set(state[group])}
        tables |= {case: own[state[case]] for case in group}
    if not tables:
        raise InputError(f"{response.name} is zero in every sea state; check its QTF and heading")
    kept = sorted(tables)
    sigma, levels, log_rate = (np.array(rows) for rows in zip(*map(tables.get, kept), strict=True))
    side = np.sign(np.arange(levels.shape[1]) - log_rate.argmax(axis=1)[:, None])
    life = QuadraticLife(
        climate=climate,
        response=response,
        state=_checks.frozen(state[kept]),
        heading=_checks.frozen(heading[kept]),
        speed=_checks.frozen(speed[kept]),
        weight=_checks.frozen(weight[kept]),
        sigma=_checks.frozen(sigma),
        zero_rate=_checks.frozen(np.exp(log_rate.max(axis=1))),
        hermite=(Hermite(),) * len(climate),
        mean=mean,
        at_sea=float(at_sea),
        depth=depth,
        levels=levels,
        rarity=side * np.sqrt(2 * (log_rate.max(axis=1)[:, None] - log_rate)),
    )
    worst = life.conditions(life._rule_level, count=1)[0]
    resolve(worst.sea, response.at(heading=worst.heading, speed=worst.speed), depth=depth)
    return life


def _table(form: Form) -> tuple[float, Real, Real]:
    return math.sqrt(form.cumulants(np.zeros(1))[2, 0]), form.rates.level, form.rates.log_rate
