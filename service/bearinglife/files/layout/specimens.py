"""Rows that are not one unit each: readings of one specimen, ranges, blanks and zero counts."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.errors import Phrase
from bearinglife.files.cells import is_missing, plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.drafts import Draft
from bearinglife.files.layout.headers import LIFE_FIELDS
from bearinglife.files.layout.unit_counts import names_the_others, number_of_units
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.conversion import Values
from bearinglife.files.values.outcomes import FAILURE, SUSPENSION
from bearinglife.schemas.common import MAX_UNITS
from bearinglife.wording import counted

_RANGE = re.compile(
    r"(\D{0,10}?)(\d{1,6})\s*(?:[-–—…~～]|\.\.+|to|through|thru|bis|à|al?|t/m|до|至)\s*\1?(\d{1,6})",
    re.IGNORECASE,
)
_JOINED_NUMBERS = re.compile(r"\d[^\d\0]+\d")
_LIST = re.compile(r"\w*\d(?:\s*(?:, |[;+&]|\b(?:and|und|et)\b)\s*\w*\d)+|\d+(?:,\d+){2,}")


def drop_blank_rows(candidates: Candidates) -> int:
    """Takes out the last rows of a form that were numbered and never filled in."""
    table = candidates.table
    telling = candidates.having(
        *LIFE_FIELDS, "status", "failure_mode", "note", "l10", "failure_count"
    )
    if not candidates.having(*LIFE_FIELDS) or table.is_export:
        return 0
    first = [column for column in candidates.columns[:1] if column.field is None]
    numbers = {column.index for column in (*first, *candidates.having("specimen", "group", "rig"))}
    end = len(table.rows)
    while end > 1 and all(is_missing(table.rows[end - 1][column.index]) for column in telling):
        row, above = table.rows[end - 1], table.rows[end - 2]
        new = {at for at, cell in enumerate(row) if not is_missing(cell) and cell != above[at]}
        if new - numbers or not all(re.fullmatch(r"\S*( \S+)?", plain(row[at])) for at in new):
            break
        end -= 1
    blank = range(end, len(table.rows))
    if blank:
        place = table.place(table.lines[end])
        candidates.findings.drop(
            f"Left out: {counted(len(blank), 'row')} without a life, from {place}."
        )
        table.remove(blank)
    return len(blank)


def drop_zero_counts(values: Values) -> None:
    counts = values.by_target.get("count", ())
    if 0 in counts:
        rows = [row for row, count in enumerate(counts) if count == 0]
        values.unused_rows.update(rows)
        first = values.table.place(values.table.lines[rows[0]])
        values.findings.drop(
            f"Left out: {counted(len(rows), 'row')} with a count of 0, from {first}."
        )


def count_ranges(values: Values, campaigns: list[list[int]], candidates: Candidates) -> None:
    """The specimen `5 to 20` stands for 16 units, and so does a row that says `16 pcs`."""
    options, of_lives = candidates.options, {c.index for c in candidates.having(*LIFE_FIELDS)}
    if "count" in values.by_target or options.specimen_ranges == "single":
        return
    names = values.by_target.get("specimen") or []
    sizes = _stated_sizes(values, campaigns, of_lives) | _sizes_of_ranges(names)
    if not sizes:
        return
    row, (text, size) = min(sizes.items())
    said = f"{text} on {values.table.place(values.table.lines[row])}"
    if options.specimen_ranges is None:
        doubt = f"{said} may stand for {size:,} units."
        values.findings.ask("specimen_ranges", doubt, ["count", "single"])
    values.findings.note(f"{said} counts as {size:,} units.")
    for row, (_, size) in sizes.items():
        values.column("count")[row] = size


def _stated_sizes(
    values: Values, campaigns: list[list[int]], of_lives: set[int]
) -> dict[int, tuple[str, int]]:
    """By row, the texts beside a campaign's longest life that give a number of units."""
    table, sizes = values.table, {}
    lives = values.by_target.get("life")
    for row in _rows_of_survivors(lives, campaigns) if lives else ():
        cells, above = table.rows[row], table.rows[row - 1] if row else ()
        for text in cells:
            if not isinstance(text, str) or len(text) > 80 or text in above or len(text) < 3:
                continue
            if (size := number_of_units(text) or 0) > 1 and cells.index(text) not in of_lives:
                sizes[row] = (f"The text {shown(text)}", size)
            elif text == cells[0] and names_the_others(text):
                fault = "{} stands for how many units? Add a count, or set {specimen_ranges=single}"
                message = Phrase(fault, shown(text))
                values.findings.refuse(message, None, table.lines[row], table.sheet)
    return sizes


def _rows_of_survivors(lives: list[Any], campaigns: list[list[int]]) -> Iterator[int]:
    """Labs that give each survivor a row do not count them as well."""
    for rows in campaigns:
        own = list(map(lives.__getitem__, rows))
        longest = max(filter(None, own), default=None)
        if longest and own.count(longest) == 1:
            yield rows[own.index(longest)]


def _sizes_of_ranges(names: list[str | None]) -> dict[int, tuple[str, int]]:
    """By row. There are none where such names are the lab's habit."""
    if not _JOINED_NUMBERS.search("\0".join(filter(None, names))):
        return {}
    if len(names) > 1 and all(map(_RANGE.fullmatch, filter(None, names[:1000]))):
        ends = [_RANGE.fullmatch(name) for name in filter(None, names[:1000])]
        pairs = pairwise(ends)
        if not all(a and b and int(b[2]) == int(a[3]) + 1 for a, b in pairs):
            return {}
    return {
        row: (f"The specimen {shown(name)}", size)
        for row, name in enumerate(names)
        if name and (size := _size_of(name)) > 1
    }


def _size_of(name: str) -> int:
    if ends := _RANGE.fullmatch(name):
        # In 011-18, the first number names the test.
        is_name = ends[2].startswith("0") and len(ends[2]) != len(ends[3])
        return 1 if is_name else int(ends[3]) - int(ends[2]) + 1
    return len(re.findall(r"\w*\d", name)) if len(name) < 200 and _LIST.fullmatch(name) else 1


def keep_last_readings(
    values: Values, campaigns: Iterable[list[int]], options: ReadOptions
) -> None:
    """A log of inspections has several rows for one unit, of which only the last counts."""
    names, lives = values.by_target.get("specimen"), values.by_target.get("life")
    if not names or not lives or options.repeated_specimens == "separate":
        return
    if len(set(names)) == len(names):
        return
    groups, statuses = values.by_target.get("group"), values.by_target.get("status")
    for rows in campaigns:
        readings: dict[tuple[str, str | None], list[int]] = {}
        for row in rows:
            if names[row] is not None and lives[row] is not None:
                readings.setdefault((names[row], groups[row] if groups else None), []).append(row)
        repeated = [sorted(f, key=lives.__getitem__) for f in readings.values() if len(f) > 1]
        if not repeated:
            continue
        # A unit that fails and then runs on is two units with one name.
        is_log = not statuses or all(
            statuses[row] != FAILURE or lives[row] == lives[found[-1]]
            for found in repeated
            for row in found
        )
        said = f"The specimen {shown(names[repeated[0][0]])} stands on {len(repeated[0]):,} rows"
        if options.repeated_specimens == "last":
            for found in repeated:
                failed = [row for row in found if statuses and statuses[row] == FAILURE]
                values.unused_rows.update(set(found) - {failed[0] if failed else found[-1]})
            values.findings.drop(f"{said}. Only the last reading of each specimen counts.")
        elif is_log and not (len(readings) == 1 and not statuses):
            place = values.table.place(values.table.lines[repeated[0][0]])
            doubt = f"{said}, from {place}. Are those readings of one unit, or separate units?"
            values.findings.ask("repeated_specimens", doubt, ["last", "separate"])
        else:
            values.findings.note(f"{said}, which are taken as separate units.")


def add_unlisted_units(draft: Draft, options: ReadOptions, findings: Findings) -> None:
    """Labs often list the failures, and give the number of units only in a caption."""
    stated, units = draft.stated, draft.observations
    if stated is None or not units:
        return
    failed = sum(unit.count for unit in units if unit.status == FAILURE)
    unfailed = sum(unit.count for unit in units) - failed
    size = (not unfailed and (draft.details.get("group_size") or options.group_size)) or 1
    missing = max((stated.tested or 0) - (failed + unfailed) * size, 0)
    if size == 1:
        missing = max(missing, (stated.unfailed or 0) - unfailed)
    if not 0 < missing < MAX_UNITS:
        return
    said = (
        f"By {stated.place}, the campaign {draft.key} has {counted(missing, 'unit')} without a row"
    )
    longest = max(unit.life for unit in units)
    life = options.suspended_at or stated.stopped_at or longest
    answer = options.unlisted_units or ("suspend" if options.suspended_at else None)
    if answer == "suspend":
        units.append(Observation(life, SUSPENSION, missing))  # type: ignore[arg-type]
        findings.note(f"{said}. They are added as suspensions at {life:,.10g}.")
    elif answer == "ignore" or options.all_failed:
        findings.drop(f"{said}. They are left out.")
    else:
        source = "" if stated.stopped_at else ", the longest life listed"
        doubt = Phrase(
            "{}. Were they suspended at {:,.10g}{}? For another life, give {suspended_at}.",
            said,
            life,
            source,
        )
        findings.ask("unlisted_units", doubt, ["suspend", "ignore"])
