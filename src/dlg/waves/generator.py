"""The main job: from a sea state and an RAO to an ensemble of design waves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from importlib import import_module
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Rng, Side
from dlg.errors import InputError, held_warnings, warn
from dlg.extremes.regions.boundary import Boundary
from dlg.linear.discretize import DEFAULT_PERIODS
from dlg.linear.rao import RAO, WaveElevation, elevation_rao, is_fixed, require_phases, require_rao
from dlg.linear.spectrum import Spectrum, require_sea
from dlg.quadratic.elevation import SecondOrderElevation
from dlg.quadratic.resolve import course_of, own_cutoff, record_for
from dlg.quadratic.response import QuadraticResponse
from dlg.waves.design import WavePlan
from dlg.waves.ensemble import Ensemble
from dlg.waves.methods import METHODS
from dlg.waves.provenance import Provenance
from dlg.waves.request import USUAL_N, Request, WaveKeywords


def generate(
    sea: Spectrum,
    rao: RAO | QuadraticResponse | None = None,
    *,
    exposure: float | str | None = None,
    risk: float | None = None,
    tev: float | None = None,
    level: float | None = None,
    side: Side | None = None,
    n: int = USUAL_N,
    method: str = "joint",
    raw: bool = False,
    clumping: bool = False,
    also: Sequence[RAO | QuadraticResponse] = (),
    values: ArrayLike | None = None,
    through: float | None = None,
    direction: str | None = None,
    boundary: Boundary | None = None,
    components: int | ArrayLike | None = None,
    omega: float | str | None = None,
    duration: float | str | None = None,
    depth: float | None = None,
    rng: Rng = None,
    first: int = 0,
    threads: int | None = None,
) -> Ensemble:
    """Make short design waves, each of which gives a response its extreme at t = 0.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO or QuadraticResponse, optional
        The response. The default is the wave elevation, seen from a point at rest in head seas.
    exposure : float or str, optional
        The time in this sea, in seconds or as text such as ``"3h"``. The target is then the most
        probable extreme of that time. Give one of `exposure`, `tev` and `level`.
    risk : float, optional
        With `exposure`, this makes the target the extreme that is exceeded with this probability.
    tev : float, optional
        The target extreme value (TEV), in standard deviations of the response.
    level : float, optional
        The target in the response's unit. A negative level is a trough.
    side : {"max", "min"}, optional
        Whether the extreme is a crest or a trough. The default is a crest, unless `level` is
        negative.
    n : int, default 1000
        The number of waves.
    method : str, default "joint"
        ``"joint"`` draws phases from their exact law at a crest. ``"subplex"`` draws fitted,
        independent phases (Alford, Kim). ``"slepian"`` draws amplitudes too. The extremes of these
        three scatter as those of real exposures do. The methods ``"mler"``, ``"newwave"``,
        ``"crrw"``, ``"constrained-newwave"`` and ``"regular"`` hit the target exactly, as their own
        functions do. For a quadratic response, ``"slepian"`` takes the place of ``"joint"``.
    raw : bool, default False
        Whether to follow Alford's thesis. With ``"joint"``, the extreme is then the value at t = 0,
        which is not quite a crest. With ``"subplex"``, every draw is kept, and the extremes spread
        more widely.
    clumping : bool, default False
        Whether to count a group of high crests once, as a narrow-band response needs. The group's
        largest crest is put at t = 0.
    also : list of RAO or QuadraticResponse, optional
        Other responses that the components must resolve, so that `Ensemble.response` can give them.
    values, through, direction, boundary : optional
        An event in place of a target, for the methods ``"conditioned"``, ``"most-likely"``,
        ``"crossing"`` and ``"exit"``. Its responses are `rao` and `also`. See `conditioned_waves`,
        `crossing_waves` and `exit_waves`.
    components : int or array_like, optional
        The number of wave components, or their frequencies in rad/s. By default dlg chooses them.
    omega : float or str, optional
        The frequency of the wave of the method ``"regular"``, as for `regular_wave`.
    duration : float or str, optional
        The length of record that must not repeat, in seconds or as text such as ``"10min"``. The
        default is 30 peak periods.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    first : int, default 0
        The number of this seed's waves to skip, which costs nothing.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.

    Returns
    -------
    Ensemble
        The waves, with their design value in `level`.

    Examples
    --------
    >>> sea = dlg.jonswap(hs=6, tp=11)
    >>> waves = dlg.generate(sea, dlg.cort_bending(), exposure="3h", n=100, rng=1)
    >>> round(waves.tev, 1), waves.elevation(np.arange(-60, 60, 0.5)).shape
    (3.8, (100, 240))
    """
    options = {name: value for name, value in locals().items() if name not in ("sea", "rao")}
    return make_waves(sea, rao, Request.of(options))


def generate_blocks(
    sea: Spectrum,
    rao: RAO | QuadraticResponse | None = None,
    *,
    n: int,
    block: int = 10_000,
    rng: Rng = None,
    method: str = "joint",
    **options: Unpack[WaveKeywords],
) -> Iterator[Ensemble]:
    """Make the waves of `generate` in blocks, so that memory stays flat however many there are.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO or QuadraticResponse, optional
        The response. The default is the wave elevation, seen from a point at rest in head seas.
    n : int
        The number of waves in all.
    block : int, default 10000
        The most waves in one block.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    method : str, default "joint"
        Any method of `generate` that makes random waves.
    **options
        The target and the other options of `generate`.

    Returns
    -------
    iterator of Ensemble
        The blocks in turn. Together they are the waves that `generate` gives for the same seed.
    """
    n, block = _checks.count("n", n, most=2**62), _checks.count("block", block)
    request = Request.of({**options, "method": method, "rng": rng, "n": min(n, 2)})
    return (
        make_waves(sea, rao, replace(request, n=min(block, n - done), first=request.first + done))
        for done in range(0, n, block)
    )


def make_waves(sea: Spectrum, rao: RAO | QuadraticResponse | None, request: Request) -> Ensemble:
    """The waves of a request, whichever door it came in by."""
    require_sea(sea)
    rao = _ELEVATION if rao is None else rao
    require_phases(require_rao("rao", course_of(rao)), "design waves")
    if isinstance(rao, QuadraticResponse) or _may_change(request):
        plan, name, inputs = _remembered_plan.__wrapped__(sea, rao, request)
    else:
        plan, name, inputs = _remembered_plan(sea, rao, request)
        if not (is_fixed(rao) or _is_current(plan, rao)):
            _remembered_plan.cache_clear()
            plan, name, inputs = _remembered_plan(sea, rao, request)
    for message in inputs["warnings"]:
        warn(message)
    design, (amplitude, phase) = plan.design, plan.draw(request)
    random = "n" in METHODS[name].options
    return Ensemble(
        components=design.components,
        amplitude=amplitude,
        phase=phase,
        transfer=design.transfer,
        sigma=design.sigma,
        tev=design.tev,
        side=design.side or "max",
        method=name,
        name=rao.name,
        unit=rao.unit,
        seed=request.seed if random else None,
        number=np.arange(request.first, request.first + request.n) if random else None,
        lam=plan.lam,
        others=plan.others,
        pairs=plan.pairs,
        inputs=inputs | {"warnings": list(inputs["warnings"])},
    )


def method_name(rao: RAO | QuadraticResponse, request: Request) -> str:
    """What the waves will be labelled. NewWave is MLER for the wave itself, and for no other."""
    method = METHODS[request.method]
    if isinstance(rao, QuadraticResponse):
        if method.quadratic is None or request.raw:
            raise InputError(
                f"{'raw' if request.raw else f'the {request.method} method'} is for linear "
                f"responses; for {rao.name}, use method slepian, crrw or mler"
            )
        if isinstance(rao, SecondOrderElevation) and rao.is_plain:
            return method.of_elevation or method.quadratic
        if request.method != method.of_elevation:
            return method.quadratic
    if isinstance(rao, WaveElevation):
        return method.of_elevation or request.method
    if request.method == method.of_elevation:
        raise InputError(
            f"the {request.method} method is for the wave itself, not for {rao.name}; leave the "
            f"RAO out, or use method {next(name for name, m in METHODS.items() if m is method)}"
        )
    return request.method


_ELEVATION = elevation_rao()


@lru_cache(maxsize=8)  # so that a loop over seeds or blocks plans once
def _remembered_plan(
    sea: Spectrum, rao: RAO | QuadraticResponse, request: Request
) -> tuple[WavePlan, str, dict[str, Any]]:
    name = method_name(rao, request)
    with held_warnings() as messages:
        module = "quadratic" if isinstance(rao, QuadraticResponse) else METHODS[name].module
        planner = import_module(f"dlg.waves.methods.{module}").plan
        plan: WavePlan = planner(sea, rao, _with_linear_also(sea, request))
    asked = ("exposure", "risk", "tev", "level", "side", "duration", "components", "raw")
    origin = Provenance(
        sea=repr(sea),
        sea_hs=sea.hs,
        rao=repr(rao),
        **{option: getattr(request, option) for option in asked},
        crest=plan.crest or None,
        event=plan.event,
        cutoff=plan.cutoff or own_cutoff(sea, request.components),
        order=2 if isinstance(rao, SecondOrderElevation) else None,
        quadratic=plan.quadratic,
        clumping=request.clumping or None,
        also=tuple(other.name for other in request.also) or None,
        omega=float(plan.design.components.omega[0]) if name == "regular" else None,
        warnings=tuple(dict.fromkeys(messages)),
    )
    return plan, name, origin.as_inputs()


def _with_linear_also(sea: Spectrum, request: Request) -> Request:
    """A quadratic response among the others asks for its linear part, and for a long record."""
    if all(isinstance(other, RAO) for other in request.also):
        return request
    if METHODS[request.method].law == "event":
        raise InputError(f"the {request.method} method takes linear responses only")
    least = max(request.duration or DEFAULT_PERIODS * sea.tp, *map(record_for, request.also))
    return replace(request, also=tuple(map(course_of, request.also)), duration=least)


def _may_change(request: Request) -> bool:
    """Whether it holds a function of the user's that no stored plan can be checked against."""
    parameters = request.boundary.parameters.values() if request.boundary else ()
    fixed = (isinstance(other, RAO) and is_fixed(other) for other in request.also)
    return any(map(callable, parameters)) or not all(fixed)


def _is_current(plan: WavePlan, rao: RAO) -> bool:
    """Whether a formula still gives what it was planned for. One frequency cannot show that."""
    waves = plan.design.components
    return len(waves) > 1 and np.allclose(waves.transfer(rao), plan.design.transfer, 1e-13, 0)
