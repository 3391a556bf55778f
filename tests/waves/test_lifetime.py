import numpy as np
import pytest

import dlg
from dlg.extremes import YEAR, Climate, Hermite, HsRelation, long_term, short_term
from dlg.waves.lifetime import lifetime_waves

HULL = dlg.cort_bending()
# The highest sea is too rare to govern.
SEAS = [dlg.jonswap(hs=3, tp=8), dlg.jonswap(hs=8, tp=13), dlg.jonswap(hs=9, tp=13)]
CLIMATE = Climate(SEAS, [1, 1e-2, 1e-7])


def test_one_call_makes_waves_in_the_governing_sea_and_heading(tmp_path):
    made = lifetime_waves(CLIMATE, HULL, years=25, headings=[90, 110, 180], n=200, rng=1)
    dlg.save(made, tmp_path / "waves.nc")
    waves = dlg.load(tmp_path / "waves.nc")
    found = waves.inputs["lifetime"]
    assert (found["hs"], found["heading"], waves.components.heading) == (8, 180, 180)
    assert waves.components.hs == pytest.approx(8, rel=2e-3)
    assert waves.level == pytest.approx(found["level"])
    crossings = short_term(SEAS[1], HULL).rate(waves.level) * 25 * YEAR * CLIMATE.probability[1] / 3
    assert crossings == pytest.approx(found["share"], rel=0.01)
    assert 0.99 < found["share"] < 1
    assert np.median(waves.extremes) == pytest.approx(waves.level, rel=0.03)


@pytest.mark.parametrize("method", ["mler", "regular", "crrw"])
@pytest.mark.parametrize("side", ["max", "min"])
def test_waves_for_a_skewed_response_aim_at_the_equally_rare_linear_level(method, side):
    life = long_term(CLIMATE, HULL, skewness=0.3, kurtosis=3.5, mean=2e8)
    waves = lifetime_waves(life, years=1, side=side, method=method, n=3, rng=1)
    level = waves.inputs["lifetime"]["level"]
    assert life.upcrossings(level, years=1) == pytest.approx(1)
    true = 2e8 + waves.sigma * Hermite(skewness=0.3, kurtosis=3.5)(waves.extremes / waves.sigma)
    assert true == pytest.approx(level, rel=2e-3)
    assert (level > 0) == (side == "max")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lifetime_waves(CLIMATE, HsRelation(2), years=1), "waves need phases"),
        (lambda: lifetime_waves(long_term(CLIMATE), HULL, years=1), "rao is already fixed"),
        (lambda: lifetime_waves(CLIMATE, years=1, method="best"), "method must be one of"),
        (lambda: lifetime_waves(CLIMATE, years=-1), "years must be positive"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(dlg.InputError, match=message):
        call()
