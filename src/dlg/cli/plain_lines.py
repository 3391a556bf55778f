"""Reads a plain command line without Typer's parser, which takes longer to load than to make waves.

Anything less than plain is left to Typer, so it alone words the help and the errors.
"""

import inspect
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from types import SimpleNamespace, UnionType
from typing import Any, get_args

import typer

_NUMBERS = {int: r"-?\d{1,18}", float: r"-?(\d+\.?\d*|\.\d+)([eE]-?\d{1,2})?"}


def plain_values(
    command: Callable[..., Any], words: Sequence[str], line: str
) -> dict[str, Any] | None:
    """What Typer would pass to a command that has only options, or None if that is not plain."""
    values: dict[str, Any] = {}
    flags: dict[str, tuple[str, Any, Any]] = {}
    for name, parameter in inspect.signature(command).parameters.items():
        if parameter.annotation is typer.Context:
            values[name] = SimpleNamespace(obj=line)
            continue
        kind, option = get_args(parameter.annotation)
        named = [flag for flag in (option.default, *option.param_decls) if isinstance(flag, str)]
        for flag in named or [f"--{name.replace('_', '-')}"]:
            flags[flag] = name, get_args(kind)[0] if isinstance(kind, UnionType) else kind, option
        values[name] = parameter.default
    rest = iter(words)
    try:
        for word in rest:
            name, kind, option = flags.pop(word)  # so that a repeated one is not plain
            values[name] = kind is bool or _value(next(rest), kind, option)
    except (KeyError, StopIteration, ValueError, typer.TyperException):
        return None
    return values


def _value(word: str, kind: Any, option: Any) -> Any:
    if option.parser:
        return option.parser(word)
    if word and kind in (str, Path):
        return kind(word)
    if not re.fullmatch(_NUMBERS[kind], word, re.ASCII):
        raise ValueError(word)
    if option.min is not None and kind(word) < option.min:
        raise ValueError(word)
    return kind(word)
