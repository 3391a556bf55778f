"""From a second-order force to a response, and how long that response remembers the force."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import InputError, warn

Transfer: TypeAlias = Callable[[Real], ArrayLike]

_STEP = 1e-4  # rad/s, which shows a memory of up to four hours
_FORGOTTEN = 0.05  # a record twice this long has the variance to 0.5 %


@dataclass(frozen=True)
class Oscillator:
    """A mass on a spring, with linear damping."""

    stiffness: float
    period: float
    damping: float
    gain: float = 1.0

    def __call__(self, omega: Real) -> Complex:
        ratio = omega * self.period / (2 * math.pi)
        return np.asarray(self.gain / self.stiffness / (1 - ratio**2 + 2j * self.damping * ratio))


def transfer_at(transfer: Transfer | None, omega: Real) -> Complex:
    """At frequencies of either sign and in any shape. The function sees none that is negative."""
    if transfer is None:
        return np.ones(omega.shape, complex)
    with np.errstate(all="ignore"):  # the check names a value that is not finite
        values = _checks.complex_array("transfer(omega)", transfer(np.abs(omega).ravel()))
    if values.shape not in ((), (omega.size,)):
        raise InputError(
            f"transfer returned shape {values.shape} for {omega.size} frequencies; return one "
            "value for each"
        )
    values = np.broadcast_to(values, omega.size).reshape(omega.shape)
    return np.where(omega < 0, values.conj(), np.where(omega > 0, values, values.real))


def memory(transfer: Transfer | None, low: float, high: float) -> float:
    """Seconds for which the response to a broad force between two frequencies stays correlated."""
    values = transfer_at(transfer, np.arange(low, high, _STEP))
    if not values.any():
        return 0.0
    size = 2 ** math.ceil(math.log2(2 * values.size))
    power = np.abs(values) ** 2
    correlation = np.abs(np.fft.rfft(power, size)) / power.sum()
    # A force that starts at zero frequency has no edge there, and no envelope to allow for.
    if not low:
        correlation = np.abs(np.fft.rfft(power, size).real - power[0] / 2) / power.sum()
    last = int(np.flatnonzero(correlation > _FORGOTTEN).max(initial=0)) + 1
    if last > size / 4:
        raise InputError(
            "transfer has a resonance with next to no damping, whose motion has no limit in a "
            "random sea; give it the damping of the mooring and the hull"
        )
    return float(last * 2 * math.pi / (size * _STEP))


def check_causality(transfer: Transfer | None, highest: float) -> None:
    """The other sign of time makes a mooring move before its force, and reverses the waves."""
    values = transfer_at(transfer, np.arange(0, highest, _STEP))
    energy = np.fft.irfft(values) ** 2
    if energy[energy.size // 2 :].sum() > 0.9 * energy.sum():
        warn(
            "transfer makes the response come before its force, so it seems to be written for "
            "exp(-i omega t); dlg uses exp(+i omega t), as in 1 / (k - m omega^2 + i c omega), so "
            "take its complex conjugate"
        )
