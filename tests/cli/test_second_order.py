"""Quadratic responses from the command line and from case files."""

import numpy as np
import pytest
from cli_runner import run
from qtf_files import wamit

import dlg

SEA, SEA_WORDS = dlg.jonswap(hs=7, tp=12, gamma=3.3).cut(0.8), "--hs 7 --tp 12 --gamma 3.3"
MOORING = {"stiffness": 6e4, "period": 50, "damping": 0.3}
DRIFT = (
    "--qtf semi.12d --qtf-dof surge --qtf-length 1 --heading 0 --stiffness 6e4 "
    f"--natural-period 50 --damping 0.3 {SEA_WORDS} --cutoff 0.8"
)
CASE = """
[waves]
exposure = "1h"
n = 3
[[sea]]
hs = 7
tp = 12
gamma = 3.3
cutoff = 0.8
[[response]]
name = "crest"
order = 2
[[response]]
name = "surge"
file = "surge.csv"
headings = 0
qtf = "semi.12d"
qtf_dof = "surge"
qtf_length = 1
stiffness = 6e4
natural_period = 50
damping = 0.3
"""
pytestmark = pytest.mark.filterwarnings("ignore:.*(cutoff|cut at):dlg.DesignWarning")


@pytest.fixture(autouse=True)
def surge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "semi.12d").write_text(wamit())
    rows = "".join(f"0,{w:.1f},{np.exp(-w * w):.4f},-90\n" for w in np.arange(0.1, 3, 0.1))
    (tmp_path / "surge.csv").write_text("heading,omega,surge (m/m),phase lead (deg)\n" + rows)
    qtf = dlg.read_qtf("semi.12d", dof="surge", heading=0, length=1)
    return dlg.QuadraticResponse.moored(qtf, **MOORING, rao=dlg.read_rao("surge.csv"))


def test_generate_makes_the_waves_that_python_does(surge, tmp_path):
    printed = run("generate --rao surge.csv", DRIFT, "--exposure 1h -n 30 --seed 1")
    assert "from waves of up to 0.79" in printed.out
    waves = dlg.generate(SEA, surge, exposure="1h", n=30, rng=1)
    assert dlg.load("waves.nc").peaks == pytest.approx(waves.peaks)
    assert "semi.12d" in dlg.load("waves.nc").provenance.files
    assert run("report waves.nc -o report.html").status == 0
    assert "linear part" in (tmp_path / "report.html").read_text("utf-8")


def test_stats_give_a_storm_and_a_lifetime(surge):
    figures = run("stats --rao surge.csv", DRIFT, "--exposure 1h --json").json
    storm = dlg.extremes.short_term(SEA, surge)
    assert figures["extremes"]["second_order"]["median"] == pytest.approx(
        storm.maximum(3600).median
    )
    assert figures["mean"] == pytest.approx(storm.mean)
    lifetimes = (
        run("stats --weibull 2,1.4 --years 10 --json", order).json["return_levels"][0]["level"]
        for order in ("--order 2", "--crests forristall-2d")
    )
    assert next(lifetimes) == pytest.approx(next(lifetimes), rel=0.04)


def test_an_air_gap_is_the_wave_less_the_decks_motion():
    run("generate --rao surge.csv --order 2 --wave-at 20,0 --method mler --level 9", SEA_WORDS)
    wave = dlg.load("waves.nc")
    deck = wave.response(0, dlg.read_rao("surge.csv"))
    assert (wave.elevation(0, 20, 0, order=2) - deck).item() == pytest.approx(9)


def test_a_table_serves_as_the_transfer(surge, tmp_path):
    w = np.linspace(0, 1, 201)
    table = np.column_stack([w, abs(surge.transfer(w)), np.angle(surge.transfer(w))])
    np.savetxt("spring.csv", table, delimiter=",", header="omega,amplitude,phase lead (rad)")
    words = DRIFT.replace("--stiffness 6e4 --natural-period 50 --damping 0.3", "")
    own, tabulated = (
        run("stats --json", w).json for w in (DRIFT, words + " --transfer spring.csv")
    )
    assert (tabulated["mean"], tabulated["sigma"]) == pytest.approx(
        (own["mean"], own["sigma"]), 2e-3
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--order 3", "--order must be 1 or 2"),
        ("--order 1 --qtf semi.12d", "--qtf is of the second order"),
        ("--damping 0.1", "--damping goes with --qtf"),
        ("--order 2 --rao surge.csv", "an RAO has no second order of its own"),
        ("--qtf semi.12d --rao surge.csv", "give --stiffness and --natural-period and --damping"),
        ("--qtf semi.12d --gain 2 --transfer surge.csv", "not both"),
        ("--wave-at 1,2", "--wave-at takes the x and y of a point, with --order 2"),
        ("--order 2 --crests forristall-2d", "--crests is a law of its own"),
    ],
)
def test_options_that_do_not_fit_are_refused(words, message):
    assert message in run("stats", SEA_WORDS, words).error


def test_a_case_file_makes_the_waves_that_python_does(surge, tmp_path):
    (tmp_path / "case.toml").write_text(CASE)
    done = dlg.run_campaign("case.toml", "out", workers=1)
    for case, response in zip(done.cases, (dlg.second_order_elevation(), surge), strict=True):
        made = dlg.load(done.waves_path(case))
        again = dlg.generate(SEA, response, exposure="1h", n=3, rng=made.seed)
        assert made.peaks == pytest.approx(again.peaks)
        assert case.design_value == pytest.approx(again.level)
    (tmp_path / "semi.12d").write_text(wamit(length=0.5))
    assert dlg.run_campaign("case.toml", "out", workers=1).computed == 1
    (tmp_path / "case.toml").write_text(CASE.replace("damping = 0.3", ""))
    with pytest.raises(dlg.InputError, match=r"\[\[response\]\] 2: the mooring .* give damping"):
        dlg.run_campaign("case.toml", "out", workers=1)


def test_a_study_by_hand_keeps_its_qtf():
    words = "screen --rao surge.csv", DRIFT, "--exposure 30min -f csv-components -o storm --seed 1"
    assert run(*words).status == run(*words).status == 0
    assert "another" in run(*words, "--gain 2").error
