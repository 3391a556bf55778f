"""The quick reading of a command line gives what Typer gives, or leaves the line to it."""

import functools
import inspect
import subprocess
import sys

import pytest
import typer

from dlg.cli.commands import generate
from dlg.cli.groups import with_option_groups
from dlg.cli.plain_lines import plain_values

COMMAND = with_option_groups(generate.command)


def by_typer(words):
    found, app = {}, typer.Typer(add_completion=False)
    app.command()(functools.wraps(COMMAND)(lambda **values: found.update(values)))
    app(words, standalone_mode=False, obj="line")
    return found, typer.main.get_command(app).params


def described(values):
    return {k: v.obj if k == "ctx" else (type(v), v) for k, v in values.items()}


def test_every_option_is_read_as_typer_reads_it():
    defaults, options = by_typer([])
    assert described(plain_values(COMMAND, [], "line")) == described(defaults)
    assert len(options) == len(inspect.signature(COMMAND).parameters) - 1
    words = []
    for option in options:
        if not option.multiple:
            words += option.opts[-1:] + ["7"] * (not option.is_flag)
    for line in (words, ["--level", "-1.5e2", "--hs", ".5", "--exposure", "3h", "-o", "a b/c.nc"]):
        assert described(plain_values(COMMAND, line, "line")) == described(by_typer(line)[0])


@pytest.mark.parametrize(
    "line",
    [
        *("--help", "--hs", "--hs=6", "--hs six", "--hs nan", "--hs 1_0", "-n 5.0", "-n5", "stray"),
        *("--seed -1", "--exposure 3x", "--also velocity", "--no-polar", "--hs 5 --hs 6", "--"),
    ],
)
def test_other_lines_are_left_to_typer(line):
    assert plain_values(COMMAND, line.split(), "") is None


def test_the_usual_run_loads_no_heavy_library(tmp_path):
    code = """
import sys, dlg.cli
assert dlg.cli.main("generate --hs 6 --tp 11 --exposure 3h -n 100".split()) == 0
assert not {"pydantic", "rich", "scipy", "xarray"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True, capture_output=True)
