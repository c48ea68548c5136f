"""The library's docstrings are complete, and their examples print what they show."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

from bearinglife import errors, lifemodels, stats

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (errors, lifemodels, stats)
    for name in module.__all__
}
# An array type shows NumPy's own docstring.
WITH_EXAMPLES = [
    name
    for name, found in PUBLIC.items()
    if getattr(found, "__module__", "").startswith("bearinglife")
    and ">>>" in (inspect.getdoc(found) or "")
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_example_prints_what_it_shows(name):
    known = {path.rpartition(".")[2]: found for path, found in PUBLIC.items()}
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), known, name, "", 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isfunction(PUBLIC[name])])
def test_function_documents_its_parameters_its_result_and_an_example(name):
    text = inspect.getdoc(PUBLIC[name])
    parameters = text.partition("\nParameters\n")[2].partition("\nReturns\n")[0]
    entries = re.findall(r"^\*?(\w[\w, ]*?)(?: :|$)", parameters, re.MULTILINE)
    documented = {parameter for entry in entries for parameter in entry.split(", ")}
    assert documented == set(inspect.signature(PUBLIC[name]).parameters)
    assert "\nReturns\n" in text
    assert name in WITH_EXAMPLES


def test_every_subject_of_stats_is_public():
    folders = pkgutil.iter_modules(stats.__path__)
    subjects = [importlib.import_module(f"{stats.__name__}.{found.name}") for found in folders]
    assert dir(stats) == sorted(name for s in subjects for name in getattr(s, "__all__", ()))
