"""An OpenFAST deck as a system."""

import hashlib
import math
import os
import re
import shutil
import subprocess
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg.errors import InputError, warn
from dlg.solvers.openfast import settling
from dlg.solvers.openfast.cards import Cards
from dlg.solvers.openfast.deck import MOTIONS, Deck
from dlg.solvers.openfast.sea_state import SeaInput, scene_of, sea_input, still_water
from dlg.solvers.output import Output, read_output
from dlg.solvers.process import execute, exit_failure, log_tail
from dlg.solvers.result import Clock, RunFailed, SolverRun
from dlg.solvers.scene import Sea
from dlg.solvers.solver import Job, Solver, Tell
from dlg.solvers.store import RunStore, wave_key
from dlg.waves.ensemble import Ensemble

_STEP = 0.25  # seconds between samples in still water
_AFTER_LEAD_IN = 60.0  # seconds of the run in still water
_HEELED, _CAPSIZED = 20.0, 45.0  # degrees
_START_SHARE = 0.02  # of a peak, that the deck's own start may leave in the window
_WITH_TEXT = {0: 5, 2: 3, 4: 5}  # OutFileFmt. Only text survives a crash, and keeps every digit
_FILLED = "WaveMod WvKinFile WaveTMax WaveDT WvLowCOff WvHiCOff WaveDir WaveHs WaveTp"


@dataclass(frozen=True)
class OpenFast(Solver):
    """A system that runs each wave through a copy of an OpenFAST 4 or 5 deck.

    The deck itself is never changed. In the copy, only the waves, the length of the run and the
    form of the output are filled in. The QTFs, the wind, the current and all else stay as they are.

    Parameters
    ----------
    deck : str or Path
        The main input file, such as ``"main.fst"``.
    channel : str
        The response, as the deck's OutLists name it, such as ``"FAIRTEN1"``. It comes in OpenFAST's
        unit, with its mean left in.
    store : str or Path, optional
        A folder that keeps every finished run, which is used again for the same wave and deck.
    lead_in : float, optional
        The seconds from the start to the window in which peaks count. By default they follow from
        the platform's slowest mode, which a run in still water finds.
    program : str or Path, optional
        The path of OpenFAST, if it is not on the PATH.
    timeout : float, optional
        The seconds after which a run is killed, and counts as failed. By default there is no limit.

    Attributes
    ----------
    model : object
        The deck, as it was read.
    version : str
        The version that the program reports.
    """

    deck: str | os.PathLike[str]
    _: KW_ONLY
    channel: str
    store: str | os.PathLike[str] | None = None
    lead_in: float | None = None
    program: str | os.PathLike[str] | None = None
    timeout: float | None = None
    model: Deck = field(init=False, repr=False, compare=False)
    version: str = field(init=False)

    def __post_init__(self) -> None:
        if not isinstance(self.channel, str) or not self.channel.strip():
            raise InputError(f"channel must be a name such as 'PtfmPitch', not {self.channel!r}")
        for name in ("lead_in", "timeout"):
            if getattr(self, name) is not None:
                _checks.positive(name, getattr(self, name))
        model = Deck.read(self.deck)
        program, version = _find_program(self.program)
        if (release := re.search(r"v(\d+)\.", version)) and int(release[1]) != model.release:
            raise InputError(
                f"{self.deck} is a deck for OpenFAST {model.release}, and {program} is {version}; "
                "give the program that it was written for"
            )
        vars(self).update(model=model, program=program, version=version)
        self._sea_cards({})

    @property
    def depth(self) -> float:
        """The deck's water depth, in metres. Make the waves at this depth."""
        return self.model.depth

    @cached_property
    def modes(self) -> tuple[settling.Mode, ...]:
        """The platform's free motions, from a decay in still water and still air."""
        names, modes = self.model.free_motions, list[settling.Mode]()
        for seconds in settling.DECAY_SECONDS if names else ():
            run = self._in_still_water(seconds, nudged=True)
            modes = [settling.Mode.of(name, run.t, run.values[run.index(name)]) for name in names]
            if all(mode.is_known(seconds) for mode in modes):
                break
        return tuple(modes)

    @property
    def warm_up(self) -> float:
        """The lead-in, in seconds."""
        return self.lead_in or settling.lead_in(list(self.modes))

    def lead_in_for(self, peak_period: float) -> float:
        return self.warm_up

    @property
    def heading(self) -> float:
        """The heading of the deck's own waves, in degrees from the bow."""
        return self.model.sea.number("WaveDir") - self.model.bow

    def require(self, channels: Sequence[str], tell: Tell | None = None) -> None:
        known = "calm" in vars(self) or (self.store and any(RunStore(Path(self.store)).records()))
        if tell and not known:
            tell("first the deck runs in still water, to find its lead-in and its place of rest")
        for channel in (self.channel, *channels):
            self.calm.index(channel)

    @cached_property
    def calm(self) -> SolverRun:
        """The deck as it is, with no waves. Its window is the time after the lead-in."""
        return self._in_still_water(self.warm_up + _AFTER_LEAD_IN, nudged=False)

    @property
    def unit(self) -> str:
        """The unit of the channel, as OpenFAST writes it."""
        return self.calm.units[self.calm.index(self.channel)]

    @property
    def rest(self) -> float:
        """The channel's value in still water."""
        return self.rest_of(self.channel)

    def rest_of(self, channel: str) -> float:
        """Give a channel's value in still water.

        Parameters
        ----------
        channel : str
            The name of the channel.

        Returns
        -------
        float
            Its settled value, in OpenFAST's unit.
        """
        values = self.calm.values[self.calm.index(channel)]
        return float(np.average(values, weights=np.hanning(values.size) * np.arange(values.size)))

    def review(self, runs: Sequence[SolverRun], channel: str | None = None) -> None:
        channel = channel or self.channel
        sound = [run for run in runs if run.lost_at is None]
        if not sound:
            return
        if self.lead_in and self.lead_in < (needed := settling.lead_in(list(self.modes))) / 2:
            warn(
                f"the lead-in of {self.lead_in:g} s is too short: the platform needs {needed:g} s "
                "to forget its start, which may be in the peaks"
            )
        rest, unit = self.rest_of(channel), self.calm.units[self.calm.index(channel)]
        left, *swings = (_swing(run, channel, rest) for run in (self.calm, *sound))
        if left > _START_SHARE * float(np.median(swings)):
            where = ", ".join(
                f"{name} {self.rest_of(name):.3g}" for name in self.model.free_motions
            )
            warn(
                f"with no waves {channel} still moves by {left:.3g} {unit} after the lead-in of "
                f"{self.warm_up:g} s, over {_START_SHARE:.0%} of its peaks; unless the wind or "
                "the rotor does that, lengthen the lead-in"
                + f", or start the platform at rest in ElastoDyn ({where})"
                * bool(where)
            )
        if self.model.lacks_slow_drift and re.search(r"(?i)ten|surge|sway|^T\[|^T_", channel):
            warn(
                f"the deck has no slow drift (DiffQTF and NewmanApp are 0), which often rules "
                f"{channel} on a moored platform; switch one on in HydroDyn for a design value"
            )
        for axis, motion in zip("XY", MOTIONS, strict=False) if self.model.follows_platform else ():
            moved = max(_swing(run, motion, 0.0) for run in sound)
            reach = moved + max(abs(point[axis == "Y"]) for point in self.model.loaded_points)
            if reach > self.model.sea.number(f"{axis}_HalfWidth"):
                warn(
                    f"the platform moved to {axis.lower()} = {reach:.3g} m, outside the wave grid, "
                    f"where OpenFAST's waves are wrong; raise {axis}_HalfWidth in SeaState"
                )

    def _clock(self, wave: Ensemble, t: ArrayLike) -> Clock:
        """Short-crested waves cannot be tapered, so they start a lead-in earlier."""
        clock = Clock.of(wave, t)
        if Sea(wave.components).long_crested:
            return clock
        return clock.earlier(clock.dt * math.ceil(self.warm_up / clock.dt))

    def _job(self, wave: Ensemble, clock: Clock) -> Job:
        lead = clock.event + clock.window[0] or clock.event
        if clock.event < clock.period:
            raise InputError(
                f"t starts {clock.event:g} s before the event, and OpenFAST starts from rest; give "
                f"it a lead-in of {self.warm_up:g} s"
            )
        moved = self.model.follows_platform and self.model.structure
        x, y = (round(self.rest_of(name), 1) if moved else 0.0 for name in list(MOTIONS)[:2])
        scene, taper = scene_of(wave, clock, self.model, (x, y)), settling.taper(lead)
        identity = wave_key(wave), x + 0.0, y + 0.0, f"{taper:.9g}"
        return self._deck_job(identity, clock, lambda: sea_input(scene, wave, taper), {}, {})

    def _in_still_water(self, seconds: float, *, nudged: bool) -> SolverRun:
        main, start = dict[str, object](), dict[str, object]()
        if nudged and (structure := self.model.structure):
            start = {n: structure.number(n) + settling.NUDGES[n] for n in self.model.free_motions}
            if not self.model.main.number("MHK", 0):  # a tidal rotor gives buoyancy too
                main = dict.fromkeys(("CompInflow", "CompAero", "CompServo"), 0)
        event = seconds - _AFTER_LEAD_IN / 2
        clock = Clock(event=event, duration=seconds, dt=_STEP, period=40 * _STEP)
        job = self._deck_job("still water", clock, lambda: still_water(seconds), main, start)
        try:
            run = self._perform(job, clock)
        except RunFailed as failure:
            raise InputError(f"{self.deck} does not run in still water: {failure}") from failure
        if run.lost_at is not None:
            raise InputError(
                f"{self.deck} capsizes or blows up in still water, after {run.lost_at + event:.3g} "
                "s; mend the deck"
            )
        return run

    def _deck_job(
        self,
        waves: object,
        clock: Clock,
        sea: Callable[[], SeaInput],
        switches: Mapping[str, object],
        start: Mapping[str, object],
    ) -> Job:
        model = self.model
        changed = [self._main_cards(clock).with_values(switches)]
        if model.structure:
            changed.append(model.structure.with_values(start).with_channels(MOTIONS))
        # What each run fills in SeaState is no part of the deck's identity.
        blank = self._sea_cards(dict.fromkeys(_FILLED.split(), 0))
        digests = {c.path: hashlib.sha256(c.content).hexdigest() for c in (*changed, blank)}

        def run(folder: Path) -> None:
            given = sea()
            model.copy(folder, [*changed, self._sea_cards(given.values)])
            (folder / model.place(model.sea.path)).with_name(given.file).write_text(given.text)
            status = execute([str(self.program), str(self._main)], folder, self.timeout)
            if status and not self._capsized(folder):
                raise exit_failure(status, _complaint(log_tail(folder)))

        return Job((waves, self.version, list({**model.files, **digests}.values())), run)

    def _main_cards(self, clock: Clock) -> Cards:
        main, model = self.model.main, self.model
        step, form = main.number("DT"), int(main.number("OutFileFmt"))
        values: dict[str, object] = {
            "TMax": clock.duration,
            "TStart": 0,
            "OutFileFmt": _WITH_TEXT.get(form, form),
            "TabDelim": True,
            "OutFmt": '"ES15.7E2"',
            "Linearize": False,
        }
        if main.number("DT_Out", step) > clock.dt:
            values["DT_Out"] = step * max(1, math.floor(clock.dt / step + 1e-9))
        for name, cards in (("SeaStFile", model.sea), ("EDFile", model.structure)):
            if cards and Path(main.text(name)).is_absolute():  # which would lead out of the copy
                values[name] = f'"{os.path.relpath(cards.path, main.path.parent)}"'
        return main.with_values(values)

    def _sea_cards(self, values: Mapping[str, object]) -> Cards:
        sea = self.model.sea
        fixed: dict[str, object] = {"WaveDirMod": 0, "ConstWaveMod": 0}
        if sea.number("WvCrntMod", 0):
            if sea.number("CurrMod") or self.model.main.number("MHK", 0):
                raise InputError(
                    f"{sea.path} has WvCrntMod {sea.text('WvCrntMod')}, with which the current "
                    "changes the waves, so the event would not be the designed one; set it to 0"
                )
            fixed["WvCrntMod"] = 0
        return sea.with_values({**fixed, **values})

    @property
    def _main(self) -> Path:
        return self.model.place(self.model.main.path)

    @property
    def _channel(self) -> str:
        return self.channel

    def _read(self, folder: Path) -> Output:
        (name,) = self._kept(folder)
        return replace(read_output(folder / name), file=Path(name).name)

    def _kept(self, folder: Path) -> list[str]:
        return [self._main.with_suffix(".out").as_posix()]

    def _capsized(self, folder: Path) -> bool:
        """OpenFAST aborts at large angles. A numerical blow-up gets there within a second."""
        try:
            output = self._read(folder)
            angles = output.values[[output.column("PtfmRoll"), output.column("PtfmPitch")]]
        except InputError:
            return False
        heel, time = np.hypot(*angles), output.values[0]
        over = time[heel > _CAPSIZED]
        return bool(over.size and over[0] - time[heel > _HEELED][0] >= 1)


def _swing(run: SolverRun, channel: str, rest: float) -> float:
    return max(abs(run.peak(side, channel=channel)[0] - rest) for side in ("max", "min"))


def _find_program(given: str | os.PathLike[str] | None) -> tuple[str, str]:
    """Its full path, and its version with its precision."""
    if not (found := shutil.which(given or "openfast")):
        raise InputError(
            f"there is no program {os.fspath(given or 'openfast')!r}; install OpenFAST, as with "
            "conda install -c conda-forge openfast, or give its path as program (--openfast)"
        )
    try:
        said = subprocess.run(
            [found, "-v"], stdin=subprocess.DEVNULL, capture_output=True, timeout=60, check=False
        ).stdout.decode(errors="replace")
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"cannot start {found}: {error}") from error
    if not (version := re.search(r"OpenFAST-\S+", said)):
        raise InputError(f"{found} does not give a version of OpenFAST; give the right program")
    precision = re.search(r"Precision: (\w+)", said)
    return str(Path(found).absolute()), version[0] + (f" ({precision[1]})" if precision else "")


def _complaint(log: str) -> str:
    """OpenFAST wraps its error over several lines, and follows it with a banner."""
    before = re.split(r"OpenFAST encountered an error|Aborting OpenFAST", log)[0]
    before = re.sub("[\a\0]", "", before)
    text = " ".join(re.split(r"\n\s*\n", before.strip())[-1].split())
    return text[-400:]
