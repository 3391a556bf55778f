"""What ``--help`` prints. The manual's page of commands is made from the same rows."""

import inspect
import shutil
import textwrap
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


def _page(command: TyperCommand | TyperGroup, name: str) -> str:
    parts = [f"Usage: {name} {arguments(command)}"]
    parts += [text if text.startswith(" ") else _filled(text) for text in description(command)]
    listed = sections(command)
    if isinstance(command, TyperGroup):
        listed["Commands (add --help to one for its options)"] = [
            (word, (each.help or "").partition("\n")[0]) for word, each in command.commands.items()
        ]
    for heading, rows in listed.items():
        width = max(len(written) for written, _ in rows)
        lines = [_filled(text, f"  {written:{width}}  ") for written, text in rows]
        parts.append("\n".join([f"{heading}:", *lines]))
    return "\n\n".join(parts)


def _filled(text: str, lead: str = "") -> str:
    """Never broken at a hyphen, so that a flag or a name can be copied."""
    return textwrap.fill(
        text,
        max(min(shutil.get_terminal_size().columns, _WIDEST) - 1, len(lead) + 20),
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_on_hyphens=False,
        break_long_words=False,
    )


class PlainCommand(TyperCommand):
    """Typer's own help shows Python's types, such as <bool>, which mean nothing to a user."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write(_page(self, ctx.command_path))


class PlainGroup(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write(_page(self, ctx.command_path))
