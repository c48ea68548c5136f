"""docs/codes.md lists every code of an error or a warning, and no other."""

import ast
import re

from tests.support.inputs import ROOT

# These take the code as their first argument.
WARNING_MAKERS = {"Notice", "warn"}


def codes_in(tree):
    for node in ast.walk(tree):
        is_argument = isinstance(node, ast.keyword) and node.arg == "code"
        if is_argument or (isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "code"):
            yield from texts_of(node.value)
        elif isinstance(node, ast.Call) and node.args:
            if ast.unparse(node.func).rpartition(".")[2] in WARNING_MAKERS:
                yield from texts_of(node.args[0])
        elif isinstance(node, ast.Tuple) and ast.unparse(node).endswith(", message)"):
            yield from texts_of(node.elts[0])


def texts_of(node):
    if isinstance(node, ast.IfExp):
        return [*texts_of(node.body), *texts_of(node.orelse)]
    is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return [node.value] if is_text and re.fullmatch(r"[a-z][a-z0-9_]+", node.value) else []


def test_table_of_codes_is_true():
    trees = [ast.parse(path.read_bytes()) for path in (ROOT / "service").rglob("*.py")]
    page = (ROOT / "docs" / "codes.md").read_text(encoding="utf-8")
    first_cells = re.findall(r"^\| (`.*?`) \|", page, re.MULTILINE)
    documented = {code for cell in first_cells for code in re.findall(r"`(\w+)`", cell)}
    assert documented == {code for tree in trees for code in codes_in(tree)}
