import dataclasses
import math
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import dlg
from dlg.io.store import is_ensemble_file, load, save
from dlg.linear.components import Components
from dlg.quadratic.pairs import PairTerms
from dlg.waves.dataset import from_dataset, to_dataset

PAIRS = PairTerms(2, *np.random.default_rng(6).normal(size=(2, 3, 6)).view(complex))


def make(n=4, size=6, **changes):
    """An Ensemble in which no field but `pairs` has its default."""
    rng = np.random.default_rng(5)
    sea = Components(
        np.linspace(0.4, 1.4, size), rng.random(size), rng.uniform(0, 60, size), 30, 7.5, 42, 50
    )
    fields = {
        "components": sea,
        "amplitude": rng.random((n, size)),
        "phase": rng.uniform(-np.pi, np.pi, (n, size)),
        "transfer": rng.normal(size=size) + 1j * rng.normal(size=size),
        "sigma": 1 / 3,
        "tev": math.pi,
        "method": "subplex",
        "side": "min",
        "name": "Biegemoment ü 波",
        "unit": "N·m",
        "seed": 2**63 - 1,
        "lam": rng.random(size),
        "others": rng.normal(size=(2, size)) + 1j * rng.normal(size=(2, size)),
        "number": 2**61 + rng.permutation(n),
        "start": -rng.random(n),
        "weight": rng.random(n),
        "score": np.append(np.inf, rng.random(n - 1)),
        "inputs": {"sea": {"hs": 0.1 + 0.2}, "warnings": ["a\nb"], "none": None, "n": 2**70}
        | {"system_unit": "m"},
    }
    return dlg.Ensemble(**fields | changes)


def assert_same(first, second):
    for field in dataclasses.fields(first):
        a, b = getattr(first, field.name), getattr(second, field.name)
        if dataclasses.is_dataclass(a):
            assert_same(a, b)
        elif isinstance(a, np.ndarray):
            np.testing.assert_array_equal(a, b, strict=True)
        else:
            assert a == b, field.name


@pytest.fixture
def stored(tmp_path):
    save(make(), tmp_path / "waves.nc")
    return tmp_path / "waves.nc"


def test_the_sample_sets_every_field():
    waves = make(pairs=PAIRS)
    for field in dataclasses.fields(waves):
        assert getattr(waves, field.name) is not field.default, field.name


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"pairs": PAIRS},
        {"pairs": dataclasses.replace(PAIRS, sums=None), "n": 3},
        {"amplitude": np.ones(6), "lam": None, "seed": None, "unit": "", "name": "", "inputs": {}},
        {"n": 6, "seed": 2**100, "inputs": {"long": "x" * 100_000}},
        {"n": 1, "size": 1, "seed": 0},
        {"n": 1001, "size": 300},
    ],
)
def test_round_trip_is_exact(tmp_path, changes):
    waves = make(**changes)
    save(waves, tmp_path / "w.nc")
    assert_same(waves, load(tmp_path / "w.nc"))
    assert_same(waves, from_dataset(to_dataset(waves)))


def test_deep_water_and_numpy_inputs_survive(tmp_path):
    sea = dataclasses.replace(make().components, depth=math.inf)
    inputs = {"a": np.arange(2), "b": np.float32(0.5), "c": math.inf, "d": tmp_path}
    save(make(components=sea, inputs=inputs), tmp_path / "w.nc")
    waves = load(tmp_path / "w.nc")
    assert waves.components.depth == math.inf
    assert [waves.inputs[key] for key in inputs] == [[0, 1], 0.5, None, str(tmp_path)]


def test_plain_xarray_gives_the_series_by_the_stored_formulas(stored):
    data, waves = xr.load_dataset(stored), make()
    xr.testing.assert_identical(data, to_dataset(waves))
    assert all("units" in variable.attrs for variable in data.variables.values())
    transfer = data.transfer_real + 1j * data.transfer_imag
    response = data.amplitude * transfer * np.exp(1j * (data.omega_e * 2.5 + data.phase))
    np.testing.assert_allclose(response.sum("component").real, waves.response(2.5)[:, 0])
    b = np.radians(data.direction)
    angle = data.omega * 2.5 - data.wave_number * (9 * np.cos(b) + 4 * np.sin(b)) + data.phase
    np.testing.assert_allclose(
        (data.amplitude * np.cos(angle)).sum("component"),
        waves.elevation(2.5, 9, 4, "earth")[:, 0],
    )


def test_cf_standard_names_go_only_where_the_meaning_is_cfs(stored):
    data = xr.load_dataset(stored)
    assert data.attrs["Conventions"].startswith("CF-")
    named = data.filter_by_attrs(standard_name=lambda name: name is not None)
    assert {v.standard_name: v.units for v in named.values()} == {
        "sea_floor_depth_below_sea_surface": "m",
        "platform_speed_wrt_sea_water": "m/s",
        "realization": "1",
    }


@pytest.mark.parametrize("which", [[3, 1], 2])
def test_a_selection_saved_by_xarray_loads(stored, tmp_path, which):
    data = xr.load_dataset(stored).isel(wave=which).assign(later_addition=1.0)
    data.to_netcdf(tmp_path / "some.nc", engine="h5netcdf")
    np.testing.assert_allclose(load(tmp_path / "some.nc").extremes, make().extremes[which])


def test_a_file_from_release_0_1_0_still_gives_its_waves():
    # Never rewrite this file or these numbers: users hold files like it.
    waves = load(Path(__file__).parent / "data" / "ensemble-0.1.0.nc")
    sea = waves.components
    assert (waves.method, waves.side, waves.seed) == ("subplex", "min", 2026)
    assert (waves.name, waves.unit, waves.phase.shape) == ("heave", "m", (3, 240))
    assert (sea.heading, sea.speed, sea.depth, sea.duration) == (30, 8, 40, 30)
    assert (waves.inputs["exposure"], waves.inputs["risk"]) == (10800, 0.1)
    expected = [
        ([waves.sigma, waves.tev, waves.level], [1.91115681332, 4.15006257168, -7.93142035957]),
        ([sea.hs, waves.lam.sum()], [3.99814370034, 2257.92990196]),
        (waves.extremes, [-7.60237320984, -8.28699256132, -9.96608055922]),
        (waves.response(7.5)[:, 0], [6.20928519702, 7.78685193188, 6.86536066746]),
        (
            waves.elevation(7.5, 20, -5, "earth")[:, 0],
            [-2.77561358165, -3.51881599858, -2.97973496822],
        ),
    ]
    for found, numbers in expected:
        np.testing.assert_allclose(found, numbers, rtol=1e-9)


def test_the_same_waves_give_the_same_bytes(stored, tmp_path):
    save(load(stored), tmp_path / "again.nc")
    assert (tmp_path / "again.nc").read_bytes() == stored.read_bytes()


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda d: d.assign_attrs(format_version=3), "reads up to version 2; upgrade"),
        (lambda d: d.assign_attrs(format_version=2, dlg_version="9.0"), "dlg 9.0.*upgrade"),
        (lambda d: d.drop_attrs(), "not a dlg ensemble"),
        (lambda d: d.drop_vars("phase"), "phase is missing"),
        (lambda d: d.assign(phase=d.phase * np.nan), "phase holds nan"),
        (lambda d: d.assign(sigma=-1.0), "sigma must be positive"),
        (lambda d: d.transpose(), "dimensions"),
        (lambda d: d.assign_attrs(side="up"), "side must be"),
        (lambda d: d.assign_attrs(inputs="[1"), "JSON"),
    ],
)
def test_a_file_that_would_give_wrong_waves_is_refused(tmp_path, edit, message):
    edit(to_dataset(make(n=6))).to_netcdf(tmp_path / "bad.nc", engine="h5netcdf")
    with pytest.raises(dlg.InputError, match=f"bad.nc.*{message}"):
        load(tmp_path / "bad.nc")


def test_foreign_files_are_named_as_such(tmp_path, stored):
    (tmp_path / "text.nc").write_text("omega,amplitude\n")
    with h5py.File(tmp_path / "other.h5", "w") as file:
        file["x"] = [1, 2]
    cases = {"text.nc": "not a NetCDF-4", "other.h5": "not a dlg", "no.nc": "no such", "": "a file"}
    for name, message in cases.items():
        assert not is_ensemble_file(tmp_path / name)
        with pytest.raises(dlg.InputError, match=message):
            load(tmp_path / name)
    assert is_ensemble_file(stored)


def test_damage_is_refused_or_harmless(stored):
    whole, waves = stored.read_bytes(), make()
    heap = whole.index(b"GCOL")  # where zeros send HDF5 into an endless loop
    needed = [whole.index(waves.phase.tobytes()), whole.index(b"Biegemoment")]
    index = whole.index(b"TREE\x01")  # of a variable's chunks
    for at in [
        *needed,
        heap + 16,
        heap + 40,
        *range(index, index + 96, 12),
        *range(9, len(whole), 2503),
    ]:
        stored.write_bytes(whole[:at] + bytes(24) + whole[at + 24 :])
        try:
            assert_same(waves, load(stored))
        except dlg.InputError:
            continue
        assert at not in needed
    for size in (8, 100, len(whole) // 2, len(whole) - 1):
        stored.write_bytes(whole[:size])
        with pytest.raises(dlg.InputError, match="damaged or cut short"):
            load(stored)


def test_a_failed_write_leaves_the_old_file(stored):
    # A limit on file size makes the write fail part-way, as a full disk does.
    script = (
        "import resource, sys\n"
        "from dlg.io.store import load, save\n"
        "waves = load(sys.argv[1])[[0] * 5000]\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))\n"
        "save(waves, sys.argv[1])\n"
    )
    done = subprocess.run([sys.executable, "-c", script, stored], capture_output=True, text=True)
    assert done.returncode == 1
    assert "InputError: cannot write" in done.stderr.splitlines()[-1]
    assert list(stored.parent.iterdir()) == [stored]
    assert_same(make(), load(stored))


def test_bad_arguments(tmp_path):
    with pytest.raises(dlg.InputError, match=r"must be a dlg\.Ensemble"):
        save(tmp_path / "w.nc", make())
    with pytest.raises(dlg.InputError, match="empty"):
        save(make()[:0], tmp_path / "w.nc")
    with pytest.raises(dlg.InputError, match="no folder"):
        save(make(), tmp_path / "absent" / "w.nc")
    assert not list(tmp_path.iterdir())
