"""From a full-scale sea, through a model in a linear tank, and back to full scale."""

import csv

import numpy as np
import pytest
from cli_runner import run
from linear_tank import run_paddle, write_table

import dlg

SCALE, RHO = 49, 1.025
OMEGA = np.linspace(0.05, 4, 400)
BASIN = f"-f paddle --scale {SCALE} --paddle flap --hinge 0.5 --rate 25 --x 6"


def force(omega):
    """At full scale, in kN for each metre of wave."""
    return 900 * np.exp(-((omega / 0.9) ** 2) - 0.5j * omega)


def measure(folder, name, runs, fault=lambda omega: 1, delay=0):
    """The model's own record. Its force follows from similarity: rho g L^2 for each metre."""
    file = folder / f"{name}.csv"
    t, eta = run_paddle(file, 2, 6, 0.5, fault)
    _, load = run_paddle(file, 2, 6, 0.5, lambda w: fault(w) * force(w / 7) / (RHO * SCALE**2))
    columns = {"time [s]": t + delay, "Fz [kN]": load, "WP [mm]": 1000 * eta, "gauge [V]": load}
    return write_table(runs / file.name, columns)


@pytest.fixture
def chosen(tmp_path):
    rao = dlg.RAO(OMEGA, force(OMEGA), unit="kN")
    sea = dlg.jonswap(hs=5, tp=11).cut(2)
    dlg.save(dlg.generate(sea, rao, exposure="1h", n=60, depth=98, rng=1), tmp_path / "all.nc")
    assert run("choose", tmp_path / "all.nc", "-n 3 -o", tmp_path / "three.nc").status == 0
    assert run("export", tmp_path / "three.nc", BASIN, "-o", tmp_path / "tank").status == 0
    return dlg.load(tmp_path / "three.nc"), tmp_path / "tank", tmp_path / "runs"


def test_results_come_back_at_full_scale_over_several_calls(chosen):
    waves, tank, runs = chosen
    files = [measure(tank, f"wave_000{n}", runs, delay=4) for n in range(3)]
    first = dlg.collect(tank, files[:1], channel="Fz", offset=4)
    assert first.missing == ("wave_0001", "wave_0002")
    found = run("collect", tank, *files[1:], "--channel Fz --offset 4 --json").json
    assert (found["done"], found["unit"]) == (True, "kN")
    np.testing.assert_allclose(found["peaks"], waves.peaks, rtol=0.01)
    np.testing.assert_allclose(found["weights"], waves.weight)
    assert found["median"] == pytest.approx(np.median(waves.peaks), rel=0.02)
    assert np.abs(found["peak_times"]).max() < 0.2
    head, *lines = (tank / "full_scale/wave_0001.csv").read_text().splitlines()
    assert head == "time [s],Fz [kN],WP [mm],gauge [V at model scale]"
    t, _, probe, _ = np.loadtxt(lines, delimiter=",").T
    near = np.abs(t) < 10
    np.testing.assert_allclose(probe[near] / 1000, waves[1].elevation(t[near])[0], atol=0.05)
    assert "at full scale, from 1:49" in run("collect", tank).out
    assert "kept at model scale" in run("collect", tank, "--channel gauge").error


def test_a_result_that_cannot_be_scaled_is_refused(chosen):
    _, tank, runs = chosen
    file = measure(tank, "wave_0000", runs)
    assert "so its scaling is not known" in run("collect", tank, file, "--channel gauge").error
    assert "is the wave itself" in run("collect", tank, tank / file.name).error
    t, load, probe, _ = np.loadtxt(file, delimiter=",", skiprows=1).T
    write_table(file, {"time [s]": 7 * t, "Fz [kN]": load})
    assert "at full scale already" in run("collect", tank, file).error
    write_table(file, {"time [s]": t + 0.7, "Fz [kN]": load, "eta [mm]": probe})
    assert "the offset of its clock" in run("collect", tank, file, "--channel Fz").error
    assert not (tank / "full_scale").exists()


def test_a_screening_in_a_tank_gives_the_full_scale_answer(tmp_path):
    """The response is linear, so the median of its maximum is known."""
    columns = {"omega [rad/s]": OMEGA, "amplitude [kN/m]": np.abs(force(OMEGA))}
    rao = write_table(tmp_path / "rao.csv", columns | {"phase lead [rad]": -0.5 * OMEGA})
    study, words = tmp_path / "storm", "--channel Fz --probe WP --json"
    sea = "--hs 4 --tp 11 --gamma 3.3 --depth 98 --cutoff 2 --exposure 20min --seed 1 --runs 20"
    state = run(
        "screen --rao", rao, sea, "--lead-in 30 --window 36", BASIN, "--json -o", study
    ).json
    first = state["missing"]

    def collect():
        def fault(omega):  # only the first waves are missed, to keep the test short
            return 0.8 if name in first else 1

        files = []
        for name in state["missing"]:
            files.append(measure(study, name, tmp_path / "runs", fault))
        return run("collect", study, *files, words).json

    state = collect()
    assert (state["taken"], state["missing"]) == ([], first)
    assert [each["event"] for each in state["corrections"]] == pytest.approx([-0.2] * 4, abs=0.03)
    for _ in range(3):
        state = collect()
    linear = dlg.extremes.short_term(dlg.jonswap(hs=4, tp=11).cut(2), dlg.read_rao(rao))
    assert (state["done"], state["runs"], state["unit"]) == (True, 20, "kN")
    assert state["median"] == pytest.approx(linear.maximum(1200).median, rel=0.03)
    with (study / "index.csv").open() as file:
        row = next(csv.DictReader(file))
    assert np.loadtxt(study / row["file"], delimiter=",", skiprows=1)[-1, 0] == float(
        row["duration [s]"]
    )
    assert 0.03 < float(row["crest [m]"]) < 0.12


def test_a_case_file_names_a_tank(tmp_path):
    (tmp_path / "case.toml").write_text(
        """
        seed = 1
        [waves]
        exposure = "1h"
        n = 40
        depth = 98
        [[sea]]
        name = "storm"
        hs = 4
        tp = 11
        [[response]]
        name = "wave"
        model = "elevation"
        [export]
        format = "paddle"
        choose = 2
        scale = 49
        x = 6
        tolerance = 0.02
        tank = {paddle = "piston", rate = 25}
        """
    )
    done = run("run", tmp_path / "case.toml", "--workers 1 -o", tmp_path / "out")
    assert done.status == 0, done.err
    (index,) = tmp_path.glob("out/cases/*/export/index.csv")
    with index.open() as file:
        rows = list(csv.DictReader(file))
    assert sum(float(row["weight"]) for row in rows) == pytest.approx(1)
    for row in rows:
        crest = np.interp(float(row["time [s]"]), *run_paddle(index.parent / row["file"], 2, 6))
        assert crest == pytest.approx(float(row["extreme [m]"]), rel=0.02)
