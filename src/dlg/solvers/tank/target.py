"""What an export asked of one run, kept beside it for `correct` and `collect`."""

import json
import math
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from dlg._types import Complex
from dlg._version import __version__
from dlg.errors import InputError
from dlg.linear.components import Components
from dlg.solvers.folder import TARGETS, wave_number_in
from dlg.solvers.scene import Scene, Sea
from dlg.solvers.tank.basin import Tank
from dlg.solvers.tank.economy import judged_linearly
from dlg.waves.ensemble import Ensemble
from dlg.waves.provenance import Provenance

_FORMAT = 1
_FROM_THE_WAVE = ("sea", "transfer", "pairs", "unit", "tank")
_LABELS = ("sigma", "tev", "method", "side", "name", "unit")


@dataclass(frozen=True, eq=False)
class Pass:
    """A probe's record that has been used, and the components that were written because of it."""

    digest: str
    drive: Complex


@dataclass(frozen=True, eq=False)
class RunTarget:
    format: str
    file: str
    """The wave's own, within the folder."""
    scene: Scene
    wave: Ensemble
    order: int
    """Of the elevation that a probe is expected to show."""
    passes: tuple[Pass, ...] = ()

    @property
    def name(self) -> str:
        return Path(self.file).parts[0].partition(".")[0]

    @property
    def path(self) -> str:
        return f"{TARGETS}/{self.name}.json"

    @property
    def components(self) -> Complex:
        """Of the wave that is asked for, with its event at t = 0."""
        return np.ravel(self.wave.amplitude * np.exp(1j * self.wave.phase))

    def text(self) -> str:
        wave, scene = self.wave, self.scene
        state = {
            "format": _FORMAT,
            "dlg": __version__,
            "export": self.format,
            "file": self.file,
            "scale": wave.provenance.scale,
            "order": self.order,
            "cutoff": scene.cutoff or wave.cutoff,
            "weight": wave.weight,
            "tank": scene.tank and asdict(scene.tank),
            "scene": _values(scene, _FROM_THE_WAVE),
            "labels": {name: getattr(wave, name) for name in _LABELS},
            "sea": _values(wave.components),
            "transfer": _parts(wave.transfer),
            "wave": _parts(self.components),
            "passes": [[each.digest, _parts(each.drive)] for each in self.passes],
        }
        return json.dumps(state, default=lambda array: array.tolist())

    @classmethod
    def read(cls, path: Path) -> "RunTarget":
        try:
            state = json.loads(path.read_text("utf-8"))
            if state["format"] > _FORMAT:
                raise InputError(f"it was written by dlg {state['dlg']}; upgrade to open it")
            sea, values = Components(**_finite(state["sea"])), _complex(state["wave"])
            wave = Ensemble(
                components=sea,
                amplitude=np.abs(values),
                phase=np.angle(values)[None],
                transfer=_complex(state["transfer"]),
                weight=state["weight"],
                inputs=Provenance(scale=state["scale"], cutoff=state["cutoff"]).as_inputs(),
                **state["labels"],
            )
            scene = Scene(
                sea=Sea(sea),
                transfer=wave.transfer,
                unit=wave.unit,
                tank=state["tank"] and Tank(**state["tank"]),
                **_finite(state["scene"]),
            )
            passes = tuple(Pass(digest, _complex(drive)) for digest, drive in state["passes"])
            target = cls(state["export"], state["file"], scene, wave, state["order"], passes)
            if target.name != path.stem or ".." in Path(target.file).parts:
                raise ValueError(f"it is about {target.file}")
        except InputError as error:
            raise InputError(f"cannot read {path}: {error}") from None
        except (OSError, ValueError, KeyError, TypeError, IndexError) as error:
            raise InputError(
                f"{path} is damaged ({type(error).__name__}: {error}); restore it, or export again"
            ) from error
        return target


def target_texts(format: str, names: list[str], scene: Scene, waves: Ensemble) -> dict[str, str]:
    """The files that hold the targets of an export, by their paths in its folder."""
    order = 2 if scene.cutoff else waves.provenance.order or 1
    named = zip(names, judged_linearly(waves), strict=True)
    targets = (RunTarget(format, name, scene, wave, order) for name, wave in named)
    return {target.path: target.text() for target in targets}


def target_files(folder: Path) -> dict[int, Path]:
    """By the waves' numbers."""
    found = {wave_number_in(path): path for path in sorted(folder.glob(f"{TARGETS}/wave_*.json"))}
    if not found:
        raise InputError(
            f"{folder} holds no waves for a tank; give a folder that dlg export or dlg screen "
            "wrote in a tank's format, at a model's scale, or from chosen waves"
        )
    return found


def find_target(folder: Path, number: int) -> RunTarget:
    files = target_files(folder)
    if number not in files:
        last = files[max(files)].stem
        raise InputError(f"{folder} holds no wave {number}; its last is {last}")
    return RunTarget.read(files[number])


def _values(thing: Scene | Components, skipped: tuple[str, ...] = ()) -> dict[str, Any]:
    """Deep water is null, since JSON has no infinity."""
    values = {f.name: getattr(thing, f.name) for f in fields(thing) if f.name not in skipped}
    return values | {"depth": thing.depth if math.isfinite(thing.depth) else None}


def _finite(values: dict[str, Any]) -> dict[str, Any]:
    return values | {"depth": values["depth"] or math.inf}


def _parts(values: Complex) -> list[Any]:
    return [values.real, values.imag]


def _complex(parts: list[list[float]]) -> Complex:
    return np.asarray(np.array(parts[0], float) + 1j * np.array(parts[1], float))
