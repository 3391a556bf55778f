"""Design waves that hit one level exactly: `generate`, under the names that the papers use."""

from typing import Literal

from numpy.typing import ArrayLike

from dlg._types import Rng, Side
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum
from dlg.quadratic.response import QuadraticResponse
from dlg.waves.ensemble import Ensemble
from dlg.waves.generator import generate
from dlg.waves.request import USUAL_N


def mler(
    sea: Spectrum,
    rao: RAO | QuadraticResponse | None = None,
    *,
    level: float | None = None,
    exposure: float | str | None = None,
    risk: float | None = None,
    tev: float | None = None,
    side: Side | None = None,
    clumping: bool = False,
    components: int | ArrayLike | None = None,
    duration: float | str | None = None,
    depth: float | None = None,
) -> Ensemble:
    """The most likely extreme response wave, as an Ensemble of one.

    Its response is the target times the response's autocorrelation, so it is exactly the target
    at t = 0. A negative `level` gives a trough. The arguments are those of `generate`.
    """
    return generate(**locals(), method="mler")


def newwave(
    sea: Spectrum,
    *,
    level: float | None = None,
    exposure: float | str | None = None,
    risk: float | None = None,
    tev: float | None = None,
    side: Side | None = None,
    clumping: bool = False,
    components: int | ArrayLike | None = None,
    duration: float | str | None = None,
    depth: float | None = None,
) -> Ensemble:
    """The most likely shape of a crest `level` metres high: `mler` for the wave elevation."""
    return generate(**locals(), method="newwave")


def crrw(
    sea: Spectrum,
    rao: RAO | QuadraticResponse | None = None,
    *,
    level: float | None = None,
    exposure: float | str | None = None,
    risk: float | None = None,
    tev: float | None = None,
    side: Side | None = None,
    clumping: bool = False,
    n: int = USUAL_N,
    components: int | ArrayLike | None = None,
    duration: float | str | None = None,
    depth: float | None = None,
    rng: Rng = None,
    first: int = 0,
    threads: int | None = None,
) -> Ensemble:
    """Conditioned random response waves: random seas whose response peaks at the target at t = 0.

    A negative `level` gives troughs. The arguments are those of `generate`.
    """
    return generate(**locals(), method="crrw")


def constrained_newwave(
    sea: Spectrum,
    *,
    level: float | None = None,
    exposure: float | str | None = None,
    risk: float | None = None,
    tev: float | None = None,
    side: Side | None = None,
    clumping: bool = False,
    n: int = USUAL_N,
    components: int | ArrayLike | None = None,
    duration: float | str | None = None,
    depth: float | None = None,
    rng: Rng = None,
    first: int = 0,
    threads: int | None = None,
) -> Ensemble:
    """Random seas with a crest `level` metres high at t = 0: `crrw` for the wave elevation."""
    return generate(**locals(), method="constrained-newwave")


def regular_wave(
    sea: Spectrum,
    rao: RAO | None = None,
    *,
    level: float | None = None,
    exposure: float | str | None = None,
    risk: float | None = None,
    tev: float | None = None,
    side: Side | None = None,
    clumping: bool = False,
    omega: float | Literal["rao", "response"] = "rao",
    duration: float | str | None = None,
    depth: float | None = None,
) -> Ensemble:
    """The equivalent design wave: one regular wave whose response amplitude is the target.

    `omega` is its frequency in rad/s; or "rao" for the RAO's peak, among the frequencies that hold
    98 % of the response's variance; or "response" for the peak of the response spectrum. The wave
    travels on the RAO's heading, and lasts ten periods unless `duration` is given. The other
    arguments are those of `generate`.
    """
    return generate(**locals(), method="regular")
