"""The front door: the largest response of a nonlinear system in an exposure."""

import inspect
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from importlib import import_module
from typing import Literal, TypedDict, Unpack

from dlg import _checks
from dlg._types import Rng
from dlg.errors import InputError, held_warnings, noted_warnings, warn
from dlg.linear.rao import RAO, elevation_rao, require_rao
from dlg.linear.spectrum import Spectrum, require_sea
from dlg.linear.units import seconds
from dlg.nonlinear.peaks import System
from dlg.nonlinear.resolution import SMALL_ERROR, coarse_step, finer_step
from dlg.nonlinear.result import SystemMaximum
from dlg.nonlinear.runner import Report, Runner, reporting
from dlg.nonlinear.schedule import schedule, site_depth
from dlg.nonlinear.study import Study
from dlg.quadratic.resolve import course_of
from dlg.quadratic.response import QuadraticResponse
from dlg.solvers.solver import Solver
from dlg.waves.provenance import Provenance
from dlg.waves.seeds import seed_from

_METHODS = {
    "subset": ("subset_maximum", "subset"),
    "monte-carlo": ("monte_carlo", "monte_carlo"),
    "muels": ("muels", "muels"),
    "sgim": ("sgim", "sgim"),
    "screening": ("screening.method", "screening"),
}
_REFINEMENTS = 2


class MethodOptions(TypedDict, total=False):
    """The options of every method. Each takes those that `exposure_maximum` lists for it."""

    n: int
    samples: int
    repeats: int
    window: float | None
    risk: float
    systems: int
    scan: int
    cycles: float
    training: float | None
    form: str | None
    surrogate: System | None
    event: System | None
    tev: float | None
    sampler: str
    iterations: int
    tolerance: float | None
    runs: int
    indicator: RAO | QuadraticResponse | System | None
    side: Literal["max", "min", "abs"]
    channel: str | None
    resume: SystemMaximum | None


def exposure_maximum(
    system: System,
    sea: Spectrum,
    *,
    exposure: float | str,
    method: Literal["subset", "monte-carlo", "muels", "sgim", "screening"] = "subset",
    rng: Rng = None,
    dt: float | None = None,
    warm_up: float | None = None,
    rao: RAO | QuadraticResponse | None = None,
    depth: float | None = None,
    keep: int = 100,
    executor: Executor | None = None,
    batch: int | None = None,
    progress: bool | Report | None = None,
    **options: Unpack[MethodOptions],
) -> SystemMaximum:
    """Find the distribution of a nonlinear system's largest response in an exposure.

    Parameters
    ----------
    system : System
        The model. ``system(waves, t)`` returns the response, shaped (len(waves), len(t)).
    sea : Spectrum
        The sea state.
    exposure : float or str
        The time spent in the sea, in seconds or as text such as ``"3h"``.
    method : {"subset", "monte-carlo", "muels", "sgim", "screening"}, default "subset"
        The way to find it. ``"screening"`` takes tens of short runs, and suits a costly solver.
        ``"subset"`` (subset simulation) and ``"monte-carlo"`` suit a cheap system. ``"muels"`` and
        ``"sgim"`` are the methods of Edwards (2021).
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    dt : float, optional
        The time step, in seconds. The default is the system's own, and at most 1/40 of the peak
        period; it is refined if the highest peaks prove too narrow for it. The waves reach up to
        the frequency 1 / dt.
    warm_up : float, optional
        The seconds to discard after each start. The default is the system's own, or else 20 peak
        periods.
    rao : RAO or QuadraticResponse, optional
        Any linear or quadratic response of the same ship, which gives the heading and the speed.
        The default is the indicator, or else head seas at rest.
    depth : float, optional
        The water depth, in metres. The default is a deck's own, or else the RAO's, or else deep
        water.
    keep : int, default 100
        The number of waves to return.
    executor : concurrent.futures.Executor, optional
        Where to run the batches. It does not change the result.
    batch : int, optional
        The most waves to give the system at once. The default is the system's own, or else about a
        million time steps' worth. Lower it to keep many workers busy.
    progress : bool or callable, optional
        True for a progress bar, or a function that is called with the runs done and the runs
        expected. By default there is a bar if standard error is a terminal.
    **options
        The options of the method, which the notes list with their defaults.

    Returns
    -------
    SystemMaximum
        The distribution in the response's unit, the waves that cause the maximum, and its
        `warnings`.

    Notes
    -----
    ``"screening"`` makes at most `runs` (60) runs, or stops when the median's interval is within
    `tolerance` of its height over the mean. The `indicator` is an RAO, a quadratic response or a
    cheap system, and is `rao` by default. The `side` is ``"max"``, ``"min"`` or ``"abs"``, and the
    `window` is in seconds. Give `channel` if the system returns a dictionary of responses, and
    `resume` to add runs to an earlier result.

    ``"subset"`` takes `samples` (250) at each level of each of `repeats` (10). The `window` is in
    seconds, and `risk` (0.1) is the smallest probability of exceedance that must be well resolved.

    ``"monte-carlo"`` runs `n` (400) exposures, in records of at most `window` seconds.

    ``"muels"`` runs `n` (1000) waves for the best of `systems` (20) linear systems, each scanned
    with `scan` (200) waves. It searches `cycles` (5) on each side of the linear event, and its
    `training` is in seconds. It also takes `form`, `surrogate`, `event`, `tev` and `sampler`.

    ``"sgim"`` runs `n` (200) waves in each of at most `iterations` (10), until the distribution
    moves by less than `tolerance` (0.02). It also takes `window` in seconds, `tev` and `sampler`.
    """
    module, name = _METHODS[_checks.choice("method", method, _METHODS)]
    estimate = getattr(import_module(f"dlg.nonlinear.{module}"), name)
    known = list(inspect.signature(estimate).parameters)[1:]
    if unknown := sorted(set(options) - set(known)):
        raise InputError(f"{method} has no option {unknown[0]}; its options are {', '.join(known)}")
    if not callable(system) or isinstance(system, type | RAO | Spectrum):
        raise InputError(f"system must be a function of (waves, t) or a built-in, not {system!r}")
    require_sea(sea)
    if rao is None and isinstance(indicator := options.get("indicator"), RAO | QuadraticResponse):
        rao = indicator
    if isinstance(rao, QuadraticResponse):
        if method == "screening" and options.get("indicator") is None:
            options["indicator"] = rao
        rao = course_of(rao)
    if rng is None and isinstance(earlier := options.get("resume"), SystemMaximum):
        rng = earlier.waves.seed
    rao = elevation_rao() if rao is None else require_rao("rao", rao)
    exposure, timing = seconds("exposure", exposure), schedule(system, sea, rao, dt, warm_up)
    if exposure < 2 * timing.dt:
        raise InputError(
            f"exposure = {exposure:g} s is under two steps of {timing.dt:g} s; lengthen it"
        )
    with reporting(progress, method) as report:
        study = Study(
            system=system,
            sea=sea,
            rao=rao,
            depth=site_depth(system, depth),
            exposure=exposure,
            timing=timing,
            dt=timing.dt,
            keep=_checks.count("keep", keep),
            batch=None if batch is None else _checks.count("batch", batch),
            seed=seed_from(rng),
            runner=Runner(executor=executor, report=report),
        )
        with noted_warnings() as held:  # a system may give the same one in every batch
            result = _resolved(study, lambda study: estimate(study, **options))
    return result.noting(Provenance(warnings=tuple(held)))


def _resolved(study: Study, estimate: Callable[[Study], SystemMaximum]) -> SystemMaximum:
    """The estimate, made again with a shorter step if the default one misses narrow peaks."""
    # A solver's runs are too dear to repeat unasked.
    dear = isinstance(study.system, Solver)
    tries, runs = _REFINEMENTS if study.timing.may_refine and not dear else 0, 0
    while True:
        with held_warnings() as doubts:
            result = estimate(study)
        runs += result.runs
        if study.missed <= SMALL_ERROR or not tries:
            break
        runner = Runner(executor=study.runner.executor, report=study.runner.report)
        dt, tries = finer_step(study.dt, study.missed, study.timing.dt), tries - 1
        study = replace(study, dt=dt, runner=runner)
    for doubt in doubts:
        warn(doubt)
    if study.missed > SMALL_ERROR:
        warn(coarse_step(study.dt, study.missed) + ", unless the solver's own is as short" * dear)
    return replace(result, runs=runs)
