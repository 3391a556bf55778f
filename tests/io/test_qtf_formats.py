"""Each program's QTF file gives the same load, and real files of two programs agree."""

import gzip

import numpy as np
import pytest
import qtf_files as files
from qtf_files import OMEGA, load

import dlg
from dlg import DesignWarning, InputError, read_qtf

W1, W2 = OMEGA[:, None], OMEGA
WRITERS = {
    "WAMIT QTF": (lambda kind, mode: files.wamit(kind, length=40), {"length": 40}),
    "Nemoh QTF": (lambda kind, mode: files.nemoh(kind), {}),
    "HydroStar QTF": (lambda kind, mode: files.hydrostar(kind, mode, wave=25.0), {}),
}


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("kind", ["difference", "sum"])
@pytest.mark.parametrize(("mode", "name", "unit"), [(1, "surge", "N"), (5, "pitch", "N m")])
def test_every_format_gives_the_same_load(write, format, kind, mode, name, unit):
    text, options = WRITERS[format]
    path = write(text(kind, mode))
    qtf = read_qtf(path, dof=name, heading=30, **options)
    np.testing.assert_allclose(qtf(W1, W2), load(W1, W2, kind, mode, 30), rtol=2e-4)
    assert (qtf.kind, qtf.name, qtf.unit, qtf.heading) == (kind, name, unit, 30)
    moved = read_qtf(path, dof=mode, heading=0, origin=(-12, 0), **options)
    np.testing.assert_allclose(moved(W1, W2), load(W1, W2, kind, mode, at=12), rtol=2e-4)
    found = dlg.io.describe(path)
    assert (found.kind, found.format, found.headings) == ("qtf", format, (0, 30))
    assert name in found.responses
    assert dict(found.rows())["Pairs"].startswith(kind)
    with pytest.raises(InputError, match="holds quadratic transfer functions"):
        dlg.read_rao(path)


def test_what_wamit_leaves_unsaid_is_asked_for(write):
    path = write(gzip.compress(files.wamit(first=float).encode()))
    with pytest.warns(DesignWarning) as caught:
        read_qtf(path, dof=1, heading=0)
    assert ["frequency_unit" in str(caught[0].message), "ULEN" in str(caught[1].message)] == [
        True
    ] * 2
    qtf = read_qtf(path, dof=1, heading=0, length=1, frequency_unit="rad/s", density=1000, depth=50)
    assert qtf(0.7, 0.5) == pytest.approx(load(0.7, 0.5) / 1.025, rel=1e-5)
    assert qtf.depth == 50


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        (files.wamit(title="hull.10d"), "input", "quadratic part"),
        (files.wamit(), "hull.12s", "check its name"),
        (files.nemoh(modes=3), "input", "which are forces"),
        (files.hydrostar().replace("1.0000", "2.0000", 1), "input", "reference length"),
    ],
    ids=range(4),
)
def test_doubts_are_told(write, text, name, words):
    with pytest.warns(DesignWarning) as caught:
        read_qtf(write(text, name), dof=1, heading=0)
    assert any(words in str(warning.message) for warning in caught)


def test_a_moment_about_another_point_is_told(write):
    path = write(files.hydrostar(mode=6, about=80.0))
    with pytest.warns(DesignWarning, match=r"moment about the point \(80, 0, 0\)"):
        read_qtf(path, heading=0)
    assert read_qtf(path, heading=0, origin="80,0").name == "yaw"


def test_nemoh_names_its_unit_of_frequency(write):
    path = write(files.nemoh(abscissa=("T{}[s]", lambda w: 2 * np.pi / w)))
    assert read_qtf(path, dof=3, heading=0)(0.7, 0.5) == pytest.approx(load(0.7, 0.5, mode=3), 1e-3)


@pytest.mark.parametrize(
    ("text", "options", "apart"),
    [
        (files.wamit(apart=0.15), {"length": 1}, 0.1),
        (files.hydrostar(steps=(0, 0.1)), {}, 0.1),
        (files.hydrostar(steps=(0, 0.02, 0.04, 0.06)), {}, 0.06),
    ],
    ids=range(3),
)
def test_small_differences_alone(write, text, options, apart):
    qtf = read_qtf(write(text), dof=1, heading=0, **options)
    w1, w2 = np.random.default_rng(1).uniform(0.4, 0.7, (2, 500))
    near = np.abs(w1 - w2) < apart
    assert qtf.max_difference == pytest.approx(apart, rel=1e-3)
    assert np.array_equal(qtf.covers(w1, w2), near)
    np.testing.assert_allclose(qtf(w1, w2), load(w1, w2) * near, rtol=1e-3)
    # HydroStar's zeros past the last frequency must not drag the values down.
    assert qtf(0.79, 0.76) == pytest.approx(load(0.79, 0.76), rel=0.1)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (files.wamit_drift(), {"length": 1}),
        (files.wamit(apart=0.01), {"length": 1}),
        (files.hydrostar(steps=(0,), wave=25.0), {}),
    ],
    ids=range(3),
)
def test_mean_drift_gives_newmans_approximation(write, text, options):
    qtf = read_qtf(write(text), dof="surge", heading=0, **options)
    assert qtf.is_newman
    np.testing.assert_allclose(qtf(W1, W2), (load(W1, W1) + load(W2, W2)) / 2, rtol=1e-4)
    assert "Newman" in dlg.io.describe(write(text)).details["Pairs"]


def without(text, start, stop):
    lines = text.splitlines(keepends=True)
    del lines[start:stop]
    return "".join(lines)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (files.wamit()[:-20], "line 90: it has 8 values"),
        (files.wamit().replace("E-01", "E-02", 1), "line 1: its modulus"),
        (without(files.wamit(), -1, None), "differ in length"),
        (without(files.wamit(), -6, None), "lacks the pair of 0.8 and 0.8"),
        (without(files.wamit(), 6, 12), "lacks the pair of 0.4 and 0.5"),
        (files.wamit() * 2, "line 91: this pair of waves is repeated"),
        (files.wamit("sum", title="hull.12d"), "not real"),
        (files.wamit(title="hull.13d"), "holds no forces"),
        (files.wamit().replace("1.57080E+01", "-1.57080E+01", 1), "line 1: a frequency"),
        (without(files.nemoh(), -3, None), "differ in length"),
        (without(files.nemoh(), 1, None), "no rows"),
        (without(files.hydrostar(), -1, None), "cut short"),
        (without(files.hydrostar(), -13, None), "cut short"),
        (files.hydrostar().replace("CPLXTYPE 0", "CPLXTYPE 1"), "real and imaginary"),
        (files.hydrostar().replace("8.00000E+03", "NaN", 1), "line 17: a value"),
        (files.hydrostar(steps=(0.1, 0.2)), "rise from 0"),
        (files.hydrostar("sum", steps=(0,)), "more steps"),
        ("omega,re,im\n0.5,1,0\n1,2,0\n", "fits no format of QTFs"),
    ],
    ids=range(18),
)
def test_damage_is_named(write, text, words):
    with pytest.raises(InputError, match=words):
        read_qtf(write(text), dof=1, heading=0)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"heading": 0}, "one of surge, heave, pitch"),
        ({"dof": "yaw", "heading": 0}, "no response 'yaw'"),
        ({"dof": 1}, "no QTF at heading 180.*0, 30 degrees"),
    ],
)
def test_the_choices_are_listed(write, options, words):
    with pytest.raises(InputError, match=words):
        read_qtf(write(files.wamit()), **options)


def test_wamit_and_hydrostar_agree_on_the_oc4_semisubmersible(public_data):
    wamit = read_qtf(public_data / "qtf/marin_semi.12d", dof="surge", length=1)
    assert wamit(0.75, 0.75) == pytest.approx(23595.5, rel=1e-3)
    assert wamit(0.80, 0.75) == pytest.approx(32393.9 + 183.0j, rel=1e-3)
    hydrostar = read_qtf(public_data / "qtf/hydrostar_oc4_MQTFFx.rao", heading=0)
    low = 0.0628 * np.arange(8, 21)[:, None]
    high = low + 0.0628 * np.arange(1, 4)
    ours, theirs = wamit(high, low), hydrostar(high, low)
    gaps = [np.linalg.norm(q - ours) / np.linalg.norm(ours) for q in (theirs, theirs.conj())]
    assert gaps[0] < 0.1
    assert gaps[1] > 0.8
    drift = read_qtf(public_data / "qtf/hydrostar_oc4_DriftFx.rao", heading=0)
    np.testing.assert_allclose(drift(low, low), hydrostar(low, low), rtol=1e-3)
    assert (drift.is_newman, drift.depth) == (True, 200)


def test_real_files_of_sum_frequencies(public_data):
    wamit = read_qtf(public_data / "qtf/marin_semi.12s", dof=1, length=1)
    assert wamit.kind == "sum"
    assert wamit(0.3, 0.25) / files.RHO_G == pytest.approx(-0.517544 - 0.247180j, rel=1e-3)
    hydrostar = read_qtf(public_data / "qtf/hydrostar_softwind_SPGFx.rao")
    assert hydrostar.kind == "sum"
    assert hydrostar(1.0676, 1.0048) == pytest.approx(2.7570e4 - 7.3803e4j, rel=2e-3)
