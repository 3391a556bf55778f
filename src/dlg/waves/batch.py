"""Many (amplitudes, TEV) cases in one call, spread over threads."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from numpy.typing import ArrayLike

from dlg import _checks, _core
from dlg._interrupts import map_in_threads
from dlg._types import Real, Rng
from dlg.errors import InputError, held_warnings, warn
from dlg.extremes.storms.target import checked_tev
from dlg.waves.amplitudes import checked_amplitudes
from dlg.waves.fit import PhaseFit, fit_phases
from dlg.waves.sampling import PhaseMethod, prepare_sampler
from dlg.waves.seeds import seed_from

_Result = TypeVar("_Result")
_Cases = Iterable[tuple[ArrayLike, float]]


def fit_batch(cases: _Cases, *, threads: int | None = None) -> list[PhaseFit]:
    """Run `fit_phases` on many cases, several at a time.

    Parameters
    ----------
    cases : list of tuple
        A pair (amplitudes, tev) for each case. The cases may differ in size.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.

    Returns
    -------
    list of PhaseFit
        The fit of each case.
    """
    return _each(lambda _, a, tev: fit_phases(a, tev=tev), _checked(cases), threads)


def sample_batch(
    cases: _Cases,
    *,
    n: int = 1000,
    method: PhaseMethod = "joint",
    raw: bool = False,
    rng: Rng = None,
    threads: int | None = None,
) -> list[Real]:
    """Run `sample_phases` on many cases, several at a time.

    Case i takes realizations i n to (i + 1) n - 1 of the seed, so the cases are independent.

    Parameters
    ----------
    cases : list of tuple
        A pair (amplitudes, tev) for each case. The cases may differ in size.
    n : int, default 1000
        The number of realizations of each case.
    method, raw : {"joint", "subplex"} or bool, optional
        As for `sample_phases`.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.
    threads : int, optional
        The number of threads. The default is every core. It does not change the result.

    Returns
    -------
    list of ndarray
        The response's phases for each case, in radians and shaped (n, components).
    """
    n, seed, checked = _checks.count("n", n), seed_from(rng), _checked(cases)
    numbers = n * sum(a.size for a, _ in checked)
    _checks.fits_memory(f"n = {n:,} for {len(checked):,} cases", numbers, "split the batch")

    def sample(i: int, a: Real, tev: float) -> Real:
        return prepare_sampler(a, tev, method, raw).draw(n, seed, first=i * n, threads=1)

    return _each(sample, checked, threads)


def _checked(cases: _Cases) -> list[tuple[Real, float]]:
    checked: list[tuple[Real, float]] = []
    try:
        for amplitudes, tev in cases:
            checked.append((checked_amplitudes(amplitudes), checked_tev(tev)))
    except InputError as error:
        raise InputError(f"case {len(checked)}: {error}") from None
    except (TypeError, ValueError):
        raise InputError(f"case {len(checked)} must be a pair (amplitudes, tev)") from None
    return checked


def _each(
    work: Callable[[int, Real, float], _Result],
    cases: list[tuple[Real, float]],
    threads: int | None,
) -> list[_Result]:
    """The core releases the GIL, so Python's threads run the cases side by side."""

    def run(i: int) -> tuple[_Result, list[str]]:
        try:
            with held_warnings() as messages:
                return work(i, *cases[i]), messages
        except InputError as error:
            raise InputError(f"case {i}: {error}") from None

    done = map_in_threads(run, range(len(cases)), _checks.threads(threads) or _core.max_threads())
    for i, (_, messages) in enumerate(done):
        for message in messages:
            warn(f"case {i}: {message}")
    return [result for result, _ in done]
