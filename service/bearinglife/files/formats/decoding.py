"""From the bytes of a text file to its text."""

import codecs
import contextlib
import re

from bearinglife.errors import InputError, Phrase
from bearinglife.files.cells import shown
from bearinglife.files.findings import Findings

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CHARACTER_SETS = re.compile(r"utf-(8|16|32)|ascii|cp\d|iso8859|mac-|koi8|gb|big5|shift_jis|euc")
_OTHER_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950", "cp850"]
_OTHER_FILES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
}
_SAMPLE_BYTES = 65_536
FORMATS_READ = "Save the table as CSV, xlsx, xls or ods."


def decode(content: bytes, declared: str | None, findings: Findings) -> tuple[str, str]:
    """The text and the name of its encoding. A byte-order mark outranks the option."""
    for start, kind in _OTHER_FILES.items():
        if content.startswith(start):
            raise InputError(f"The file is {kind}, not a table. {FORMATS_READ}")
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or (declared and _character_set(declared)) or _unmarked_utf16(content)
    guessed = False
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError:
        if encoding:
            raise InputError(
                Phrase(
                    "The file is not valid {} text: it is damaged, or needs another value of "
                    "{encoding}.",
                    encoding,
                )
            ) from None
        _refuse_mixed_encodings(content)
        encoding, guessed = _legacy_code_page(content), True
        text = content.decode(encoding, errors="replace")
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\x00" in text:
        raise InputError(f"The file is neither text nor a workbook. {FORMATS_READ}")
    if guessed and (example := re.search(r"\w{0,15}[^\x00-\x7f]\w{0,15}", text[:_SAMPLE_BYTES])):
        findings.note(
            Phrase(
                "The file does not name its encoding. As {}, it has {} on line {}; if "
                "that is garbled, set {encoding}.",
                encoding,
                shown(example[0]),
                text.count(chr(10), 0, example.start()) + 1,
            )
        )
    return text, encoding or "utf-8"


def _character_set(name: str) -> str:
    try:
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        known = ""
    if not _CHARACTER_SETS.match(known):
        raise InputError(
            f"{shown(name)} is not an encoding. Examples are utf-8, utf-16, cp1252 and shift_jis."
        )
    return known


def _unmarked_utf16(content: bytes) -> str | None:
    """Tables are mostly ASCII, which in UTF-16 makes every other byte zero."""
    sample = content[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_mixed_encodings(content: bytes) -> None:
    """Read by a code page, UTF-8 with a few stray bytes would have all its letters garbled."""
    text = content.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    if beyond_ascii > 3 * text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            Phrase(
                "The file is UTF-8 text, but line {} has a character in another encoding."
                " Type it again, or set {encoding}.",
                line,
            )
        )


def _legacy_code_page(content: bytes) -> str:
    """Western European, unless the bytes speak against it: detectors err on short files."""
    unusual = re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content)
    if not unusual:
        return "cp1252"
    start = content.rfind(b"\n", 0, unusual.start()) + 1
    lines = content[start : start + _SAMPLE_BYTES].splitlines()[:200]
    sample = b"\n".join(line for line in lines if not line.isascii())
    # Kana prove Japanese, which the detector takes for Korean in a short text.
    with contextlib.suppress(UnicodeError):
        if re.search("[ぁ-ヶ]{2}", sample.decode("cp932")):
            return "cp932"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp1252", *_OTHER_CODE_PAGES]).best()
    return best.encoding if best else "cp1252"
