"""Released module paths whose contents now live elsewhere. Imports and pickles still find them."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType


def _into(old: str, new: str, names: str) -> dict[str, tuple[str, ...]]:
    return {f"{old}.{name}": (f"{new}.{name}",) for name in names.split()}


# Each old path, and the modules that hold its names now. All are relative to dlg.
MOVED = {
    **_into("extremes", "extremes.storms", "crossings fits hermite target"),
    "extremes.storm": ("extremes.storms.storm", "extremes.storms.short_term"),
    **_into("extremes", "extremes.lifetimes", "climate lifetime operation sweep"),
    **_into("extremes", "extremes.regions", "boundaries combined_loads nearest_points outcrossing"),
    **_into("io.export", "solvers", "folder scene"),
    "io.export.writer": ("solvers.writer", "_text"),
    **_into("io.export", "solvers.writers", "openfast orcaflex tables tanks wecsim"),
    "io.options": ("io.asking",),
    "campaign.folder": ("campaign.workspace",),
    "campaign.runner": ("campaign.stages",),
    "campaign.summary": ("campaign.summary_csv",),
    "cli.results": ("cli.ensembles",),
    "extremes.records": ("extremes.storms.record_statistics",),
    "io.durations": ("linear.units",),
    "linear.algebra": ("linear.rao", "linear.filters"),
    "linear.echo": ("linear.discretize",),
    "linear.mixed_seas": ("linear.spectrum",),
    "waves.case": ("waves.design",),
    "waves.groups": ("waves.group_design", "waves.group_search"),
    "waves.slepian": ("waves.methods.slepian",),
    "io.export": ("solvers.export",),
    "io.export.run": ("solvers.export",),
}


class _Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("dlg.") or name[4:] not in MOVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(MOVED[module.__name__[4:]]):
            names = vars(importlib.import_module(f"dlg.{home}"))
            vars(module).update({key: names[key] for key in names if not key.startswith("__")})


def install() -> None:
    sys.meta_path.append(_Finder())
