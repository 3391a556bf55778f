"""A Sphinx extension that writes the commands' options into the manual, from the program."""

import re
from collections import Counter

import typer.main

from dlg.cli import app
from dlg.cli.help import arguments, description, sections

MARK = "<!-- The built manual lists every command's options here. -->"
FEWEST_SHARED = 4  # rows, under which a table is repeated and not linked


def every_command(group, name="dlg"):
    for word, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from every_command(command, f"{name} {word}")
        else:
            yield f"{name} {word}", command


def prose(text):
    """Flags and placeholders are set as code, and nothing else is taken for Markdown."""
    text = re.sub(r"[*_<\[]", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"(?<![\w-])(--[a-z][\w-]*|-[no]\b)|\{\w+\}", r"`\g<0>`", text)


def table(heading, rows):
    lines = [f"| `{written}` \0 {prose(words)} |" for written, words in rows]
    lines = ["|" + line[1:-1].replace("|", r"\|").replace("\0", "|") + "|" for line in lines]
    layout = ["~~~{table}", ":width: 100%", ":widths: 35 65", ""]
    return "\n".join([*layout, f"| {heading} | |", "|---|---|", *lines, "~~~"])


def markdown():
    commands = dict(every_command(typer.main.get_command(app._build(""))))
    uses = Counter(
        (heading, tuple(rows))
        for command in commands.values()
        for heading, rows in sections(command).items()
    )
    shared = {}
    for (heading, rows), count in uses.most_common():
        if count > 1 and len(rows) >= FEWEST_SHARED:
            shared.setdefault(heading, rows)
    parts = []
    for name, command in commands.items():
        parts += [f"## {name}", f"    {name} {arguments(command)}"]
        parts += [text if text.startswith(" ") else prose(text) for text in description(command)]
        links = []
        for heading, rows in sections(command).items():
            if shared.get(heading) == tuple(rows):
                anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
                links.append(f"[{heading}](#{anchor})")
            else:
                parts.append(table(heading, rows))
        if links:
            parts.append(f"It also takes these shared options: {'; '.join(links)}.")
    parts.append("## Options that commands share")
    for heading, rows in shared.items():
        parts += [f"### {heading}", table("Option", rows)]
    return "\n\n".join(parts)


def setup(sphinx):
    def fill(_, page, source):
        if MARK in source[0]:
            source[0] = source[0].replace(MARK, markdown())

    sphinx.connect("source-read", fill)
    return {"parallel_read_safe": True}
