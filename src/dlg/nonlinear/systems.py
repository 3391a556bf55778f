"""The built-in systems. Each starts from rest at the first time, and ramps its forcing up."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.spectrum import Spectrum
from dlg.nonlinear import integrate
from dlg.nonlinear.integrate import Steps, check_fields, steps_for
from dlg.waves.ensemble import Ensemble

_STEP = 0.2  # radians of a free oscillation in one step
_SLAM_STEP = 0.03  # a slam starts and ends only at a step, which is a first-order error
_MOST_AT_PEAK = 0.9  # radians in one step, by the stiffness at the largest displacement
_DECAYS = 4  # time constants in a warm-up, which leave 0.03 % of a transient's energy
_RAMP_PERIODS = 5


def _warm_up(ramp: float, decay_rate: float) -> float:
    return ramp + _DECAYS / decay_rate if decay_rate > 0 else math.inf


def _decay_rate(damping: float, stiffness: float) -> float:
    """Of the slower free motion of x'' + damping x' + stiffness x = 0."""
    return damping / 2 - math.sqrt(max(damping**2 / 4 - stiffness, 0))


@dataclass(frozen=True, kw_only=True)
class Duffing:
    """A Duffing oscillator that is forced by the wave elevation, for trying the methods.

    Its equation is ``x'' + damping x' + stiffness x + cubic x^3 = gain * elevation``.

    Parameters
    ----------
    damping : float, default 0.02
        The damping per unit of mass, in 1/s.
    stiffness : float, default 1.0
        The square of the natural frequency, in 1/s^2.
    cubic : float, default 0.04
        The cubic stiffness, in 1/s^2 per square of the unit of x. A negative value softens the
        spring. A run then capsizes, and is NaN from there on, when it passes twice the displacement
        at which the restoring force vanishes.
    gain : float, default 1.0
        The acceleration per metre of elevation.
    output : {"displacement", "velocity", "acceleration"}, default "displacement"
        The series that a run returns.
    ramp : float, optional
        The seconds over which the forcing rises from zero. The default is five natural periods,
        because a sudden start can throw the oscillator to another attractor.
    """

    damping: float = 0.02
    stiffness: float = 1.0
    cubic: float = 0.04
    gain: float = 1.0
    output: Literal["displacement", "velocity", "acceleration"] = "displacement"
    ramp: float | None = None

    def __post_init__(self) -> None:
        check_fields(self, _checks.not_negative, "damping")
        check_fields(self, _checks.positive, "stiffness")
        check_fields(self, _checks.finite, "cubic", "gain")
        _checks.choice("output", self.output, integrate.OUTPUTS[:3])
        if self.ramp is not None:
            check_fields(self, _checks.not_negative, "ramp")

    @property
    def _ramp(self) -> float:
        period = 2 * math.pi / math.sqrt(self.stiffness)
        return _RAMP_PERIODS * period if self.ramp is None else self.ramp

    @property
    def warm_up(self) -> float:
        """Seconds until the start from rest is forgotten."""
        return _warm_up(self._ramp, _decay_rate(self.damping, self.stiffness))

    def time_step(self, sea: Spectrum) -> float:
        """Give a time step that resolves a response of four standard deviations.

        Parameters
        ----------
        sea : Spectrum
            The sea state.

        Returns
        -------
        float
            The step, in seconds.
        """
        hardest = self.stiffness + 48 * max(self.cubic, 0) * self._variance(sea)
        return min(self._longest_step, 0.5 / math.sqrt(hardest))

    @property
    def _longest_step(self) -> float:
        return _STEP / max(math.sqrt(self.stiffness), self.damping / 2)

    def _variance(self, sea: Spectrum) -> float:
        """By statistical linearization: the first stiffness that its own response accounts for."""
        omega = 2 * math.pi / sea.tp * np.geomspace(0.2, 30, 4000)
        force = self.gain**2 * sea(omega)
        for stiffness in self.stiffness * np.geomspace(1, 1e6, 150):
            damping = max(self.damping, 0.004 * math.sqrt(stiffness))  # what this grid resolves
            gain = 1 / ((stiffness - omega**2) ** 2 + (damping * omega) ** 2)
            variance = float(np.trapezoid(force * gain, omega))
            if self.stiffness + 3 * self.cubic * variance <= stiffness:
                break
        return variance

    def __call__(self, waves: Ensemble, t: ArrayLike) -> Real:
        """Run the system from rest in each wave.

        Parameters
        ----------
        waves : Ensemble
            The waves.
        t : array_like
            Evenly spaced times, in seconds.

        Returns
        -------
        ndarray
            The chosen output, shaped (len(waves), len(t)).
        """
        steps = steps_for(waves, t, self._ramp, self._longest_step)
        response = self._run(waves, steps)
        # A hardening spring speeds up with amplitude, so a large response needs shorter steps.
        rows = np.flatnonzero(self._too_fast(response, steps.step))
        while rows.size:
            if steps.parts > 512:
                raise InputError(
                    f"the response is too fast for steps of {steps.step:.2g} s; check gain and "
                    "cubic, or give finer times"
                )
            steps = replace(steps, parts=2 * steps.parts)
            response[rows] = again = self._run(waves[rows], steps)
            rows = rows[self._too_fast(again, steps.step)]
        return response

    def _run(self, waves: Ensemble, steps: Steps) -> Real:
        softens = self.cubic < 0
        limit = 2 * math.sqrt(-self.stiffness / self.cubic) if softens else integrate.NO_LIMIT
        coefficients = (self.damping, self.stiffness, self.cubic, limit)
        force = steps.series(waves, self.gain)
        return steps.integrate(integrate.DUFFING, coefficients, self.output, force)

    def _too_fast(self, response: Real, step: float) -> NDArray[np.bool_]:
        if self.cubic <= 0:
            return np.zeros(len(response), bool)
        x = math.sqrt(((_MOST_AT_PEAK / step) ** 2 - self.stiffness) / (3 * self.cubic))
        most = {
            "displacement": x,
            "velocity": x * math.sqrt(self.stiffness + self.cubic * x**2 / 2),
            "acceleration": x * (self.stiffness + self.cubic * x**2),
        }
        return np.asarray(~(response.max(axis=1) <= most[self.output]))


@dataclass(frozen=True, kw_only=True)
class ImpactOscillator:
    """The heave of a slamming hull, after Edwards (2021), whose Table 3.2 gives the defaults.

    Its equation is ``mass x'' + damping x' + k(t) x = force * elevation``. A slam starts when the
    hull enters the water faster than `threshold`, and lasts while it goes on sinking that fast. At
    s seconds into a slam, k is ``stiffness + slam_stiffness * exp(-s / decay_time)``.

    Parameters
    ----------
    mass : float, default 600.0
        The mass, in kg.
    damping : float, default 415.8
        The damping, in N s/m.
    stiffness : float, default 588.06
        The stiffness outside a slam, in N/m.
    force : float, default 1500.0
        The force per metre of elevation, in N/m.
    slam_stiffness : float, default 4750.6
        The further stiffness at the start of a slam, in N/m.
    decay_time : float, default 133.33
        The time constant with which that stiffness decays, in seconds.
    threshold : float, default 5.0
        The speed of entry that makes a slam, in m/s.
    output : {"displacement", "velocity", "acceleration", "slam"}, default "acceleration"
        The series that a run returns. ``"slam"`` is 1 during a slam, and 0 otherwise.
    ramp : float, default 6.0
        The seconds over which the forcing rises from zero.
    """

    mass: float = 600.0
    damping: float = 415.8
    stiffness: float = 588.06
    force: float = 1500.0
    slam_stiffness: float = 4750.6
    decay_time: float = 133.33
    threshold: float = 5.0
    output: Literal["displacement", "velocity", "acceleration", "slam"] = "acceleration"
    ramp: float = 6.0

    def __post_init__(self) -> None:
        check_fields(self, _checks.positive, "mass", "stiffness", "decay_time")
        check_fields(self, _checks.not_negative, "damping", "slam_stiffness", "threshold", "ramp")
        check_fields(self, _checks.finite, "force")
        _checks.choice("output", self.output, integrate.OUTPUTS)

    @property
    def warm_up(self) -> float:
        """Seconds until the start from rest is forgotten."""
        rate = _decay_rate(self.damping / self.mass, self.stiffness / self.mass)
        return _warm_up(self.ramp, rate)

    def time_step(self, sea: Spectrum) -> float:
        """Give a time step that resolves a slam.

        Parameters
        ----------
        sea : Spectrum
            The sea state.

        Returns
        -------
        float
            The step, in seconds.
        """
        return self._longest_step

    @property
    def _longest_step(self) -> float:
        in_slam = math.sqrt((self.stiffness + self.slam_stiffness) / self.mass)
        return min(_SLAM_STEP / in_slam, self.decay_time / 3, self.mass / (self.damping or 1e-300))

    def __call__(self, waves: Ensemble, t: ArrayLike) -> Real:
        """Run the system from rest in each wave.

        Parameters
        ----------
        waves : Ensemble
            The waves.
        t : array_like
            Evenly spaced times, in seconds.

        Returns
        -------
        ndarray
            The chosen output, shaped (len(waves), len(t)).
        """
        steps = steps_for(waves, t, self.ramp, self._longest_step)
        per_mass = np.array([self.damping, self.stiffness, self.force, self.slam_stiffness])
        coefficients = (*(per_mass / self.mass), self.decay_time, self.threshold)
        surface, rise = steps.series(waves, 1), steps.series(waves, 1j * waves.omega_e)
        return steps.integrate(integrate.IMPACT, coefficients, self.output, surface, rise)


@dataclass(frozen=True, kw_only=True)
class Spar:
    """A spar whose heave changes its pitch stiffness, after Seyffert (2018), chapter 4.

    Heave is a linear oscillator. With w = 2 pi / pitch_period, pitch follows::

        pitch'' + 2 pitch_damping w pitch' + w^2 (1 - heave / (2 gm)) pitch = w^2 moment

    The source does not give the three gains. The defaults suit its sea of Hs 7.09 m and Tp 14.88 s.
    Pitch then has a standard deviation of 1 degree without heave, and with heave the median of its
    half-hour maximum is about 10 degrees.

    Parameters
    ----------
    heave_period, pitch_period : float, optional
        The natural periods, in seconds.
    heave_damping, pitch_damping : float, default 0.03
        The dampings, as shares of critical damping.
    gm : float, default 1.9
        The metacentric height, in metres.
    draft : float, default 49.98
        The depth of the keel, in metres.
    heave_gain : float, default 0.12
        The static heave per metre of the wave's pressure head at the keel.
    slope_gain : float, default 0.5
        The moment, as a static angle, per unit of wave slope.
    drag_gain : float, default 0.0138
        The moment, as a static angle, per unit of ``u * abs(u)``, in s^2/m^2. Here u is the water's
        horizontal velocity at the surface.
    output : {"pitch", "heave"}, default "pitch"
        The series that a run returns. Pitch is in radians, and heave is in metres. Past 90 degrees
        the spar has capsized, and its pitch is NaN.
    ramp : float, default 30.0
        The seconds over which the forcing rises from zero.
    """

    heave_period: float = 14.88
    pitch_period: float = 29.75
    heave_damping: float = 0.03
    pitch_damping: float = 0.03
    gm: float = 1.9
    draft: float = 49.98
    heave_gain: float = 0.12
    slope_gain: float = 0.5
    drag_gain: float = 0.0138
    output: Literal["pitch", "heave"] = "pitch"
    ramp: float = 30.0

    def __post_init__(self) -> None:
        check_fields(self, _checks.positive, "heave_period", "pitch_period", "heave_damping", "gm")
        check_fields(self, _checks.not_negative, "pitch_damping", "draft", "ramp")
        check_fields(self, _checks.finite, "heave_gain", "slope_gain", "drag_gain")
        _checks.choice("output", self.output, ("pitch", "heave"))

    @property
    def unit(self) -> str:
        """The unit of the output."""
        return "rad" if self.output == "pitch" else "m"

    @property
    def warm_up(self) -> float:
        """Seconds until the start from rest is forgotten."""
        w = 2 * math.pi / self.pitch_period
        return _warm_up(self.ramp, _decay_rate(2 * self.pitch_damping * w, w**2))

    def time_step(self, sea: Spectrum) -> float:
        """Give a time step that resolves heave and pitch.

        Parameters
        ----------
        sea : Spectrum
            The sea state.

        Returns
        -------
        float
            The step, in seconds.
        """
        return self._longest_step

    @property
    def _longest_step(self) -> float:
        pitch = self.pitch_period / max(2, self.pitch_damping)
        return _STEP * min(self.heave_period, pitch) / (2 * math.pi)

    def __call__(self, waves: Ensemble, t: ArrayLike) -> Real:
        """Run the system from rest in each wave.

        Parameters
        ----------
        waves : Ensemble
            The waves.
        t : array_like
            Evenly spaced times, in seconds.

        Returns
        -------
        ndarray
            The chosen output, shaped (len(waves), len(t)).
        """
        steps = steps_for(waves, t, self.ramp, self._longest_step)
        k, depth = waves.components.k, waves.components.depth
        if depth <= self.draft:
            raise InputError(f"the draft of {self.draft:g} m is aground in {depth:g} m of water")
        # cosh(k (depth - draft)) / cosh(k depth), in a form that holds in deep water
        head = np.exp(-k * self.draft) * (1 + np.exp(-2 * k * (depth - self.draft)))
        head /= 1 + np.exp(-2 * k * depth)
        r = waves.omega_e * self.heave_period / (2 * math.pi)
        heave = self.heave_gain * head / (1 - r**2 + 2j * self.heave_damping * r)
        if self.output == "heave":
            return steps.trim(steps.series(waves, heave))
        w = 2 * math.pi / self.pitch_period
        ahead = np.cos(np.radians(waves.components.direction))
        u = steps.series(waves, ahead * waves.omega / np.tanh(k * depth))
        # Pitch is positive bow down, so it follows minus the slope of the surface.
        moment = steps.series(waves, w**2 * self.slope_gain * 1j * k * ahead)
        moment += w**2 * self.drag_gain * u * np.abs(u)
        coefficients = (2 * self.pitch_damping * w, w**2, math.pi / 2)
        lost = steps.series(waves, heave / (2 * self.gm))
        return steps.integrate(integrate.MATHIEU, coefficients, "displacement", moment, lost)
