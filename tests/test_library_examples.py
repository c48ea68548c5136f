"""The examples in the library's docstrings print what they show."""

import doctest
import inspect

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
