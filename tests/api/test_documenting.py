"""Every public function has a whole docstring, and its example is true."""

import doctest
import inspect
import re

import pytest

import edgerain
from edgerain.options import GraphOptions, declared_in

pytestmark = pytest.mark.filterwarnings("ignore::edgerain.ShortfallWarning")


def public_functions():
    for name in edgerain.__all__:
        own = getattr(edgerain, name)
        members = inspect.getmembers(own) if inspect.isclass(own) else [(name, own)]
        for key, member in members:
            is_public = not key.startswith("_") or (key == "__init__" and "Model" in name)
            if is_public and inspect.isfunction(member):
                yield member.__qualname__, member


FUNCTIONS = dict(public_functions())


def test_the_functions_are_found():
    assert FUNCTIONS.keys() >= {"read", "Model.gnp", "Sampling.write", "WholeGraph.to_igraph"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_docstring_lists_the_parameters_and_the_result(name):
    text, signature = inspect.getdoc(FUNCTIONS[name]), inspect.signature(FUNCTIONS[name])
    listed = re.search(r"\nArgs:\n(.*?)\n\n", text, re.S)
    described = re.findall(r"^    \**(\w+): ", listed[1] if listed else "", re.M)
    assert described == [each for each in signature.parameters if each != "self"]
    assert "\nReturns:\n" in text or name.endswith("__init__")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_runs_and_prints_what_it_shows(name):
    text, report = inspect.getdoc(FUNCTIONS[name]), []
    example = doctest.DocTestParser().get_doctest(text, {"edgerain": edgerain}, name, None, 0)
    results = doctest.DocTestRunner().run(example, out=report.append)
    assert not results.failed, "".join(report)
    assert any(step.want for step in example.examples)


def test_help_shows_every_keyword():
    text = inspect.getdoc(edgerain.generate)
    assert all(f"\n    {name}: " in text for name in declared_in(GraphOptions))
