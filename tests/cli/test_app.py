import importlib
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main
from cli_runner import run

import dlg
from dlg.cli.app import _build, command_names
from dlg.cli.help import sections
from dlg.cli.output import print_table


def every_command():
    for name in command_names():
        yield name
        module = importlib.import_module(f"dlg.cli.commands.{name}")
        for function in getattr(module, "SUBCOMMANDS", ()):
            yield f"{name} {function.__name__.replace('_', '-')}"


@pytest.mark.parametrize("command", list(every_command()))
def test_every_help_has_an_example_with_real_options(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    result = run(command, "--help")
    example = re.search(rf"Examples?:.*?(dlg {command}\b[^\n)]*)", result.out, re.DOTALL)
    assert result.status == 0
    assert example
    words = shlex.split(example[1].strip().rstrip("\\"))
    assert run(*words[1:], "--help").status == 0  # an unknown option is refused before the help


@pytest.mark.parametrize("command", ["", *every_command()])
def test_every_help_is_in_the_users_words(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    text = run(*command.split(), "--help").out
    assert re.findall(r"<[\w|\[\] ]+>|\b(?:None|True|False)\b", text) == []
    found = typer.main.get_command(_build(""))
    for name in command.split():
        found = found.commands[name]
    for heading, rows in sections(found).items():
        assert f"\n{heading}:\n" in text
        assert [written for written, _ in rows if f"\n  {written}" not in text] == []
        assert [written for written, words in rows if not words.endswith((".", "?"))] == []


def test_the_manual_lists_every_command():
    page = (Path(__file__).parents[2] / "docs/reference/command-line.md").read_text()
    assert sorted(re.findall(r"^\| `dlg (\w+)` \|", page, re.MULTILINE)) == command_names()


def test_no_arguments_list_the_commands():
    result = run()
    assert result.status == 0
    assert {"demo", "generate", "info", "plot", "report"} <= set(result.out.split())
    assert "Example:" in result.out


def test_version():
    assert run("--version").out == f"dlg {dlg.__version__}\n"


def test_help_imports_no_numerical_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "dlg", "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "typer" in imported
    assert not imported & {"numpy", "scipy", "matplotlib", "xarray", "h5py"}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("genrate", "No such command"),
        ("generate --exposur 3h", "--exposure"),
        ("generate --hs tall", "--hs"),
        ("generate --hs 3 --tp 9 --method best", "joint"),
        ("info", "Missing argument"),
    ],
)
def test_usage_errors_take_one_line(line, message):
    assert message in run(line).error


def test_tables_print_markup_and_control_characters_as_plain_text(capsys):
    print_table([("[/bold] :smile:", "a\x1b[2J\nb")], title="[red]")
    assert capsys.readouterr().out == "[red]\n  [/bold] :smile:  a [2J b\n"
