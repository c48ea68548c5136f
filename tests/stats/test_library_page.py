import doctest

from tests.support.inputs import ROOT


def test_the_examples_of_the_library_page_print_what_it_shows():
    page = (ROOT / "docs" / "library.md").read_text(encoding="utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(page, {}, "library.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted > 0
    assert outcome.failed == 0
