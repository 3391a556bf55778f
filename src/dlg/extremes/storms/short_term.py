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
    """The statistics of a response in a sea, or of the wave elevation if `rao` is None.

    With a quadratic response, the result's `mean` includes the mean drift, and it has `skewness`,
    `kurtosis` and the `cutoff` of its second order. Its `maximum` counts a group of upcrossings
    once, unless ``clumping=False`` is given.

    Parameters
    ----------
    skewness, kurtosis : of the response, for a Hermite model. The defaults are Gaussian.
    mean : a steady part, such as a still-water load, in the response's unit.
    depth : in metres. The default is the RAO's, or deep water.
    cutoff : the highest wave frequency that counts, in rad/s, as by ``sea.cut``. The m4 of a
        spectrum that falls as omega^-5 has no limit, so the elevation's bandwidth depends on it.
    crests : "forristall-2d" or "forristall-3d", for the wave's own crests to second order in
        long-crested or short-crested seas.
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
