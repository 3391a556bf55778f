"""Small input files, each written in its program's own conventions."""

import io
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
OMEGA = np.array([0.1, 0.25, 0.5, 1.0])
K = OMEGA**2 / 9.81
HEADINGS = (0, 45, 90, 135, 180)


def floating(heading, point=(0, 0)):
    """(frequencies, 6): a symmetric body at `point` that follows the water, as leads at (0, 0).

    It lags a little in short waves, so that heave too tells lead from lag.
    """
    c, s = np.cos(np.radians(heading)), np.sin(np.radians(heading))
    one = np.ones(OMEGA.size)
    motions = [-1j * c * one, -1j * s * one, one, -1j * K * s, 1j * K * c, K * c * s]
    arrival = np.exp(-1j * K * (point[0] * c + point[1] * s))
    return np.column_stack(motions) * (arrival / (1 + 0.3j * OMEGA**3))[:, None]


def _line(*values):
    return " ".join(
        f"{value:15.8E}" if isinstance(value, float) else str(value) for value in values
    )


def wamit(length=1.0, first=2 * np.pi / OMEGA):
    rows = []
    for i in range(OMEGA.size):
        for heading in HEADINGS:
            for mode, h in enumerate(floating(heading)[i] * np.repeat([1, length], 3), 1):
                polar = abs(h), np.angle(h, deg=True)
                rows.append(_line(first[i], float(heading), mode, *polar, h.real, h.imag))
    return "\n".join(rows) + "\n"


def hydrostar(mode=5, wave=(0, 0), body=(0, 0), speed=0.0):
    offset = np.subtract(body, wave)
    table = np.column_stack([floating(heading, offset)[:, mode - 1] for heading in HEADINGS])
    sizes = np.abs(table) * (180 / np.pi if mode > 3 else 1)
    rows = np.column_stack([OMEGA, sizes, np.angle(table, deg=True) % 360])
    lines = [
        "#     Waterdepth           :  Inf.",
        f"#     Ref.pt incident wave : (  {wave[0]}  {wave[1]})",
        f"#            Forward speed :   {speed}  m/s",
        f"# Reference point of body 1: (  {body[0]}  {body[1]}  2.0)",
        "#RAOTYPE    :  MOTION",
        f"#COMPONENT  :  {mode}",
        f"#UNIT       :  {'deg/m' if mode > 3 else 'm/m'}",
        f"#NBHEADING  {len(HEADINGS)}",
        f"#HEADING  {_line(*HEADINGS)}",
        "#---w(r/s)------",
        *(_line(*row) for row in rows),
        "#ENDFILE",
    ]
    return "\n".join(lines) + "\n"


def nemoh(zones=True, abscissa=("w (rad/s)", OMEGA), modes=range(6)):
    lines = [f'VARIABLES="{abscissa[0]}" "|X| (m/m)" "|Y| (m/m)" "|Z| (m/m)" "|phi| (deg)"']
    lines += [] if zones else [f" Number of column (Nvariables*Nbody)= {len(modes)}"]
    for heading in HEADINGS:
        zone = f'ZONE T="RAO - beta= {heading:10.3f} (deg)", I=    4, F=POINT'
        lines.append(zone if zones else f"beta= {heading:10.3f}(deg), Number of pulsation=     4")
        table = (floating(heading).conj() * np.repeat([1, 180 / np.pi], 3))[:, modes]
        rows = np.column_stack([abscissa[1], np.abs(table), np.angle(table, deg=True)])
        lines += [_line(*row) for row in rows]
    return "\n".join(lines) + "\n"


def veres():
    """In VERES's own axes the formulas hold as they are: heading 0 travels along its x, aft."""
    lines = [" MOTION TRANSFER FUNCTIONS  - VERES Version 4", " Run", " Ship", " Load", "", " Data"]
    lines += ["1025.0 9.81", "100.0 20.0 5.0", "0.0 5.0", f"2 {len(HEADINGS)} {OMEGA.size} 6"]
    for speed in (0.0, 5.144444):
        lines.append(_line(speed, 0.0, 0.0, 0.0, 5.0))
        for heading in HEADINGS:
            lines.append(f"{heading:.2f}")
            for omega, row in zip(OMEGA, floating(heading) * (1 + speed / 10), strict=True):
                lines += [str(omega), *(_line(m, h.real, h.imag) for m, h in enumerate(row, 1))]
    return "\n".join(lines) + "\n"


ORCAFLEX = {
    "RAOResponseUnits": "degrees",
    "RAOWaveUnit": "amplitude",
    "WavesReferredToBy": "period (s)",
    "RAOPhaseConvention": "lags",
    "RAOPhaseUnitsConvention": "degrees",
    "RAOPhaseRelativeToConvention": "crest",
    "SurgePositive": "forward",
    "SwayPositive": "port",
    "HeavePositive": "up",
    "RollPositiveStarboard": "down",
    "PitchPositiveBow": "down",
    "YawPositiveBow": "port",
    "Symmetry": "xz plane",
}


def orcaflex(headings=HEADINGS, origin=0, phase_origin="~", units="SI", **changes):
    given = ORCAFLEX | changes
    first = {"period (s)": 2 * np.pi / OMEGA, "frequency (Hz)": OMEGA / (2 * np.pi)}
    # When the reference passes, in quarter periods after the crest.
    passes = ["crest", "zero down-crossing", "trough", "zero up-crossing"]
    quarters = passes.index(given["RAOPhaseRelativeToConvention"])
    signs = [1 if given[key] == ORCAFLEX[key] else -1 for key in ORCAFLEX if "Positive" in key]
    turn = np.full(OMEGA.size, 180 / np.pi if given["RAOResponseUnits"] == "degrees" else 1.0)
    turn = turn * (0.3048 if units == "US" else 1) if given["RAOWaveUnit"] == "amplitude" else 1 / K
    names = ", ".join(f"RAO{name.title()}Amp, RAO{name.title()}Phase" for name in MOTIONS)
    lines = ["%YAML 1.1", "---", "General:", f"  UnitsSystem: {units}", "VesselTypes:"]
    lines += ["  - Name: Barge", *(f"    {key}: {value}" for key, value in given.items())]
    lines += ["    Draughts:", "      - Name: Deep", "        DisplacementRAOs:"]
    lines += [f"          RAOOrigin: [{origin}, 0, 0]"]
    lines += [f"          PhaseOrigin: [{phase_origin}, ~, ~]", "          RAOs:"]
    for heading in headings:
        table = floating(heading, (0 if phase_origin == "~" else origin - phase_origin, 0)) * signs
        table[:, 3:] *= turn[:, None]
        phase = np.angle(table) + quarters * np.pi / 2
        phase *= -1 if given["RAOPhaseConvention"] == "lags" else 1
        phase *= 180 / np.pi if given["RAOPhaseUnitsConvention"] == "degrees" else 1
        pairs = np.stack([np.abs(table), phase], axis=2).reshape(-1, 12)
        rows = np.column_stack([first.get(given["WavesReferredToBy"], OMEGA), pairs])
        lines += [f"            - RAODirection: {heading}"]
        lines += [f"              RAOPeriodOrFrequency, {names}:"]
        lines += [f"                - {row}" for row in rows.tolist()]
    return "\n".join(lines) + "\n...\n"


def capytaine(speed=0.0):
    """Unsymmetric matrices, and the forces that move them as `floating` does."""
    rng = np.random.default_rng(1)
    mass, stiffness = rng.random((2, 6, 6)) + 5 * np.eye(6)
    added, damping = rng.random((2, OMEGA.size, 6, 6))
    forces = []
    for heading in HEADINGS:
        x = floating(heading).conj()[..., None]
        rate = -1j * (OMEGA - K * speed * np.cos(np.radians(heading)))[:, None, None]  # d/dt
        forces.append(
            ((mass + added) @ (rate**2 * x) + damping @ (rate * x) + stiffness @ x)[..., 0]
        )
    matrix, force = (
        ("influenced_dof", "radiating_dof"),
        ("wave_direction", "omega", "influenced_dof"),
    )
    dofs = [name.title() for name in MOTIONS]
    return xr.Dataset(
        {
            "inertia_matrix": (matrix, mass),
            "hydrostatic_stiffness": (matrix, stiffness),
            "added_mass": (("omega", *matrix[::-1]), added.swapaxes(1, 2)),
            "radiation_damping": (("omega", *matrix[::-1]), damping.swapaxes(1, 2)),
            "diffraction_force": (force, 0.25 * np.array(forces)),
            "Froude_Krylov_force": (force, 0.75 * np.array(forces)),
        },
        {"omega": OMEGA, "wave_direction": np.radians(HEADINGS), "water_depth": np.inf}
        | {"influenced_dof": dofs, "radiating_dof": dofs, "forward_speed": speed},
    )


def netcdf(data, engine="scipy"):
    """The file's bytes, with complex variables split as Capytaine splits them."""
    data = data.copy()
    for name, array in list(data.data_vars.items()):
        if array.dtype.kind == "c":
            data[name] = (("complex", *array.dims), np.stack([array.real, array.imag]))
            data.coords["complex"] = ["re", "im"]
    with tempfile.TemporaryDirectory() as folder:
        data.to_netcdf(path := Path(folder, "data.nc"), engine=engine)
        return path.read_bytes()


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


HERTZ = np.array([0.05, 0.1, 0.2])
FROM = np.arange(0, 360, 30.0)


def hindcast():
    """Two times and two sites. All energy comes from the west, with 1 m^2/Hz/degree at most."""
    efth = np.zeros((2, 2, HERTZ.size, FROM.size))
    efth[:, :, 1, FROM == 270] = np.array([[0.25, 0.5], [1.0, 0.75]])[..., None]
    times = np.array(["2020-01-01T00", "2020-01-01T06"], "datetime64[ns]")
    coords = {"time": times, "site": [7, 9], "freq": HERTZ, "dir": FROM}
    return xr.Dataset({"efth": (tuple(coords), efth)}, coords)


def swan(cartesian=False):
    """The first site of `hindcast`."""
    angles = (270 - FROM) % 360 if cartesian else FROM
    lines = ["SWAN   1", "TIME", "1", "LONLAT", "1", "5.0 60.0", "AFREQ", "3", *map(str, HERTZ)]
    lines += ["CDIR" if cartesian else "NDIR", "12", *map(str, angles)]
    lines += ["QUANT", "1", "VaDens", "m2/Hz/degr", "-99"]
    for hour, table in zip(("00", "06"), hindcast().efth.values[:, 0], strict=True):
        lines += [f"20200101.{hour}0000", "FACTOR", "0.01"]
        lines += [_line(*row) for row in (100 * table).astype(int)]
    return "\n".join(lines) + "\n"


NDBC = """\
#YY  MM DD hh mm  .0500  .1000  .2000
2018 01 01 00 40   0.00  10.00   0.00
2018 01 01 01 40 999.00 999.00 999.00
2018 01 01 02 40   0.00  99.00   0.00
"""
RAO_TABLE = """\
Frequency [Hz],Amplitude (m/m),Phase lag (deg)
0.05,1.0,0.0
0.1,1.25,30.0
0.2,0.5,-120.5
"""
SPECTRUM_TABLE = "f (Hz),S (m2/Hz)\n0.05,0\n0.1,10.0\n0.2,0\n"
SCATTER = "Hs/Tz,5.5,6.5,7.5\n0.5,10,20,0\n1.5,5,40,25\n"
RECORD = "Time (s),Elevation (m)\n0,0.25\n0.5,-0.75\n1,1.5\n"
