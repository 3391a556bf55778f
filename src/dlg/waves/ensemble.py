"""The result of every method that makes waves."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.rao import RAO, require_phases
from dlg.linear.synthesis import synthesize
from dlg.quadratic.kernels import check_cutoff, check_theory, highest_frequency
from dlg.quadratic.pairs import response_series
from dlg.quadratic.resolve import on_components
from dlg.quadratic.response import QuadraticResponse
from dlg.quadratic.series import bound_waves
from dlg.waves.choice import choose
from dlg.waves.flow import Flow, Stretching, flow_at
from dlg.waves.peaks import nearest_peaks
from dlg.waves.scaling import FroudeScale, scale_of, scaled
from dlg.waves.wave_set import WaveSet

if TYPE_CHECKING:
    import xarray


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Ensemble(WaveSet):
    """A set of incident waves, each with its event at t = 0 and the ship at the origin.

    Every method that makes waves returns one. ``len(waves)`` is the number n of waves, and
    ``waves[3]`` or ``waves[:10]`` is an ensemble of some of them. Each wave is a sum of the same N
    components.

    Attributes
    ----------
    components : object
        The frequencies, directions and mean-square amplitudes that stand for the sea.
    amplitude : ndarray
        The components' amplitudes in metres, shaped (N,) if all the waves share them, or else (n,
        N).
    phase : ndarray
        The components' phases in radians, shaped (n, N).
    transfer : ndarray
        The RAO that the waves were made for, at each component.
    sigma : float
        The standard deviation of that response in the sea, in `unit`.
    tev : float
        The target extreme value, in standard deviations.
    method : str
        The method that made the waves.
    side : {"max", "min"}
        Whether the event is a crest or a trough.
    name, unit : str
        The name and the unit of the response.
    seed : int or None
        The seed. Give it as `rng` to make the same waves again.
    lam : ndarray or None
        The fitted phase parameters, for the methods that fit them.
    others : ndarray or None
        The RAOs of an event's other responses, shaped (responses, N).
    pairs : object or None
        The second-order part of a quadratic response, of which `transfer` is the linear part.
    number : ndarray or None
        Each wave's number among those of the seed. Give one as `first` to make that wave again.
    start : ndarray or None
        When each wave's run through a nonlinear system began, in seconds.
    weight : ndarray or None
        How much each wave counts for, if they are not equally likely.
    score : ndarray or None
        A nonlinear system's peak in each wave. It is infinite where the run failed.
    inputs : mapping
        The `provenance` and the last four columns as one dictionary, with any notes of your own.
    """

    @cached_property
    def extremes(self) -> Real:
        """Each wave's response at t = 0, recomputed from its components."""
        return _checks.frozen(self.response(0.0)[:, 0])

    @property
    def peaks(self) -> Real:
        """Each response's crest nearest to t = 0, or its trough if the waves are for minima."""
        return self._nearest_peaks[0]

    @property
    def peak_times(self) -> Real:
        """The time of each of those peaks, in seconds."""
        return self._nearest_peaks[1]

    @cached_property
    def _nearest_peaks(self) -> tuple[Real, ...]:
        return tuple(map(_checks.frozen, nearest_peaks(self)))

    def response(
        self,
        t: ArrayLike,
        rao: RAO | QuadraticResponse | None = None,
        *,
        threads: int | None = None,
    ) -> Real:
        """Give the time series of a response to each wave.

        Parameters
        ----------
        t : array_like
            Times, in seconds from the event.
        rao : RAO or QuadraticResponse, optional
            Another response to the same waves. The default is the one that they were made for.
        threads : int, optional
            The number of threads. The default is every core. It does not change the result.

        Returns
        -------
        ndarray
            The response in its own unit, shaped (n, len(t)).
        """
        transfer, pairs = self.transfer, self.pairs
        if isinstance(rao, QuadraticResponse):
            transfer, pairs = on_components(rao, self.components, self.provenance.cutoff)
        elif rao is not None:
            transfer, pairs = self.components.transfer(rao), None
            require_phases(rao, "time series")
        times = self._times(t, True)
        return response_series(
            self.omega_e, self.amplitude, self.phase, times, transfer, pairs, threads
        )

    def elevation(
        self,
        t: ArrayLike,
        x: float = 0.0,
        y: float = 0.0,
        frame: Literal["ship", "earth"] = "ship",
        *,
        order: Literal[1, 2] = 1,
        cutoff: float | None = None,
        threads: int | None = None,
    ) -> Real:
        """Give the time series of each wave's elevation at a point.

        Parameters
        ----------
        t : array_like
            Times, in seconds from the event.
        x, y : float, default 0.0
            The point, in metres forward and to port of the ship's origin.
        frame : {"ship", "earth"}, default "ship"
            Whether the point moves with the ship, or stays where it was at t = 0.
        order : {1, 2}, default 1
            1 gives linear waves, and 2 adds the waves at their sum and difference frequencies. The
            mean level stays zero. A warning tells where second-order theory fails.
        cutoff : float, optional
            The highest wave frequency that enters the second order, in rad/s. The default is
            ``waves.cutoff``. The linear part always has every component.
        threads : int, optional
            The number of threads. The default is every core. It does not change the result.

        Returns
        -------
        ndarray
            The elevation in metres, shaped (n, len(t)).
        """
        moving = _checks.choice("frame", frame, ("ship", "earth")) == "ship"
        x, y, sea = _checks.finite("x", x), _checks.finite("y", y), self.components
        if _checks.order(order) == 1 and cutoff is not None:
            raise InputError("cutoff is for order=2; to cut linear waves, make them in sea.cut()")
        times, transfer = self._times(t, moving), None
        if x or y:
            b = np.radians(sea.direction)
            transfer = np.exp(-1j * sea.k * (x * np.cos(b) + y * np.sin(b)))
        omega, rows = self.omega_e if moving else self.omega, (self.amplitude, self.phase)
        series = synthesize(omega, *rows, times, transfer, threads)
        if order == 2:
            cutoff = self.cutoff if cutoff is None else _checks.positive("cutoff", cutoff)
            check_cutoff(sea, cutoff)
            check_theory(sea, height=_usual_height(series))
            series += bound_waves(
                sea, *rows, times, cutoff=cutoff, x=x, y=y, moving=moving, threads=threads
            )
        return series

    @cached_property
    def cutoff(self) -> float:
        """The highest wave frequency that enters the second-order elevation, in rad/s.

        It is four times the peak frequency, unless the sea was cut, the components were listed, or
        the waves were made for a second-order elevation with a cutoff of its own.
        """
        return self.provenance.cutoff or highest_frequency(self.components)

    def flow(
        self,
        t: ArrayLike,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        *,
        frame: Literal["ship", "earth"] = "ship",
        stretching: Stretching | None = None,
        ramp: tuple[float, float] | None = None,
        rho: float = 1025.0,
    ) -> Flow:
        """Give the incident flow at points in the water, or on a hull.

        Parameters
        ----------
        t : array_like
            Times, in seconds from the event.
        x, y, z : array_like
            The points, in metres forward, to port and up from still water. Each is a number, an
            array of points, or an array shaped (times, points) for points that move.
        frame : {"ship", "earth"}, default "ship"
            Whether the axes move with the ship, or stay where it was at t = 0.
        stretching : {"vertical", "wheeler"}, optional
            How the flow is carried up to the surface. Either way gives no flow at dry points. By
            default the flow is linear, and above z = 0 it is that at z = 0.
        ramp : pair of float, optional
            Two times in seconds, between which the waves grow from nothing.
        rho : float, default 1025.0
            The density of the water, in kg/m^3.

        Returns
        -------
        Flow
            The flow, whose elevation, velocity, pressure and other results are computed when they
            are read.
        """
        moving = _checks.choice("frame", frame, ("ship", "earth")) == "ship"
        times, points = self._times(t, moving), (x, y, z)
        return flow_at(self, times, points, moving, stretching, ramp, rho)

    @property
    def scale(self) -> FroudeScale:
        """The Froude scale of these waves. Its `factor(unit)` takes a result to full scale."""
        return scale_of(self)

    def scaled(
        self, scale: float, *, density_ratio: float | None = None, unit: str | None = None
    ) -> Self:
        """Give the same waves, depth, speed and response at a model's Froude scale.

        Parameters
        ----------
        scale : float
            The scale, such as 50 for 1:50. Scaling those waves by 1 / 50 takes them back.
        density_ratio : float, optional
            The sea's density over that of the tank's water, which scales forces, moments and
            pressures. The default is 1.025, for a tank of fresh water.
        unit : str, optional
            The unit of the response, such as ``"kN m"``, if the waves have none whose scaling is
            known.

        Returns
        -------
        Ensemble
            The waves at that scale, in the same units. They keep their `scale`, in a stored file
            too.
        """
        return scaled(self, scale, density_ratio, unit)

    def choose(self, n: int, *, by: ArrayLike | None = None) -> Self:
        """Pick a few waves that stand for all of these, for runs that are too dear to make many of.

        Parameters
        ----------
        n : int
            The number of waves to pick, out of some hundreds.
        by : array_like, optional
            A cheap nonlinear model's peak in each wave. Without it, the choice follows the linear
            response and others like it, which helps less where the response has a long memory.

        Returns
        -------
        Ensemble
            The chosen waves, from the mildest to the most severe. Their `weight` adds up to 1.
        """
        return choose(self, n, by)

    def to_xarray(self) -> "xarray.Dataset":
        """Give the waves as a labelled dataset.

        Returns
        -------
        xarray.Dataset
            The ensemble with its units and inputs, laid out as `dlg.save` stores it.
        """
        import xarray

        from dlg.waves.variables import attributes, variables

        contents = {name: tuple(v) for name, v in variables(self, self.extremes).items()}
        return xarray.Dataset(contents, attrs=attributes(self)).set_coords("omega")

    def _times(self, t: ArrayLike, moving: bool) -> Real:
        waves = self.components
        times = _checks.real_array("t", t)
        if times.ndim != 1:
            times = _checks.vector("t", np.atleast_1d(times), least=0)
        span = float(times.max() - times.min()) if times.size else 0.0
        period = waves.encounter_repeat_period if moving else waves.repeat_period
        if span > period * (1 + 1e-9):
            warn(
                f"t spans {span:.0f} s, but the record repeats after {period:.0f} s; make the "
                f"waves with duration={math.ceil(span)}"
            )
        return times

    def __repr__(self) -> str:
        n, size = self.phase.shape
        target = f", tev={self.tev:.4g}, level={self.level:.4g}" if self.tev else ""
        return (
            f"Ensemble({n} wave{'s' * (n != 1)} of {size} component{'s' * (size != 1)} for "
            f"{self.name}, method={self.method!r}, sigma={self.sigma:.4g}{target})"
        )


def _usual_height(series: Real) -> float:
    """From the lowest trough to the highest crest, in the middle one of these waves."""
    if not series.size:
        return 0.0
    heights = series.max(axis=1) - series.min(axis=1)
    heights.sort()
    return float(heights[len(series) // 2])


def require_ensemble(waves: object) -> Ensemble:
    if not isinstance(waves, Ensemble):
        raise InputError(f"waves must be a dlg.Ensemble, not {type(waves).__name__}")
    return waves


def require_waves(waves: object) -> Ensemble:
    waves = require_ensemble(waves)
    if not len(waves):
        raise InputError("waves is empty; select at least one wave")
    return waves
