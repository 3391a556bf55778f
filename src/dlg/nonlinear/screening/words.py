"""A screening result in words, for the command line and the report."""

import math

from dlg.nonlinear.result import SystemMaximum
from dlg.nonlinear.screening.details import Screened
from dlg.nonlinear.screening.trials import Estimate

_SUPERLATIVE = {"max": "Largest", "min": "Lowest", "abs": "Largest magnitude of"}
_BOOKKEEPING = ("ConvIter", "ConvError", "NumUJac")  # of OpenFAST's own iterations


def heading(result: SystemMaximum, details: Screened) -> str:
    minutes = result.exposure / 60
    span = f"{minutes:.3g} min" if minutes < 60 else f"{minutes / 60:.3g} h"
    return f"{_SUPERLATIVE[details.side]} {details.name} in {span}"


def in_unit(value: float, unit: str) -> str:
    return f"{value:.5g} {unit}".strip() if math.isfinite(value) else "a capsize"


def with_interval(estimate: Estimate, unit: str) -> str:
    low, high = in_unit(estimate.low, ""), in_unit(estimate.high, "")
    return f"{in_unit(estimate.value, unit)} (95 % interval: {low} to {high})"


def value_rows(result: SystemMaximum, details: Screened) -> list[tuple[str, str]]:
    rows = [(name, with_interval(value, details.unit)) for name, value in details.values.items()]
    if result.failure_probability:
        rows.append(("chance of a capsize", f"{result.failure_probability:.2g}"))
    return rows


def study_rows(result: SystemMaximum, details: Screened) -> list[tuple[str, str]]:
    kind = "learned from the runs" if details.learned else "as given"
    return [
        ("sea", str(result.waves.provenance.sea)),
        ("runs", f"{result.runs}, {result.simulated_time / 3600:.3g} h of simulated time"),
        ("each run", f"a lead-in of {details.warm_up:.4g} s, a step of {result.dt:g} s"),
        ("mean response", in_unit(details.mean, details.unit)),
        ("indicator", f"{kind}; it foresaw {details.foreseen:.0%} of what passes the median"),
        ("verdict", "every check passed" if details.trusted else "CANNOT BE TRUSTED"),
    ]


def event_table(result: SystemMaximum, details: Screened) -> tuple[list[str], list[list[str]]]:
    """Each channel that is not zero, at the peak of the three waves nearest to the median."""
    channels = {details.name: result.maxima, **details.channels}
    rows = [
        [name, details.units.get(name, ""), *(f"{value:.5g}" for value in values[:3])]
        for name, values in channels.items()
        if name == details.name or (name not in _BOOKKEEPING and values[:3].any())
    ]
    return ["channel", "unit", *(f"run {number}" for number in details.chosen[:3])], rows
