"""Spectra against closed forms, adaptive quadrature and other libraries."""

import pickle
from itertools import pairwise

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import gamma as gamma_function

import dlg
from dlg.linear.record import Record
from dlg.linear.scatter import ScatterDiagram
from dlg.linear.standard_spectra import pierson_moskowitz, tma
from dlg.linear.tabulated_spectra import TabulatedSpectrum
from dlg.linear.two_peak_spectra import ochi_hubble, torsethaugen

TAU = 2 * np.pi
OMEGA = np.linspace(0.2, 4, 500)
SEAS = [
    *(dlg.jonswap(hs=4, tp=9, gamma=gamma) for gamma in (1, 3.3, 7, 20)),
    pierson_moskowitz(hs=4),
    tma(hs=4, tp=12, depth=9, gamma=7),
    ochi_hubble(hs=4),
    ochi_hubble(hs=4, tp=14, shape=100),
    ochi_hubble(hs=(3.2, 2.4), tp=(15, 6), shape=(6, 0.8)),
    *(torsethaugen(hs=4, tp=tp) for tp in (3, 8, 6.6 * 4 ** (1 / 3), 15, 30)),
    dlg.jonswap(hs=2.4, tp=6) + dlg.jonswap(hs=3.2, tp=16, gamma=10).turned(90),
]


def moment(sea, order):
    edges = np.append(np.geomspace(0.03, 5, 40), np.inf)
    pieces = pairwise(edges)
    return sum(quad(lambda w: w**order * sea(w), a, b, epsrel=1e-6)[0] for a, b in pieces)


@pytest.mark.parametrize("sea", SEAS, ids=repr)
def test_hs_is_exact_whatever_the_shape(sea):
    assert sea.hs == pytest.approx(4)
    assert 4 * np.sqrt(moment(sea, 0)) == pytest.approx(4, rel=3e-5)
    assert sea([-1, 0, 1e300]) == pytest.approx(0, abs=1e-50)
    twin = pickle.loads(pickle.dumps(sea))
    assert np.array_equal(twin(OMEGA), sea(OMEGA))
    assert hash(twin) == hash(sea)


def test_bretschneider_in_closed_form():
    sea, peak = dlg.bretschneider(hs=3, tp=10), TAU / 10
    expected = 5 / 16 * 9 * peak**4 / OMEGA**5 * np.exp(-1.25 * (peak / OMEGA) ** 4)
    np.testing.assert_allclose(sea(OMEGA), expected, rtol=1e-12)
    assert sea.tz == pytest.approx(10 * (1.25 * np.pi) ** -0.25, rel=1e-4)
    assert sea.t1 == pytest.approx(10 / 1.25**0.25 / gamma_function(0.75), rel=1e-4)
    assert sea.te == pytest.approx(10 / 1.25**0.25 * gamma_function(1.25), rel=1e-4)


@pytest.mark.parametrize(("kind", "order"), [("tz", 2), ("t1", 1), ("te", -1)])
@pytest.mark.parametrize(
    ("make", "more"), [(dlg.jonswap, {"gamma": 5}), (dlg.bretschneider, {}), (tma, {"depth": 12})]
)
def test_any_period_may_be_given(make, more, kind, order):
    sea = make(hs=2, **{kind: 7}, **more)
    assert TAU * (moment(sea, 0) / moment(sea, order)) ** (1 / order) == pytest.approx(7, rel=3e-4)


def test_pierson_moskowitz_from_the_wind():
    sea = pierson_moskowitz(wind_speed=18)
    expected = 0.0081 * 9.81**2 / OMEGA**5 * np.exp(-0.74 * (9.81 / 18 / OMEGA) ** 4)
    np.testing.assert_allclose(sea(OMEGA), expected, rtol=1e-10)
    for given in ({"hs": sea.hs}, {"tp": sea.tp}, {"tz": sea.tz}):
        np.testing.assert_allclose(pierson_moskowitz(**given)(OMEGA), expected, rtol=1e-8)
    assert pierson_moskowitz(hs=3, tp=12) == dlg.bretschneider(hs=3, tp=12)


def test_ochi_hubble_in_closed_form():
    def peak(hs, top, lam):
        size = ((lam + 0.25) * top**4) ** lam / gamma_function(lam) * hs**2 / 4
        return size / OMEGA ** (4 * lam + 1) * np.exp(-(lam + 0.25) * (top / OMEGA) ** 4)

    given = ochi_hubble(hs=(3, 2), tp=(14, 6), shape=(4, 0.7))
    np.testing.assert_allclose(given(OMEGA), peak(3, TAU / 14, 4) + peak(2, TAU / 6, 0.7), 1e-4)
    swell = peak(0.84 * 5, 0.70 * np.exp(-0.046 * 5), 3)
    wind = peak(0.54 * 5, 1.15 * np.exp(-0.039 * 5), 1.54 * np.exp(-0.062 * 5))
    np.testing.assert_allclose(ochi_hubble(hs=5)(OMEGA), swell + wind, rtol=3e-3, atol=1e-12)


@pytest.mark.parametrize(("hs", "tp"), [(6, 8), (6, 11), (2, 14), (9, 18)])
def test_torsethaugen_against_waveresponse(hs, tp):
    theirs = pytest.importorskip("waveresponse").Torsethaugen(OMEGA)(hs, tp)[1]
    # They scale each peak by the paper's fitted formula, which overstates its area by up to 3 %.
    np.testing.assert_allclose(torsethaugen(hs=hs, tp=tp)(OMEGA), theirs, rtol=0.035, atol=1e-3)


def test_tma_is_jonswap_times_the_depth_factor():
    sea, deep = tma(hs=2, tp=10, depth=8), dlg.jonswap(hs=2, tp=10)
    omega = OMEGA[OMEGA > 0.4]
    # Kitaigorodskii's factor: k^-3 dk/d omega, over the same in deep water.
    k, above = (dlg.wave_number(omega + step, depth=8) for step in (0, 1e-7))
    ratio = sea(omega) / deep(omega) / ((above - k) / 1e-7 / k**3 * omega**5)
    np.testing.assert_allclose(ratio, ratio[0], rtol=1e-5)
    np.testing.assert_allclose(tma(hs=2, tp=10, depth=5000)(OMEGA), deep(OMEGA), rtol=1e-4)


@pytest.mark.parametrize(
    "grid",
    [
        np.geomspace(0.25, 12, 120),
        np.linspace(0, 12, 600),
        np.concatenate([np.arange(0.3, 1, 0.02), np.arange(1, 12, 0.06)]),
    ],
    ids=["logarithmic", "from zero", "two steps"],
)
def test_a_table_keeps_its_energy_on_any_grid(grid):
    sea = dlg.bretschneider(hs=3, tp=10)
    table = TabulatedSpectrum(grid, sea(grid))
    assert table.hs == pytest.approx(4 * np.sqrt(np.trapezoid(sea(grid), grid)), rel=1e-12)
    assert (table.hs, table.tz, table.te) == pytest.approx((3, sea.tz, sea.te), rel=3e-3)
    assert table.tp == pytest.approx(10, rel=0.02)
    assert table(13) == 0


def test_a_sum_with_a_table_that_ends_abruptly():
    block = TabulatedSpectrum([3, 4], [0.5, 0.5])
    both = sum([dlg.jonswap(hs=2, tp=10), block])
    assert both.moment(0) == pytest.approx(0.25 + 0.5, rel=1e-4)
    assert both.tp == pytest.approx(10)


@pytest.mark.parametrize("dt", [0.25, 0.7])
def test_spectrum_of_a_record(dt):
    sea, rng = dlg.jonswap(hs=3, tp=10), np.random.default_rng(3)
    size = 2**16
    omega = TAU * np.fft.rfftfreq(size, dt)
    amplitude = np.sqrt(2 * sea(omega) * omega[1]) * np.exp(1j * rng.uniform(0, TAU, omega.size))
    t = 100 + dt * np.arange(size)
    record = Record(t, np.fft.irfft(amplitude) * size / 2 + 5 + 1e-4 * t)  # with a tide
    estimate = record.spectrum()
    assert record.dt == pytest.approx(dt)
    assert estimate.hs == pytest.approx(3, rel=2e-3)
    assert (estimate.tp, estimate.t1) == pytest.approx((10, sea.t1), rel=0.03)
    np.testing.assert_allclose(estimate([0.55, 0.63, 0.8, 1.2]), sea([0.55, 0.63, 0.8, 1.2]), 0.2)
    assert record.spectrum(segment=128 * dt).omega.size == 65
    assert Record(t, 100 * record.values, unit="cm").spectrum().hs == pytest.approx(estimate.hs)


def test_spectrum_of_a_measured_record(public_data):
    t, elevation = np.loadtxt(public_data / "elevation" / "wafo_sea.dat").T
    sea = Record(t, elevation).spectrum()
    upcrossings = np.count_nonzero((elevation[:-1] < 0) & (elevation[1:] >= 0))
    assert sea.hs == pytest.approx(4 * elevation.std(), rel=1e-3)
    assert sea.tz == pytest.approx(np.ptp(t) / upcrossings, rel=0.1)


def test_scatter_diagram_is_sorted_and_scaled():
    diagram = ScatterDiagram([2, 1], [9, 7], [[6, 0], [1, 3]], period_kind="tz")
    np.testing.assert_allclose(list(diagram), [(1, 7, 0.3), (1, 9, 0.1), (2, 9, 0.6)])
    assert len(diagram) == 3


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: dlg.jonswap(hs=-1, tp=9), "hs must be positive"),
        (lambda: dlg.jonswap(hs=np.nan, tp=9), "hs must be a finite"),
        (lambda: dlg.jonswap(hs=1, tp=0), "tp must be positive"),
        (lambda: dlg.jonswap(hs=1), "exactly one of tp, tz"),
        (lambda: dlg.jonswap(hs=1, tp=9, tz=7), "not tp and tz"),
        (lambda: dlg.jonswap(hs=1, tp=9, gamma=0.5), "gamma must be at least 1"),
        (lambda: dlg.jonswap(hs=1, tp=9)([1, np.nan]), "omega holds nan"),
        (lambda: dlg.jonswap(hs=1, tp=9).spread(s=0), "s must be positive"),
        (lambda: dlg.jonswap(hs=1, tp=9).spread(s=2).spread(s=2), "already has several"),
        (lambda: pierson_moskowitz(), "give either wind_speed"),
        (lambda: pierson_moskowitz(hs=2, wind_speed=9), "give either wind_speed"),
        (lambda: tma(hs=1, tp=9, depth=0), "depth must be positive"),
        (lambda: ochi_hubble(hs=2, tp=9), "hs, tp and shape"),
        (lambda: ochi_hubble(hs=(2, 1), tp=9, shape=1), "one value for every peak"),
        (lambda: ochi_hubble(hs=2, tp=9, shape=0.01), "shape must be from"),
        (lambda: TabulatedSpectrum([1, 3, 2], [1, 1, 1]), "sorted"),
        (lambda: TabulatedSpectrum([1, 2, 2], [1, 1, 1]), "repeated"),
        (lambda: TabulatedSpectrum([1, 2], [1, -1]), "negative"),
        (lambda: TabulatedSpectrum([1, 2], [0, 0]), "zero at every frequency"),
        (lambda: TabulatedSpectrum([1, 2], [1]), "one for each omega"),
        (lambda: Record([0, 1, 1], [1, 2, 3]), "time must rise"),
        (lambda: Record([0, 1, 2, 9], [1, 2, 3, 1]).spectrum(), "uneven: 7 s after t = 2"),
        (lambda: Record(range(99), np.ones(99)).spectrum(), "straight line"),
        (lambda: Record(range(9), np.sin(range(9))).spectrum(), "longer record"),
        (lambda: ScatterDiagram([1], [5], [[0]], period_kind="tz"), "not all zero"),
        (lambda: ScatterDiagram([1], [5], [[1]], period_kind="t"), "period_kind"),
        (lambda: ScatterDiagram([1, 2], [5], [[1, 1]], period_kind="tp"), "a row for each"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(dlg.InputError, match=message):
        make()
