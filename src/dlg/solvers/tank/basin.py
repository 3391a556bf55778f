"""A model basin: its paddle, the paddle's limits, its length and its carriage."""

from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.dispersion import wave_number


@dataclass(frozen=True, kw_only=True)
class Tank:
    """A model basin, for ``export(format="paddle")``. All its figures are at the tank's own scale.

    Parameters
    ----------
    paddle : {"piston", "flap"}
        The kind of wavemaker.
    hinge : float, optional
        The height of a flap's hinge above the tank's floor, in metres. It is negative for a hinge
        below the floor.
    rate : float, optional
        The samples per second of the paddle's signal. Without it, the export's `dt` serves.
    reverse : bool, default False
        Whether to write the displacement as positive away from the water. By default it is positive
        towards the model, where the paddle pushes the water.
    max_stroke : float, optional
        The furthest that the paddle goes from rest, at the still-water level, in metres.
    max_speed : float, optional
        The paddle's greatest speed at that level, in m/s.
    max_frequency : float, optional
        The highest frequency that it makes, in Hz. Components above it are cut.
    length : float, optional
        The distance from the paddle to the beach in metres, which tells when reflections arrive.
    acceleration : float, optional
        The acceleration of the carriage, in m/s^2. Without it, the carriage starts at full speed.
    run_up : float, optional
        The seconds for which the carriage holds its speed before the event. The default is ten mean
        periods, or as many as the run and the tank have room for.
    """

    paddle: Literal["piston", "flap"]
    hinge: float | None = None
    rate: float | None = None
    reverse: bool = False
    max_stroke: float | None = None
    max_speed: float | None = None
    max_frequency: float | None = None
    length: float | None = None
    acceleration: float | None = None
    run_up: float | None = None

    def __post_init__(self) -> None:
        _checks.choice("paddle", self.paddle, ("piston", "flap"))
        checks = {"hinge": _checks.finite, "reverse": _checks.flag}
        for name in [field.name for field in fields(self)][1:]:
            if (value := getattr(self, name)) is not None:
                vars(self)[name] = checks.get(name, _checks.positive)(name, value)
        if self.paddle == "flap" and self.hinge is None:
            raise InputError("give the flap's hinge (--hinge), in metres above the tank's floor")
        if self.paddle == "piston" and self.hinge is not None:
            raise InputError("a piston has no hinge; leave it out, or make the paddle a flap")

    def transfer(self, omega: Real, depth: float) -> Complex:
        """Give the wave over the paddle's displacement at the still-water level, by linear theory.

        Parameters
        ----------
        omega : ndarray
            Positive frequencies, in rad/s.
        depth : float
            The water depth at the paddle, in metres.

        Returns
        -------
        ndarray
            The complex ratios. The wave leads a displacement towards the model by 90 degrees.
        """
        depth = _checks.positive("depth", depth)
        k = wave_number(omega, depth=depth)
        # The hyperbolic functions are divided by exp(k depth), so that deep water cannot overflow.
        rest = -np.expm1(-2 * k * depth)
        ratio = 2 * rest**2 / (4 * k * depth * (1 - rest) + rest * (2 - rest))
        if self.hinge is not None:
            if self.hinge >= depth:
                raise InputError(
                    f"a hinge {self.hinge:g} m above the floor is out of water {depth:g} m deep; "
                    "give its height above the floor, at the tank's own scale"
                )
            foot = max(self.hinge, 0)
            wetted = np.expm1(-k * (depth + foot)) * np.expm1(-k * (depth - foot))
            ratio *= 1 - wetted / (rest * k * (depth - self.hinge))
        return np.asarray((-1j if self.reverse else 1j) * ratio)
