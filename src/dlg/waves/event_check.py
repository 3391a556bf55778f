"""An ensemble's event of several responses, worked out again from the waves themselves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.extremes.regions.boundary import Boundary
from dlg.extremes.regions.pieces import Region
from dlg.linear.components import Components
from dlg.linear.synthesis import synthesize
from dlg.linear.units import quantity, readable_time
from dlg.waves.ensemble import Ensemble

_TOLERANCE = 1e-5  # sigmas


@dataclass(frozen=True)
class EventCheck:
    """The event in words, how often it comes, and whether the waves have it at t = 0."""

    description: str
    rate: float
    """Of such events in the sea, per second."""
    expected: float | None
    """Their number in the exposure, if there is one."""
    distance: float | None
    """Of given values from the mean, in sigmas."""
    speeds: tuple[float, float, float] | None
    """The 10 %, median and 90 % speeds of a crossing, in the response's unit per second."""
    met: bool | None
    """None if the boundary was a function, which a file cannot hold."""

    def rows(self, unit: str) -> list[tuple[str, str]]:
        once = f"once in {readable_time(1 / self.rate)} of this sea"
        if self.distance is not None:
            once = f"{self.distance:.3g} sigma from the mean; as far that way {once}"
        rows = [("event", self.description), ("how often", once)]
        if self.expected is not None:
            none = math.exp(-self.expected)
            chance = f", and none with probability {none:.2g}" if none > 1e-3 else ""
            rows.append(("in the exposure", f"{self.expected:.4g} expected{chance}"))
        if self.speeds is not None:
            low, median, high = self.speeds
            median_text = quantity(median, unit and f"{unit}/s")
            rows.append(("speed", f"median {median_text}; 80 % from {low:.4g} to {high:.4g}"))
        return rows


def covariance_of(waves: Components, transfers: Complex) -> Real:
    gains = transfers * waves.amplitude
    return np.asarray((gains.conj() @ gains.T).real / 2)


def check_event(waves: Ensemble) -> tuple[EventCheck, Real | None]:
    """Also the law's distribution function at the sorted speeds of a crossing, if they scatter."""
    if waves.provenance.scale:  # the event is recorded at full scale
        waves = waves.scaled(1 / waves.scale.length)
    try:
        return _check(waves, waves.provenance.event or {})
    except (KeyError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise InputError(
            f"the record of these {waves.method} waves' event is damaged; make them again"
        ) from error


def _check(waves: Ensemble, event: dict[str, Any]) -> tuple[EventCheck, Real | None]:
    sea, origin = waves.components, waves.provenance
    transfers = np.vstack([waves.transfer, *([] if waves.others is None else waves.others)])
    covariance = covariance_of(sea, transfers)
    sigmas, rate = np.sqrt(covariance.diagonal()), max(float(event["rate"]), 1e-300)
    x, speed = (
        np.hstack(
            [synthesize(sea.omega_e, waves.amplitude, waves.phase, np.zeros(1), h) for h in t]
        )
        for t in (transfers, transfers * 1j * sea.omega_e)
    )
    expected, speeds, cdf = origin.exposure and origin.exposure * rate, None, None
    met: bool | None
    if event["kind"] == "values":
        named = zip(event["responses"], event["values"], event["units"], strict=True)
        text = " and ".join(f"{name} is {quantity(value, unit)}" for name, value, unit in named)
        met = bool((np.abs(x - event["values"]) < _TOLERANCE * sigmas).all())
    elif event["kind"] == "crossing":
        verb, sign = ("rises", 1) if event["direction"] == "up" else ("falls", -1)
        text = f"{waves.name} {verb} through {quantity(event['through'], waves.unit)}"
        v = np.sort(sign * speed[:, 0])
        met = bool(np.abs(x[:, 0] - event["through"]).max() < _TOLERANCE * sigmas[0] and v[0] > 0)
        low, median, high = np.quantile(v, [0.1, 0.5, 0.9]).tolist()
        speeds, m2 = (
            (low, median, high),
            covariance_of(sea, transfers[:1] * 1j * sea.omega_e).item(),
        )
        faster = -np.expm1(-float(expected or 0) * np.exp(-v * v / (2 * m2)))
        if origin.risk is None:
            cdf = 1 + faster / math.expm1(-float(expected or 0))
        else:
            met = met and bool(np.allclose(faster, origin.risk, rtol=1e-3, atol=0))
    else:
        written = dict(event["boundary"])
        boundary = Boundary(written.pop("kind"), written)
        text = f"{' and '.join(event['responses'])} leave {boundary!r}"
        lost = any(isinstance(value, str) for value in written.values())
        met = None if lost else _leaves(Region(boundary, covariance).margin, x, speed, sigmas)
    return EventCheck(text, rate, expected, event.get("distance"), speeds, met), cdf


def _leaves(margin: Callable[[Real], Real], x: Real, speed: Real, sigmas: Real) -> bool:
    """Whether each point is on the boundary, and on its way out."""
    step = 1e-4 * speed / np.linalg.norm(speed / sigmas, axis=1, keepdims=True)
    around = np.array([margin(x + 1e-4 * move) for move in (*np.diag(sigmas), *-np.diag(sigmas))])
    on = (around.min(axis=0) <= 0) & (around.max(axis=0) >= 0)
    # A curve is known in straight pieces, so a grazing exit may seem to point inward.
    return bool(on.all() and np.mean(margin(x + step) <= margin(x - step)) < 1e-3)
