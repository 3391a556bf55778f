"""Sea states of a swell and a wind sea, from a formula."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Real
from dlg.errors import InputError
from dlg.linear.dispersion import GRAVITY
from dlg.linear.spectrum import Spectrum, Sum
from dlg.linear.standard_spectra import Shape

_SHAPES = (0.3, 100.0)  # a flatter peak has too long a tail to integrate, a sharper too few knots


@dataclass(frozen=True, repr=False)
class _OchiPeak(Shape):
    shape: float

    def _shape(self, x: Real) -> Real:
        return np.asarray(np.exp(-(self.shape + 0.25) * (4 * np.log(x) + x**-4.0 - 1)))

    def __repr__(self) -> str:
        return f"ochi_hubble(hs={self._hs!r}, tp={self._tp!r}, shape={self.shape!r})"


def ochi_hubble(
    *, hs: ArrayLike, tp: ArrayLike | None = None, shape: ArrayLike | None = None
) -> Spectrum:
    """Make the spectrum of Ochi and Hubble (1976), which may have a swell and a wind sea.

    One `hs` alone gives their most probable spectrum for the North Atlantic.

    Parameters
    ----------
    hs : array_like
        The significant wave height of each peak, in metres.
    tp : array_like, optional
        The period of each peak, in seconds.
    shape : array_like, optional
        The sharpness lambda of each peak, from 0.3 to 100. A value of 1 gives Bretschneider's
        shape.

    Returns
    -------
    Spectrum
        A long-crested sea.

    Examples
    --------
    >>> dlg.ochi_hubble(hs=(4, 3), tp=(14, 7), shape=(3, 1)).hs
    5.0
    """
    if tp is None and shape is None and np.ndim(hs) == 0:
        total = _checks.positive("hs", hs)
        if total > 25:
            raise InputError(f"hs of {total:g} m is beyond the most probable form; give 25 or less")
        hs = total * np.array([0.84, 0.54]) / math.hypot(0.84, 0.54)
        tp = 2 * math.pi / np.array([0.70, 1.15]) * np.exp(np.array([0.046, 0.039]) * total)
        shape = (3.0, 1.54 * math.exp(-0.062 * total))
    if tp is None or shape is None:
        raise InputError("give hs, tp and shape for each peak, or one hs alone")
    heights, periods, shapes = (
        [_checks.positive(name, value) for value in _checks.real_array(name, values).ravel()]
        for name, values in (("hs", hs), ("tp", tp), ("shape", shape))
    )
    if not len(heights) == len(periods) == len(shapes) > 0:
        raise InputError("hs, tp and shape must each have one value for every peak")
    if min(shapes) < _SHAPES[0] or max(shapes) > _SHAPES[1]:
        raise InputError(f"shape must be from {_SHAPES[0]} to {_SHAPES[1]:g}, not {shapes}")
    peaks = tuple(map(_OchiPeak, heights, periods, shapes))
    return peaks[0] if len(peaks) == 1 else Sum(peaks)


@dataclass(frozen=True, repr=False)
class _TorsethaugenPeak(Shape):
    gamma: float

    def _shape(self, x: Real) -> Real:
        bell = np.exp(-0.5 * ((x - 1) / np.where(x < 1, 0.07, 0.09)) ** 2)
        return np.asarray(x**-4.0 * np.exp(-(x**-4.0)) * self.gamma**bell)


@dataclass(frozen=True, repr=False)
class _Torsethaugen(Sum):
    label: str

    def __repr__(self) -> str:
        return self.label


def torsethaugen(*, hs: float, tp: float) -> Spectrum:
    """Make the simplified two-peak spectrum of Torsethaugen and Haver (2004), for Norwegian waters.

    Parameters
    ----------
    hs : float
        The significant height of the swell and the wind sea together, in metres.
    tp : float
        The period of the main peak, in seconds.

    Returns
    -------
    Spectrum
        A long-crested sea.
    """
    hs, tp = _checks.positive("hs", hs), _checks.positive("tp", tp)
    developed = 6.6 * hs ** (1 / 3)  # the period that parts wind seas from swells
    if tp <= developed:
        distance = _fraction(developed - tp, developed - 2 * math.sqrt(hs))
        main = 0.7 + 0.3 * math.exp(-((distance / 0.5) ** 2))
        gamma = _peakedness(main * hs, tp)
    else:
        distance = _fraction(tp - developed, 25 - developed)
        main = 0.6 + 0.4 * math.exp(-((distance / 0.3) ** 2))
        gamma = _peakedness(hs, developed) * (1 + 6 * distance)
    peaks = [_TorsethaugenPeak(main * hs, tp, max(gamma, 1.0))]
    if main < 1:
        rest = hs * math.sqrt(1 - main**2)
        period = developed + 2 if tp <= developed else 6.6 * rest ** (1 / 3)
        peaks.append(_TorsethaugenPeak(rest, period, 1.0))
    return _Torsethaugen(tuple(peaks), f"torsethaugen(hs={hs!r}, tp={tp!r})")


def _fraction(part: float, whole: float) -> float:
    return part / whole if part < whole else 1.0


def _peakedness(hs: float, tp: float) -> float:
    return 35 * math.pow(2 * math.pi * hs / (GRAVITY * tp * tp), 6 / 7)
