"""A sea as a sum of regular waves."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dlg import _checks, _core, _design
from dlg._types import Complex, Real
from dlg.linear.rao import RAO, require_rao


@dataclass(frozen=True, eq=False, repr=False)
class Components:
    """Regular waves, one to a frequency, as a ship on a steady course meets them."""

    omega: Real
    """Rising wave frequencies, in rad/s."""
    amplitude: Real
    """sqrt(2 S d omega), in metres."""
    direction: Real
    """Of each wave's travel, in degrees from the bow."""
    heading: float
    """The mean of those directions."""
    speed: float
    depth: float
    """In metres; infinite for deep water."""
    duration: float
    """Seconds of record, centred on the event, that the frequencies were chosen for."""

    def __post_init__(self) -> None:
        for name in ("omega", "amplitude", "direction"):
            vars(self)[name] = _checks.frozen(np.ascontiguousarray(getattr(self, name), float))

    def __len__(self) -> int:
        return self.omega.size

    @cached_property
    def k(self) -> Real:
        """Wave numbers, in rad/m."""
        return _checks.frozen(_core.wave_number(self.omega, self.depth))

    @cached_property
    def omega_e(self) -> Real:
        """Encounter frequencies with their signs, in rad/s."""
        return _checks.frozen(
            _core.encounter_frequency(self.omega, self.k, self.direction, self.speed)
        )

    @cached_property
    def hs(self) -> float:
        return 4 * math.sqrt(float(self.amplitude @ self.amplitude) / 2)

    @cached_property
    def peak(self) -> int:
        """The index of the component at which the spectral density is highest."""
        bands = np.gradient(self.omega) if len(self) > 1 else 1.0
        return int(np.argmax(self.amplitude**2 / bands))

    @cached_property
    def repeat_period(self) -> float:
        """Seconds after which the wave groups at a fixed point come back; infinite for one wave."""
        if len(self) < 2:
            return math.inf
        period = _design.repeat_period(self.omega, self.amplitude)
        return float(f"{period:.11g}")  # a round period stays round

    @cached_property
    def encounter_repeat_period(self) -> float:
        """The same for the moving ship, which meets a group again sooner in head seas."""
        if self.speed == 0 or len(self) < 2 or not self.amplitude.any():
            return self.repeat_period
        drift = self.speed * np.cos(np.radians(self.direction))
        slope = np.abs(1 - drift * np.gradient(self.k, self.omega))
        met = self.repeat_period / max(1.0, float(np.average(slope, weights=self.amplitude**2)))
        # The frequencies were chosen so that the response does not repeat within the duration.
        return min(self.repeat_period, max(met, self.duration))

    def transfer(self, rao: RAO) -> Complex:
        """An RAO's values at these waves. It must hold for their speed and directions."""
        require_rao("rao", rao)._require_speed(self.speed)
        return rao._in_depth(self.depth)._transfer(self.omega, self.direction)

    def __repr__(self) -> str:
        return (
            f"Components({len(self)} from {self.omega[0]:.4g} to {self.omega[-1]:.4g} rad/s, "
            f"hs={self.hs:.4g}, heading={self.heading:g}, speed={self.speed:g})"
        )
