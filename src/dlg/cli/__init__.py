"""The ``dlg`` command: parse, call, print."""

from dlg.cli.app import main

__all__ = ["main"]
