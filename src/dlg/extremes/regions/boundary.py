"""The boundary of a safe region, described so that waves can be made that leave it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError

_WRITTEN = ("plane", "sphere", "polygon", "end_stop", "morison")


@dataclass(frozen=True, eq=False, repr=False)
class Boundary:
    """The limit of a safe region of several responses, for `dlg.exit_waves`.

    Make one with a method of this class. They match the rates of `GaussianVector`, `VectorLength`,
    `EndStop` and `Morison`, and take the responses in their own units.

    Attributes
    ----------
    kind : str
        The name of the method that made it.
    parameters : mapping
        The arguments of that method.
    """

    kind: str
    parameters: Mapping[str, Any]

    @classmethod
    def plane(cls, normal: ArrayLike, level: float, *, mean: ArrayLike | None = None) -> "Boundary":
        """Make the boundary where a weighted sum of the responses rises through a level.

        Parameters
        ----------
        normal : array_like
            The weight of each response.
        level : float
            The limit on the weighted sum.
        mean : array_like, optional
            The steady part of each response, in its own unit. The default is zero.

        Returns
        -------
        Boundary
            The plane.
        """
        weights, level = _checks.vector("normal", normal).tolist(), _checks.finite("level", level)
        return cls("plane", {"normal": weights, "level": level, **_mean(mean)})

    @classmethod
    def sphere(
        cls, radius: float, *, whitened: bool = False, mean: ArrayLike | None = None
    ) -> "Boundary":
        """Make the boundary where the resultant of the responses rises through a radius.

        Parameters
        ----------
        radius : float
            The limit on the resultant, in the responses' unit.
        whitened : bool, default False
            If true, the radius is in standard deviations from the mean.
        mean : array_like, optional
            The steady part of each response, in its own unit. The default is zero.

        Returns
        -------
        Boundary
            The sphere.
        """
        size = {"radius": _checks.positive("radius", radius)}
        return cls(
            "sphere", {**size, "whitened": _checks.flag("whitened", whitened), **_mean(mean)}
        )

    @classmethod
    def polygon(cls, corners: ArrayLike, *, mean: ArrayLike | None = None) -> "Boundary":
        """Make the boundary where two responses leave a polygon.

        Parameters
        ----------
        corners : array_like
            Three or more pairs (x1, x2), in the responses' own units.
        mean : array_like, optional
            The steady part of each response, in its own unit. The default is zero.

        Returns
        -------
        Boundary
            The polygon.
        """
        points = _checks.real_array("corners", corners)
        if points.ndim != 2 or points.shape[1] != 2 or len(points) < 3:
            raise InputError(f"corners must be three or more pairs, not shaped {points.shape}")
        return cls("polygon", {"corners": points.tolist(), **_mean(mean)})

    @classmethod
    def curve(
        cls,
        curve: Callable[[Real], Any],
        *,
        span: tuple[float, float] = (0.0, 2 * np.pi),
        mean: ArrayLike | None = None,
    ) -> "Boundary":
        """Make the boundary where two responses cross a curve.

        They cross it from its left to its right, or outward if it is closed.

        Parameters
        ----------
        curve : callable
            A function that returns (x1, x2) for a vector of its parameter t.
        span : pair of float, optional
            The first and last values of t. The default is 0 to 2 pi.
        mean : array_like, optional
            The steady part of each response, in its own unit. The default is zero.

        Returns
        -------
        Boundary
            The curve.
        """
        ends = _checks.vector("span", span, least=2).tolist()
        if not callable(curve) or len(ends) > 2 or ends[0] == ends[1]:
            raise InputError("curve must be a function of t, and span two different values of t")
        return cls("curve", {"curve": curve, "span": ends, **_mean(mean)})

    @classmethod
    def surface(
        cls, margin: Callable[..., ArrayLike], *, mean: ArrayLike | None = None
    ) -> "Boundary":
        """Make the boundary where any smooth function of the responses turns positive.

        Parameters
        ----------
        margin : callable
            A function that takes one array for each response, works element by element, and is
            positive where the state is unsafe.
        mean : array_like, optional
            The steady part of each response, in its own unit. The default is zero.

        Returns
        -------
        Boundary
            The part of the surface that can be seen from the mean.
        """
        if not callable(margin):
            raise InputError(f"margin must be a function of the responses, not {margin!r}")
        return cls("surface", {"margin": margin, **_mean(mean)})

    @classmethod
    def end_stop(cls, stop: float, *, deceleration: float) -> "Boundary":
        """Make the boundary where a displacement y must start to brake before a stop.

        That is where y + y'^2 / (2 deceleration) reaches the stop.

        Parameters
        ----------
        stop : float
            The place of the stop, in the unit of y.
        deceleration : float
            The brake's deceleration, in the unit of y per s^2.

        Returns
        -------
        Boundary
            A boundary for one response, the displacement.
        """
        brake = _checks.positive("deceleration", deceleration)
        return cls("end_stop", {"stop": _checks.finite("stop", stop), "deceleration": brake})

    @classmethod
    def morison(
        cls, force: float, *, inertia: float, drag: float, current: float = 0.0
    ) -> "Boundary":
        """Make the boundary where the Morison force reaches a limit.

        For a water velocity u, the force is
        ``inertia * u' + drag * (u + current) * abs(u + current)``.

        Parameters
        ----------
        force : float
            The limit on the force, in N per metre of the member.
        inertia : float
            The factor Cm rho pi D^2 / 4, in kg/m.
        drag : float
            The factor Cd rho D / 2, in kg/m^2.
        current : float, default 0.0
            The steady current along u, in m/s.

        Returns
        -------
        Boundary
            A boundary for one response, the velocity.
        """
        load = {"force": _checks.finite("force", force)}
        load |= {"inertia": _checks.not_negative("inertia", inertia)}
        load |= {"drag": _checks.not_negative("drag", drag)}
        if not (load["inertia"] or load["drag"]):
            raise InputError("inertia and drag are both zero, so there is no force")
        return cls("morison", load | {"current": _checks.finite("current", current)})

    def __repr__(self) -> str:
        given = (f"{k}={getattr(v, '__name__', v)}" for k, v in self.parameters.items())
        return f"Boundary.{self.kind}({', '.join(given)})"


def _mean(mean: ArrayLike | None) -> dict[str, list[float]]:
    return {} if mean is None else {"mean": _checks.vector("mean", mean).tolist()}


def as_boundary(name: str, value: object) -> Boundary:
    """Also from a table such as {kind = "sphere", radius = 3}, or from its inside as text."""
    if isinstance(value, Boundary):
        return value
    if isinstance(value, str):
        import tomllib

        kind, _, rest = value.partition(":")
        try:
            value = {"kind": kind.strip(), **tomllib.loads(f"it = {{{rest}}}")["it"]}
        except ValueError:
            value = None
    if not isinstance(value, Mapping):
        raise InputError(f'{name} must be a dlg.extremes.Boundary, or such as "sphere: radius=3"')
    import inspect

    given = dict(value)
    make = getattr(Boundary, _checks.choice(f"the kind of {name}", given.pop("kind", 0), _WRITTEN))
    try:
        inspect.signature(make).bind(**given)
    except TypeError as error:
        takes = ", ".join(inspect.signature(make).parameters)
        raise InputError(f"a {make.__name__} {name} takes {takes}: {error}") from None
    boundary: Boundary = make(**given)
    return boundary
