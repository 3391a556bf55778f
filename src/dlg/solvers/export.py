"""One export: the chosen waves, their index, and the settings that they assume."""

import math
import os
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from dlg import _checks
from dlg._text import printable
from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.solvers.folder import INDEX, SETTINGS, whole_folder
from dlg.solvers.order import check_order, event_elevation, order_text, warn_if_crests_fall_short
from dlg.solvers.scene import Scene, Sea, place
from dlg.solvers.tank import economy, plan
from dlg.solvers.tank.basin import Tank
from dlg.solvers.tank.crests import Crests
from dlg.solvers.tank.paddle import Paddle
from dlg.solvers.tank.plan import TankRuns
from dlg.solvers.tank.target import target_texts
from dlg.solvers.writer import Writer, rows, with_unit
from dlg.solvers.writers import libdlg, openfast, orcaflex, tables, tanks, wecsim
from dlg.waves.ensemble import Ensemble, require_ensemble
from dlg.waves.scaling import FroudeScale

WRITERS: dict[str, type[Writer]] = {
    "csv": tables.Series,
    "csv-components": tables.ComponentTable,
    "openfast": openfast.ComponentFile,
    "openfast-elev": openfast.ElevationFile,
    "wecsim": wecsim.SpectrumImport,
    "wecsim-elev": wecsim.ElevationImport,
    "orcaflex": orcaflex.UserComponents,
    "openfoam": tanks.OpenFoam,
    "olaflow": tanks.OlaFlow,
    "waves2foam": tanks.Waves2Foam,
    "reef3d": tanks.Reef3d,
    "dlg": libdlg.WaveFile,
    "paddle": Paddle,
}
FORMATS = tuple(WRITERS)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Export:
    """What `export` wrote. Its places, times and angles are in the solver's frame.

    Attributes
    ----------
    folder : Path
        The folder, which also holds index.csv and settings.txt.
    format : str
        The name of the format.
    files : tuple of Path
        The file of each wave.
    realizations : tuple of int
        The number of each of those waves in the ensemble, from 0.
    extremes : ndarray
        Each wave's predicted response at the event, in the response's unit.
    time : float
        The time of the event on the solver's clock, in seconds.
    x, y : float
        Where the ship's origin is at the event, in metres.
    direction : float
        The direction of the waves' mean travel, in degrees counter-clockwise from the x axis.
    bow : float
        The direction in which the ship must point, measured in the same way.
    depth : float
        The water depth, in metres.
    ramp : float
        The seconds that the solver takes to start the waves.
    duration : float
        The length of the solver's run, in seconds.
    settings : mapping
        The solver's inputs that the files assume.
    order : int
        The order of the waves that the solver will have: 1 if they are linear, or 2.
    cutoff : float or None
        At order 2, the highest wave frequency that enters the second order, in rad/s.
    scale : object
        The Froude scale of the waves, and so of every figure here.
    runs : object
        What the runs lose to a cut and to their start, and what they demand of a paddle or a mesh.
    """

    folder: Path
    format: str
    files: tuple[Path, ...]
    realizations: tuple[int, ...]
    extremes: Real
    time: float
    x: float
    y: float
    direction: float
    bow: float
    depth: float
    ramp: float
    duration: float
    settings: Mapping[str, str]
    order: int = 1
    cutoff: float | None = None
    scale: FroudeScale = field(default_factory=FroudeScale)
    runs: TankRuns = field(default_factory=TankRuns)

    def __repr__(self) -> str:
        return (
            f"Export({len(self.files)} {self.format} files in {str(self.folder)!r}, event at "
            f"t={self.time:g}, x={self.x:g}, y={self.y:g}, bow={self.bow:g})"
        )


def export(
    waves: Ensemble,
    folder: str | os.PathLike[str],
    *,
    format: str,
    realizations: int | slice | Sequence[int] | NDArray[np.integer] | None = None,
    time: float | None = None,
    x: float = 0.0,
    y: float = 0.0,
    direction: float | None = None,
    ramp: float | None = None,
    duration: float | None = None,
    dt: float | None = None,
    depth: float | None = None,
    order: Literal[1, 2] = 1,
    tank: Tank | None = None,
    tolerance: float | None = None,
    cutoff: float | None = None,
    cell: float | None = None,
    overwrite: bool = False,
) -> Export:
    """Write waves as a solver's input files, with an index and the settings that they assume.

    Parameters
    ----------
    waves : Ensemble
        The design waves.
    folder : str or Path
        The folder to write into.
    format : str
        One of ``"csv"``, ``"csv-components"``, ``"openfast"``, ``"openfast-elev"``, ``"wecsim"``,
        ``"wecsim-elev"``, ``"orcaflex"``, ``"openfoam"``, ``"olaflow"``, ``"waves2foam"`` and
        ``"reef3d"``; ``"paddle"`` for a wavemaker; or ``"dlg"`` for a program that calls
        ``dlg_read_wave``.
    realizations : int or slice or list of int, optional
        Which waves to write, counted from 0. The default is all of them.
    time : float, optional
        The time of the event on the solver's clock, in seconds. The default is half the waves'
        duration, or later if the ramp and the way from the inlet need it.
    x, y : float, default 0.0
        Where the ship's origin is at the event, in metres in the solver's frame.
    direction : float, optional
        The direction of the waves' mean travel, in degrees counter-clockwise from the solver's x
        axis. The default is 0 for wave tanks. Elsewhere it is the heading, which puts the bow along
        x.
    ramp : float, optional
        The seconds that the solver takes to start the waves. The default is two mean periods.
    duration : float, optional
        The length of the solver's run, in seconds. By default it ends before the record repeats.
    dt : float, optional
        The step of a time series, in seconds.
    depth : float, optional
        The water depth in the solver, in metres. The default is the waves' own.
    order : {1, 2}, default 1
        2 asks for second-order waves, which the format ``"csv"`` then holds. The OpenFAST formats,
        ``"olaflow"`` and ``"reef3d"`` stay linear, and their settings have the solver add the
        second order. Since it pairs all the components that it gets, those above ``waves.cutoff``
        are left out. The other formats refuse order 2.
    tank : Tank, optional
        The basin, for the format ``"paddle"``. Its paddle is at x = 0.
    tolerance : float, optional
        In place of `time`, this asks for the shortest run that gives the response at the event
        within this share, such as 0.02. It is for a paddle, or for a tank's inlet at x = y = 0.
    cutoff : float, optional
        The frequency above which components are left out, in the solver's rad/s. At order 2, all
        the others enter the second order.
    cell : float, optional
        The length of a mesh cell, in the solver's metres. Waves shorter than 8 cells are left out.
    overwrite : bool, default False
        Whether to replace an earlier export in `folder`. Other files there are always left alone.

    Returns
    -------
    Export
        The files, and the place, time and settings that they assume.
    """
    require_ensemble(waves)
    format = _format_name(format)
    kind, chosen = WRITERS[format], _chosen(realizations, len(waves))
    _check_directions(format, Sea(waves.components))
    check_order(format, kind, order)
    dt = plan.checked_step(format, kind, tank, tolerance, dt)
    water = waves.components.depth if depth is None else _checks.depth(depth)
    limit = economy.highest_carried(cutoff, cell, tank, water)
    if order == 2 and kind.second_order == "solver" and cutoff is None:
        limit = min(limit, (waves.cutoff * (1 + 1e-12), "the second order"))
    picked, loss = economy.cut(waves[chosen], *limit)
    placed = partial(
        place,
        picked,
        time=time,
        x=x,
        y=y,
        direction=direction,
        ramp=ramp,
        duration=duration,
        dt=dt,
        depth=depth,
        tank=kind.tank,
        ramped=kind.ramped,
    )
    if tank is None and tolerance is None:
        scene, runs = placed(), TankRuns()
    else:
        scene, runs = plan.timed(placed, picked, tank, tolerance)
    if order == 2:
        scene = replace(scene, cutoff=float(min(cutoff or waves.cutoff, picked.omega[-1])))
    else:
        warn_if_crests_fall_short(kind, waves)
    _check_motion(format, scene)
    writer, crests = kind(scene), Crests.of(picked, scene.depth)
    digits = max(4, len(str(len(waves) - 1)))
    names = [f"wave_{i:0{digits}d}{kind.suffix}" for i in chosen]
    runs = plan.reviewed(replace(runs, loss=loss), writer, picked, crests, names)
    others = {
        **writer.extra_files(),
        **(target_texts(format, names, scene, picked) if _is_collected(kind, waves) else {}),
        SETTINGS: _settings_text(waves, writer, names[0], runs),
        # Last, so that it marks a whole export.
        INDEX: _index_text(picked, writer, names, chosen, crests.columns() | runs.columns()),
    }
    with whole_folder(folder, [*names, *others], overwrite) as scratch:
        for name, wave in zip(names, plan.each_wave(picked), strict=True):
            _write(scratch / name, writer.content(wave))
        for name, text in others.items():
            _write(scratch / name, text)
    return Export(
        folder=Path(folder),
        format=format,
        files=tuple(Path(folder, name) for name in names),
        realizations=tuple(chosen),
        extremes=picked.extremes,
        time=scene.time,
        x=scene.x,
        y=scene.y,
        direction=scene.direction,
        bow=scene.bow,
        depth=scene.depth,
        ramp=scene.ramp,
        duration=scene.duration,
        settings=writer.settings(names[0]),
        order=int(order),
        cutoff=scene.cutoff,
        scale=waves.scale,
        runs=runs,
    )


def _is_collected(kind: type[Writer], waves: Ensemble) -> bool:
    """Whether `correct` or `collect` will need to know what was asked of each run."""
    return kind.tank or waves.scale != FroudeScale() or waves.weight is not None


def _format_name(format: str) -> str:
    """The format, however its name is capitalized or hyphenated."""
    spellings = {name.replace("-", ""): name for name in FORMATS}
    letters = "".join(filter(str.isalnum, str(format).lower()))
    return _checks.choice("format", spellings.get(letters, format), FORMATS)


def _chosen(realizations: object, count: int) -> list[int]:
    if realizations is None or isinstance(realizations, slice):
        realizations = range(count)[realizations or slice(None)]
    try:
        given = np.atleast_1d(np.asarray(realizations))
    except ValueError:  # lists of uneven lengths
        given = np.array([None])
    if given.dtype == bool and given.shape == (count,):
        given = np.flatnonzero(given)
    if given.size == 0:
        raise InputError("realizations picks no wave; give at least one")
    if given.ndim != 1 or given.dtype.kind not in "iu":
        raise InputError(f"realizations must be whole numbers or a slice, not {realizations!r}")
    outside = given[(given < -count) | (given >= count)]
    if outside.size:
        raise InputError(f"realizations holds {outside[0]}, but the waves are 0 to {count - 1}")
    return list(dict.fromkeys(i % count for i in given.tolist()))


def _check_directions(format: str, sea: Sea) -> None:
    if not (WRITERS[format].directional or sea.long_crested):
        able = ", ".join(name for name, writer in WRITERS.items() if writer.directional)
        raise InputError(
            f"the {format} format holds one direction, and these waves are short-crested; make "
            f"them in a long-crested sea, or use one of {able}"
        )


def _check_motion(format: str, scene: Scene) -> None:
    kind = WRITERS[format]
    if not (kind.under_way or np.allclose(scene.sea.components.omega_e, scene.omega, rtol=1e-9)):
        warn(
            f"the waves were made for a ship at {scene.speed:g} m/s, and a body at rest in the "
            f"{format} solver will not have the same response"
        )
    if not kind.under_way and (scene.x or scene.y or scene.bow):
        warn(
            f"the event is for a body at x = {scene.x:g} m, y = {scene.y:g} m with its bow towards "
            f"{scene.bow:g} degrees, and the {format} solver keeps its body at the origin, bow "
            "along +x; leave x, y and direction out, unless your model was built there"
        )


def _write(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def _index_text(
    picked: Ensemble, writer: Writer, names: list[str], chosen: list[int], more: dict[str, Real]
) -> str:
    scene, same = writer.scene, np.ones(len(picked))
    columns = {
        "realization": np.array(chosen, float),
        "time [s]": scene.time * same,
        "x [m]": scene.x * same,
        "y [m]": scene.y * same,
        with_unit("extreme", picked.unit): picked.extremes,
        "extreme [sigma]": picked.extremes / picked.sigma,
        "elevation [m]": event_elevation(picked, writer),
        **more,
        **({} if picked.weight is None else {"weight": picked.weight}),
    }
    lines = rows(list(columns.values()), ",", digits=12).splitlines()
    body = "".join(f"{name},{line}\n" for name, line in zip(names, lines, strict=True))
    return f"file,{','.join(columns)}\n{body}"


def _settings_text(waves: Ensemble, writer: Writer, file: str, runs: TankRuns) -> str:
    scene, target = writer.scene, f"design value {waves.level:.6g} {waves.unit}"
    picked = "at an event" if waves.provenance.event else "in waves picked by a nonlinear system"
    facts = {
        "Response": printable(f"{waves.name}, {target if waves.tev else picked}"),
        "Method": printable(waves.method + ("" if waves.seed is None else f", seed {waves.seed}")),
        "Event": f"t = {scene.time:g} s, with the ship's origin at x = {scene.x:g} m, "
        f"y = {scene.y:g} m",
        "Waves": f"travel towards {scene.direction:g} degrees, counter-clockwise from +x"
        + ("" if scene.sea.long_crested else " (the mean of a short-crested sea)"),
        "Order": order_text(writer.second_order, scene.cutoff),
        "Bow": f"points towards {scene.bow:g} degrees, for a heading of {scene.sea.heading:g}",
        "Depth": f"{scene.finite_depth:g} m" + " or more (deep water)" * math.isinf(scene.depth),
        "Run": f"{scene.duration:g} s" + (f", ramp {scene.ramp:g} s" if scene.ramp else ""),
    }
    notes = writer.notes()
    if waves.pairs and waves.provenance.order != 2:
        notes.append(
            "The response is quadratic: the solver reaches the design value only if it makes "
            "second-order loads from these waves, as with its QTFs switched on."
        )
    if scene.speed:
        x, y = (round(value, 6) + 0.0 for value in scene.start)
        facts["Speed"] = f"{scene.speed:g} m/s ahead, from x = {x:.7g} m, y = {y:.7g} m at t = 0"
        notes.append("The waves are fixed to the earth: the ship must move, with no current.")
    if waves.scale != FroudeScale():
        facts["Scale"] = f"{waves.scale}; every figure here is the model's"
    facts |= runs.facts()
    lines = [f"Design waves from dlg for {writer.title}", ""]
    lines += [f"{name + ':':10}{text}".rstrip() for name, text in facts.items()]
    lines += ["", f"Settings that the files assume, with {file} as the example", ""]
    lines += [f"    {name} = {value}" for name, value in writer.settings(file).items()]
    lines += ["", *(textwrap.fill(f"- {note}", 100, subsequent_indent="  ") for note in notes)]
    return "\n".join(lines).rstrip() + "\n"
