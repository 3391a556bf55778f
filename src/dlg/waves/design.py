"""What every wave method starts from: components, the RAO at each, and the target in sigmas."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from dlg import _design
from dlg._types import Complex, Real, Side
from dlg.errors import held_warnings
from dlg.extremes.storms.clumps import ClumpedMaximum, simulated_width
from dlg.extremes.storms.target import checked_tev
from dlg.linear.components import Components
from dlg.linear.discretize import counted, on_one_heading
from dlg.linear.rao import RAO
from dlg.linear.response import core_case, response_spectra, water_depth
from dlg.linear.spectrum import Spectrum
from dlg.quadratic.pairs import PairTerms
from dlg.waves.request import Request


@dataclass(frozen=True, eq=False)
class Design:
    components: Components
    transfer: Complex
    sigma: float
    tev: float
    side: Side | None
    mean_wave: Real = field(default_factory=lambda: np.empty(0))
    """The amplitudes of the mean wave at the event, as `prepare_design` gives them."""

    @cached_property
    def response(self) -> Real:
        """The response's amplitudes."""
        return np.asarray(self.components.amplitude * np.abs(self.transfer))

    @cached_property
    def lead(self) -> Real:
        """What to take from a response phase to get the wave's. A trough is half a turn on."""
        return np.angle(self.transfer) + (math.pi if self.side == "min" else 0.0)


@dataclass(frozen=True, eq=False)
class WavePlan:
    """All that a method works out before it draws."""

    design: Design
    draw: Callable[[Request], tuple[Real, Real]]
    """The amplitudes and phases of the incident waves."""
    lam: Real | None = None
    crest: bool = False
    """Whether fixed amplitudes have a true crest at t = 0."""
    others: Complex | None = None
    event: dict[str, Any] | None = None
    """For an event of several responses: the others' RAOs, and what `Provenance.event` holds."""
    pairs: PairTerms | None = None
    quadratic: dict[str, Any] | None = None
    cutoff: float | None = None
    """For a quadratic response: its second-order part, and what `Provenance` holds of it."""

    @classmethod
    def focused(cls, design: Design, amplitude: Real) -> "WavePlan":
        """One wave, in which every component of the response peaks at t = 0."""
        phase = (math.pi - design.lead) % (2 * math.pi) - math.pi
        return cls(design, lambda _: (amplitude, phase[None]))


def prepare_design(sea: Spectrum, rao: RAO, request: Request, keep_sea: bool = False) -> Design:
    """`keep_sea` asks for so many components that fixed amplitudes leave the sea its Hs."""
    depth, raos = water_depth(rao, request.depth), on_one_heading([rao, *request.also])
    count, given = counted(request.components)
    kind = "regular" if request.method == "regular" else "joint" if keep_sea else None
    frequency = {"rao": 0, "response": -1}.get(str(request.omega), request.omega)
    asked = request.for_core() | {"duration": request.duration, "depth": depth, "omega": frequency}
    asked |= {"components": count, "method": _design.METHODS.get(kind)}
    clumped = _clumped_tev(sea, raos, depth, request) if request.clumping else 0
    band = 0 if count else request.band or 0
    found = core_case(sea, raos, depth).design(asked, given, band, clumped)
    omega, amplitude, direction, transfer, duration, mean_wave, figures = found
    waves = Components(omega, amplitude, direction, rao.heading, rao.speed, depth, duration.item())
    sigma, tev = figures.tolist()
    return Design(waves, transfer.view(complex)[: omega.size], sigma, tev, request.side, mean_wave)


def _clumped_tev(sea: Spectrum, raos: list[RAO], depth: float, request: Request) -> float:
    """An exposure's target with groups of crests allowed for. It is 0 for other targets."""
    if request.exposure is None:
        return 0
    with held_warnings():  # the design gives them
        spectrum = response_spectra(sea, raos, depth, crossings=True)[0]
    m0, m2 = spectrum.moment(0), spectrum.moment(2)
    alone, cycles = request.in_sigmas(m0, m2), request.exposure * math.sqrt(m2 / m0) / (2 * math.pi)
    law = ClumpedMaximum(cycles, simulated_width(spectrum, request.exposure))
    return checked_tev(min(alone, law.tev(request.risk)), "exposure")
