"""The rows of WAMIT and Nemoh, one for each pair of waves.

A row holds two frequencies, two headings, a mode, and a value over rho g as its modulus, phase,
real part and imaginary part.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dlg._types import Complex, Real
from dlg.io.asking import Options, to_omega
from dlg.io.qtfs.forces import MAX_FREQUENCIES
from dlg.io.raos.curves import groups, polar
from dlg.io.source import MAX_VALUES, Source
from dlg.linear.dispersion import GRAVITY
from dlg.quadratic.qtf import Kind

SEA_WATER = 1025.0  # kg/m^3
_REAL_ENOUGH = 0.01  # of the largest value on the diagonal


@dataclass(frozen=True, eq=False)
class Pairs:
    """The rows whose two waves share one heading, with the values in N or N m for a length of 1."""

    source: Source
    omega: Real
    """Shaped (rows, 2)."""
    headings: Real
    modes: Real
    values: Complex
    lines: NDArray[np.intp]

    @classmethod
    def of(
        cls, source: Source, table: Real, lines: NDArray[np.intp], unit: str, options: Options
    ) -> "Pairs":
        omega, values = to_omega(table[:, :2], unit), table[:, 7] + 1j * table[:, 8]
        headings, modes, modulus = table[:, 2], table[:, 4], table[:, 5]
        faults = {
            "a frequency is not from 0 to 10,000 rad/s": ((omega > 0) & (omega <= 1e4)).all(axis=1),
            "a heading is out of range": (np.abs(table[:, 2:4]) <= 720).all(axis=1),
            "its mode is no whole number": (modes % 1 == 0) & (modes >= 1) & (modes < 1e4),
            "its modulus and phase do not agree with its real and imaginary parts": (modulus < 1e30)
            & (np.abs(polar(modulus, table[:, 6]) - values) <= 0.01 * modulus + 1e-6),
        }
        for fault, good in faults.items():
            if not good.all():
                raise source.error(f"{fault}; correct it", int(lines[np.argmin(good)]))
        kept = headings == table[:, 3]
        if not kept.any():
            raise source.error("it holds crossing waves alone; run pairs of one heading as well")
        values = values * (options.density or SEA_WATER) * GRAVITY
        return cls(source, omega[kept], headings[kept], modes[kept], values[kept], lines[kept])

    def kind(self, stated: Kind | None) -> tuple[Kind, tuple[str, ...]]:
        """A mean drift force is real, and a force at twice the wave's frequency is not."""
        own = self.values[self.omega[:, 0] == self.omega[:, 1]]
        real = np.abs(own.imag).max(initial=0) <= _REAL_ENOUGH * np.abs(own).max(initial=0)
        if stated == "difference" and not real:
            raise self.source.error(
                "its name says difference frequencies, but its mean drift forces are not real "
                "numbers; if it holds sum frequencies, give it the name that the program gave it"
            )
        if stated == "sum" and real:
            doubt = (
                "it is taken as sum frequencies, as its name says, but equal frequencies give real "
                "values, as in a file of difference frequencies; check its name"
            )
            return stated, (doubt,)
        return "difference" if real else "sum", ()

    def tables(self, kind: Kind) -> Iterator[tuple[int, float, Real, Complex]]:
        """Each mode and heading, its frequencies, and its values as a `Force` holds them."""
        parts = groups(self.source, self.modes, self.headings)
        if len({rows.size for rows in parts}) > 1:
            raise self.source.error(
                "its modes and headings differ in length; it is damaged or cut short, so export "
                "it again"
            )
        for rows in parts:
            omega = np.unique(self.omega[rows])
            self.source.limit("frequencies", omega.size, MAX_FREQUENCIES)
            self.source.limit("values", len(parts) * omega.size**2, MAX_VALUES)
            first, second = np.searchsorted(omega, self.omega[rows].T)
            once = np.unique(first * omega.size + second, return_index=True)[1]
            if once.size < rows.size:
                line = int(np.delete(self.lines[rows], once)[0])
                raise self.source.error("this pair of waves is repeated; keep one of them", line)
            values = np.full((omega.size, omega.size), np.nan, complex)
            values[first, second] = self.values[rows]
            self._require_band(omega, ~np.isnan(values))
            if kind == "difference":
                np.fill_diagonal(values, values.diagonal().real)
            mean_only = kind == "difference" and np.array_equal(first, second)
            mode, heading = int(self.modes[rows[0]]), float(self.headings[rows[0]])
            yield mode, heading, omega, values.diagonal() if mean_only else values

    def _require_band(self, omega: Real, held: NDArray[np.bool_]) -> None:
        """Pairs far apart may be left out. A gap nearer the diagonal would be read as no force."""
        held = held | held.T
        further = np.logical_or.accumulate(held[:, ::-1], axis=1)[:, ::-1]
        gaps = np.triu((further | np.eye(omega.size, dtype=bool)) & ~held)
        if gaps.any():
            first, second = omega[np.argwhere(gaps)[0]]
            raise self.source.error(
                f"it lacks the pair of {first:.4g} and {second:.4g} rad/s; it is damaged or cut "
                "short, so export it again"
            )
