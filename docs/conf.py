"""Sphinx's settings for the manual, which `make docs` builds from the installed package."""

import re
import sys
from importlib.metadata import version as installed_version
from pathlib import Path

from docutils import nodes

sys.path.insert(0, str(Path(__file__).parent))  # for commands.py

project = "dlg"
release = installed_version("design-loads-generator")

extensions = ["commands", "myst_parser", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.autosummary"]
myst_heading_anchors = 4  # so that a link to a heading works in the repository and on the site
smartquotes = False  # they would turn x'' into a quotation mark, and --flag into a dash
highlight_language = "text"

autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings give each type with its unit
numpydoc_show_class_members = False
default_role = "py:obj"  # so that `generate` in a docstring is a link
templates_path = exclude_patterns = ["templates"]
# These pages' names differ from those of functions only in case, which some systems ignore.
autosummary_filename_map = {
    name: f"{name}-class" for name in ("dlg.Export", "dlg.extremes.Contour")
}

html_theme = "furo"
html_title = f"dlg {release}"
html_static_path = ["style"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_copy_source = False


def keep_per_cent_with_its_number(app, doctree):
    for text in list(doctree.findall(nodes.Text)):
        if " %" in text and not isinstance(text.parent, nodes.literal | nodes.literal_block):
            text.parent.replace(text, nodes.Text(re.sub(r"(?<=\d) %", "\xa0%", text)))


def setup(app):
    app.connect("doctree-read", keep_per_cent_with_its_number)
