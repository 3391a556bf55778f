"""The manual's code runs, its links lead somewhere, and it names everything that is public."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from cli_runner import run

import dlg

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# `python` blocks run unless marked `notest`; `sh` blocks of dlg commands run if marked `test`.
BLOCK = re.compile(r"^```(python|sh test)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=name_of)
def test_the_code_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    for language, code in BLOCK.findall(page.read_text()):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
            continue
        for line in code.replace("\\\n", " ").splitlines():
            program, *words = shlex.split(line, comments=True)
            done = run(*words)
            assert (program, done.status) == ("dlg", 0), done.err


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_manual_names_everything_public():
    words = set(re.findall(r"\w+", " ".join(page.read_text() for page in PAGES)))
    packages = (dlg, dlg.campaign, dlg.extremes, dlg.io, dlg.nonlinear, dlg.plot)
    assert {name for package in packages for name in package.__all__} - words == set()
