"""What ``--help`` prints. The manual's page of commands is made from the same rows."""

import inspect
import shutil
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup

_GENERAL = "Options"
_WIDEST = 100  # columns


def description(command: TyperCommand | TyperGroup) -> list[str]:
    """The paragraphs of a command's docstring. An indented one is an example."""
    return inspect.cleandoc(command.help or "").split("\n\n")


def sections(command: TyperCommand | TyperGroup) -> dict[str, list[tuple[str, str]]]:
    """Under each heading, how each argument or option is written and what it does."""
    found: dict[str, list[tuple[str, str]]] = {"Arguments": [], _GENERAL: []}
    for parameter in command.params:
        if isinstance(parameter, TyperArgument):
            found["Arguments"].append((_placeholder(parameter), parameter.help or ""))
        elif not getattr(parameter, "hidden", False):
            heading = getattr(parameter, "rich_help_panel", None) or _GENERAL
            found.setdefault(heading, []).append(_option(parameter))
    return {heading: rows for heading, rows in found.items() if rows}


def arguments(command: TyperCommand | TyperGroup) -> str:
    """What follows the command's name."""
    if isinstance(command, TyperGroup):
        return "COMMAND [OPTIONS]"
    given = [p for p in command.params if isinstance(p, TyperArgument)]
    names = [_placeholder(p) if p.required else f"[{_placeholder(p)}]" for p in given]
    return " ".join([*names, "[OPTIONS]"])


def _placeholder(parameter: Any) -> str:
    if choices := not parameter.metavar and parameter.type_descriptor.choices:
        return "|".join(map(str, choices))
    return str(parameter.metavar or parameter.name.upper() + "..." * (parameter.nargs != 1))


def _option(option: Any) -> tuple[str, str]:
    flags, text = ", ".join(sorted(option.opts, key=len)), option.help or ""
    if option.is_flag:
        return " / ".join([flags, *option.secondary_opts]), text
    if option.required:
        text += " Required."
    elif option.default is not None:
        default = f"{option.default:g}" if isinstance(option.default, float) else option.default
        text += f" The default is {default}."
    return f"{flags} {_placeholder(option)}", text


def _write(command: TyperCommand | TyperGroup, name: str, formatter: Any) -> None:
    formatter.width = max(min(shutil.get_terminal_size().columns, _WIDEST) - 2, 50)
    formatter.write_usage(name, arguments(command))
    for paragraph in description(command):
        formatter.write_paragraph()
        if paragraph.startswith(" "):
            formatter.write(f"{paragraph}\n")
        else:
            formatter.write_text(paragraph)
    listed = sections(command)
    if isinstance(command, TyperGroup):
        listed["Commands"] = [
            (name, (each.help or "").partition("\n")[0]) for name, each in command.commands.items()
        ]
    for heading, rows in listed.items():
        with formatter.section(heading):
            formatter.write_dl(rows)


class PlainCommand(TyperCommand):
    """Typer's own help shows Python's types, such as <bool>, which mean nothing to a user."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write(self, ctx.command_path, formatter)


class PlainGroup(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _write(self, ctx.command_path, formatter)
