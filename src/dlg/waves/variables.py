"""An Ensemble as named, dimensioned variables: the layout of stored files and of `to_xarray`.

Files outlive releases. Add variables and attributes freely, since readers skip what they do not
know; raise FORMAT_VERSION only if an older reader would get wrong waves, and keep reading the old.
"""

import json
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dlg._types import Real
from dlg._version import __version__
from dlg.waves.columns import COLUMNS
from dlg.waves.plain import plain
from dlg.waves.wave_set import WaveSet

FORMAT = "dlg ensemble"
FORMAT_VERSION = 2
"""The newest. Only waves for a quadratic response need it, and the rest are written as 1."""

WAVE, COMPONENT, BOTH = ("wave",), ("component",), ("wave", "component")
PAIR = ("paired", "partner")
PAIR_TABLES = ("sums", "differences")
_PAIR_FORMULA = (
    "add to the response the real part of the sum over i in paired and j in partner of sums * c_i "
    "* c_j + differences * c_i * conj(c_j), where c = amplitude * exp(i * (omega_e * t + phase)) "
    "and both dimensions start at the component first_paired, counted from 0"
)
_FORMULAS = {
    "elevation_formula": "sum over component of amplitude * cos(omega * t - wave_number * "
    "(x * cos(direction) + y * sin(direction)) + phase), in the earth's frame, z up",
    "response_formula": "real part of the sum over component of amplitude * "
    "(transfer_real + i * transfer_imag) * exp(i * (omega_e * t + phase)); the event is at t = 0",
}
# CF has no name for the rest. Its wave_frequency counts cycles, not radians, and its directions
# are compass bearings.
_STANDARD_NAMES = {
    "depth": "sea_floor_depth_below_sea_surface",
    "number": "realization",
    "speed": "platform_speed_wrt_sea_water",
}


class Variable(NamedTuple):
    dims: tuple[str, ...]
    values: NDArray[Any]
    attrs: dict[str, str]


def variables(waves: WaveSet, extremes: Real) -> dict[str, Variable]:
    sea, unit = waves.components, waves.unit
    gain = f"({unit})/m" if unit else ""
    own = COMPONENT if waves.amplitude.ndim == 1 else BOTH
    rows: list[tuple[str, tuple[str, ...], Any, str, str]] = [
        ("omega", COMPONENT, sea.omega, "rad/s", "wave frequency"),
        ("omega_e", COMPONENT, sea.omega_e, "rad/s", "encounter frequency, with its sign"),
        ("wave_number", COMPONENT, sea.k, "rad/m", "wave number"),
        ("direction", COMPONENT, sea.direction, "degree", "direction of travel, from the bow"),
        ("sea_amplitude", COMPONENT, sea.amplitude, "m", "sqrt(2 S d omega) of the sea"),
        ("amplitude", own, waves.amplitude, "m", "amplitude of the incident wave"),
        ("phase", BOTH, waves.phase, "rad", "phase of the incident wave"),
        ("transfer_real", COMPONENT, waves.transfer.real, gain, "RAO, real part"),
        ("transfer_imag", COMPONENT, waves.transfer.imag, gain, "RAO, imaginary part (lead)"),
        ("lam", COMPONENT, waves.lam, "rad", "fitted phase parameter lambda"),
        ("extreme", WAVE, extremes, unit, "linear " * (not waves.pairs) + "response at t = 0"),
        ("sigma", (), waves.sigma, unit, "standard deviation of the response"),
        ("tev", (), waves.tev, "1", "target extreme value, in sigmas"),
        ("level", (), waves.level or None, unit, "design value"),
        ("heading", (), sea.heading, "degree", "mean direction of travel; 180 is head seas"),
        ("speed", (), sea.speed, "m/s", "forward speed"),
        ("depth", (), sea.depth, "m", "water depth; infinite for deep water"),
        ("duration", (), sea.duration, "s", "length of record, centred on the event"),
    ]
    for i, other in enumerate([] if waves.others is None else waves.others, 2):
        text = f"RAO of the event's response {i}, in that response's unit"
        rows.append((f"transfer{i}_real", COMPONENT, other.real, "1/m", f"{text}, real part"))
        rows.append((f"transfer{i}_imag", COMPONENT, other.imag, "1/m", f"{text}, imaginary part"))
    for name in PAIR_TABLES:
        if (table := getattr(waves.pairs, name, None)) is not None:
            per, text = f"({unit})/m2" if unit else "", f"second-order response at the {name}"
            rows.append((f"{name}_real", PAIR, table.real, per, f"{text}, real part"))
            rows.append((f"{name}_imag", PAIR, table.imag, per, f"{text}, imaginary part"))
    units = {"start": "s", "score": waves.provenance.system_unit or ""}
    rows += [(c, WAVE, getattr(waves, c), units.get(c, "1"), t) for c, (_, t) in COLUMNS.items()]
    return {
        name: Variable(
            dims,
            np.asarray(values, np.int64 if name == "number" else float),
            _described(long_name=text, standard_name=_STANDARD_NAMES.get(name, ""), units=u),
        )
        for name, dims, values, u, text in rows
        if values is not None
    }


def _described(**attrs: str) -> dict[str, str]:
    return {key: text for key, text in attrs.items() if text}


def attributes(waves: WaveSet) -> dict[str, Any]:
    # The columns are variables. A copy in the text would not follow a sort.
    stored = [key for name, (key, _) in COLUMNS.items() if getattr(waves, name) is not None]
    inputs = {key: value for key, value in waves.inputs.items() if key not in stored}
    # No date and no host: the same waves give the same bytes.
    attrs: dict[str, Any] = {
        "Conventions": "CF-1.11",
        "title": "Design waves",
        "history": f"written by dlg {__version__}",
        "format": FORMAT,
        "format_version": FORMAT_VERSION if waves.pairs else 1,
        "dlg_version": __version__,
        "method": waves.method,
        "side": waves.side,
        "response_name": _storable(waves.name),
        "response_unit": _storable(waves.unit),
        "inputs": json.dumps(plain(inputs)),
        **_FORMULAS,
    }
    if waves.pairs:
        attrs |= {"first_paired": waves.pairs.first, "second_order_formula": _PAIR_FORMULA}
    if waves.seed is not None:
        attrs["seed"] = waves.seed if waves.seed < 2**63 else str(waves.seed)
    return attrs


def _storable(text: str) -> str:
    """NetCDF text is UTF-8 with no NUL, which a name taken from a file's name need not be."""
    return text.replace("\0", " ").encode(errors="replace").decode()
