import math
import pickle
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dlg
from dlg.extremes import Hermite

U = np.linspace(-12, 12, 48_001)


def moments(model):
    """By brute force over the Gaussian variable."""
    weight, x = np.exp(-(U**2) / 2), model(U)
    return [np.average(x**order, weights=weight) for order in (1, 2, 3, 4)]


def test_published_coefficients_match_the_reference_values():
    model = Hermite(skewness=0.3, kurtosis=3.5, method="published")
    assert (model.c2, model.c3) == pytest.approx((0.04648, 0.01415), abs=5e-6)
    assert moments(model) == pytest.approx([0, 1, 0.302, 3.503], abs=5e-4)


def test_published_hardening_form_is_right_to_first_order():
    model = Hermite(skewness=0.01, kurtosis=2.98, method="published")
    assert model.hardening
    assert moments(model) == pytest.approx([0, 1, 0.01, 2.98], abs=1.5e-3)


@pytest.mark.parametrize(
    ("skewness", "kurtosis", "hardening"),
    [
        (0, 3, False),
        (0.3, 3.5, False),
        (-1.2, 6, False),
        (3, 25, False),
        (1e-5, 3 + 1e-6, False),
        (0, 2.2, True),
        (0, 1.5, True),
        (-0.3, 2.6, True),
        (0.3, 3.0, True),
        (0.2, 3.03, True),
    ],
)
def test_exact_model_has_the_moments_and_an_inverse(skewness, kurtosis, hardening):
    model = Hermite(skewness=skewness, kurtosis=kurtosis)
    assert model.hardening == hardening
    assert moments(model) == pytest.approx([0, 1, skewness, kurtosis], abs=1e-6)
    assert (np.diff(model(U)) > 0).all()
    np.testing.assert_allclose(model.inverse(model(U)), U, atol=1e-8)
    np.testing.assert_allclose(model.mirrored()(U), -model(-U), atol=1e-6)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(c3=st.floats(1e-4, 0.33), share=st.floats(-0.99, 0.99))
def test_every_rising_cubic_is_recovered_from_its_moments(c3, share):
    c2 = share * math.sqrt(3 * c3 * (1 - 3 * c3))
    _, m2, m3, m4 = moments(lambda u: np.polynomial.hermite_e.hermeval(u, [0, 1, c2, c3]))
    model = Hermite(skewness=m3 / m2**1.5, kurtosis=m4 / m2**2)
    assert (model.c2, model.c3) == pytest.approx((c2, c3), abs=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"skewness": 1.0, "kurtosis": 3.5}, "no monotone Hermite transform"),
        ({"kurtosis": 60}, "too far from Gaussian"),
        ({"kurtosis": 1.1}, "too far from Gaussian"),
        ({"kurtosis": 0.5}, "add 3 to an excess"),
        ({"skewness": 0.3, "method": "published"}, "method='exact'"),
        ({"skewness": math.nan}, "skewness must be a finite number"),
        ({"method": "guess"}, "method must be one of"),
    ],
)
def test_impossible_moments_are_refused(options, message):
    with pytest.raises(dlg.InputError, match=message):
        Hermite(**options)


def test_the_refusal_names_the_least_kurtosis_that_works():
    with pytest.raises(dlg.InputError) as caught:
        Hermite(skewness=1.0, kurtosis=3.5)
    least = float(re.search(r"raise the kurtosis to ([\d.]+)", str(caught.value))[1])
    assert not Hermite(skewness=1.0, kurtosis=least).hardening
    with pytest.raises(dlg.InputError):
        Hermite(skewness=1.0, kurtosis=least - 0.02)


def test_scalars_stay_scalars_and_models_pickle():
    model = pickle.loads(pickle.dumps(Hermite(skewness=0.3, kurtosis=3.5)))
    assert isinstance(model(2.0), float)
    assert isinstance(Hermite().inverse(2.0), float)
    assert model(np.ones((2, 3))).shape == (2, 3)
