"""Transfer functions from the incident wave to a response, and their sums and multiples."""

import cmath
import copy
import math
import numbers
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks, _design
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.dispersion import with_directions
from dlg.linear.filters import Derivative, Filter, RegularWaves
from dlg.linear.interpolation import merge_knots, subdivide


@dataclass(frozen=True, eq=False, repr=False, init=False)
class RAO:
    """A response amplitude operator (RAO): a linear response per metre of wave amplitude.

    It holds for one heading and speed. RAOs can be added, subtracted and multiplied by a number, as
    in ``heave - 40 * pitch``.

    Parameters
    ----------
    omega : array_like
        Rising wave frequencies (not encounter frequencies), in rad/s.
    values : array_like
        The complex response at each frequency, in `unit` per metre of wave amplitude. Its argument
        is the phase lead over the wave crest at the ship's origin.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 0.0
        The forward speed, in m/s.
    depth : float, optional
        The water depth that the values hold for, in metres, if it is known.
    name : str, default "response"
        The name of the response, for labels.
    unit : str, default ""
        The unit of the response, for labels.

    Attributes
    ----------
    phased : bool
        False if a file gave amplitudes alone. Such an RAO serves for statistics only.

    Examples
    --------
    >>> heave = dlg.RAO([0.3, 0.6, 1.2], [1, 1.2, 0.1], name="heave", unit="m")
    >>> round(float(abs(heave.acceleration()(0.6))), 3)
    0.432
    """

    __array_ufunc__ = None  # so that a NumPy number times an RAO is an RAO
    _fixed = True

    phased = True

    omega: Real
    values: Complex
    _: KW_ONLY
    heading: float
    speed: float
    depth: float | None
    name: str
    unit: str

    def __init__(
        self,
        omega: ArrayLike,
        values: ArrayLike,
        *,
        heading: float = 180.0,
        speed: float = 0.0,
        depth: float | None = None,
        name: str = "response",
        unit: str = "",
    ) -> None:
        w = _checks.frequencies("omega", omega)
        h = _checks.complex_array("values", values)
        if h.shape != w.shape:
            raise InputError(f"values is shaped {h.shape}; give one for each of {w.size} omega")
        vars(self).update(omega=w, values=_checks.frozen(h.copy()))
        self._describe(heading, speed, depth, name, unit)

    def _describe(
        self, heading: float, speed: float, depth: float | None, name: str, unit: str
    ) -> None:
        vars(self).update(
            heading=_checks.finite("heading", heading),
            speed=_checks.not_negative("speed", speed),
            depth=None if depth is None else _checks.depth(depth),
            name=str(name),
            unit=str(unit),
        )

    def _tabulate(self) -> None:
        """Set `values`, for the kinds of RAO that work them out."""
        values = self._transfer(self.omega, np.full(self.omega.size, self.heading))
        vars(self)["values"] = _checks.frozen(values)

    def _replace(self, **changes: object) -> Self:
        twin = copy.copy(self)
        vars(twin).update(changes)
        twin._tabulate()
        return twin

    def __call__(self, omega: ArrayLike, direction: ArrayLike | None = None) -> Complex:
        """Interpolate the RAO.

        Parameters
        ----------
        omega : array_like
            Wave frequencies, in rad/s.
        direction : array_like, optional
            The direction of the waves' travel from the bow, in degrees, which broadcasts against
            `omega`. The default is the RAO's heading.

        Returns
        -------
        ndarray
            The complex response per metre of wave amplitude. It is zero outside the table.
        """
        w = _checks.real_array("omega", omega)
        b = _checks.real_array("direction", self.heading if direction is None else direction)
        w, b = with_directions(w, "direction", b)
        return self._transfer(w.ravel(), b.ravel()).reshape(w.shape)[()]

    def at(self, *, heading: float | None = None, speed: float | None = None) -> "RAO":
        """Give the same response at another heading or speed, if the RAO holds them.

        Parameters
        ----------
        heading : float, optional
            The mean heading in degrees, where 180 is head seas. The default is the present one.
        speed : float, optional
            The forward speed in m/s. The default is the present one.

        Returns
        -------
        RAO
            The response there, interpolated between the tables.
        """
        return self._moved(
            self.heading if heading is None else _checks.finite("heading", heading),
            self.speed if speed is None else _checks.not_negative("speed", speed),
        )

    def named(self, name: str, unit: str | None = None) -> Self:
        """Give the same RAO under another label.

        Parameters
        ----------
        name : str
            The new name of the response.
        unit : str, optional
            The new unit. The values are not converted. The default keeps the present unit.

        Returns
        -------
        RAO
            A copy with the new labels.
        """
        twin = copy.copy(self)
        vars(twin).update(name=str(name), unit=self.unit if unit is None else str(unit))
        return twin

    def velocity(self) -> "RAO":
        """Give the RAO of the response's rate of change.

        Returns
        -------
        RAO
            The RAO times i omega_e, where the encounter frequency omega_e keeps its sign.
        """
        return _derivative(self, 1)

    def acceleration(self) -> "RAO":
        """Give the RAO of the response's second derivative in time.

        Returns
        -------
        RAO
            The RAO times minus the square of the encounter frequency.
        """
        return _derivative(self, 2)

    def __add__(self, other: "RAO") -> "RAO":
        return _add(self, other, 1) if isinstance(other, RAO) else NotImplemented

    def __radd__(self, other: int) -> "RAO":
        return self if isinstance(other, int) and other == 0 else NotImplemented  # for sum()

    def __sub__(self, other: "RAO") -> "RAO":
        return _add(self, other, -1) if isinstance(other, RAO) else NotImplemented

    def __mul__(self, factor: complex) -> "RAO":
        if not (isinstance(factor, numbers.Complex) and cmath.isfinite(factor)):
            raise InputError(f"an RAO can be multiplied by a finite number only, not by {factor!r}")
        prefix = "-" if factor == -1 else f"{factor:g} * "
        unit = self.unit if abs(factor) == 1 else ""  # a factor such as a lever arm changes it
        return Combination(_terms_of(self, complex(factor)), prefix + _bracketed(self.name), unit)

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "RAO":
        if _checks.finite("the divisor of an RAO", divisor) == 0:
            raise InputError(f"cannot divide the RAO of {self.name} by zero")
        return self * (1 / divisor)

    def __neg__(self) -> "RAO":
        return self * -1

    def _moved(self, heading: float, speed: float) -> "RAO":
        """`at`, for checked numbers."""
        self._evaluate(self.omega[:1], np.array([heading]))  # which refuses another heading
        self._require_speed(speed)
        return self

    def _in_depth(self, depth: float) -> "RAO":
        return self

    @property
    def _ranges(self) -> tuple[tuple[float, float], ...]:
        """The first and last frequency of each table that goes into this RAO."""
        return ((float(self.omega[0]), float(self.omega[-1])),)

    def _knots(self, directions: Real) -> Real:
        return self._fine_grid

    @cached_property
    def _fine_grid(self) -> Real:
        return _design.rao_knots(self.omega)

    def _transfer(self, omega: Real, direction: Real) -> Complex:
        """H for checked vectors of one length: zero outside the table."""
        if type(self)._evaluate is RAO._evaluate:  # the core minds a table's ends itself
            return self._evaluate(omega, direction)
        inside = (omega >= self.omega[0] * (1 - 1e-12)) & (omega <= self.omega[-1] * (1 + 1e-12))
        if inside.all():
            return self._evaluate(omega, direction)
        values = np.zeros(omega.size, complex)
        values[inside] = self._evaluate(omega[inside], direction[inside])
        return values

    def _evaluate(self, omega: Real, direction: Real) -> Complex:
        """H inside the table. Other kinds of RAO override this."""
        return _design.rao_values(self._packed, self.name, omega, direction)

    def _require_speed(self, speed: float) -> None:
        if not same_speed(speed, self.speed):
            raise InputError(
                f"the RAO of {self.name} is for a speed of {self.speed:g} m/s, but the waves are "
                f"for {speed:g} m/s; give an RAO for that speed"
            )

    @cached_property
    def _packed(self) -> Real:
        return _design.make_rao(self.omega, np.empty(0), self.values, 0, self.heading)[0]

    def __repr__(self) -> str:
        return (
            f"RAO({self.name!r}, {self.omega.size} frequencies from {self.omega[0]:.4g} to "
            f"{self.omega[-1]:.4g} rad/s, heading={self.heading:g}, speed={self.speed:g})"
        )


def require_rao(name: str, value: object) -> RAO:
    if not isinstance(value, RAO):
        raise InputError(f"{name} must be a dlg.RAO, not {type(value).__name__}")
    return value


def without_phases(rao: RAO) -> RAO:
    """The same RAO, marked as having amplitudes alone."""
    return rao._replace(phased=False)


def require_phases(rao: RAO, use: str) -> None:
    if not rao.phased:
        raise InputError(
            f"the RAO of {rao.name} has amplitudes alone, and {use} need its phases; add a column "
            "such as 'phase lead (deg)' to its file"
        )


def in_depth(rao: RAO, depth: float) -> RAO:
    """The RAO for waves in this depth. Only a formula with no depth of its own changes."""
    return rao._in_depth(depth)


def is_fixed(rao: RAO) -> bool:
    """False if a user's formula goes into it, whose parameters may change between calls."""
    return rao._fixed


def rao_knots(rao: RAO, directions: Real) -> Real:
    """Rising frequencies that span the RAO and resolve it in these directions."""
    return rao._knots(directions)


def same_heading(first: Real | float, second: float) -> NDArray[np.bool_]:
    return np.asarray(np.abs((first - second + 180) % 360 - 180) <= 1e-6)


def same_speed(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-9)


def elevation_rao(heading: float = 180.0, speed: float = 0.0) -> RAO:
    """Give the wave elevation at the ship's origin as a response.

    Parameters
    ----------
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 0.0
        The forward speed, in m/s.

    Returns
    -------
    RAO
        An RAO of 1 m/m at every frequency, heading and speed.
    """
    return WaveElevation([0, 1e4], [1, 1], heading=heading, speed=speed, name="elevation", unit="m")


class WaveElevation(RAO):
    def _moved(self, heading: float, speed: float) -> RAO:
        return elevation_rao(heading, speed).named(self.name, self.unit)

    @property
    def _ranges(self) -> tuple[tuple[float, float], ...]:
        return ()

    def _evaluate(self, omega: Real, direction: Real) -> Complex:
        return np.ones(omega.size, complex)

    def __repr__(self) -> str:
        return f"the wave elevation (heading={self.heading:g}, speed={self.speed:g})"


class Combination(RAO):
    """The sum of filter * RAO over some terms, each interpolated first and zero off its table."""

    _terms: tuple[tuple[Filter, RAO], ...]

    def __init__(
        self, terms: Sequence[tuple[Filter, RAO]], name: str, unit: str, depth: float | None = None
    ) -> None:
        raos = [rao for _, rao in terms]
        known = _common_depth(raos)
        for rao in raos if len(raos) > 1 else ():
            require_phases(rao, "sums of responses")
        vars(self)["phased"] = raos[0].phased
        self._describe(raos[0].heading, raos[0].speed, known or depth, name, unit)
        if self.depth is not None:
            terms = [(factor, rao._in_depth(self.depth)) for factor, rao in terms]
        vars(self).update(_terms=tuple(terms), _fixed=all(rao._fixed for rao in raos))
        # The elevation has no table, and would stretch `omega` far beyond the others.
        tables = [rao.omega for rao in raos if rao._ranges] or [raos[0].omega]
        omega = self._with_peaks(np.concatenate(tables), np.array([self.heading]), 1)
        vars(self)["omega"] = _checks.frozen(omega)
        self._tabulate()

    @property
    def values(self) -> Complex:
        """As the parts give them now, since one may be a formula whose parameters change."""
        return _checks.frozen(self(self.omega))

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


def _add(first: RAO, second: RAO, sign: int) -> RAO:
    units = {first.unit, second.unit} - {""}
    last = second.name if sign > 0 else _bracketed(second.name)
    return Combination(
        _terms_of(first, 1) + _terms_of(second, sign),
        f"{first.name} {'+' if sign > 0 else '-'} {last}",
        units.pop() if len(units) == 1 else "",
    )


def _derivative(rao: RAO, order: int) -> RAO:
    word, per = (("velocity", "/s"), ("acceleration", "/s^2"))[order - 1]
    name = f"{_bracketed(rao.name)} {word}"
    return Combination([(Derivative(1, order), rao)], name, rao.unit and rao.unit + per)


def _bracketed(name: str) -> str:
    return f"({name})" if " + " in name or " - " in name else name
