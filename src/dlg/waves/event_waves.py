"""Design waves for an event of several responses: `generate`, with the event as its arguments."""

from collections.abc import Sequence
from typing import Literal, TypedDict, Unpack

from numpy.typing import ArrayLike

from dlg._types import Rng
from dlg.errors import InputError
from dlg.extremes.regions.boundary import Boundary
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum
from dlg.waves.ensemble import Ensemble
from dlg.waves.generator import generate


class DrawKeywords(TypedDict, total=False):
    n: int
    rng: Rng
    components: int | ArrayLike | None
    duration: float | str | None
    depth: float | None
    first: int
    threads: int | None


def conditioned_waves(
    sea: Spectrum,
    conditions: Sequence[tuple[RAO, float]],
    *,
    most_likely: bool = False,
    **options: Unpack[DrawKeywords],
) -> Ensemble:
    """Make random seas in which each of several responses has its own value at t = 0.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    conditions : list of tuple
        Pairs of a response and its value, in the response's unit.
    most_likely : bool, default False
        Whether to give only the one most likely wave, which is the mean of the random ones.
    **options
        The options `n`, `rng`, `components`, `duration`, `depth`, `first` and `threads` of
        `generate`.

    Returns
    -------
    Ensemble
        Waves whose own response is the first. Their summary says how likely the combination is.
    """
    try:
        (rao, *also), values = zip(*conditions, strict=True)
    except (TypeError, ValueError):
        raise InputError("conditions must be a list of one or more pairs (RAO, value)") from None
    method = "most-likely" if most_likely else "conditioned"
    return generate(sea, rao, method=method, also=also, values=values, **options)


def crossing_waves(
    sea: Spectrum,
    rao: RAO | None = None,
    *,
    through: float,
    direction: Literal["up", "down"],
    exposure: float | str,
    risk: float | None = None,
    also: Sequence[RAO] = (),
    **options: Unpack[DrawKeywords],
) -> Ensemble:
    """Make random seas in which a response passes a level at the exposure's fastest speed.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO, optional
        The response. The default is the wave elevation, seen from a point at rest in head seas.
    through : float
        The level that is passed at t = 0, in the response's unit.
    direction : {"up", "down"}
        Whether the response rises or falls through it.
    exposure : float or str
        The time spent in the sea, in seconds or as text such as ``"3h"``. The speeds scatter as the
        fastest of real exposures do.
    risk : float, optional
        If it is given, every wave has the speed that is exceeded with this probability in the
        exposure.
    also : list of RAO, optional
        Other responses that the components must resolve, so that `Ensemble.response` can give them.
    **options
        The options `n`, `rng`, `components`, `duration`, `depth`, `first` and `threads` of
        `generate`.

    Returns
    -------
    Ensemble
        Waves whose summary gives the number of crossings to expect, and their speeds.
    """
    return generate(
        sea,
        rao,
        method="crossing",
        through=through,
        direction=direction,
        exposure=exposure,
        risk=risk,
        also=also,
        **options,
    )


def exit_waves(
    sea: Spectrum,
    raos: RAO | Sequence[RAO],
    boundary: Boundary,
    *,
    exposure: float | str | None = None,
    **options: Unpack[DrawKeywords],
) -> Ensemble:
    """Make random seas in which several responses leave a safe region at t = 0, as in a storm.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    raos : RAO or list of RAO
        The responses, in the boundary's order.
    boundary : Boundary
        The limit of the safe region, as a `dlg.extremes.Boundary`.
    exposure : float or str, optional
        The time spent in the sea, in seconds or as text such as ``"3h"``. It gives the number of
        exits to expect.
    **options
        The options `n`, `rng`, `components`, `duration`, `depth`, `first` and `threads` of
        `generate`.

    Returns
    -------
    Ensemble
        Waves whose own response is the first. Their summary says how often such exits come.
    """
    listed = list(raos) if isinstance(raos, Sequence) else [raos]
    if not listed:
        raise InputError("raos must be a list of one or more dlg.RAO")
    rao, *also = listed
    return generate(
        sea, rao, method="exit", also=also, boundary=boundary, exposure=exposure, **options
    )
