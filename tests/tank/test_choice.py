"""Chosen waves against random ones, where every wave of the ensemble has been run."""

import numpy as np
import pytest
from cli_runner import run

import dlg
from dlg.nonlinear import ImpactOscillator
from dlg.waves.choice import weighted_quantile

SEA = dlg.bretschneider(hs=6, tp=12).cut(3)
OMEGA = np.linspace(0.02, 4, 400)
ACCELERATION = dlg.RAO(OMEGA, -(OMEGA**2) / (0.98 - OMEGA**2 + 0.693j * OMEGA))
T = np.arange(-45, 15, 0.1)
LEVELS = [0.5, 0.9]


def made(n, seed, **options):
    return dlg.generate(SEA, ACCELERATION, exposure="3h", n=n, rng=seed, components=100, **options)


def test_ten_chosen_waves_halve_the_error_of_ten_random_ones():
    rng, random, chosen, by_model = np.random.default_rng(0), [], [], []
    waves = made(1500, 1)
    true, cheap = (
        ImpactOscillator(slam_stiffness=slam)(waves, T)[:, T > -15].max(axis=1)
        for slam in (4750, 3500)
    )
    for _ in range(12):
        part = rng.choice(len(waves), 300, replace=False)
        whole = np.quantile(true[part], LEVELS)
        draws = rng.choice(true[part], (200, 10))
        random += list(np.quantile(draws, LEVELS, axis=1, method="hazen").T - whole)
        for errors, by in ((chosen, None), (by_model, cheap[part])):
            few = waves[part].choose(10, by=by)
            errors.append(
                [weighted_quantile(true[few.number], few.weight, q) for q in LEVELS] - whole
            )
    peer, alone, helped = (
        np.sqrt(np.mean(np.square(e), axis=0)) for e in (random, chosen, by_model)
    )
    assert (alone < 0.7 * peer).all()  # twelve trials know it roughly; the benchmark has fifty
    assert (helped < 0.5 * peer).all()


def test_the_choice_is_the_same_at_any_scale_and_follows_minima():
    waves = made(100, 2, side="min")
    few = waves.choose(5)
    np.testing.assert_array_equal(waves.scaled(50, unit="m/s2").choose(5).number, few.number)
    assert few.weight.sum() == pytest.approx(1)
    assert few.peaks[0] > np.median(waves.peaks) > few.peaks[-1]
    assert sorted(waves[:4].choose(4).number) == [0, 1, 2, 3]
    with pytest.raises(dlg.InputError, match="there are only 100 waves"):
        waves.choose(101)
    with pytest.raises(dlg.InputError, match="by has 3 values"):
        waves.choose(5, by=[1, 2, 3])


def test_the_command_takes_a_cheap_models_peaks(tmp_path):
    dlg.save(made(100, 3), tmp_path / "all.nc")
    peaks = np.random.default_rng(1).permutation(100)
    rows = "".join(f"{at},1.5,{peak},run{at}\n" for at, peak in enumerate(peaks))
    (tmp_path / "peaks.csv").write_text(f"wave,linear [m],load max [kN],run\n{rows}")
    by = ["--by", tmp_path / "peaks.csv", "--channel", "load max"]
    found = run("choose", tmp_path / "all.nc", "-n 5 --json -o", tmp_path / "few.nc", by).json
    np.testing.assert_allclose(np.sort(peaks[found["number"]]), [10, 30, 50, 70, 90], atol=6)


def test_a_weighted_quantile_is_hazens_and_knows_a_capsize():
    values = np.random.default_rng(1).normal(size=10)
    for q in (0.01, 0.5, 0.77, 0.9):
        expected = np.quantile(values, q, method="hazen")
        assert weighted_quantile(values, np.ones(10), q) == pytest.approx(expected)
    values, weights = np.array([np.inf, 1, 2]), np.array([0.2, 0.2, 0.6])
    assert [weighted_quantile(values, weights, q) for q in (0.3, 0.5, 0.6)] == [1.5, 2, np.inf]
