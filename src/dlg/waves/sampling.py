"""Response phases whose sum at t = 0 is an extreme."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks, _core, _design
from dlg._types import Real, Rng
from dlg.errors import InputError
from dlg.extremes.storms.target import checked_tev
from dlg.waves.amplitudes import checked_amplitudes
from dlg.waves.fit import fit_phases
from dlg.waves.seeds import seed_from

PhaseMethod = Literal["joint", "subplex"]
_NUMBERS_PER_CALL = 2**25  # a fraction of a second, after which Ctrl-C gets its turn


@dataclass(frozen=True, eq=False)
class PhaseSampler:
    """Everything that one (amplitudes, TEV) case needs before its first draw."""

    size: int
    lam: Real | None
    core: _core.Sampler

    def draw(
        self, n: int, seed: int, first: int = 0, lead: Real | None = None, threads: int = 0
    ) -> Real:
        """Realizations `first` to `first + n - 1`, each less `lead`."""
        phase = empty_rows(n, self.size)
        self.core.draw(seed, first, lead, threads, phase)
        return phase


def prepare_sampler(
    amplitudes: Real, tev: float, method: str, raw: bool = False, omega_e: Real | None = None
) -> PhaseSampler:
    """Given the encounter frequencies, the joint law has a true crest at t = 0."""
    _checks.choice("method", method, ("joint", "subplex"))
    if raw and method != "subplex":
        raise InputError("raw is Alford's draw from fitted phases; use method='subplex' with it")
    x_max = _design.require_reach(amplitudes, tev)
    lam = fit_phases(amplitudes, tev=tev).lam if method == "subplex" else None
    core = _core.Sampler(amplitudes, tev, "raw" if raw else method, lam, omega_e)
    _design.warn_if_near_x_max(amplitudes.size, x_max, tev, core.cut)
    return PhaseSampler(amplitudes.size, lam, core)


def empty_rows(n: int, size: int, copies: int = 1) -> Real:
    """Room for n realizations, if `copies` such arrays fit in memory."""
    _checks.fits_memory(
        f"n = {n:,} waves of {size:,} components",
        copies * n * size,
        "ask for fewer, or take them in blocks with dlg.generate_blocks",
    )
    return np.empty((n, size))


def row_blocks(n: int, numbers_per_row: int) -> Iterator[slice]:
    rows = max(16, _NUMBERS_PER_CALL // numbers_per_row)
    return (slice(start, start + rows) for start in range(0, n, rows))


def sample_phases(
    amplitudes: ArrayLike,
    *,
    tev: float,
    n: int = 1000,
    method: PhaseMethod = "joint",
    raw: bool = False,
    rng: Rng = None,
    threads: int | None = None,
) -> Real:
    """Draw the phases e of a response, so that the sum of a cos(e) follows the target's law.

    This is the core of `generate`, for those who have the response's amplitudes a already.

    Parameters
    ----------
    amplitudes : array_like
        The amplitudes of the response's components, in any unit.
    tev : float
        The target extreme value (TEV), in standard deviations of the response.
    n : int, default 1000
        The number of realizations.
    method : {"joint", "subplex"}, default "joint"
        ``"joint"`` gives the exact law of uniform phases at that extreme. ``"subplex"`` fits
        independent phases (Alford), and accepts or rejects them on their sum (Kim).
    raw : bool, default False
        With ``"subplex"``, this keeps every draw as Alford did. The extremes then spread more
        widely.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.

    Returns
    -------
    ndarray
        The phases in radians, shaped (n, components).
    """
    n, seed, limit = _checks.count("n", n), seed_from(rng), _checks.threads(threads)
    sampler = prepare_sampler(checked_amplitudes(amplitudes), checked_tev(tev), method, raw)
    return sampler.draw(n, seed, threads=limit)
