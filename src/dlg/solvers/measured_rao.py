"""An RAO from a record of the waves and of the response to them."""

import math
import os
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from dlg import _checks
from dlg._files import whole_file
from dlg._text import printable
from dlg._types import Complex, Real, Rng
from dlg.errors import InputError, warn
from dlg.linear.components import Components
from dlg.linear.rao import RAO, elevation_rao
from dlg.linear.record import Record
from dlg.linear.spectrum import Spectrum, spreading
from dlg.linear.units import METRES, seconds
from dlg.solvers.batch import run_all
from dlg.solvers.result import RunFailed
from dlg.solvers.solver import Solver, Tell
from dlg.solvers.writer import rows
from dlg.waves.ensemble import Ensemble

_BAND = 1e-3  # of the wave spectrum's peak, under which the waves show too little of the RAO
_HALF_WIDTH, _FEWEST_LINES = 0.04, 6  # of the mean frequency, on each side of a frequency
_FEWEST_WAVES = 40
_LEAST_LINEAR = 0.8
_FLOOR, _FLOOR_BAND = 2e-3, (0.45, 3.5)  # of the peak's density, and of its frequency


class MeasuredRAO(RAO):
    """An RAO that was estimated from a record, as `dlg.rao_from_record` returns it.

    It is made from the same arguments as an `RAO`, and serves wherever one does.

    Attributes
    ----------
    coherence : ndarray
        The share of the response that is linear in the waves, at each `omega`.
    explained : float
        That share of the response's whole variance, outside the waves' band too.
    """

    coherence: Real
    explained: float


def rao_from_record(
    elevation: Record, response: Record, *, heading: float = 180.0, depth: float | None = None
) -> MeasuredRAO:
    """Estimate an RAO, with its coherence, from records of the waves and of a response.

    Around each frequency, the RAO and the leakage from the record's ends are fitted as quadratics
    (the local polynomial method), with a pole where they need one. Unlike an average over windows,
    that does not flatten a resonance. The response's mean is left out.

    Parameters
    ----------
    elevation : Record
        Long-crested waves at the body's origin, as they would be without the body.
    response : Record
        The response of a body with no forward speed, on the same clock. Only the time that the two
        records share is used.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    depth : float, optional
        The water depth in metres, if it is known.

    Returns
    -------
    MeasuredRAO
        The RAO over the band in which the waves have energy, in the response's unit per metre. As
        in every RAO, degrees become radians.
    """
    t, waves, values = _on_one_clock(elevation, response)
    omega = 2 * math.pi * np.fft.rfftfreq(t.size, t[1] - t[0])
    wave_lines, lines = np.fft.rfft(waves - waves.mean()), np.fft.rfft(values - values.mean())
    energy = np.abs(np.fft.rfft((waves - waves.mean()) * np.hanning(t.size))) ** 2
    mean = float(energy @ np.arange(energy.size) / energy.sum())  # in lines, so a count of waves
    if mean < _FEWEST_WAVES:
        raise InputError(
            f"the records share {t[-1] - t[0]:.4g} s, or {mean:.0f} waves; an RAO needs at least "
            f"{_FEWEST_WAVES}, and is better for several hundred"
        )
    half = max(_FEWEST_LINES, round(_HALF_WIDTH * mean))
    centres = _band(energy, half)
    transfer, unexplained = _local_fits(wave_lines, lines, centres, half)
    power = sliding_window_view(np.abs(lines) ** 2, 2 * half + 1)[centres - half].mean(axis=1)
    coherence = np.clip(
        1 - np.divide(unexplained, power, np.ones(power.size), where=power > 0), 0, 1
    )
    inside = np.arange(centres[0], centres[-1] + 1)
    linear = np.interp(inside, centres, coherence) @ np.abs(lines[inside]) ** 2
    explained = float(linear / np.sum(np.abs(lines) ** 2))
    if explained < _LEAST_LINEAR:
        warn(
            f"only {explained:.0%} of the variance of {response.name} is linear in the waves; the "
            "rest, such as slow drift, wind or a starting transient, is in no RAO, so linear "
            "extremes will be low"
        )
    scale, unit = 1.0, response.unit
    if unit.partition("/")[0] == "deg":
        scale, unit = math.pi / 180, unit.replace("deg", "rad", 1)
    rao = MeasuredRAO(
        omega[centres],
        scale * transfer,
        heading=heading,
        depth=depth,
        name=response.name,
        unit=unit,
    )
    vars(rao).update(coherence=_checks.frozen(coherence), explained=explained)
    return rao


def rao_from_solver(
    solver: Solver,
    sea: Spectrum,
    *,
    heading: float,
    depth: float | None = None,
    duration: float | str = 3600.0,
    rng: Rng = 0,
    tell: Tell | None = None,
) -> MeasuredRAO:
    """Run a solver once in a random sea, and estimate the RAO of its channel from that run.

    Parameters
    ----------
    solver : OpenFast or ExternalSolver
        The solver. With a store, every channel shares the one run.
    sea : Spectrum
        The design sea, since drag makes a mild sea's RAO too high for a storm. Its spectrum gets a
        floor, with about 1 % of its variance, from 0.45 to 3.5 times the peak frequency.
    heading : float
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    depth : float, optional
        The water depth in metres, for a solver whose own inputs do not fix it. The default is deep
        water.
    duration : float or str, default 3600.0
        The length of the record after the solver's lead-in, in seconds or as text such as ``"1h"``.
    rng : int or Generator, default 0
        The seed or generator of the random numbers. The same seed gives the same result.
    tell : callable, optional
        A function, such as ``print``, that is told in a sentence what the runs will cost.

    Returns
    -------
    MeasuredRAO
        The RAO, with its coherence.
    """
    length, lead = seconds("duration", duration), solver.lead_in_for(sea.tp)
    if spreading(sea, np.ones(1), heading)[0].size > 1:
        raise InputError("an RAO is for one heading; give a long-crested sea")
    depth = solver.depth or depth
    wave = _random_wave(sea, heading, depth, length + lead)
    phase = np.random.default_rng(rng).uniform(-math.pi, math.pi, wave.phase.shape)
    wave, dt = replace(wave, phase=phase), 2.0 ** math.floor(math.log2(sea.tp / 40))
    t = dt * np.arange(-math.ceil((lead + length / 2) / dt), math.ceil(length / 2 / dt) + 1.0)
    (run,) = run_all(solver, wave, t, tell=tell)
    if isinstance(run, RunFailed):
        raise InputError(f"the run for the RAO failed: {run}")
    if run.lost_at is not None:
        raise InputError(
            f"the run was lost {run.lost_at - t[0]:.0f} s in, as by a capsize; give a milder sea"
        )
    kept = run.t >= run.window[0]
    times, values = run.t[kept], run.values[run.index(), kept]
    return rao_from_record(
        Record(times, wave.elevation(times)[0]),
        Record(times, values, name=run.name, unit=run.unit),
        heading=heading,
        depth=depth,
    )


def save_rao(rao: MeasuredRAO, path: str | os.PathLike[str], *, with_heading: bool = True) -> None:
    """As a table that `read_rao` takes with no options."""
    name = "".join(c for c in printable(rao.name) if c.isalnum() or c in " _").strip()
    unit = f" ({rao.unit.replace(',', ' ')}/m)" if rao.unit else ""
    columns = {
        **({"heading (deg)": np.full(rao.omega.size, rao.heading)} if with_heading else {}),
        "omega (rad/s)": rao.omega,
        f"{name} amplitude{unit}": np.abs(rao.values),
        f"{name} phase lead (deg)": np.degrees(np.angle(rao.values)),
        "coherence": rao.coherence,
    }
    with whole_file(path) as draft:
        text = ",".join(columns) + "\n" + rows(list(columns.values()), ",", digits=7)
        draft.write_text(text, encoding="utf-8")


def _on_one_clock(elevation: Record, response: Record) -> tuple[Real, Real, Real]:
    """Even times, the waves in metres, and the response."""
    for name, record in (("elevation", elevation), ("response", response)):
        if not isinstance(record, Record):
            raise InputError(f"{name} must be a dlg.Record, not {type(record).__name__}")
    if elevation.unit not in METRES:
        raise InputError(
            f"elevation is in {elevation.unit!r}, which is no length; give the waves first"
        )
    first, last = (
        max(elevation.time[0], response.time[0]),
        min(elevation.time[-1], response.time[-1]),
    )
    dt = min(float(np.median(np.diff(record.time))) for record in (elevation, response))
    if last - first < 100 * dt:
        raise InputError(
            f"the waves run from {elevation.time[0]:g} to {elevation.time[-1]:g} s, and the "
            f"response from {response.time[0]:g} to {response.time[-1]:g} s; give long records on "
            "one clock"
        )
    t = np.linspace(first, last, round((last - first) / dt) + 1)
    return t, METRES[elevation.unit] * _resampled(elevation, t), _resampled(response, t)


def _resampled(record: Record, t: Real) -> Real:
    from scipy.interpolate import CubicSpline

    steps = np.diff(record.time)
    steps[(record.time[1:] <= t[0]) | (record.time[:-1] >= t[-1])] = 0
    if steps[at := int(np.argmax(steps))] > 5 * np.median(np.diff(record.time)):
        raise InputError(
            f"{record.name} has a gap of {steps[at]:g} s after t = {record.time[at]:g} s; take a "
            "part with none"
        )
    values = np.asarray(CubicSpline(record.time, record.values)(t))
    if not np.ptp(values) > 1e-12 * np.abs(values).max():
        raise InputError(f"{record.name} is constant, so it shows no RAO")
    return values


def _band(energy: Real, half: int) -> NDArray[np.intp]:
    """The lines at which to fit: those around the peak that have waves on both sides."""
    smooth = np.convolve(energy, np.ones(2 * _FEWEST_LINES + 1), "same")
    peak, weak = int(np.argmax(smooth)), np.flatnonzero(smooth < _BAND * smooth.max())
    first = max(int(weak[weak < peak].max(initial=0)) + 1, half + 1)
    last = min(int(weak[weak > peak].min(initial=energy.size)), energy.size - half - 1)
    if last - first < 4 * _FEWEST_LINES:
        raise InputError("the waves are all but regular; an RAO needs irregular waves")
    return np.arange(first, last, max(1, half // 5))


def _local_fits(
    waves: Complex, response: Complex, centres: NDArray[np.intp], half: int
) -> tuple[Complex, Real]:
    """The transfer function at each centre, and the mean square of what the fit leaves."""
    lines = centres[:, None] + np.arange(-half, half + 1)
    powers = np.linspace(-1, 1, 2 * half + 1)[:, None] ** np.arange(3)
    size = np.abs(waves[lines]).mean(axis=1, keepdims=True)
    forced = (waves[lines] / size)[..., None] * powers
    design = np.concatenate([forced, np.broadcast_to(powers, forced.shape)], axis=2)
    scale = np.abs(response[lines]).mean(axis=1, keepdims=True) + 1e-300
    values, offsets = response[lines] / scale, powers[:, 1]
    smooth = (np.linalg.pinv(design) @ values[..., None])[..., 0]
    left = _mean_square(values - np.einsum("clk,ck->cl", design, smooth), design.shape[2])
    # A sharp resonance needs a pole. Noise would bias that fit, so it must win clearly.
    with_pole = np.concatenate([design, -(values * offsets)[..., None]], axis=2)
    sharp = (np.linalg.pinv(with_pole) @ values[..., None])[..., 0]
    fitted = np.einsum("clk,ck->cl", design, sharp[:, :-1]) / (1 + sharp[:, -1:] * offsets)
    rest = _mean_square(values - fitted, with_pole.shape[2])
    wins, scale = rest < left / 4, scale[:, 0]
    transfer = np.where(wins, sharp[:, 0], smooth[:, 0]) * scale / size[:, 0]
    return transfer, np.where(wins, rest, left) * scale**2


def _mean_square(misfit: Complex, unknowns: int) -> Real:
    return np.asarray(np.sum(np.abs(misfit) ** 2, axis=1) / (misfit.shape[1] - unknowns))


def _random_wave(sea: Spectrum, heading: float, depth: float | None, length: float) -> Ensemble:
    """With no phases yet. It does not repeat within that many seconds."""
    period, peak = math.ceil(1.05 * length + 10 * sea.tp), 2 * math.pi / sea.tp
    step = 2 * math.pi / period
    omega = step * np.arange(*(round(share * peak / step) for share in _FLOOR_BAND), dtype=float)
    density = sea(omega)
    amplitude = np.sqrt(2 * step * np.maximum(density, _FLOOR * density.max()))
    components = Components(
        omega, amplitude, np.full(omega.size, heading), heading, 0.0, depth or math.inf, period
    )
    return Ensemble(
        components=components,
        amplitude=amplitude,
        phase=np.zeros((1, omega.size)),
        transfer=components.transfer(elevation_rao(heading)),
        sigma=components.hs / 4,
        tev=0.0,
        method="monte-carlo",
        name="elevation",
        unit="m",
    )
