import sys

import pytest

import dlg
from dlg.errors import install_hint, noted_warnings, warn


def test_a_noted_warning_is_issued_once_and_points_at_the_caller():
    def work():
        with noted_warnings():
            warn("too steep")
            warn("too steep")

    with pytest.warns(dlg.DesignWarning) as caught:
        work()
    assert [(str(w.message), w.filename) for w in caught] == [("too steep", __file__)]


@pytest.mark.parametrize(
    ("extra", "library"),
    [("contours", "virocon"), ("dask", "dask[distributed]"), ("spectra", "wavespectra")],
)
def test_a_missing_library_is_named_itself_since_dlg_is_on_no_index(extra, library):
    assert f'pip install "{library}>=' in install_hint(extra)


def test_a_workbook_without_its_library_says_how_to_get_it(tmp_path, monkeypatch):
    (tmp_path / "rao.xlsx").write_bytes(b"PK\x03\x04")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(dlg.InputError, match='pip install "openpyxl>='):
        dlg.read_rao(tmp_path / "rao.xlsx")
