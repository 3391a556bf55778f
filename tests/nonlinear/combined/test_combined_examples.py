"""Runs the examples, and with them the figures of combined loads."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import dlg

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


def run_example(name, folder, **settings):
    main = runpy.run_path(str(EXAMPLES / f"{name}.py"))["main"]
    main.__globals__.update(settings)
    result = main(folder / "figure.png")
    assert (folder / "figure.png").stat().st_size > 5000
    return result


def test_three_loads_fail_together(tmp_path):
    single, found = run_example("three_loads", tmp_path, WAVES=1500)
    assert found.interval[0] < single.interval[1]
    assert single.interval[0] < found.interval[1]
    assert found.probability > 0.75
    static, resonant, bimodal = max(found.surrogates, key=lambda s: s.share).weights
    assert min(static, bimodal) > 5 * abs(resonant)


def test_closer_frames_make_safer_panels(tmp_path, capsys):
    sweep = run_example("stiffened_panel", tmp_path, SPACINGS=(1.6, 1.905), WAVES=2000)
    assert all(close.probability < wide.probability for close, wide in sweep.values())
    assert "stand-ins" in capsys.readouterr().out
    with pytest.raises(dlg.InputError, match="panel 1 has 2 results"):
        dlg.plot.failure_sweep([1, 2, 3], sweep)
    with pytest.raises(dlg.InputError, match="must map"):
        dlg.plot.failure_sweep([1, 2], sweep["panel 1"])


def test_long_groups_pitch_the_spar_more_than_one_high_wave(tmp_path):
    one, nine = run_example("spar_groups", tmp_path, COUNTS=(1, 9))
    assert np.median(nine) > 1.5 * np.median(one)


def test_the_figure_of_groups_draws_their_average():
    t = np.arange(0, 1200, 0.5)
    sea = dlg.group_waves(dlg.jonswap(hs=3, tp=9), 4, tev=4, n=1, duration=1200, rng=1)
    groups = dlg.find_groups(dlg.Record(t, sea.elevation(t - 600)[0]), 4, n=3)
    *_, average, expected = dlg.plot.wave_groups(groups).axes[0].lines
    crests = groups.period * np.arange(4)
    for line in average, expected:
        heights = np.interp(crests, *line.get_data())
        assert heights.mean() == pytest.approx(groups.height.mean(), rel=0.03)
