"""The one error and the one warning that dlg raises."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_held: ContextVar[list[str] | None] = ContextVar("held warnings", default=None)
_OURS = ("dlg", "contextlib")  # noted warnings are issued from inside a context manager


class InputError(ValueError):
    """The error that dlg raises for bad input.

    Its message names the argument, or the file and line, and says what to do.
    """


class DesignWarning(UserWarning):
    """The warning that dlg gives where a result may be biased or the physics is doubtful.

    Its message quotes the numbers. To stop at any such doubt, call
    ``warnings.simplefilter("error", dlg.DesignWarning)``.
    """


def install_hint(extra: str) -> str:
    """How to get an optional library. It names the library, since dlg itself is on no index."""
    from importlib.metadata import requires

    needs = (line.partition(";") for line in requires("design-loads-generator") or ())
    (library,) = (name.strip() for name, _, marker in needs if f'"{extra}"' in marker)
    return f'install it with: pip install "{library}"'


def warn(message: str) -> None:
    """Issue a DesignWarning that points at the first caller outside dlg."""
    held = _held.get()
    if held is not None:
        held.append(message)
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _OURS:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DesignWarning, stacklevel=level)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect the messages in place of issuing them. Unlike catch_warnings, it suits threads."""
    messages: list[str] = []
    token = _held.set(messages)
    try:
        yield messages
    finally:
        _held.reset(token)


@contextmanager
def noted_warnings() -> Iterator[list[str]]:
    """Issue each message once, at the end, and leave the list for the result to keep."""
    with held_warnings() as messages:
        yield messages
    messages[:] = dict.fromkeys(messages)
    for message in messages:
        warn(message)
