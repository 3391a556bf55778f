"""A quadratic response in one sea: the components that resolve it, and what may bias it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Complex
from dlg.errors import InputError, warn
from dlg.linear.components import Components
from dlg.linear.discretize import DEFAULT_PERIODS, counted, discretize, extended
from dlg.linear.dispersion import wave_number
from dlg.linear.rao import RAO, elevation_rao, in_depth
from dlg.linear.spectrum import Spectrum, sea_cutoff, sea_knots
from dlg.quadratic.elevation import SecondOrderElevation
from dlg.quadratic.form import Form
from dlg.quadratic.kernels import check_cutoff, check_theory, elevation_kernels
from dlg.quadratic.pairs import PairTerms
from dlg.quadratic.response import NoSecondOrder, QuadraticResponse
from dlg.quadratic.transfer import transfer_at

_MOST_PAIRED = 2500  # components; the time for their modes grows as the cube
_MOST_OUTSIDE = 0.02  # of the sea's variance
_MOST_UNCOVERED = 0.05  # of the slow response's variance


def course_of(response: RAO | QuadraticResponse) -> RAO:
    """The linear part, or else the wave itself, with the response's heading, speed and depth."""
    if not isinstance(response, QuadraticResponse):
        return response
    rao = response.rao or elevation_rao(response.heading, response.speed)
    if rao.depth is None and response.depth is not None:
        rao = in_depth(rao, response.depth)._replace(depth=response.depth)
    return rao.named(response.name, response.unit)


def record_for(response: RAO | QuadraticResponse) -> float:
    """The seconds for which a record must not repeat, so that it resolves the slow motion."""
    return 2 * response._memory if isinstance(response, QuadraticResponse) else 0.0


def on_components(
    response: QuadraticResponse, waves: Components, cutoff: float | None = None
) -> tuple[Complex, PairTerms]:
    """Both orders of the response at these components. `cutoff` is the one that their sea set."""
    if response.depth and not math.isclose(response.depth, waves.depth, rel_tol=0.01):
        warn(
            f"the waves are for a depth of {waves.depth:g} m, but {response.name} is for "
            f"{response.depth:g} m"
        )
    if 1.2 * waves.repeat_period < record_for(response):
        warn(
            f"the waves repeat after {waves.repeat_period:.0f} s, and {response.name} needs "
            f"{record_for(response):.0f} s, so its slow motion is wrong; make the waves for it, or "
            "name it in also"
        )
    linear = waves.transfer(response.rao) if response.rao else np.zeros(len(waves), complex)
    return linear, response._pairs(waves, cutoff)


def own_cutoff(sea: Spectrum, components: int | ArrayLike | None = None) -> float | None:
    """A sea that the user has cut, or whose frequencies they have listed, enters whole."""
    listed = counted(components)[1]
    if listed is not None:
        return float(listed[-1])
    return sea_cutoff(sea) if sea_cutoff(sea) < math.inf else None


def resolve(
    sea: Spectrum,
    response: QuadraticResponse,
    *,
    depth: float | None = None,
    duration: float | None = None,
    components: int | ArrayLike | None = None,
    also: Sequence[RAO] = (),
    band: float | None = None,
) -> Form:
    """The response as a form in the sea's Gaussian coefficients."""
    raos = [course_of(response), *also]
    depth = _checks.depth(response.depth if depth is None else depth)
    needed = max(DEFAULT_PERIODS * sea.tp, record_for(response))
    length, cutoff = duration or needed, own_cutoff(sea, components)
    if components is None:
        elevation = isinstance(response, SecondOrderElevation)
        length = max(length, needed, _record_for_set_down(sea.tp, depth) if elevation else 0)
    waves = discretize(sea, raos, components=components, duration=length, depth=depth)
    top = response._highest(waves, cutoff)
    if components is None:  # short waves hold little of the energy, but much of the second order
        waves = extended(waves, sea, max(band or 0, min(top, sea_knots(sea)[-1])))
    waves = replace(waves, duration=duration or needed)
    if (paired := int(np.sum(waves.omega <= top))) > _MOST_PAIRED:
        raise InputError(
            f"a record of {waves.repeat_period:.0f} s needs {paired:,} components for "
            f"{response.name}, and the second order takes at most {_MOST_PAIRED:,}; cut the sea's "
            "tail with cutoff, or shorten the duration, or check that the damping is not too low"
        )
    form = Form(waves, *on_components(response, waves, cutoff))
    if not form.variance > 0:
        raise NoSecondOrder(f"{response.name} is zero in this sea; check its QTF, and its heading")
    check_range(sea, response, waves, cutoff)
    return form


def _record_for_set_down(tp: float, depth: float) -> float:
    """A record's mean level is zero, so a short one rises where its groups set the water down.

    In 30 m, thirty peak periods would make a storm's crest 0.7 % too high.
    """
    peak = 2 * math.pi / tp
    set_down = -elevation_kernels([peak, 1.001 * peak], 0, depth)[1][0, 1]
    return DEFAULT_PERIODS * tp * min(4 * set_down / float(wave_number(peak, depth=depth)), 5)


def check_range(
    sea: Spectrum, response: QuadraticResponse, waves: Components, cutoff: float | None
) -> None:
    """Warn of a sea that the theory or the QTF does not cover."""
    if isinstance(response, SecondOrderElevation):
        check_theory(waves)
        check_cutoff(waves, response._highest(waves, cutoff))
    for force in response.forces:
        if (outside := force.share_outside(sea)) > _MOST_OUTSIDE:
            warn(
                f"{outside:.0%} of the sea's variance lies outside the QTF of {force.name}, "
                f"{force.omega[0]:.3g} to {force.omega[-1]:.3g} rad/s, and gives no second-order "
                f"force, so {response.name} is probably low; extend the QTF"
            )
        if force.is_newman and (
            waves.k[waves.amplitude.argmax()] * waves.depth < 1 or response._memory < 100
        ):
            warn(
                f"the QTF of {force.name} is Newman's approximation, which suits a slow motion in "
                f"deep water, so {response.name} may be too low; give the full QTF"
            )
        if force.kind == "difference" and force.max_difference < np.ptp(force.omega):
            _check_differences(response, waves, force.max_difference)


def _check_differences(response: QuadraticResponse, waves: Components, most: float) -> None:
    """A file may hold small differences alone. The rest are judged as if the QTF were flat."""
    energy, met = waves.amplitude**2, waves.omega_e
    variance = (
        np.outer(energy, energy) * np.abs(transfer_at(response.transfer, met[:, None] - met)) ** 2
    )
    lost = variance[np.abs(waves.omega[:, None] - waves.omega) > most].sum() / variance.sum()
    if lost > _MOST_UNCOVERED:
        warn(
            f"the QTF holds differences of frequency up to {most:.3g} rad/s only, which leaves out "
            f"about {lost:.0%} of the second-order variance of {response.name}; extend the QTF"
        )
