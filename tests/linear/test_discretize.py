"""Response moments and the choice of components, against plain sums on very fine grids."""

import numpy as np
import pytest

import dlg
from dlg.linear.directional_rao import DirectionalRAO
from dlg.linear.discretize import discretize
from dlg.linear.formula_rao import FormulaRAO
from dlg.linear.rao import elevation_rao
from dlg.linear.response import response_spectrum
from dlg.linear.ship import cort_bending, springing
from dlg.linear.tabulated_spectra import DirectionalSpectrum, TabulatedSpectrum
from dlg.linear.two_peak_spectra import ochi_hubble, torsethaugen

SEA = dlg.jonswap(hs=4, tp=9)
OMEGA = np.linspace(0.1, 6, 119)
LOG_GRID = np.geomspace(0.25, 2.5, 30)
LOW_PASS = dlg.RAO(OMEGA, 1 / (1 + 1j * OMEGA) ** 4)
HEADINGS = np.arange(0, 181, 10)
ROLL = DirectionalRAO(
    OMEGA,
    HEADINGS,
    np.outer(1 / (1 - (OMEGA / 0.6) ** 2 + 0.3j * OMEGA), np.sin(np.radians(HEADINGS))),
    symmetry="odd",
)


def variance(waves, rao, order=0):
    return np.sum((waves.amplitude * np.abs(waves.transfer(rao))) ** 2 * waves.omega_e**order) / 2


def cos_2s(angle, s):
    weights = np.abs(np.cos(np.radians(angle) / 2)) ** (2 * s)
    return weights / weights.sum()


def ringing(frequency, damping, **course):
    return springing(elevation_rao(**course), natural_frequency=frequency, damping=damping)


@pytest.mark.parametrize(
    ("sea", "rao"),
    [
        (SEA, LOW_PASS),
        (dlg.jonswap(hs=4, tp=9, gamma=20), LOW_PASS),
        (torsethaugen(hs=3, tp=16), LOW_PASS),
        (ochi_hubble(hs=6), LOW_PASS),
        (TabulatedSpectrum(LOG_GRID, SEA(LOG_GRID)), LOW_PASS),
        (TabulatedSpectrum([0.5, 0.9], [1, 2]), LOW_PASS),
        (TabulatedSpectrum([0, 0.7, 0.701, 0.702, 2], [0, 0, 50, 0, 0]), LOW_PASS),
        (SEA, dlg.RAO([0.1, 0.803, 0.804, 0.805, 6], [0, 0, 1, 0, 0])),
        (SEA, ringing(0.8137, 0.002)),
        (SEA, ringing(0.25, 0.01, heading=0, speed=8)),  # met at three wave frequencies
        (SEA, cort_bending(elastic=True)),
    ],
    ids=repr,
)
def test_variance_is_that_of_the_integral(sea, rao):
    w = np.arange(0.05, 8, 4e-5) + 2e-5
    exact = np.sum(sea(w) * np.abs(rao(w)) ** 2) * 4e-5
    assert response_spectrum(sea, rao, np.inf).moment(0) == pytest.approx(exact, rel=2e-3)
    waves = discretize(sea, [rao], tev=4)
    assert variance(waves, rao) == pytest.approx(exact, rel=4e-3)
    assert waves.hs == pytest.approx(sea.hs, rel=5e-3)
    multiples = waves.omega * waves.repeat_period / (2 * np.pi)
    np.testing.assert_allclose(multiples, np.round(multiples), atol=1e-6)


@pytest.mark.parametrize(("heading", "depth"), [(180, np.inf), (0, np.inf), (40, 15)])
def test_moments_are_in_encounter_frequency(heading, depth):
    rao = dlg.RAO(OMEGA, LOW_PASS.values, heading=heading, speed=12)
    w = np.linspace(0.1, 6, 30_000)
    met = w - dlg.wave_number(w, depth=depth) * 12 * np.cos(np.radians(heading))
    exact = np.trapezoid(SEA(w) * np.abs(rao(w)) ** 2 * met**2, w)
    assert response_spectrum(SEA, rao, depth).moment(2) == pytest.approx(exact, rel=1e-3)


def test_zero_encounter_frequency_is_no_special_case():
    rao = elevation_rao(0, 9.81)
    waves = discretize(SEA, [rao], components=np.arange(20, 400) / 100)
    assert np.abs(waves.omega_e).min() < 1e-15
    assert variance(waves, rao.velocity()) == pytest.approx(variance(waves, rao, order=2))


@pytest.mark.parametrize("s", [0.5, 2, 10, 75, 2000])
def test_spreading_weights_are_not_squared(s):
    sea = SEA.spread(s=s)
    along = FormulaRAO(lambda waves: np.cos(np.radians(waves.direction) / 2), [0, 99], heading=0)
    assert response_spectrum(sea, elevation_rao(), np.inf).moment(0) == pytest.approx(1, rel=1e-4)
    # The mean cosine of the cos-2s law is s / (s + 1).
    expected = (1 + s / (s + 1)) / 2
    assert response_spectrum(sea, along, np.inf).moment(0) == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize(
    ("s", "rao"),
    [
        (2, ROLL),
        (40, ROLL),
        (10, ROLL.at(heading=250)),
        (10, cort_bending(elastic=True)),
        (4, cort_bending(heading=135)),
    ],
)
def test_short_crested_variance_is_the_double_integral(s, rao):
    w, angle = np.linspace(0.3, 3.5, 1200), np.arange(-179, 180, 2.0)
    gain = np.abs(rao(w[:, None], rao.heading + angle)) ** 2 @ cos_2s(angle, s)
    exact = np.trapezoid(SEA(w) * gain, w)
    assert response_spectrum(SEA.spread(s=s), rao, np.inf).moment(0) == pytest.approx(exact, 5e-3)
    assert variance(discretize(SEA.spread(s=s), [rao], tev=4), rao) == pytest.approx(exact, 1e-2)


@pytest.mark.parametrize(("s", "heading", "speed"), [(2, 90, 0), (5, 30, 6), (10, 150, 6)])
def test_short_crested_design_waves_hold_no_false_group(s, heading, speed):
    rao = DirectionalRAO(OMEGA, ROLL.headings, ROLL.table, heading=heading, speed=speed)
    w, angle = np.linspace(0.35, 2, 600)[:, None], np.arange(-179, 180, 2.0)
    power = SEA(w) * np.abs(rao(w, heading + angle)) ** 2 * cos_2s(angle, s)
    met = w - w**2 / 9.81 * speed * np.cos(np.radians(heading + angle))
    t = np.arange(0, 135, 1.5)
    autocorrelation = np.array([np.sum(power * np.cos(met * lag)) for lag in t]) / power.sum()
    wave = dlg.mler(SEA.spread(s=s), rao, level=2)
    assert np.abs(wave.response(t)[0] / 2 - autocorrelation).max() < 0.13


def test_too_few_components_for_the_directions_get_a_warning():
    with pytest.warns(dlg.DesignWarning, match=r"false group of \d+% of its peak"):
        dlg.mler(SEA.spread(s=2), ROLL.at(heading=90), level=2, components=200)


def test_a_response_that_was_not_asked_for_converges_too():
    sea = SEA.spread(s=5)
    exact = response_spectrum(sea, ROLL, np.inf).moment(0)
    for count, tolerance in [(1000, 0.05), (20_000, 0.003)]:
        waves = discretize(sea, [elevation_rao()], components=count)
        assert variance(waves, ROLL) == pytest.approx(exact, rel=tolerance)


def test_wind_sea_and_swell_from_two_directions():
    swell = dlg.jonswap(hs=2, tp=12, gamma=7)
    apart = [(SEA.spread(s=8), ROLL), (swell, ROLL.at(heading=247))]
    exact = sum(response_spectrum(sea, rao, np.inf).moment(0) for sea, rao in apart)
    sea = SEA.spread(s=8) + swell.turned(67)
    assert response_spectrum(sea, ROLL, np.inf).moment(0) == pytest.approx(exact, rel=1e-3)
    waves = discretize(sea, [ROLL], tev=4)
    assert variance(waves, ROLL) == pytest.approx(exact, rel=6e-3)
    assert np.sum(waves.amplitude[waves.direction == 247] ** 2) / 2 == pytest.approx(0.25, rel=0.05)


def measured(directions, mean=30.0):
    w, step = np.geomspace(0.3, 5, 150), np.radians(abs(directions[1] - directions[0]))
    table = np.outer(SEA(w), cos_2s(directions - mean, 12)) / step
    return DirectionalSpectrum(w, directions, table)


@pytest.mark.parametrize(
    "directions", [np.arange(0, 360, 10), np.arange(270, -90, -15), np.arange(-80, 141, 10)]
)
def test_a_measured_spectrum_matches_the_formula_that_it_samples(directions):
    sea, rao = measured(directions), ROLL.at(heading=150)
    assert (sea.hs, sea.mean_direction) == pytest.approx((4, 30), rel=1e-3)
    exact = response_spectrum(SEA.spread(s=12), rao, np.inf).moment(0)
    assert variance(discretize(sea, [rao], tev=4), rao) == pytest.approx(exact, rel=0.015)
    assert np.ptp(discretize(sea.long_crested(), [LOW_PASS]).direction) == 0


def test_coming_from_is_not_going_to():
    eastward = measured(np.arange(0, 360, 10), mean=0)
    # Bound west it is a head sea. Bound north the waves come from port and travel to starboard.
    headings = [eastward.heading_for(course=course) for course in (270, 90, 0)]
    assert headings == pytest.approx([180, 0, 270])


def test_a_measured_spectrum_is_turned_and_not_mirrored():
    table = np.zeros((4, 36))
    table[1, 0] = table[2, 6] = 1  # the shorter waves travel 60 degrees counter-clockwise
    waves = discretize(DirectionalSpectrum([0.4, 0.6, 0.8, 1], range(0, 360, 10), table), [ROLL])
    has_energy = waves.amplitude > 0
    assert waves.direction[has_energy & (waves.omega < 0.6)] == pytest.approx(150, abs=5)
    assert waves.direction[has_energy & (waves.omega > 0.8)] == pytest.approx(210, abs=5)


def test_a_closed_circle_counts_once():
    sea = DirectionalSpectrum([1, 2], range(0, 361, 30), np.ones((2, 13)))
    assert sea.moment(0) == pytest.approx(2 * np.pi)


@pytest.mark.parametrize("speed", [0, 10])
def test_the_record_does_not_repeat_within_its_duration(speed):
    rao = dlg.RAO(OMEGA, LOW_PASS.values, speed=speed)
    waves = discretize(SEA, [rao], duration=2000)
    energy = (waves.amplitude * np.abs(waves.transfer(rao))) ** 2
    lags = np.arange(100, 1900, 10.0)[:, None]
    assert np.abs(np.exp(1j * lags * waves.omega_e) @ energy).max() < 0.02 * energy.sum()


@pytest.mark.parametrize("tev", [3, 7])
def test_x_max_is_well_above_the_target(tev):
    waves = discretize(SEA, [LOW_PASS], tev=tev)
    x_max = waves.amplitude @ np.abs(waves.transfer(LOW_PASS))
    assert x_max / np.sqrt(variance(waves, LOW_PASS)) > 2.95 * tev


def test_refinement_stops_when_the_grids_agree_with_one_another():
    spike = FormulaRAO(lambda waves: np.exp(-(((waves.omega - 0.7) / 0.0055) ** 2)), [0.1, 6])
    assert len(discretize(SEA, [spike])) < 3000


def test_given_components():
    assert len(discretize(SEA, [LOW_PASS], components=201)) == 201
    grid = np.geomspace(0.35, 8, 200)
    assert discretize(SEA, [LOW_PASS], components=grid).hs == pytest.approx(4, rel=1e-3)


@pytest.mark.parametrize(
    ("rao", "options", "message"),
    [
        (LOW_PASS, {"components": 201, "duration": 3000}, "record repeats after"),
        (ringing(0.8137, 0.001), {"components": 201}, "of its true value"),
        (dlg.RAO([0.1, 1], [1, 1]), {}, "outside the RAO's range of 0.1 to 1"),
        (dlg.RAO([0.7, 9], [1, 1]), {}, "outside the RAO's range of 0.7 to 9"),
        (dlg.RAO(OMEGA, LOW_PASS.values, depth=30), {"depth": 90}, "made for 30 m"),
    ],
)
def test_warnings(rao, options, message):
    with pytest.warns(dlg.DesignWarning, match=message):
        discretize(SEA, [rao], **options)


@pytest.mark.parametrize(
    ("sea", "raos", "options", "message"),
    [
        (SEA, [dlg.RAO(OMEGA, 0 * OMEGA)], {}, "zero over the sea's band"),
        (SEA, [dlg.RAO([0.01, 0.2], [1, 1])], {}, "frequencies are in rad/s"),
        (SEA, [dlg.RAO([500, 600], [1, 1])], {}, "zero over the sea's band"),
        (SEA, [LOW_PASS * 1e200], {}, "overflows"),
        (SEA.spread(s=4), [LOW_PASS], {}, "heading 180 only"),
        (SEA, [LOW_PASS, elevation_rao(speed=3)], {}, "speed"),
        (SEA, [], {}, "one or more RAOs"),
        (SEA, ["heave"], {}, r"must be a dlg\.RAO"),
        (4.0, [LOW_PASS], {}, "sea must be a spectrum"),
        (SEA, [LOW_PASS], {"components": 1}, "at least 2"),
        (SEA, [LOW_PASS], {"components": 10.5}, "whole number"),
        (SEA, [LOW_PASS], {"components": 10**12}, "memory"),
        (SEA, [LOW_PASS], {"components": [0, 1]}, "frequency of zero"),
        (SEA, [LOW_PASS], {"components": [2, 1]}, "sorted"),
        (SEA, [LOW_PASS], {"components": [[1], [1, 2]]}, "components"),
        (SEA, [LOW_PASS], {"components": np.linspace(7, 8, 99)}, "zero at every component"),
        (SEA, [LOW_PASS], {"duration": -1}, "duration must be positive"),
        (SEA, [LOW_PASS], {"duration": 1e12}, "memory"),
        (SEA, [LOW_PASS], {"duration": 1e308}, "memory"),
        (SEA, [LOW_PASS], {"depth": np.nan}, "depth"),
    ],
)
def test_bad_input(sea, raos, options, message):
    with pytest.raises(dlg.InputError, match=message):
        discretize(sea, raos, **options)


def test_a_shallow_sea_in_deep_water_warns():
    sea = dlg.tma(hs=2, tp=9, depth=8).turned(0) + SEA
    assert discretize(sea, [LOW_PASS], depth=8).depth == 8
    with pytest.warns(dlg.DesignWarning, match="give depth=8"):
        discretize(sea, [LOW_PASS])


def test_directions_in_radians_warn():
    with pytest.warns(dlg.DesignWarning, match="looks like radians"):
        DirectionalSpectrum([1, 2], np.radians(range(0, 360, 30)), np.ones((2, 12)))
