"""The one error and the one warning that dlg raises."""

import sys
import warnings


class InputError(ValueError):
    """Bad input. The message names the argument, or the file and line, and the remedy."""


class DesignWarning(UserWarning):
    """Doubtful physics. The message quotes the numbers."""


def warn(message: str) -> None:
    """Issue a DesignWarning that points at the first caller outside dlg."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "dlg":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DesignWarning, stacklevel=level)
