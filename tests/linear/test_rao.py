"""Interpolation over frequency, heading and speed."""

import pickle

import numpy as np
import pytest

import dlg
from dlg.linear.directional_rao import DirectionalRAO, over_speeds
from dlg.linear.formula_rao import FormulaRAO

OMEGA = np.linspace(0.2, 2, 37)
FINE = np.linspace(0.2, 2, 1801)


def oscillator(omega, damping=0.1):
    return 1 / (1 - omega**2 + 2j * damping * omega)


def roll(omega, heading):
    return oscillator(omega) * np.sin(np.radians(heading))


def roll_table(headings, **options):
    return DirectionalRAO(OMEGA, headings, roll(OMEGA[:, None], np.array(headings)), **options)


def encounter(waves):
    return waves.omega_e


def test_table_is_kept_and_is_zero_outside():
    values = oscillator(OMEGA)
    rao = dlg.RAO(OMEGA, values)
    values[:] = 0  # the RAO has its own copy
    np.testing.assert_allclose(rao(OMEGA), oscillator(OMEGA), rtol=1e-13)
    assert rao(0.1) == rao(2.1) == 0
    with pytest.raises(AttributeError):
        rao.heading = 0
    with pytest.raises(ValueError, match="read-only"):
        rao.values[0] = 1


@pytest.mark.parametrize("delay", [8, -50])  # up to 143 degrees between points
def test_phase_is_not_interpolated_straight_across_a_wrap(delay):
    rao = dlg.RAO(OMEGA, np.exp(-1j * delay * OMEGA))
    np.testing.assert_allclose(rao(FINE), np.exp(-1j * delay * FINE), atol=1e-12)


@pytest.mark.parametrize("zero", [0.22, 1.0, 1.02, 1.97])
def test_a_change_of_sign_passes_through_zero(zero):
    rao = dlg.RAO(OMEGA, (OMEGA - zero) * np.exp(0.7j * OMEGA))
    np.testing.assert_allclose(rao(FINE), (FINE - zero) * np.exp(0.7j * FINE), atol=1e-9)


def test_several_changes_of_sign():
    rao = dlg.RAO(OMEGA, np.cos(9 * OMEGA))
    np.testing.assert_allclose(rao(FINE), np.cos(9 * FINE), atol=0.03)


@pytest.mark.parametrize("shift", [0, 0.01, 0.025])
def test_a_sharp_resonance_is_neither_overshot_nor_cut_to_zero(shift):
    values = oscillator(OMEGA + shift, damping=0.001)
    size = np.abs(dlg.RAO(OMEGA, values)(FINE))
    assert size.max() == pytest.approx(np.abs(values).max())
    assert size[np.abs(FINE + shift - 1) < 0.025].min() > 15


def test_a_resonance_tabulated_closely_keeps_its_area():
    omega = np.union1d(OMEGA, 1 + 0.005 * np.sinh(np.linspace(-3.05, 3, 25)))
    x = np.linspace(0.2, 2, 50_001)
    ours, exact = dlg.RAO(omega, oscillator(omega, 0.005))(x), oscillator(x, 0.005)
    assert np.sum(np.abs(ours) ** 2) == pytest.approx(np.sum(np.abs(exact) ** 2), rel=5e-3)


def test_zeros_in_a_table():
    assert not dlg.RAO([0, 1], [0, 0])(FINE).any()
    assert np.angle(dlg.RAO([0, 1, 2], [0, 1j, 2j])(0.3)) == pytest.approx(np.pi / 2)


def test_headings_are_mirrored_and_interpolated():
    rao = roll_table(np.arange(180, -1, -10), symmetry="odd", heading=90)
    around = np.arange(-360, 720, 7.0)
    np.testing.assert_allclose(rao(0.5, around), roll(0.5, around), atol=6e-3)
    np.testing.assert_allclose(rao.at(heading=270).values, -rao.values)
    np.testing.assert_allclose(rao.at(heading=-35)(OMEGA), roll(OMEGA, -35), rtol=5e-3)
    assert rao.heading == 90
    even = roll_table([0, 45, 90], symmetry="even", heading=315)
    np.testing.assert_allclose(even.values, roll(OMEGA, 45))


def test_odd_motion_passes_through_zero_in_head_seas():
    rao = roll_table(np.arange(10, 180, 20), symmetry="odd")
    np.testing.assert_allclose(
        rao(1, [175, 180, 185]), roll(1, np.array([175, 180, 185])), 0.01, 1e-9
    )


def test_round_off_in_head_seas_is_no_response():
    headings = np.arange(0, 181, 15)
    values = roll(OMEGA[:, None], headings) + 1e-7j
    rao = DirectionalRAO(OMEGA, headings, values, symmetry="odd")
    np.testing.assert_allclose(rao(OMEGA, 175), roll(OMEGA, 175), rtol=0.02)
    with pytest.raises(dlg.InputError, match="is zero over the sea's band"):
        dlg.generate(dlg.jonswap(hs=4, tp=9), rao, tev=4)


def test_a_masked_value_is_not_used():
    with pytest.raises(dlg.InputError, match=r"values holds .*nan.* at index 1"):
        dlg.RAO([1, 2, 3], np.ma.masked_greater([1, 9.97e36, 1], 10))


def test_phase_that_turns_with_heading_keeps_its_modulus():
    headings = np.arange(0, 361, 30)
    rao = DirectionalRAO([1, 2], headings, np.exp(4j * np.radians([headings, headings])))
    assert rao(1.5, 345) == pytest.approx(np.exp(4j * np.radians(345)))


def test_gaps_between_headings():
    with pytest.raises(dlg.InputError, match=r"holds headings 0, 30, but .* 180 degrees"):
        roll_table([0, 30])
    with pytest.raises(dlg.InputError, match="mirror"):
        roll_table(np.arange(0, 181, 30))(1, 200)
    with pytest.warns(dlg.DesignWarning, match="over 90 degrees"):
        roll_table([0, 90, 180], heading=135)


def test_speeds_are_held_and_interpolated():
    tables = [
        DirectionalRAO(w, [150, 180], np.outer(w, [1, 2]) * (1 + u), speed=u)
        for u, w in [(4, OMEGA), (0, OMEGA), (10, FINE[:900])]
    ]
    rao = over_speeds(tables)
    assert (rao.speed, list(rao.speeds), list(rao.headings)) == (4, [0, 4, 10], [150, 180])
    assert rao.at(speed=1)(1) == pytest.approx(4)
    assert rao.at(speed=7, heading=165)([1, 1.5]) == pytest.approx([12, 0])
    with pytest.raises(dlg.InputError, match="holds speeds 0, 4, 10 m/s"):
        rao.at(speed=11)


def test_formula_follows_heading_and_speed():
    rao = FormulaRAO(encounter, [0, 3], speed=9.81)
    assert rao([1, 4]) == pytest.approx([2, 0])
    assert rao.at(heading=0)(2) == pytest.approx(-2)
    assert rao.at(speed=0).values == pytest.approx([0, 3])


def test_every_kind_pickles():
    table = roll_table([150, 180], heading=160)
    kinds = [
        table,
        FormulaRAO(encounter, OMEGA),
        over_speeds([table]),
        (table - 2 * table).velocity(),
    ]
    for rao in kinds:
        before = rao(FINE)
        assert np.array_equal(pickle.loads(pickle.dumps(rao))(FINE), before)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: dlg.RAO([1, 2], [1, np.nan]), "values holds"),
        (lambda: dlg.RAO([2, 1], [1, 1]), "sorted"),
        (lambda: dlg.RAO([1, 1], [1, 1]), "repeated"),
        (lambda: dlg.RAO([-1, 1], [1, 1]), "negative frequency"),
        (lambda: dlg.RAO([1], [1]), "2 or more"),
        (lambda: dlg.RAO([1, 2], [1, 2, 3]), "one for each"),
        (lambda: dlg.RAO([1, 2], [1, 1], speed=-1), "speed"),
        (lambda: dlg.RAO([1, 2], [1, 1]).at(heading=90), "heading 180 only"),
        (lambda: dlg.RAO([1, 2], [1, 1]).at(speed=2), "speed of 0 m/s"),
        (lambda: dlg.RAO([1, 2], [1, 1])([1, 2], [180] * 3), "broadcast"),
        (lambda: DirectionalRAO([1, 2], [0, 360], [[1, 2], [1, 2]]), "twice"),
        (lambda: DirectionalRAO([1, 2], [180], [1, 2]), "a row for each"),
        (lambda: roll_table([180], symmetry=True), "symmetry must be one of"),
        (lambda: over_speeds([roll_table([180])] * 2), "same speed"),
        (lambda: over_speeds([]), "empty"),
        (lambda: FormulaRAO(3, OMEGA), "function"),
        (lambda: FormulaRAO(lambda waves: [1, 2], OMEGA), "one value for each"),
        (lambda: FormulaRAO(lambda waves: np.nan, OMEGA), "formula of response holds"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(dlg.InputError, match=message):
        make()
