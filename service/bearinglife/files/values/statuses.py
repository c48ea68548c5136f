"""What the values of a status column mean. 0 and 1 are never guessed."""

import re
from collections.abc import Callable, Iterable

from bearinglife.files.cells import Cell, is_missing, plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.headers import recognise
from bearinglife.files.layout.tables import Table
from bearinglife.files.values.vocabulary import status_of

_YES = {"1", "true", "t", "yes", "y", "x", "ja", "wahr"}
_NO = {"0", "false", "no", "n", "nein", "falsch"}
_NUMERIC_CODES = {"-1", "0", "1", "2"}
# Headers that say what "yes" means. "censor" and "status" do not: tools use them both ways.
_YES_MEANS = {
    "failure": "failed failure failures fail event events eventobserved isfailure isfailed "
    "ausfall ausgefallen",
    "suspension": "censored suspended suspension suspensions rightcensored runout runouts "
    "survived iscensored issuspended",
}
# surpyval's further codes. `observations` makes failures within an interval of them.
FAILED_BEFORE, FAILED_BETWEEN = "failed before", "failed between"
_OPPOSITE = {"failure": "suspension", "suspension": "failure"}


def code_of(cell: Cell) -> str:
    return "" if is_missing(cell) else re.sub(r"(?<=\d)[.,]0*$", "", plain(cell).casefold())


def are_flags(cells: Iterable[Cell]) -> bool:
    """Whether all values are like 0 and 1, yes and no, or F and S."""
    return all(
        (code := code_of(cell)) in _NUMERIC_CODES or code in _YES or code in _NO or status_of(cell)
        for cell in cells
    )


def _meaning_of_yes(header: str) -> str | None:
    meaning = recognise(header)
    for code, word in re.findall(r"\b([01])\s*[=:]\s*([^\W\d][^,;/\d]*)", meaning.unit or ""):
        if status := status_of(word):
            return status if code == "1" else _OPPOSITE[status]
    return next((key for key, names in _YES_MEANS.items() if meaning.name in names.split()), None)


def _by_failure_code(codes: set[str], failure: str, words: dict[str, str]) -> dict[str, str]:
    """One other code is a suspension. With several, or with -1 or 2, we cannot know."""
    if words.get(failure) == "suspension":
        words = {}
    others = codes - words.keys() - {failure}
    if failure in _YES | _NO:
        same, opposite = (_YES, _NO) if failure in _YES else (_NO, _YES)
        if failure == "1" and others == {"2"}:
            opposite = others
        return words | dict.fromkeys(same, "failure") | dict.fromkeys(opposite, "suspension")
    pair = failure in codes and len(others) == 1 and "suspension" not in words.values()
    return words | dict.fromkeys(others if pair else (), "suspension") | {failure: "failure"}


def status_reader(
    table: Table, index: int, failure_code: str | None, findings: Findings
) -> Callable[[Cell], str | None]:
    header = table.headers[index]
    cells = {code_of(cell): cell for cell in reversed(table.values(index))}
    codes = set(cells)
    words = {code: status for code in codes if (status := status_of(code))}
    no = _NO
    # R writes false as F; and beside S alone, C may stand for "complete".
    if "t" in codes and codes <= {"t", "f"}:
        words, no = {}, {"f"}
    elif codes == {"c", "s"}:
        words = {}
    yes_means = _meaning_of_yes(header)
    meanings = words
    if failure_code is not None and (words.keys() != codes or code_of(failure_code) in codes):
        meanings = _by_failure_code(codes, code_of(failure_code), words)
        if no == {"f"} and code_of(failure_code) == "t":
            meanings["f"] = "suspension"
        if header.lower() == "c" and code_of(failure_code) == "0":
            meanings |= {"-1": FAILED_BEFORE, "2": FAILED_BETWEEN}
        if codes - words.keys():
            findings.note(f"In the status column, {shown(failure_code)} marks a failure.")
    elif yes_means and codes != {"1", "2"} and codes & (_YES | no):
        meanings = words | dict.fromkeys(_YES, yes_means) | dict.fromkeys(no, _OPPOSITE[yes_means])
        if codes == {"x"}:
            meanings[""] = _OPPOSITE[yes_means]
        findings.note(f"In the column {shown(header)}, 1 or yes marks a {yes_means}.")
    elif codes and not words and (len(codes) <= 2 or codes <= _NUMERIC_CODES):
        choices = sorted(codes | {"0", "1"} if codes <= {"0", "1"} else codes)
        example = cells[max(codes)]
        findings.ask(
            "failure_code",
            f"The status {shown(example)} on {table.place_of(index, example)} can mean a failure "
            "or a suspension: tools differ. Which value marks a failure?",
            choices,
        )
        meanings = dict.fromkeys(codes, "suspension")

    def read_status(cell: Cell) -> str | None:
        code = code_of(cell)
        if code and code not in meanings:
            raise ValueError(
                f"{shown(cell)} is not a known status; write failure or suspension (F or S)"
            )
        return meanings.get(code)

    return read_status
