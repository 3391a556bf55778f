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
    """Make the most likely extreme response (MLER) wave: the mean shape of the waves at a target.

    For a linear response, its response is the target times the autocorrelation, so it is exactly
    the target at t = 0.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO or QuadraticResponse, optional
        The response. The default is the wave elevation, seen from a point at rest in head seas.
    level : float, optional
        The target in the response's unit. A negative level is a trough.
    exposure : float or str, optional
        The time in this sea, in seconds or as text such as ``"3h"``. The target is then the most
        probable extreme of that time. Give one of `exposure`, `tev` and `level`.
    risk : float, optional
        With `exposure`, this makes the target the extreme that is exceeded with this probability.
    tev : float, optional
        The target extreme value (TEV), in standard deviations of the response.
    side : {"max", "min"}, optional
        Whether the extreme is a crest or a trough. The default is a crest, unless `level` is
        negative.
    clumping : bool, default False
        Whether to count a group of high crests once, as a narrow-band response needs.
    components : int or array_like, optional
        The number of wave components, or their frequencies in rad/s. By default dlg chooses them.
    duration : float or str, optional
        The length of record that must not repeat, in seconds or as text such as ``"10min"``. The
        default is 30 peak periods.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.

    Returns
    -------
    Ensemble
        An ensemble of one wave.

    Examples
    --------
    >>> wave = dlg.mler(dlg.jonswap(hs=6, tp=11), dlg.cort_bending(), level=1e9)
    >>> round(float(wave.extremes[0]) / 1e9, 3)
    1.0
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
    """Make the most likely shape of a high wave crest (NewWave), which is `mler` for the wave.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    level : float, optional
        The height of the crest, in metres. A negative level is a trough.
    exposure : float or str, optional
        The time in this sea, in seconds or as text such as ``"3h"``. The target is then the most
        probable extreme of that time. Give one of `exposure`, `tev` and `level`.
    risk : float, optional
        With `exposure`, this makes the target the extreme that is exceeded with this probability.
    tev : float, optional
        The target extreme value (TEV), in standard deviations of the response.
    side : {"max", "min"}, optional
        Whether the extreme is a crest or a trough. The default is a crest, unless `level` is
        negative.
    clumping : bool, default False
        Whether to count a group of high crests once, as a narrow-band response needs.
    components : int or array_like, optional
        The number of wave components, or their frequencies in rad/s. By default dlg chooses them.
    duration : float or str, optional
        The length of record that must not repeat, in seconds or as text such as ``"10min"``. The
        default is 30 peak periods.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.

    Returns
    -------
    Ensemble
        An ensemble of one wave.
    """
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
    """Make conditioned random response waves: random seas whose response peaks at the target.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO or QuadraticResponse, optional
        The response. The default is the wave elevation, seen from a point at rest in head seas.
    level : float, optional
        The target in the response's unit. A negative level is a trough.
    exposure : float or str, optional
        The time in this sea, in seconds or as text such as ``"3h"``. The target is then the most
        probable extreme of that time. Give one of `exposure`, `tev` and `level`.
    risk : float, optional
        With `exposure`, this makes the target the extreme that is exceeded with this probability.
    tev : float, optional
        The target extreme value (TEV), in standard deviations of the response.
    side : {"max", "min"}, optional
        Whether the extreme is a crest or a trough. The default is a crest, unless `level` is
        negative.
    clumping : bool, default False
        Whether to count a group of high crests once, as a narrow-band response needs.
    n : int, default 1000
        The number of waves.
    components : int or array_like, optional
        The number of wave components, or their frequencies in rad/s. By default dlg chooses them.
    duration : float or str, optional
        The length of record that must not repeat, in seconds or as text such as ``"10min"``. The
        default is 30 peak periods.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    first : int, default 0
        The number of this seed's waves to skip, which costs nothing.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.

    Returns
    -------
    Ensemble
        Waves that each give exactly the target at t = 0.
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
    """Make random seas that each hold a wave crest of a given height, which is `crrw` for the wave.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    level : float, optional
        The height of the crest, in metres. A negative level is a trough.
    exposure : float or str, optional
        The time in this sea, in seconds or as text such as ``"3h"``. The target is then the most
        probable extreme of that time. Give one of `exposure`, `tev` and `level`.
    risk : float, optional
        With `exposure`, this makes the target the extreme that is exceeded with this probability.
    tev : float, optional
        The target extreme value (TEV), in standard deviations of the response.
    side : {"max", "min"}, optional
        Whether the extreme is a crest or a trough. The default is a crest, unless `level` is
        negative.
    clumping : bool, default False
        Whether to count a group of high crests once, as a narrow-band response needs.
    n : int, default 1000
        The number of waves.
    components : int or array_like, optional
        The number of wave components, or their frequencies in rad/s. By default dlg chooses them.
    duration : float or str, optional
        The length of record that must not repeat, in seconds or as text such as ``"10min"``. The
        default is 30 peak periods.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    first : int, default 0
        The number of this seed's waves to skip, which costs nothing.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.

    Returns
    -------
    Ensemble
        Waves that each have exactly that crest at t = 0.
    """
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
    """Make the equivalent design wave: one regular wave whose response amplitude is the target.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO, optional
        The response. The default is the wave elevation, seen from a point at rest in head seas.
    level : float, optional
        The target in the response's unit. A negative level is a trough.
    exposure : float or str, optional
        The time in this sea, in seconds or as text such as ``"3h"``. The target is then the most
        probable extreme of that time. Give one of `exposure`, `tev` and `level`.
    risk : float, optional
        With `exposure`, this makes the target the extreme that is exceeded with this probability.
    tev : float, optional
        The target extreme value (TEV), in standard deviations of the response.
    side : {"max", "min"}, optional
        Whether the extreme is a crest or a trough. The default is a crest, unless `level` is
        negative.
    clumping : bool, default False
        Whether to count a group of high crests once, as a narrow-band response needs.
    omega : float or {"rao", "response"}, default "rao"
        The wave's frequency in rad/s. Or give ``"rao"`` for the RAO's peak, among the frequencies
        that hold 98 % of the response's variance, or ``"response"`` for the peak of the response
        spectrum.
    duration : float or str, optional
        How long the wave lasts, in seconds. The default is ten periods.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.

    Returns
    -------
    Ensemble
        An ensemble of one wave, which travels on the RAO's heading.
    """
    return generate(**locals(), method="regular")
