"""Waves at the high crests of a quadratic response, with the exact law that they have in a storm.

A candidate is drawn under the tilt exp(theta x(0)), and moved in time to its highest crest. A
stationary sea gives that crest more often than it should by the integral of exp(theta x(t)) over
the times from which it is found. Rejection by that integral leaves the storm's own law.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dlg._types import Complex, Real
from dlg.quadratic.form import Form

_FORGOTTEN = 0.2  # a crest that is correlated less than this with the event is of another group
_PILOT, _BATCH = 1500, 250
_NEWTON_STEPS = 5


class Candidates(NamedTuple):
    time: Real
    height: Real
    log_weight: Real
    """That gives it the storm's law. It is -inf unless the crest is the largest of its group."""
    near: Real
    """The samples of the group."""


def group_reach(form: Form, longest: float) -> float:
    """The seconds on each side of a crest in which the response remembers it."""
    period = 2 * math.pi * math.sqrt(form.variance / form.rate().variance)
    half = min(form.components.encounter_repeat_period / 2, longest)
    t = np.linspace(0, half, min(math.ceil(16 * half / period), 8000) + 2)
    last = t[np.abs(form.covariance(t)) > _FORGOTTEN * form.variance][-1]
    return float(min(last + period / 2, half))


@dataclass(frozen=True, eq=False)
class HighCrests:
    """The crests near `level` that are the largest within `reach` seconds on either side."""

    form: Form
    level: float
    reach: float

    @cached_property
    def tilt(self) -> float:
        rates = self.form.rates
        least = float(rates.tilt[rates.tilt * math.sqrt(self.form.variance) > 0.3][0])
        return max(float(np.interp(self.level, rates.level, rates.tilt)), least)

    @cached_property
    def _step(self) -> float:
        """Short beside the width of exp(theta x) at a crest."""
        slope = float(np.interp(self.level, self.form.rates.level, self.form.rates.slope))
        return 0.8 / (slope * max(self.tilt, 3 / math.sqrt(self.form.variance)))

    def _try(self, normal: Complex, threads: int | None = None) -> Candidates:
        half = math.ceil(self.reach / 2 / self._step)
        x = self.form.series(normal, self._step * np.arange(-3.0 * half, 3 * half + 1), threads)
        at = 2 * half + x[:, 2 * half : 4 * half + 1].argmax(axis=1)
        windows = np.lib.stride_tricks.sliding_window_view(x, 4 * half + 1, axis=1)
        near = windows[np.arange(len(x)), at - 2 * half]
        shift, height = _top(near[:, 2 * half - 1 : 2 * half + 2])
        found_from = np.exp(self.tilt * (near[:, half : 3 * half + 1] - height[:, None]))
        log_weight = -self.tilt * height - np.log(found_from.sum(axis=1))
        log_weight[near.argmax(axis=1) != 2 * half] = -math.inf
        return Candidates(self._step * (at - 3 * half + shift), height, log_weight, near)

    @cached_property
    def _pilot(self) -> tuple[Real, Real, Real, Real]:
        """Some levels; and of fixed candidates the heights, weights and upcrossings of those."""
        generator = np.random.default_rng(0)  # so that the same input always has the same answer
        levels, parts = self.level + np.linspace(-1.5, 1.5, 7) / self.tilt, []
        for _ in range(_PILOT // _BATCH):
            normal = generator.standard_normal((_BATCH, 2 * len(self.form.components)))
            _, height, log_weight, near = self._try(
                self.form.tilted(self.tilt, normal.view(complex))
            )
            above = near[None] > levels[:, None, None]
            crossings = np.count_nonzero(above[..., 1:] > above[..., :-1], axis=2)
            parts.append((height, log_weight, np.maximum(crossings, height > levels[:, None]).T))
        height, log_weight, crossings = map(np.concatenate, zip(*parts, strict=True))
        return levels, height, log_weight, crossings

    @property
    def groups_per_upcrossing(self) -> float:
        levels, height, log_weight, crossings = self._pilot
        weight = np.exp(np.minimum(log_weight[:, None] + self.tilt * levels, 50))
        groups, total = (weight * (height[:, None] > levels)).sum(), (weight * crossings).sum()
        return float(groups / total) if total else 1.0

    def draw(
        self, log_chance: Callable[[Real], Real], seed: int, numbers: range, threads: int | None
    ) -> Complex:
        """Waves with a crest at t = 0, of which those of each height are thinned by a chance.

        Each wave has a stream of candidates of its own, so it is the same whatever else is drawn.
        """
        bound = float(np.max(self._pilot[2] + log_chance(self._pilot[1])))
        size = len(self.form.components)
        drawn = np.empty((len(numbers), size), complex)
        for start in range(0, len(numbers), _BATCH):
            rows = range(start, min(start + _BATCH, len(numbers)))
            waiting = {row: np.random.default_rng([seed, numbers[row]]) for row in rows}
            while waiting:
                tries = min(_BATCH // len(waiting), 16)
                owners = np.repeat(list(waiting), tries)
                shape = tries, 2 * size + 2
                normal = np.concatenate([g.standard_normal(shape) for g in waiting.values()])
                # Half the square of the spare coefficient is a unit exponential.
                normal, luck = (
                    normal.view(complex)[:, 1:],
                    np.abs(normal.view(complex)[:, 0]) ** 2 / 2,
                )
                normal = self.form.tilted(self.tilt, normal)
                time, height, log_weight, _ = self._try(normal, threads)
                for i in np.flatnonzero(bound - log_weight - log_chance(height) < luck):
                    if waiting.pop(int(owners[i]), None):
                        drawn[owners[i]] = normal[i] * np.exp(1j * self._omega * time[i])
            drawn[start : rows.stop] = self._centred(drawn[start : rows.stop], threads)[0]
        return drawn

    def draw_at_level(self, seed: int, numbers: range, threads: int | None) -> Complex:
        """Crests near the level, each then moved onto it by the least change of its wave."""

        def near_level(height: Real) -> Real:
            off = self.tilt * (height - self.level)
            return np.where(np.abs(off) < 0.5, off, -math.inf)

        normal = self.draw(near_level, seed, numbers, threads)
        height = self.form.series(normal, np.zeros(1), threads)[:, 0]
        for step in range(_NEWTON_STEPS):
            gradient = self.form.gradient(normal)
            normal += (
                gradient * ((self.level - height) / (np.abs(gradient) ** 2).sum(axis=1))[:, None]
            )
            normal, height = self._centred(normal, threads, wide=step < _NEWTON_STEPS - 2)
        return normal

    @property
    def _omega(self) -> Real:
        return self.form.components.omega_e

    def _centred(
        self, normal: Complex, threads: int | None, wide: bool = True
    ) -> tuple[Complex, Real]:
        """With the very top of the crest at t = 0, and its height. Ripples ride on a slow crest."""
        fine = min(self._step, 1 / np.abs(self._omega).max()) / 4
        for step, count in ((fine, math.ceil(1.5 * self._step / fine)), (fine / 20, 20))[
            not wide :
        ]:
            t = step * np.arange(-count, count + 1.0)
            x = self.form.series(normal, t, threads)
            at = 1 + x[:, 1:-1].argmax(axis=1)
            shift, height = _top(np.take_along_axis(x, at[:, None] + np.arange(-1, 2), axis=1))
            normal = normal * np.exp(1j * np.outer(t[at] + step * shift, self._omega))
        return normal, height


def _top(three: Real) -> tuple[Real, Real]:
    """Of the parabola through each row: its place in steps from the middle, and its height."""
    before, middle, after = three.T
    shift = ((after - before) / np.maximum(2 * (2 * middle - before - after), 1e-300)).clip(-1, 1)
    return shift, middle + shift * (after - before) / 4
