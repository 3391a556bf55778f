"""Wave groups as extremes of the derived process (Kim and Troesch 2013; Seyffert 2018, 2.4).

The derived process is the sum of k elevations one period apart. It peaks at the first crest of a
run of k high waves of that period.
"""

import math
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from dlg import _checks
from dlg._types import Complex, Real, Rng
from dlg.errors import InputError
from dlg.linear.dispersion import GRAVITY, encounter_frequency
from dlg.linear.filters import Filter, RegularWaves
from dlg.linear.rao import RAO, Combination, elevation_rao
from dlg.linear.spectrum import Spectrum, require_sea
from dlg.waves.ensemble import Ensemble
from dlg.waves.generator import generate
from dlg.waves.request import USUAL_N, WaveKeywords

_LONGEST_GROUP = 200
_HARMONICS, _POINTS_PER_LOBE = 16, 4
_SPARE_PERIODS = 30


@dataclass(frozen=True)
class _Echoes(Filter):
    k: int
    period: float

    def __call__(self, waves: RegularWaves) -> Complex:
        half = (waves.omega_e * self.period + math.pi) % (2 * math.pi) / 2 - math.pi / 2
        size = self.k * np.sinc(self.k * half / math.pi) / np.sinc(half / math.pi)
        return np.asarray(self.gain * size * np.exp(1j * (self.k - 1) * half))

    def peaks(self, directions: Real, speed: float, depth: float) -> Real:
        """Even steps in the encounter frequency of head seas, where the lobes are narrowest."""
        lobes = np.linspace(0, _HARMONICS, _HARMONICS * self.k * _POINTS_PER_LOBE + 1)
        met = 2 * math.pi / self.period * lobes
        return np.asarray(2 * met / (1 + np.sqrt(1 + 4 * met * speed / GRAVITY)))


def group_rao(k: int, *, period: float, heading: float = 180.0, speed: float = 0.0) -> RAO:
    """Give the RAO of the sum of k wave elevations, each one period after the last.

    This derived process is large where a group of k high waves begins.

    Parameters
    ----------
    k : int
        The number of waves in the group.
    period : float
        The time between the group's crests as the ship meets them, in seconds.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 0.0
        The forward speed, in m/s.

    Returns
    -------
    RAO
        The sum, in metres per metre of wave amplitude.
    """
    k, period = group_size(k), _checks.positive("period", period)
    terms = [(_Echoes(1, k, period), elevation_rao(heading, speed))]
    return Combination(terms, f"group of {k} waves of {period:.4g} s", "m")


def group_waves(
    sea: Spectrum,
    k: int,
    *,
    period: float | None = None,
    heading: float = 180.0,
    speed: float = 0.0,
    method: str = "slepian",
    n: int = USUAL_N,
    rng: Rng = None,
    **options: Unpack[WaveKeywords],
) -> Ensemble:
    """Make design waves that each hold a rare group of k waves, with its first crest at t = 0.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    k : int
        The number of waves in the group.
    period : float, optional
        The time between the group's crests as the ship meets them, in seconds. The default is the
        period at which it meets the sea's peak.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 0.0
        The forward speed, in m/s.
    method : str, default "slepian"
        Any method of `generate`. The default draws amplitudes too, because a group leans on a few
        components, and fixed amplitudes would distort its mean shape.
    n : int, default 1000
        The number of waves.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    **options
        The target and the other options of `generate`. A `level` is k times the group's mean crest
        height, in metres.

    Returns
    -------
    Ensemble
        Waves whose response is the derived process of `group_rao`.
    """
    rao, duration = _plan(sea, k, period, heading, speed, options.get("depth"))
    if options.get("duration") is None and options.get("components") is None:
        options["duration"] = duration
    return generate(sea, rao, method=method, n=n, rng=rng, **options)


def expected_group(
    sea: Spectrum,
    k: int,
    *,
    period: float | None = None,
    exposure: float | str | None = None,
    risk: float | None = None,
    tev: float | None = None,
    level: float | None = None,
    clumping: bool = False,
    heading: float = 180.0,
    speed: float = 0.0,
    duration: float | str | None = None,
    depth: float | None = None,
) -> Ensemble:
    """Make the mean shape of a rare wave group, which is the sum of k shifted autocorrelations.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    k : int
        The number of waves in the group.
    period : float, optional
        The time between the group's crests as the ship meets them, in seconds. The default is the
        period at which it meets the sea's peak.
    exposure : float or str, optional
        The time in this sea, in seconds or as text such as ``"3h"``. The target is then the most
        probable extreme of that time. Give one of `exposure`, `tev` and `level`.
    risk : float, optional
        With `exposure`, this makes the target the extreme that is exceeded with this probability.
    tev : float, optional
        The target extreme value (TEV), in standard deviations of the response.
    level : float, optional
        The target in metres, which is k times the group's mean crest height.
    clumping : bool, default False
        Whether to count a group of high crests once, as a narrow-band response needs.
    heading : float, default 180.0
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, default 0.0
        The forward speed, in m/s.
    duration : float or str, optional
        The length of record that must not repeat, in seconds. The default holds the whole group
        with room to spare.
    depth : float, optional
        The water depth in metres. The default is deep water.

    Returns
    -------
    Ensemble
        An ensemble of one wave, whose derived process is exactly at its target.
    """
    rao, default = _plan(sea, k, period, heading, speed, depth)
    duration = default if duration is None else duration
    target: WaveKeywords = {"exposure": exposure, "risk": risk, "tev": tev, "level": level}
    target |= {"clumping": clumping, "duration": duration, "depth": depth}
    return generate(sea, rao, method="mler", **target)


def _plan(
    sea: Spectrum, k: int, period: float | None, heading: float, speed: float, depth: float | None
) -> tuple[RAO, float]:
    """The derived process, and a duration that leaves room on both sides of the group."""
    require_sea(sea)
    if period is None:
        peak = 2 * math.pi / sea.tp
        met = abs(float(encounter_frequency(peak, heading=heading, speed=speed, depth=depth)))
        if met < peak / 20:
            raise InputError(f"at {speed:g} m/s the ship keeps pace with the waves; give period")
        period = 2 * math.pi / met
    rao = group_rao(k, period=period, heading=heading, speed=speed)
    return rao, _SPARE_PERIODS * sea.tp + 2 * (k - 1) * period


def group_size(k: int) -> int:
    k = _checks.count("k", k)
    if k > _LONGEST_GROUP:
        raise InputError(f"k must be a number of waves up to {_LONGEST_GROUP}, not {k}")
    return k
