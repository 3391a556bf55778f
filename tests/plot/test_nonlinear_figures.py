import numpy as np
import pytest

import dlg
from dlg.nonlinear import Duffing, Spar, exposure_maximum, stationarity
from dlg.plot.nonlinear import maximum_densities, maximum_ensembles, moving_rms, muels_contour


@pytest.fixture(scope="module")
def results():
    case = Duffing(damping=0.3), dlg.bretschneider(hs=4, tp=10)
    scan = {"method": "muels", "systems": 4, "scan": 10, "training": 5000}
    return [
        exposure_maximum(*case, exposure=900, n=30, rng=1, **options)
        for options in ({"method": "monte-carlo"}, scan)
    ]


def curve(ax, label):
    return next(line for line in ax.lines if line.get_label() == label).get_xydata()


def test_the_contour_marks_the_chosen_system(results):
    scan = results[1].details
    assert curve(muels_contour(results[1]).axes[0], "chosen")[0] == pytest.approx(
        scan.systems[scan.modes.argmax()]
    )
    with pytest.raises(dlg.InputError, match="no contour"):
        muels_contour(results[0])


def test_each_density_is_drawn_whole(results):
    ax = maximum_densities(*results).axes[0]
    for label in ("Monte Carlo", "MUELS"):
        x, density = curve(ax, label).T
        assert np.trapezoid(density, x) == pytest.approx(1, abs=0.04)
    with pytest.raises(dlg.InputError, match="its own argument"):
        maximum_densities(results)


def test_the_mean_response_peaks_at_time_zero(results):
    t, mean = maximum_ensembles(*results).axes[1].lines[-1].get_xydata().T
    assert t[np.nanargmax(mean)] == 0
    assert np.nanmax(mean) == pytest.approx(results[1].maxima.mean(), rel=0.01)


def test_the_axes_give_the_systems_unit():
    sea = dlg.bretschneider(hs=3, tp=15)
    pitch = exposure_maximum(Spar(), sea, exposure=900, method="monte-carlo", n=10, rng=1)
    assert maximum_densities(pitch).axes[0].get_xlabel().endswith("(rad)")
    assert maximum_ensembles(pitch, label="pitch").axes[1].get_ylabel() == "pitch (rad)"


def test_the_moving_rms_shows_its_threshold():
    test = stationarity(np.random.default_rng(1).standard_normal(9000), dt=1)
    assert curve(moving_rms(test).axes[0], "threshold")[0, 1] == test.threshold
