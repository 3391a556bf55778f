"""Cheap runs: the components that are worth carrying, and a mesh that carries them."""

import math
from dataclasses import replace

import numpy as np

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.linear.components import Components
from dlg.linear.dispersion import GRAVITY, wave_number
from dlg.solvers.scene import Scene, Sea
from dlg.solvers.tank.basin import Tank
from dlg.waves.ensemble import Ensemble

_CELLS_TO_CARRY = 8  # in the shortest wave that is kept
_CELLS_IN_MEAN, _CELLS_IN_SHORT, _CELLS_IN_HEIGHT, _STEPS_IN_PERIOD = 32, 12, 8, 300
_SHORT = 0.95  # of the energy lies in longer waves than the short one
_SMALL_LOSS, _RUINOUS_LOSS = 0.02, 0.5


def highest_carried(
    cutoff: float | None, cell: float | None, tank: Tank | None, depth: float
) -> tuple[float, str]:
    """The lowest of the limits on frequency, in rad/s, and what sets it."""
    limits = [(math.inf, "")]
    if cutoff is not None:
        limits.append((_checks.positive("cutoff", cutoff), "the cutoff"))
    if cell is not None:
        k = 2 * math.pi / (_CELLS_TO_CARRY * _checks.positive("cell", cell))
        limits.append((math.sqrt(GRAVITY * k * math.tanh(k * depth)), f"cells of {cell:g} m"))
    if tank is not None and tank.max_frequency is not None:
        limits.append((2 * math.pi * tank.max_frequency, "the paddle"))
    return min(limits)


def cut(waves: Ensemble, highest: float, cause: str) -> tuple[Ensemble, Real | None]:
    """The waves with nothing above that frequency, and the share of each event that is lost."""
    sea, kept = waves.components, waves.omega <= highest
    if kept.all():
        return waves, None if math.isinf(highest) else np.zeros(len(waves))
    limit = f"above {highest:.3g} rad/s ({highest / (2 * math.pi):.3g} Hz), for {cause},"
    remedy = "a limit is at the tank's own scale, so check it, or choose another scale"
    if not kept.any():
        raise InputError(f"cutting the waves {limit} leaves none; {remedy}")
    parts = (sea.omega[kept], sea.amplitude[kept], sea.direction[kept])
    pairs, count = waves.pairs, int(kept.sum())
    less = replace(
        waves,
        components=Components(*parts, sea.heading, sea.speed, sea.depth, sea.duration),
        amplitude=waves.amplitude[..., kept],
        phase=waves.phase[:, kept],
        transfer=waves.transfer[kept],
        lam=None,
        others=None,
        pairs=pairs.below(count) if pairs and count > pairs.first else None,
    )
    size = event_size(waves)
    loss = (waves.extremes - less.extremes) * np.where(waves.extremes < 0, -1, 1) / size
    worst = float(loss[np.abs(loss).argmax()])
    told = f"cutting the waves {limit} {'takes' if worst > 0 else 'adds'} {abs(worst):.1%} "
    told += f"{'from' if worst > 0 else 'to'} the event" + ", at the most" * (len(waves) > 1)
    if abs(worst) > _RUINOUS_LOSS:
        raise InputError(f"{told}; {remedy}")
    if abs(worst) > _SMALL_LOSS:
        warn(f"{told}; the files hold the lesser waves, and index.csv has each one's loss")
    return less, loss


def event_size(waves: Ensemble) -> Real:
    """What errors are shares of: the response's largest within half a period of the event."""
    around = Sea(waves.components).period * np.linspace(-0.5, 0.5, 17)
    return np.asarray(np.abs(waves.response(around)).max(axis=1).clip(1e-300))


def judged_linearly(waves: Ensemble) -> Ensemble:
    """With the elevation in place of a quadratic response, which no linear error describes."""
    if waves.pairs is None:
        return waves
    return replace(waves, pairs=None, transfer=np.ones(waves.omega.size, complex))


def mesh(scene: Scene, height: float) -> tuple[float, float, float]:
    """The length and height of a cell at the surface, and the time step, to start from."""
    sea = scene.sea
    mean, short = (
        2
        * math.pi
        / wave_number([2 * math.pi / sea.period, sea.quantile(_SHORT)], depth=scene.depth)
    )
    along = min(mean / _CELLS_IN_MEAN, short / _CELLS_IN_SHORT)
    sizes = (along, min(height / _CELLS_IN_HEIGHT, along), sea.period / _STEPS_IN_PERIOD)
    length, depth, step = (float(f"{size:.2g}") for size in sizes)
    return length, depth, step
