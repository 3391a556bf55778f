"""The highest wave around each event, as a fixed probe there would see it."""

import math
from dataclasses import dataclass

import numpy as np

from dlg._types import Real
from dlg.errors import warn
from dlg.linear.dispersion import wave_number
from dlg.linear.synthesis import synthesize
from dlg.solvers.scene import Sea
from dlg.waves.ensemble import Ensemble

HALF_WINDOW = 2.5  # mean periods on each side of the event
_MARGIN, _STEPS = 2, 128  # periods for the rest of that wave, and steps in each
_MICHE, _NEAR_BREAKING = 0.142, 0.8
_BLOCK = 1000


@dataclass(frozen=True)
class Crests:
    """For each wave: its highest crest near the event, and the wave that ends with that crest."""

    crest: Real
    height: Real
    """From the trough before the crest, in metres."""
    steepness: Real
    """That height over the length of a wave with the period between the zero downcrossings."""
    limit: Real
    """The steepness at which a regular wave of that length breaks, after Miche."""

    @classmethod
    def of(cls, waves: Ensemble, depth: float) -> "Crests":
        blocks = [_measure(waves[at : at + _BLOCK]) for at in range(0, len(waves), _BLOCK)]
        crest, height, period = np.hstack(blocks)
        k = wave_number(2 * math.pi / period, depth=depth)
        return cls(crest, height, height * k / (2 * math.pi), _MICHE * np.tanh(k * depth))

    def columns(self) -> dict[str, Real]:
        return {"crest [m]": self.crest, "height [m]": self.height, "steepness": self.steepness}

    def warn_if_breaking(self, names: list[str]) -> None:
        share = self.steepness / self.limit
        worst, count = int(share.argmax()), int(np.sum(share > _NEAR_BREAKING))
        if count:
            warn(
                f"{names[worst]} {'will' if share[worst] >= 1 else 'may'} break near the event: "
                f"its steepness is {self.steepness[worst]:.3f}, and a regular wave breaks at "
                f"{self.limit[worst]:.3f}"
                + f" ({count} of the {len(names)} waves are over 80 % of that limit)" * (count > 1)
                + "; expect a lower crest than linear theory gives"
            )


def _measure(waves: Ensemble) -> Real:
    """The crests, heights and periods, shaped (3, waves)."""
    step, margin = Sea(waves.components).period / _STEPS, _MARGIN * _STEPS
    reach = round(HALF_WINDOW * _STEPS) + margin
    at = np.arange(2 * reach + 1, dtype=np.float64)
    eta = synthesize(waves.omega, waves.amplitude, waves.phase, step * (at - reach))
    inner = eta[:, margin:-margin]
    # Of crests as high as each other, as in a regular wave, the one nearest to the event.
    favoured = inner * (1 - 1e-3 * np.abs(at[margin:-margin] - reach) / reach)
    top = margin + favoured.argmax(axis=1)[:, None]
    falls = (eta[:, :-1] > 0) & (eta[:, 1:] <= 0)
    drop = np.where(falls, eta[:, :-1] - eta[:, 1:], 1)
    crossings = at[:-1] + eta[:, :-1] / drop
    start = np.where(falls & (at[:-1] < top), crossings, 0).max(axis=1)
    end = np.where(falls & (at[:-1] >= top), crossings, at[-1]).min(axis=1)
    crest = np.take_along_axis(eta, top, axis=1)[:, 0]
    trough = np.where((start[:, None] <= at) & (at <= top), eta, np.inf).min(axis=1)
    return np.array([crest, crest - trough, step * (end - start)])
