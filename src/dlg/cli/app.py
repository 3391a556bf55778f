"""Finds the commands, runs one, and turns its errors and warnings into single lines."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import shlex
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from dlg.cli import commands, output
from dlg.cli.groups import with_option_groups
from dlg.cli.help import PlainCommand, PlainGroup
from dlg.cli.plain_lines import plain_values
from dlg.errors import DesignWarning, InputError

_BAD_INPUT = 2
_INTERRUPTED = 130


def main(args: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if args is None:
        _spare_the_collector()
    args = list(sys.argv[1:] if args is None else args) or ["--help"]
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name need not fit the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", DesignWarning)
        warnings.showwarning = output.WarningPrinter()
        try:
            status = _run(args)
        except InputError as error:
            return _refuse(str(error))
        except typer.TyperException as error:
            return _refuse(_usage_message(error))
        except MemoryError:
            return _refuse("the request is too large for memory; ask for fewer waves or steps")
        except BrokenPipeError:  # as after `| head`; the last flush must not complain either
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        except OSError as error:
            return _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        except (KeyboardInterrupt, typer.Abort):
            return _INTERRUPTED
    return status if isinstance(status, int) else 0


def _run(args: list[str]) -> object:
    line = shlex.join(["dlg", *args])
    if args[0] == "generate":  # the one that scripts call in a loop
        command = with_option_groups(importlib.import_module("dlg.cli.commands.generate").command)
        if values := plain_values(command, args[1:], line):
            return command(**values)
    return _build(args[0])(args, prog_name="dlg", standalone_mode=False, obj=line)


def _spare_the_collector() -> None:
    """Imports leave no garbage, but searching them for it would take a fifth of a short run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def command_names() -> list[str]:
    return [m.name for m in pkgutil.iter_modules(commands.__path__) if not m.name.startswith("_")]


def _build(wanted: str) -> typer.Typer:
    """The application, with just the wanted command if there is one of that name."""
    app = typer.Typer(
        cls=PlainGroup,
        callback=_root,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    names = command_names()
    for name in [wanted] if wanted in names else names:
        module = importlib.import_module(f"{commands.__name__}.{name}")
        if hasattr(module, "SUBCOMMANDS"):
            group = typer.Typer(cls=PlainGroup, help=module.__doc__)
            for function in module.SUBCOMMANDS:
                group.command(cls=PlainCommand)(with_option_groups(function))
            app.add_typer(group, name=name)
        else:
            app.command(name, cls=PlainCommand)(with_option_groups(module.command))
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from dlg._version import __version__

        print(f"dlg {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """The Design Loads Generator: short waves that each produce a response's extreme.

    Example:

        dlg demo
        dlg generate --rao heave.dat --hs 9 --tp 15.1 --exposure 3h -n 1000 -o waves.nc
    """


def _usage_message(error: typer.TyperException) -> str:
    context = getattr(error, "ctx", None)
    command = "dlg" if context is None else context.command_path
    return f"{error.format_message().rstrip('.')}; see {command} --help".replace("?;", "? Or")


def _refuse(message: str) -> int:
    output.note("error", message)
    return _BAD_INPUT
