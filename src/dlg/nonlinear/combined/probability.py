"""The probability that combined loads cross a failure surface."""

from collections.abc import Sequence
from typing import Literal

from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Rng
from dlg.errors import InputError
from dlg.linear.rao import RAO
from dlg.linear.spectrum import Spectrum
from dlg.linear.units import seconds
from dlg.nonlinear.combined.loads import Loads
from dlg.nonlinear.combined.margin import Margin, MarginFunction
from dlg.nonlinear.combined.nldlg import nl_dlg
from dlg.nonlinear.combined.references import monte_carlo, subset
from dlg.nonlinear.combined.result import FailureProbability
from dlg.nonlinear.runner import Report, reporting
from dlg.waves.seeds import seed_from


def failure_probability(
    sea: Spectrum,
    raos: Sequence[RAO],
    margin: MarginFunction,
    *,
    exposure: float | str,
    method: Literal["nl-dlg", "monte-carlo", "subset"] = "nl-dlg",
    n: int | None = None,
    surrogates: ArrayLike | None = None,
    calibrate: bool = False,
    depth: float | None = None,
    progress: bool | Report | None = None,
    rng: Rng = None,
) -> FailureProbability:
    """Give the probability that a structure under several linear loads fails in an exposure.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    raos : list of RAO
        An RAO for each load, all for one heading and speed.
    margin : callable
        A function that takes one array for each load, in its RAO's unit, and works element by
        element. It is positive where the structure fails.
    exposure : float or str
        The time spent in the sea, in seconds or as text such as ``"3h"``.
    method : {"nl-dlg", "monte-carlo", "subset"}, default "nl-dlg"
        ``"nl-dlg"`` runs short waves for a few surrogate processes, after Seyffert (2018).
        ``"monte-carlo"`` runs whole exposures, and ``"subset"`` is subset simulation.
    n : int, optional
        For NL-DLG this is the number of waves, by default enough for an interval within 0.01 and
        within 10 %. For Monte Carlo it is the number of exposures (1,000 by default), and for
        subset simulation the runs at each level (10,000).
    surrogates : array_like, optional
        Up to 12 rows of weights on the loads, each load being divided by its standard deviation. By
        default they are found from the most probable points of the failure surface.
    calibrate : bool, default False
        Whether to take the surrogates' extremes from short simulations, and not from their spectral
        moments.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.
    progress : bool or callable, optional
        True for a progress bar, or a function that is called with the runs done and the runs
        expected. By default there is a bar if standard error is a terminal. NL-DLG has none.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.

    Returns
    -------
    FailureProbability
        The probability with its 95 % interval, and a sample of the waves that cause failure.
    """
    exposure = seconds("exposure", exposure)
    _checks.choice("method", method, ("nl-dlg", "monte-carlo", "subset"))
    n = None if n is None else _checks.count("n", n, least=100 if method == "nl-dlg" else 1)
    if method != "nl-dlg" and (surrogates is not None or calibrate):
        raise InputError(f"method {method!r} has no surrogates; leave out surrogates and calibrate")
    seed = seed_from(rng)
    checked = Margin(margin, Loads.build(sea, raos, exposure, depth))
    if method == "nl-dlg":
        return nl_dlg(checked, exposure, n, surrogates, calibrate, seed)
    with reporting(progress, method) as report:
        if method == "subset":
            return subset(checked, exposure, n or 10_000, seed, report)
        return monte_carlo(checked, exposure, n or 1000, seed, report)
