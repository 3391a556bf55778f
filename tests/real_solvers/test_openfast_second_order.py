"""The second-order waves that real OpenFAST makes from an export of order 2."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from buoy_deck import DEPTH, write_deck

import dlg
from dlg.solvers import OpenFast, solve
from dlg.solvers.output import read_output

HOME = Path(os.environ.get("DLG_SOLVERS", Path(__file__).parents[2] / "build"))
SEA = dlg.jonswap(hs=10, tp=12)


@pytest.mark.parametrize("release", [5, 4])
@pytest.mark.parametrize(
    ("format", "sea", "depth"),
    [
        ("openfast", SEA, DEPTH),
        ("openfast", SEA.spread(s=6), DEPTH),
        ("openfast", SEA, 35),
        ("openfast-elev", SEA, DEPTH),
    ],
    ids=["long-crested", "short-crested", "shallow", "series"],
)
def test_openfast_adds_the_same_second_order(tmp_path, release, format, sea, depth):
    omega = 2 * np.pi / 160 * np.arange(8, 54)  # OpenFAST takes minutes over hundreds
    waves = dlg.generate(sea, tev=3, n=1, depth=depth, components=omega, method="slepian", rng=1)
    done = dlg.export(waves, tmp_path / "waves", format=format, order=2, ramp=0, time=60)
    changes = {**done.settings, "DT": done.settings["WaveDT"], "CompHydro": 0}
    deck = write_deck(tmp_path / "deck", release, **changes)
    sea_state = deck.with_name("sea.dat")
    sea_state.write_text(sea_state.read_text().replace('"Wave1Elev"', '"Wave1Elev Wave1Elv2"'))
    done.files[0].rename(deck.with_name(done.files[0].name))
    subprocess.run(
        [HOME / f"openfast{release}/bin/openfast", deck], capture_output=True, check=True
    )

    output = read_output(deck.with_suffix(".outb"))
    t = output.seconds()
    total, second = (output.values[output.column(name)] for name in ("Wave1Elev", "Wave1Elv2"))
    expected = waves.elevation(t - done.time, order=2)[0] - waves.elevation(t - done.time)[0]
    assert np.abs(expected).max() > 0.5
    np.testing.assert_allclose(second, expected, rtol=0, atol=1e-3)
    index = np.genfromtxt(done.folder / "index.csv", delimiter=",", names=True)
    assert np.interp(done.time, t, total) == pytest.approx(index["elevation_m"], abs=1e-3)


def test_a_deck_with_no_second_order_misses_a_second_order_crest(tmp_path):
    wave = dlg.mler(SEA, dlg.second_order_elevation(depth=DEPTH), level=10)
    program = HOME / "openfast5/bin/openfast"
    solver = OpenFast(write_deck(tmp_path), channel="Wave1Elev", program=program, lead_in=60)
    with pytest.warns(dlg.DesignWarning, match="set WvSumQTF and WvDiffQTF to True"):
        (done,) = solve(wave, solver).runs
    assert done.at(0)["Wave1Elev"] == pytest.approx(wave.elevation(0)[0, 0], rel=0.005)
