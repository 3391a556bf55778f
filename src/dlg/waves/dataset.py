"""From the variables of a stored file or of an xarray dataset back to an Ensemble."""

import json
import math
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._types import Complex, Real, Side
from dlg._version import __version__
from dlg.errors import InputError
from dlg.linear.components import Components
from dlg.quadratic.pairs import PairTerms
from dlg.waves.columns import COLUMNS
from dlg.waves.ensemble import Ensemble
from dlg.waves.variables import BOTH, COMPONENT, FORMAT, FORMAT_VERSION, PAIR, PAIR_TABLES, WAVE

if TYPE_CHECKING:
    import xarray

to_dataset = Ensemble.to_xarray


def from_dataset(dataset: "xarray.Dataset") -> Ensemble:
    """The Ensemble in a dataset from `to_dataset`, or in a selection of its waves."""
    if not hasattr(dataset, "variables") or not hasattr(dataset, "attrs"):
        raise InputError(f"dataset must be an xarray.Dataset, not {type(dataset).__name__}")
    found = {str(name): (v.dims, v) for name, v in dataset.variables.items()}
    return from_variables(found, dataset.attrs)


def from_variables(found: Mapping[str, tuple[Any, Any]], attrs: Mapping[Any, Any]) -> Ensemble:
    """Rebuild an Ensemble from (dimensions, array-like) pairs, trusting nothing in them."""
    _check_format(attrs)

    def array(name: str, *layouts: tuple[str, ...]) -> Real:
        return _checks.real_array(name, _read(found, name, layouts or (COMPONENT,)))

    def rao(name: str, *layouts: tuple[str, ...]) -> Complex:
        transfer = array(f"{name}_real", *layouts).astype(complex)
        transfer.imag = array(f"{name}_imag", *layouts)
        return transfer

    def scalar(name: str) -> float:
        return float(_read(found, name, ((),)))

    omega = _checks.frequencies("omega", array("omega"), least=1)
    for name in (
        "sea_amplitude",
        "direction",
        "lam",
        *(n for n in found if re.fullmatch(r"transfer\d*_(real|imag)", n)),
    ):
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
    transfers = [rao("transfer")]
    while f"transfer{len(transfers) + 1}_real" in found:
        transfers.append(rao(f"transfer{len(transfers) + 1}"))
    pairs = None
    if _whole_number(attrs, "format_version") > 1:
        tables = (rao(name, PAIR) if f"{name}_real" in found else None for name in PAIR_TABLES)
        pairs = PairTerms(_whole_number(attrs, "first_paired"), *tables)
    return Ensemble(
        pairs=pairs,
        components=components,
        amplitude=array("amplitude", COMPONENT, BOTH),
        phase=np.atleast_2d(array("phase", BOTH, COMPONENT)),
        transfer=transfers[0],
        others=np.array(transfers[1:]) if transfers[1:] else None,
        sigma=_checks.positive("sigma", scalar("sigma")),
        tev=_checks.finite("tev", scalar("tev")),
        method=_text(attrs, "method"),
        side=cast(Side, _checks.choice("side", _text(attrs, "side"), ("max", "min"))),
        name=_text(attrs, "response_name"),
        unit=_text(attrs, "response_unit"),
        seed=_whole_number(attrs, "seed") if "seed" in attrs else None,
        lam=_checks.frozen(array("lam")) if "lam" in found else None,
        inputs=_inputs(attrs),
        **{name: _read(found, name, (WAVE, ())).ravel() for name in COLUMNS if name in found},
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
    if version > 1 and "first_paired" not in attrs:
        raise InputError(
            f"it has format version {version}, from dlg {attrs.get('dlg_version')}, but lacks that "
            "format's second order; upgrade dlg, or make the waves again"
        )


def _read(
    found: Mapping[str, tuple[Any, Any]], name: str, layouts: tuple[tuple[str, ...], ...]
) -> NDArray[Any]:
    if name not in found:
        raise InputError(f"the variable {name} is missing; make the waves again")
    dims, stored = found[name]
    dims, kind = tuple(dims), np.dtype(stored.dtype).kind
    # xarray.concat repeats what the waves share for each of them.
    repeated = dims not in layouts and dims[:1] == WAVE and dims[1:] in layouts
    if not (dims in layouts or repeated) or kind not in ("if" if name == "number" else "f"):
        raise InputError(
            f"the variable {name} must be floating-point with dimensions {layouts[0]}, "
            f"not {stored.dtype} with {dims}"
        )
    _checks.fits_memory(name, math.prod(stored.shape), "select some of the waves with xarray")
    values = np.asarray(stored[...], np.int64 if kind == "i" else float)
    if repeated and not (len(values) and (values == values[0]).all()):
        raise InputError(f"the variable {name} differs among the waves; join one design only")
    return np.asarray(values[0]) if repeated else values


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
