"""A wave as SeaState takes it, and whether the deck's wave grid can carry it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dlg._types import Real
from dlg.errors import InputError, warn
from dlg.solvers.openfast.deck import Deck
from dlg.solvers.result import Clock
from dlg.solvers.scene import Scene, Sea, Wave, depth_change, wrapped
from dlg.solvers.writers.openfast import ComponentFile, elevation_text, fft_length, tapering
from dlg.waves.ensemble import Ensemble

ROOT = "dlg_wave"
_MARGIN_PERIODS = 3  # of full sea after the run, since a hull feels a wave before it arrives
_SECOND_ORDER = ("WvSumQTF", "WvDiffQTF")
_DOUBTFUL_LOSS, _MOST_LOSS = 0.02, 0.1


@dataclass(frozen=True)
class SeaInput:
    file: str
    text: str
    values: Mapping[str, object]
    """For SeaState's input file."""


def still_water(seconds: float) -> SeaInput:
    """As a series of zeros: WaveMod 0 would clash with the deck's second-order settings."""
    t = 0.25 * np.arange(fft_length(4 * seconds) + 1.0)
    return _series(t, np.zeros(t.size), 0.0)


def scene_of(wave: Ensemble, clock: Clock, deck: Deck, place: tuple[float, float]) -> Scene:
    """The event at the platform's `place`, with the waves turned to meet its bow."""
    sea = Sea(wave.components)
    if sea.components.speed:
        raise InputError(
            f"the waves were made for a speed of {sea.components.speed:g} m/s, and a platform in "
            "OpenFAST stays where it is; make them with no speed"
        )
    if (change := depth_change(sea, deck.depth)) > 0.01:
        raise InputError(
            f"the deck's depth is {deck.depth:g} m, where the waves' lengths differ by "
            f"{change:.0%} from those that they were made with; make them with "
            f"depth={deck.depth:g} (--depth)"
        )
    if wave.provenance.order == 2 and wave.tev and not all(map(deck.sea.flag, _SECOND_ORDER)):
        warn(
            "the waves reach their design value only with their second order; set "
            f"{' and '.join(_SECOND_ORDER)} to True in {deck.sea.path}"
        )
    scene = Scene(
        sea=sea,
        transfer=wave.transfer,
        unit=wave.unit,
        time=clock.event,
        x=place[0],
        y=place[1],
        direction=float(wrapped(sea.heading + deck.bow)),
        depth=deck.depth,
        ramp=0.0,
        duration=clock.duration,
        dt=sea.time_step(),
    )
    _check_grid(deck, scene)
    return scene


def sea_input(scene: Scene, wave: Ensemble, taper: float) -> SeaInput:
    """OpenFAST has no ramp, and takes its record as periodic, so both ends are tapered."""
    one = Wave(wave.amplitude.ravel(), wave.phase[0])
    if not scene.sea.long_crested:  # a series has one direction, and components have no taper
        writer = ComponentFile(scene)
        values = {"WaveMod": 7, "WvKinFile": f'"{ROOT}.Comp"', **_timing(writer.period, scene.dt)}
        return SeaInput(f"{ROOT}.Comp", writer.content(one), values)
    travel = scene.sea.travel_time(math.hypot(scene.x, scene.y), scene.depth)
    length = scene.duration + _MARGIN_PERIODS * scene.sea.period + travel + taper
    t = scene.dt * np.arange(fft_length(length / scene.dt) + 1.0)
    return _series(t, scene.elevation_at_origin(one, t) * tapering(t, taper), scene.direction)


def _series(t: Real, elevation: Real, direction: float) -> SeaInput:
    values = {"WaveMod": 5, "WvKinFile": f'"{ROOT}"', "WaveDir": direction}
    timing = _timing(float(t[-1]), float(t[1]))
    return SeaInput(f"{ROOT}.Elev", elevation_text(t, elevation), {**values, **timing})


def _timing(period: float, dt: float) -> dict[str, object]:
    return {"WaveTMax": period, "WaveDT": dt, "WvLowCOff": 0, "WvHiCOff": math.ceil(math.pi / dt)}


def _check_grid(deck: Deck, scene: Scene) -> None:
    """OpenFAST interpolates the waves linearly between nodes, and is silently wrong outside."""
    if not deck.loaded_points:
        return
    points = np.add(deck.loaded_points, (scene.x, scene.y))
    for axis, along, k in zip("XY", points.T, scene.wave_vectors.T, strict=True):
        half, nodes = deck.sea.number(f"{axis}_HalfWidth"), deck.sea.number(f"N{axis}")
        if (reach := float(np.abs(along).max())) > half:
            raise InputError(
                f"the platform reaches {axis.lower()} = {reach:.3g} m, outside the wave grid of "
                f"{deck.sea.path}; raise {axis}_HalfWidth from {half:g} m, with room to move"
            )
        step = half / max(1, nodes - 1)
        # A platform that moves through the grid is at times midway between nodes.
        part = np.full(1, 0.5) if deck.follows_platform else along / step % 1
        kept = np.abs(1 - part[:, None] + part[:, None] * np.exp(1j * k * step)) @ scene.sea.shares
        if (loss := 1 - float(kept.min())) > _DOUBTFUL_LOSS:
            needed = math.ceil(1 + (nodes - 1) * math.sqrt(2 * loss / _DOUBTFUL_LOSS))
            message = (
                f"the wave grid of {deck.sea.path} has nodes {step:.3g} m apart, between which the "
                f"waves are {loss:.0%} low; raise N{axis} to {needed}"
            )
            if loss > _MOST_LOSS:
                raise InputError(message)
            warn(message)
