"""Screening, against Rice's formula and Monte Carlo."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from scipy import signal

import dlg
from dlg.nonlinear import Duffing, exposure_maximum
from dlg.nonlinear.screening.regression import regress

SEA, EXPOSURE = dlg.bretschneider(hs=6, tp=10), 1200
OMEGA = np.linspace(0.02, 15, 1500)
HEAVE = dlg.RAO(OMEGA, 1 / (1 - (OMEGA / 0.8) ** 2 + 0.8j * OMEGA / 0.8))
screen = partial(exposure_maximum, sea=SEA, exposure=EXPOSURE, method="screening", rng=1)
brute_force = partial(screen, method="monte-carlo", n=500, rng=2, keep=1)


def rice(q=0.5, rao=HEAVE, sea=SEA, exposure=EXPOSURE):
    return dlg.extremes.short_term(sea, rao).maximum(exposure).quantile(q)


def bent(x):
    return 1000 + x + 0.02 * x**3


def mooring(waves, t):
    heave = waves.response(t, HEAVE)
    return {"tension": bent(heave), "heave": heave}


@pytest.fixture(scope="module")
def result():
    return screen(mooring, indicator=HEAVE, runs=32)


def test_a_rising_function_of_a_linear_response_has_rices_law(result):
    values = result.details.values
    for name, q in {"median": 0.5, "90 %": 0.9, "most probable": math.exp(-1)}.items():
        assert values[name].value - 1000 == pytest.approx(bent(rice(q)) - 1000, rel=0.03)
        assert result.quantile(q) == pytest.approx(values[name].value, abs=0.01)
        assert result.interval(q) == pytest.approx((values[name].low, values[name].high), abs=0.02)
    mean = np.mean([bent(rice(q)) for q in np.arange(0.005, 1, 0.01)])
    assert values["mean"].low < mean < values["mean"].high < mean + 0.6
    assert result.details.trusted
    assert (result.runs, result.warnings, list(result.details.history)) == (32, (), [18, 32])


def test_the_far_tail_is_warned_of(result):
    with pytest.warns(dlg.DesignWarning, match="beyond what this estimate resolves"):
        result.quantile(0.99)


def test_the_waves_give_their_peaks_and_the_other_channels(result):
    again = mooring(result.waves, np.zeros(1))
    assert again["tension"][:, 0] == pytest.approx(result.maxima, abs=1e-6)
    assert again["heave"][:, 0] == pytest.approx(result.details.channels["heave"], abs=1e-6)
    distance = np.abs(result.maxima - result.details.values["median"].value)
    assert (np.diff(distance) >= 0).all()
    assert distance[0] < 0.2


def test_runs_can_be_added_and_none_is_repeated(result):
    seen = []

    def counted(waves, t):
        seen.extend(waves.phase[:, 50])
        return mooring(waves, t)

    earlier = pickle.loads(pickle.dumps(result))
    more = screen(counted, indicator=HEAVE, runs=40, resume=earlier, rng=None)
    assert (len(set(seen)), more.runs, earlier.runs) == (8, 40, 32)
    with ThreadPoolExecutor(2) as pool:
        at_once = screen(mooring, indicator=HEAVE, runs=40, executor=pool)
    assert at_once.details.logbook.trials == more.details.logbook.trials
    assert at_once.median == pytest.approx(more.median, rel=1e-6)
    with pytest.raises(dlg.InputError, match="another exposure"):
        screen(mooring, indicator=HEAVE, resume=result, exposure=600)


def test_a_tolerance_stops_the_study_early():
    found = screen(mooring, indicator=HEAVE, runs=200, tolerance=0.04)
    low, high = found.interval()
    assert found.runs < 60
    assert high - low < 2 * 0.04 * (found.median - 1000)


def test_a_minimum_keeps_its_sign_and_mean():
    found = screen(mooring, indicator=HEAVE, side="min", runs=32)
    assert 1000 - found.median == pytest.approx(bent(rice()) - 1000, rel=0.03)
    assert 1000 - found.quantile(0.1) == pytest.approx(bent(rice(0.9)) - 1000, rel=0.04)
    assert found.quantile(0.1) == pytest.approx(found.details.values["90 %"].value, abs=0.01)
    assert found.interval()[0] < found.median < found.interval()[1] < 1000
    assert found.failure_probability == 0


def test_a_magnitude_counts_both_sides():
    def lopsided(waves, t):
        return waves.response(t, HEAVE) - 0.3

    found = screen(lopsided, indicator=HEAVE, side="abs", runs=32)
    truth = brute_force(lambda waves, t: np.abs(lopsided(waves, t)), warm_up=0)
    assert found.median == pytest.approx(truth.median, rel=0.02)


@pytest.mark.parametrize(("heading", "spread"), [(150, True), (0, False)])
def test_a_ship_under_way_is_learned_from_the_wave_alone(heading, spread):
    sea, course = SEA.spread(s=4) if spread else SEA, {"heading": heading, "speed": 6}
    roll = dlg.FormulaRAO(
        lambda w: (1 + np.sin(np.radians(w.direction))) / (1 - w.omega_e**2 + 0.8j * w.omega_e),
        np.linspace(0.05, 3, 100),
        **course,
    )

    def system(waves, t):
        return waves.response(t, roll)

    options = {"sea": sea, "rao": dlg.elevation_rao(**course), "warm_up": 100}
    found = screen(system, runs=32, **options)
    assert found.details.explained > 0.9
    assert found.median == pytest.approx(brute_force(system, **options).median, rel=0.03)


def slow_drift(waves, t):
    """An oscillator of 90 s with a memory of minutes, driven by the wave groups."""
    force = waves.response(t, HEAVE) ** 2 + waves.response(t, 1j * HEAVE) ** 2
    top, bottom, _ = signal.cont2discrete(([0.002], [1, 0.014, 0.0049]), t[1] - t[0], "bilinear")
    return signal.lfilter(top[0], bottom, force) + 0.5 * waves.elevation(t)


def test_slow_drift_is_learned_and_given_its_lead_in():
    found = screen(slow_drift, runs=46)
    truth = brute_force(slow_drift, warm_up=900)
    assert found.details.learned
    assert 400 < found.details.warm_up <= 600
    assert found.median == pytest.approx(truth.median, rel=0.05)


def test_a_lead_in_that_is_too_short_is_found_out():
    with pytest.warns(dlg.DesignWarning):
        found = screen(slow_drift, runs=20, warm_up=60)
    assert found.details.warm_up == 60
    assert any("warm-up of 60 s is too short" in doubt for doubt in found.details.doubts)


def test_a_narrow_peak_is_given_a_shorter_step():
    def slam(waves, t):
        gap = np.minimum((waves.response(t, HEAVE) / 0.5) ** 2, 50)
        return np.minimum(waves.response(t, HEAVE.velocity()), 0) ** 2 * np.exp(-gap)

    found = screen(slam, indicator=HEAVE, warm_up=0, runs=32)
    assert found.dt < 0.06
    assert found.median == pytest.approx(rice(rao=HEAVE.velocity()) ** 2, rel=0.04)


def test_a_cheap_system_serves_as_the_indicator():
    hard = partial(Duffing, damping=0.1, stiffness=0.5, cubic=0.02)
    found = screen(hard(gain=0.4), indicator=hard(gain=0.41), runs=32)
    assert not found.details.learned
    assert found.median == pytest.approx(brute_force(hard(gain=0.4)).median, rel=0.02)


def test_a_response_that_the_waves_do_not_foretell_is_not_trusted():
    def erratic(waves, t):
        return waves.response(t, dlg.RAO(OMEGA, np.exp(40j * OMEGA**2) * (OMEGA < 2))) ** 2

    with pytest.warns(dlg.DesignWarning):
        found = screen(erratic, runs=32)
    assert not found.details.trusted
    assert "cannot be trusted: the indicator is poor" in repr(found)


def test_a_second_mechanism_that_the_indicator_misses_is_not_trusted():
    ripples = dlg.RAO(OMEGA, 1.0 * ((OMEGA > 1.6) & (OMEGA < 2.2)))

    def twofold(waves, t):
        rare = waves.response(t, ripples) > rice(0.1, ripples)
        return waves.response(t, HEAVE) + 9 * rare

    with pytest.warns(dlg.DesignWarning):
        found = screen(twofold, indicator=HEAVE, runs=32, dt=0.25)
    assert not found.details.trusted
    assert found.interval()[1] > brute_force(twofold, warm_up=0, n=100).median > 1.2 * rice()


def test_capsizes_have_their_probability():
    limit = rice(0.8)

    def fragile(waves, t):
        heave = waves.response(t, HEAVE)
        return np.where(np.maximum.accumulate(heave, axis=1) > limit, np.nan, heave)

    with pytest.warns(dlg.DesignWarning) as caught:
        found = screen(fragile, indicator=HEAVE, runs=46)
    assert any("ended in a capsize" in str(w.message) for w in caught)
    assert found.failure_probability == pytest.approx(0.2, abs=0.06)
    assert found.median == pytest.approx(rice(), rel=0.02)
    assert found.quantile(0.9) == found.details.values["90 %"].value == math.inf


def test_a_capsize_at_the_start_is_not_passed_over():
    def tender(waves, t):
        return np.where(np.abs(waves.phase[:, [50]]) < 0.4, np.nan, waves.response(t, HEAVE))

    with pytest.warns(dlg.DesignWarning):
        found = screen(tender, indicator=HEAVE, runs=20)
    assert any("before it had settled" in doubt for doubt in found.details.doubts)


def test_a_run_that_raises_is_left_out_and_told_of():
    def flaky(waves, t):
        if (np.abs(waves.phase[:, 50]) < 0.25).any():
            raise RuntimeError("no licence")
        return mooring(waves, t)

    with pytest.warns(dlg.DesignWarning, match="gave no result.*no licence"):
        found = screen(flaky, indicator=HEAVE, runs=32)
    assert found.failures > 0
    assert found.median - 1000 == pytest.approx(bent(rice()) - 1000, rel=0.03)


def test_the_regression_finds_few_features_among_many_and_sees_past_a_ceiling():
    rng = np.random.default_rng(1)
    design = np.column_stack([np.ones(200), rng.standard_normal((200, 15))])
    true = np.zeros(16)
    true[[0, 1, 7]] = 2, 1, -0.5
    values = design @ true + 0.2 * rng.standard_normal(200)
    model = regress(design, np.where(values > 2.5, np.inf, values), 2.5, 200, rng)
    assert model.weights.mean(axis=0) == pytest.approx(true, abs=0.05)
    assert model.scatter.mean() == pytest.approx(0.2, rel=0.15)


@pytest.mark.parametrize(
    ("system", "options", "message"),
    [
        (mooring, {"runs": 5}, "runs"),
        (mooring, {"tolerance": 3}, "tolerance"),
        (mooring, {"side": "top"}, "side"),
        (mooring, {"indicator": 3.0}, "indicator must be"),
        (mooring, {"window": 10}, "window = 10 s is too short"),
        (mooring, {"exposure": "1y"}, "too long to screen"),
        (mooring, {"channel": "roll"}, "no channel 'roll'"),
        (mooring, {"resume": 1}, "resume must be"),
        (lambda waves, t: 1 / 0, {}, "failed on 4 waves out of 4: ZeroDivisionError"),
        (lambda waves, t: np.zeros((len(waves), len(t))), {}, "much the same peak"),
        (lambda waves, t: np.full((len(waves), len(t)), np.nan), {"runs": 20}, "capsize"),
    ],
)
def test_bad_input_is_refused(system, options, message):
    with pytest.raises(dlg.InputError, match=message):
        screen(system, **options)


def test_a_quadratic_indicator_with_a_rough_mooring_finds_the_slow_drift():
    w = np.linspace(0.2, 3, 15)
    drift = dlg.QTF(w, np.outer(w, w) * np.exp(5j * (w[:, None] - w)))
    true, rough = (
        dlg.QuadraticResponse.moored(
            drift, stiffness=k, period=period, damping=0.3, rao=0.2 * HEAVE
        )
        for k, period in ((1, 60), (1.5, 50))
    )
    found = screen(lambda waves, t: waves.response(t, true), rao=rough, runs=20, warm_up=10, dt=0.5)
    assert found.median == pytest.approx(rice(rao=true), rel=0.04)
    assert found.details.explained > 0.97
