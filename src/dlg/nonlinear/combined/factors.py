"""Load combination factors (Seyffert 2018, chapter 8)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from dlg import _checks
from dlg._types import Complex, Real, Rng
from dlg.errors import InputError
from dlg.extremes.storms.target import tev_from_exposure
from dlg.linear.rao import RAO, in_depth
from dlg.linear.spectrum import Spectrum
from dlg.linear.units import seconds
from dlg.nonlinear.combined.loads import Loads
from dlg.nonlinear.combined.probability import failure_probability
from dlg.nonlinear.combined.result import FailureProbability
from dlg.waves.design import Design
from dlg.waves.methods.slepian import crest_waves
from dlg.waves.request import Request
from dlg.waves.seeds import seed_from

_BLOCK = 500
_FELT = 1e-3  # of its peak, where a response spectrum's band ends
_FLAT = 1e-3  # by which an RAO's peak must stand above both ends of that band


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LoadCombination:
    """What every load is, as a factor on its design value, when one of them is at its extreme.

    In each table, the row is the leading load, which is at its extreme, and the column is the
    accompanying load. ``print`` shows the tables.

    Attributes
    ----------
    names, units : tuple of str
        The names and units of the loads.
    design_values : ndarray
        What a factor of one means, in each load's unit.
    factors : ndarray
        The factors in the random sea, shaped (leading load, accompanying load, wave).
    design_wave : ndarray
        The table of factors in each leading load's equivalent design wave, which is a regular wave.
    design_wave_omega : ndarray
        The frequencies of those regular waves, in rad/s.
    design_wave_amplitude : ndarray
        Their amplitudes, in metres.
    exposure : float
        The exposure, in seconds.
    """

    names: tuple[str, ...]
    units: tuple[str, ...]
    design_values: Real
    factors: Real
    design_wave: Real
    design_wave_omega: Real
    design_wave_amplitude: Real
    exposure: float
    _loads: Loads

    @property
    def mean(self) -> Real:
        """The table of mean factors."""
        return np.asarray(self.factors.mean(axis=2))

    def quantile(self, q: float) -> Real:
        """Give the factors that are not exceeded with a given probability.

        Parameters
        ----------
        q : float
            The probability, above 0 and below 1.

        Returns
        -------
        ndarray
            The table of factors, shaped (leading load, accompanying load).
        """
        return np.asarray(np.quantile(self.factors, _checks.probability("q", q), axis=2))

    def exceedance(
        self,
        rule: Mapping[str, float] | ArrayLike,
        *,
        reversible: Collection[str] = (),
        n: int | None = None,
        rng: Rng = None,
    ) -> FailureProbability:
        """Give the probability that all of a rule's factors are exceeded at one moment.

        Parameters
        ----------
        rule : mapping or array_like
            A factor for each load, or a mapping from the loads' names to factors. A negative factor
            asks for a load below it, and a zero sets no condition.
        reversible : list of str, optional
            The names of the loads that count with either sign.
        n : int, optional
            The number of waves, as for `failure_probability`.
        rng : int or Generator, optional
            The seed or generator of the random numbers. The same seed gives the same result.

        Returns
        -------
        FailureProbability
            The probability that this happens within the exposure, and the waves that do it.
        """
        if isinstance(rule, Mapping):
            self._require_names("rule", rule)
            rule = [rule.get(name, 0.0) for name in self.names]
        factors = _one_each("rule", rule, self.names)
        if not factors.any():
            raise InputError("rule holds only zeros; give at least one load a factor")
        reversible = [reversible] if isinstance(reversible, str) else reversible
        self._require_names("reversible", reversible)
        either = [name in reversible for name in self.names]
        loads, margin = self._loads, partial(_least_excess, factors, self.design_values, either)
        depth = loads.components.depth
        return failure_probability(
            loads.sea, loads.raos, margin, exposure=self.exposure, n=n, depth=depth, rng=rng
        )

    def _require_names(self, argument: str, names: Collection[str]) -> None:
        for name in names:
            if name not in self.names:
                raise InputError(f"{argument} names {name!r}, but the loads are {self.names}")

    def rows(self) -> list[list[str]]:
        """Give the factors as a table of text.

        Returns
        -------
        list of list of str
            The header, and then a row for each pair of loads.
        """
        low, high, mean = self.quantile(0.05), self.quantile(0.95), self.mean
        rows = [["At its extreme", "Load", "Mean", "5 %", "95 %", "Design wave"]]
        for i, j in np.ndindex(mean.shape):
            numbers = (f"{table[i, j]:+z.2f}" for table in (mean, low, high, self.design_wave))
            rows.append(["" if j else self.names[i], self.names[j], *numbers])
        return rows

    def __str__(self) -> str:
        rows = self.rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def __repr__(self) -> str:
        return f"LoadCombination({', '.join(self.names)}; {self.factors.shape[2]:,} waves each)"


def load_combination(
    sea: Spectrum,
    raos: Sequence[RAO],
    *,
    exposure: float | str,
    risk: float | None = None,
    design_values: ArrayLike | None = None,
    n: int = 4000,
    depth: float | None = None,
    rng: Rng = None,
) -> LoadCombination:
    """Find the distribution of every load at the moment when each one reaches its extreme.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    raos : list of RAO
        An RAO for each load, all for one heading and speed.
    exposure : float or str
        The time spent in the sea, in seconds or as text such as ``"3h"``.
    risk : float, optional
        The probability that a load's extreme is exceeded in the exposure. By default the extreme is
        its most probable maximum. The waves' crests scatter about that value.
    design_values : array_like, optional
        What to divide each load by, in its own unit, such as its extreme on the worst heading. The
        default is its extreme in this sea.
    n : int, default 4000
        The number of waves for each leading load.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.
    rng : int or Generator, optional
        The seed or generator of the random numbers. The same seed gives the same result.

    Returns
    -------
    LoadCombination
        The load combination factors in the random sea, beside those of equivalent design waves.
    """
    exposure, n = seconds("exposure", exposure), _checks.count("n", n)
    loads, seed = Loads.build(sea, raos, exposure, depth), seed_from(rng)
    size = len(loads.raos)
    _checks.fits_memory(f"{n:,} waves for each load", 3 * n * size**2, "lower n")
    moments = [(s.moment(0), s.moment(2)) for s in loads.spectra]
    tevs = [tev_from_exposure(exposure, m0=m0, m2=m2, risk=risk) for m0, m2 in moments]
    scale = extremes = np.array(tevs) * loads.sigma
    if design_values is not None:
        scale = _one_each("design_values", design_values, loads.names).copy()
        if scale.min() <= 0:
            raise InputError(f"design_values must all be positive, not {scale.min():g}")
    values = np.array([_accompanying(loads, i, tev, n, seed) for i, tev in enumerate(tevs)])
    omega, transfer = _design_waves(loads)
    own = transfer.diagonal()
    return LoadCombination(
        names=loads.names,
        units=loads.units,
        design_values=_checks.frozen(scale),
        factors=_checks.frozen(values / scale[:, None]),
        design_wave=_checks.frozen((transfer * (extremes / own)[:, None]).real / scale),
        design_wave_omega=_checks.frozen(omega),
        design_wave_amplitude=_checks.frozen(extremes / np.abs(own)),
        exposure=exposure,
        _loads=loads,
    )


def _accompanying(loads: Loads, lead: int, tev: float, n: int, seed: int) -> Real:
    """(loads, n): every load at the leading load's crest."""
    design = Design(loads.components, loads.transfer[lead], loads.sigma[lead], tev, "max")
    blocks = []
    for done in range(0, n, _BLOCK):
        asked = Request(tev=tev, n=min(_BLOCK, n - done), first=lead * n + done, seed=seed)
        amplitude, phase = crest_waves(design, asked)
        blocks.append((loads.transfer @ (amplitude * np.exp(1j * phase)).T).real)
    return np.hstack(blocks)


def _design_waves(loads: Loads) -> tuple[Real, Complex]:
    """The frequency at the peak of each RAO, and every RAO there: (leading, accompanying).

    An RAO that only rises or falls across its response, as heave may, has no peak to choose.
    The peak of its response spectrum then stands in.
    """
    raos = [in_depth(rao, loads.components.depth) for rao in loads.raos]
    peaks = []
    for rao, spectrum in zip(raos, loads.spectra, strict=True):
        density = spectrum.density.sum(axis=1)
        felt = spectrum.omega[density > _FELT * density.max()]
        omega = np.linspace(felt[0], felt[-1], 4001)
        gain = np.abs(rao(omega))
        busiest = np.argmax(gain**2 * loads.sea(omega))
        peaked = gain.max() > (1 + _FLAT) * max(gain[0], gain[-1])
        peaks.append(omega[gain.argmax() if peaked else busiest])
    return np.array(peaks), np.column_stack([rao(peaks) for rao in raos])


def _one_each(name: str, values: ArrayLike, names: tuple[str, ...]) -> Real:
    vector = _checks.vector(name, values)
    if vector.size != len(names):
        raise InputError(f"{name} has {vector.size} values; give one each for {', '.join(names)}")
    return vector


def _least_excess(factors: Real, scale: Real, either: list[bool], *loads: Real) -> Real:
    excess = [
        (np.abs(load) if both else np.sign(factor) * load) / unit - abs(factor)
        for load, factor, unit, both in zip(loads, factors, scale, either, strict=True)
        if factor
    ]
    return np.asarray(np.min(excess, axis=0))
