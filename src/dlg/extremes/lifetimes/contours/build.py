"""From a series of sea states to a contour that has been checked against it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy import special

from dlg import _checks
from dlg._types import Rng
from dlg.errors import InputError, warn
from dlg.extremes.lifetimes.contours.evidence import resampled_limits, storm_level, storm_starts
from dlg.extremes.lifetimes.contours.joint import METHODS, MODELS, JointLaw
from dlg.extremes.lifetimes.contours.line import Contour
from dlg.linear.sea_states import SeaStates, Times, uneven_seasons
from dlg.linear.units import YEAR, seconds

_FAR = 4  # lengths of the series
_FEWEST_STATES = 500
_CHANCE = 1e-3
_TOO_MANY = 10  # times the expected number outside; the hours of one storm leave together
_TOO_HIGH = 1.25  # times the upper limit from storm peaks, which count each storm only once


def contour(
    states: SeaStates,
    *,
    years: float,
    method: Literal["iform", "isorm"] = "iform",
    model: Literal["omae2020", "dnv"] = "omae2020",
    duration: float | str | None = None,
    rng: Rng = 0,
) -> Contour:
    """Fit the environmental contour of Hs and period to a site, and check it against the series.

    The contour is a closed line of equally rare sea states. It needs the package virocon.

    Parameters
    ----------
    states : SeaStates
        A series of sea states, as from `dlg.read_sea_states`.
    years : float
        The return period, in years.
    method : {"iform", "isorm"}, default "iform"
        With ``"iform"``, the seas beyond any one tangent have that return period. With ``"isorm"``,
        all the seas outside have it together, which gives a larger contour.
    model : {"omae2020", "dnv"}, default "omae2020"
        ``"omae2020"`` fits an exponentiated Weibull law to Hs, with most weight on the high seas
        (Haselsteiner et al. 2020). ``"dnv"`` fits a three-parameter Weibull law by moments.
    duration : float or str, optional
        The length of one sea state, in seconds or as text such as ``"3h"``. The default is the step
        of the series.
    rng : int or Generator, default 0
        The seed or generator for resampling the years.

    Returns
    -------
    Contour
        The contour, with the figures of its checks. A check that fails also gives a warning.
    """
    years = _checks.positive("years", years)
    _checks.choice("method", method, METHODS)
    _checks.choice("model", model, MODELS)
    duration = None if duration is None else seconds("duration", duration)
    time, step = _clock(states, duration)
    duration = duration or step
    exceedance = duration / (years * YEAR)
    if not 1e-12 < exceedance < 0.1:
        raise InputError(
            f"{years:g} years hold {1 / exceedance:.3g} sea states of {duration:g} s; a contour "
            "needs from ten to 1e12, and duration is in seconds"
        )
    law, covered = JointLaw.fit(states, model), len(states) * step / YEAR
    hs, period, beta = law.contour(method, exceedance)
    storms = storm_level(states.hs, time, covered, years)
    line = Contour(
        hs=_checks.frozen(hs),
        period=_checks.frozen(period),
        years=years,
        duration=duration,
        method=method,
        model=model,
        beta=beta,
        states=states,
        interval=resampled_limits(states.hs, time, model, beta, np.random.default_rng(rng)),
        storm_hs=storms and storms[0],
        storm_interval=storms and storms[1],
        _law=law,
    )
    doubts = (*_of_the_series(line, covered), *_of_the_fit(line, time, exceedance))
    for doubt in doubts:
        warn(doubt)
    return replace(line, warnings=doubts)


def _clock(states: SeaStates, duration: float | None) -> tuple[Times, float]:
    """The time of each state, and the step. States with no times are taken to follow each other."""
    if not isinstance(states, SeaStates):
        raise InputError(f"states must come from dlg.read_sea_states, not be {states!r:.60}")
    if np.ptp(states.probability) > 0:
        raise InputError("a contour needs a series of sea states, and these have weights")
    if len(states) < _FEWEST_STATES:
        raise InputError(
            f"{len(states)} sea states are too few for a contour, which needs {_FEWEST_STATES} "
            "and should have years of them"
        )
    if states.time is not None and states.step is not None:
        return states.time, states.step
    if (step := states.step or duration) is None:
        raise InputError("the sea states have no times; give the duration (--duration) of each")
    return (step * np.arange(len(states))).astype("datetime64[s]"), step


def _of_the_series(line: Contour, covered: float) -> Iterator[str]:
    if line.years > _FAR * covered or line.interval is None:
        limits = "it takes three years to put limits on the top Hs"
        if line.interval is not None:
            limits = "the top Hs may lie anywhere from {:.3g} to {:.3g} m".format(*line.interval)
        yield (
            f"{covered:.3g} years of sea states are too short a record for a {line.years:g}-year "
            f"contour, which should have {max(line.years / _FAR, 3):.3g}; {limits}"
        )
    if seasons := uneven_seasons(line.states):
        yield seasons


def _of_the_fit(line: Contour, time: Times, exceedance: float) -> Iterator[str]:
    outside, expected = line.outside(), line.outside_share * len(line.states)
    spells = storm_starts(time[outside]).size
    remedy = "try the other model" if line.model == "omae2020" else "use the default model"
    unlikely = spells > 0 and special.gammainc(spells, expected) < _CHANCE
    if unlikely or outside.sum() > _TOO_MANY * max(expected, 1):
        yield (
            f"the {line.model} model does not fit: {outside.sum():,} seas, in {spells:,} spells, "
            f"lie outside the contour, for {expected:.3g} expected, and the highest of them has "
            f"Hs {line.states.hs[outside].max():.3g} m; look at the figure, and {remedy}"
        )
    if line.storm_interval is not None:
        # An ISORM contour is higher by design, so the model's own level is what is compared.
        level = float(line._law.hs(-float(special.ndtri(exceedance))))
        low, high = line.storm_interval
        if not low <= level <= _TOO_HIGH * high:
            yield (
                f"the {line.model} model does not fit the highest seas: its {line.years:g}-year Hs "
                f"is {level:.3g} m, but the storm peaks give {line.storm_hs:.3g} m ({low:.3g} to "
                f"{high:.3g}); {remedy}"
            )
