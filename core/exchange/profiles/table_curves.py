"""The vertical curves of a table of PVIs, as chords."""

import math
from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.profiles.alignment import AlignmentProfile
from copestone.core.exchange.profiles.headings import PVC, PVI, PVT, has_word, words_of
from copestone.core.exchange.profiles.profile_types import (
    CURVE_LABELS,
    ProfileColumns,
    ProfileRow,
    length_size,
    system_of,
)
from copestone.core.exchange.profiles.stations import read_lengths
from copestone.core.exchange.profiles.vertical_curves import Intersection, ProfileSegment, grade_line
from copestone.core.exchange.tables.table import Table
from copestone.core.units import dimensions as dim
from copestone.core.units import format as fmt

# Rows by their index in the table, in the order of rising stations.
_IndexedRows = dict[int, ProfileRow]
# An elevation is rounded, so a segment that bows by less than this (inches) is straight.
_STRAIGHT = 0.12


def with_curves(
    table: Table, columns: ProfileColumns, units: dict[int, str], rows: _IndexedRows, part: int | None, notes: list[str]
) -> list[ProfileRow]:
    unit, plain = units[columns.roadway], list(rows.values())
    if columns.curve is not None and columns.curve_kind == "grade":
        pieces = _segments(table, columns.curve, rows)
        if not any(piece.bend for piece in pieces):
            return plain
        notes.append(f"Parabolas start at the grades in {table.name(columns.curve)}, and are followed by chords.")
        return _chords(table, plain, pieces, (plain[0].station, plain[-1].station), unit)
    points = _labeled(table, rows)
    if points is None:
        points = _pvis(table, columns, units, rows)
    count = sum(bool(point.before and point.after) for point in points)
    if not count:
        if len(rows) > 2 and any(has_word(header, PVI) for header in table.headers):
            notes.append("No vertical curves are given, so straight grades join the PVIs.")
        return plain
    system = system_of(unit)
    line = grade_line(points, system)
    span = line.spans[0] if line.spans else None
    if line.fault:
        names = [" to ".join(fmt.station(end, system) for end in span) for span in line.spans]
        if not names:
            raise InputError(line.fault, table.source)
        if part is None or not 1 <= part <= len(names):
            raise Doubt(f"{line.fault}; correct the table, or choose a part of the rest", table.source, "part", names)
        span = line.spans[part - 1]
        notes.append(f"Only {names[part - 1]} is read, since {line.fault}.")
    assert span
    curves = "1 vertical curve is" if count == 1 else f"{count:,} vertical curves are"
    notes.append(f"The elevations are taken for those of PVIs, and {curves} followed by chords.")
    return _chords(table, plain, line.pieces, span, unit)


def _pvis(table: Table, columns: ProfileColumns, units: dict[int, str], rows: _IndexedRows) -> list[Intersection]:
    points = [Intersection(table.place(index), row.station, row.roadway) for index, row in rows.items()]
    if columns.curve is None:
        return points

    def read(column: int) -> list[float]:
        return read_lengths(table, column, units[column], dim.STATION, required=False, dashes=True)

    kind, firsts = columns.curve_kind, read(columns.curve)
    seconds = None if columns.curve_end is None else read(columns.curve_end)
    own = read(columns.station) if kind == "pvc" else []  # As on the plans, like the PVC and the PVT.
    for order, index in enumerate(rows):
        first, second = firsts[index], math.nan if seconds is None else seconds[index]
        if math.isnan(first) and second > 0:
            raise InputError("is empty, though the curve has an end", table.place(index, columns.curve))
        if math.isnan(first) or (first == 0 and kind != "pvc"):
            continue
        if kind == "pvc":
            before = own[index] - first
            after = before if math.isnan(second) else second - own[index]
        elif kind == "length":
            before, after = (first / 2, first / 2) if math.isnan(second) or not second else (first, second)
        else:  # K is the length for each percent of change in grade, and a crest's may be negative.
            before = after = abs(first) * _change_of_grade(points, order) * (100 if kind == "k" else 1) / 2
        if min(before, after) < 0:
            cause = f"the {CURVE_LABELS[kind].lower()} “{table.text(index, columns.curve)}” does not fit its PVI"
            raise InputError(cause, table.place(index, columns.curve))
        points[order] = replace(points[order], before=before, after=after)
    return points


def _change_of_grade(points: list[Intersection], order: int) -> float:
    near = points[max(order - 1, 0) : order + 2]
    grades = [(b.level - a.level) / (b.station - a.station) for a, b in pairwise(near) if b.station > a.station]
    if len(grades) < 2:
        raise InputError("a curve here has a grade on one side only", points[order].place)
    return abs(grades[1] - grades[0])


def _labeled(table: Table, rows: _IndexedRows) -> list[Intersection] | None:
    """The PVIs of a table that has a row for each PVC, PVI and PVT. Other rows within a curve lie on it."""
    kinds = {"start": {*PVC.split(), "pvrc", "pvcc"}, "pvi": set(PVI.split()), "end": {*PVT.split(), "pvrc", "pvcc"}}
    numeric = table.numeric_columns()
    remarks = [column for column in range(len(table.headers)) if column not in numeric][:10]
    points: list[Intersection] = []
    start: int | None = None
    pvi: Intersection | None = None
    found = False
    for index, row in rows.items():
        words = {word for column in remarks for word in words_of(table.text(index, column))}
        point = Intersection(table.place(index), row.station, row.roadway)
        if start is not None and pvi and words & kinds["end"]:
            before, after = pvi.station - points[start].station, row.station - pvi.station
            points[start + 1 :] = [replace(pvi, before=before, after=after)]
            start, pvi, found = None, None, True
        points.append(point)
        if words & kinds["start"]:
            start, pvi = len(points) - 1, None
        elif words & kinds["pvi"]:
            pvi = point
    return points if found else None


def _segments(table: Table, column: int, rows: _IndexedRows) -> list[ProfileSegment]:
    """Each row starts a grade or a parabola, which ends at the next row."""

    def percent(text: str) -> float:
        try:
            return float(text.removesuffix("%"))
        except ValueError:
            raise InputError(f"“{text}” is not a grade") from None

    grades = table.values(column, 1.0, percent, required=False, dashes=True)
    pairs = [(grades[index], a, b) for (index, a), (_, b) in pairwise(rows.items()) if b.station > a.station]
    chords = np.array([(b.roadway - a.roadway) / (b.station - a.station) for _, a, b in pairs])
    given = np.array([grade for grade, _, _ in pairs])
    scale = min((1, 100), key=lambda scale: float(np.nansum(np.abs(given / scale - chords))))
    pieces = []
    for (grade, a, b), chord in zip(pairs, chords.tolist(), strict=True):
        run, turn = b.station - a.station, float(chord - grade / scale)
        turn = turn if abs(turn) * run / 4 > _STRAIGHT else 0.0
        pieces.append(ProfileSegment(a.station, b.station, a.roadway, chord - turn, 2 * turn / run))
    return pieces


def _chords(
    table: Table, rows: list[ProfileRow], pieces: list[ProfileSegment], span: tuple[float, float], unit: str
) -> list[ProfileRow]:
    """The table's rows moved onto the curves, with more between them, where the pad and the ground run straight."""
    line = AlignmentProfile(table.source, unit, *span, False, (), tuple(pieces))
    stations = [row.station for row in rows]
    found = [
        replace(row, roadway=line.elevation(row.station, before=stations[order + 1 : order + 2] == [row.station]))
        for order, row in enumerate(rows)
        if span[0] <= row.station <= span[1]
    ]
    for station, level in line.points(*span):
        order = min(max(bisect_left(stations, station), 1), len(rows) - 1)
        back, ahead = rows[order - 1 : order + 1]
        if min(abs(station - back.station), abs(ahead.station - station)) > 1e-4 * length_size(unit):
            share = (station - back.station) / (ahead.station - back.station)
            pad, ground = (
                None if a is None or b is None else a + share * (b - a)
                for a, b in ((back.pad, ahead.pad), (back.ground, ahead.ground))
            )
            found.append(ProfileRow(station, level, pad, ground))
    return sorted(found, key=lambda row: row.station)
