"""Quadratic responses: their series, their algebra, and what they refuse."""

import math
import pickle

import numpy as np
import pytest
from second_order_storms import mooring

import dlg
from dlg import QTF, DesignWarning, InputError, QuadraticResponse
from dlg.extremes import short_term

W = np.linspace(0.2, 3, 29)
SEA = dlg.jonswap(hs=6, tp=11)
DRIFT = QTF(W, 3e4 * np.outer(W, W) * np.exp(3j * (W[:, None] - W)), heading=180)
SPRING = QTF(W, 1e4 * np.exp(1j * (W[:, None] + W)), kind="sum", heading=180)
SURGE = dlg.RAO([0, 0.5, 12], [-1j, -0.5j, 0], name="surge", unit="m")
MOORING = {"stiffness": 70.8e3, "period": 107, "damping": 0.1}


def quick(w):
    return mooring(w, period=20, damping=0.4)


@pytest.mark.parametrize("speed", [0, 6])
def test_the_series_is_the_double_sum(speed):
    rao = dlg.RAO(SURGE.omega, SURGE.values, speed=speed)
    waves = dlg.generate(SEA, rao, tev=3, n=2, method="slepian", rng=1)
    t = np.array([-31.0, 0.0, 0.4, 77.0])
    found = waves.response(t, QuadraticResponse(rao=rao, qtf=[DRIFT, SPRING], transfer=quick))
    w, met = waves.omega, waves.omega + waves.omega**2 / 9.81 * speed
    c = waves.amplitude[1] * np.exp(1j * (np.outer(t, met) + waves.phase[1]))
    slow = DRIFT(w[:, None], w) * quick(met[:, None] - met)
    fast = SPRING(w[:, None], w) * quick(met[:, None] + met)
    total = c @ rao(w) + ((c @ slow) * c.conj() + (c @ fast) * c).sum(axis=1)
    assert found[1] == pytest.approx(total.real, abs=1e-6)


def test_a_regular_wave_gives_its_mean_drift_over_the_stiffness():
    wave = dlg.regular_wave(SEA, level=2, omega=1.0)
    surge = QuadraticResponse.moored(DRIFT, **MOORING)
    assert (surge.unit, surge.heading) == ("m", 180)
    assert wave.response([0, 3], surge)[0] == pytest.approx([2**2 * 3e4 / 70.8e3] * 2)


def test_the_elevation_as_a_response_is_the_elevation_to_second_order():
    sea, t = dlg.jonswap(hs=6, tp=11).spread(n=2), np.linspace(-20, 20, 9)
    waves = dlg.generate(sea, tev=3, n=2, depth=40, components=200, rng=1)
    there = dlg.second_order_elevation(x=30, y=-10, cutoff=1.7)
    own = waves.elevation(t, 30, -10, order=2, cutoff=1.7)
    assert waves.response(t, there) == pytest.approx(own, abs=1e-6)


def test_responses_add_and_scale():
    waves, t = dlg.newwave(SEA, tev=4), np.linspace(-20, 20, 9)
    crest = dlg.second_order_elevation()
    gap = pickle.loads(pickle.dumps(np.float64(2) * (SURGE - crest)))
    parts = waves.response(t, SURGE) - waves.elevation(t, order=2)
    assert waves.response(t, gap) == pytest.approx(2 * parts, abs=1e-7)
    assert (crest - SURGE).name == "second-order elevation - surge"


def test_waves_that_are_too_short_for_the_slow_motion_say_so():
    surge = QuadraticResponse.moored(DRIFT, **MOORING)
    with pytest.warns(DesignWarning, match="repeat after 400 s.*needs 9"):
        dlg.newwave(SEA, tev=4).response(0, surge)
    waves = dlg.generate(SEA, tev=4, method="mler", also=[surge])
    assert waves.components.repeat_period > 950
    assert np.isfinite(waves.response([-450, 450], surge)).all()


def test_a_list_of_qtfs_serves_each_of_its_headings():
    astern = QTF(W, -0.5 * DRIFT.values, heading=0)
    both = QuadraticResponse(qtf=[DRIFT, astern], transfer=quick)
    ahead, behind = (short_term(SEA, both.at(heading=b)).mean for b in (180, 360))
    assert behind == pytest.approx(-0.5 * ahead)
    with pytest.raises(InputError, match=r"wanted for heading 90.*for heading 180, heading 0"):
        both.at(heading=90)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"qtf": SURGE}, "qtf must be a dlg.QTF"),
        ({"qtf": [DRIFT, DRIFT]}, "two of one kind"),
        ({"qtf": [DRIFT, QTF(W, SPRING.values, kind="sum", unit="N m")]}, "forces and moments"),
        ({"rao": SURGE}, "in m, and the QTF in N; give transfer"),
        ({"rao": dlg.RAO(W, W, heading=0), "transfer": quick}, "wanted for heading 0"),
        ({"transfer": 3.0}, "must be a function"),
        ({"transfer": lambda w: 1 / w}, r"transfer\(omega\) holds"),
        ({"transfer": lambda w: w[:3]}, "one value for each"),
        ({"transfer": dlg.RAO(W, W)}, "starts at 0.2 rad/s"),
    ],
)
def test_bad_parts_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        QuadraticResponse(**{"qtf": DRIFT} | options)


def test_bad_moorings_are_refused():
    with pytest.raises(InputError, match="share of critical damping"):
        QuadraticResponse.moored(DRIFT, **MOORING | {"damping": 10})
    with pytest.raises(InputError, match="give gain, the tension for each m"):
        QuadraticResponse.moored(DRIFT, **MOORING, rao=SURGE.named("tension", "N"))
    with pytest.raises(InputError, match="next to no damping"):
        short_term(SEA, QuadraticResponse.moored(DRIFT, **MOORING | {"damping": 1e-5}))
    with pytest.raises(InputError, match="at most 2,500; cut the sea"):
        short_term(SEA, QuadraticResponse.moored(DRIFT, **MOORING | {"damping": 0.01}))


def test_a_transfer_with_the_other_sign_of_time_is_doubted():
    with pytest.warns(DesignWarning, match="before its force"):
        QuadraticResponse(qtf=DRIFT, transfer=lambda w: mooring(w).conj())


def test_a_qtf_takes_no_short_crested_sea():
    with pytest.raises(InputError, match="not for a short-crested sea"):
        short_term(SEA.spread(n=2), QuadraticResponse(qtf=DRIFT))


def test_what_the_qtf_leaves_out_is_told():
    with pytest.warns(DesignWarning, match="1[0-9]% of the sea's variance lies outside"):
        short_term(SEA, QuadraticResponse(qtf=QTF(W[:7], DRIFT.values[:7, :7])))
    narrow = QTF(W, np.where(abs(W[:, None] - W) < 0.25, DRIFT.values, math.nan))
    with pytest.warns(DesignWarning, match="differences of frequency up to 0.2 rad/s only"):
        short_term(SEA, QuadraticResponse(qtf=narrow))
    assert short_term(SEA, QuadraticResponse(qtf=narrow, transfer=mooring)).sigma > 0


def test_a_sea_beyond_second_order_is_told():
    with pytest.warns(DesignWarning, match="Ursell"):
        short_term(dlg.jonswap(hs=4, tp=14), dlg.second_order_elevation(depth=14))
