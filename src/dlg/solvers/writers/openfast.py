"""OpenFAST's SeaState module: wave components (WaveMod 7) and an elevation series (WaveMod 5)."""

import math

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.solvers.scene import Scene, Wave
from dlg.solvers.writer import Writer, number, rows

_FACTORS = (2, 3, 5, 7, 11, 13, 17, 19, 23)  # that OpenFAST's FFT takes without padding
_MOST_MULTIPLES = 16
_START_PERIODS = 5  # of the waves, which even a buoy needs to forget its start


class _SeaState(Writer):
    under_way = False
    second_order = "solver"
    period: float
    """WaveTMax."""
    dt: float

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        if scene.dt * scene.omega[-1] * (2 if scene.cutoff else 1) >= math.pi:
            raise InputError(
                f"with a dt of {scene.dt:g} s OpenFAST drops the waves above "
                f"{math.pi / scene.dt:.3g} rad/s; give {scene.sea.time_step():g} s or less"
            )
        if scene.time < _START_PERIODS * scene.sea.period:
            warn(
                f"the event at {scene.time:g} s may be lost in OpenFAST's starting transient; give "
                f"a time of {math.ceil(_START_PERIODS * scene.sea.period)} s or more, and twice "
                "the longest natural period of a moored platform"
            )

    def _common_settings(self) -> dict[str, str]:
        scene = self.scene
        reach = {"X_HalfWidth": abs(scene.x), "Y_HalfWidth": abs(scene.y)}
        return {
            **{name: f"over {number(value)}" for name, value in reach.items() if value},
            "WaveTMax": number(self.period),
            "WaveDT": number(self.dt),
            "WvLowCOff": "0",
            "WvHiCOff": number(math.ceil(math.pi / self.dt)),
            **self._second_order_settings(),
            "WvCrntMod": "0",
            "ConstWaveMod": "0",
            "WtrDpth": number(self.scene.finite_depth),
            "Gravity": "9.81",
            "TMax": number(self.scene.duration),
        }

    def _second_order_settings(self) -> dict[str, str]:
        """OpenFAST's cut-offs bound the sums and differences, and not the waves that make them."""
        if self.scene.cutoff is None:
            return {}
        highest = math.ceil(1000 * self.scene.cutoff + 0.5) / 1000  # clear of single precision
        return {
            "WvDiffQTF": "True",
            "WvSumQTF": "True",
            "WvLowCOffD": "0",
            "WvHiCOffD": number(highest),
            "WvLowCOffS": "0",
            "WvHiCOffS": number(2 * highest),
        }

    def notes(self) -> list[str]:
        linear = (
            "The waves are of first order. WvDiffQTF and WvSumQTF, if switched on, add to them."
        )
        second = (
            "The files are of first order, and WvDiffQTF and WvSumQTF add the second. That gives "
            "the elevation and the flow at strip-theory members. A potential-flow body gets its "
            "second-order loads from DiffQTF and SumQTF in HydroDyn, which these files suit too. "
            "With hundreds of components, OpenFAST takes minutes to make the second order."
        )
        deep = (
            "The waves are for deep water. Keep your site's WtrDpth, since another depth changes "
            "the moorings; if it is less than the one above, make the waves again at that depth."
        )
        return [
            "dlg solve --deck fills all this into your own deck, and runs it.",
            "OpenFAST has no wave ramp, and starts with a kick that a moored platform takes "
            "minutes to forget. Leave the start out of every maximum.",
            *[deep] * math.isinf(self.scene.depth),
            "The waves are interpolated on a grid (X_HalfWidth, Y_HalfWidth, NX, NY). They are "
            "low between its nodes, and wrong outside it.",
            second if self.scene.cutoff else linear,
            "Gravity and TMax are in the main input file, and the rest in SeaState's. WvCrntMod "
            "is new in OpenFAST 5.",
        ]


class ComponentFile(_SeaState):
    title = "OpenFAST SeaState, wave components"
    suffix = ".Comp"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        period = common_period(scene.omega)
        if period is None:
            raise InputError(
                "OpenFAST needs frequencies that are whole multiples of one step, and these are "
                'not; make the waves with the default components, or use format="openfast-elev"'
            )
        self.period, self.dt = _covering(period, scene.duration), scene.dt
        # OpenFAST reads in single precision, and wants each multiple to within 0.001.
        multiples = scene.omega.astype(np.float32) * np.float64(self.period / (2 * math.pi))
        if np.abs(multiples - np.round(multiples)).max() > 9e-4:
            raise InputError(
                f"OpenFAST's single precision cannot hold {multiples[-1]:.0f} multiples of the "
                "frequency step; make the waves with fewer components, or use "
                'format="openfast-elev"'
            )

    def content(self, wave: Wave) -> str:
        scene = self.scene
        header = "Design wave from dlg\nFrequency(rad/s) Height(m) Direction(deg) Phase(deg)\n"
        phase = np.degrees(scene.phase(wave))
        return header + rows([scene.omega, 2 * wave.amplitude, scene.directions, phase])

    def settings(self, file: str) -> dict[str, str]:
        return {"WaveMod": "7", "WvKinFile": f'"{file}"', **self._common_settings()}


class ElevationFile(_SeaState):
    """OpenFAST takes the FFT of the series, so it must be periodic: in itself, or by a taper."""

    title = "OpenFAST SeaState, wave elevation"
    suffix = ".Elev"
    directional = False

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.dt = scene.dt
        repeat = common_period(scene.omega)
        steps = _covering(repeat, scene.duration) / self.dt if repeat else 0.0
        self._taper = 0.0
        whole = 0 < steps < 1e7 and abs(steps - round(steps)) < 1e-6 and _fits_fft(round(steps))
        if scene.ramp or not whole:
            steps = self._plan_taper() / self.dt
        _checks.fits_memory(f"a series of {steps:.3g} steps", 100 * steps, "use a larger dt")
        count = fft_length(steps)
        self.period = count * self.dt
        self._times = self.dt * np.arange(count + 1.0)

    def _plan_taper(self) -> float:
        """Choose the taper, and return a length of series that keeps it clear of the event."""
        scene, b = self.scene, math.radians(self.scene.direction)
        along = scene.x * math.cos(b) + scene.y * math.sin(b)
        travel = scene.sea.travel_time(abs(along), scene.depth)
        self._taper = scene.ramp or min(scene.sea.period, scene.time / 2)
        if along > 0 and scene.time < self._taper + travel:
            raise InputError(
                f"the waves take {travel:.0f} s from the origin to the event, and this series "
                f"starts from rest; give a time= of {math.ceil(self._taper + travel)} s or more"
            )
        return scene.duration + self._taper + (2 * travel if along < 0 else 0)

    def content(self, wave: Wave) -> str:
        t = self._times
        elevation = self.scene.elevation_at_origin(wave, t)
        if self._taper:
            elevation *= tapering(t, self._taper)
        return elevation_text(t, elevation)

    def settings(self, file: str) -> dict[str, str]:
        return {
            "WaveMod": "5",
            "WvKinFile": f'"{file.removesuffix(self.suffix)}"',
            "WaveDir": number(self.scene.direction),
            "WaveDirMod": "0",
            **self._common_settings(),
        }

    def notes(self) -> list[str]:
        taper = f"The series is tapered over {self._taper:g} s at each end, which softens the kick."
        return super().notes() + ([taper] if self._taper else [])


def elevation_text(t: Real, elevation: Real) -> str:
    return "Design wave from dlg\nTime(s) Elevation(m)\n" + rows([t, elevation], digits=12)


def tapering(t: Real, seconds: float) -> Real:
    """Rises from 0 at t = 0, and falls to 0 at the last time, over that many seconds."""
    return np.asarray(np.sin(math.pi / 2 * np.minimum(np.minimum(t, t[-1] - t) / seconds, 1)) ** 2)


def fft_length(steps: float) -> int:
    """At least that many steps, in a number that OpenFAST does not pad."""
    count = math.ceil(steps - 1e-6)
    while not _fits_fft(count):
        count += 1
    return count


def common_period(omega: Real) -> float | None:
    """The shortest time in which every component makes whole cycles, if there is one."""
    smallest = float(np.diff(omega, prepend=0).min())
    for parts in range(1, _MOST_MULTIPLES + 1):
        multiples = np.round(omega * parts / smallest)
        period = float(f"{2 * math.pi * multiples[-1] / omega[-1]:.12g}")
        if np.abs(omega * period / (2 * math.pi) - multiples).max() < 1e-6:
            return period
    return None


def _covering(period: float, duration: float) -> float:
    return period * math.ceil(duration / period - 1e-9)


def _fits_fft(steps: int) -> bool:
    rest = steps
    for factor in _FACTORS:
        while rest % factor == 0:
            rest //= factor
    return steps % 2 == 0 and rest == 1
