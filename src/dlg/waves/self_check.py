"""Whether an ensemble's waves deliver the extremes that its method promises."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from dlg._types import Real
from dlg.extremes.storms.target import LargestCrest, LargestOfM, TabulatedLargest
from dlg.waves.ensemble import Ensemble
from dlg.waves.event_check import check_event
from dlg.waves.kolmogorov import kolmogorov_smirnov
from dlg.waves.methods import METHODS

Verdict = Literal["pass", "fail", "not tested"]
SIGNIFICANCE = 1e-3  # one correct ensemble in a thousand fails by chance
_LEVEL_TOLERANCE, _TIME_TOLERANCE = 1e-6, 1e-3
_SLACK = 0.02  # of probability: choosing the largest of a group keeps the law only this well
_CRESTS = ("largest crest", "level")


@dataclass(frozen=True)
class SelfCheck:
    """The extremes, recomputed from the waves, in sigmas toward the target's side.

    They are the peaks for a method that promises a crest, and else the values at t = 0.
    """

    mean: float
    std: float | None
    """None for a single wave."""
    least: float
    greatest: float
    target_mean: float | None
    """None if the method sets the linear response no target."""
    target_std: float | None
    ks_statistic: float | None
    ks_pvalue: float | None
    verdict: Verdict
    reason: str
    mean_peak: float | None = None
    """Of the crests nearest to t = 0."""
    peak_time: float | None = None
    """The furthest that any of them lies from t = 0, in seconds."""


def promise(waves: Ensemble) -> str | None:
    """The law in the table of methods; None for waves that a nonlinear system picked."""
    if waves.method == "joint" and not waves.provenance.crest:  # raw, or from release 0.1.0
        return "largest of m"
    return METHODS[waves.method].law if waves.method in METHODS else None


def target_law(waves: Ensemble) -> LargestOfM | LargestCrest | TabulatedLargest | None:
    """The law that the method draws its extremes from, if it has one."""
    if waves.pairs:
        return TabulatedLargest.of(waves.provenance.quadratic)
    if promise(waves) == "largest of m":
        return LargestOfM(waves.tev)
    return LargestCrest(waves.tev) if promise(waves) == "largest crest" else None


def achieved(waves: Ensemble) -> Real:
    """The extremes in sigmas, positive toward the target's side."""
    x = waves.peaks if promise(waves) in _CRESTS else waves.extremes
    return x / (waves.sigma if waves.side == "max" else -waves.sigma)


def self_check(waves: Ensemble) -> SelfCheck:
    check = _check_heights(waves)
    if promise(waves) in (None, "event"):
        return check
    furthest = float(np.abs(waves.peak_times).max())
    if promise(waves) in _CRESTS and not furthest < _TIME_TOLERANCE:
        reason = f"a crest of the response lies {furthest:.2g} s from t = 0"
        check = replace(check, verdict="fail", reason=reason)
    scale = waves.sigma if waves.side == "max" else -waves.sigma
    return replace(check, mean_peak=float(waves.peaks.mean()) / scale, peak_time=furthest)


def _check_heights(waves: Ensemble) -> SelfCheck:
    x, law = np.sort(achieved(waves)), target_law(waves)
    spread = float(x.std(ddof=1)) if x.size > 1 else None
    found = (float(x.mean()), spread, float(x[0]), float(x[-1]))
    if law is not None:
        grouped = waves.provenance.clumping or waves.pairs
        distance, p = kolmogorov_smirnov(law.cdf(x), _SLACK if grouped else 0)
        verdict, reason = _judge(p, raw=waves.lam is not None and bool(waves.provenance.raw))
        return SelfCheck(*found, law.mean, law.std, distance, p, verdict, reason)
    if promise(waves) == "event":
        return SelfCheck(*found, None, None, *_judge_event(waves))
    if promise(waves) == "level":
        hit = np.abs(x - waves.tev).max() <= _LEVEL_TOLERANCE * abs(waves.tev)
        reason = f"the response {'is at' if hit else 'misses'} the design value at t = 0"
        return SelfCheck(*found, waves.tev, 0.0, None, None, "pass" if hit else "fail", reason)
    reason = f"{waves.method} sets no law for the linear response at t = 0"
    return SelfCheck(*found, None, None, None, None, "not tested", reason)


def _judge_event(waves: Ensemble) -> tuple[float | None, float | None, Verdict, str]:
    event, cdf = check_event(waves)
    if event.met is None:
        return None, None, "not tested", "the boundary was a function, which a file cannot hold"
    if not event.met:
        return None, None, "fail", "the responses miss the event at t = 0"
    if cdf is None:
        return None, None, "pass", "the responses have the event at t = 0"
    distance, p = kolmogorov_smirnov(cdf, 0)
    verdict, reason = _judge(p, raw=False)
    return distance, p, verdict, reason.replace("extremes", "crossings' speeds")


def _judge(p: float, *, raw: bool) -> tuple[Verdict, str]:
    if raw:
        return "not tested", "raw draws aim at the target's mean, and spread more widely"
    if p >= SIGNIFICANCE:
        return "pass", "the extremes agree with the target's law"
    return "fail", (
        "the extremes depart from the target's law; chance does this to 1 ensemble in "
        f"{1 / SIGNIFICANCE:,.0f}, so try another seed, and then more components"
    )
