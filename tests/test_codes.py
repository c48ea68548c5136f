"""docs/codes.md lists every code of an error or a warning, and no other."""

import ast
import re

from tests.support.inputs import ROOT

# These take the code as their first argument.
WARNING_MAKERS = {"Notice", "warn"}
# A refusal by HTTP alone has its status's name as its code.
OF_HTTP = {"bad_request", "unauthorized", "forbidden", "method_not_allowed", "unavailable"}
OF_HTTP |= {"request_timeout", "internal_server_error"}


def codes_in(tree):
    for node in ast.walk(tree):
        match node:
            case (
                ast.keyword(arg="code", value=code)
                | ast.Assign(targets=[ast.Name(id="code")], value=code)
                | ast.Subscript(value=ast.Name(id="messages"), slice=code, ctx=ast.Store())
                | ast.Tuple(elts=[code, ast.Name(id="message")])
            ):
                yield from texts_of(code)
            case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[code, *_]):
                yield from texts_of(code) if name in WARNING_MAKERS else ()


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
    assert documented == {code for tree in trees for code in codes_in(tree)} | OF_HTTP
