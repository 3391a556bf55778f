"""Sums of RAOs, each through a filter. The parts are interpolated first and combined after."""

import cmath
import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.formula_rao import RegularWaves
from dlg.linear.interpolation import merge_knots, subdivide
from dlg.linear.rao import RAO, same_heading, same_speed


@dataclass(frozen=True)
class Filter:
    """A factor on an RAO. This one is a constant; others vary with the waves."""

    gain: complex

    def __call__(self, waves: RegularWaves) -> Complex | complex:
        return self.gain

    def peaks(self, directions: Real, speed: float, depth: float) -> Real:
        """Wave frequencies that resolve the filter's own sharp features."""
        return np.empty(0)


@dataclass(frozen=True)
class _Derivative(Filter):
    order: int

    def __call__(self, waves: RegularWaves) -> Complex:
        return np.asarray(self.gain * (1j * waves.omega_e) ** self.order)


class Combination(RAO):
    """The sum of filter * RAO over some terms. Each RAO is zero outside its own table."""

    _terms: tuple[tuple[Filter, RAO], ...]

    def __init__(
        self, terms: Sequence[tuple[Filter, RAO]], name: str, unit: str, depth: float | None = None
    ) -> None:
        raos = [rao for _, rao in terms]
        known = _common_depth(raos)
        self._describe(raos[0].heading, raos[0].speed, known or depth, name, unit)
        if self.depth is not None:
            terms = [(factor, rao._in_depth(self.depth)) for factor, rao in terms]
        vars(self)["_terms"] = tuple(terms)
        # The elevation has no table, and would stretch `omega` far beyond the others.
        tables = [rao.omega for rao in raos if rao._ranges] or [raos[0].omega]
        omega = self._with_peaks(np.concatenate(tables), np.array([self.heading]), 1)
        vars(self)["omega"] = _checks.frozen(omega)
        self._tabulate()

    def _with_peaks(self, omega: Real, directions: Real, parts: int) -> Real:
        depth = _checks.depth(self.depth)
        peaks = np.unique(
            np.concatenate([f.peaks(directions, self.speed, depth) for f, _ in self._terms])
        )
        peaks = subdivide(peaks, parts) if peaks.size else peaks
        return np.union1d(omega, peaks[(peaks > omega.min()) & (peaks < omega.max())])

    def _knots(self, directions: Real) -> Real:
        knots = merge_knots([rao._knots(directions) for _, rao in self._terms])
        return self._with_peaks(knots, directions, 2 if directions.size == 1 else 1)

    @property
    def _ranges(self) -> tuple[tuple[float, float], ...]:
        return tuple(sorted({span for _, rao in self._terms for span in rao._ranges}))

    def _transfer(self, omega: Real, direction: Real) -> Complex:
        waves = RegularWaves(omega, direction, self.speed, _checks.depth(self.depth))
        total = np.zeros(omega.size, complex)
        for factor, rao in self._terms:
            total += factor(waves) * rao._transfer(omega, direction)
        return total

    def _moved(self, heading: float, speed: float) -> RAO:
        terms = [(factor, rao._moved(heading, speed)) for factor, rao in self._terms]
        return Combination(terms, self.name, self.unit, self.depth)

    def _in_depth(self, depth: float) -> RAO:
        if self.depth is None and depth < math.inf:
            return Combination(self._terms, self.name, self.unit, depth)
        return self


def _common_depth(raos: Sequence[RAO]) -> float | None:
    """The depth that any of the RAOs states. They must share it, and their heading and speed."""
    first = next((rao for rao in raos if rao.depth is not None), raos[0])
    for rao in raos:
        if not (same_heading(rao.heading, first.heading) and same_speed(rao.speed, first.speed)):
            raise InputError(
                f"cannot combine {first.name} at heading {first.heading:g} and {first.speed:g} m/s "
                f"with {rao.name} at heading {rao.heading:g} and {rao.speed:g} m/s; give RAOs for "
                "one heading and speed"
            )
        if rao.depth and first.depth and not math.isclose(rao.depth, first.depth, rel_tol=0.01):
            raise InputError(
                f"cannot combine {first.name} in {first.depth:g} m of water with {rao.name} in "
                f"{rao.depth:g} m; give RAOs for one depth"
            )
    return first.depth


def _terms_of(rao: RAO, gain: complex) -> list[tuple[Filter, RAO]]:
    """The terms of gain * rao. A plain sum is opened, so that long sums do not nest."""
    if isinstance(rao, Combination) and all(type(f) is Filter for f, _ in rao._terms):
        return [(Filter(gain * factor.gain), part) for factor, part in rao._terms]
    return [(Filter(gain), rao)]


def add(first: RAO, second: RAO, sign: int) -> RAO:
    units = {first.unit, second.unit} - {""}
    last = second.name if sign > 0 else _bracketed(second.name)
    return Combination(
        _terms_of(first, 1) + _terms_of(second, sign),
        f"{first.name} {'+' if sign > 0 else '-'} {last}",
        units.pop() if len(units) == 1 else "",
    )


def scale(rao: RAO, factor: complex) -> RAO:
    if not _is_finite_number(factor):
        raise InputError(f"an RAO can be multiplied by a finite number only, not by {factor!r}")
    prefix = "-" if factor == -1 else f"{factor:g} * "
    # A factor such as a lever arm changes the unit.
    unit = rao.unit if abs(factor) == 1 else ""
    return Combination(_terms_of(rao, complex(factor)), prefix + _bracketed(rao.name), unit)


def _is_finite_number(value: object) -> bool:
    return isinstance(value, numbers.Complex) and cmath.isfinite(value)


def derivative(rao: RAO, order: int) -> RAO:
    word, per = (("velocity", "/s"), ("acceleration", "/s^2"))[order - 1]
    name = f"{_bracketed(rao.name)} {word}"
    return Combination([(_Derivative(1, order), rao)], name, rao.unit and rao.unit + per)


def _bracketed(name: str) -> str:
    return f"({name})" if " + " in name or " - " in name else name
