import hashlib
import math

import numpy as np
import pytest
from cli_runner import run
from gaussian_records import simulate

import dlg
from dlg.extremes import YEAR, Climate, HsRelation, long_term

SEA = "--hs 4 --tp 10"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gain.csv").write_text("omega,amplitude,phase lead (rad)\n0.01,2,0\n60,2,0\n")
    (tmp_path / "site.csv").write_text("Hs/Tp,9,12\n2,600,300\n6,30,70\n")
    x = 1 + simulate(dlg.jonswap(hs=4, tp=9), steps=2**15, dt=0.5, seed=2)[0]
    np.savetxt(tmp_path / "probe.dat", np.column_stack([0.5 * np.arange(x.size), x]))
    return tmp_path


def test_a_storm_gives_the_textbook_figures(files):
    found = run(f"stats --rao gain.csv {SEA} --exposure 6h --risk 0.05 --level 9 --json").json
    cycles = 21600 / (10 / (1.25 * math.pi) ** 0.25)
    law = found["extremes"]["gaussian"]
    assert found["sigma"] == pytest.approx(2, rel=1e-3)
    assert law["characteristic"] == pytest.approx(2 * math.sqrt(2 * math.log(cycles)), rel=1e-3)
    assert law["at_risk"] == pytest.approx(2 * math.sqrt(2 * math.log(cycles / 0.05129)), rel=1e-3)
    assert law["probability"] == pytest.approx(1 - math.exp(-cycles * math.exp(-81 / 8)), rel=0.01)
    assert found["extremes"]["clumped"]["median"] < law["median"]


def test_troughs_of_a_skewed_response_are_shallower(files):
    asked = f"stats {SEA} --skewness 0.3 --kurtosis 3.3 --json --side"
    crests, troughs = (run(asked, side).json["extremes"] for side in ("max", "min"))
    assert troughs["gaussian"]["median"] == -crests["gaussian"]["median"]
    assert 0 < -troughs["hermite"]["median"] < crests["gaussian"]["median"]
    assert crests["gaussian"]["median"] < crests["hermite"]["median"]


def test_a_record_is_fitted_and_drawn(files):
    found = run("stats --record probe.dat --side min --threshold -1 --plot fit.svg --json").json
    assert (found["mean"], found["sigma"]) == pytest.approx((1, 1), abs=0.03)
    assert found["observed"] == np.loadtxt(files / "probe.dat")[:, 1].min()
    assert found["extremes"]["pot"]["location"] == -1
    for name in ("weibull", "gumbel", "gev", "pot"):
        low, high = found["extremes"][name]["interval"]
        assert -4.5 < low < found["extremes"][name]["characteristic"] < high < -2
    assert "observed" in (files / "fit.svg").read_text()


def test_a_starting_transient_is_noticed_and_can_be_left_out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    time = 0.5 * np.arange(7200)
    steady = simulate(dlg.jonswap(hs=4, tp=9), steps=time.size, dt=0.5, seed=2)[0]
    np.savetxt("run.dat", np.column_stack([time, steady + 12 * np.exp(-time / 30) * np.sin(time)]))
    assert "--start" in run("stats --record run.dat --exposure 1h --json").json["warnings"][0]
    found = run("stats --record run.dat --exposure 1h --start 300 --end 3000 --json").json
    assert (found["start"], found["end"]) == (300, 3000)
    assert found["sigma"] == pytest.approx(steady[600:6001].std(), rel=1e-4)
    assert not any("--start" in warning for warning in found["warnings"])


def test_a_short_record_keeps_the_models_that_it_can_support(files):
    np.savetxt(files / "short.dat", np.loadtxt(files / "probe.dat")[:400])
    result = run("stats --record short.dat")
    assert result.status == 0
    assert "Gaussian" in result.out
    assert "left out GEV blocks" in result.err


def test_a_lifetime_gives_levels_waves_and_a_figure(files):
    asked = "--scatter site.csv --years 1,25 --gamma 3.3 -o w.nc -n 5 --method crrw --plot life.svg"
    found = run(f"stats --rao gain.csv {asked} --json").json
    for row in found["return_levels"]:
        rate = sum(
            p * math.exp(-((row["level"] / (hs / 2)) ** 2) / 2) / dlg.jonswap(hs=hs, tp=tp).tz
            for hs, tp, p in [(2, 9, 0.6), (2, 12, 0.3), (6, 9, 0.03), (6, 12, 0.07)]
        )
        assert rate * row["years"] * YEAR == pytest.approx(1, rel=0.01)
    assert (found["conditions"][0]["hs"], found["conditions"][0]["tp"]) == (6, 12)
    assert dlg.load("w.nc").extremes == pytest.approx([row["level"]] * 5)
    assert "25-year level" in (files / "life.svg").read_text()


@pytest.fixture
def ship(files):
    """Its gain is 1 + speed / 2 in head seas, and half of that in following seas."""
    rows = [
        f"{w},{b},{u},{(1 + u / 2) * (0.5 + b / 360)},0"
        for u in (0, 4)
        for b in (0, 90, 180)
        for w in (0.01, 60)
    ]
    header = "omega,heading (deg),speed (m/s),amplitude,phase lead (rad)"
    (files / "ship.csv").write_text("\n".join([header, *rows]))


def test_lifetime_waves_are_reported_with_their_level_and_a_command_that_remakes_them(files, ship):
    asked = "stats --rao ship.csv --scatter site.csv --speeds 0,4 --mean 100 -n 3 -o w.nc --json"
    level = run(asked).json["return_levels"][0]["level"]
    waves = dlg.load("w.nc")
    assert run(waves.inputs["command"].removeprefix("dlg ")).status == 0
    assert np.array_equal(dlg.load("w.nc").phase, waves.phase)
    assert run("report w.nc").status == 0
    page = (files / "w.html").read_text()
    assert hashlib.sha256((files / "site.csv").read_bytes()).hexdigest() in page
    assert f"{level:.4g}" in page
    assert "Sigma at each heading and speed" in page


def test_speeds_may_all_lie_between_those_of_the_file(ship):
    found = run("stats --rao ship.csv --scatter site.csv --speeds 1,2 --json").json
    assert found["conditions"][0]["sigma"] == pytest.approx(2 * 6 / 4, rel=1e-3)


def test_a_risk_names_the_return_period_whose_waves_have_it(files):
    found = run("stats --scatter site.csv --risk 0.01 --method mler -o w.nc --json").json
    (warning,) = found["warnings"]
    run("stats --scatter site.csv --method mler -o w.nc", warning.partition(", give ")[2])
    at_risk = found["extremes"]["upcrossings"]["at_risk"]
    assert dlg.load("w.nc").extremes == pytest.approx([at_risk], rel=1e-4)


def test_the_papers_relations_need_no_file():
    asked = "--weibull 3,1.5,0.6 --sigma-per-hs 10 --headings 0:90:90,180=2 --speed 10 --at-sea 0.5"
    shape = "--skewness -0.1 --skewness-per-hs 0.02 --kurtosis 3.5"
    life = long_term(
        Climate.weibull(scale=3, shape=1.5, location=0.6),
        HsRelation(10),
        headings={0: 1, 90: 1, 180: 2},
        speeds=10,
        skewness=lambda hs: 0.02 * hs - 0.1,
        kurtosis=3.5,
        at_sea=0.5,
    )
    assert f"100    {life.return_level(100):.5g}" in run("stats --exposure 100y", asked, shape).out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "give the sea"),
        (f"{SEA} --years 25", "--years is for a lifetime"),
        (f"{SEA} --block 5min", "--block is for a measured record"),
        (f"{SEA} --record probe.dat", "--hs does not apply"),
        (f"{SEA} --scatter site.csv", "--hs does not apply"),
        (f"{SEA} --skewness 1 --kurtosis 3.5", "no monotone Hermite transform"),
        (f"{SEA} --risk 2", "--risk must be a probability"),
        (f"{SEA} --side up", "--side must be max or min"),
        ("--record probe.dat --threshold 40", "0 peaks above"),
        (f"{SEA} --side min --level 4", "--level 4 lies above the mean of 0"),
        (f"{SEA} --mean -20 --level -16", "or --side max"),
        ("--scatter site.csv --mean 20 --level 6", "--level 6 lies below the mean of 20"),
        ("--record probe.dat --side min --threshold 3", "--threshold 3 lies above"),
        ("--scatter site.csv -n 5 -o site.csv", "would replace an input"),
        ("--weibull 3", "--weibull takes SCALE,SHAPE"),
        ("--scatter site.csv --weibull 3,1", "give the climate once"),
        ("--scatter site.csv --years 25y", "--years must be numbers"),
        ("--scatter site.csv --headings 0:180", "FIRST:LAST:STEP"),
        ("--scatter site.csv --headings all --heading 90", "not both"),
        ("--scatter site.csv --rao gain.csv --headings all", "heading 180 only"),
        ("--scatter site.csv -n 5", "add -o waves.nc"),
        ("--scatter site.csv -n 5 -o w.nc --plot life.gif", "must end in .png"),
    ],
)
def test_mistakes_are_refused_in_one_line_and_leave_no_file(files, words, message):
    before = sorted(files.iterdir())
    assert message in run("stats", words).error
    assert sorted(files.iterdir()) == before


def test_stored_lifetime_waves_tell_their_climate_and_the_steady_part(tmp_path):
    file, page = tmp_path / "waves.nc", tmp_path / "report.html"
    asked = "stats --weibull 2,1.4 --per-cycle 1e-8 --mean 3 --method regular --json -o"
    level = run(asked, file).json["return_levels"][0]["level"]
    assert f"{level:.4g} m, with the steady part" in run("info", file).out
    assert dlg.load(file).level == pytest.approx(level - 3)
    run("report", file, "-o", page)
    assert "Weibull 2,1.4, at 1e-08 a cycle" in page.read_text("utf-8")
