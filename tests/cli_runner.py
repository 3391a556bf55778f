"""Runs the command in this process: ``from cli_runner import run``."""

import contextlib
import io
import json
from typing import NamedTuple

from dlg.cli import main


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err

        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)

    @property
    def error(self):
        """The one line of a refusal."""
        lines = [line for line in self.err.splitlines() if not line.startswith("dlg: warning: ")]
        assert (self.status, self.out, len(lines)) == (2, "", 1), self
        assert lines[0].startswith("dlg: error: ")
        return lines[0]


def run(*words):
    """Text is split at blanks; paths, numbers and the words of a list stay whole."""
    parts = (w.split() if isinstance(w, str) else w if isinstance(w, list) else [w] for w in words)
    args = [str(word) for part in parts for word in part]
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main(args)
    return Result(status, out.getvalue(), err.getvalue())
