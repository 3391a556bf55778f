"""Waves for quadratic responses, beside storms that are made by brute force."""

import numpy as np
import pytest
from scipy import optimize, stats
from second_order_storms import Storms, jonswap, mooring, wave_kernels

import dlg
from dlg import QTF, InputError, QuadraticResponse

W = np.linspace(0.2, 3, 29)
STORMS = Storms(900, 0.35, 1.2, 0.4)
DENSITY = jonswap(STORMS.w, 8, 11, 2)
SEA = dlg.TabulatedSpectrum(STORMS.w, DENSITY)
DRIFT = QTF(W, 2e4 * np.outer(W, W) * np.exp(4j * (W[:, None] - W)))
SURGE = dlg.RAO(W, -0.25j * np.exp(-1j * W), name="surge", unit="m")
CREST = dlg.second_order_elevation()
T = np.arange(-60, 31.0, 1.5)


def spring(w):
    return mooring(w, 5e4, period=45, damping=0.2)


SLOW = QuadraticResponse(qtf=DRIFT, transfer=spring, name="slow surge", unit="m")
BOTH = SLOW + SURGE


@pytest.mark.parametrize(
    ("response", "side"), [(CREST, "max"), (SLOW, "max"), (BOTH, "max"), (BOTH, "min")]
)
def test_the_waves_are_those_at_the_extremes_of_real_storms(response, side):
    w, n, sign = STORMS.w, 1200, 1 if side == "max" else -1
    parts = (1, *wave_kernels(w, np.inf))
    if response is not CREST:
        slow = DRIFT(w[:, None], w) * spring(w[:, None] - w)
        parts = SURGE(w) * (response is BOTH), None, slow
    c = STORMS.draw(DENSITY, n, 1)
    heights, times = STORMS.largest(sign * STORMS.series(c, *parts))
    true = STORMS.about(c, times, T).real
    waves = dlg.generate(SEA, response, exposure=900, side=side, n=n, rng=1)
    ours = waves.elevation(T)
    assert stats.ks_2samp(sign * waves.peaks, heights).pvalue > 0.002
    for power in (1, 2):  # a slow drift has no mean wave, but it has a mean group
        error = np.sqrt(((true**power).var(axis=0) + (ours**power).var(axis=0)) / n)
        assert abs((ours**power - true**power).mean(axis=0) / error).max() < 4
    assert dlg.summarize(waves).check.verdict == "pass"


def test_conditioned_waves_have_their_crest_at_the_level_and_a_storms_shape():
    w = STORMS.w
    c = STORMS.draw(DENSITY, 2500, 2)
    x = STORMS.series(c, SURGE(w), None, DRIFT(w[:, None], w) * spring(w[:, None] - w))
    heights, times = STORMS.largest(x)
    level = np.median(heights)
    near = abs(heights / level - 1) < 0.05
    true = STORMS.about(c[near], times[near], T).real
    waves = dlg.crrw(SEA, BOTH, level=level, n=400, rng=1)
    assert waves.peaks == pytest.approx(level, rel=1e-7)
    assert abs(waves.peak_times).max() < 1e-3
    ours = waves.elevation(T)
    for power in (1, 2):
        error = np.sqrt(sum((x**power).var(axis=0) / len(x) for x in (true, ours)))
        assert abs(((ours**power).mean(axis=0) - (true**power).mean(axis=0)) / error).max() < 4


def test_the_most_likely_crest_is_snoopys():
    sea, omega = dlg.jonswap(hs=10, tp=12, gamma=3.3), np.linspace(0.2, 1.8, 33)
    wave = dlg.mler(sea, CREST, level=11, components=omega, duration=120)
    assert wave.elevation(0).item() == pytest.approx(9.626968, abs=2e-6)
    assert wave.elevation(0, order=2).item() == pytest.approx(11)
    assert (wave.method, wave.provenance.order) == ("newwave", 2)


@pytest.mark.parametrize(("response", "level"), [(BOTH, 9), (BOTH, -4), (SLOW, 9), (CREST, -6)])
def test_no_optimizer_finds_a_likelier_wave(response, level):
    wave = dlg.mler(SEA, response, level=level)
    size, pairs = wave.components.amplitude / np.sqrt(2), wave.pairs

    def shortfall(parts):
        c = size * parts.view(complex)
        own, x = c[pairs.band], c @ wave.transfer
        x += own @ pairs.differences @ own.conj()
        return (x + (0 if pairs.sums is None else own @ pairs.sums @ own)).real - level

    start = np.random.default_rng(1).standard_normal(2 * size.size) / 3
    event = {"type": "eq", "fun": shortfall}
    best = optimize.minimize(
        lambda u: u @ u,
        start,
        jac=lambda u: 2 * u,
        constraints=event,
        tol=1e-4,
        options={"maxiter": 500},
    )
    assert abs(shortfall(best.x)) < 1e-3
    assert np.sum((wave.amplitude / (size + 1e-99)) ** 2) == pytest.approx(best.fun, rel=2e-3)
    assert wave.peaks.item() == pytest.approx(level)


@pytest.fixture(scope="module")
def waves():
    return dlg.generate(SEA, BOTH, exposure="1h", n=12, rng=5)


def test_each_wave_is_the_same_whatever_else_is_drawn(waves):
    again = dlg.generate(SEA, BOTH, exposure="1h", n=2, first=9, rng=5, threads=1)
    assert again.phase == pytest.approx(waves.phase[9:11], abs=1e-6)
    assert dlg.Ensemble.join([waves[:9], again]).peaks == pytest.approx(waves.peaks[:11])
    assert waves.method == "slepian"


def test_the_target_may_be_a_risk_a_tev_or_a_level():
    storm = dlg.extremes.short_term(SEA, BOTH)
    level = storm.maximum("1h").quantile(0.99)
    assert dlg.mler(SEA, BOTH, exposure="1h", risk=0.01).level == pytest.approx(level)
    assert dlg.mler(SEA, BOTH, tev=5).extremes.item() == pytest.approx(5 * storm.sigma)
    peaks = dlg.generate(SEA, BOTH, level=level, n=300, rng=1).peaks
    assert np.mean(peaks > level) == pytest.approx(0.632, abs=0.08)


def test_a_stored_ensemble_keeps_its_second_order(waves, tmp_path):
    dlg.save(waves, tmp_path / "waves.nc")
    back = dlg.load(tmp_path / "waves.nc")
    assert np.array_equal(back.response(T), waves.response(T))
    assert str(dlg.summarize(back)) == str(dlg.summarize(waves))
    # An older release must refuse it, since it would show the linear part as the response.
    assert waves.to_xarray().attrs["format_version"] == 2
    assert dlg.newwave(SEA, tev=3).to_xarray().attrs["format_version"] == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tev": 4, "method": "subplex"}, "subplex method is for linear responses"),
        ({"tev": 4, "raw": True}, "raw is for linear responses"),
        ({"tev": 4, "method": "newwave"}, "for the wave itself"),
        ({"level": 0.2}, "no extreme of a response whose mean is"),
        ({"level": 9000}, "beyond any sea"),
    ],
)
def test_what_cannot_be_made_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        dlg.generate(SEA, BOTH, **options)
