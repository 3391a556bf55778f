import math
import pickle

import numpy as np
import pytest
from gaussian_records import count_upcrossings, simulate
from scipy import integrate, optimize, stats

import dlg
from dlg.extremes import YEAR, Climate, Hermite, HsRelation, long_term, regress_on_hs, short_term

SEAS = [dlg.jonswap(hs=2, tp=7), dlg.bretschneider(hs=5, tp=10), dlg.jonswap(hs=8, tp=13)]
HULL = dlg.cort_bending()
NORTH_ATLANTIC = {"scale": 3.0, "shape": 1.5, "location": 0.6}


def wind_and_swell():
    omega, directions = np.linspace(0.3, 2, 60), np.arange(0, 360, 30)
    fan = np.exp(2 * np.cos(np.radians(directions) - omega[:, None]))
    return dlg.DirectionalSpectrum(omega, directions, SEAS[1](omega)[:, None] * fan / 14)


@pytest.mark.parametrize("rao", [HULL, dlg.cort_bending(elastic=True)], ids=["rigid", "springing"])
def test_the_sum_is_that_of_each_storm_on_its_own(rao):
    seas = [*SEAS, SEAS[1].spread(s=20), SEAS[0] + SEAS[2].turned(40), wind_and_swell()]
    headings, speeds = {20: 1, 140: 2, 180: 3}, {0: 1, 6: 3}
    life = long_term(
        Climate(seas, range(6, 0, -1)), rao, headings=headings, speeds=speeds, at_sea=0.8, depth=60
    )
    levels = np.array([0, 3e8, 1e9])
    expected = sum(
        (6 - i) / 21 * h / 6 * u / 4 * 0.8
        * short_term(sea, rao.at(heading=heading, speed=speed), depth=60).rate(levels)
        for i, sea in enumerate(seas)
        for heading, h in headings.items()
        for speed, u in speeds.items()
    )  # fmt: skip
    assert life.rate(levels) == pytest.approx(expected, rel=5e-3)


def test_upcrossings_of_a_skewed_response_match_a_simulated_voyage():
    rao = dlg.RAO([0.05, 1, 2, 3], [1, 1, 0.2, 0])
    life = long_term(SEAS, rao, skewness=lambda hs: 0.05 * hs, kurtosis=3.5, mean=1)
    steps, dt, parts = 2**20, 0.25, []
    for seed, sea in enumerate(SEAS):
        x = simulate(sea, [rao], steps=steps, dt=dt, seed=seed)[0]
        parts.append(1 + x.std() * Hermite(skewness=0.05 * sea.hs, kurtosis=3.5)(x / x.std()))
    for level in (1, 3, 5, 7, -2):
        observed = count_upcrossings(np.concatenate(parts), level)
        assert life.upcrossings(level, years=3 * steps * dt / YEAR) == pytest.approx(
            observed, rel=0.06
        )
        assert life.mirrored().rate(-level) == pytest.approx(life.rate(level))


def test_the_papers_relations_over_a_weibull_law_match_an_integral():
    def coefficient(heading, speed):
        return 10 * (1 + math.cos(math.radians(heading)) ** 2 + speed / 50)

    def upcrossings(level):
        def integrand(hs, heading):
            omega = 2 * math.pi / (5 * math.sqrt(hs)) * (1.25 * math.pi) ** 0.25
            met = abs(omega - omega**2 / 9.81 * 10 * math.cos(math.radians(heading)))
            u = Hermite(skewness=0.3, kurtosis=3.5).inverse(level / (coefficient(heading, 10) * hs))
            z = (hs - 0.6) / 3
            return 0.5 * z**0.5 * math.exp(-(z**1.5) - u * u / 2) * met / (2 * math.pi)

        return np.mean([integrate.quad(integrand, 0.6, 35, args=(b,))[0] for b in (60, 180)]) * YEAR

    life = long_term(
        Climate.weibull(**NORTH_ATLANTIC),
        HsRelation(coefficient),
        headings=[60, 180],
        speeds=10,
        skewness=0.3,
        kurtosis=3.5,
    )
    level = life.return_level(100)
    assert upcrossings(level) == pytest.approx(1 / 100, rel=0.01)
    assert life.upcrossings(level, years=0.5) == pytest.approx(0.005)
    assert life.probability(level, exposure=100 * YEAR) == pytest.approx(1 - math.exp(-1))


def test_a_spread_of_periods_is_lognormal():
    climate = Climate.weibull(**NORTH_ATLANTIC, tp=lambda hs: 6 + hs, tp_spread=0.2)
    ratio = np.log([sea.tp / (6 + sea.hs) for sea in climate.seas])
    assert climate.probability @ ratio**2 == pytest.approx(0.04, rel=1e-3)
    assert climate.probability @ climate.hs == pytest.approx(
        stats.weibull_min.mean(1.5, 0.6, 3), 1e-3
    )


def test_method_1_is_exact_for_one_storm_and_overshoots_a_bounded_climate():
    storm = long_term(SEAS[1:2]).weibull()
    assert (storm.shape, storm.scale) == pytest.approx((2, 1.25 * math.sqrt(2)), rel=1e-3)
    life = long_term(Climate(SEAS, [100, 20, 1]))
    method_1 = life.weibull().maximum(100 * YEAR).characteristic
    assert life.return_level(100) < method_1 < 1.5 * life.return_level(100)
    assert life.exceedance([-1, 0]).tolist() == pytest.approx([1, 1])


def test_the_design_condition_is_found_by_brute_force():
    hs, tz = np.arange(1.0, 14), np.arange(6.0, 14)
    table = np.outer(np.exp(-((hs / 3) ** 1.6)), np.exp(-((tz - 9) ** 2) / 4))
    scatter, headings = dlg.ScatterDiagram(hs, tz, table, period_kind="tz"), (120, 150)
    storms = {
        (h, t, b): (p / 2, short_term(dlg.bretschneider(hs=h, tz=t), HULL.at(heading=b)))
        for h, t, p in scatter
        for b in headings
    }

    def rates(level):
        return {key: p * storm.rate(level) for key, (p, storm) in storms.items()}

    level = optimize.brentq(lambda x: sum(rates(x).values()) * YEAR - 1, 1e9, 2e10, rtol=1e-5)
    (h, t, b), rate = max(rates(level).items(), key=lambda item: item[1])
    worst = pickle.loads(
        pickle.dumps(long_term(scatter, HULL, headings=headings))
    ).design_condition(1)
    assert (worst.sea.hs, worst.sea.tz, worst.rao.heading) == pytest.approx((h, t, b), rel=1e-3)
    assert (worst.level, worst.share) == pytest.approx((level, rate * YEAR), rel=5e-3)
    assert storms[h, t, b][1].maximum(worst.exposure).characteristic == pytest.approx(level, 1e-3)


def test_a_ship_that_slows_in_heavy_seas_and_a_logged_voyage_agree():
    slowing = long_term(SEAS, HULL, speeds={8: lambda hs: hs < 6, 2: lambda hs: hs >= 6})
    logged = long_term(SEAS, HULL, speeds=[8, 8, 2], headings=[180] * 3, voyage=True)
    expected = np.mean(
        [
            short_term(sea, HULL.at(speed=u)).rate(5e8)
            for sea, u in zip(SEAS, [8, 8, 2], strict=True)
        ]
    )
    assert [slowing.rate(5e8), logged.rate(5e8)] == pytest.approx([expected] * 2, rel=2e-3)


def test_headings_with_no_response_only_take_up_time():
    both, head = long_term(SEAS, HULL, headings=[90, 180]), long_term(SEAS, HULL)
    assert both.rate(5e8) == pytest.approx(head.rate(5e8) / 2)


def test_regression_uses_heavy_seas_only():
    line = regress_on_hs([1, 2, 4, 6, 8], [9, -9, 0.09, 0.31, 0.53])
    assert line.coef == pytest.approx([-0.35, 0.11])


def test_kurtosis_is_raised_where_a_regressed_skewness_outruns_it():
    with pytest.warns(dlg.DesignWarning, match="at Hs 8 m have no monotone .* 1 sea states"):
        life = long_term(SEAS, skewness=lambda hs: 0.1 * hs, kurtosis=3.5)
    assert [model.kurtosis for model in life.hermite] == pytest.approx([3.5, 3.5, 4.0], abs=0.02)


def test_a_diagram_that_ends_too_soon_and_a_short_rao_warn():
    scatter = dlg.ScatterDiagram([1, 2, 3], [8], [[5], [3], [1]], period_kind="tp")
    with pytest.warns(dlg.DesignWarning, match="highest seas, Hs 3 m"):
        long_term(scatter).return_level(25)
    with pytest.warns(dlg.DesignWarning, match="outside the RAO's range"):
        long_term(SEAS, dlg.RAO([0.5, 3], [1, 1]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: long_term([]), "climate must be"),
        (lambda: long_term(SEAS[0]), "climate must be"),
        (lambda: long_term(SEAS, 3.0), "response must be a dlg.RAO"),
        (lambda: long_term(SEAS, dlg.RAO([0, 3], [1, 1]), headings=[0, 180]), "heading 180 only"),
        (lambda: long_term(SEAS, dlg.RAO([500, 600], [1, 1])), "zero in every sea state"),
        (lambda: long_term(SEAS, headings=[]), "headings must be one-dimensional"),
        (lambda: long_term(SEAS, headings={0: 1, 90: -1}), "weights of headings must be zero or"),
        (lambda: long_term(SEAS, speeds={5: lambda hs: hs < 6}), "not all zero"),
        (lambda: long_term(SEAS, speeds=[-1]), "speeds must be zero or more"),
        (lambda: long_term(SEAS, speeds=[1, 2], voyage=True), "each of 3 sea states"),
        (lambda: long_term(SEAS, skewness=1, kurtosis=3.5), "no monotone Hermite"),
        (lambda: long_term(SEAS, at_sea=85), "at most 1"),
        (lambda: long_term(SEAS).return_level(0), "years must be positive"),
        (lambda: long_term(SEAS).weibull(between=(0.1, 0.1)), "two different"),
        (lambda: Climate(SEAS, [1, 2]), "weights has 2 values"),
        (lambda: Climate.weibull(scale=3, shape=0.01), "shape must lie"),
        (lambda: Climate.weibull(scale=3, shape=1, spectrum=SEAS[0]), "must be a function"),
        (lambda: regress_on_hs([1, 5], [0, 1]), "needs 2 different hs"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(dlg.InputError, match=message):
        call()


def test_both_ends_of_a_full_turn_get_a_warning():
    seas = [dlg.bretschneider(hs=4, tp=10)]
    with pytest.warns(dlg.DesignWarning, match="one direction twice"):
        long_term(seas, headings=np.linspace(0, 360, 5))
    long_term(seas, headings={0: 1, 180: 2, 360: 1})


@pytest.mark.parametrize("skewness", [0.4, -0.4])
def test_a_skewness_without_its_kurtosis_gets_a_warning(skewness):
    sea = dlg.bretschneider(hs=4, tp=10)
    for statistics, climate in ((dlg.extremes.short_term, sea), (long_term, [sea])):
        with pytest.warns(dlg.DesignWarning, match="with a kurtosis of 3.26"):
            statistics(climate, skewness=skewness)
        statistics(climate, skewness=skewness, kurtosis=3.26)
        statistics(climate, skewness=skewness / 4)
