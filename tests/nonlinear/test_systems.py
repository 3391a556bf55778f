import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import dlg
from dlg.nonlinear import Duffing, ImpactOscillator, Spar
from dlg.nonlinear.records import Records

SEA = dlg.bretschneider(hs=3, tp=14)


def some_waves(sea=SEA, n=3, duration=100, **options):
    return Records.of(sea, duration, **options).draw(1, range(n))


def linear(waves, transfer=1):
    """The first wave's linear response as a function of time, by the plain sum."""
    c = waves.amplitude[0] * transfer * np.exp(1j * waves.phase[0])
    return lambda t: (c @ np.exp(1j * waves.omega_e * t)).real


def solve(acceleration, t):
    def rates(time, y):
        return y[1], acceleration(time, *y)

    return solve_ivp(rates, t[[0, -1]], [0, 0], "DOP853", t, rtol=1e-7, atol=1e-9).y


@pytest.mark.parametrize("cubic", [0.04, -0.004])
def test_duffing_matches_an_adaptive_solver(cubic):
    waves, t = some_waves(), np.arange(-20, 40, 0.05)
    eta = linear(waves)

    def acceleration(time, x, v):
        ramp = math.sin(math.pi / 2 * min(1, (time + 20) / 10)) ** 2
        return 3 * ramp * eta(time) - 0.1 * v - 1.5 * x - cubic * x**3

    x, v = solve(acceleration, t)
    a = [acceleration(*state) for state in zip(t, x, v, strict=True)]
    system = Duffing(damping=0.1, stiffness=1.5, cubic=cubic, gain=3, ramp=10)
    for output, expected in (("displacement", x), ("velocity", v), ("acceleration", a)):
        assert replace(system, output=output)(waves, t)[0] == pytest.approx(expected, abs=2e-4)


def test_a_linear_oscillator_under_way_settles_on_its_transfer_function():
    waves = some_waves(duration=200, raos=[dlg.elevation_rao(heading=150, speed=5)])
    t, w = np.arange(0, 200, 0.05), waves.omega_e
    steady = linear(waves, 2 / (1 - w**2 + 0.4j * w))
    x = Duffing(damping=0.4, cubic=0, gain=2)(waves, t)[0]
    assert x[-200:] == pytest.approx([steady(time) for time in t[-200:]], abs=1e-4)


@pytest.mark.parametrize("gain", [1, 300])
def test_coarse_times_give_the_same_response_as_fine_ones(gain):
    waves, system = some_waves(), Duffing(damping=0.5, gain=gain)
    fine = system(waves, np.linspace(0, 60, 6001))[:, ::200]
    assert system(waves, np.linspace(0, 60, 31)) == pytest.approx(fine, abs=0.02 * fine.max())


@pytest.mark.parametrize("system", [Duffing(), ImpactOscillator(), Spar()])
def test_a_wave_gives_the_same_response_in_any_batch_and_on_any_processor(system, monkeypatch):
    waves, t = some_waves(dlg.bretschneider(hs=6, tp=12), n=37), np.arange(0, 60, 0.1)
    together = pickle.loads(pickle.dumps(system))(waves, t)
    monkeypatch.setenv("DLG_CPU", "plain")
    for i in (0, 18, 36):
        assert system(waves[i], t)[0] == pytest.approx(together[i], abs=1e-8)


@pytest.mark.parametrize(
    ("tp", "gain", "kurtosis", "crossing"),
    [(14, 0.000943, 3.02, 0.949), (14, 0.9428, 2.50, 1.024), (14, 9.428, 2.18, 1.275)],
)
def test_kurtosis_and_crossing_rate_of_edwards_chapter_5(tp, gain, kurtosis, crossing):
    x, t = long_response(Duffing(gain=gain), dlg.bretschneider(hs=3, tp=tp), 0.1, 15_000)
    assert np.mean(x**4) / x.var() ** 2 == pytest.approx(kurtosis, rel=0.05)
    assert crossing_frequency(x, t) == pytest.approx(crossing, rel=0.05)


def test_crossing_rate_of_edwards_chapter_6():
    x, t = long_response(Duffing(gain=10), dlg.bretschneider(hs=3, tp=2.1), 0.05, 2000)
    assert crossing_frequency(x, t) == pytest.approx(2.846, rel=0.02)


def long_response(system, sea, dt, duration):
    t = np.arange(0, duration, dt)
    x = system(some_waves(sea, 16, duration, cutoff=1 / dt), t)
    return x[:, t > system.warm_up], t[t > system.warm_up]


def crossing_frequency(x, t):
    return 2 * math.pi * ((x[:, 1:] > 0) & (x[:, :-1] <= 0)).sum() / len(x) / np.ptp(t)


def test_a_softening_spring_capsizes_for_good():
    x = Duffing(cubic=-0.04, gain=0.4)(some_waves(n=40, duration=300), np.arange(0, 300, 0.2))
    lost = np.isnan(x)
    assert 0 < lost[:, -1].sum() < 40
    assert (lost[:, 1:] >= lost[:, :-1]).all()
    assert 5 < np.nanmax(np.abs(x)) <= 10


def test_impact_oscillator_matches_a_solver_that_locates_its_slams():
    waves, t = some_waves(dlg.bretschneider(hs=8, tp=10)), np.arange(0, 40, 0.001)
    eta, rise = linear(waves), linear(waves, 1j * waves.omega)

    def rates(time, y, began):
        extra = 0 if began is None else 4750.6 * math.exp((began - time) / 0.5)
        return y[1], (1500 * eta(time) - 415.8 * y[1] - (588.06 + extra) * y[0]) / 600

    def ends(time, y, began):
        return y[0] - eta(time) if began is None else rise(time) - y[1] - 5

    ends.terminal, ends.direction = True, -1
    now, y, began, slams, x = 0.0, [0, 0], None, 0, np.empty(t.size)
    while now < t[-1]:
        part = solve_ivp(
            rates, (now, t[-1]), y, events=ends, args=(began,), dense_output=True, max_step=0.1
        )
        x[t >= now] = part.sol(t[t >= now])[0]
        now, y = part.t[-1], part.y[:, -1] - [1e-9, 0]
        began = now if began is None and rise(now) - y[1] > 5 else None
        slams += began is not None
    system = ImpactOscillator(decay_time=0.5, ramp=0, output="displacement")
    assert system(waves[0], t)[0] == pytest.approx(x, abs=0.03)
    assert np.abs(replace(system, slam_stiffness=0)(waves[0], t)[0] - x).max() > 0.5
    assert (np.diff(replace(system, output="slam")(waves[0], t)[0]) > 0).sum() == slams


def test_spar_matches_an_adaptive_solver():
    waves = some_waves(dlg.bretschneider(hs=7, tp=14.88), duration=200)
    t, omega, w = np.arange(0, 120, 0.1), waves.omega, 2 * math.pi / 29.75
    k, r = omega**2 / 9.81, omega * 14.88 / (2 * math.pi)
    heave = linear(waves, 0.2 * np.exp(-k * 49.98) / (1 - r**2 + 0.06j * r))
    # In head seas the surface is cos(omega t + k x), and the water under a crest moves aft.
    slope, u = linear(waves, 1j * k), linear(waves, -omega)

    def acceleration(time, x, v):
        moment = -0.5 * slope(time) + 0.0138 * u(time) * abs(u(time))
        return w**2 * (moment - (1 - heave(time) / 3.8) * x) - 0.06 * w * v

    spar, pitch = Spar(heave_gain=0.2, ramp=0), solve(acceleration, t)[0]
    assert spar(waves, t)[0] == pytest.approx(pitch, abs=1e-3 * pitch.max())
    assert replace(spar, output="heave")(waves, t)[0, 777] == pytest.approx(heave(t[777]))


def test_the_spar_capsizes_only_through_its_heave():
    waves = some_waves(dlg.bretschneider(hs=7.09, tp=14.88), 32, 4000)
    t = np.arange(0, 4000, 0.35)
    assert np.degrees(Spar(heave_gain=0)(waves, t).std()) == pytest.approx(1, rel=0.08)
    assert np.isnan(Spar(heave_gain=0.3)(waves, t)[:, -1]).all()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Duffing(damping=-1), "damping"),
        (lambda: Duffing(stiffness=0), "stiffness"),
        (lambda: Duffing(cubic=math.nan), "cubic"),
        (lambda: Duffing(output="slam"), "output"),
        (lambda: ImpactOscillator(mass=0), "mass"),
        (lambda: Spar(gm="1"), "gm"),
        (lambda: Spar()(some_waves(depth=30), [0, 1]), "aground"),
        (lambda: Duffing()(some_waves(), [0, 1, 3]), "even steps"),
        (lambda: Duffing()(some_waves(), [1, 0]), "even steps"),
        (lambda: Duffing()(np.zeros((2, 2)), [0, 1]), "Ensemble"),
        (lambda: Duffing(gain=1e30)(some_waves(n=1), np.arange(9.0)), "too fast"),
    ],
)
def test_bad_input_is_named(make, words):
    with pytest.raises(dlg.InputError, match=words):
        make()


def test_a_record_that_repeats_is_warned_of():
    with pytest.warns(dlg.DesignWarning, match="repeats"):
        Duffing()(some_waves(), np.arange(2000.0))
