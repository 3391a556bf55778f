"""Quadratic transfer functions: the second-order force of each pair of wave frequencies."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dlg import _checks
from dlg._types import Complex, Real
from dlg.errors import InputError
from dlg.linear.spectrum import Spectrum, require_sea, sea_knots

Kind: TypeAlias = Literal["difference", "sum"]
KINDS = ("difference", "sum")

_ASYMMETRY = 0.01  # of the largest value
_ROUNDING = 1e-4  # files give frequencies to five digits
_ON_EDGE = 1e-6  # of a cell


@dataclass(frozen=True, eq=False, repr=False, init=False)
class QTF:
    """A quadratic transfer function (QTF): a second-order force in long-crested waves.

    With the complex amplitudes ``c = a exp(i phi)`` of the waves at the ship's origin, the force is
    the real part of a sum over all ordered pairs of components, with no factor of one half::

        difference:  c_i conj(c_j) Q(w_i, w_j) exp(i (w_i - w_j) t)
        sum:         c_i c_j Q(w_i, w_j) exp(i (w_i + w_j) t)

    A regular wave of amplitude ``a`` therefore has the mean drift force ``a**2 * qtf(w, w)``.

    Parameters
    ----------
    omega : array_like
        Rising wave frequencies (not encounter frequencies), in rad/s.
    values : array_like
        The complex ``Q(omega[i], omega[j])`` at ``[i, j]``, in `unit` per square metre of wave
        amplitude. NaN marks a pair with no data. One triangle is enough, since a difference QTF
        is Hermitian and a sum QTF is symmetric. Where both are given, they must agree.
    kind : {"difference", "sum"}
        Whether the force oscillates at the difference or at the sum of the two frequencies.
    heading : float, optional
        The direction of the waves' travel from the bow, in degrees; 180 is head seas.
    speed : float, optional
        The forward speed, in m/s, if it is known.
    depth : float, optional
        The water depth that the values hold for, in metres, if it is known.
    name : str
        The name of the force, for labels.
    unit : str
        The unit of the force: ``"N"``, or ``"N m"`` for a moment.

    Attributes
    ----------
    is_newman : bool
        True if the values are Newman's approximation, made from the mean drift force alone.

    Examples
    --------
    >>> qtf = dlg.QTF([0.5, 1.0], [[100, np.nan], [200 + 40j, 300]])
    >>> complex(qtf(0.5, 1.0)), complex(qtf(0.75, 0.75)), complex(qtf(0.5, 1.2))
    ((200-40j), (200+0j), 0j)
    """

    omega: Real
    values: Complex
    _: KW_ONLY
    kind: Kind
    heading: float | None
    speed: float | None
    depth: float | None
    name: str
    unit: str

    is_newman = False

    def __init__(
        self,
        omega: ArrayLike,
        values: ArrayLike,
        *,
        kind: Kind = "difference",
        heading: float | None = None,
        speed: float | None = None,
        depth: float | None = None,
        name: str = "force",
        unit: str = "N",
    ) -> None:
        w = _checks.frequencies("omega", omega)
        _checks.choice("kind", kind, KINDS)
        vars(self).update(
            omega=w,
            values=_checks.frozen(_both_triangles(w, _square(values, w.size), kind)),
            kind=kind,
            heading=None if heading is None else _checks.finite("heading", heading),
            speed=None if speed is None else _checks.not_negative("speed", speed),
            depth=None if depth is None else _checks.depth(depth),
            name=str(name),
            unit=str(unit),
        )

    @classmethod
    def newman(
        cls,
        omega: ArrayLike,
        mean_drift: ArrayLike,
        *,
        heading: float | None = None,
        speed: float | None = None,
        depth: float | None = None,
        name: str = "force",
        unit: str = "N",
    ) -> "QTF":
        """Make Newman's (1974) approximation to a difference QTF from the mean drift force alone.

        Each pair takes the average of its two mean drift forces. This suits a slow motion with a
        period of minutes in deep water. It is often too low in shallow water, and for heave
        and pitch.

        Parameters
        ----------
        omega : array_like
            Rising wave frequencies, in rad/s.
        mean_drift : array_like
            The mean force in a regular wave of each frequency, in `unit` per square metre of
            wave amplitude.
        heading, speed, depth, name, unit : optional
            As for `QTF`.

        Returns
        -------
        QTF
            A difference QTF whose `is_newman` is true.
        """
        w, mean = _checks.frequencies("omega", omega), _checks.vector("mean_drift", mean_drift)
        if mean.shape != w.shape:
            raise InputError(
                f"mean_drift has {mean.size} values; give one for each of {w.size} omega"
            )
        _checks.fits_memory("the QTF", 12.0 * w.size**2, "give fewer frequencies")
        values = (mean[:, None] + mean) / 2
        qtf = cls(w, values, heading=heading, speed=speed, depth=depth, name=name, unit=unit)
        vars(qtf)["is_newman"] = True
        return qtf

    def __call__(self, omega1: ArrayLike, omega2: ArrayLike) -> Complex:
        """Interpolate the QTF, bilinearly in its real and imaginary parts.

        Parameters
        ----------
        omega1, omega2 : array_like
            Wave frequencies in rad/s, which broadcast against each other.

        Returns
        -------
        ndarray
            Complex values in `unit` per square metre, and zero where the QTF holds no data.
        """
        values = self._interpolate(omega1, omega2)
        values[np.isnan(values)] = 0
        return values[()]

    def covers(self, omega1: ArrayLike, omega2: ArrayLike) -> NDArray[np.bool_]:
        """Tell which pairs of frequencies the QTF holds data for.

        Parameters
        ----------
        omega1, omega2 : array_like
            Wave frequencies in rad/s, which broadcast against each other.

        Returns
        -------
        ndarray
            False outside the range of `omega`, and for a pair that the table leaves out.
        """
        return ~np.isnan(self._interpolate(omega1, omega2))

    @cached_property
    def max_difference(self) -> float:
        """The largest difference between two frequencies that it holds data for, in rad/s."""
        first, second = np.nonzero(~np.isnan(self.values))
        return float((self.omega[first] - self.omega[second]).max())

    def share_outside(self, sea: Spectrum) -> float:
        """Tell how much of a sea lies outside the QTF's range, and so gives no second-order force.

        Parameters
        ----------
        sea : Spectrum
            The sea state.

        Returns
        -------
        float
            The share of the sea's variance, from 0 to 1, that lies below the first frequency or
            above the last. Inside that range, `max_difference` may limit the pairs as well.
        """
        require_sea(sea)
        knots = sea_knots(sea)
        omega = np.union1d(knots, self.omega[[0, -1]].clip(knots[0], knots[-1]))
        density, middle = sea(omega), (omega[1:] + omega[:-1]) / 2
        energy = np.diff(omega) * (density[1:] + density[:-1])
        outside = (middle < self.omega[0]) | (middle > self.omega[-1])
        return float(energy[outside].sum() / energy.sum())

    def _interpolate(self, omega1: ArrayLike, omega2: ArrayLike) -> Complex:
        """NaN where there is no data."""
        (i, u), (j, v) = self._cell("omega1", omega1), self._cell("omega2", omega2)
        try:
            np.broadcast_shapes(u.shape, v.shape)
        except ValueError:
            raise InputError(
                f"omega1 is shaped {u.shape}, which does not broadcast against omega2's {v.shape}"
            ) from None
        q = self.values
        low = q[i, j] * (1 - v) + q[i, j + 1] * v
        values = np.asarray(low + (q[i + 1, j] * (1 - v) + q[i + 1, j + 1] * v - low) * u)
        if self._has_gaps:
            edge = np.isnan(values) & ~np.isnan(u + v)
            i, j = (np.broadcast_to(index, edge.shape)[edge] for index in (i, j))
            u, v = (np.broadcast_to(along, edge.shape)[edge] for along in (u, v))
            values[edge] = _on_triangles(q, i, u, j, v)
        return values

    @cached_property
    def _has_gaps(self) -> bool:
        return bool(np.isnan(self.values).any())

    def _cell(self, name: str, omega: ArrayLike) -> tuple[NDArray[np.intp], Real]:
        """The interval that holds each frequency, and how far along it that is: NaN outside."""
        w, grid = _checks.real_array(name, omega), self.omega
        at = np.clip(np.searchsorted(grid, w, "right") - 1, 0, grid.size - 2)
        along = np.clip((w - grid[at]) / (grid[at + 1] - grid[at]), 0, 1)
        inside = (w >= grid[0] * (1 - _ROUNDING)) & (w <= grid[-1] * (1 + _ROUNDING))
        return at, np.where(inside, along, np.nan)

    def __repr__(self) -> str:
        kind = "Newman's approximation" if self.is_newman else f"{self.kind} frequencies"
        heading = "" if self.heading is None else f", heading={self.heading:g}"
        return (
            f"QTF({self.name!r}, {kind}, {self.omega.size} frequencies from {self.omega[0]:.4g} "
            f"to {self.omega[-1]:.4g} rad/s{heading})"
        )


def _mirrored(values: Complex, kind: str) -> Complex:
    """What each entry must be, given the entry with the two frequencies exchanged."""
    return values.T.conj() if kind == "difference" else values.T


def _on_triangles(
    q: Complex, i: NDArray[np.intp], u: Real, j: NDArray[np.intp], v: Real
) -> Complex:
    """A band of small differences ends on the diagonals of cells, so half a cell can hold data."""
    corners = (
        (q[i, j], 1 - np.maximum(u, v)),
        (q[i + 1, j + 1], np.minimum(u, v)),
        (np.where(u > v, q[i + 1, j], q[i, j + 1]), np.abs(u - v)),
    )
    parts = [
        np.where(np.isnan(value) & (share < _ON_EDGE), 0, value * share) for value, share in corners
    ]
    return np.asarray(np.sum(parts, axis=0))


def _square(values: ArrayLike, size: int) -> Complex:
    try:
        absent = np.isnan(np.asarray(values)) | getattr(values, "mask", False)
    except (TypeError, ValueError):
        raise InputError("values must be an array of numbers") from None
    if absent.shape != (size, size):
        raise InputError(
            f"values is shaped {absent.shape}; give {size} by {size}, one for each pair of omega, "
            "or give mean drift forces to QTF.newman"
        )
    return np.where(absent, np.nan, _checks.complex_array("values", np.where(absent, 0, values)))


def _both_triangles(omega: Real, values: Complex, kind: str) -> Complex:
    if (absent := np.isnan(values.diagonal())).any():
        raise InputError(
            f"values has no data for {omega[np.argmax(absent)]:g} rad/s paired with itself; add "
            "it, or leave that frequency out"
        )
    image = _mirrored(values, kind)
    given = np.where(np.isnan(values), image, values)
    image = _mirrored(given, kind)
    gap = np.nan_to_num(np.abs(given - image))
    if gap.max() > _ASYMMETRY * np.nanmax(np.abs(given)):
        i, j = np.unravel_index(np.argmax(gap), gap.shape)
        rule = "the complex conjugate of" if kind == "difference" else "equal to"
        raise InputError(
            f"in a {kind} QTF, Q({omega[i]:g}, {omega[j]:g}) must be {rule} Q({omega[j]:g}, "
            f"{omega[i]:g}), but they are {given[i, j]:.4g} and {given[j, i]:.4g}; check the kind, "
            "and put NaN, not zero, where there is no data"
        )
    if np.isnan(given[~np.eye(omega.size, dtype=bool)]).all():
        raise InputError(
            "values holds each frequency paired with itself alone; give mean drift forces to "
            "QTF.newman"
        )
    return (given + image) / 2
