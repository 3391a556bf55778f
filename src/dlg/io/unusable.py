"""Formats that dlg knows and cannot use, each with the file to bring instead."""

_REAL = r"[-+]?\d*\.\d+(?:E[-+]\d+)"  # as Fortran writes it, which a typed table seldom does
_ANY = r"[-+]?[\d.]+(?:E[-+]\d+)?"
_MODE = r"\d\d?"


def _wamit(extension: str, *cells: str) -> str:
    """A numeric output file, by the name in its title or by the shape of its first row."""
    row = "[ \t]+".join(cells)
    return rf"\A\s*(?:WAMIT Numeric Output.*\.(?:{extension})\s|{row}[ \t]*$)"


_MOTIONS = "give the run's .4 or .out file"
_EXPORT = (
    "save the motions as a table with columns such as 'heading,omega,amplitude,phase lead (deg)'"
)

UNUSABLE = {
    _wamit("1", _REAL, _MODE, _MODE, _ANY + f"(?:[ \t]+{_ANY})?"): (
        f"a WAMIT .1 file, of added mass and damping; {_MOTIONS}"
    ),
    _wamit("hst", rf"1[ \t]+1[ \t]+{_ANY}\s+1[ \t]+2[ \t]+{_ANY}\s+1[ \t]+3", _ANY): (
        f"a WAMIT .hst file, of hydrostatic stiffness; {_MOTIONS}"
    ),
    r"\[SOFT\]|\[List_calculated_periods\]": (
        f"a Diodore hydrodynamic database, whose conventions dlg does not know; {_EXPORT}"
    ),
    r" *Wave circ\. frequency|\A\s*(?:.*\n){0,3}.*\bprogram pdstrip": (
        f"output of PDStrip, whose axes point to starboard and down; {_EXPORT}, with y to port "
        "and z up"
    ),
    r'\A\s*VARIABLES\s*=\s*"[^"]*"\s*"(?:abs\(F|A +\d)': (
        "a Nemoh file of forces or radiation coefficients; give the run's Motion/RAO.dat"
    ),
    r"\A\s*-{3,}.{0,60}\bInput File\b": (
        "an input file of OpenFAST or one of its modules; give a run's output"
    ),
}
"""The start of a line that gives the format away, and what it is."""
