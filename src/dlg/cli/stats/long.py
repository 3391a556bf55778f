"""``dlg stats`` for a lifetime, and the design waves that go with it."""

import math
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from dlg import _checks
from dlg.cli.ensembles import with_polar
from dlg.cli.options import RaoOptions, SeaOptions, given, numbers
from dlg.cli.second_order import OrderOptions
from dlg.cli.stats.climates import build_climate
from dlg.cli.stats.options import (
    LifeOptions,
    LifetimeWaveOptions,
    Question,
    ShapeOptions,
    StatesOptions,
    profile,
    refuse,
)
from dlg.cli.stats.report import (
    PrintedTable,
    Report,
    extremes_table,
    heading,
    labelled,
    risk_of,
    summary,
)
from dlg.errors import InputError, warn
from dlg.extremes.lifetimes.climate import Climate
from dlg.extremes.lifetimes.lifetime import LongTerm
from dlg.extremes.lifetimes.operation import long_term
from dlg.extremes.lifetimes.sweep import HsRelation
from dlg.extremes.storms.crossings import YEAR, span
from dlg.linear.rao import RAO
from dlg.quadratic.response import QuadraticResponse
from dlg.waves.lifetime import describe, lifetime_waves
from dlg.waves.provenance import Provenance

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ALL_HEADINGS = "0:345:15"
_DEFAULT_YEARS = 25.0
_WITH_CRESTS = {field.name for field in fields(LifeOptions)} - {"sigma_per_hs"} | {
    "heading",
    "speed",
}
_CONDITION = {
    "hs": "Hs (m)",
    "tp": "Tp (s)",
    "heading": "heading",
    "speed": "speed (m/s)",
    "sigma": "sigma",
    "tev": "TEV",
}


def lifetime_report(
    sea: SeaOptions,
    response: RaoOptions,
    second: OrderOptions,
    shape: ShapeOptions,
    question: Question,
    options: LifeOptions,
    reading: StatesOptions,
    waves: LifetimeWaveOptions,
) -> Report:
    if waves.output is None:
        refuse([waves], "is for design waves; add -o waves.nc")
    own = _long_term(build_climate(sea, options, reading), sea, response, second, shape, options)
    periods, sign = _return_periods(options, question, own), question.sign
    question.check_side(own.mean)
    life, years, side = (
        own if sign > 0 else own.mirrored(),
        max(periods),
        "max" if sign > 0 else "min",
    )
    fit, name, unit = life.weibull(), life.response.name, life.response.unit
    levels = [
        {
            "years": period,
            "level": sign * life.return_level(period),
            "weibull": sign * fit.maximum(period * YEAR).characteristic,
        }
        for period in periods
    ]
    governing = life.conditions(life.return_level(years))
    conditions = [describe(case) for case in governing]
    law = summary(life.maximum(years * YEAR), question)
    figures: dict[str, Any] = {"kind": "lifetime", "name": name, "unit": unit, "side": side}
    figures |= {"sea_states": len(life.climate), "at_sea": life.at_sea}
    figures |= {"headings": np.unique(life.heading), "speeds": np.unique(life.speed)}
    figures |= {"cycles_per_year": fit.frequency * YEAR, "return_levels": levels}
    figures |= {"weibull": {"scale": fit.scale, "shape": fit.shape}, "years": years}
    figures |= {"risk": risk_of(question), "level": question.level}
    figures |= {"per_cycle": options.per_cycle, "storm": life.storm}
    figures |= {"extremes": {"upcrossings": law}, "conditions": conditions}
    tables = _tables(figures, question)
    made = None
    if waves.output is not None:
        asked = {key: value for key, value in given(waves).items() if key in ("n", "method", "raw")}
        asked |= {"side": side, "rng": waves.seed}
        made = lifetime_waves(own, years=years, **asked)
        source = ", ".join(
            options.climate or [str(options.scatter or f"Weibull {options.weibull}")]
        )
        source += f", at {options.per_cycle:g} a cycle" if options.per_cycle else ""
        made = made.noting(
            Provenance(lifetime={**(made.provenance.lifetime or {}), "climate": source})
        )
        if response.rao is not None and (rao := governing[0].rao) is not None:
            made = with_polar(made, governing[0].sea, rao, life.depth)
        if question.risk is not None:
            rarer = years / -math.log1p(-question.risk)
            warn(
                f"the waves are for the {years:g}-year level, whatever --risk is; for the level "
                f"with a risk of {question.risk:g} in that time, give --years {rarer:.5g}"
            )
        figures["waves"] = {"file": str(waves.output), "n": len(made), "seed": made.seed}
        tables.append(PrintedTable("Design waves", [(str(waves.output), repr(made))]))
    return Report(figures, tables, partial(_draw, life, years, labelled(name, unit, sign)), made)


def _draw(life: LongTerm, years: float, label: str) -> "Figure":
    from dlg.plot.statistics import lifetime

    return lifetime(life, years=years, label=label)


def _return_periods(options: LifeOptions, question: Question, life: LongTerm) -> list[float]:
    ways = {"--years": options.years, "--exposure": question.exposure}
    ways |= {"--per-cycle": options.per_cycle}
    if len(used := [flag for flag, value in ways.items() if value is not None]) > 1:
        raise InputError(f"give the return period once: as {' or as '.join(used)}")
    if options.per_cycle is not None:
        return [life.return_period(per_cycle=options.per_cycle)]
    if options.years is None:
        return [question.exposure / YEAR if question.exposure else _DEFAULT_YEARS]
    return [_checks.positive("--years", years) for years in numbers("--years", options.years)]


def _long_term(
    climate: Climate,
    sea: SeaOptions,
    response: RaoOptions,
    second: OrderOptions,
    shape: ShapeOptions,
    options: LifeOptions,
) -> LongTerm:
    settings, own_course = given(shape), response
    for name, single, usual in (("headings", "heading", 180), ("speeds", "speed", 0)):
        text, value = getattr(options, name), getattr(response, single)
        if text is not None and value is not None:
            raise InputError(f"give --{single} or --{name}, not both")
        if text is not None:
            text = _ALL_HEADINGS if (name, text) == ("headings", "all") else text
            settings[name] = profile(f"--{name}", text)
            if usual not in settings[name]:  # the file need not hold what is not asked of it
                response = replace(response, **{single: next(iter(settings[name]))})
        elif value is not None:
            settings[name] = value
    if options.skewness_per_hs is not None:
        slope = _checks.finite("--skewness-per-hs", options.skewness_per_hs)
        settings["skewness"] = np.polynomial.Polynomial([shape.skewness or 0, slope])
    if options.at_sea is not None:
        settings["at_sea"] = options.at_sea
    settings["storm"] = options.storm
    if options.crests is not None:
        refuse(
            [response, second, options],
            "does not apply to the wave's own --crests",
            but=_WITH_CRESTS,
        )
        return long_term(
            climate, crests=options.crests, **given(sea, ("depth", "cutoff")), **settings
        )
    if options.sigma_per_hs is None:
        rao = _rao(response, own_course, second, sea)
        if climate.headings and isinstance(rao, RAO):
            _check_all_round(rao)
        return long_term(climate, rao, **given(sea, ("depth", "cutoff")), **settings)
    refuse([response, second], "does not apply with --sigma-per-hs", but=("heading", "speed"))
    relation = HsRelation(_checks.positive("--sigma-per-hs", options.sigma_per_hs))
    return long_term(climate, relation, **given(sea, ("depth", "cutoff")), **settings)


def _check_all_round(rao: RAO) -> None:
    """A rule's spreading cannot be left out, as the RAO's own message would advise."""
    for turn in (-5, 5):
        with suppress(InputError):
            rao.at(heading=rao.heading + turn)
            return
    raise InputError(
        f"the RAO of {rao.name} holds one heading, but a rule's seas come from all directions; "
        "give an RAO over the headings"
    )


def _rao(
    first_course: RaoOptions, own_course: RaoOptions, second: OrderOptions, sea: SeaOptions
) -> RAO | QuadraticResponse:
    """A file is read at one of its own courses, and a list may start between two of them."""
    try:
        return second.build(first_course, sea)
    except InputError:
        with suppress(InputError):
            return second.build(own_course, sea)
        raise


def _tables(figures: dict[str, Any], question: Question) -> list[PrintedTable]:
    name, unit, years, fit = (figures[key] for key in ("name", "unit", "years", "weibull"))
    storm, per_cycle = figures["storm"], figures["per_cycle"]
    about = [
        ("sea states", str(figures["sea_states"])),
        ("headings", _listed(figures["headings"], "deg")),
        ("speeds", _listed(figures["speeds"], "m/s")),
        ("cycles a year", f"{figures['cycles_per_year']:,.0f}"),
        ("counting", f"each sea of {span(storm)} once" if storm else "every crest"),
        ("Weibull law of crests", f"scale {fit['scale']:.4g}, shape {fit['shape']:.3f}"),
    ]
    if per_cycle is not None:
        about.append((f"{per_cycle:g} a cycle", f"is once in {years:.4g} years"))
    levels = [[f"{value:.5g}" for value in row.values()] for row in figures["return_levels"]]
    cases = [
        [f"{case['share']:.1%}", *(f"{case[key]:.4g}" for key in _CONDITION)]
        for case in figures["conditions"]
    ]
    title = heading(name, unit, question, span(years * YEAR))
    return [
        PrintedTable(f"Long-term statistics of {name}", about),
        PrintedTable(
            f"T-year {labelled(name, unit)}",
            levels,
            ("years", "Method 2 (upcrossings)", "Method 1 (Weibull fit)"),
        ),
        extremes_table(title, {"Method 2": figures["extremes"]["upcrossings"]}, question),
        PrintedTable(
            f"What governs the {years:.4g}-year level", cases, ("share", *_CONDITION.values())
        ),
    ]


def _listed(values: list[float], unit: str) -> str:
    if len(values) > 6:
        return f"{len(values)} from {values[0]:g} to {values[-1]:g} {unit}"
    return f"{', '.join(f'{value:g}' for value in values)} {unit}"
