"""``dlg stats`` for one storm, from a sea and an RAO or from a measured record."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

import dlg
from dlg.cli.options import RaoOptions, SeaOptions, given, refuse_any
from dlg.cli.second_order import OrderOptions
from dlg.cli.stats.options import Question, RecordOptions, ShapeOptions
from dlg.cli.stats.report import (
    STORM,
    PrintedTable,
    Report,
    extremes_table,
    heading,
    labelled,
    risk_of,
    summary,
)
from dlg.errors import InputError, warn
from dlg.extremes.storms.crossings import Crossings, span
from dlg.extremes.storms.fits import Fit
from dlg.extremes.storms.hermite import Hermite
from dlg.extremes.storms.quadratic import QuadraticStorm
from dlg.extremes.storms.record_statistics import RecordStatistics
from dlg.extremes.storms.short_term import short_term
from dlg.extremes.storms.storm import ShortTerm
from dlg.linear.record import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CHARACTERISTIC = math.exp(-1)  # the quantile of the level crossed once
_SHORT_TAIL = -0.3  # the maxima of a Gaussian response give shapes near -0.1
_TRANSIENT = 1.3  # a Gaussian record's first tenth does this once in a few hundred
_NAMES = {
    "gaussian": "Gaussian",
    "second_order": "second order",
    "hermite": "Hermite",
    "clumped": "with clumping",
    "forristall": "Forristall",
    "weibull": "Weibull crests",
    "weibull_tail": "Weibull upper half",
    "gumbel": "Gumbel blocks",
    "gev": "GEV blocks",
    "pot": "Pareto peaks",
}


def storm_report(
    sea_options: SeaOptions,
    response: RaoOptions,
    second: OrderOptions,
    shape: ShapeOptions,
    question: Question,
    crests: str | None,
) -> Report:
    sea, rao, exposure = (
        sea_options.build(),
        second.build(response, sea_options),
        question.exposure or STORM,
    )
    storm = short_term(sea, rao, depth=sea_options.depth, **given(shape))
    question.check_side(storm.mean)
    facing = storm if question.sign > 0 else storm.mirrored()
    if isinstance(storm, QuadraticStorm):
        refuse_any(["crests"] * bool(crests), "is a law of its own; leave the second order out")
        course = {"heading": rao.heading, "speed": rao.speed}
        return _quadratic_report(storm, facing, {"sea": repr(sea), **course}, question)
    models: dict[str, Crossings] = {"gaussian": replace(facing, hermite=Hermite())}
    if facing.hermite != Hermite():
        models["hermite"] = facing
    models["clumped"] = facing.maximum(exposure, clumping=True).model
    if crests is not None:
        steep = short_term(sea, rao, depth=sea_options.depth, crests=crests, **given(shape))
        models["forristall"] = steep if question.sign > 0 else steep.mirrored()
    names = ("sigma", "m0", "m1", "m2", "m4", "tz", "tc", "bandwidth", "envelope_bandwidth", "mean")
    figures: dict[str, Any] = {
        "kind": "storm",
        "sea": repr(sea),
        "name": rao.name,
        "unit": rao.unit,
    }
    figures |= {"heading": rao.heading, "speed": rao.speed}
    figures |= {name: getattr(storm, name) for name in names}
    figures |= {"skewness": storm.hermite.skewness, "kurtosis": storm.hermite.kurtosis}
    rows = [
        ("sea", repr(sea)),
        ("heading, speed", f"{rao.heading:g} deg, {rao.speed:g} m/s"),
        ("sigma", f"{storm.sigma:.4g} {rao.unit}"),
        ("m0, m1, m2, m4", ", ".join(f"{figures[m]:.4g}" for m in ("m0", "m1", "m2", "m4"))),
        ("zero-upcrossing period", f"{storm.tz:.4g} s ({exposure / storm.tz:,.0f} cycles)"),
        ("bandwidth", f"{storm.bandwidth:.3f} (of the envelope {storm.envelope_bandwidth:.3f})"),
    ]
    return _report(
        figures, PrintedTable(f"Short-term statistics of {rao.name}", rows), models, question
    )


def _quadratic_report(
    storm: QuadraticStorm, facing: ShortTerm, case: dict[str, Any], question: Question
) -> Report:
    exposure = question.exposure or STORM
    models: dict[str, Crossings] = {
        "second_order": facing.maximum(exposure, clumping=True).model,
        "gaussian": ShortTerm(m0=facing.m0, m2=facing.m2, mean=facing.mean),
    }
    names = ("name", "unit", "sigma", "m0", "m2", "tz", "mean", "skewness", "kurtosis", "cutoff")
    figures = {"kind": "storm", **case} | {name: getattr(storm, name) for name in names}
    rows = [
        ("sea", case["sea"]),
        ("heading, speed", "{heading:g} deg, {speed:g} m/s".format(**case)),
        ("second order", f"from waves of up to {storm.cutoff:.3g} rad/s"),
        ("mean, sigma", f"{storm.mean:.4g}, {storm.sigma:.4g} {storm.unit}"),
        ("skewness, kurtosis", f"{storm.skewness:.3f}, {storm.kurtosis:.3f}"),
        ("zero-upcrossing period", f"{storm.tz:.4g} s ({exposure / storm.tz:,.0f} cycles)"),
    ]
    about = PrintedTable(f"Short-term statistics of {storm.name}", rows)
    return _report(figures, about, models, question)


def record_report(options: RecordOptions, question: Question) -> Report:
    record = dlg.io.read_elevation(str(options.record), **given(options, prefix="record_"))
    record = record.between(options.start, options.end)
    sign, own = question.sign, RecordStatistics(record)
    _check_start(own)
    question.check_side(own.mean, options.threshold)
    facing = RecordStatistics(
        Record(record.time, sign * record.values, name=record.name, unit=record.unit)
    )
    threshold = None if options.threshold is None else sign * options.threshold
    models: dict[str, Crossings] = {"gaussian": facing.gaussian()}
    _try(models, "hermite", facing.hermite)
    _try(models, "weibull", facing.weibull)
    _try(models, "weibull_tail", partial(facing.weibull, float(np.median(facing.crests))))
    _try(models, "gumbel", partial(facing.gumbel, options.block), options.block)
    _try(models, "gev", partial(facing.gev, options.block))
    _try(models, "pot", partial(facing.pot, threshold), threshold)
    figures: dict[str, Any] = {"kind": "record", "name": record.name, "unit": record.unit}
    figures |= {"start": record.time[0], "end": record.time[-1]}
    figures |= {"duration": record.duration, "crests": facing.crests.size}
    figures |= {
        name: getattr(own, name) for name in ("mean", "sigma", "skewness", "kurtosis", "tz")
    }
    figures["observed"] = sign * float(facing.record.values.max())
    rows = [
        ("length", f"{record.duration:.6g} s, {len(record):,} samples, {own.crests.size:,} cycles"),
        ("mean, sigma", f"{own.mean:.4g}, {own.sigma:.4g} {record.unit}"),
        ("skewness, kurtosis", f"{own.skewness:.3f}, {own.kurtosis:.3f}"),
        ("zero-upcrossing period", f"{own.tz:.4g} s"),
        ("observed extreme", f"{figures['observed']:.4g} {record.unit}"),
    ]
    report = _report(
        figures, PrintedTable(f"Record of {record.name}", rows), models, question, facing
    )
    report.tables.append(_add_fits(report.figures, models, sign))
    return report


def _check_start(seen: RecordStatistics) -> None:
    """A solver that starts from rest overshoots, and the overshoot would pass for an extreme."""
    record = seen.record
    swing, tenth = np.abs(record.values - seen.mean), len(record) // 10
    if seen.crests.size >= 50 and swing[:tenth].max() > _TRANSIENT * swing[tenth:].max():
        at = int(np.argmax(swing))
        warn(
            f"{record.name} swings {swing[at] / swing[tenth:].max():.2g} times as far at "
            f"t = {record.time[at]:g} s as anywhere after {record.time[tenth]:g} s; if that is a "
            "starting transient, leave it out with --start"
        )


def _try(
    models: dict[str, Crossings], key: str, make: Callable[[], Crossings], asked: object = None
) -> None:
    """A model that the record cannot support is left out, unless its option was given."""
    try:
        models[key] = make()
    except InputError as error:
        if asked is not None:
            raise
        warn(f"left out {_NAMES[key]}: {error}")


def _add_fits(figures: dict[str, Any], models: dict[str, Crossings], sign: int) -> PrintedTable:
    rows = []
    for key, fit in models.items():
        if not isinstance(fit, Fit):
            continue
        if fit.shape < _SHORT_TAIL:
            end = sign * (fit.location - fit.scale / fit.shape)
            warn(
                f"the law of {_NAMES[key]} ends at {end:.4g} (shape {fit.shape:.2f} from "
                f"{fit.sample.size} values); unless the response has such a limit, the record is "
                "too short for this fit"
            )
        law, limits = figures["extremes"][key], None
        if fit.frequency * figures["exposure"] > 1.01:
            limits = sorted(
                sign * x for x in fit.interval(_CHARACTERISTIC, exposure=figures["exposure"])
            )
        law |= {"location": sign * fit.location, "scale": fit.scale, "shape": fit.shape}
        law |= {"count": fit.sample.size, "interval": limits}
        cells = (f"{law[name]:.4g}" for name in ("location", "scale", "shape"))
        between = "{:.4g} to {:.4g}".format(*limits) if limits else "none"
        rows.append([_NAMES[key], str(fit.sample.size), *cells, between])
    header = ("", "values", "location", "scale", "shape", "95 % limits on the level crossed once")
    return PrintedTable("Fits", rows, header)


def _report(
    figures: dict[str, Any],
    about: PrintedTable,
    models: dict[str, Crossings],
    question: Question,
    observed: RecordStatistics | None = None,
) -> Report:
    exposure, name, unit = question.exposure or STORM, figures["name"], figures["unit"]
    laws = {key: summary(model.maximum(exposure), question) for key, model in models.items()}
    figures |= {"exposure": exposure, "risk": risk_of(question), "level": question.level}
    figures |= {"side": "max" if question.sign > 0 else "min", "extremes": laws}
    title = heading(name, unit, question, span(exposure))
    table = extremes_table(title, {_NAMES[key]: law for key, law in laws.items()}, question)

    def draw() -> "Figure":
        from dlg.plot.statistics import crossings

        named = {_NAMES[key]: model for key, model in models.items()}
        label = labelled(name, unit, question.sign)
        return crossings(named, exposure=exposure, observed=observed, label=label)

    return Report(figures, [about, table], draw)
