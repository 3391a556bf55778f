"""Responses with a part that goes as the square of the waves: slow drift, springing, crests."""

import copy
import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from dlg import _checks
from dlg._types import Complex
from dlg.errors import InputError
from dlg.linear.components import Components
from dlg.linear.rao import (
    RAO,
    elevation_rao,
    require_phases,
    require_rao,
    same_heading,
    same_speed,
)
from dlg.quadratic.pairs import PairTerms
from dlg.quadratic.qtf import QTF
from dlg.quadratic.transfer import Oscillator, Transfer, check_causality, memory, transfer_at

_MOTIONS = {"N": "m", "N m": "rad"}


class NoSecondOrder(InputError):
    """The sea gives the response nothing, which a lifetime's sum can pass over."""


@dataclass(frozen=True, eq=False, repr=False, init=False)
class QuadraticResponse:
    """A linear response plus the response to a second-order force, such as a slow drift.

    It serves in place of an RAO in `generate`, `mler`, `crrw`, `Ensemble.response`, `short_term`,
    `long_term` and `lifetime_waves`, and as the indicator of a screening. It can be multiplied by
    a number, and an RAO can be added to it.

    Parameters
    ----------
    rao : RAO, optional
        The linear part, on the QTF's heading. Without it the response is of second order alone.
    qtf : QTF or list of QTF
        The second-order force. A list may hold a difference and a sum QTF, and those of several
        headings.
    transfer : callable, optional
        ``transfer(omega)`` gives the complex response to a unit force at frequencies of zero or
        more, in rad/s. The force goes as ``exp(+i omega t)``, so a mooring has
        ``1 / (k - m * omega**2 + 1j * c * omega)``. Without it the response is the force itself.
    name, unit : str, optional
        Labels for the response. The defaults are those of the RAO, or else of the QTF.

    Attributes
    ----------
    heading : float
        The direction of the waves' travel from the bow, in degrees.
    speed : float
        The forward speed, in m/s.
    depth : float or None
        The water depth in metres, if the RAO or the QTF states it.

    Examples
    --------
    >>> drift = dlg.QTF.newman([0.3, 0.8, 3.0], [0.0, 4e4, 6e4], heading=0)
    >>> surge = dlg.QuadraticResponse.moored(drift, stiffness=7e4, period=110, damping=0.1)
    >>> round(dlg.extremes.short_term(dlg.jonswap(hs=7, tp=12), surge).mean, 1)
    2.1
    """

    __array_ufunc__ = None  # so that a NumPy number times a response is a response

    rao: RAO | None
    qtf: tuple[QTF, ...]
    transfer: Transfer | None
    heading: float
    speed: float
    depth: float | None
    name: str
    unit: str
    _gain: float

    def __init__(
        self,
        *,
        qtf: QTF | Sequence[QTF],
        rao: RAO | None = None,
        transfer: Transfer | None = None,
        name: str | None = None,
        unit: str | None = None,
    ) -> None:
        forces = _forces(qtf)
        if rao is not None:
            require_phases(require_rao("rao", rao), "sums with a second-order part")
        _check_transfer(transfer, forces, rao)
        first, own_unit = forces[0], "" if transfer else forces[0].unit
        headings = [part.heading for part in (rao, *forces) if part and part.heading is not None]
        speeds = [part.speed for part in (rao, *forces) if part and part.speed is not None]
        depths = [part.depth for part in (rao, *forces) if part and part.depth is not None]
        if not all(math.isclose(depth, depths[0], rel_tol=0.01) for depth in depths):
            listed = " and ".join(f"{depth:g}" for depth in sorted(set(depths)))
            raise InputError(f"the RAO and the QTF are for {listed} m of water; give one depth")
        vars(self).update(
            rao=rao if rao is not None and rao.values.any() else None,
            qtf=forces,
            transfer=transfer,
            heading=[*headings, 180.0][0],
            speed=[*speeds, 0.0][0],
            depth=[*depths, None][0],
            name=str(name or (rao or first).name),
            unit=(rao.unit if rao else own_unit) if unit is None else str(unit),
            _gain=1.0,
        )
        check_causality(transfer, 2 * max(force.omega[-1] for force in self.forces))

    @classmethod
    def moored(
        cls,
        qtf: QTF | Sequence[QTF],
        *,
        stiffness: float,
        period: float,
        damping: float,
        rao: RAO | None = None,
        gain: float | None = None,
    ) -> "QuadraticResponse":
        """Make the response of a body that moves as one mass on a spring under the QTF's force.

        Parameters
        ----------
        qtf : QTF or list of QTF
            The second-order force or moment.
        stiffness : float
            Of the mooring, in N/m, or in N m/rad for a moment.
        period : float
            The natural period, in seconds.
        damping : float
            The share of critical damping, such as 0.1.
        rao : RAO, optional
            The linear part of the response.
        gain : float, optional
            The response for each metre or radian of that motion, such as a line's tension in N/m.
            It is needed if the RAO is of something other than the motion itself.

        Returns
        -------
        QuadraticResponse
            In the RAO's unit, or else in metres or radians.
        """
        first = _forces(qtf)[0]
        motion = _MOTIONS.get(first.unit, "")
        if _checks.positive("damping", damping) > 2:
            raise InputError(
                f"damping is a share of critical damping, such as 0.1, not {damping:g}"
            )
        if gain is None and rao is not None and require_rao("rao", rao).unit not in (motion, ""):
            raise InputError(
                f"the RAO of {rao.name} is in {rao.unit}, and the slow motion in {motion}; give "
                f"gain, the {rao.name} for each {motion} of that motion"
            )
        spring = Oscillator(
            _checks.positive("stiffness", stiffness),
            _checks.positive("period", period),
            float(damping),
            1.0 if gain is None else _checks.finite("gain", gain),
        )
        unit = motion if gain is None else None
        return cls(qtf=qtf, rao=rao, transfer=spring, unit=unit)

    @property
    def forces(self) -> list[QTF]:
        """The QTFs that act on this heading and at this speed."""
        found = [
            force
            for force in self.qtf
            if (force.heading is None or same_heading(force.heading, self.heading))
            and (force.speed is None or same_speed(force.speed, self.speed))
        ]
        if not found:
            held = ", ".join(dict.fromkeys(_course(q.heading, q.speed) for q in self.qtf))
            raise InputError(
                f"{self.name} is wanted for {_course(self.heading, self.speed)}, but its QTF is "
                f"for {held}; give the RAO and the QTF for the same waves"
            )
        if len({force.kind for force in found}) < len(found):
            raise InputError(f"qtf holds two of one kind for heading {self.heading:g}; give one")
        return found

    def at(self, *, heading: float | None = None, speed: float | None = None) -> Self:
        """Give the same response on another heading or at another speed, if it holds them.

        Parameters
        ----------
        heading : float, optional
            The heading in degrees, where 180 is head seas. The default is the present one.
        speed : float, optional
            The forward speed in m/s. The default is the present one.

        Returns
        -------
        QuadraticResponse
            The response there.
        """
        moved = self._with(
            rao=self.rao and self.rao.at(heading=heading, speed=speed),
            heading=self.heading if heading is None else _checks.finite("heading", heading),
            speed=self.speed if speed is None else _checks.not_negative("speed", speed),
        )
        for force in moved.forces:
            unstated = force.heading is None and not same_heading(moved.heading, self.heading)
            if unstated or (force.speed is None and moved.speed != self.speed):
                raise InputError(
                    f"the QTF of {force.name} does not say that it holds for "
                    f"{_course(moved.heading, moved.speed)}; give one that does"
                )
        return moved

    def named(self, name: str, unit: str | None = None) -> Self:
        """Give the same response under another label.

        Parameters
        ----------
        name : str
            The new name of the response.
        unit : str, optional
            The new unit. The values are not converted. The default keeps the present unit.

        Returns
        -------
        QuadraticResponse
            A copy with the new labels.
        """
        return self._with(name=str(name), unit=self.unit if unit is None else str(unit))

    def __add__(self, other: RAO) -> Self:
        if not isinstance(other, RAO):
            return NotImplemented
        # The sum with nothing checks the heading, the speed and the phases.
        total = (self.rao or 0 * elevation_rao(self.heading, self.speed)) + other
        unit = self.unit if other.unit in (self.unit, "") else ""
        name = f"{self.name} + {other.name}".replace("+ -", "- ")
        return self._with(rao=total, depth=self.depth or total.depth, name=name, unit=unit)

    __radd__ = __add__

    def __sub__(self, other: RAO) -> Self:
        return self + -other if isinstance(other, RAO) else NotImplemented

    def __rsub__(self, other: RAO) -> Self:
        return -self + other if isinstance(other, RAO) else NotImplemented

    def __mul__(self, factor: float) -> Self:
        if not (isinstance(factor, numbers.Real) and math.isfinite(factor) and factor):
            raise InputError(
                f"a quadratic response can be multiplied by a real number other than zero only, "
                f"not by {factor!r}"
            )
        return self._with(
            rao=self.rao and self.rao * factor,
            _gain=self._gain * factor,
            name=f"{'-' if factor == -1 else f'{factor:g} * '}({self.name})",
            unit=self.unit if abs(factor) == 1 else "",
        )

    __rmul__ = __mul__

    def __neg__(self) -> Self:
        return self * -1

    def _with(self, **changes: object) -> Self:
        twin = copy.copy(self)
        vars(twin).pop("_memory", None)
        vars(twin).update(changes)
        return twin

    @cached_property
    def _memory(self) -> float:
        bands = [
            2 * q.omega[[0, -1]] if q.kind == "sum" else (0.0, np.ptp(q.omega)) for q in self.forces
        ]
        return max((memory(self.transfer, low, high) for low, high in bands), default=0.0)

    def _highest(self, waves: Components, cutoff: float | None) -> float:
        """The last frequency in the second order. `cutoff` serves where there is no QTF."""
        return float(max(force.omega[-1] for force in self.forces))

    def _pairs(self, waves: Components, cutoff: float | None) -> PairTerms:
        if not same_heading(waves.direction, self.heading).all():
            met = f"heading {waves.heading:g}"
            met = "a short-crested sea" if np.ptp(waves.direction) else met
            raise InputError(
                f"the QTF of {self.name} is for long-crested waves on heading {self.heading:g}, "
                f"not for {met}; give such a sea, with no spreading"
            )
        forces = self.at(speed=waves.speed).forces
        band = band_of(waves, min(q.omega[0] for q in forces), self._highest(waves, cutoff))
        w, met_at, tables = waves.omega[band], waves.omega_e[band], dict[str, Complex]()
        for force in forces:
            frequency = met_at[:, None] + (met_at if force.kind == "sum" else -met_at)
            tables[force.kind] = force(w[:, None], w) * transfer_at(self.transfer, frequency)
        return PairTerms(band.start, tables.get("sum"), tables.get("difference")).times(self._gain)

    def __repr__(self) -> str:
        spring = f", {self.transfer!r}" if isinstance(self.transfer, Oscillator) else ""
        parts = ", ".join(repr(part) for part in (self.rao, *self.forces) if part)
        return f"QuadraticResponse({self.name!r}, {parts}{spring})"


def band_of(waves: Components, low: float, high: float) -> slice:
    """The components between two frequencies, whose pairs must fit in memory."""
    start, stop = waves.omega.searchsorted([low * (1 - 1e-4), high * (1 + 1e-4)]).tolist()
    if start == stop:
        raise NoSecondOrder(
            f"the second order reaches from {low:.3g} to {high:.3g} rad/s, and the waves from "
            f"{waves.omega[0]:.3g} to {waves.omega[-1]:.3g}; check that both are in rad/s"
        )
    _checks.fits_memory(
        f"the pairs of {stop - start:,} components", 24 * (stop - start) ** 2, "use fewer"
    )
    return slice(start, stop)


def _course(heading: float | None, speed: float | None) -> str:
    return ("any heading" if heading is None else f"heading {heading:g}") + (
        f" at {speed:g} m/s" if speed else ""
    )


def _forces(qtf: QTF | Sequence[QTF]) -> tuple[QTF, ...]:
    forces = tuple(qtf) if isinstance(qtf, list | tuple) else (qtf,)
    checked = tuple(force for force in forces if isinstance(force, QTF))
    if not forces or len(checked) < len(forces):
        raise InputError(f"qtf must be a dlg.QTF, as from read_qtf, or a list of them, not {qtf!r}")
    if len({force.unit for force in checked}) > 1:
        raise InputError("qtf holds both forces and moments; give those of one degree of freedom")
    return checked


def _check_transfer(transfer: Transfer | None, forces: Sequence[QTF], rao: RAO | None) -> None:
    if transfer is None and rao is not None and rao.unit not in (forces[0].unit, ""):
        raise InputError(
            f"the RAO of {rao.name} is in {rao.unit}, and the QTF in {forces[0].unit}; give "
            "transfer, which turns the force into the response"
        )
    if transfer is not None and not callable(transfer):
        raise InputError(f"transfer must be a function of omega in rad/s, not {transfer!r}")
    slow = any(force.kind == "difference" for force in forces)
    if isinstance(transfer, RAO) and slow and transfer.omega[0] > 0:
        raise InputError(
            f"the table of transfer starts at {transfer.omega[0]:g} rad/s, which loses the mean "
            "and the slowest drift; start it at 0"
        )
