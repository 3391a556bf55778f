import gzip
import pickle

import input_files as files
import numpy as np
import pytest
import xarray as xr
from input_files import HEADINGS, MOTIONS, OMEGA, K, floating
from numpy.testing import assert_allclose

from dlg import DesignWarning, InputError
from dlg.io import describe, read_rao

FORMATS = {
    "WAMIT": files.wamit,
    "Nemoh": files.nemoh,
    "VERES": files.veres,
    "OrcaFlex": files.orcaflex,
    "Capytaine": lambda: files.netcdf(files.capytaine()),
}


def assert_floats(source, headings=(0, 135, 180, 225), point=(0, 0), **options):
    for mode, dof in enumerate(MOTIONS):
        rao = read_rao(source, dof=dof, heading=headings[0], **options)
        assert (rao.name, rao.unit) == (dof, "m" if mode < 3 else "rad")
        assert_allclose(rao.omega, OMEGA, rtol=1e-7)
        for heading in headings:
            expected = floating(heading, point)[:, mode]
            assert_allclose(rao.at(heading=heading).values, expected, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("format", FORMATS)
def test_every_motion_on_both_sides(write, format):
    path = write(FORMATS[format]())
    assert_floats(path)
    found = describe(path)
    assert (found.kind, found.format, found.responses) == ("rao", format, MOTIONS)


@pytest.mark.parametrize("format", [*FORMATS, "HydroStar"])
def test_long_waves_along_x(write, format):
    for mode, expected in ((1, -1j), (3, 1), (5, 1j * K[0])):
        path = write(files.hydrostar(mode) if format == "HydroStar" else FORMATS[format]())
        assert read_rao(path, dof=mode, heading=0).values[0] == pytest.approx(expected, rel=1e-3)


def test_gzip_windows_and_pickle(write):
    rao = read_rao(
        write(gzip.compress(files.veres().replace("\n", "\r\n").encode("utf-16"))), dof=3
    )
    assert_allclose(pickle.loads(pickle.dumps(rao)).values, floating(180)[:, 2], rtol=1e-6)


def test_speeds_are_kept(write):
    path = write(files.veres())
    rao = read_rao(path, dof="Heave", speed=5.14)
    assert rao.speed == pytest.approx(5.144444)
    assert_allclose(rao.values, 1.5144444 * rao.at(speed=0).values, rtol=1e-6)
    assert describe(path).speeds == (0, 5.144444)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, r"several responses; give dof \(--dof\) as one of surge, sway, heave, roll"),
        ({"dof": "bending"}, "no response 'bending'.*surge, sway"),
        ({"dof": 3, "heading": 100}, "heading 100.*0, 45, 90, 135, 180, 225"),
        ({"dof": 3, "speed": 3}, "at 3 m/s.*0, 5.14444 m/s"),
        ({"dof": 3, "heading": 90, "symmetric": False}, "--symmetric"),
        ({"dof": 3, "phase_convention": "lag"}, "does not apply to the VERES format"),
        ({"dof": 3, "origin": "1"}, "origin must be two numbers"),
    ],
)
def test_a_request_for_what_is_absent_says_what_is_there(write, options, message):
    with pytest.raises(InputError, match=message):
        read_rao(write(files.veres()), **options)


def test_one_motion_is_mirrored_only_on_evidence_or_request(write):
    with pytest.raises(InputError, match="--symmetric"):
        read_rao(write(files.hydrostar(5)), heading=225)
    pitch = read_rao(write(files.hydrostar(5)), heading=225, symmetric=True)
    assert_allclose(pitch.values, floating(225)[:, 4], rtol=1e-6)
    roll = read_rao(write(files.hydrostar(4)), heading=225)
    assert_allclose(roll.values, floating(225)[:, 3], rtol=1e-6)


def test_wamit_length_and_frequencies(write):
    assert_floats(write(files.wamit(length=40.0)), length=40)
    with pytest.warns(DesignWarning, match="ULEN"):
        read_rao(write(files.wamit(length=40.0)), dof="pitch")
    path = write(" WAMIT Numeric Output -- Filename  a.4\n" + files.wamit(first=OMEGA))
    assert_floats(path, frequency_unit="rad/s")
    with pytest.warns(DesignWarning, match="taken as periods"):
        read_rao(path, dof="heave")


def test_wamit_forces_and_short_files_are_refused(write):
    with pytest.raises(InputError, match="wave forces"):
        read_rao(write(files.wamit(), "ship.3"), dof=3)
    with pytest.raises(InputError, match="cut short"):
        read_rao(write("\n".join(files.wamit().splitlines()[:-4])), dof=3)


def test_hydrostar_phases_move_to_the_origin(write):
    rao = read_rao(write(files.hydrostar(3, wave=(30, 5), speed=4.0)), heading=45)
    assert_allclose(rao.values, floating(45)[:, 2], rtol=1e-6)
    assert (rao.speed, rao.depth) == (4, np.inf)
    path = write(files.hydrostar(3, wave=(30, 0), body=(50, 0)))
    with pytest.warns(DesignWarning, match=r"point \(50, 0\)"):
        assert_allclose(read_rao(path).values, floating(180, (50, 0))[:, 2], rtol=1e-6)
    assert_allclose(read_rao(path, origin="50,0").values, floating(180)[:, 2], rtol=1e-6)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("#UNIT", "#QTFMODE 1\n#UNIT", "quadratic"),
        ("#UNIT", "#LINPARVALUE 1\n#UNIT", "dampings"),
        ("#---w(r/s)", "#---m", "along the hull"),
        ("MOTION", "AddedMass", "mass"),
        ("#ENDFILE", "", "ENDFILE"),
    ],
)
def test_hydrostar_files_that_are_not_one_rao(write, old, new, message):
    with pytest.raises(InputError, match=message):
        read_rao(write(files.hydrostar().replace(old, new)))


def test_nemoh_layouts(write):
    assert_floats(write(files.nemoh(zones=False, abscissa=("T (s)", 2 * np.pi / OMEGA))))
    assert_floats(write(files.nemoh(abscissa=("f (Hz)", OMEGA / (2 * np.pi)))))
    path = write(files.nemoh(modes=[2, 4]))
    with pytest.warns(DesignWarning, match="which are rotations"):
        read_rao(path, dof=2)
    assert_allclose(read_rao(path, dof=2, unit="deg/m").values, floating(180)[:, 4], rtol=1e-6)


@pytest.mark.parametrize(
    "changes",
    [
        {"RAOPhaseConvention": "leads", "RAOPhaseRelativeToConvention": "zero up-crossing"},
        {"RAOPhaseRelativeToConvention": "zero down-crossing", "RAOResponseUnits": "radians"},
        {"RAOPhaseRelativeToConvention": "trough", "RAOPhaseUnitsConvention": "radians"},
        {"WavesReferredToBy": "frequency (Hz)", "SurgePositive": "aft", "HeavePositive": "down"},
        {"SwayPositive": "starboard", "PitchPositiveBow": "up", "units": "US"},
        {"RollPositiveStarboard": "up", "YawPositiveBow": "starboard"},
        {"Symmetry": "xz and yz planes", "headings": (0, 45, 90)},
    ],
)
def test_orcaflex_conventions(write, changes):
    assert_floats(write(files.orcaflex(**changes)))


def test_orcaflex_origins_slope_and_circular_symmetry(write):
    quarter = {"Symmetry": "xz and yz planes", "headings": (0, 45, 90)}
    path = write(files.orcaflex(origin=20, phase_origin=-5, **quarter))
    assert_floats(path, origin=(20, 0))
    assert_floats(path, point=(20, 0), origin=(0, 0))
    path = write(files.orcaflex(Symmetry="circular", headings=[0]))
    assert_allclose(read_rao(path, dof="roll", heading=60).values, floating(60)[:, 3])
    with pytest.warns(DesignWarning, match="slope"):
        pitch = read_rao(write(files.orcaflex(RAOWaveUnit="max wave slope")), dof="pitch")
    assert_allclose(pitch.values, floating(180)[:, 4])
    with pytest.raises(InputError, match="RAOPhaseConvention is not given"):
        read_rao(write(files.orcaflex().replace("RAOPhaseConvention", "Other")), dof=3)


def test_capytaine_objects(write):
    data = files.capytaine()
    assert_floats(data.isel(influenced_dof=slice(None, None, -1)))
    assert_floats(data.assign_coords(period=2 * np.pi / data.omega).swap_dims(omega="period"))
    assert_floats(files.capytaine(speed=3.0), speed=3)
    assert_floats(write(files.netcdf(data, "h5netcdf")))
    coords = {name: data[name] for name in ("wave_direction", "omega", "radiating_dof")}
    stored = xr.DataArray(np.conj([floating(h) for h in HEADINGS]), coords, tuple(coords))
    assert_floats(stored)
    one = read_rao(stored.sel(radiating_dof="Pitch", wave_direction=0))
    assert_allclose(one.values, floating(0)[:, 4])
    with pytest.raises(InputError, match="lacks inertia_matrix"):
        read_rao(data.drop_vars("inertia_matrix"), dof=3)
    with pytest.raises(InputError, match="give the whole dataset"):
        read_rao(data.added_mass)


def test_capytaine_gaps_are_reported():
    data = files.capytaine()
    data["added_mass"][1] = np.nan
    with pytest.warns(DesignWarning, match="0.25 rad/s"):
        assert read_rao(data, dof=3).omega.tolist() == [0.1, 0.5, 1]


@pytest.mark.parametrize("clockwise", [False, True])
@pytest.mark.parametrize("coming_from", [False, True])
def test_waveresponse(clockwise, coming_from):
    wr = pytest.importorskip("waveresponse")
    travel = np.arange(0, 360, 30.0)
    roll = np.column_stack([floating(heading)[:, 3] for heading in travel])
    flags = {"freq_hz": True, "degrees": True, "clockwise": False, "waves_coming_from": False}
    given = wr.RAO(OMEGA / (2 * np.pi), travel, roll, **flags)
    given.set_wave_convention(clockwise=clockwise, waves_coming_from=coming_from)
    rao = read_rao(given, dof="roll", heading=60, speed=2, unit="rad/m")
    assert_allclose(rao.values, floating(60)[:, 3])
    assert (rao.name, rao.unit, rao.speed) == ("roll", "rad", 2)
