import math

import numpy as np
import pytest

import dlg
from dlg.nonlinear import load_combination

SEA = dlg.bretschneider(hs=4, tp=10)
OMEGA = np.linspace(0.05, 4, 800)
HOURS = 3 * 3600


def hump(centre, lead, gain, name):
    values = gain * np.exp(-(((OMEGA - centre) / 0.25) ** 2) + 1j * lead)
    return dlg.RAO(OMEGA, values, name=name)


RAOS = [hump(0.6, 0, 1e8, "bending"), hump(0.8, 2.4, 3.0, "torsion")]
GAINS = np.array([rao.values for rao in RAOS])
COVARIANCE = np.trapezoid((GAINS[:, None] * GAINS.conj()).real * SEA(OMEGA), OMEGA)
SIGMA = np.sqrt(COVARIANCE.diagonal())
CYCLES = (
    HOURS * np.sqrt(np.trapezoid(abs(GAINS * OMEGA) ** 2 * SEA(OMEGA), OMEGA)) / SIGMA / math.tau
)
TEV = np.sqrt(2 * np.log(CYCLES))


@pytest.fixture(scope="module")
def found():
    return load_combination(SEA, RAOS, exposure=HOURS, rng=1)


def test_factors_follow_the_correlation(found):
    rho = COVARIANCE[0, 1] / SIGMA.prod()
    assert found.design_values == pytest.approx(TEV * SIGMA, rel=1e-3)
    crest = 1 + np.euler_gamma / TEV**2
    assert found.mean.diagonal() == pytest.approx(crest, abs=0.01)
    expected = rho * crest * TEV / TEV[::-1]
    assert [found.mean[0, 1], found.mean[1, 0]] == pytest.approx(expected, abs=0.02)
    assert np.mean(found.factors < found.quantile(0.2)[:, :, None]) == pytest.approx(0.2, abs=1e-3)


def test_the_design_wave_sits_on_the_peak_of_the_rao(found):
    assert found.design_wave_omega == pytest.approx([0.6, 0.8], abs=0.005)
    amplitude = TEV[0] * SIGMA[0] / 1e8
    assert found.design_wave_amplitude[0] == pytest.approx(amplitude, rel=1e-3)
    torsion = amplitude * 3 * math.exp(-0.64) * math.cos(2.4) / (TEV[1] * SIGMA[1])
    assert found.design_wave[0] == pytest.approx([1, torsion], abs=0.01)


def test_an_rao_with_no_peak_takes_that_of_its_response():
    found = load_combination(SEA, [dlg.elevation_rao(), RAOS[0]], exposure=HOURS, n=10)
    assert found.design_wave_omega[0] == pytest.approx(math.tau / 10, abs=0.005)


def test_risk_and_given_design_values():
    values = 10 * SIGMA
    found = load_combination(SEA, RAOS, exposure=HOURS, risk=0.01, design_values=values, n=10)
    tev = np.sqrt(2 * np.log(CYCLES / -math.log(0.99)))
    assert found.design_wave.diagonal() == pytest.approx(tev / 10, rel=1e-3)
    assert values.flags.writeable


def test_exceeding_a_rule(found):
    alone = found.exceedance({"bending": 1}, n=3000, rng=1)
    assert 0.55 < alone.probability < 1 - math.exp(-1)  # Rice's bound ignores clumping
    against = found.exceedance([1, -0.7], n=3000, rng=1)
    either = found.exceedance([1, 0.7], reversible=["torsion"], n=3000, rng=1)
    assert 0.1 < against.probability < alone.probability - 0.03
    assert either.probability == pytest.approx(against.probability, abs=0.04)
    assert (against.points / found.design_values * [1, -1] > [1 - 1e-6, 0.7 - 1e-6]).all()


def test_the_table(found):
    header, _, second, *_ = str(found).splitlines()
    assert header.startswith("At its extreme  Load")
    assert second.split()[:2] == ["torsion", f"{found.mean[0, 1]:+.2f}"]


@pytest.mark.parametrize(
    ("rule", "options", "message"),
    [
        ([1], {}, "give one each for bending, torsion"),
        ([0, 0], {}, "only zeros"),
        ({"shear": 1}, {}, "rule names 'shear'"),
        ([1, 1], {"reversible": "shear"}, "reversible names 'shear'"),
    ],
)
def test_bad_rules(found, rule, options, message):
    with pytest.raises(dlg.InputError, match=message):
        found.exceedance(rule, **options)


def test_bad_design_values():
    with pytest.raises(dlg.InputError, match="design_values must all be positive"):
        load_combination(SEA, RAOS, exposure=HOURS, design_values=[1, 0])
