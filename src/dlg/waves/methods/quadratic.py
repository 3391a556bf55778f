"""Waves for a quadratic response: its most likely wave, or its crests as a storm has them."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.extremes.storms.crossings import ExposureMaximum, floor_of
from dlg.extremes.storms.quadratic import QuadraticStorm
from dlg.extremes.storms.storm import Clumps
from dlg.extremes.storms.target import TabulatedLargest
from dlg.linear.spectrum import Spectrum
from dlg.quadratic.crests import HighCrests, group_reach
from dlg.quadratic.elevation import SecondOrderElevation
from dlg.quadratic.form import Form
from dlg.quadratic.resolve import course_of, resolve
from dlg.quadratic.response import QuadraticResponse
from dlg.waves.design import Design, WavePlan
from dlg.waves.methods import METHODS
from dlg.waves.request import Request
from dlg.waves.sampling import empty_rows

_COUNTS = np.geomspace(12, 1e-6, 48)  # of crests above the levels that the law is stored at
_RAREST = 1e-30  # upcrossings per second


def plan(sea: Spectrum, response: QuadraticResponse, request: Request) -> WavePlan:
    method = METHODS[request.method]
    options = {name: getattr(request, name) for name in ("depth", "duration", "components", "band")}
    own = resolve(sea, response, **options, also=[course_of(other) for other in request.also])
    storm = QuadraticStorm.of(own.mirrored() if request.side == "min" else own)
    level, simulated = _target(storm, request)
    design = Design(own.components, own.transfer, storm.sigma, level / storm.sigma, request.side)
    elevation = isinstance(response, SecondOrderElevation)
    made = partial(WavePlan, design, pairs=own.pairs, cutoff=storm.cutoff if elevation else None)
    if "n" not in method.options:
        amplitude, phase = _polar(own, storm.form.most_likely(level)[None])
        return made(lambda _: (amplitude[0], phase))
    exposure = request.exposure or 1 / float(storm.rate(level))
    if method.law == "level":
        crests = HighCrests(storm.form, level, group_reach(storm.form, exposure / 4))
        return made(partial(_draw, own, crests.draw_at_level))
    # As for a linear response, the crests scatter as the largest do in an exposure that crosses
    # the level once.
    groups, crests = simulated or storm.in_groups(exposure, level)
    exposure = 1 / float(groups.rate(level))
    if abs(crests.level - level) * crests.tilt > 1:
        crests = HighCrests(storm.form, level, crests.reach)
    levels = np.unique(ExposureMaximum(groups, exposure).quantile(np.exp(-_COUNTS)))
    law = TabulatedLargest(levels, exposure * groups.rate(levels))
    # A crest that leads its group is the largest if none in the rest of the exposure is higher.
    rest = max(1 - 2 * crests.reach / exposure, 0.5)

    def log_chance(height: Real) -> Real:
        return np.where(height > levels[0], rest * np.log(law.cdf(height)), -math.inf)

    stored = {"levels": (levels / storm.sigma).tolist(), "counts": law.counts.tolist()}
    return made(partial(_draw, own, partial(crests.draw, log_chance)), quadratic=stored)


def _target(
    storm: QuadraticStorm, request: Request
) -> tuple[float, tuple[Clumps, HighCrests] | None]:
    """The level toward the request's side, and for an exposure the groups that it rests on."""
    groups = None
    if request.exposure is None:
        level = abs(request.level) if request.level else storm.sigma * (request.tev or 0)
    else:
        exposure = storm.maximum(request.exposure, clumping=False).exposure  # which warns
        groups = storm.in_groups(exposure)
        law = ExposureMaximum(groups[0], exposure)
        level = (
            law.characteristic if request.risk is None else float(law.quantile(1 - request.risk))
        )
    sign = -1 if request.side == "min" else 1
    if level <= max(floor_of(storm), storm.mean):
        raise InputError(
            f"the target {sign * level:.4g} is no extreme of a response whose mean is "
            f"{sign * storm.mean:.4g}; a level includes the mean drift"
        )
    if not storm.rate(level) > _RAREST:
        raise InputError(
            f"the target {sign * level:.4g} lies beyond any sea, for a response with a mean of "
            f"{sign * storm.mean:.4g} and a sigma of {storm.sigma:.4g}; check its value and unit"
        )
    return level, groups


def _draw(
    form: Form, sample: Callable[[int, range, int | None], Complex], asked: Request
) -> tuple[Real, Real]:
    empty_rows(asked.n, len(form.components), copies=6)
    numbers = range(asked.first, asked.first + asked.n)
    return _polar(form, sample(asked.seed, numbers, asked.threads or None))


def _polar(form: Form, normal: Complex) -> tuple[Real, Real]:
    return np.abs(form.coefficients(normal)), np.angle(normal)
