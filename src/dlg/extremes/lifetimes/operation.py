"""From a climate, a response and the way a ship is operated to the cases of a lifetime."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, held_warnings, warn
from dlg.extremes.lifetimes.climate import Climate, OfHs, at_each_hs, shares
from dlg.extremes.lifetimes.crests import ForristallCrests
from dlg.extremes.lifetimes.lifetime import LongTerm
from dlg.extremes.lifetimes.quadratic import quadratic_life
from dlg.extremes.lifetimes.sweep import HsRelation, sweep
from dlg.extremes.storms.forristall import require_law
from dlg.extremes.storms.hermite import Hermite, check_long_tail, least_kurtosis
from dlg.extremes.storms.quadratic import refuse_moments
from dlg.linear.rao import RAO, elevation_rao, require_rao
from dlg.linear.response import response_spectrum, water_depth
from dlg.linear.scatter import ScatterDiagram
from dlg.linear.sea_states import SeaStates
from dlg.linear.spectrum import Spectrum, sea_cutoff
from dlg.linear.units import seconds
from dlg.quadratic.resolve import course_of
from dlg.quadratic.response import QuadraticResponse

Seas: TypeAlias = Climate | ScatterDiagram | SeaStates | Iterable[Spectrum]
Profile: TypeAlias = ArrayLike | Mapping[float, OfHs]


def long_term(
    climate: Seas,
    response: RAO | QuadraticResponse | HsRelation | None = None,
    *,
    headings: Profile | None = None,
    speeds: Profile | None = None,
    voyage: bool = False,
    skewness: OfHs = 0.0,
    kurtosis: OfHs = 3.0,
    mean: float = 0.0,
    at_sea: float = 1.0,
    depth: float | None = None,
    cutoff: float | None = None,
    storm: float | str | None = None,
    crests: str | None = None,
) -> LongTerm:
    """Sum a response's expected upcrossings over sea states, headings and speeds.

    Parameters
    ----------
    climate : Climate or ScatterDiagram or SeaStates or list of Spectrum
        The sea states of the lifetime. A diagram or a series is given Bretschneider spectra, and
        the spectra of a list are equally likely.
    response : RAO or QuadraticResponse or HsRelation, optional
        The response, which must cover the headings and speeds. The default is the wave elevation.
    headings, speeds : array_like or mapping, optional
        The headings in degrees, and the speeds in m/s. A list is of equally likely values. A
        mapping gives each value a weight, which may be a function of Hs. The defaults are the
        response's own, or head seas at rest, but a rule's climate brings its own headings.
    voyage : bool, default False
        If true, `headings` and `speeds` are a log, with one value for each sea state.
    skewness, kurtosis : float or array_like or callable, optional
        The moments of a non-Gaussian response. Each is a constant, a function of Hs, or one value
        for each sea state. The defaults of 0 and 3 are Gaussian.
    mean : float, default 0.0
        A steady part, such as a still-water load, in the response's unit.
    at_sea : float, default 1.0
        The share of calendar time that is spent in this climate.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.
    cutoff : float, optional
        The highest wave frequency of the sea, in rad/s. All shorter waves are left out.
    storm : float or str, optional
        The length of a sea state, in seconds or as text such as ``"3h"``. If it is given, each sea
        state that passes a level counts once. By default every crest counts.
    crests : str, optional
        Forristall's law for the wave's own crests to second order: ``"forristall-2d"`` in
        long-crested seas, or ``"forristall-3d"`` in short-crested ones. Give no `response` with it.

    Returns
    -------
    LongTerm
        The statistics, whose `return_level` gives the design value of a return period.

    Examples
    --------
    >>> site = dlg.extremes.Climate.weibull(scale=2.5, shape=1.4)
    >>> round(dlg.extremes.long_term(site).return_level(25))
    14
    """
    asked: dict[str, Any] = dict(locals())
    seas, mean = _as_climate(climate), _checks.finite("mean", mean)
    if cutoff is not None:
        seas = _cut(seas, _checks.positive("cutoff", cutoff), response)
    if _checks.positive("at_sea", at_sea) > 1:
        raise InputError(f"at_sea is a share of the time, at most 1, not {at_sea:g}")
    if crests is not None:
        shaped = np.any(skewness != 0) or np.any(kurtosis != 3)
        require_law(crests, of_wave=response is None and not shaped)
    response = elevation_rao() if response is None else response
    own = elevation_rao() if isinstance(response, HsRelation) else course_of(response)
    require_rao("response", own)
    if isinstance(response, QuadraticResponse):
        refuse_moments(skewness, kurtosis)
    depth = water_depth(own, depth)
    models = _hermite_models(skewness, kurtosis, seas.hs)
    sea_of, heading, speed, weight = _cases(
        seas,
        (seas.headings or own.heading) if headings is None else headings,
        own.speed if speeds is None else speeds,
        voyage,
    )
    state, moments = sea_of.astype(np.intp), np.empty((2, weight.size))
    if isinstance(response, QuadraticResponse):
        slow = quadratic_life(seas, response, (state, heading, speed, weight), mean, at_sea, depth)
        return slow if storm is None else replace(slow, storm=seconds("storm", storm))
    for value in np.unique(speed).tolist():
        cases = speed == _checks.not_negative("each of speeds", value)
        states, row = np.unique(state[cases], return_inverse=True)
        angles, column = np.unique(heading[cases], return_inverse=True)
        table = sweep([seas.seas[i] for i in states], response, angles, value, depth)
        moments[:, cases] = table[:, row, column]
    # A response that vanishes, as roll does in head seas, crosses no level.
    moving = (moments > 1e-24 * moments.max(axis=1, keepdims=True)).all(axis=0)
    if not moving.any():
        raise InputError(
            f"{response.name} is zero in every sea state and on every heading; check its values, "
            "and that its frequencies are in rad/s"
        )
    m0, m2 = moments[:, moving]
    kind = LongTerm if crests is None else partial(ForristallCrests, law=crests)
    life = kind(
        climate=seas,
        response=response,
        state=_checks.frozen(state[moving]),
        heading=_checks.frozen(heading[moving]),
        speed=_checks.frozen(speed[moving]),
        weight=_checks.frozen(weight[moving]),
        sigma=_checks.frozen(np.sqrt(m0)),
        zero_rate=_checks.frozen(np.sqrt(m2 / m0) / (2 * math.pi)),
        hermite=models,
        mean=mean,
        at_sea=float(at_sea),
        depth=depth,
    )
    if cut := _check_governing_case(life):
        asked |= {"climate": seas, "cutoff": cut}
        with held_warnings():  # they have been given
            return long_term(**asked)
    return life if storm is None else replace(life, storm=seconds("storm", storm))


def _cut(climate: Climate, cutoff: float, response: object) -> Climate:
    if isinstance(response, HsRelation):
        raise InputError("an HsRelation has no frequencies for a cutoff to act on; leave it out")
    climate.seas[int(climate.hs.argmax())].cut(cutoff)  # which doubts one that is in Hz
    return climate._cut(cutoff)


def _as_climate(climate: Seas) -> Climate:
    if isinstance(climate, Climate):
        return climate
    if isinstance(climate, ScatterDiagram):
        return Climate.from_scatter(climate)
    if isinstance(climate, SeaStates):
        return Climate.from_states(climate)
    with suppress(InputError):
        return Climate(climate)
    raise InputError(
        "climate must be a dlg.ScatterDiagram, dlg.SeaStates, a dlg.extremes.Climate or a list of "
        f"one or more spectra, not {climate!r:.60}"
    )


def _cases(climate: Climate, headings: Profile, speeds: Profile, voyage: bool) -> Real:
    """The rows are the sea's index, heading, speed and weight of each case that occurs."""
    hs, state = climate.hs, np.arange(len(climate), dtype=float)
    if voyage:
        if isinstance(headings, Mapping) or isinstance(speeds, Mapping):
            raise InputError("on a voyage, give a heading and a speed for each sea, not weights")
        log = at_each_hs("headings", headings, hs), at_each_hs("speeds", speeds, hs)
        cases = np.array([state, *log, climate.probability])
    else:
        angles, on_angle = _profile("headings", headings, hs)
        if np.unique(angles % 360).size < angles.size and not np.ptp(on_angle):
            warn(
                f"headings from {angles[0]:g} to {angles[-1]:g} name one direction twice, so it "
                "gets twice the time of the others; leave one out"
            )
        values, at_value = _profile("speeds", speeds, hs)
        size = hs.size * angles.size * values.size
        _checks.fits_memory(f"{size:,} cases", 30 * size, "use fewer headings or speeds")
        weight = np.einsum("s,sh,su->shu", climate.probability, on_angle, at_value)
        cases = np.array([*np.meshgrid(state, angles, values, indexing="ij"), weight])
    cases = cases.reshape(4, -1)
    return cases[:, cases[3] > 0]


def _profile(name: str, profile: Profile, hs: Real) -> tuple[Real, Real]:
    """The values, and the share of each sea state's time at each: (seas, values)."""
    if not isinstance(profile, Mapping):
        listed = _checks.vector(name, np.atleast_1d(_checks.real_array(name, profile)))
        values, counts = np.unique(listed, return_counts=True)
        return values, np.tile(counts / listed.size, (hs.size, 1))
    values, what = _checks.vector(name, list(profile)), f"the weights of {name}"
    weights = np.column_stack([at_each_hs(what, weight, hs) for weight in profile.values()])
    return values, shares(f"in every sea state, {what}", weights)


def _hermite_models(skewness: OfHs, kurtosis: OfHs, hs: Real) -> tuple[Hermite, ...]:
    """Where a skewness that grows with Hs outruns the kurtosis, the paper raises the kurtosis."""
    skews = at_each_hs("skewness", skewness, hs).tolist()
    pairs = list(zip(skews, at_each_hs("kurtosis", kurtosis, hs).tolist(), strict=True))
    models = {}
    for skew, kurt in set(pairs):
        try:
            models[skew, kurt] = Hermite(skewness=skew, kurtosis=kurt)
        except InputError:
            least = least_kurtosis(skew)
            if len(set(skews)) == 1 or not 3 <= kurt < least < math.inf:
                raise
            models[skew, kurt] = Hermite(skewness=skew, kurtosis=least + 0.01)
    raised = [i for i, pair in enumerate(pairs) if models[pair].kurtosis != pair[1]]
    if raised:
        first = min(raised, key=lambda i: hs[i])
        warn(
            f"skewness {pairs[first][0]:.3g} and kurtosis {pairs[first][1]:.3g} at Hs "
            f"{hs[first]:.3g} m have no monotone Hermite transform, so the kurtosis of "
            f"{len(raised)} sea states is raised, to at most "
            f"{max(models[pairs[i]].kurtosis for i in raised):.3g}; check the skewness in high seas"
        )
    return tuple(models[pair] for pair in pairs)


def _check_governing_case(life: LongTerm) -> float | None:
    """Check the sea that matters, and give the cut that it needs. Calm seas often fail a check."""
    level = life._rule_level
    worst = life.conditions(level, count=1)[0]
    check_long_tail(life.hermite[life.state[life.contributions(level).argmax()]])
    if not isinstance(worst.rao, RAO):
        return None
    used = response_spectrum(worst.sea, worst.rao, life.depth, crossings=True).sea
    return None if used is worst.sea else sea_cutoff(used)
