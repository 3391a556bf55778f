"""The options that only ``dlg stats`` has."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from dlg.cli.options import (
    Exposure,
    Risk,
    Seed,
    duration_option,
    given,
    numbers,
    option,
    refuse_any,
)
from dlg.errors import InputError
from dlg.waves import methods

if TYPE_CHECKING:
    from dlg.linear.sea_states import SeaStates

_TARGET, _SHAPE, _LIFE = "Target", "Non-Gaussian response", "Lifetime"
_RECORD, _WAVES = "Measured record", "Design waves at the T-year level"
_STATES, _CONTOUR = "What the file of sea states does not say", "Contour"
_CLIMATE_HELP = (
    "A file of sea states (repeat it to join several), or iacs-rec34-rev1, iacs-rec34-rev2, "
    "dnv-north-atlantic or dnv-world-wide."
)
_CRESTS_HELP = (
    "The wave's own second-order crests: forristall-2d (long-crested) or forristall-3d "
    "(short-crested)."
)
_Number = float | None
_Text = str | None
_MOST_VALUES = 3600


@dataclass(frozen=True)
class Question:
    exposure: Exposure = None
    risk: Risk = None
    level: Annotated[_Number, option(_TARGET, "X", "A signed level, to give its odds.")] = None
    side: Annotated[_Text, option(_TARGET, "max|min", "Crests (the default) or troughs.")] = None

    @property
    def sign(self) -> int:
        """-1 for troughs, which are worked out as the crests of minus the response."""
        if self.side not in (None, "max", "min"):
            raise InputError(f"--side must be max or min, not {self.side!r}")
        return -1 if self.side == "min" or (self.side is None and (self.level or 0) < 0) else 1

    def check_side(self, mean: float, threshold: float | None = None) -> None:
        """A level on the other side of the mean is always passed: its sign or the side is wrong."""
        for flag, value in (("--level", self.level), ("--threshold", threshold)):
            if value is not None and self.sign * (value - mean) < 0:
                where, kind, other = (
                    ("below", "crests", "min") if self.sign > 0 else ("above", "troughs", "max")
                )
                raise InputError(
                    f"{flag} {value:g} lies {where} the mean of {mean:.4g}, but the figures are "
                    f"for {kind}; give it with its sign and the mean included, or --side {other}"
                )


@dataclass(frozen=True)
class ShapeOptions:
    skewness: Annotated[_Number, option(_SHAPE, "X", "The response's skewness; 0 by default.")] = (
        None
    )
    kurtosis: Annotated[_Number, option(_SHAPE, "X", "The response's kurtosis; 3 by default.")] = (
        None
    )
    mean: Annotated[_Number, option(_SHAPE, "X", "A steady part, such as a still-water load.")] = (
        None
    )


@dataclass(frozen=True)
class LifeOptions:
    climate: Annotated[list[str] | None, option(_LIFE, "FILE|RULE", _CLIMATE_HELP)] = None
    scatter: Annotated[Path | None, option(_LIFE, "FILE", "Or a scatter diagram.")] = None
    weibull: Annotated[
        _Text, option(_LIFE, "SCALE,SHAPE", "Or a Weibull law of Hs; a third value shifts it.")
    ] = None
    years: Annotated[
        _Text, option(_LIFE, "T,T", "The return periods, in years; 25 by default.")
    ] = None
    per_cycle: Annotated[
        _Number, option(_LIFE, "P", "Or the probability for each crest, such as 1e-8.")
    ] = None
    storm: Annotated[
        _Number,
        duration_option(
            _LIFE, "Count each sea state of this length, such as 3h, only once.", "--storm"
        ),
    ] = None
    crests: Annotated[_Text, option(_SHAPE, "LAW", _CRESTS_HELP)] = None
    headings: Annotated[
        _Text,
        option(_LIFE, "LIST", "The headings: all, 0:180:15, 150,180, or with weights 150=1,180=3."),
    ] = None
    speeds: Annotated[
        _Text, option(_LIFE, "LIST", "The speeds in m/s, written as the headings are.")
    ] = None
    at_sea: Annotated[
        _Number, option(_LIFE, "P", "The share of the time at sea; 1 by default.")
    ] = None
    sigma_per_hs: Annotated[
        _Number, option(_LIFE, "C", "In place of an RAO: the response's sigma is C times Hs.")
    ] = None
    skewness_per_hs: Annotated[
        _Number, option(_LIFE, "X", "The skewness is --skewness plus X times Hs.")
    ] = None
    scatter_period: Annotated[
        _Text, option(_LIFE, "KIND", "The diagram's period, if it does not say: tp, tz, t1 or te.")
    ] = None
    scatter_weights: Annotated[
        _Text, option(_LIFE, "NAME", "A list's column of occurrences, or equal.")
    ] = None
    scatter_sheet: Annotated[_Text, option(_LIFE, "NAME", "The sheet to read from a workbook.")] = (
        None
    )


@dataclass(frozen=True)
class StatesOptions:
    states_period: Annotated[
        _Text,
        option(
            _STATES, "KIND", "The kind of period: tp, tz, te or t1.", "--states-period", "--period"
        ),
    ] = None
    states_weights: Annotated[
        _Text, option(_STATES, "NAME", "The column of weights, or equal.")
    ] = None
    states_site: Annotated[
        _Text, option(_STATES, "NAME|LON,LAT", "Which site, if there are several.")
    ] = None
    states_columns: Annotated[_Text, option(_STATES, "A,B,C", "Names for the columns.")] = None
    states_sheet: Annotated[
        _Text, option(_STATES, "NAME", "The sheet to read from a workbook.")
    ] = None

    def read(self, files: list[Path]) -> "SeaStates":
        from dlg.io.asking import Options
        from dlg.io.states.read import read

        return read(files, Options("states-", **given(self, prefix="states_")))


@dataclass(frozen=True)
class ContourOptions:
    years: Annotated[float, option(_CONTOUR, "T", "The return period, in years.")] = 50
    method: Annotated[_Text, option(_CONTOUR, "NAME", "iform (the default) or isorm.")] = None
    model: Annotated[_Text, option(_CONTOUR, "NAME", "omae2020 (the default) or dnv.")] = None
    duration: Annotated[
        _Number,
        duration_option(
            _CONTOUR, "The length of one sea state; by default the series' step.", "--duration"
        ),
    ] = None
    quantile: Annotated[
        _Number,
        option(_CONTOUR, "Q", "The quantile of the response's maximum in one sea; 0.9 by default."),
    ] = None


@dataclass(frozen=True)
class ContourSeaOptions:
    spectrum: Annotated[
        _Text, option("Seas", "NAME", "The seas' shape, such as bretschneider or jonswap.")
    ] = None
    gamma: Annotated[_Number, option("Seas", "X", "The peakedness. Giving it selects JONSWAP.")] = (
        None
    )
    spreading: Annotated[
        _Text, option("Seas", "S|cosN", "Make it short-crested: the s of cos-2s, or cos2 or cos3.")
    ] = None
    cutoff: Annotated[_Number, option("Seas", "RAD/S", "The highest wave frequency.")] = None
    depth: Annotated[
        _Number, option("Seas", "M", "The water depth; by default the RAO's, or else deep water.")
    ] = None


@dataclass(frozen=True)
class LifetimeWaveOptions:
    output: Annotated[
        Path | None, option(_WAVES, "FILE", "Make the waves, and save them.", "-o", "--output")
    ] = None
    n: Annotated[int | None, option(_WAVES, "N", "The number of waves; 1000 by default.", "-n")] = (
        None
    )
    method: Annotated[_Text, option(_WAVES, "NAME", methods.HELP)] = None
    raw: Annotated[bool | None, option(_WAVES, None, "As for dlg generate.", "--raw")] = None
    seed: Seed = None


@dataclass(frozen=True)
class RecordOptions:
    record: Annotated[Path | None, option(_RECORD, "FILE", "A time series.", "--record")] = None
    start: Annotated[_Number, option(_RECORD, "S", "Leave out what precedes this time.")] = None
    end: Annotated[_Number, option(_RECORD, "S", "Leave out what follows this time.")] = None
    block: Annotated[
        _Number,
        duration_option(
            _RECORD, "The length of a block for maxima; 20 cycles by default.", "--block"
        ),
    ] = None
    threshold: Annotated[
        _Number,
        option(_RECORD, "X", "The threshold for peaks; by default a fifth of the crests pass it."),
    ] = None
    record_column: Annotated[_Text, option(_RECORD, "NAME", "Which column to read.")] = None
    record_dt: Annotated[_Number, option(_RECORD, "S", "The step, if there are no times.")] = None
    record_unit: Annotated[
        _Text, option(_RECORD, "UNIT", "The unit of the values: m, cm, mm, ft or in.")
    ] = None
    record_columns: Annotated[
        _Text, option(_RECORD, "A,B", "Names for the columns, if it has no header.")
    ] = None
    record_sheet: Annotated[
        _Text, option(_RECORD, "NAME", "The sheet to read from a workbook.")
    ] = None


def refuse(groups: Iterable[Any], why: str, but: Iterable[str] = ()) -> None:
    refuse_any((name for group in groups for name in given(group) if name not in but), why)


def profile(flag: str, text: str) -> dict[float, float]:
    """Values and their weights, from a list of VALUE or FIRST:LAST:STEP, each with any =WEIGHT."""
    weights: dict[float, float] = {}
    for item in text.split(","):
        values, equals, weight = item.partition("=")
        for value in _stepped(flag, values):
            weights[value] = weights.get(value, 0) + (numbers(flag, weight)[0] if equals else 1)
    return weights


def _stepped(flag: str, text: str) -> list[float]:
    if ":" not in text:
        return numbers(flag, text)
    first, last, step, *more = *numbers(flag, text, ":"), 0.0
    if len(more) != 1 or step <= 0 or not 0 <= (last - first) / step < _MOST_VALUES:
        raise InputError(
            f"{flag} {text} must be FIRST:LAST:STEP, rising, with under {_MOST_VALUES} steps"
        )
    return [first + i * step for i in range(math.floor((last - first) / step + 1e-9) + 1)]
