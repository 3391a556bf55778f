"""What reaches the event when the waves start from rest, by linear theory.

The response at the event is a weighted sum over the signal at the paddle or inlet. The weights
hold the way down the tank and the response's memory, so one set serves every start and wave.
"""

import math

import numpy as np

from dlg import _checks
from dlg._types import Complex, Real
from dlg.linear.dispersion import GRAVITY, encounter_frequency, wave_number
from dlg.linear.synthesis import synthesize
from dlg.solvers.scene import Scene
from dlg.waves.ensemble import Ensemble

_MEMORY = 30  # mean periods, beyond the slowest wave's journey
_AROUND = np.linspace(-0.5, 0.5, 9)  # mean periods from the event, at which errors count
_TOP = 1.5  # the ramp spreads the waves up to this multiple of the highest frequency
_SHORTER = 0.97  # each start that is tried, over the one before


def group_speed(omega: float, depth: float) -> float:
    k = wave_number([omega * 0.9999, omega * 1.0001], depth=depth)
    return min(float(2e-4 * omega / (k[1] - k[0])), math.sqrt(GRAVITY * depth))


def distance(scene: Scene) -> float:
    """From the paddle or inlet to the event, along the waves."""
    angle = math.radians(scene.direction)
    return max(scene.x * math.cos(angle) + scene.y * math.sin(angle), 0.0)


def rise(scene: Scene, t: Real) -> Real:
    """From 0 to 1 over the ramp: half a cosine for a paddle, and OpenFOAM's line for an inlet."""
    line = np.clip(t / scene.ramp, 0, 1) if scene.ramp else np.heaviside(t, 1)
    return np.asarray(line if scene.tank is None else np.sin(math.pi / 2 * line) ** 2)


class Delivery:
    """For long-crested waves whose run goes on for `after` seconds past the event."""

    def __init__(self, scene: Scene, waves: Ensemble, after: float) -> None:
        from scipy import fft

        self.scene, period, way = scene, scene.sea.period, distance(scene)
        top = _TOP * max(scene.omega[-1], 6 * math.pi / period)
        slowest = way / group_speed(scene.omega[-1], scene.depth)
        self.longest = scene.ramp + 1.2 * slowest + _MEMORY * period
        """A time of the event after which nothing is gained."""
        step = math.pi / (1.1 * top)
        before, later = math.ceil(self.longest / step), math.ceil(_MEMORY * period / step)
        size = fft.next_fast_len(
            2 * (before + later + round(way / group_speed(top, scene.depth) / step))
        )
        _checks.fits_memory("the way down the tank", 100 * size, "give x at the tank's own scale")
        steps = np.arange(-before, later + 1)
        self._since = np.asarray(step * steps, float)

        omega = 2 * math.pi * fft.rfftfreq(size, step)[1:]
        band = np.sin(math.pi / 2 * np.clip(4 * (1 - omega / top), 0, 1)) ** 2
        reach = (
            band * self._source(omega) * np.exp(-1j * wave_number(omega, depth=scene.depth) * way)
        )
        course = {"heading": scene.sea.heading, "speed": scene.speed, "depth": scene.depth}
        met = encounter_frequency(omega, **course)
        around = reach * np.exp(1j * np.outer(period * _AROUND, met))
        spectra = np.pad([around * _between(waves, omega), around], ((0, 0), (0, 0), (1, 0)))
        self._weights = fft.irfft(spectra, size)[..., -steps]
        self._size, self._reach, self._omega, self._met = size, reach, omega, met

        back = np.exp(1j * wave_number(scene.omega, depth=scene.depth) * way)
        parts = (waves.amplitude, waves.phase)
        self._signal = synthesize(
            scene.omega, *parts, self._since, back / self._source(scene.omega)
        )
        if scene.tank is not None:
            self._signal *= rise(scene, after - self._since)
        met = encounter_frequency(scene.omega, **course)
        self._asked = np.array(
            [synthesize(met, *parts, period * _AROUND, h) for h in (waves.transfer, None)]
        )

    def _source(self, omega: Real) -> Complex:
        """The wave that a unit of the signal makes."""
        tank = self.scene.tank
        return tank.transfer(omega, self.scene.depth) if tank else np.ones(omega.size, complex)

    def errors(self, time: float) -> Real:
        """The worst wave's errors in the response and in the surface, for an event at that time.

        Each is the largest within half a period of the event, over the largest value there.
        """
        weights = self._weights * rise(self.scene, time + self._since)
        gaps = np.abs(self._signal @ weights.transpose(0, 2, 1) - self._asked).max(axis=2)
        return np.asarray((gaps / np.abs(self._asked).max(axis=2).clip(1e-300)).max(axis=1))

    def surface(self, t: Real, moving: bool) -> Real:
        """The first wave's elevation at times from the event, at its place or at the model."""
        signal = self._signal[0] * rise(self.scene, self.scene.time + self._since)
        spectrum = np.fft.rfft(signal, self._size)[1:] * np.exp(-1j * self._omega * self._since[0])
        omega, sizes = self._met if moving else self._omega, np.abs(spectrum) * 2 / self._size
        return np.ravel(synthesize(omega, sizes, np.angle(spectrum), t, self._reach))

    def shortest(self, tolerance: float, *, surface: bool = False) -> float | None:
        """The earliest time from which the response, and if asked the surface, stay within it."""
        best, time = None, self.longest
        while time > self.scene.ramp + self.scene.sea.period / 2:
            time = float(f"{time:.3g}")
            if self.errors(time)[: 1 + surface].max() > tolerance:
                break
            best, time = time, time * _SHORTER
        return best


def _between(waves: Ensemble, omega: Real) -> Complex:
    """The response's transfer between the components, and that of the nearest beyond them."""
    from scipy.interpolate import CubicSpline

    if waves.omega.size < 2:
        return np.full(omega.size, waves.transfer[0])
    spline = CubicSpline(waves.omega, waves.transfer)
    return np.asarray(spline(omega.clip(waves.omega[0], waves.omega[-1])))
