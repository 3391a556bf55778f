"""The curves are checked against what they claim to show."""

import io
from dataclasses import replace

import numpy as np
import pytest

import dlg
from dlg.plot.figures import FIGURES, figure_names
from dlg.waves.design_waves import mler, regular_wave
from dlg.waves.sigma_map import SigmaMap

SEA = dlg.bretschneider(hs=4, tp=9)
OMEGA = np.linspace(0.05, 6, 300)
RAO = dlg.RAO(OMEGA, 1 / (1 - OMEGA**2 + 0.4j * OMEGA), speed=3, name="heave", unit="m")


def curve(ax, label):
    (line,) = (line for line in ax.lines if line.get_label().startswith(label))
    return line.get_data()


@pytest.fixture(scope="module")
def raw():
    return dlg.generate(SEA, RAO, tev=4, n=20_000, method="subplex", raw=True, duration=60, rng=1)


def test_spectra_are_the_seas_and_the_responses(raw):
    sea, rao, response = (ax.lines[0].get_data() for ax in dlg.plot.spectra(raw).axes)
    np.testing.assert_allclose(sea[1], SEA(sea[0]))
    np.testing.assert_allclose(rao[1], np.abs(RAO(rao[0])))
    assert np.trapezoid(response[1], response[0]) == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("side", ["max", "min"])
def test_mean_series_follow_the_correlations(side):
    waves = dlg.generate(SEA, RAO, tev=4, side=side, n=1000, method="slepian", rng=1)
    for ax, theory in zip(dlg.plot.time_series(waves).axes, ("auto", "cross"), strict=True):
        mean, expected = curve(ax, "mean")[1], curve(ax, f"scaled {theory}")[1]
        assert np.abs(mean - expected).max() < 0.06 * np.abs(expected).max()


def test_the_fitted_density_is_that_of_raw_draws(raw):
    x, density = curve(dlg.plot.extreme_density(raw).axes[0], "fitted")
    below = np.cumsum(density) * (x[1] - x[0])
    observed = np.searchsorted(np.sort(raw.extremes / raw.sigma), x) / len(raw)
    assert np.abs(below - observed).max() < 0.02


def test_the_fitted_characteristic_function_is_that_of_raw_draws(raw):
    for ax in dlg.plot.characteristic_functions(raw).axes:
        s, sample = curve(ax, "these waves")
        np.testing.assert_allclose(np.interp(s, *curve(ax, "fitted")), sample, atol=0.03)


@pytest.mark.parametrize(
    "make",
    [
        lambda: mler(SEA, RAO, level=-3),
        lambda: regular_wave(SEA, RAO, tev=3),
        lambda: dlg.generate(SEA.spread(s=5), tev=3, n=1, rng=1),
        lambda: replace(mler(SEA, tev=3), method="subset", tev=0.0, inputs={"scores": [1.0]}),
    ],
)
def test_every_kind_of_ensemble_draws_finite_curves(make):
    waves = make()
    for name in set(figure_names(waves)) - {"series", "extremes"}:  # the overview has those
        for ax in FIGURES[name](waves).axes:
            assert ax.has_data()
            assert all(np.isfinite(line.get_xydata()).all() for line in ax.lines)


def test_polar_puts_head_seas_up_and_starboard_seas_right_and_takes_names_literally():
    sigmas = SigmaMap([0, 90, 180], [0, 5], [[1, 2, np.nan], [1, 4, 3]], name=r"$\bad{$")
    figure = dlg.plot.sigma_polar(sigmas)
    figure.savefig(io.BytesIO(), dpi=20)
    (ax,) = figure.axes
    centre, head, starboard = ax.transData.transform([(0, 0), (np.pi, 1), (np.pi / 2, 1)])
    assert head[1] > centre[1]
    assert starboard[0] > centre[0]
    np.testing.assert_allclose(curve(ax, "largest, 4: 90°, 5 m/s"), [[np.pi / 2], [4]])
    angle, radius = curve(ax, "5 m/s")
    assert np.isnan(radius[np.degrees(angle).round() == 270]).all()  # nothing is made up to port
