"""The table of wave methods. It imports none of them, so that `dlg --help` stays quick."""

from dataclasses import dataclass
from typing import Literal

_TARGET = ("exposure", "risk", "tev", "level", "clumping")


@dataclass(frozen=True)
class Method:
    module: str
    """The file in this folder whose ``plan(sea, rao, request)`` returns a `WavePlan`."""
    options: tuple[str, ...]
    """Those that it takes of the options that only some methods do."""
    law: Literal["largest of m", "largest crest", "level", "event"]
    """What its extremes follow, and what the self-check holds them to."""
    about: str
    of_elevation: str | None = None
    """Its name when the response is the wave itself."""
    needs: tuple[str, ...] = ()
    """For an event, the options that say what it is, in place of a target."""
    quadratic: str | None = None
    """The method that stands for it with a quadratic response, which has no fixed amplitudes."""

    @property
    def takes(self) -> tuple[str, ...]:
        """Its options, with those of the target."""
        return (*self.options, *self.needs, *(() if self.law == "event" else _TARGET))


_GRID = ("components", "also")
_RANDOM = (*_GRID, "n", "first")
METHODS = {
    "joint": Method(
        "phases",
        (*_RANDOM, "raw"),
        "largest crest",
        "phases from their exact law",
        quadratic="slepian",
    ),
    "subplex": Method("phases", (*_RANDOM, "raw"), "largest of m", "fitted phases (Alford, Kim)"),
    "slepian": Method(
        "slepian", _RANDOM, "largest crest", "random amplitudes too", quadratic="slepian"
    ),
    "crrw": Method(
        "slepian",
        _RANDOM,
        "level",
        "random seas at the level",
        "constrained-newwave",
        quadratic="crrw",
    ),
    "mler": Method(
        "most_likely", _GRID, "level", "the most likely wave", "newwave", quadratic="mler"
    ),
    "regular": Method("most_likely", ("omega",), "level", "one regular wave"),
    "conditioned": Method("events", _RANDOM, "event", "responses at values", needs=("values",)),
    "most-likely": Method("events", _GRID, "event", "their one likeliest wave", needs=("values",)),
    "crossing": Method(
        "events",
        (*_RANDOM, "risk"),
        "event",
        "the fastest crossing of a level",
        needs=("through", "direction", "exposure"),
    ),
    "exit": Method(
        "events", (*_RANDOM, "exposure"), "event", "exits from a safe region", needs=("boundary",)
    ),
}
METHODS |= {method.of_elevation: method for method in METHODS.values() if method.of_elevation}

HELP = " ".join(
    f"{name}: {'the same for the wave itself' if name == m.of_elevation else m.about}."
    for name, m in sorted(METHODS.items(), key=lambda row: [*METHODS.values()].index(row[1]))
)
