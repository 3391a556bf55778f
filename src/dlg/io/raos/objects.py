"""RAOs that another library holds in memory."""

from typing import Any

import numpy as np

from dlg.io.raos.curves import Curve, Curves, Options
from dlg.io.raos.tables import scaling


def from_waveresponse(rao: Any, options: Options) -> Curves:
    """Its values are leads already. Its directions follow the flags that it carries."""
    omega, directions, values = rao.grid(freq_hz=False, degrees=True)
    convention = rao.wave_convention
    headings = -directions if convention["clockwise"] else directions
    headings = np.round(headings + 180 * bool(convention["waves_coming_from"]), 9) % 360
    scale, unit = scaling(options.unit or "", omega, options.depth)
    curves = [
        Curve("response", unit, float(heading), None, omega, np.asarray(column * scale, complex))
        for heading, column in zip(headings, values.T, strict=True)
    ]
    return Curves("waveresponse", curves, options=("unit",))
