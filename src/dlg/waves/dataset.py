"""An Ensemble as named, dimensioned variables: the layout of stored files and of `to_xarray`.

Files outlive releases. Add variables and attributes freely, since readers skip what they do not
know; raise FORMAT_VERSION only if an older reader would get wrong waves, and keep reading the old.
"""

import json
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from dlg import _checks
from dlg._types import Real, Side
from dlg._version import __version__
from dlg.errors import InputError
from dlg.linear.components import Components
from dlg.waves.ensemble import Ensemble
from dlg.waves.plain import plain

if TYPE_CHECKING:
    import xarray

FORMAT = "dlg ensemble"
FORMAT_VERSION = 1

_WAVE, _COMPONENT, _BOTH = ("wave",), ("component",), ("wave", "component")
_FORMULAS = {
    "elevation_formula": "sum over component of amplitude * cos(omega * t - wave_number * "
    "(x * cos(direction) + y * sin(direction)) + phase), in the earth's frame, z up",
    "response_formula": "real part of the sum over component of amplitude * "
    "(transfer_real + i * transfer_imag) * exp(i * (omega_e * t + phase)); the event is at t = 0",
}


class Variable(NamedTuple):
    dims: tuple[str, ...]
    values: Real
    attrs: dict[str, str]


def to_dataset(waves: Ensemble) -> "xarray.Dataset":
    """The dataset that a stored file holds."""
    import xarray

    contents = {name: tuple(variable) for name, variable in variables(waves).items()}
    return xarray.Dataset(contents, attrs=attributes(waves)).set_coords("omega")


def from_dataset(dataset: "xarray.Dataset") -> Ensemble:
    """The Ensemble in a dataset from `to_dataset`, or in a selection of its waves."""
    if not hasattr(dataset, "variables") or not hasattr(dataset, "attrs"):
        raise InputError(f"dataset must be an xarray.Dataset, not {type(dataset).__name__}")
    found = {str(name): (v.dims, v) for name, v in dataset.variables.items()}
    return from_variables(found, dataset.attrs)


def variables(waves: Ensemble) -> dict[str, Variable]:
    sea, unit = waves.components, waves.unit
    gain = f"({unit})/m" if unit else ""
    own = _COMPONENT if waves.amplitude.ndim == 1 else _BOTH
    rows: list[tuple[str, tuple[str, ...], Any, str, str]] = [
        ("omega", _COMPONENT, sea.omega, "rad/s", "wave frequency"),
        ("omega_e", _COMPONENT, sea.omega_e, "rad/s", "encounter frequency, with its sign"),
        ("wave_number", _COMPONENT, sea.k, "rad/m", "wave number"),
        ("direction", _COMPONENT, sea.direction, "degree", "direction of travel, from the bow"),
        ("sea_amplitude", _COMPONENT, sea.amplitude, "m", "sqrt(2 S d omega) of the sea"),
        ("amplitude", own, waves.amplitude, "m", "amplitude of the incident wave"),
        ("phase", _BOTH, waves.phase, "rad", "phase of the incident wave"),
        ("transfer_real", _COMPONENT, waves.transfer.real, gain, "RAO, real part"),
        ("transfer_imag", _COMPONENT, waves.transfer.imag, gain, "RAO, imaginary part (lead)"),
        ("lam", _COMPONENT, waves.lam, "rad", "fitted phase parameter lambda"),
        ("extreme", _WAVE, waves.extremes, unit, "linear response at t = 0"),
        ("sigma", (), waves.sigma, unit, "standard deviation of the response"),
        ("tev", (), waves.tev, "1", "target extreme value, in sigmas"),
        ("level", (), waves.level, unit, "design value"),
        ("heading", (), sea.heading, "degree", "mean direction of travel; 180 is head seas"),
        ("speed", (), sea.speed, "m/s", "forward speed"),
        ("depth", (), sea.depth, "m", "water depth; infinite for deep water"),
        ("duration", (), sea.duration, "s", "length of record, centred on the event"),
    ]
    return {
        name: Variable(
            dims, np.asarray(values, float), {"long_name": text} | ({"units": u} if u else {})
        )
        for name, dims, values, u, text in rows
        if values is not None
    }


def attributes(waves: Ensemble) -> dict[str, Any]:
    # No date and no host: the same waves give the same bytes.
    attrs: dict[str, Any] = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "dlg_version": __version__,
        "method": waves.method,
        "side": waves.side,
        "response_name": _storable(waves.name),
        "response_unit": _storable(waves.unit),
        "inputs": json.dumps(plain(waves.inputs)),
        **_FORMULAS,
    }
    if waves.seed is not None:
        attrs["seed"] = waves.seed if waves.seed < 2**63 else str(waves.seed)
    return attrs


def _storable(text: str) -> str:
    """NetCDF text is UTF-8 with no NUL, which a name taken from a file's name need not be."""
    return text.replace("\0", " ").encode(errors="replace").decode()


def from_variables(found: Mapping[str, tuple[Any, Any]], attrs: Mapping[Any, Any]) -> Ensemble:
    """Rebuild an Ensemble from (dimensions, array-like) pairs, trusting nothing in them."""
    _check_format(attrs)

    def array(name: str, *layouts: tuple[str, ...]) -> Real:
        return _checks.real_array(name, _read(found, name, layouts or (_COMPONENT,)))

    def scalar(name: str) -> float:
        return float(_read(found, name, ((),)))

    omega = _checks.frequencies("omega", array("omega"), least=1)
    for name in ("sea_amplitude", "direction", "transfer_real", "transfer_imag", "lam"):
        if name in found and array(name).shape != omega.shape:
            raise InputError(f"the variable {name} does not have {omega.size} components")
    components = Components(
        omega,
        array("sea_amplitude"),
        array("direction"),
        _checks.finite("heading", scalar("heading")),
        _checks.finite("speed", scalar("speed")),
        _checks.depth(scalar("depth")),
        _checks.positive("duration", scalar("duration")),
    )
    transfer = array("transfer_real").astype(complex)
    transfer.imag = array("transfer_imag")
    return Ensemble(
        components=components,
        amplitude=array("amplitude", _COMPONENT, _BOTH),
        phase=np.atleast_2d(array("phase", _BOTH, _COMPONENT)),
        transfer=transfer,
        sigma=_checks.positive("sigma", scalar("sigma")),
        tev=_checks.finite("tev", scalar("tev")),
        method=_text(attrs, "method"),
        side=cast(Side, _checks.choice("side", _text(attrs, "side"), ("max", "min"))),
        name=_text(attrs, "response_name"),
        unit=_text(attrs, "response_unit"),
        seed=_whole_number(attrs, "seed") if "seed" in attrs else None,
        lam=_checks.frozen(array("lam")) if "lam" in found else None,
        inputs=_inputs(attrs),
    )


def _check_format(attrs: Mapping[Any, Any]) -> None:
    if str(attrs.get("format")) != FORMAT:
        raise InputError("it is not a dlg ensemble; give one written by dlg generate or dlg.save")
    version = _whole_number(attrs, "format_version")
    if version > FORMAT_VERSION:
        raise InputError(
            f"it has format version {version}, from dlg {attrs.get('dlg_version')}, and dlg "
            f"{__version__} reads up to version {FORMAT_VERSION}; upgrade dlg"
        )


def _read(
    found: Mapping[str, tuple[Any, Any]], name: str, layouts: tuple[tuple[str, ...], ...]
) -> Real:
    if name not in found:
        raise InputError(f"the variable {name} is missing; make the waves again")
    dims, stored = found[name]
    if tuple(dims) not in layouts or np.dtype(stored.dtype).kind != "f":
        raise InputError(
            f"the variable {name} must be floating-point with dimensions {layouts[0]}, "
            f"not {stored.dtype} with {tuple(dims)}"
        )
    _checks.fits_memory(name, math.prod(stored.shape), "select some of the waves with xarray")
    return np.asarray(stored[...], float)


def _text(attrs: Mapping[Any, Any], name: str) -> str:
    value = attrs.get(name)
    if not isinstance(value, str):
        raise InputError(f"the attribute {name} is missing or is not text; make the waves again")
    return value


def _whole_number(attrs: Mapping[Any, Any], name: str) -> int:
    try:
        return int(str(attrs.get(name)))
    except ValueError:
        raise InputError(f"the attribute {name} is missing or is not a whole number") from None


def _inputs(attrs: Mapping[Any, Any]) -> dict[str, Any]:
    text = _text(attrs, "inputs")
    try:
        inputs = json.loads(text)
    except (ValueError, RecursionError):
        inputs = None
    if not isinstance(inputs, dict):
        raise InputError("the attribute inputs is not a JSON object; make the waves again")
    return inputs
