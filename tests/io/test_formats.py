"""All that dlg says of a format follows from its one declaration."""

from pathlib import Path

import numpy as np
import pytest

import dlg
from dlg.io import formats
from dlg.io.raos.curves import Curve, Curves


def test_the_manual_lists_the_declared_formats():
    manual = (Path(__file__).parents[2] / "docs/reference/formats.md").read_text()
    table = manual.partition("## Formats\n")[2].partition("\n## ")[0]
    rows = [line.split("|")[1:-1] for line in table.splitlines() if line.startswith("|")]
    assert sorted([cell.strip() for cell in row] for row in rows[2:]) == sorted(
        [format.name, formats.KINDS[format.kind], ", ".join(f"`{o}`" for o in format.options)]
        for format in formats.FORMATS
        if format.kind
    )


def test_one_declaration_adds_a_format(write, monkeypatch):
    def read(source, options):
        omega, values = np.loadtxt(source.path, skiprows=1).T
        return Curves([Curve("heave", "m", 90.0, 0.0, omega, values + 0j)])

    new = formats.Format("Tank", "rao", formats.text("TANK RAO"), read)
    monkeypatch.setattr(formats, "FORMATS", (new, *formats.FORMATS))
    path = write("TANK RAO\n0.5 1\n1 0.25\n")
    assert dlg.read_rao(path).values.tolist() == [1, 0.25]
    assert (dlg.io.describe(path).format, dlg.io.describe(path).headings) == ("Tank", (90,))
    with pytest.raises(dlg.InputError, match=r"holds RAOs \(Tank\), not wave spectra"):
        dlg.read_spectrum(path)
    with pytest.raises(dlg.InputError, match="does not apply to the Tank format"):
        dlg.read_rao(path, length=2)


def test_what_is_described_can_be_read(write):
    rows = "heave,0.5,1,0\nheave,1,1,0\npitch,0.5,1,0\n"
    found = dlg.io.describe(write(f"dof,omega,amp,lead (deg)\n{rows}"))
    assert found.responses == ("heave",)
    assert "pitch needs two frequencies" in found.details["Note"]
    with pytest.raises(dlg.InputError, match="no column of frequencies or times"):
        dlg.io.describe(write("DATE 2020-01-01(UTC)\n0.05 0\n0.1 10\n0.2 0"))
