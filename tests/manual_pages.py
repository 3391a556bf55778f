"""Runs a page of the manual from top to bottom, as a reader would.

| Block | What happens |
|---|---|
| `python` | It runs, with the names of the page's earlier blocks. `python notest` does not run. |
| `sh test` | Each command must succeed. |
| `sh openfast` | The same, but the page needs OpenFAST, so `make test-solvers` runs it. |
| `text output` | The `sh` block before it must have printed these lines, with numbers within 3 %. |
"""

import contextlib
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
from cli_runner import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(python|sh test|sh openfast|text output)\n(.*?)^```", re.M | re.S)
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def needs_openfast(page):
    return "```sh openfast" in page.read_text()


def run_page(page, folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    names, printed = {"__name__": "manual"}, ""
    with contextlib.chdir(folder):
        for kind, text in BLOCK.findall(page.read_text()):
            if kind == "python":
                exec(compile(text, page.name, "exec"), names)
            elif kind == "text output":
                for line in text.splitlines():
                    assert was_printed(line, printed), f"{line}\nis not in\n{printed}"
            else:
                printed = "".join(map(_run_command, text.replace("\\\n", " ").splitlines()))


def was_printed(line, printed):
    def words(text):
        return NUMBER.sub("#", text).split()

    def numbers(text):
        return np.array(NUMBER.findall(text), float)

    return any(
        words(other) == words(line) and np.allclose(numbers(other), numbers(line), rtol=0.03)
        for other in printed.splitlines()
    )


def _run_command(line):
    program, *words = shlex.split(line, comments=True)
    if program == "dlg" and not re.search(r"[$*|>]", line):  # in this process, which is quicker
        done = run(words)
        assert done.status == 0, done.err
        return done.out
    env = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    done = subprocess.run(line, shell=True, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout
