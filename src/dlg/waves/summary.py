"""An ensemble's design values and self-check, for people to read."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dlg._types import Side
from dlg.linear.units import quantity, readable_time
from dlg.waves.ensemble import Ensemble, require_waves
from dlg.waves.event_check import EventCheck, check_event
from dlg.waves.scaling import FroudeScale
from dlg.waves.self_check import SelfCheck, promise, self_check, target_law
from dlg.waves.storm_check import StormCheck, storm_check

_FEWEST_FOR_STORM = 100


@dataclass(frozen=True)
class Summary:
    """An ensemble's design values and self-check, as `summarize` returns them.

    ``print(summary)`` shows a table. The fields are also the keys of ``dlg generate --json``, and
    one that does not apply is None.

    Attributes
    ----------
    name, unit : str
        The name and the unit of the response.
    method, side, seed : str or {"max", "min"} or int or None
        The method, the side and the seed that the waves were made with.
    n, components : int
        The number of waves, and the number of components in each.
    heading, speed, depth : float
        The heading in degrees, the speed in m/s and the water depth in metres.
    exposure, risk : float or None
        The target's exposure in seconds, and its risk.
    lifetime_level : float or None
        For waves made for a lifetime, its level with any steady part, in the response's unit.
    years : float or None
        The return period, for waves that were made for a lifetime's extreme.
    sigma : float
        The response's standard deviation, in `unit`.
    tev : float or None
        The target extreme value, in standard deviations. It is None for waves that were picked by a
        nonlinear system.
    design_value : float or None
        The target, in `unit`.
    x_max : float or None
        The most that fixed amplitudes can reach, in standard deviations.
    hs, sea_hs : float or None
        The significant height of the components, and that of the sea, in metres.
    duration : float
        The length of record that was asked not to repeat, in seconds.
    repeat_period : float
        The time after which the waves come back at a fixed point, in seconds.
    check : object
        The waves' extremes beside their target law. Its `verdict` is ``"pass"``, ``"fail"`` or
        ``"not tested"``.
    scores : tuple or None
        The least, median and greatest outcome of a nonlinear system. They are infinite where a run
        failed.
    regular : pair of float or None
        The height of a regular wave in metres, and its period in seconds.
    warnings : tuple of str
        The warnings that came with the waves.
    storm : object or None
        The waves beside a real storm. It is None for a method with no law, or for too few waves.
    event : object or None
        The check of the waves of an event of several responses, always at full scale.
    scale : object or None
        The Froude scale of waves at a model's scale, which the other figures then have too.
    second_order : tuple or None
        For a quadratic response: its mean, the highest wave frequency in its second order in rad/s,
        and the average linear part of the extreme.
    """

    name: str
    unit: str
    method: str
    side: Side
    n: int
    components: int
    seed: int | None
    heading: float
    speed: float
    depth: float
    exposure: float | None
    risk: float | None
    years: float | None
    sigma: float
    tev: float | None
    design_value: float | None
    x_max: float | None
    hs: float | None
    sea_hs: float | None
    duration: float
    repeat_period: float
    check: SelfCheck
    scores: tuple[float, float, float] | None
    regular: tuple[float, float] | None
    warnings: tuple[str, ...]
    storm: StormCheck | None = None
    event: EventCheck | None = None
    scale: FroudeScale | None = None
    second_order: tuple[float, float, float] | None = None
    lifetime_level: float | None = None

    def sections(self) -> dict[str, list[tuple[str, str]]]:
        """Give the summary as text for people to read.

        Returns
        -------
        dict
            The rows of a label and a value, under each heading.
        """
        return {
            "Case": self._case_rows(),
            "Design values": self._design_rows(),
            "Self-check": self._check_rows(),
        } | ({"Beside a storm": self._storm_rows(self.storm)} if self.storm else {})

    def _case_rows(self) -> list[tuple[str, str]]:
        water = "deep water" if self.depth == math.inf else f"depth {self.depth:g} m"
        side = "maxima" if self.side == "max" else "minima"
        plural = "s" * (self.components > 1)
        seed = "" if self.seed is None else f", seed {self.seed}"
        told = "; the event is told at full scale" * bool(self.event)
        return [
            ("response", self.name if self.event else f"{self.name}, {side}"),
            ("course", f"heading {self.heading:g} deg, speed {self.speed:g} m/s, {water}"),
            ("waves", f"{self.n:,} of {self.components:,} component{plural}, {self.method}{seed}"),
            *([("scale", f"{self.scale}{told}")] if self.scale else []),
        ]

    def _design_rows(self) -> list[tuple[str, str]]:
        rows = [("sigma", quantity(self.sigma, self.unit))]
        if self.second_order is not None:
            mean, highest, linear = self.second_order
            rows.append(("mean", quantity(mean, self.unit)))
            rows.append(("second order", f"from waves of up to {highest:.3g} rad/s"))
            rows.append(("linear part", f"{quantity(linear, self.unit)} at the event"))
        if self.exposure is not None:
            risk = "" if self.risk is None else f", at a risk of {self.risk:g}"
            rows.append(("exposure", readable_time(self.exposure) + risk))
        if self.years is not None:
            rows.append(("return period", f"{self.years:g} y, in the sea that contributes most"))
        if self.event is not None:
            rows += self.event.rows(self.unit)
        elif self.tev is not None and self.design_value is not None:
            reach = "" if self.x_max is None else f" (x_max is {self.x_max:.3g})"
            rows.append(("TEV", f"{self.tev:.3f} sigma{reach}"))
            rows.append(("design value", quantity(self.design_value, self.unit)))
        if self.years is not None and self.lifetime_level is not None:
            text = quantity(self.lifetime_level, self.unit)
            if text != quantity(self.design_value or 0, self.unit):
                text += ", with the steady part and any skewness, which the waves leave out"
            rows.append((f"{self.years:.4g}-year level", text))
        if self.regular is not None:
            rows.append(("regular wave", "{:.4g} m high, period {:.4g} s".format(*self.regular)))
        if self.scores is not None:
            least, median, greatest = self.scores
            rows.append(
                ("nonlinear outcome", f"median {median:.4g}, {least:.4g} to {greatest:.4g}")
            )
        return rows

    def _check_rows(self) -> list[tuple[str, str]]:
        check, scale = self.check, self.sigma * (1 if self.side == "max" else -1)
        mean = f"{check.mean:.3f} sigma{_beside(check.target_mean)}"
        rows = [
            (
                "mean at t = 0" if self.event else "mean extreme",
                f"{mean}, or {quantity(check.mean * scale, self.unit)}",
            )
        ]
        if check.std is not None:
            rows.append(("spread", f"{check.std:.3f} sigma{_beside(check.target_std)}"))
            ends = f"{check.least * scale:.4g} to {quantity(check.greatest * scale, self.unit)}"
            rows.append(("range", ends))
        if check.mean_peak is not None and (check.peak_time or 0) > 1e-3:
            beside = f"{check.mean_peak:.3f} sigma on average, up to {check.peak_time:.2g} s away"
            rows.append(("nearest crest", beside))
        if check.ks_pvalue is not None:
            test = f"D = {check.ks_statistic:.4f}, p = {check.ks_pvalue:.2g}"
            rows.append(("Kolmogorov-Smirnov", test))
        if self.hs is not None:
            sea = "" if self.sea_hs is None else f" (the sea's is {self.sea_hs:.4g} m)"
            record = f"{self.repeat_period:.0f} s (the record is {self.duration:.0f} s)"
            rows += [("Hs", f"{self.hs:.4g} m{sea}"), ("repeat period", record)]
        return [*rows, ("result", f"{check.verdict}: {check.reason}")]

    def _storm_rows(self, storm: StormCheck) -> list[tuple[str, str]]:
        off = storm.surrounding_hs / storm.storm_hs - 1
        return [
            ("wave at the event", f"{storm.wave:.3g} m (a storm's is {storm.storm_wave:.3g} m)"),
            ("mean wave", f"differs from a storm's by up to {storm.gap:.0%} of its height"),
            ("surrounding Hs", f"{storm.surrounding_hs:.3g} m ({off:+.1%} from the sea's)"),
        ]

    def __str__(self) -> str:
        return "\n".join(
            "\n".join([heading, *(f"  {label:20}{text}" for label, text in rows)])
            for heading, rows in self.sections().items()
        )


def summarize(waves: Ensemble) -> Summary:
    """Give the design values of some waves, and check their extremes against the target's law.

    Parameters
    ----------
    waves : Ensemble
        The design waves.

    Returns
    -------
    Summary
        The figures that ``dlg generate`` and ``dlg info`` print.
    """
    sea, origin = require_waves(waves).components, waves.provenance
    fixed = target_law(waves) is not None and waves.amplitude.ndim == 1
    x_max = float(waves.amplitude @ np.abs(waves.transfer)) / waves.sigma if fixed else None
    # A few waves say little, but the fitted phases stray so far that even they show it.
    telling = len(waves) >= _FEWEST_FOR_STORM or waves.lam is not None
    years, level = map((origin.lifetime or {}).get, ("years", "level"))
    return Summary(
        name=waves.name,
        unit=waves.unit,
        method=f"{waves.method} (raw)" if origin.raw else waves.method,
        side=waves.side,
        n=len(waves),
        components=len(sea),
        seed=waves.seed,
        heading=sea.heading,
        speed=sea.speed,
        depth=sea.depth,
        exposure=origin.exposure,
        risk=origin.risk,
        lifetime_level=level if isinstance(level, float) and not origin.scale else None,
        years=years if isinstance(years, float) else None,
        sigma=waves.sigma,
        tev=waves.tev or None,
        design_value=waves.level or None,
        x_max=x_max,
        hs=sea.hs if len(sea) > 1 else None,
        sea_hs=origin.sea_hs,
        duration=sea.duration,
        repeat_period=sea.repeat_period,
        check=self_check(waves),
        scores=_scores(waves),
        regular=_regular(waves),
        warnings=origin.warnings or (),
        second_order=_second_order(waves),
        event=check_event(waves)[0] if promise(waves) == "event" else None,
        storm=storm_check(waves) if target_law(waves) and telling and not waves.pairs else None,
        scale=waves.scale if origin.scale else None,
    )


def lacks_raw(waves: Ensemble) -> bool:
    """Whether these are joint waves of release 0.1.0, which now take `raw` to make again."""
    return waves.method == "joint" and not (waves.provenance.crest or waves.provenance.raw)


def rerun_command(waves: Ensemble) -> str:
    return f"{waves.provenance.command}{' --raw' * lacks_raw(waves)}"


def _second_order(waves: Ensemble) -> tuple[float, float, float] | None:
    if waves.pairs is None:
        return None
    mean = waves.pairs.mean(waves.components.amplitude)
    linear = replace(waves, pairs=None).extremes.mean()
    return mean, float(waves.omega[waves.pairs.band][-1]), float(linear)


def _scores(waves: Ensemble) -> tuple[float, float, float] | None:
    x = waves.score
    return None if x is None else (float(x.min()), float(np.median(x)), float(x.max()))


def _regular(waves: Ensemble) -> tuple[float, float] | None:
    if waves.amplitude.size > 1 or not waves.omega[0]:
        return None
    return 2 * waves.amplitude.item(), 2 * math.pi / float(waves.omega[0])


def _beside(target: float | None) -> str:
    return "" if target is None else f" (target {target:.3f})"
