"""The pages of the manual that need OpenFAST."""

import os

import pytest
from manual_pages import PAGES, ROOT, name_of, needs_openfast, run_page


@pytest.mark.parametrize("page", list(filter(needs_openfast, PAGES)), ids=name_of)
def test_the_code_runs(page, tmp_path, monkeypatch):
    home = os.environ.get("DLG_SOLVERS", ROOT / "build")
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{home}/openfast5/bin")
    run_page(page, tmp_path)
