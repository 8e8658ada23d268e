"""What one cell of a table holds: a number in some country's spelling, a unit, or words."""

import math
import re
from typing import Literal

from copestone.core.errors import InputError
from copestone.core.memo import constant
from copestone.core.units.names import unit_code
from copestone.core.units.numbers import tidy

# A workbook's true numbers stay floats, since no decimal mark applies to them.
Cell = str | float
DecimalMark = Literal[".", ","]
OTHER_MARK: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}
NO_RESULT = "a formula with no saved result"

_LABELS = "ft usft in yd mile mm cm m km s ms g m/s² ft/s² in/s² mm/s² cm/s² mm/ms²"
_LABELS += " ft/s m/s mm/s in/s km/h mph deg rad deg/s rad/s"
BACK, AHEAD = "bk|back", "ah|ahd|ahead"
# A station with its region, or with the side of an equation that it is on: 10+50 R2, B 10+50, 10+50.00 BK.
MARKED_STATION = re.compile(
    r"(?:(?:sta|ch)\.? ?|(?P<prefix>[a-z]) ?(?=\d+\+))?(?P<station>[-−]?\d[\d.,]*(?: ?\+ ?\d[\d.,]*)?)"
    rf"(?: ?\(?(?:r ?|region ?|(?<=\+\d\d\.\d\d):)(?P<region>\d+)\)?)?(?: ?\(?(?P<side>{BACK}|{AHEAD})\.?\)?)?",
    re.IGNORECASE,
)
_NUMERIC = re.compile(
    r"""(?:sta\.? ?)?[-+]? ?[.,]?\d(?:[\d.,/-]|'(?=\d{3})| ?\+ ?| (?=\d{3}(?!\d)|\d+/))*(?:e[-+]?\d+)? ?"""
    r"""(?:(?:'|ft|feet)[ -]*\d[\d./ ]*)?(?P<unit>[^\d\s.,+-][a-z./^ ]*2?)?""",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"[.,]?\d(?:[\d.,]|[' ](?=\d{3}(?![\d/])))*")


def shown(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def plain(text: str) -> str:
    """Tidy text, without the wrapping that makes a spreadsheet keep a number as text."""
    text = tidy(text.strip())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def is_numeric(cell: Cell) -> bool:
    """Whether the cell looks like a number, a station or a value with its unit."""
    if not isinstance(cell, str):
        return True
    try:
        text = plain(cell)
    except InputError:
        return False
    match = _NUMERIC.fullmatch(text)
    if match and (not match["unit"] or unit_label(match["unit"]) is not None):
        return True
    sides = [MARKED_STATION.fullmatch(side.strip()) for side in text.split("=", 1)]
    return all(side and ("+" in side["station"] or side["side"] or side["region"]) for side in sides)


def rough_number(cell: Cell) -> float:
    """The first number in a cell, whose last comma or point is taken for the decimal mark. NaN if it has none."""
    if not isinstance(cell, str):
        return cell
    text = re.sub(r"(?<=\d) ?\+ ?(?=\d)", "", cell[:60].replace("−", "-"))
    match = re.search(r"-?[.,]?\d(?:[.,]?\d)*(?:[eE][-+]?\d{1,2})?", text)
    return float(re.sub(r"[.,](?=.*[.,])", "", match[0]).replace(",", ".")) if match else math.nan


def is_placeholder(cell: Cell) -> bool:
    """Whether the cell stands where a number should be, as #REF! and n/a do."""
    return cell == NO_RESULT or bool(re.fullmatch(r"(?i)#[A-Z/0]+[!?]?|n/?a|nan|null|tb[cd]|[-–—?]", shown(cell)))


def unit_label(text: str) -> str | None:
    """Our one spelling of a unit that a profile or a crash record could be in."""
    try:
        text = tidy(text).lower().strip("()[]{} ")
        text = re.sub(r"^(?:(?:u\.?s\.?|survey) ?){1,2}(?:ft|feet|foot)$|^(?:ft|feet) ?\(?us$", "usft", text)
        text = re.sub(r"/s(?:ec)?/s(?:ec)?$", "/s2", re.sub(r"^g'?s$", "g", text))
        text = {"dps": "deg/s", "millisec": "ms", "millisecond": "ms", "milliseconds": "ms"}.get(text, text)
        return _labels().get(unit_code(text))
    except InputError:
        return None


@constant
def _labels() -> dict[str, str]:
    return {unit_code(tidy(label)): label for label in _LABELS.split()}


def header_unit(header: str) -> str | None:
    """The unit in a heading such as `Elev (ft)`, `Elev (m, NAVD88)`, `ax [g]`, `time_s` or `yaw_deg_s`."""
    header = header[-200:]
    for inside in reversed(re.findall(r"[(\[{]([^()\[\]{}]*)", header)):
        first = [word for word in inside.split()[:1] if word.lower() != "in"]
        for part in (inside, inside.removeprefix("in "), *re.split("[,;]", inside), *first):
            if label := unit_label(part):
                return label
    words = re.split(r"[\s_,:]+|(?<=\w{3})[-/](?!s(?:ec)?(?:\b|\d))", re.sub(r"[(\[].*", "", header).strip())
    for count in (3, 2, 1):
        if len(words) > count:
            for joint in (" ", "/"):
                if label := unit_label(joint.join(words[-count:])):
                    return label
    return None


def header_words(header: str) -> list[str]:
    """The words of `TopOfPad_elev (ft)`, in lower case."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower())


def decimal_proof(lines: str, mark: DecimalMark) -> re.Match[str] | None:
    """The first line whose number makes sense only if `mark` is the decimal mark."""
    point, group = re.escape(mark), re.escape(OTHER_MARK[mark])
    if mark not in lines and not re.search(rf"{group}\d{{3}}{group}", lines):
        return None
    decimals = rf"(?![1-9]\d{{0,2}}{point}\d{{3}}(?![\de]))(?:\d[\d{group} '’+\u00a0\u202f\u2009]{{0,30}})?{point}\d+"
    millions = rf"[1-9]\d{{0,2}}(?:{group}\d{{3}}){{2,5}}"
    number = rf"(?:{decimals}(?:e[-+]?\d+)?|{millions})"
    return re.search(rf"""(?im)^(?:sta\.? ?|'|=")?[-+−–]? ?{number}[^\d\n]{{0,12}}2?$""", lines)


def with_point(text: str, mark: DecimalMark) -> str:
    """Tidy `text` with a decimal point and no thousands marks in each of its numbers."""
    point, group = re.escape(mark), re.escape(OTHER_MARK[mark])

    def rewrite(match: re.Match[str]) -> str:
        if not re.fullmatch(rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+)(?:{point}\d*)?", match[0]):
            raise InputError(f"“{text}” is not a number with a decimal {'point' if mark == '.' else 'comma'}")
        return re.sub(rf"[{group}' ]", "", match[0]).replace(",", ".")

    return _DIGITS.sub(rewrite, text)
