"""Aqwa, WAMIT's .out, HAMS, Sesam, Maxsurf and OrcaFlex's text, and what physics shows."""

import input_files as files
import numpy as np
import program_files as programs
import pytest
import xarray as xr
from input_files import HEADINGS, MOTIONS, OMEGA, K, floating
from numpy.testing import assert_allclose

from dlg import DesignWarning, InputError
from dlg.io import describe, read_rao

FORMATS = {
    "Aqwa": programs.aqwa,
    "WAMIT .out": programs.wamit_out,
    "Sesam": programs.sesam,
    "Maxsurf Motions": programs.maxsurf,
    "OrcaFlex text": programs.orcaflex_text,
}


def assert_floats(path, prefix="", point=(0, 0), body=floating, **options):
    """To the few digits that these programs print."""
    for name in describe(path).responses:
        if name.removeprefix(prefix) in MOTIONS:
            mode = MOTIONS.index(name.removeprefix(prefix))
            rao = read_rao(path, dof=name, heading=0, **options)
            assert rao.unit == ("m" if mode < 3 else "rad")
            assert_allclose(rao.omega, OMEGA, rtol=1e-3)
            for heading in (0, 45, 135, 180):
                expected = (body(heading) if body is not floating else floating(heading, point))[
                    :, mode
                ]
                assert_allclose(rao.at(heading=heading).values, expected, rtol=3e-3, atol=3e-6)


@pytest.mark.parametrize("format", FORMATS)
def test_every_motion_and_the_signs_in_long_waves(write, format):
    path = write(FORMATS[format]())
    assert describe(path).format == format
    assert_floats(path)
    for dof, heading, expected in (
        ("heave", 0, 1),
        ("pitch", 0, 1j * K[0]),
        ("roll", 90, -1j * K[0]),
    ):
        assert read_rao(path, dof=dof, heading=heading).values[0] == pytest.approx(
            expected, rel=2e-3
        )


@pytest.mark.parametrize("program", [programs.aqwa, programs.wamit_out, programs.sesam])
def test_gravity_shows_that_a_run_was_in_feet(write, program):
    assert_floats(write(program(metre=0.3048)))


@pytest.mark.parametrize("format", ["Aqwa", "WAMIT .out", "Sesam", "Maxsurf Motions"])
def test_a_file_that_is_cut_short(write, format):
    lines = FORMATS[format]().splitlines()
    end = {"Aqwa": 47, "WAMIT .out": -50}.get(format, -2)
    with pytest.raises(InputError, match="cut short"):
        read_rao(write("\n".join(lines[:end])), dof="heave")


def test_aqwa_phases_refer_to_each_centre_of_gravity(write):
    path = write(programs.aqwa(centres=[(0, 0), (30, 2)]))
    assert_floats(path, "structure 1 ")
    assert_floats(path, "structure 2 ", origin=(30, 2))
    assert_floats(path, "structure 2 ", point=(30, 2), origin=(0, 0))
    with pytest.warns(DesignWarning, match=r"point \(30, 2\)"):
        assert read_rao(path, dof=9).name == "structure 2 heave"


def test_a_forward_speed_is_used_or_asked_for(write):
    with pytest.warns(DesignWarning, match="taken as wave frequencies"):
        assert read_rao(write(programs.aqwa(more=" FORWARD SPEED . . . = 5.00")), dof=3).speed == 5
    path = write(programs.sesam(condition=0.2))
    with pytest.raises(InputError, match=r"forward speed.*--speed"):
        read_rao(path, dof=3)
    assert read_rao(path, dof=3, speed=6).speed == 6
    assert describe(path).speeds == ()


def test_wamit_out_gives_its_length_and_body_axes(write):
    assert_floats(write(programs.wamit_out(length=40, x=25, turn=30)), origin=(25, 0))


@pytest.mark.parametrize(
    ("first", "unit"),
    [(OMEGA, None), (2 * np.pi / OMEGA, None), (K, "rad/m"), (2 * np.pi / K, "m")],
)
def test_hams_is_scaled_and_turned_back(write, first, unit):
    path = write(programs.hams(first))
    with pytest.warns(DesignWarning, match="as HAMS writes them"):
        assert_floats(path, body=programs.dying, frequency_unit=unit)
    if unit:  # its pitch confirms only periods and frequencies
        with pytest.raises(InputError, match=r"HAMS wrote it.*Output_frequency_type"):
            read_rao(path, dof="heave")


def test_motions_that_die_out_show_that_wamit_wrote_frequencies(write):
    def text(modes, first=OMEGA):
        return "".join(
            f"{w} 180. {m} {abs(h)} {np.angle(h, deg=True)} {h.real} {h.imag}\n"
            for m in modes
            for w, h in zip(first, programs.dying(180)[:, m - 1], strict=True)
        )

    assert_allclose(read_rao(write(text([3, 5])), dof=3).omega, OMEGA)
    with pytest.raises(InputError, match=r"need not hold periods.*IPEROUT"):
        read_rao(write(text([3])))
    rao = read_rao(write(text([3], 40 * K)), frequency_unit="rad/m", length=40)
    assert_allclose(rao.omega, OMEGA)


def test_maxsurf_headings_and_speeds_follow_from_its_frequencies(write):
    found = describe(write(programs.maxsurf()))
    assert (found.headings, found.speeds) == (HEADINGS, pytest.approx((0, 4, 8), abs=0.011))
    rao = read_rao(write(programs.maxsurf([8], [180])), dof="pitch")
    assert (rao.heading, rao.speed) == (180, pytest.approx(8, abs=0.011))
    path = write(programs.maxsurf([8], [135]))
    with pytest.raises(InputError, match="does not show its speed"):
        read_rao(path, dof="pitch")
    assert read_rao(path, dof="pitch", heading=135).speed == pytest.approx(8, abs=0.02)
    assert read_rao(path, dof="pitch", speed=8).heading == 135
    with pytest.warns(DesignWarning, match="every 45 degrees"):
        assert_floats(write(programs.maxsurf([0])))
    with pytest.raises(InputError, match="do not show their headings"):
        read_rao(write(programs.maxsurf([0], [0, 20, 90, 180])), dof="pitch")


def test_maxsurf_as_a_spreadsheet_saves_it(write):
    header = "\tEncounter freq.\tWave freq.\tLength\tHeave\t\tRoll\t\tPitch\t\tAdded resistance\n"
    text = header + programs.maxsurf().replace("\n\n", f"\n{header}")
    for saved in (text.replace("\t", ","), text.replace("\t", ";").replace(".", ",")):
        assert_floats(write(saved))


def test_a_damaged_line_does_not_lose_an_orcaflex_direction(write):
    for old, message in (("WP XA", "have no header"), ("Direction 45", "not told apart")):
        with pytest.raises(InputError, match=message):
            read_rao(write(programs.orcaflex_text().replace(old, "?", 1)), dof=3)


def test_orcaflex_text_without_its_conventions(write):
    path = write("WP\tZA\tZP\tRYA\tRYP\n30\t1\t0\t0.256\t90\n12\t1.05\t5\t1.55\t95\n")
    with pytest.warns(DesignWarning, match="phases that lag.*deg/m"):
        rao = read_rao(path, dof="pitch")
    assert rao.values[1] == pytest.approx(np.radians(1.55) * np.exp(-1j * np.radians(95)))
    rao = read_rao(path, dof="pitch", heading=0, phase_convention="lead", unit="rad/m")
    assert (rao.heading, rao.values[0]) == (0, pytest.approx(0.256j))
    with pytest.raises(InputError, match="RAOPhaseConvention is lags; leave the option out"):
        read_rao(write(programs.orcaflex_text()), dof=3, phase_convention="lead")


@pytest.mark.parametrize(
    ("length", "force", "metre", "newton"),
    [("m", "N", 1, 1), ("mm", "MN", 1e-3, 1e6), ("ft", "lbf", 0.3048, 4.4482216)],
)
def test_orcaflex_in_user_units(write, length, force, metre, newton):
    units = f"User\n  LengthUnits: {length}\n  ForceUnits: {force}"
    text = files.orcaflex(units=units, RAOResponseUnits="radians").replace("Displacement", "Load")
    heave, pitch = (read_rao(write(text), dof=dof) for dof in ("heave force", "pitch moment"))
    assert_allclose(heave.values, floating(180)[:, 2] * newton / metre)
    assert_allclose(pitch.values, floating(180)[:, 4] * newton)
    with pytest.raises(InputError, match="change it in OrcaFlex, which converts the values"):
        read_rao(write(text.replace(f"ForceUnits: {force}", "ForceUnits: dyn")))


def small_body(dofs):
    """A body far smaller than the waves, with the forces of long-wave theory, in exp(-iwt)."""
    w = xr.DataArray(OMEGA, {"omega": OMEGA})
    mass, added, stiffness, damping = 1e5, 5e4, 4e5, 3e4 * w**3
    k, both = w**2 / 9.81, {"influenced_dof": dofs, "radiating_dof": dofs}
    unit = xr.DataArray(np.eye(len(dofs)), both)
    heaves = unit.influenced_dof == "Heave"
    follows = xr.where(heaves, 1, 1j).expand_dims(wave_direction=[0.0])
    return xr.Dataset(
        {
            "inertia_matrix": mass * unit,
            "hydrostatic_stiffness": stiffness * heaves * unit,
            "added_mass": added * unit * w**0,
            "radiation_damping": damping * unit,
            "Froude_Krylov_force": (stiffness * heaves - mass * 9.81 * k) * follows,
            "diffraction_force": (-added * w**2 - 1j * w * damping) * follows,
        }
    )


@pytest.mark.parametrize("dofs", [["Surge", "Heave"], ["Heave"]])
def test_capytaine_forces_that_were_conjugated(write, dofs):
    data = small_body(dofs)
    assert_allclose(read_rao(data, dof="heave").values, 1)
    forces = ("Froude_Krylov_force", "diffraction_force")
    path = write(files.netcdf(data.assign({name: data[name].conj() for name in forces})))
    with pytest.warns(DesignWarning, match="conjugated back"):
        assert_allclose(read_rao(path, dof="heave").values, 1)


def test_capytaine_at_rest_holds_its_radiation_under_one_direction(write):
    runs = [files.capytaine(speed) for speed in (0.0, 3.0)]
    for run in runs:
        for name in ("added_mass", "radiation_damping"):
            held = (run.wave_direction == 0) | (run.forward_speed > 0)
            run[name] = run[name].where(held)
    data = xr.concat(
        runs, "forward_speed", data_vars="different", coords="different", compat="equals"
    )
    path = write(files.netcdf(data))
    for speed in (0, 3):
        assert_floats(path, speed=speed)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "-1.000000E+00  1  1  5.0E+02\n6.28E+00 1 1 5.1E+02 1.0E-01",
            r"WAMIT \.1 file.*\.4 or \.out",
        ),
        (" WAMIT Numeric Output -- Filename  ship.1  1-Jan-2020\n1 1 1 1", r"WAMIT \.1 file"),
        ("1 1 0.0\n1 2 0.0\n1 3 0.0\n", r"WAMIT \.hst file"),
        (programs.wamit_out(title="HASKIND FORCES"), r"WAMIT \.out file with no RAOs.*IOPTN\(4\)"),
        (" JOB AQWA  LINE\n RESTART 1 2\n", "Aqwa file with no table of RAOs"),
        (programs.sesam().replace("W1MOTION", "W1EXFORC"), "Sesam file with no motions"),
        ("[SOFT]  DIODORE\n[VERSION] 5.5\n 3.0\n 4.0", "Diodore.*save the motions as a table"),
        (" Wave circ. frequency 1.5 encounter frequ. 1.5\n 1 2 3\n", "PDStrip.*save the motions"),
    ],
    ids=range(8),
)
def test_a_format_that_cannot_be_used_is_named(write, content, message):
    for read in (describe, read_rao):
        with pytest.raises(InputError, match=message):
            read(write(content))
