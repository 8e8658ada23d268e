"""A wall cut into panel widths, and those joined again into stretches that share a value."""

import math
from itertools import groupby, pairwise
from typing import NamedTuple

from copestone.core.model.layout import Layout


class WallStretch(NamedTuple):
    start: float
    end: float
    value: float


def panels(layout: Layout, width: float) -> list[tuple[float, float]]:
    """Counted from the wall's start. The last may be cut."""
    count = max(math.ceil((layout.end - layout.start) / width - 1e-6), 1)
    return list(pairwise([*(layout.start + width * index for index in range(count)), layout.end]))


def joined(pieces: list[WallStretch]) -> list[WallStretch]:
    groups = (list(group) for _, group in groupby(pieces, key=lambda piece: piece.value))
    return [group[0]._replace(end=group[-1].end) for group in groups]


def without_slivers(pieces: list[WallStretch], shortest: float) -> list[WallStretch]:
    """Stretches at least `shortest` long, where the wall allows. No piece's value is ever lowered."""
    found: list[WallStretch] = []
    for piece in pieces:
        last = found[-1] if found else None
        if last and (last.value == piece.value or last.end - last.start < shortest - 1e-6):
            found[-1] = WallStretch(last.start, piece.end, max(last.value, piece.value))
        else:
            found.append(piece)
    found = joined(found)
    if len(found) > 1 and found[-1].end - found[-1].start < shortest - 1e-6:
        before, last = found[-2:]
        # A short, higher end takes only the pieces that it needs, if the stretch before it can spare them.
        cut = max((piece.start for piece in pieces if piece.start <= last.end - shortest + 1e-6), default=before.start)
        if last.value > before.value and cut - before.start >= shortest - 1e-6:
            found[-2:] = [before._replace(end=cut), last._replace(start=cut)]
        else:
            found[-2:] = [WallStretch(before.start, last.end, max(before.value, last.value))]
    return joined(found)
