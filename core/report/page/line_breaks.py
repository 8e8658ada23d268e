"""Long equations break where they are weakest, so that a term stays on one line if it can."""

import re
from collections.abc import Sequence
from itertools import accumulate

from copestone.core.report.page.lettering import SIZE, runs_of, width_of

HANG = 12.0
_BEFORE_AN_OPERATOR = re.compile(r" (?=[=+−×/] )|(?<=,) ")
_STRENGTH = {"=": 0, "+": 2, "−": 2, "/": 3, "×": 4}
_OF_A_COMMA, _OF_A_PARENTHESIS = 1, 4
# No break is taken that would leave a line emptier than this, if there is another.
_MIN_FILL = 0.4


def _width(markup: str) -> float:
    return width_of(runs_of(markup), SIZE)


def broken(parts: Sequence[str], room: float) -> str:
    """The parts between the equals signs, as lines. What does not fit on one breaks first before its numbers."""
    line = " = ".join(parts)
    if len(parts) <= 2 or _width(line) <= room:
        return line
    formula, numbers = f"{parts[0]} = {parts[1]}", f"= {' = '.join(parts[2:])}"
    return "\n".join([*_lines(formula, room - HANG), *_lines(numbers, room - HANG)])


def _lines(markup: str, room: float) -> list[str]:
    pieces = _BEFORE_AN_OPERATOR.split(markup)
    ends = [0.0, *accumulate(_width(f" {piece}") for piece in pieces)]
    depths = [0, *accumulate(piece.count("(") - piece.count(")") for piece in pieces)]

    def strength(index: int) -> tuple[int, int]:
        return _OF_A_PARENTHESIS * depths[index] + _STRENGTH.get(pieces[index][0], _OF_A_COMMA), -index

    lines, first = [], 0
    while ends[-1] - ends[first] > room and first + 1 < len(pieces):
        fitting = [at for at in range(first + 1, len(pieces)) if ends[at] - ends[first] <= room] or [first + 1]
        full = [at for at in fitting if ends[at] - ends[first] >= _MIN_FILL * room]
        last = min(full or fitting[-1:], key=strength)
        lines.append(" ".join(pieces[first:last]))
        first = last
    return [*lines, " ".join(pieces[first:])]
