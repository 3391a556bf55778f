"""YAML as plain lists, mappings and text. No tag is acted on, and no alias is followed."""

from typing import Any

import yaml

from dlg.io.source import Source, plain

MAX_YAML_BYTES = 20_000_000
MAX_NESTING = 32
MAX_NODES = 2_000_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def load(source: Source) -> Any:
    source.limit("bytes of YAML", len(source.data), MAX_YAML_BYTES)
    try:
        _check_limits(source)
        return yaml.load(source.text, _LOADER)
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", error)
        message = f"it is not valid YAML ({plain(problem, 100)}); save it again"
        raise source.error(message, mark.line + 1 if mark else None) from error


def _check_limits(source: Source) -> None:
    """Look at the stream of events first, since building the tree would recurse."""
    depth = 0
    for count, event in enumerate(yaml.parse(source.text, _LOADER)):
        source.limit("YAML values", count, MAX_NODES)
        if isinstance(event, yaml.CollectionStartEvent):
            depth += 1
            source.limit("levels of YAML nesting", depth, MAX_NESTING)
        elif isinstance(event, yaml.CollectionEndEvent):
            depth -= 1
        elif isinstance(event, yaml.AliasEvent):
            line = event.start_mark.line + 1 if event.start_mark else None
            raise source.error("YAML aliases are not followed; write the values out", line)
