"""A finished campaign, as it is read back from its folder."""

import csv
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from dlg._text import printable
from dlg.errors import InputError

KIND, FORMAT = "dlg campaign", 1
HEADER, SUMMARY, CASES, WAVES = "campaign.json", "summary.csv", "cases", "waves.nc"
RUNS, SOLVER = "runs", "solver"
_BETWEEN = " | "
# A spreadsheet takes these for the start of a formula. The quote is here so that it can be undone.
_FORMULA = ("=", "+", "-", "@", "'")
_CASE_NAME = re.compile(r"[a-z0-9][a-z0-9_.-]*")


@dataclass(frozen=True, kw_only=True)
class CaseResult:
    """The result of one case of a campaign, which is one row of its summary.csv.

    A field that does not apply to the case is None or empty.

    Attributes
    ----------
    case : str
        The name of the case's folder.
    response, sea : str
        The names of its response and its sea.
    heading, speed : float
        Its heading in degrees, where 180 is head seas, and its speed in m/s.
    side : str
        ``"max"`` for crests, or ``"min"`` for troughs.
    status : {"done", "no response", "failed"}
        How the case ended.
    governing : bool
        Whether it has the largest design value of its response and side.
    design_value : float or None
        The linear design value in `unit`, with any `mean` included.
    unit : str
        The unit of the response.
    sigma : float or None
        The response's standard deviation, in `unit`.
    tev : float or None
        The target extreme value, in standard deviations.
    hs, tp : float or None
        The sea's significant wave height in metres, and its peak period in seconds.
    probability : float or None
        The probability of the sea state, if it is a cell of a scatter diagram.
    exposure : float or None
        The time spent in the sea, in seconds.
    risk : float or None
        The probability that the design value is exceeded in the exposure, if one was given.
    method : str
        The method that made the waves.
    n, components : int or None
        The number of waves, and the number of components in each.
    seed : int or None
        The seed of the waves.
    mean_extreme : float or None
        The average of the waves' linear response at t = 0, in `unit` and with any `mean` included.
    check : str
        The verdict of the self-check: ``"pass"``, ``"fail"`` or ``"not tested"``.
    check_p : float or None
        The p-value of the self-check.
    exported : int or None
        The number of waves in the case's export.
    nonlinear_runs : int or None
        The number of runs of the nonlinear system.
    nonlinear_diverged : int or None
        The runs whose response was not finite. Each counts as beyond every level.
    nonlinear_median, nonlinear_extreme : float or None
        The median and the most severe of those runs' peaks, in `nonlinear_unit`.
    nonlinear_governing : bool
        Whether it has the most severe nonlinear median of its response and side.
    warnings : tuple of str
        The warnings that came with the case.
    error : str
        Why the case failed, if it did.
    mean : float or None
        The steady part of the response in `unit`, if one was given.
    nonlinear_unit : str
        The system's own unit, if it states one.
    nonlinear_note : str
        What `nonlinear_median` is not, or that the screened median cannot be trusted.
    screened_median : float or None
        The median of the system's own extreme in the exposure, by screening.
    screened_low, screened_high : float or None
        The ends of its 95 % interval.
    """

    case: str
    response: str
    sea: str
    heading: float
    speed: float
    side: str
    status: Literal["done", "no response", "failed"]
    governing: bool = False
    design_value: float | None = None
    unit: str = ""
    sigma: float | None = None
    tev: float | None = None
    hs: float | None = None
    tp: float | None = None
    probability: float | None = None
    exposure: float | None = None
    risk: float | None = None
    method: str = ""
    n: int | None = None
    components: int | None = None
    seed: int | None = None
    mean_extreme: float | None = None
    check: str = ""
    check_p: float | None = None
    exported: int | None = None
    nonlinear_runs: int | None = None
    nonlinear_diverged: int | None = None
    nonlinear_median: float | None = None
    nonlinear_extreme: float | None = None
    nonlinear_governing: bool = False
    warnings: tuple[str, ...] = ()
    error: str = ""
    mean: float | None = None
    nonlinear_unit: str = ""
    nonlinear_note: str = ""
    screened_median: float | None = None
    screened_low: float | None = None
    screened_high: float | None = None


_SCREENED = ("screened_median", "screened_low", "screened_high")
COLUMNS = tuple(column.name for column in fields(CaseResult))
UNITS = {
    **{"heading": "deg", "speed": "m/s", "tev": "sigma", "hs": "m", "tp": "s", "exposure": "s"},
    **dict.fromkeys(("design_value", "sigma", "mean_extreme", "mean"), "column unit"),
    **dict.fromkeys(("nonlinear_median", "nonlinear_extreme", *_SCREENED), "column nonlinear_unit"),
}
"""Of the columns of summary.csv that have one, or the column that holds it."""
# Since the first release:
_ADDED = dict.fromkeys(("mean", "nonlinear_unit", "nonlinear_note", *_SCREENED), "")


@dataclass(frozen=True, repr=False, kw_only=True)
class Campaign:
    """The folder of a finished campaign, as `dlg.run_campaign` and `dlg.read_campaign` return it.

    Iterating over it reads its cases one at a time.

    Attributes
    ----------
    folder : Path
        The campaign's folder.
    title : str
        The title that the case file gives it.
    version : str
        The version of dlg that ran it.
    case_file, case_text : str
        The name of the case file, and its whole text.
    inputs : mapping
        The SHA-256 digest of each input file, under the name that the case file gives it.
    computed : int
        The number of cases that this call worked on. The rest were already in the folder.
    """

    folder: Path
    title: str
    version: str
    case_file: str
    case_text: str
    inputs: Mapping[str, str]
    computed: int = field(default=0, compare=False)

    @property
    def summary(self) -> Path:
        """The path of summary.csv."""
        return self.folder / SUMMARY

    @cached_property
    def cases(self) -> tuple[CaseResult, ...]:
        """The `CaseResult` of every case, in the order of summary.csv."""
        return tuple(self)

    @cached_property
    def governing(self) -> tuple[CaseResult, ...]:
        """The case with the largest design value, for each response and side."""
        return tuple(case for case in self if case.governing)

    @cached_property
    def failed(self) -> tuple[CaseResult, ...]:
        """The cases that failed, each with its `error`."""
        return tuple(case for case in self if case.status == "failed")

    def waves_path(self, case: CaseResult) -> Path | None:
        """Give the file that holds a case's waves.

        Parameters
        ----------
        case : CaseResult
            One of this campaign's cases.

        Returns
        -------
        Path or None
            The file for `dlg.load`, or None if the case has no waves.
        """
        return None if case.n is None else self.folder / CASES / case.case / WAVES

    def __iter__(self) -> Iterator[CaseResult]:
        try:
            with self.summary.open(encoding="utf-8-sig", newline="") as file:
                yield from map(_from_cells, csv.DictReader(file))
        except OSError as error:
            raise InputError(f"cannot read {self.summary}: {error.strerror}") from error
        except (ValueError, KeyError, TypeError, AttributeError, csv.Error) as error:
            raise InputError(
                f"{self.summary} is damaged or was edited; run the campaign again to rewrite it"
            ) from error

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return f"Campaign({len(self)} cases in {str(self.folder)!r}, {len(self.failed)} failed)"


def read_campaign(folder: str | os.PathLike[str]) -> Campaign:
    """Read the results of a campaign that `run_campaign` or ``dlg run`` has finished.

    Parameters
    ----------
    folder : str or Path
        The campaign's folder.

    Returns
    -------
    Campaign
        The campaign, with the result of each case.
    """
    home = as_path("folder", folder)
    header = read_header(home)
    if header is None:
        raise InputError(f"{home} holds no campaign; give the folder that dlg run wrote")
    if not (home / SUMMARY).is_file():
        raise InputError(f"the campaign in {home} has not finished; run it again to resume it")
    try:
        texts = {key: str(header[key]) for key in ("title", "version", "case_file", "case_text")}
        inputs = {name: str(digest) for name, digest in header["inputs"].items()}
    except (KeyError, AttributeError):
        raise InputError(f"{home / HEADER} is damaged; run the campaign again") from None
    return Campaign(folder=home, inputs=inputs, computed=0, **texts)


def read_header(folder: Path) -> dict[str, Any] | None:
    """The content of campaign.json, or None if the folder is not a campaign's."""
    header = read_json(folder / HEADER)
    if header.get("kind") != KIND:
        return None
    if header.get("format") != FORMAT:
        raise InputError(
            f"{folder} has campaign format {header.get('format')!r}, and this dlg knows format "
            f"{FORMAT}; upgrade dlg"
        )
    return header


def read_json(path: Path) -> dict[str, Any]:
    """A file's object, which is empty if the file is missing or damaged."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def as_path(name: str, value: str | os.PathLike[str]) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value) or value == "":
        raise InputError(f"{name} must be a path, not {value!r}")
    return Path(value).expanduser()


def cell(value: object) -> str:
    """A value as CSV holds it. Text is one line that no spreadsheet runs as a formula."""
    if value is None or isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, float):
        return f"{value + 0.0:.8g}"
    if isinstance(value, int):
        return str(value)
    text = _BETWEEN.join(value) if isinstance(value, tuple) else str(value)
    text = printable(text).strip()
    return f"'{text}" if text.startswith(_FORMULA) else text


def _from_cells(row: dict[str, str]) -> CaseResult:
    if not _CASE_NAME.fullmatch(row["case"]):
        raise ValueError(row["case"])
    row = _ADDED | row
    return CaseResult(**{c.name: _parser(c.type)(row[c.name]) for c in fields(CaseResult)})


def _parser(kind: object) -> Callable[[str], Any]:
    return _PARSERS.get(kind, _text)


def _text(text: str) -> str:
    return text.removeprefix("'")


_PARSERS: dict[object, Callable[[str], Any]] = {
    bool: lambda text: text == "yes",
    float: float,
    float | None: lambda text: float(text) if text else None,
    int | None: lambda text: int(text) if text else None,
    tuple[str, ...]: lambda text: tuple(_text(text).split(_BETWEEN)) if text else (),
}
