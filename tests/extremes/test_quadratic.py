"""Statistics of quadratic responses, beside closed forms, brute force and published values."""

import math

import numpy as np
import pytest
from second_order_storms import Storms, jonswap, mooring

import dlg
from dlg import QTF, InputError, QuadraticResponse
from dlg.extremes import YEAR, Climate, long_term, short_term

W = np.linspace(0.2, 3, 29)
HOUR = Storms(3600, 0.3, 1.5, 0.25)


def test_the_squared_envelope_crosses_as_rice_says():
    sea = dlg.jonswap(hs=4, tp=10).cut(2.5)
    storm = short_term(sea, QuadraticResponse(qtf=QTF(W, np.ones((29, 29)))))
    m0, m1, m2 = map(sea.moment, range(3))
    r = math.sqrt(m0) * np.array([0.7, 1.5, 3, 5, 7])
    rice = math.sqrt((m2 - m1**2 / m0) / (2 * math.pi)) * r / m0 * np.exp(-(r**2) / (2 * m0))
    assert storm.rate(r**2) == pytest.approx(rice, rel=0.02)
    assert (storm.mean, storm.sigma) == pytest.approx((2 * m0, 2 * m0), rel=1e-3)
    assert (storm.skewness, storm.kurtosis) == pytest.approx((2, 9))


def test_upcrossings_of_all_three_parts_are_those_of_brute_force():
    storms = Storms(400, 0.3, 1.5, 0.1)
    w, density = storms.w, jonswap(storms.w, 4, 10, 2)
    slow = QTF(W, 0.5 * np.outer(W, W) * np.exp(2j * (W[:, None] - W)))
    fast = QTF(W, 0.15 * np.exp(1j * (W[:, None] + W)), kind="sum")
    rao = dlg.RAO(W, 0.7 * np.exp(-1j * W))
    parts = rao(w), fast(w[:, None], w), slow(w[:, None], w)
    x = storms.series(storms.draw(density, 1200, 1), *parts)
    storm = short_term(
        dlg.TabulatedSpectrum(w, density), QuadraticResponse(rao=rao, qtf=[slow, fast])
    )
    assert (storm.mean, storm.sigma) == pytest.approx((x.mean(), x.std()), rel=0.01)
    for model, series in ((storm, x), (storm.mirrored(), -x)):
        levels = np.quantile(series[::4, ::7], [0.998, 0.9995])
        seen = [np.mean((series[:, 1:] > a) & (series[:, :-1] <= a)) / 0.1 for a in levels]
        assert model.rate(levels) == pytest.approx(seen, rel=0.12)


@pytest.mark.parametrize(("depth", "median", "rare"), [(None, 10.06, 11.69), (30, 10.50, 12.18)])
def test_the_largest_crest_is_that_of_4000_hours_of_brute_force(depth, median, rare):
    sea = dlg.TabulatedSpectrum(HOUR.w, jonswap(HOUR.w, 10, 12, 3.3))
    storm = short_term(sea, dlg.second_order_elevation(depth=depth))
    assert storm.maximum(3600).quantile([0.5, 0.9]) == pytest.approx([median, rare], rel=0.005)
    assert storm.maximum(3600, clumping=False).median > storm.maximum(3600).median
    assert storm.mean == 0


def test_the_slow_drift_of_the_oc4_semi_is_that_of_1800_hours(public_data):
    w = Storms(3600, 0.3, 2.0, 0.5).w
    sea = dlg.TabulatedSpectrum(w, jonswap(w, 7.1, 12.1, 2.2))
    qtf = dlg.read_qtf(public_data / "qtf" / "marin_semi.12d", dof="surge", length=1)
    storm = short_term(sea, QuadraticResponse(qtf=qtf, transfer=mooring))
    moments = storm.mean, storm.sigma, storm.skewness, storm.kurtosis
    assert moments == pytest.approx((0.9962, 1.2123, 0.234, 3.688), rel=0.004)
    assert storm.maximum("3h").quantile([0.5, 0.9]) == pytest.approx([5.56, 6.97], rel=0.02)


def test_the_cutoff_is_stated_and_can_be_set():
    sea = dlg.jonswap(hs=8, tp=12)
    usual, cut, own = (
        short_term(sea, dlg.second_order_elevation(cutoff=own), cutoff=whole)
        for own, whole in ((None, None), (None, 2.6), (1.0, None))
    )
    assert [s.cutoff for s in (usual, cut, own)] == pytest.approx([2.09, 2.6, 1.0], abs=0.03)
    assert own.sigma < usual.sigma < cut.sigma
    assert "second order up to 2.09 rad/s" in repr(usual)


def test_groups_that_outlast_the_record_are_told():
    astern = dlg.second_order_elevation(heading=0, speed=8, cutoff=1.2)
    with pytest.warns(dlg.DesignWarning, match="outlast the record"):
        short_term(dlg.jonswap(hs=6, tp=12).cut(1.2), astern).maximum("3h")


def test_a_steady_part_shifts_the_levels():
    sea, crest = dlg.jonswap(hs=8, tp=12), dlg.second_order_elevation()
    plain, raised = (short_term(sea, crest, mean=mean).mirrored() for mean in (0, 3))
    assert raised.maximum("1h").median == pytest.approx(plain.maximum("1h").median - 3)
    with pytest.raises(InputError, match="skewness and a kurtosis of its own"):
        short_term(sea, crest, skewness=0.1)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_lifetime_is_the_sum_of_its_storms(sign):
    seas = [dlg.bretschneider(hs=hs, tp=tp) for hs, tp in ((2, 9), (7, 9), (5, 13), (9, 13))]
    forces = [QTF(W, k * np.outer(W, W), heading=b) for k, b in ((3e4, 0), (-2e4, 180))]
    surge = QuadraticResponse.moored(forces, stiffness=5e4, period=40, damping=0.3)
    shares = [0.9, 0.05, 0.04, 0.01]
    life = long_term(Climate(seas, shares), surge, headings=[0, 180], mean=1)
    life = life if sign > 0 else life.mirrored()
    level = life.return_level(1)
    storms = [
        short_term(sea, sign * surge.at(heading=b), mean=sign) for sea in seas for b in (0, 180)
    ]
    rates = [float(storm.rate(level)) for storm in storms]
    assert np.repeat(shares, 2) / 2 @ rates * YEAR == pytest.approx(1, rel=0.02)
    assert life.design_condition(1).heading == (0 if sign > 0 else 180)


def test_lifetime_waves_reach_the_lifetimes_crest():
    seas = [dlg.bretschneider(hs=hs, tp=12) for hs in (3, 6, 9)]
    climate, crest = Climate(seas, [0.9, 0.09, 0.01]), dlg.second_order_elevation()
    level = long_term(climate, crest).return_level(10)
    wave = dlg.lifetime_waves(climate, crest, years=10, method="mler")
    assert wave.elevation(0, order=2).item() == pytest.approx(level)
    assert 1.1 < level / long_term(climate).return_level(10) < 1.25
