"""Reading sea states from one file or several."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from dlg.errors import InputError
from dlg.io.asking import Options, listing, pick
from dlg.io.seas.scatter import read_climate
from dlg.io.source import FilePath, Origin
from dlg.io.states.rows import Rows, joined
from dlg.linear.scatter import PERIOD_KINDS
from dlg.linear.sea_states import SeaStates


def read_sea_states(
    path: FilePath | Sequence[FilePath] | object,
    *,
    period: str | None = None,
    weights: str | None = None,
    site: str | int | tuple[float, float] | None = None,
    columns: str | Sequence[str] | None = None,
    sheet: str | None = None,
) -> SeaStates:
    """Read a series of sea states, or a list of them with weights.

    Parameters
    ----------
    path : str or Path or list or xarray.Dataset
        A table, an NDBC standard meteorological file, a NetCDF file or a dataset. A list of them,
        or a pattern such as ``"46022h*.txt.gz"``, is joined into one series.
    period : str, optional
        Which period to take, or which kind an unnamed one is: ``"tp"``, ``"tz"``, ``"te"`` or
        ``"t1"``. The default is the first of those that the file holds.
    weights : str, optional
        The name of the column of weights, or ``"equal"``, where the file leaves that open.
    site : str or int or pair of float, optional
        A site's name or number, or its (longitude, latitude), in a NetCDF file with several.
    columns : str or list of str, optional
        Names for a table's columns, written as they would be in its header.
    sheet : str, optional
        The name of the sheet to read, if the file is a workbook with several.

    Returns
    -------
    SeaStates
        The states in metres and seconds, in order of time, without those that lack a value.
    """
    return read(
        path, Options(period=period, weights=weights, site=site, columns=columns, sheet=sheet)
    )


def read(path: object, options: Options) -> SeaStates:
    """As `read_sea_states`, for a command whose flags have a prefix."""
    options = options._replace(period=pick("period", options.period, PERIOD_KINDS))
    files = [
        file
        for item in (path if isinstance(path, list | tuple) else [path])
        for file in matching(item)
    ]
    if not files:
        raise InputError("path is an empty list; give one file or more")
    names = (str(file) if isinstance(file, str | os.PathLike) else "the dataset" for file in files)
    return joined(Origin(listing(names, 4)), [_rows(file, options) for file in files])


def matching(path: object) -> list[object]:
    """The files that a pattern names, or else the path itself."""
    if isinstance(path, str | os.PathLike) and "*" in str(path) and not os.path.exists(path):  # noqa: PTH110
        return [*map(Path, sorted(glob.glob(str(path))))] or [path]  # noqa: PTH207
    return [path]


def _rows(file: object, options: Options) -> Rows:
    found = read_climate(file, "sea_states", options)
    if isinstance(found, Rows):
        return found
    hs, period, shares = np.array(list(found)).T
    return Rows(hs, period, found.period_kind, weights=shares)
