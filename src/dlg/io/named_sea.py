"""A sea from named parameters, as the command line and case files give them."""

import inspect
from collections.abc import Callable
from typing import Any

from dlg.errors import InputError
from dlg.linear.spectrum import Spectrum
from dlg.linear.standard_spectra import bretschneider, jonswap

SPECTRA: dict[str, Callable[..., Spectrum]] = {
    "bretschneider": bretschneider,
    "ittc": bretschneider,
    "jonswap": jonswap,
}


def named_sea(spectrum: str | None = None, **parameters: Any) -> Spectrum:
    """The sea of that name. Parameters that are None count as not given.

    With no name it is Bretschneider's spectrum, or JONSWAP if `gamma` is given.
    """
    given = {name: value for name, value in parameters.items() if value is not None}
    name = spectrum or ("jonswap" if "gamma" in given else "bretschneider")
    if name not in SPECTRA:
        raise InputError(f"spectrum must be one of {', '.join(SPECTRA)}, not {name!r}")
    try:
        inspect.signature(SPECTRA[name]).bind(**given)
    except TypeError as error:
        raise InputError(f"the {name} spectrum: {error}") from None
    return SPECTRA[name](**given)
