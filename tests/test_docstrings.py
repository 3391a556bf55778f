"""Everything public is documented, truly and in the reference, and the examples run."""

import doctest
import inspect
import re
from pathlib import Path

import numpy as np
import pytest
from numpydoc.docscrape import NumpyDocString

import dlg

PACKAGES = [dlg, *(value for name in dlg.__all__ if inspect.ismodule(value := getattr(dlg, name)))]
NAMES = {
    f"{package.__name__}.{name}": value
    for package in PACKAGES
    for name in package.__all__
    if callable(value := getattr(package, name))
}
REFERENCE = Path(__file__).parents[1] / "docs/reference/python.md"


def members(kind):
    """The public methods and properties that dlg gives a class, its own and inherited."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("dlg")]
    for name in {name for base in ours for name in vars(base)}:
        if name == "__call__" or not name.startswith("_"):
            value = getattr(kind, name, None)
            if inspect.isroutine(value) or inspect.isdatadescriptor(value):
                yield name, value


def everything():
    found = {value: name for name, value in reversed(NAMES.items())}
    for kind in [value for value in found if inspect.isclass(value)]:
        for name, value in members(kind):
            found.setdefault(value, f"{found[kind]}.{name}")
    return {name: value for value, name in found.items()}


def listed(text, section):
    return {
        name.strip("* "): entry.desc
        for entry in text[section]
        for name in (entry.name or entry.type).split(",")
    }


def faults(value):
    text = NumpyDocString(inspect.getdoc(value) or "")
    if not " ".join(text["Summary"]).endswith("."):
        yield "has no summary in a full sentence"
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return
    signature = inspect.signature(value)
    taken = {name for name in signature.parameters if name != "self" and not name.startswith("_")}
    parameters, attributes = listed(text, "Parameters"), listed(text, "Attributes")
    yield from (f"invents the parameter {name}" for name in parameters.keys() - taken)
    yield from (
        f"does not explain {n}" for n, words in (parameters | attributes).items() if not words
    )
    told = parameters.keys() | attributes.keys()
    if inspect.isclass(value):
        fields = {name for base in value.__mro__ for name in inspect.get_annotations(base)}
        yield from (
            f"invents the attribute {n}" for n in attributes.keys() - fields - set(dir(value))
        )
        if not {"__init__", "__dataclass_fields__"} & vars(value).keys() or getattr(
            value, "_is_protocol", False
        ):
            return  # it is made as its base class is, or not by the user at all
    elif (signature.return_annotation is not None) != any(entry.desc for entry in text["Returns"]):
        yield "must say what it returns if, and only if, it returns something"
    yield from (f"leaves out {name}" for name in taken - told)


def test_every_parameter_and_result_is_documented():
    assert [
        f"{name} {fault}" for name, value in everything().items() for fault in faults(value)
    ] == []


def test_the_check_finds_each_kind_of_fault():
    def height(sea, depth) -> float:
        """Height

        Parameters
        ----------
        sea : Spectrum
        level : float
            In metres.
        """

    assert [fault.split()[0] for fault in faults(height)] == [
        "has",
        "invents",
        "does",
        "must",
        "leaves",
    ]


def test_the_reference_lists_every_public_name():
    shown = set(re.findall(r"^   (dlg\.[\w.]+)$", REFERENCE.read_text(), re.MULTILINE))
    assert shown <= NAMES.keys()
    covered = {NAMES[name] for name in shown}
    assert [name for name, value in NAMES.items() if value not in covered] == []


@pytest.mark.parametrize("name", [n for n, v in everything().items() if ">>>" in (v.__doc__ or "")])
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(everything()[name])
    example = doctest.DocTestParser().get_doctest(text, {"dlg": dlg, "np": np}, name, None, None)
    assert doctest.DocTestRunner().run(example).failed == 0
