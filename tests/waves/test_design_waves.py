import math

import numpy as np
import pytest
from gaussian_records import local_maxima, simulate
from scipy import integrate, stats

import dlg
from dlg.waves.design_waves import constrained_newwave, crrw, mler, newwave, regular_wave

SEA = dlg.jonswap(hs=4, tp=9)
OMEGA = np.linspace(0.05, 3, 600)
RAO = dlg.RAO(OMEGA, 1 / (1 - (OMEGA / 1.1) ** 2 + 0.25j * OMEGA), name="heave", unit="m")
STEPS, DT = 2**23, 0.25
LAGS = np.arange(-80, 81, 2)


@pytest.fixture(scope="module")
def long_record():
    """The response and the wave over 24 days, and the places of the response's maxima."""
    response, wave = simulate(SEA, [RAO, lambda w: 1.0 * (w < 4)], steps=STEPS, dt=DT, seed=5)
    peaks = local_maxima(response)
    return response, wave, peaks[(peaks > 80) & (peaks < STEPS - 80)]


def assert_same_shapes(waves, response, wave, peaks):
    """Mean and spread at each lag, within the sampling error of the two sets."""
    t = LAGS * DT
    for made, record in ((waves.response(t), response), (waves.elevation(t), wave)):
        found = record[peaks[:, None] + LAGS]
        error = record.std() * math.sqrt(1 / len(found) + 1 / len(made))
        np.testing.assert_allclose(made.mean(axis=0), found.mean(axis=0), atol=4.5 * error)
        # A sampled crest is up to half a step from the true one, which blurs its flanks a little.
        blur = np.gradient(made.mean(axis=0), t) * DT / math.sqrt(12)
        spread = np.hypot(made.std(axis=0), blur)
        np.testing.assert_allclose(spread, found.std(axis=0), atol=3.5 * error)


def test_slepian_waves_are_the_largest_crests_of_a_long_record(long_record):
    response, wave, _ = long_record
    size = 4096
    peaks = (np.arange(0, STEPS, size) + response.reshape(-1, size).argmax(axis=1))[1:-1]
    waves = dlg.generate(SEA, RAO, exposure=size * DT, method="slepian", n=4000, rng=1)
    assert_same_shapes(waves, response, wave, peaks)
    # The ensemble's law takes crests as independent; in the record they come in groups.
    assert 0 < waves.extremes.mean() / response[peaks].mean() - 1 < 0.03
    assert stats.ks_2samp(waves.extremes, response[peaks]).statistic < 0.1


@pytest.mark.parametrize("sigmas", [0.5, 2.5])
def test_conditioned_waves_are_the_crests_of_that_height_in_a_long_record(long_record, sigmas):
    response, wave, peaks = long_record
    level = sigmas * response.std()
    peaks = peaks[np.abs(response[peaks] - level) < 0.025 * response.std()]
    assert_same_shapes(crrw(SEA, RAO, level=level, n=4000, rng=2), response, wave, peaks)


def test_mler_is_the_mean_of_a_long_record_at_that_value(long_record):
    response, wave, _ = long_record
    at = 80 + np.flatnonzero(np.abs(response[80:-80] - 3) < 0.02)
    design = mler(SEA, RAO, level=3)
    for made, record in ((design.response, response), (design.elevation, wave)):
        np.testing.assert_allclose(
            made(LAGS * DT)[0], record[at[:, None] + LAGS].mean(0), atol=0.05
        )


def test_newwave_is_the_autocorrelation():
    t = np.array([0, 2, 4.5, 9])
    covariance = [integrate.quad(SEA, 0.2, 8, weight="cos", wvar=lag)[0] for lag in t]
    wave = newwave(SEA, level=4)
    assert (len(wave), wave.method) == (1, "newwave")
    assert wave.elevation(t)[0] == pytest.approx(4 * np.array(covariance), abs=0.01)


def test_mler_has_the_shape_of_the_published_series(public_data):
    lines = (public_data / "mler_expected/mler.csv").read_text("utf-8-sig").splitlines()[1:]
    omega = 2 * np.pi * np.linspace(0, 1, 500)
    rao = dlg.RAO(omega, [complex(line.split(",")[0]) for line in lines])
    t, elevation, response = np.loadtxt(
        public_data / "mler_expected/mler_ts.csv", delimiter=",", skiprows=1, unpack=True
    )
    peak = response[t == 0][0]
    wave = mler(dlg.bretschneider(hs=9, tp=15.1), rao, level=peak, duration=300, depth=70)
    assert np.abs(wave.response(t)[0] - response).max() < 0.005 * peak
    assert np.abs(wave.elevation(t)[0] - elevation).max() < 0.005 * peak


@pytest.mark.parametrize(
    "components", [None, 200, np.linspace(0.3, 3, 333), np.geomspace(0.2, 4, 700)]
)
@pytest.mark.parametrize("level", [5.0, -5.0])
def test_mler_hits_its_level_on_any_grid(components, level):
    wave = mler(SEA, RAO, level=level, components=components)
    transfer = RAO(wave.omega)
    at_zero = np.sum(wave.amplitude * np.abs(transfer) * np.cos(wave.phase + np.angle(transfer)))
    assert (at_zero, wave.level) == pytest.approx((level, level), rel=1e-12)
    assert np.abs(wave.response(np.linspace(-50, 50, 1001))).argmax() == 500


@pytest.mark.parametrize("make", [mler, crrw, regular_wave])
@pytest.mark.parametrize("sea", [SEA, SEA.spread(s=10)], ids=["long-crested", "short-crested"])
def test_a_negative_level_is_a_trough_for_a_ship_in_following_seas(make, sea, tmp_path):
    options = {"n": 5, "rng": 1} if make is crrw else {}
    made = make(sea, dlg.cort_bending(heading=20, speed=9), level=-4e8, **options)
    dlg.save(made, tmp_path / "waves.nc")
    before, at, after = dlg.load(tmp_path / "waves.nc").response([-0.05, 0, 0.05]).T
    assert at == pytest.approx(-4e8, rel=1e-9)
    assert (np.minimum(before, after) > at).all()


def test_constrained_newwave_is_repeatable_and_aims_at_an_exposure():
    waves = constrained_newwave(SEA, exposure=10800, n=6, rng=3)
    later = constrained_newwave(SEA, exposure=10800, n=2, rng=3, first=4)
    assert waves.elevation(0) == pytest.approx(math.sqrt(2 * math.log(10800 / SEA.tz)), rel=3e-3)
    np.testing.assert_array_equal(later.phase, waves.phase[4:])


def test_the_regular_wave_sits_at_the_peak_of_the_rao_or_of_the_response():
    wave = regular_wave(SEA, RAO, level=6)
    peak = np.abs(RAO.values).argmax()
    assert wave.omega == pytest.approx([OMEGA[peak]], abs=0.005)
    assert wave.amplitude == pytest.approx([6 / abs(RAO.values[peak])], rel=1e-3)
    assert wave.response(math.pi / wave.omega[0]) == pytest.approx(-6)
    assert regular_wave(SEA, RAO, level=6, omega=0.5).omega == [0.5]
    for chosen in (regular_wave(SEA, RAO, level=6, omega="response"), regular_wave(SEA, level=3)):
        assert chosen.omega == pytest.approx([2 * math.pi / 9], rel=0.02)


def test_a_regular_wave_that_would_break_warns():
    with pytest.warns(dlg.DesignWarning, match="too steep to exist"):
        regular_wave(SEA, RAO, level=6, omega=2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mler(SEA, RAO), "exactly one of"),
        (lambda: mler(SEA, RAO, level=0), "level must be positive"),
        (lambda: mler(SEA, RAO, level=1e9), "check its value and its unit"),
        (lambda: crrw(SEA, RAO, level=3, n=0), "n must be at least 1"),
        (lambda: regular_wave(SEA, RAO, level=3, omega=9), "zero at 9 rad/s"),
        (lambda: regular_wave(SEA, RAO, level=3, omega="peak"), "omega must be one of"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(dlg.InputError, match=message):
        call()
