"""From a sea and a response to its short-term statistics."""

from dlg.extremes.storms import forristall
from dlg.extremes.storms.hermite import Hermite, check_long_tail
from dlg.extremes.storms.quadratic import QuadraticStorm, refuse_moments
from dlg.extremes.storms.storm import ForristallStorm, ShortTerm
from dlg.linear.rao import RAO, WaveElevation, elevation_rao
from dlg.linear.response import response_spectrum, water_depth
from dlg.linear.spectrum import Spectrum, require_sea
from dlg.quadratic.resolve import resolve
from dlg.quadratic.response import QuadraticResponse


def short_term(
    sea: Spectrum,
    rao: RAO | QuadraticResponse | None = None,
    *,
    skewness: float = 0.0,
    kurtosis: float = 3.0,
    mean: float = 0.0,
    depth: float | None = None,
    cutoff: float | None = None,
    crests: str | None = None,
) -> ShortTerm:
    """Give the statistics of a response in one stationary sea.

    Parameters
    ----------
    sea : Spectrum
        The sea state.
    rao : RAO or QuadraticResponse, optional
        The response. The default is the wave elevation.
    skewness, kurtosis : float, optional
        The moments of a non-Gaussian response, for a Hermite model. The defaults of 0 and 3 are
        Gaussian. A quadratic response brings its own.
    mean : float, default 0.0
        A steady part, such as a still-water load, in the response's unit.
    depth : float, optional
        The water depth in metres. The default is the RAO's depth, or else deep water.
    cutoff : float, optional
        The highest wave frequency of the sea, in rad/s. All shorter waves are left out. The moment
        m4 of a spectrum that falls as omega^-5 has no limit, so the bandwidth of the elevation
        depends on this.
    crests : str, optional
        Forristall's law for the wave's own crests to second order: ``"forristall-2d"`` in a
        long-crested sea, or ``"forristall-3d"`` in a short-crested one.

    Returns
    -------
    ShortTerm
        The statistics, whose `maximum` gives the law of the largest value in an exposure.

    Examples
    --------
    >>> sea = dlg.jonswap(hs=10, tp=12)
    >>> round(dlg.extremes.short_term(sea).maximum("1h").median, 1)
    8.9
    >>> round(dlg.extremes.short_term(sea, crests="forristall-2d").maximum("1h").median, 1)
    10.0
    """
    rao = elevation_rao() if rao is None else rao
    if crests is not None:
        unshaped = skewness == 0 and kurtosis == 3
        forristall.require_law(crests, of_wave=isinstance(rao, WaveElevation) and unshaped)
    require_sea(sea)
    sea = sea if cutoff is None else sea.cut(cutoff)
    if isinstance(rao, QuadraticResponse):
        refuse_moments(skewness, kurtosis)
        return QuadraticStorm.of(resolve(sea, rao, depth=depth), mean, rao.name, rao.unit)
    spectrum = response_spectrum(sea, rao, water_depth(rao, depth), crossings=True)
    hermite = Hermite(skewness=skewness, kurtosis=kurtosis)
    check_long_tail(hermite)
    storm = ShortTerm(
        m0=spectrum.moment(0),
        m1=spectrum.moment(1),
        m2=spectrum.moment(2),
        m4=spectrum.moment(4),
        mean=mean,
        hermite=hermite,
        name=rao.name,
        unit=rao.unit,
        _spectrum=spectrum,
    )
    if crests is None:
        return storm
    return ForristallStorm.of(storm, crests, sea, water_depth(rao, depth))
