"""The layout: imports go one way, in no circle, and never to another package's private names."""

import ast
import graphlib
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

from dlg._moved import MOVED

SOURCE = Path(__file__).parents[1] / "src" / "dlg"
LAYERS = [
    "cli",
    "campaign",
    "plot",
    "nonlinear",
    "solvers",
    "io",
    "waves",
    "extremes",
    "quadratic",
    "linear",
]
SHARED = {
    "errors",
    "_checks",
    "_interrupts",
    "_core",
    "_design",
    "_events",
    "_files",
    "_flow",
    "_moved",
    "_pairs",
    "_systems",
    "_text",
    "_types",
    "_version",
}
PARTS_OF_EXTREMES = {"storms": set(), "lifetimes": {"storms"}, "regions": {"storms"}}


def parts(path):
    return path.relative_to(SOURCE).with_suffix("").parts


TREES = {path: ast.parse(path.read_text()) for path in sorted(SOURCE.rglob("*.pyi"))}
TREES |= {path: ast.parse(path.read_text()) for path in sorted(SOURCE.rglob("*.py"))}


@cache
def every_node(path):
    return list(ast.walk(TREES[path]))


def nodes(path, kind):
    return [node for node in every_node(path) if isinstance(node, kind)]


@cache
def imported(path):
    """What follows `dlg` in every import, those inside functions and for types too."""
    package = ["dlg", *parts(path)[:-1]]
    names = [alias.name.split(".") for node in nodes(path, ast.Import) for alias in node.names]
    for node in nodes(path, ast.ImportFrom):
        base = package[: len(package) + 1 - node.level] if node.level else []
        base = base + (node.module.split(".") if node.module else [])
        names += [[*base, alias.name] for alias in node.names]
    return [tuple(name[1:]) or ("dlg",) for name in names if name[0] == "dlg"]


def test_every_package_has_its_place():
    assert {path.parent.name for path in SOURCE.glob("*/__init__.py")} == set(LAYERS)
    inside = {parts(path)[1] for path in TREES if parts(path)[0] == "extremes"}
    assert inside == {"__init__", *PARTS_OF_EXTREMES}


@pytest.mark.parametrize("layer", [*LAYERS[1:], "shared"])
def test_imports_point_down(layer):
    own = SHARED if layer == "shared" else {layer}
    allowed = SHARED if layer == "shared" else SHARED | set(LAYERS[LAYERS.index(layer) :])
    used = {(p.name, name[0]) for p in TREES if parts(p)[0] in own for name in imported(p)}
    assert used
    assert {(file, package) for file, package in used if package not in allowed} == set()


@pytest.mark.parametrize("part", PARTS_OF_EXTREMES)
def test_the_parts_of_extremes_build_on_the_storm_alone(part):
    files = [path for path in TREES if parts(path)[:2] == ("extremes", part)]
    used = {name[1] for path in files for name in imported(path) if name[0] == "extremes"}
    assert used - {part} == PARTS_OF_EXTREMES[part]


def test_no_files_import_each_other():
    modules = {tuple(p for p in parts(path) if p != "__init__"): path for path in TREES}
    graph = {
        module: {name if name in modules else name[:-1] for name in imported(path)} - {module, ()}
        for module, path in modules.items()
    }
    graphlib.TopologicalSorter(graph).prepare()  # raises CycleError, with the circle


def test_the_source_uses_no_old_path():
    used = {".".join(name[:i]) for path in TREES for name in imported(path) for i in (2, 3)}
    assert used & set(MOVED) == set()


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def test_no_package_uses_the_private_names_of_another():
    defined = {layer: set() for layer in LAYERS}
    for path in (path for path in TREES if parts(path)[0] in LAYERS):
        own = defined[parts(path)[0]]
        own |= {node.name for node in nodes(path, ast.FunctionDef | ast.ClassDef)}
        own |= {node.id for node in nodes(path, ast.Name) if isinstance(node.ctx, ast.Store)}
        own |= {n.attr for n in nodes(path, ast.Attribute) if isinstance(n.ctx, ast.Store)}
    anywhere, faults = set().union(*defined.values()), []
    for path in (path for path in TREES if parts(path)[0] in LAYERS):
        layer = parts(path)[0]
        faults += [
            (path.name, name)
            for name in imported(path)
            if name[0] != layer and any(map(is_private, name[1:]))
        ]
        # A named tuple's own methods start with an underscore too.
        foreign = anywhere - defined[layer] - {"_replace", "_fields", "_asdict"}
        faults += [
            (path.name, node.attr)
            for node in nodes(path, ast.Attribute)
            if is_private(node.attr) and node.attr in foreign
        ]
    assert faults == []


def test_no_function_takes_untyped_keywords():
    loose = [
        (path.name, function.name)
        for path in TREES
        for function in nodes(path, ast.FunctionDef)
        if function.args.kwarg and ast.unparse(function.args.kwarg.annotation) == "Any"
    ]
    assert loose == []


def test_no_two_classes_share_a_name():
    files = [path for path in TREES if path.suffix == ".py"]
    names = Counter(node.name for path in files for node in nodes(path, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not is_private(name)] == []
