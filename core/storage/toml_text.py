"""TOML as people save and type it, with limits that keep a refusal quick."""

import re
import tomllib
from typing import Any

from copestone.core.errors import InputError
from copestone.core.text import decode

LARGEST_TEXT = 20_000_000
MAX_VALUES = 500_000
MAX_DEPTH = 20

_STRING_OR_COMMENT = re.compile(
    r'''("""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|\'\'\'(?:[^']++|'(?!''))*+'{0,5}'''
    r"""|"(?:[^"\\\n]++|\\.)*+"?|'[^'\n]*+'?|#[^\n]*+)""",
    re.DOTALL,
)
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200b\u202f\u3000\ufeff]")
# UTF-8's usual sequences, and runs of letters that Western text never has.
_NOT_WESTERN = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}|[\xa1-\xff]{4}")
_HINTS = (
    (r"[=\[,]\s*[“”‘’]", "text needs straight quotes around it, not curly ones"),
    (r'\d ?""|[½¼¾]""', 'an inch mark ends the text early; write \\" or ” or in'),
    (r'"[^"]*\\(?!["\\])', "a backslash in text must be doubled"),
    (r"=\s*[-+]?\d+,\d+\s*$", "a number takes a decimal point, or else quotes around it"),
    (r"""=\s*(?!true|false)(?:[-+]?[\d.]+ *)?[^\s\d."\[{+-]""", "text, and a value with its unit, need quotes"),
)


def toml_text(data: bytes) -> str:
    """Refuses what would come out garbled as Windows-1252: another code page, or UTF-8 with a stray byte."""
    if len(data) > LARGEST_TEXT:
        raise InputError(f"it is larger than the limit of {LARGEST_TEXT // 10**6} MB for a design file")
    text = decode(data)
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if b"\0" not in data and _NOT_WESTERN.search(data):
            cause = "its letters are neither UTF-8 nor Windows-1252 throughout; save it as UTF-8"
            raise InputError(cause, f"line {len(data[: error.start + 1].splitlines())}") from None
    return text


def parse_toml(text: str, most_values: int = MAX_VALUES) -> dict[str, Any]:
    if text.count("\n") > most_values:
        raise InputError(f"it has more than the limit of {most_values} lines")
    pieces = _STRING_OR_COMMENT.split(text, most_values)
    # E-mail and word processors leave no-break spaces between keys and values.
    pieces[::2] = [_ODD_SPACE.sub(" ", piece) for piece in pieces[::2]]
    bare = "x".join(pieces[::2])
    if len(pieces) > 2 * most_values or bare.count(",") + bare.count("=") > most_values:
        raise InputError(f"it has more than the limit of {most_values} values")
    too_deep = InputError("its keys, lists or tables are nested too deeply")
    if re.search(rf"(?:\.[\w \t-]++){{{MAX_DEPTH}}}", bare):  # tomllib takes quadratic time over a dotted key.
        raise too_deep
    try:
        return tomllib.loads("".join(pieces))
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise _explained(str(error), text) from None


def _explained(message: str, text: str) -> InputError:
    found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", message, re.DOTALL)
    if not found:
        if "end of document" in message:
            return InputError("it ends in the middle of a value: it is cut short, or a quote or bracket is not closed")
        return InputError("it holds a number that is too long")
    line = text.split("\n")[int(found[2]) - 1]
    start = max(0, int(found[3]) - 60)
    shown = line[start : start + 80].strip()
    cause = found[1][:1].lower() + found[1][1:120]
    if "overwrite" in cause or "twice" in cause or "duplicate" in cause:
        cause = "this key or table is given twice"
    else:
        cause = next((hint for pattern, hint in _HINTS if re.search(pattern, shown)), cause)
    return InputError(f"“{shown}” is not valid TOML: {cause}", f"line {found[2]}")
