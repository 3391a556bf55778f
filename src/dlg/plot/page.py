"""One self-contained HTML page from sections of plain text and figures. All text is escaped."""

import base64
import io
import os
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Literal

import jinja2
from matplotlib.figure import Figure

from dlg._files import whole_file
from dlg._version import __version__

Tone = Literal["good", "doubt", "bad"]


@dataclass(frozen=True)
class Picture:
    png: str
    """In base 64."""
    width: int
    caption: str

    @classmethod
    def of(cls, figure: Figure, caption: str) -> "Picture":
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=130)
        encoded = base64.b64encode(image.getbuffer()).decode()
        return cls(encoded, round(94 * figure.get_figwidth()), caption)


@dataclass(frozen=True)
class Section:
    """A heading, and whichever of these are given, in this order."""

    title: str
    text: str = ""
    facts: Sequence[tuple[str, str]] = ()
    header: Sequence[str] = ()
    rows: Sequence[tuple[str, Sequence[str]]] = ()
    """Each is a CSS class and the cells."""
    bullets: Sequence[str] = ()
    pictures: Sequence[Picture] = ()
    code: str = ""
    minor: bool = False


def write_page(
    path: str | os.PathLike[str],
    *,
    title: str,
    lead: str,
    tone: Tone,
    status: str,
    sections: Sequence[Section],
) -> Path:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    template = environment.from_string((files("dlg.plot") / "page.html").read_text("utf-8"))
    html = template.render(
        title=title, lead=lead, tone=tone, status=status, sections=sections, version=__version__
    )
    with whole_file(path) as scratch:
        scratch.write_text(html, "utf-8", errors="replace")
    return Path(path)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
