"""Each public name's `help()` gives its arguments, and an example that runs."""

import dataclasses
import doctest
import inspect
import re

import pytest

import explorer
import solvers
from solvers.tensors.presets import PRESETS


def public_things():
    """Each name in `__all__`, and the public methods that its class defines."""
    for package in (solvers, explorer):
        for name in package.__all__:
            thing = getattr(package, name)
            yield pytest.param(thing, id=name)
            for member in vars(thing) if inspect.isclass(thing) else ():
                method = getattr(thing, member, None)
                if not member.startswith("_") and (inspect.isfunction(method) or inspect.ismethod(method)):
                    yield pytest.param(method, id=f"{name}.{member}")


def arguments_of(thing):
    """A function's arguments, or a result's fields."""
    if inspect.isclass(thing):
        names = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    else:
        names = inspect.signature(thing).parameters
    return [name for name in names if name != "self" and not name.startswith("_")]


@pytest.mark.parametrize("thing", list(public_things()))
def test_help_gives_the_arguments_and_an_example_that_runs(thing, tmp_path, monkeypatch):
    text = inspect.cleandoc(thing.__doc__ or "")
    description = text.partition(">>>")[0]
    assert [name for name in arguments_of(thing) if not re.search(rf"\b{name}\b", description)] == []
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(text, {}, thing.__name__, None, None)
    report = []
    failed, tried = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert tried, "It has no example."
    assert not failed, "".join(report)


def test_the_help_of_preset_names_every_preset():
    assert [name for name in PRESETS if f'"{name}"' not in solvers.preset.__doc__] == []
