"""Options that commands share. A parameter typed as one of the classes brings its fields."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from dlg.errors import InputError

if TYPE_CHECKING:
    from dlg.linear.rao import RAO
    from dlg.linear.spectrum import Spectrum


def option(
    panel: str | None, metavar: str | None, text: str, *flags: str, min: int | None = None
) -> Any:
    """An option under a heading of the help."""
    return typer.Option(*flags, help=text, metavar=metavar, rich_help_panel=panel, min=min)


def duration_option(panel: str | None, text: str, flag: str) -> Any:
    """An option that takes 90s, 20min, 3h or 25y, and gives seconds."""

    def parse(value: str) -> float:
        from dlg.linear.units import seconds

        try:
            return seconds(flag, value)
        except InputError as error:  # Typer would swap a ValueError's message for its own
            raise typer.TyperException(str(error)) from None

    return typer.Option(flag, help=text, metavar="TIME", rich_help_panel=panel, parser=parse)


Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Seed = Annotated[int | None, option(None, "N", "The seed of the random numbers.", "--seed", min=0)]
Threads = Annotated[
    int | None, option(None, "N", "The number of threads; all cores by default.", "--threads")
]
Exposure = Annotated[
    float | None,
    duration_option("Target", "The time in this sea, such as 20min, 3h or 25y.", "--exposure"),
]
Risk = Annotated[
    float | None,
    option(
        "Target", "P", "The probability of exceeding the design value in the exposure.", "--risk"
    ),
]


_SEA, _SEA_FILE = "Sea", "Sea from a file"
_RAO, _RAO_FILE = "Response", "What the RAO file does not say"
_Number = float | None
_Text = str | None
_SPECTRUM_HELP = (
    "bretschneider (the default), jonswap, pierson-moskowitz, ochi-hubble, torsethaugen, tma, "
    "or a file of spectra."
)
_READING = (
    "time", "site", "density_unit",
    "spectrum_frequency_unit", "spectrum_columns", "spectrum_sheet",
)  # fmt: skip


@dataclass(frozen=True)
class SeaOptions:
    hs: Annotated[_Number, option(_SEA, "M", "The significant wave height.")] = None
    tp: Annotated[_Number, option(_SEA, "S", "The peak period.")] = None
    tz: Annotated[_Number, option(_SEA, "S", "The zero-upcrossing period, in place of --tp.")] = (
        None
    )
    t1: Annotated[_Number, option(_SEA, "S", "The mean period, in place of --tp.")] = None
    te: Annotated[_Number, option(_SEA, "S", "The energy period, in place of --tp.")] = None
    gamma: Annotated[_Number, option(_SEA, "X", "The peakedness. Giving it selects JONSWAP.")] = (
        None
    )
    wind_speed: Annotated[
        _Number, option(_SEA, "M/S", "The wind speed at 19.5 m, for pierson-moskowitz.")
    ] = None
    shape: Annotated[_Number, option(_SEA, "X", "The sharpness lambda, for ochi-hubble.")] = None
    spectrum: Annotated[_Text, option(_SEA, "NAME|FILE", _SPECTRUM_HELP)] = None
    spreading: Annotated[
        _Text, option(_SEA, "S|cosN", "Make it short-crested: the s of cos-2s, or cos2 or cos3.")
    ] = None
    cutoff: Annotated[
        _Number, option(_SEA, "RAD/S", "Leave out all waves above this frequency.")
    ] = None
    depth: Annotated[
        _Number, option(_SEA, "M", "The water depth; by default the RAO's, or else deep water.")
    ] = None
    time: Annotated[
        _Text,
        option(
            _SEA_FILE,
            "WHEN",
            "Which spectrum: 2018-01-18T12:40, or max for the largest Hs.",
            "--time",
        ),
    ] = None
    site: Annotated[_Text, option(_SEA_FILE, "NAME", "Which site, if there are several.")] = None
    course: Annotated[
        _Number, option(_SEA_FILE, "DEG", "The bow's compass bearing, in place of --heading.")
    ] = None
    long_crested: Annotated[
        bool | None, option(_SEA_FILE, None, "Drop a 2-D spectrum's directions.", "--long-crested")
    ] = None
    density_unit: Annotated[
        _Text, option(_SEA_FILE, "UNIT", "The unit of a table's densities: m2/Hz or m2s/rad.")
    ] = None
    spectrum_frequency_unit: Annotated[
        _Text,
        option(
            _SEA_FILE, "UNIT", "The unit of a table's frequencies: rad/s, Hz, or s for periods."
        ),
    ] = None
    spectrum_columns: Annotated[
        _Text, option(_SEA_FILE, "A,B", "Names for the columns of a table with no header.")
    ] = None
    spectrum_sheet: Annotated[
        _Text, option(_SEA_FILE, "NAME", "The sheet to read from a workbook.")
    ] = None

    @property
    def file(self) -> Path | None:
        """The spectrum's file, unless the spectrum is a named one."""
        from dlg.io.named_sea import spectrum_name

        named = self.spectrum is None or spectrum_name(self.spectrum)
        return None if named else Path(str(self.spectrum))

    def build(self) -> "Spectrum":
        from dlg.io.named_sea import PARAMETERS, named_sea, shaped

        if self.file is not None:
            return shaped(self._read, self.long_crested, self.spreading, self.cutoff)
        unused = given(self, [*_READING, "course", "long_crested"])
        refuse_any(unused, "is for a spectrum in a file; add --spectrum FILE")
        shape = given(self, PARAMETERS)
        if not shape and self.spectrum is None:
            raise InputError("give the sea, as in --hs 9 --tp 15.1, or as --spectrum FILE")
        return named_sea(self.spectrum, **shape, **given(self, ("spreading", "cutoff", "depth")))

    def heading(self) -> float | None:
        """The heading that --course gives the ship in this sea."""
        from dlg.linear.tabulated_spectra import DirectionalSpectrum

        if self.course is None:
            return None
        if self.file is None or not isinstance(self._read, DirectionalSpectrum):
            raise InputError("--course needs a --spectrum file that has directions; leave it out")
        return self._read.heading_for(course=self.course)

    @cached_property
    def _read(self) -> "Spectrum":
        from dlg.io import read_spectrum
        from dlg.io.named_sea import PARAMETERS, known_spectra

        file = Path(str(self.spectrum))
        if not file.exists():
            raise InputError(
                f"--spectrum {file} is neither a file nor a spectrum's name; {known_spectra(file)}"
            )
        refuse_any(
            given(self, PARAMETERS), f"does not apply to the spectrum in {file}; leave it out"
        )
        reading = given(self, _READING, "spectrum_")
        return read_spectrum(file, **reading)


@dataclass(frozen=True)
class RaoOptions:
    rao: Annotated[
        Path | None,
        option(_RAO, "FILE", "The RAO. Without one, the response is the wave elevation.", "--rao"),
    ] = None
    dof: Annotated[_Text, option(_RAO, "NAME", "Which response, by name or number.")] = None
    heading: Annotated[_Number, option(_RAO, "DEG", "The waves' heading; 180 is head seas.")] = None
    speed: Annotated[_Number, option(_RAO, "M/S", "The forward speed.")] = None
    frequency_unit: Annotated[
        _Text,
        option(_RAO_FILE, "UNIT", "The unit of the frequencies: rad/s, Hz, or s for periods."),
    ] = None
    phase_unit: Annotated[
        _Text, option(_RAO_FILE, "UNIT", "The unit of the phases: deg or rad.")
    ] = None
    phase_convention: Annotated[
        _Text, option(_RAO_FILE, "WORD", "Whether a phase is a lead or a lag.")
    ] = None
    unit: Annotated[
        _Text, option(_RAO_FILE, "TEXT", "The unit of the amplitudes, such as deg/m.")
    ] = None
    length: Annotated[_Number, option(_RAO_FILE, "M", "WAMIT's reference length ULEN.")] = None
    origin: Annotated[
        _Text, option(_RAO_FILE, "X,Y", "Where the ship's origin lies in the file's axes.")
    ] = None
    symmetric: Annotated[
        bool | None, option(_RAO_FILE, None, "Whether to mirror the headings about the centreline.")
    ] = None
    columns: Annotated[
        _Text, option(_RAO_FILE, "A,B,C", "Names for the columns of a table with no header.")
    ] = None
    sheet: Annotated[_Text, option(_RAO_FILE, "NAME", "The sheet to read from a workbook.")] = None

    def build(self, sea: SeaOptions | None = None) -> "RAO":
        """The RAO, or the wave elevation. `sea` gives the course, and a depth to fall back on."""
        said = given(self, [name for name in asdict(self) if name != "rao"])
        if sea is not None and sea.course is not None:
            refuse_any(said.keys() & {"heading"}, "follows from --course; give one of them")
            said["heading"] = sea.heading()
        if self.rao is not None:
            from dlg.io import read_rao
            from dlg.io.raos.select import AbsentHeadingError

            said["depth"] = None if sea is None else sea.depth
            try:
                return read_rao(self.rao, **said)
            except AbsentHeadingError as error:
                if sea is None or sea.course is None:
                    raise
                said["heading"] = error.nearest
            # A measured sea's mean direction all but never falls on one of the file's headings.
            return read_rao(self.rao, **said).at(heading=sea.heading())
        from dlg.linear.rao import elevation_rao

        heading, speed = said.pop("heading", 180.0), said.pop("speed", 0.0)
        refuse_any(said, "describes an RAO file; add --rao FILE")
        return elevation_rao(heading, speed)


def given(group: Any, names: Iterable[str] | None = None, prefix: str = "") -> dict[str, Any]:
    """The options of a group that were used, of these names or with this prefix, which is cut."""
    names = names or [field.name for field in fields(group) if field.name.startswith(prefix)]
    values = ((name.removeprefix(prefix), getattr(group, name)) for name in names)
    return {name: value for name, value in values if value is not None}


def refuse_any(names: Iterable[str], why: str) -> None:
    """An option that would be ignored is a mistake."""
    for name in names:
        raise InputError(f"{'-n' if name == 'n' else '--' + name.replace('_', '-')} {why}")


def numbers(flag: str, text: str, separator: str = ",") -> list[float]:
    try:
        values = [float(word) for word in text.split(separator)]
    except ValueError:
        values = [math.nan]
    if not all(map(math.isfinite, values)):
        raise InputError(f"{flag} must be numbers separated by {separator!r}, not {text!r}")
    return values
