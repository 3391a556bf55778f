"""The wave elevation to second order, as a response: for crest heights and air gaps."""

from dlg import _checks
from dlg.linear.components import Components
from dlg.linear.motions import elevation_at
from dlg.linear.rao import WaveElevation
from dlg.quadratic.kernels import elevation_kernels, highest_frequency
from dlg.quadratic.pairs import PairTerms
from dlg.quadratic.qtf import QTF
from dlg.quadratic.response import QuadraticResponse, band_of


def second_order_elevation(
    *,
    depth: float | None = None,
    cutoff: float | None = None,
    x: float = 0.0,
    y: float = 0.0,
    heading: float = 180.0,
    speed: float = 0.0,
) -> QuadraticResponse:
    """Give the undisturbed wave to second order, as a response whose extremes are true crests.

    Its mean level is zero. For an air gap, subtract the RAO of the deck's vertical motion there.

    Parameters
    ----------
    depth : float, optional
        In metres. The default is that of the waves, or else deep water.
    cutoff : float, optional
        The highest wave frequency that enters the second order, in rad/s. The default is the
        sea's own cut if it has one, and else four times its peak frequency.
    x, y : float
        The point, in metres forward and to port of the ship's origin.
    heading : float
        The direction of the waves' travel from the bow, in degrees.
    speed : float
        The forward speed of the point, in m/s.

    Returns
    -------
    QuadraticResponse
        In metres.

    Examples
    --------
    >>> sea = dlg.jonswap(hs=10, tp=12, gamma=3.3)
    >>> crest = dlg.extremes.short_term(sea, dlg.second_order_elevation(depth=100))
    >>> round(crest.maximum("1h").median)
    10
    """
    return SecondOrderElevation(depth, cutoff, (x, y), heading, speed)


class SecondOrderElevation(QuadraticResponse):
    cutoff: float | None
    place: tuple[float, float]

    def __init__(
        self,
        depth: float | None,
        cutoff: float | None,
        place: tuple[float, float],
        heading: float,
        speed: float,
    ) -> None:
        place = _checks.finite("x", place[0]), _checks.finite("y", place[1])
        rao = elevation_at(*place, heading, speed)
        vars(self).update(rao=rao, qtf=(), transfer=None, heading=rao.heading, speed=rao.speed)
        vars(self).update(
            depth=None if depth is None else _checks.depth(depth),
            cutoff=None if cutoff is None else _checks.positive("cutoff", cutoff),
            place=place,
            name="second-order elevation",
            unit="m",
            _gain=1.0,
        )

    @property
    def forces(self) -> list[QTF]:
        return []

    @property
    def is_plain(self) -> bool:
        """Whether it is the wave at the origin, with no motion added."""
        return isinstance(self.rao, WaveElevation)

    def _highest(self, waves: Components, cutoff: float | None) -> float:
        return self.cutoff or cutoff or highest_frequency(waves)

    def _pairs(self, waves: Components, cutoff: float | None) -> PairTerms:
        band = band_of(waves, 0, self._highest(waves, cutoff))
        sums, differences = elevation_kernels(waves.omega[band], waves.direction[band], waves.depth)
        shift = waves.transfer(elevation_at(*self.place, waves.heading, waves.speed))[band]
        first = self._gain * shift[:, None]
        return PairTerms(band.start, sums * first * shift, differences * first * shift.conj())

    def __repr__(self) -> str:
        place = " at ({:g}, {:g})".format(*self.place) if any(self.place) else ""
        return f"{self.name}{place} (heading={self.heading:g}, speed={self.speed:g})"
