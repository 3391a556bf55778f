"""What every format provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Literal

import numpy as np

from dlg._types import Real
from dlg.solvers.scene import Scene, Wave


class Writer(ABC):
    """Writes waves for one solver. Making one refuses a scene that the format cannot hold."""

    title: ClassVar[str]
    suffix: ClassVar[str]
    """What follows a wave's name: an extension, or a path within its own folder."""
    directional: ClassVar[bool] = True
    """Each component may have its own direction."""
    tank: ClassVar[bool] = False
    ramped: ClassVar[bool] = True
    under_way: ClassVar[bool] = True
    """The solver can move the ship at a steady speed. If not, the body stays at the origin."""
    second_order: ClassVar[Literal["series", "solver"] | None] = None
    """At order 2 the files hold it, or they stay linear and the solver is told to add it."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene

    @abstractmethod
    def content(self, wave: Wave) -> str | bytes:
        """The whole file."""

    @abstractmethod
    def settings(self, file: str) -> dict[str, str]:
        """The solver's inputs that the files assume, with `file` as the example."""

    def notes(self) -> list[str]:
        """What else the user must know, in full sentences."""
        return []

    def extra_files(self) -> dict[str, str]:
        return {}


def number(value: float) -> str:
    return f"{value + 0.0:.15g}"


def rows(columns: Sequence[Real], separator: str = " ", digits: int = 15) -> str:
    """Lines of numbers, with no blank line after them."""
    table = np.column_stack(columns) + 0.0  # no negative zeros
    line = separator.join([f"%.{digits}g"] * len(columns)) + "\n"
    return (line * len(table)) % tuple(table.ravel().tolist())


def with_unit(label: str, unit: str) -> str:
    """A CSV header cell. The unit loses whatever could end the cell or start a formula."""
    unit = "".join(c for c in unit if c.isalnum() or c in " /^.*-%°·").strip()
    return f"{label} [{unit}]" if unit else label
