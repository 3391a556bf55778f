"""The QTF: its interpolation, its symmetry, and where it holds data."""

import pickle

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.interpolate import RegularGridInterpolator

import dlg

OMEGA = np.array([0.3, 0.45, 0.5, 0.8, 1.2])


def table(kind="difference"):
    rng = np.random.default_rng(1)
    values = rng.normal(size=(5, 5)) + 1j * rng.normal(size=(5, 5))
    return values + (values.T.conj() if kind == "difference" else values.T)


@pytest.mark.parametrize("kind", ["difference", "sum"])
@pytest.mark.parametrize("keep", [np.tril, np.triu, np.asarray])
def test_either_triangle_gives_scipys_bilinear_values_and_zero_outside(kind, keep):
    qtf = dlg.QTF(OMEGA, np.where(keep(np.ones((5, 5))), table(kind), np.nan), kind=kind)
    w = np.linspace(0.21, 1.4, 40)
    peer = RegularGridInterpolator((OMEGA, OMEGA), table(kind), bounds_error=False, fill_value=0)
    expected = peer((w[:, None], w))
    np.testing.assert_allclose(qtf(w[:, None], w), expected, atol=1e-12)
    assert np.array_equal(qtf.covers(w[:, None], w), expected != 0)
    assert qtf(1.2, 0.3) == pytest.approx(table(kind)[4, 0])
    assert qtf.max_difference == pytest.approx(0.9)


def test_a_band_is_covered_up_to_its_edge_and_no_further():
    def plane(w1, w2):
        return 3 * (w1 + w2) + 5j * (w1 - w2)

    omega = 0.2 + 0.1 * np.arange(10)
    near = np.abs(omega[:, None] - omega) < 0.21
    qtf = dlg.QTF(omega, np.where(near, plane(omega[:, None], omega), np.nan))
    w = np.concatenate([omega, np.random.default_rng(2).uniform(0.2, 1.1, 60)])
    inside = np.abs(w[:, None] - w) < 0.2 + 1e-9
    assert np.array_equal(qtf.covers(w[:, None], w), inside)
    np.testing.assert_allclose(qtf(w[:, None], w), plane(w[:, None], w) * inside, atol=1e-9)
    assert qtf(0.9, 0.2) == 0
    assert qtf.max_difference == pytest.approx(0.2)


def test_newman_averages_the_two_mean_drifts_and_says_so():
    drift = [1.0, 4, -2, 7, 3]
    qtf = pickle.loads(pickle.dumps(dlg.QTF.newman(OMEGA, drift, heading=180)))
    w = np.linspace(0.3, 1.2, 23)
    mean = np.interp(w, OMEGA, drift)
    np.testing.assert_allclose(qtf(w[:, None], w), (mean[:, None] + mean) / 2, atol=1e-12)
    assert qtf.is_newman
    assert "Newman" in repr(qtf)
    assert not dlg.QTF(OMEGA, table()).is_newman


def test_the_share_of_a_sea_outside_the_range():
    sea = dlg.jonswap(hs=5, tp=14)
    inside = quad(sea, 0.3, 1.2, points=[0.45])[0] / (sea.hs / 4) ** 2
    assert dlg.QTF(OMEGA, table()).share_outside(sea) == pytest.approx(1 - inside, rel=0.01)
    assert dlg.QTF(OMEGA + 1e3, table()).share_outside(sea) == 1


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: dlg.QTF(OMEGA, table("sum")), "complex conjugate"),
        (lambda: dlg.QTF(OMEGA, table(), kind="sum"), "must be equal"),
        (lambda: dlg.QTF(OMEGA, np.tril(table())), "NaN, not zero"),
        (lambda: dlg.QTF(OMEGA, table(), kind="diff"), "kind must be"),
        (lambda: dlg.QTF(OMEGA, np.ones(5)), "QTF.newman"),
        (lambda: dlg.QTF(OMEGA, np.where(np.eye(5), 1, np.nan)), "QTF.newman"),
        (lambda: dlg.QTF(OMEGA, np.where(np.eye(5), np.nan, 1)), "paired with itself"),
        (lambda: dlg.QTF(OMEGA, np.full((5, 5), np.inf)), "holds"),
        (lambda: dlg.QTF(OMEGA, "abc"), "array of numbers"),
        (lambda: dlg.QTF(OMEGA[::-1], table()), "increasing"),
        (lambda: dlg.QTF.newman(OMEGA, [1, 2]), "one for each"),
        (lambda: dlg.QTF(OMEGA, table())([1, 2], [1, 2, 3]), "broadcast"),
    ],
)
def test_bad_input_is_named(make, words):
    with pytest.raises(dlg.InputError, match=words):
        make()
