"""From a lifetime's wave climate to design waves at the T-year level."""

from typing import Any, TypedDict, Unpack

from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Rng, Side
from dlg.errors import InputError, noted_warnings
from dlg.extremes.lifetimes.climate import OfHs
from dlg.extremes.lifetimes.lifetime import DesignCondition, LongTerm
from dlg.extremes.lifetimes.operation import Profile, Seas, long_term
from dlg.linear.rao import RAO
from dlg.quadratic.response import QuadraticResponse
from dlg.waves.ensemble import Ensemble
from dlg.waves.generator import make_waves
from dlg.waves.methods import METHODS
from dlg.waves.provenance import Provenance
from dlg.waves.request import USUAL_N, Request


class Statistics(TypedDict, total=False):
    """The options of `long_term`."""

    headings: Profile | None
    speeds: Profile | None
    voyage: bool
    skewness: OfHs
    kurtosis: OfHs
    mean: float
    at_sea: float
    depth: float | None
    cutoff: float | None
    storm: float | str | None
    crests: str | None


def lifetime_waves(
    climate: Seas | LongTerm,
    rao: RAO | QuadraticResponse | None = None,
    *,
    years: float,
    side: Side = "max",
    n: int = USUAL_N,
    method: str = "joint",
    raw: bool = False,
    components: int | ArrayLike | None = None,
    duration: float | str | None = None,
    rng: Rng = None,
    threads: int | None = None,
    **statistics: Unpack[Statistics],
) -> Ensemble:
    """Make design waves for a return period, in the sea and on the heading that contribute most.

    If a linear response has a mean or is not Gaussian, the waves aim at the linear level that is
    equally rare.

    Parameters
    ----------
    climate : Climate or ScatterDiagram or SeaStates or list of Spectrum or LongTerm
        The sea states, as for `dlg.extremes.long_term`. Or give that function's result, and no
        `rao`.
    rao : RAO or QuadraticResponse, optional
        The response, which must cover the headings and speeds. The default is the wave elevation.
    years : float
        The return period, in years.
    side : {"max", "min"}, default "max"
        Whether the extreme is a crest or a trough.
    n : int, default 1000
        The number of waves.
    method : str, default "joint"
        Any method of `generate`. By default the extremes scatter about the level as lifetime maxima
        in that sea would. The methods ``"mler"``, ``"newwave"`` and ``"regular"`` make one wave,
        whatever `n` is.
    raw : bool, default False
        Whether to follow Alford's thesis, as for `generate`.
    components : int or array_like, optional
        The number of wave components, or their frequencies in rad/s. By default dlg chooses them.
    duration : float or str, optional
        The length of record that must not repeat, in seconds or as text such as ``"10min"``. The
        default is 30 peak periods.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.
    **statistics
        The options of `dlg.extremes.long_term`, such as `headings`, `speeds`, `skewness` and
        `depth`.

    Returns
    -------
    Ensemble
        The waves. Their ``provenance.lifetime`` holds the level and the condition that was chosen.
    """
    sign = 1 if _checks.choice("side", side, ("max", "min")) == "max" else -1
    several = "n" in METHODS[_checks.choice("method", method, METHODS)].options
    asked: dict[str, Any] = {
        "method": method,
        "n": n if several else None,
        "rng": rng,
        "threads": threads,
    }
    asked |= {"raw": raw, "components": components, "duration": duration}
    with noted_warnings() as messages:
        life = _long_term(climate, rao, statistics)
        worst = (life if sign > 0 else life.mirrored()).design_condition(years)
        if worst.rao is None:
            raise InputError("waves need phases, which an HsRelation lacks; give an RAO")
        level = worst.tev * worst.sigma
        if isinstance(worst.rao, QuadraticResponse):
            level = worst.level - sign * life.mean
        asked |= {"level": sign * level, "depth": life.depth}
        waves = make_waves(worst.sea, worst.rao, Request.of(asked))
    found = {"years": float(years), **describe(worst), "level": sign * worst.level}
    return waves.noting(Provenance(lifetime=found, warnings=tuple(messages)))


def describe(condition: DesignCondition) -> dict[str, Any]:
    """A condition in values that JSON can hold."""
    sea = {"sea": repr(condition.sea), "hs": condition.sea.hs, "tp": condition.sea.tp}
    names = ("heading", "speed", "probability", "share", "sigma", "tz", "tev", "exposure")
    return sea | {name: getattr(condition, name) for name in names}


def _long_term(
    climate: Seas | LongTerm, rao: RAO | QuadraticResponse | None, statistics: Statistics
) -> LongTerm:
    if not isinstance(climate, LongTerm):
        return long_term(climate, rao, **statistics)
    if rao is not None or statistics:
        extra = "rao" if rao is not None else next(iter(statistics))
        raise InputError(f"{extra} is already fixed by the long-term statistics; leave it out")
    return climate
