import numpy as np
import pytest
import thesis
from scipy import stats

import dlg
from dlg.extremes.storms.target import LargestOfM
from dlg.waves.brute_force import divergence
from dlg.waves.sampling import prepare_sampler


def in_sigmas(a):
    return np.asarray(a) / np.sqrt(np.dot(a, a) / 2)


CASES = {
    "near x_max": (thesis.amplitudes(51), 5),
    "common": (thesis.amplitudes(101), 3),
    "barely rare": (thesis.amplitudes(101), 0.3),
    "many": (thesis.amplitudes(2001), 7),
    "equal": (in_sigmas(np.ones(200)), 5),
    "few": (in_sigmas(np.ones(17)), 2),
    "one dominant": (in_sigmas(np.r_[np.full(300, 0.02), 1]), 3),
    "sharp upper edge": (in_sigmas(np.r_[np.ones(160), 60]), 1.5),
    "narrower than the target": (in_sigmas(np.r_[np.ones(800), 120]), 6.5),
    "mostly zero": (in_sigmas(np.r_[np.zeros(200), np.ones(40), np.zeros(9)]), 4),
}


@pytest.mark.parametrize("method", ["joint", "subplex"])
@pytest.mark.parametrize("case", CASES)
def test_extremes_follow_the_target(case, method):
    a, tev = CASES[case]
    n = 2_000_000 // a.size
    phase = dlg.sample_phases(a, tev=tev, n=n, method=method, rng=1)
    assert phase.shape == (n, a.size)
    assert np.abs(phase).max() <= np.pi
    assert thesis.target_p_value(np.cos(phase) @ a, tev) > 0.002
    assert np.abs(np.sin(phase).mean(axis=0)).max() < 4.8 * np.sqrt(0.5 / n)


def test_the_upper_tail_is_reached_near_x_max():
    a = thesis.amplitudes(51)
    x = np.cos(dlg.sample_phases(a, tev=5, n=150_000, rng=2)) @ a
    edges = np.array([0, 5.0, 5.5, 5.8, 6.1, 6.4, 9])
    expected = np.diff(thesis.target_cdf(edges, 5)) * x.size
    misfit = ((np.histogram(x, edges)[0] - expected) ** 2 / expected).sum()
    assert stats.chi2.sf(misfit, expected.size - 1) > 0.002


def assert_same_given_x(ours, reference, a):
    """Compare each component's first harmonics, with ours reweighted to the reference's X."""
    x, x_reference = np.cos(ours) @ a, np.cos(reference) @ a
    edges = np.quantile(x_reference, np.linspace(0, 1, 13))
    counts = np.histogram(x, edges)[0]
    weight = np.r_[0, 1 / (12 * counts), 0][np.searchsorted(edges, x)]
    for harmonic in (1, 2):
        values = np.cos(harmonic * reference)
        error = values.std(axis=0) * np.sqrt(1 / len(values) + weight @ weight) + 1e-6
        z = (weight @ np.cos(harmonic * ours) - values.mean(axis=0)) / error
        assert np.abs(z).max() < 4.2
        assert z.std() < 1.35


def test_joint_phases_agree_with_brute_force_component_by_component():
    a, rng, kept = thesis.amplitudes(51), np.random.default_rng(0), []
    for _ in range(25):
        phase = np.float32(2 * np.pi) * rng.random((100_000, 51), np.float32)
        kept.append(phase[np.abs(np.cos(phase) @ a.astype(np.float32) - 2.9) < 0.3])
    ours = dlg.sample_phases(a, tev=3, n=40_000, rng=1)
    assert_same_given_x(ours, np.concatenate(kept).astype(float), a)


def test_two_stage_sampling_agrees_with_plain_von_mises_rejection():
    a = thesis.amplitudes(201)
    phase = np.random.default_rng(0).vonmises(0, 5.5 * a, (20_000, a.size))
    reference = phase[np.abs(np.cos(phase) @ a - 5.15) < 0.4]
    assert_same_given_x(dlg.sample_phases(a, tev=5, n=20_000, rng=1), reference, a)


def test_kims_rejection_keeps_the_fitted_law_given_x():
    a = thesis.amplitudes(101)
    lam = dlg.fit_phases(a, tev=3).lam
    phase = thesis.draw_modified_gaussian(lam, 40_000, np.random.default_rng(0))
    reference = phase[np.abs(np.cos(phase) @ a - 3.3) < 0.6]
    assert_same_given_x(
        dlg.sample_phases(a, tev=3, n=20_000, method="subplex", rng=1), reference, a
    )


def test_the_raw_draw_is_the_modified_gaussian_law():
    a = thesis.amplitudes(51)
    fit = dlg.fit_phases(a, tev=3)
    phase = dlg.sample_phases(a, tev=3, n=20_000, method="subplex", raw=True, rng=1)
    reference = thesis.draw_modified_gaussian(fit.lam, 20_000, np.random.default_rng(0))
    assert stats.ks_2samp(phase, reference).pvalue.min() > 1e-4
    x = np.cos(phase) @ a
    assert (x.mean(), x.std()) == pytest.approx((fit.mean, fit.std), abs=0.012)


@pytest.mark.parametrize("method", ["joint", "subplex"])
def test_a_wave_depends_on_its_seed_and_number_alone(method):
    a = thesis.amplitudes(301)
    one, three = (
        dlg.sample_phases(a, tev=5, n=300, method=method, rng=2**40 + 7, threads=k) for k in (1, 3)
    )
    assert np.array_equal(one, three)
    assert np.array_equal(prepare_sampler(a, 5, method).draw(2, 2**40 + 7, first=298), one[298:])
    assert not np.isin(dlg.sample_phases(a, tev=5, n=3, method=method, rng=7), one[:3]).any()


def test_rng_is_as_in_scipy():
    def draw(rng):
        return dlg.sample_phases(thesis.amplitudes(51), tev=3, n=2, rng=rng)

    generator = np.random.default_rng(5)
    assert np.array_equal(draw(generator), draw(5))
    assert not np.array_equal(draw(generator), draw(5))
    assert not np.array_equal(draw(None), draw(None))
    assert np.array_equal(draw([1, 2]), draw([1, 2]))
    with pytest.raises(dlg.InputError, match="rng must be"):
        draw(-1)


def test_a_cut_tail_is_stated_or_refused():
    a = thesis.amplitudes(51)
    lost = 1 - thesis.target_cdf(0.98 * a.sum(), 5.6)
    with pytest.warns(dlg.DesignWarning, match=rf"x_max = 6\.8 sigma, and {lost:.2g} of its"):
        dlg.sample_phases(a, tev=5.6, n=10)
    with pytest.raises(dlg.InputError, match=r"too near x_max .* use about \d+ components"):
        dlg.sample_phases(a, tev=6.3, n=10)


def test_a_batch_equals_its_cases():
    cases = [(thesis.amplitudes(51), 3), (thesis.amplitudes(120), 5), (thesis.amplitudes(51), 3)]
    batch = dlg.sample_batch(cases, n=7, rng=3, threads=2)
    fits = dlg.fit_batch(cases, threads=2)
    for i, (a, tev) in enumerate(cases):
        assert np.array_equal(batch[i], dlg.sample_phases(a, tev=tev, n=21, rng=3)[7 * i :][:7])
        assert np.array_equal(fits[i].lam, dlg.fit_phases(a, tev=tev).lam)
    with pytest.raises(dlg.InputError, match=r"case 3: .* beyond x_max"):
        dlg.sample_batch([*cases, ([1, 1], 5)])
    with pytest.warns(dlg.DesignWarning, match="case 0: "):
        dlg.sample_batch([(thesis.amplitudes(51), 5.5)], n=1)


@pytest.mark.parametrize(
    ("size", "hers"),
    [(51, [3.03, 0.30, 1.45, 0.98, 3.02, 0.70]), (101, [3.09, 0.33, 1.44, 1.00, 3.10, 0.84])],
)
def test_brute_force_reproduces_cases_1_and_5(size, hers):
    a = thesis.amplitudes(size)
    run = dlg.brute_force(a, tev=3, n=3000, rng=1)
    assert run.m == 740
    cosine = np.cos(run.phase)
    pooled = [a.sum() * cosine.mean(), np.sqrt(a @ a * cosine.var())]
    separate = [a @ cosine.mean(axis=0), np.sqrt(a**2 @ cosine.var(axis=0))]
    found = [run.extremes.mean(), run.extremes.std(), *pooled, *separate]
    assert found == pytest.approx(hers, abs=0.05)

    counts = [np.histogram(e, 50, (-np.pi, np.pi))[0] for e in run.phase.T]
    assert run.histograms * 3000 == pytest.approx(np.array(counts))
    curve_fit_mean = a @ thesis.cosine_harmonics(run.lam, 1)
    assert curve_fit_mean == pytest.approx({51: 2.95, 101: 2.96}[size], abs=0.07)
    assert run.divergence.max() < 0.04


def test_divergence_of_two_normal_laws():
    x = np.linspace(-12, 12, 2001)
    p, q = stats.norm.pdf(x), 3 * stats.norm.pdf(x, 1, 2)
    assert divergence(p, q) == pytest.approx(np.log(2) + 2 / 8 - 1 / 2, abs=1e-6)
    assert divergence([1, 1], [1, 0]) == np.inf


def test_brute_force_refuses_what_would_take_days():
    assert LargestOfM(6).m > 1e9
    with pytest.raises(dlg.InputError, match="use sample_phases"):
        dlg.brute_force(thesis.amplitudes(101), tev=6)
