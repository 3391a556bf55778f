"""The engine, on scores whose tails are known exactly."""

import numpy as np
import pytest
from scipy import stats

import dlg
from dlg.nonlinear.moves import Mover, Timing
from dlg.nonlinear.records import Records, recentre
from dlg.nonlinear.runner import Runner
from dlg.nonlinear.subset import mean_interval, subset_tail

SEA = dlg.bretschneider(hs=4, tp=10)
RECORDS = Records.of(SEA, 60)
SIGMA = RECORDS.components.hs / 4


def height(waves):
    return waves.elevation(0.0)[:, 0] / SIGMA


def test_records_are_gaussian_and_do_not_depend_on_their_batch():
    waves = RECORDS.draw(3, range(1500))
    assert stats.kstest(height(waves), "norm").pvalue > 0.01
    assert (RECORDS.draw(3, [7]).phase == waves.phase[7]).all()
    moved = recentre(waves[:2], np.array([3.0, -8.0]))
    assert moved.elevation(0.0)[:, 0] == pytest.approx(waves[:2].elevation([3, -8]).diagonal())


def test_a_cutoff_extends_the_band_with_the_seas_own_tail():
    wide = Records.of(SEA.spread(s=4), 60, cutoff=8).components
    assert 8 <= wide.omega[-1] < 8.5
    step = 2 * np.pi / wide.repeat_period
    assert wide.amplitude**2 / 2 / step == pytest.approx(SEA(wide.omega), rel=1e-3, abs=1e-12)


def test_a_gaussian_tail_is_found_and_its_waves_are_in_it():
    runner = Runner()
    tail = subset_tail(height, RECORDS, runner, 1, levels=9, level=4.5, samples=200, repeats=12)
    beyond = tail.scores[:, 0] > 4.5
    mean, low, high = mean_interval(tail.probabilities(beyond))
    assert low < stats.norm.sf(4.5) < high < 2 * mean
    assert tail.probabilities(np.ones(len(beyond), bool)) == pytest.approx(1)
    assert runner.runs < 12 * 200 * 6.5  # it stopped at the level
    chosen = tail.choose(beyond, 200, np.random.default_rng(0))
    assert height(tail.waves(chosen)) == pytest.approx(tail.scores[chosen, 0])
    assert tail.scores[chosen, 0].mean() == pytest.approx(stats.truncnorm.mean(4.5, 99), abs=0.06)


def test_a_score_with_a_ceiling_stops_there():
    tail = subset_tail(
        lambda w: np.minimum(height(w), 2), RECORDS, Runner(), 1, levels=9, samples=200
    )
    assert tail.probabilities(tail.scores[:, 0] == 2).mean() == pytest.approx(0.0228, rel=0.2)


def test_moves_after_a_cut_keep_the_law_of_the_records():
    """The time of the peak is uniform, and would drift without Hastings's test."""
    t, rng = np.arange(0, 60.0), np.random.default_rng(1)
    mover = Mover(RECORDS, rng, Timing(1, 0, 60, 10), spread=1.0, lead=5.0)

    def score(coefficients):
        series = RECORDS.waves(coefficients).elevation(t)
        return np.column_stack([series.max(axis=1), t[series.argmax(axis=1)], series[:, 0]])

    state = RECORDS.gaussian(rng, 1500)
    first = score(state)
    scores = first.copy()
    for _ in range(8):
        moved = mover.propose(state, scores)
        new = score(moved)
        taken = mover.reversible(scores, new)
        state[taken], scores[taken] = moved[taken], new[taken]
    assert scores[:, 0].mean() == pytest.approx(first[:, 0].mean(), abs=0.04)
    assert scores[:, 1].mean() == pytest.approx(29.5, abs=1.5)
    assert np.corrcoef(scores[:, 0], first[:, 0])[0, 1] < 0.7
    late = first[:, 1] > 45
    assert np.corrcoef(scores[late, 2], first[late, 2])[0, 1] > 0.9  # the past is left alone
