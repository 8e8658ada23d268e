"""Numbers as people type them: fractions, thousands marks and either decimal mark."""

import math
import re
import unicodedata

from copestone.core.errors import InputError

LONGEST_VALUE = 100

_DECIMAL = r"(?:\d{1,3}(?: \d{3})+(?![\d/])(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
UNSIGNED = rf"(?:(?:\d+[ -]+)?\d+ ?/ ?\d+|{_DECIMAL})"

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("’‘′´`", "'")
    | dict.fromkeys("”“″„", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·⋅×•", "*")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\ufeff\u200e\u200f", "")
    | {"⁄": "/"}
    | {glyph: " " + unicodedata.normalize("NFKC", glyph).replace("⁄", "/") for glyph in "¼½¾⅓⅔⅛⅜⅝⅞"}
)


def tidy(text: str) -> str:
    """`text` with a word processor's quotes, dashes, spaces and fractions made plain."""
    if len(text) > LONGEST_VALUE:
        raise InputError(f"a value may have at most {LONGEST_VALUE} characters")
    # Left to itself, NFKC would turn 10⁶ into 106.
    raised = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].replace("⁻", "-"), text)
    plain = unicodedata.normalize("NFKC", raised.translate(_TYPOGRAPHY))
    return " ".join(plain.replace("''", '"').split())


def parse_number(text: str) -> float:
    """A plain number. One that could be read two ways, such as 1,500, is refused with both readings."""
    match = re.fullmatch(rf"([-+]?) ?({UNSIGNED})", tidy(text), re.ASCII)
    if not match:
        raise InputError(f"“{text.strip()}” is not a number")
    value = unsigned(match[2])
    return -value if match[1] == "-" else value


def unsigned(text: str) -> float:
    """The value of tidy text that matches `UNSIGNED`."""
    if fraction := re.fullmatch(r"(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)", text):
        whole, top, bottom = (int(part or 0) for part in fraction.groups())
        if bottom == 0:
            raise InputError(f"“{text}” divides by zero")
        if fraction[1] and top >= bottom:
            raise InputError(f"“{text}” is not a whole number and a proper fraction")
        return whole + top / bottom
    digits, _, exponent = text.replace(" ", "").lower().partition("e")
    value = float(f"{_with_point(digits)}e{exponent or 0}")
    if not math.isfinite(value):
        raise InputError(f"“{text}” is too large")
    return value


def _with_point(digits: str) -> str:
    if re.fullmatch(r"\d*\.?\d*", digits):
        return digits
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise InputError(
            f"“{digits}” could mean {digits.replace(',', '')} or {digits.replace(',', '.')}; write one of those"
        )
    if re.fullmatch(r"\d*,\d+", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d{1,3}(\.\d{3})+(,\d*)?", digits):
        return digits.replace(".", "").replace(",", ".")
    raise InputError(f"“{digits}” is not a number")
