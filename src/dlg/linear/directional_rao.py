"""Transfer functions tabulated over heading and over speed."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _design
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.rao import RAO, require_rao, same_heading, same_speed


class DirectionalRAO(RAO):
    """An RAO tabulated over headings, for short-crested seas and for studies over heading.

    It interpolates between headings that are up to 90 degrees apart.

    Parameters
    ----------
    omega : array_like
        Rising wave frequencies, in rad/s.
    headings : array_like
        The heading of each column of the table, in degrees and in any order; 180 is head seas.
    values : array_like
        The complex response per metre of wave amplitude, shaped (frequencies, headings), with
        phases that lead the wave.
    heading : float, default 180.0
        The mean heading of the waves, in degrees. ``at(heading=...)`` gives another.
    symmetry : {"even", "odd"}, optional
        This fills in the other side of a hull that is symmetric about its centreline. Give
        ``"even"`` for surge, heave, pitch and vertical bending, and ``"odd"`` for sway, roll, yaw
        and torsion.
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
    headings : ndarray
        The headings in rising order from 0 up to 360 degrees, with the mirrored ones.
    table : ndarray
        The whole table, shaped (frequencies, headings). `values` is its cut at the mean heading.
    """

    headings: Real
    table: Complex

    def __init__(
        self,
        omega: ArrayLike,
        headings: ArrayLike,
        values: ArrayLike,
        *,
        heading: float = 180.0,
        symmetry: Literal["even", "odd"] | None = None,
        speed: float = 0.0,
        depth: float | None = None,
        name: str = "response",
        unit: str = "",
    ) -> None:
        w, angles = _checks.frequencies("omega", omega), _checks.vector("headings", headings)
        table = _checks.complex_array("values", values)
        if table.shape != (w.size, angles.size):
            raise InputError(
                f"values is shaped {table.shape}; give a row for each of {w.size} omega and a "
                f"column for each of {angles.size} headings"
            )
        sign = 0
        if symmetry is not None:
            sign = 1 if _checks.choice("symmetry", symmetry, ("even", "odd")) == "even" else -1
        packed, angles, table = _design.make_rao(w, angles, table, sign, 0)
        angles, table = _checks.frozen(angles), _checks.frozen(table)
        vars(self).update(omega=w, headings=angles, table=table, _packed=packed)
        self._describe(heading, speed, depth, name, unit)
        self._tabulate()

    def _moved(self, heading: float, speed: float) -> RAO:
        self._require_speed(speed)
        return self._replace(heading=heading)

    def __repr__(self) -> str:
        return f"Directional{super().__repr__()[:-1]}, {self.headings.size} headings)"


def over_speeds(raos: Iterable[RAO], *, speed: float | None = None) -> RAO:
    """Join the RAOs of one response at several speeds, so that speeds between them can be used.

    Parameters
    ----------
    raos : list of RAO
        One RAO for each speed.
    speed : float, optional
        The speed of the result, in m/s. The default is that of the first RAO.

    Returns
    -------
    RAO
        An RAO on the first RAO's heading, whose ``at(speed=...)`` interpolates. Its `speeds` and
        `headings` are those of the tables.
    """
    given = [require_rao("each of raos", rao) for rao in raos]
    if not given:
        raise InputError("raos is empty; give an RAO for each speed")
    if len({round(rao.speed, 6) for rao in given}) < len(given):
        raise InputError("raos holds two RAOs for the same speed; keep one of them")
    speed = given[0].speed if speed is None else _checks.not_negative("speed", speed)
    tables = tuple(sorted(given, key=lambda rao: rao.speed))
    return _OverSpeeds(tables, given[0].heading, speed, given[0].name, given[0].unit)


class _OverSpeeds(RAO):
    _raos: tuple[RAO, ...]
    _nearest: tuple[RAO, ...]
    """The RAO at this speed, or the two on either side of it."""

    def __init__(
        self, raos: tuple[RAO, ...], heading: float, speed: float, name: str, unit: str
    ) -> None:
        speeds = [rao.speed for rao in raos]
        nearest = [rao for rao in raos if same_speed(rao.speed, speed)]
        if not nearest:
            if not speeds[0] < speed < speeds[-1]:
                raise InputError(
                    f"the RAO of {name} holds speeds {', '.join(f'{u:g}' for u in speeds)} m/s; "
                    f"choose one within that range, not {speed:g}"
                )
            above = int(np.searchsorted(speeds, speed))
            nearest = list(raos[above - 1 : above + 1])
        nearest = [
            r if same_heading(r.heading, heading) else r.at(heading=heading) for r in nearest
        ]
        omega = np.unique(np.concatenate([rao.omega for rao in nearest]))
        shared = np.all([(omega >= r.omega[0]) & (omega <= r.omega[-1]) for r in nearest], axis=0)
        omega = _checks.frequencies("the frequencies that the speeds share", omega[shared])
        vars(self).update(_raos=raos, _nearest=tuple(nearest), omega=omega)
        vars(self)["phased"] = all(rao.phased for rao in raos)
        vars(self)["_fixed"] = all(rao._fixed for rao in nearest)
        self._describe(heading, speed, nearest[0].depth, name, unit)
        self._tabulate()

    @property
    def speeds(self) -> Real:
        """Of the tables, rising."""
        return np.array([rao.speed for rao in self._raos])

    @property
    def headings(self) -> Real:
        """Of the table nearest below this speed."""
        return np.asarray(getattr(self._nearest[0], "headings", [self.heading]))

    def _knots(self, directions: Real) -> Real:
        knots = np.unique(np.concatenate([rao._knots(directions) for rao in self._nearest]))
        return np.asarray(knots[(knots >= self.omega[0]) & (knots <= self.omega[-1])])

    def _moved(self, heading: float, speed: float) -> RAO:
        return _OverSpeeds(self._raos, heading, speed, self.name, self.unit)

    def _in_depth(self, depth: float) -> RAO:
        nearest = tuple(rao._in_depth(depth) for rao in self._nearest)
        return self if nearest == self._nearest else self._replace(_nearest=nearest)

    def _evaluate(self, omega: Real, direction: Real) -> Complex:
        slower, faster = self._nearest[0], self._nearest[-1]
        values = slower._transfer(omega, direction)
        if faster is slower:
            return values
        weight = (self.speed - slower.speed) / (faster.speed - slower.speed)
        return _design.blend(values, faster._transfer(omega, direction), weight)
