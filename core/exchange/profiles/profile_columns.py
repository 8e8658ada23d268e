"""Which columns of a table hold a profile: by their headings, checked against their values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from copestone.core.errors import InputError
from copestone.core.exchange.doubt import Doubt, listed
from copestone.core.exchange.profiles import headings
from copestone.core.exchange.profiles.headings import OTHER, UNKNOWN, Meaning, has_word, meaning_of
from copestone.core.exchange.profiles.profile_types import CURVE_LABELS, UNIT_FAMILY, CurveKind, ProfileColumns
from copestone.core.exchange.profiles.stations import plus_units
from copestone.core.exchange.tables.cells import unit_label
from copestone.core.exchange.tables.table import Table

_NOUNS = {"station": "station", "roadway": "roadway", "pad": "leveling pad", "ground": "ground"}
_STEEPEST_PERCENT = 25.0
# A finished grade that lies this far below the top of a wall, in feet or in meters, is in front of it.
_LOWEST_WALL = {"ft": 3.0, "m": 0.9}
_CAUTIONS = {
    ("roadway", headings.TOP_OF_WALL): "{} is taken for the roadway, since no column gives the roadway itself.",
    ("roadway", headings.EXISTING_ROAD): "{} is taken for the roadway, since no column gives a proposed one.",
    ("pad", headings.WALL_BOTTOM): "{} is taken for the leveling pad. On some plans it is the ground at the wall.",
    ("pad", Meaning("pad", 2)): "{} is taken for the top of the leveling pad, which no column gives.",
    ("ground", headings.EXISTING): "{} is taken for the ground in front of the wall, as if it will not be regraded.",
}


@dataclass(frozen=True)
class ProfileGuess:
    """`columns` is the best reading, which is not to be used unseen while there are `doubts`."""

    columns: ProfileColumns
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]


def guess_profile(
    table: Table, given: Mapping[str, int | None] | None = None, curve_kind: CurveKind | None = None
) -> ProfileGuess:
    """`given` holds the user's own choices, by the names of the fields of ProfileColumns."""
    if len(table.headers) < 2:
        raise InputError("has one column; a profile needs a station and a roadway elevation", table.source)
    return _Guesser(table, given or {}).guess(curve_kind)


def guess_profile_unit(table: Table, columns: ProfileColumns) -> str | None:
    """The unit that the headings, the cells or the spelling of the stations agree on."""
    table.check_columns(columns.roles)
    units = plus_units(table, columns.station)
    for column in (columns.station, columns.roadway, columns.pad, columns.ground):
        if column is not None:
            ends = {re.sub(r".*\d", "", table.text(row, column)[:100]) for row in range(min(table.row_count, 50))}
            units |= {unit for unit in (table.unit_hint(column), *map(unit_label, ends)) if unit in UNIT_FAMILY}
    families = {UNIT_FAMILY[unit] for unit in units}
    if len(families) != 1:
        return None
    return "usft" if "usft" in units else families.pop()


class _Guesser:
    def __init__(self, table: Table, given: Mapping[str, int | None]) -> None:
        self.table, self.found = table, dict(given)
        self.notes: list[str] = []
        self.doubts: list[Doubt] = []
        self.numeric = table.numeric_columns()
        self.meanings = {column: meaning_of(header) for column, header in enumerate(table.headers)}
        # A column that is well named but holds words is refused later, which is safer than reading another.
        self.usable = [
            column
            for column, meaning in self.meanings.items()
            if column in self.numeric
            or (meaning.role in _NOUNS and meaning.rank == 0 and table.has_header and self._is_filled(column))
            or (meaning.role in CURVE_LABELS and np.isfinite(table.rough(column)).any())
        ]

    def _is_filled(self, column: int) -> bool:
        return any(self.table.text(row, column) for row in range(min(self.table.row_count, 50)))

    def guess(self, curve_kind: CurveKind | None) -> ProfileGuess:
        self._station()
        self._set_grades_aside()
        kind = self._curve() if self.table.has_header else "length"
        if self.table.has_header:
            self._named_levels()
        else:
            self._unnamed_levels()
        station, roadway = self.found["station"], self.found["roadway"]
        assert station is not None and roadway is not None
        others = (self.found.get(role) for role in ("pad", "ground", "curve", "curve_end"))
        pad, ground, curve, curve_end = others
        columns = ProfileColumns(station, roadway, pad, ground, curve, curve_end, curve_kind or kind)
        return ProfileGuess(columns, tuple(self.notes), tuple(self.doubts))

    def _free(self, role: str = "") -> list[int]:
        """The columns that are not taken, the surest first if a role is named."""
        free = [column for column in self.usable if column not in self.found.values()]
        if not role:
            return free
        return sorted((c for c in free if self.meanings[c].role == role), key=lambda c: self.meanings[c].rank)

    def _doubt(self, role: str, cause: str) -> None:
        self.doubts.append(Doubt(f"{cause}; choose the {_NOUNS[role]} column", self.table.source, role))

    def _take(self, role: str) -> None:
        if role in self.found or not (columns := self._free(role)):
            return
        self.found[role] = best = columns[0]
        values = self.table.rough(best)
        rivals = [
            column
            for column in columns[1:]
            if self.meanings[column] == self.meanings[best]
            and not np.array_equal(self.table.rough(column), values, equal_nan=True)
        ]
        if rivals:
            self._doubt(role, f"{listed(map(self.table.name, (best, *rivals)), 'or')} could be the {_NOUNS[role]}")
        elif caution := _CAUTIONS.get((role, self.meanings[best])):
            self.notes.append(caution.format(self.table.name(best)))
        elif role == "roadway" and self.meanings[best].rank:
            self.notes.append(f"{self.table.name(best)} is taken for the roadway.")

    def _fall_back(self, role: str, likely: list[int], cause: str) -> None:
        """One likely column is a guess. Several, or none, are a doubt."""
        spare = [c for c in range(len(self.table.headers)) if c not in self.found.values()]
        if not spare:
            raise InputError(f"has no column left for the {_NOUNS[role]}", self.table.source)
        self.found[role] = column = (likely or self._free() or spare)[0]
        if len(likely) == 1:
            self.notes.append(f"No heading names the {_NOUNS[role]}, so {self.table.name(column)} is taken for it.")
        else:
            self._doubt(role, cause)

    def _station(self) -> None:
        if "station" in self.found:
            return
        spelled = [c for c in self._free() if plus_units(self.table, c) and self.meanings[c].role not in ("pvc", "pvt")]
        if spelled and not set(spelled) & set(self._free("station")):
            self.found["station"] = spelled[0]
        self._take("station")
        if "station" not in self.found:
            likely = self._free("ahead") or self._free(UNKNOWN.role) or self._free("length")
            counts = np.arange(1, min(self.table.row_count, 50) + 1)
            if len(likely) > 2 and np.array_equal(self.table.rough(likely[0], 50, spread=False), counts):
                del likely[0]  # It numbers the rows.
            self._fall_back("station", likely[:1], "no heading names the station")

    def _set_grades_aside(self) -> None:
        """“Proposed grade” may head elevations or slopes, and only the values tell which."""
        levels = [c for c in self._free() if self.meanings[c].role in ("roadway", "ground", "pad", UNKNOWN.role)]
        for column in levels:
            header, values = self.table.headers[column], self.table.rough(column)
            may_be = has_word(header, "grade") or self.meanings[column] == UNKNOWN
            if not may_be or has_word(header, headings.LEVEL) or self.table.unit_hint(column) in UNIT_FAMILY:
                continue
            if (np.abs(values) > _STEEPEST_PERCENT).any():
                continue
            others = [other for other in levels if other != column]
            is_dwarfed = has_word(header, "grade") and any((self.table.rough(other) > 200).any() for other in others)
            if is_dwarfed or any(self._is_slope_of(column, other) for other in others):
                self.meanings[column] = OTHER
                self.notes.append(f"{self.table.name(column)} holds grades, and not elevations.")
            elif headings.words_of(header) == {"grade"}:
                self.meanings[column] = OTHER

    def _is_slope_of(self, column: int, levels: int) -> bool:
        grades, x, y = (self.table.rough(c, 50, spread=False) for c in (column, self.found["station"] or 0, levels))
        with np.errstate(all="ignore"):
            slopes = np.diff(y) / np.diff(x)
            return bool(slopes.any()) and any(
                np.allclose(part / scale, slopes, rtol=0.02, atol=1e-4)
                for part in (grades[:-1], grades[1:])
                for scale in (1, 100)
            )

    def _is_blank_at_the_ends(self, column: int) -> bool:
        values = np.nan_to_num(self.table.rough(column))
        return bool(values.any() and not values[[0, -1]].any())

    def _curve(self) -> CurveKind:
        if "curve" in self.found:
            role = None if self.found["curve"] is None else self.meanings[self.found["curve"]].role
            return next((kind for kind in CURVE_LABELS if kind == role), "length")
        of_pvis = any(has_word(header, headings.PVI) for header in self.table.headers)
        kinds: tuple[CurveKind, ...] = ("length", "pvc", "k", "radius", "grade")
        for kind in kinds:
            columns = [
                column
                for column in self._free(kind) or (self._stations_of(kind) if kind == "pvc" else [])
                if kind in ("pvc", "grade")
                or self.meanings[column] == Meaning("length")
                or of_pvis
                or (self._is_blank_at_the_ends(column) and not self._free("grade"))
            ]
            if columns:
                self.found["curve"] = columns[0]
                ends = {"length": self._free("length out"), "pvc": self._stations_of("pvt")}.get(kind, [])
                if kind == "length" and not ends:  # L1 and L2
                    ends = [c for c in columns[1:] if re.search(r"(?i)(?:l|length) ?2", self.table.headers[c])]
                if kind == "length" and ends:
                    halves = (c for c in columns if re.search(r"(?i)1|in\b|before|back", self.table.headers[c]))
                    self.found["curve"] = next(halves, columns[0])
                self.found.setdefault("curve_end", ends[0] if ends else None)
                return kind
        return "length"

    def _stations_of(self, role: str) -> list[int]:
        words = headings.PVC if role == "pvc" else headings.PVT
        named = [c for c, header in enumerate(self.table.headers) if has_word(header, words)]
        return [c for c in named if self.meanings[c].role == role or plus_units(self.table, c)]

    def _named_levels(self) -> None:
        finished_ground = [c for c in self._free("ground") if self.meanings[c] == headings.FINISHED_GROUND]
        roadways = [c for c in self._free("roadway") if self.meanings[c] != headings.EXISTING_ROAD]
        if "roadway" not in self.found and finished_ground and not roadways:
            self._fall_back("roadway", finished_ground, "several columns could be the roadway")
        self._take("roadway")
        if "roadway" not in self.found:
            unknown = self._free(UNKNOWN.role)
            names = listed(map(self.table.name, unknown or self._free()))
            self._fall_back("roadway", unknown, f"no heading names the roadway{f' among {names}' if names else ''}")
        self._take("pad")
        if "ground" not in self.found and all(self.meanings[c].rank >= 2 for c in self._free("ground")):
            plain = [c for c in self._free("ground") if self.meanings[c] != headings.EXISTING]
            either = [c for c in self._free() if self.meanings[c] in (headings.FINISHED, headings.WALL_BOTTOM)]
            if not plain and (in_front := [column for column in either if self._is_in_front(column)]):
                self.found["ground"] = in_front[0]
                name = self.table.name(in_front[0])
                self.notes.append(f"{name} lies well below the roadway, so it is taken for the ground in front.")
        self._take("ground")

    def _is_in_front(self, column: int) -> bool:
        station, roadway = self.found["station"] or 0, self.found["roadway"] or 0
        unit = guess_profile_unit(self.table, ProfileColumns(station, roadway)) or "ft"
        drop = self.table.rough(roadway) - self.table.rough(column)
        return bool((drop > _LOWEST_WALL[UNIT_FAMILY[unit]]).any() and not (drop < -1).any())

    def _unnamed_levels(self) -> None:
        """After the station come the roadway, and then either curve lengths or the pad and the ground."""
        free = [column for column in self._free(UNKNOWN.role) if column > (self.found["station"] or 0)]
        guessed = [role for role in ("roadway", "pad", "ground", "curve") if role not in self.found]
        if "roadway" not in self.found:
            if free:
                self.found["roadway"] = free.pop(0)
            else:
                self._fall_back("roadway", [], "no elevations follow the stations")
        if "curve" not in self.found and (curves := [c for c in free if self._is_blank_at_the_ends(c)]):
            self.found["curve"], free = curves[0], []
        roles = [role for role in ("pad", "ground") if role not in self.found]
        lower = free[: len(roles)]
        if len(lower) == 2 and (self.table.rough(lower[0]) > self.table.rough(lower[1])).all():
            lower.reverse()  # The pad is buried.
        self.found |= dict(zip(roles, lower, strict=False))
        top = self.table.rough(self.found["roadway"] or 0)
        if "roadway" in guessed and any((self.table.rough(column) > top).any() for column in lower):
            self._doubt("roadway", "it has no headings, and its first elevations are not the highest")
        nouns = _NOUNS | {"curve": "curve length"}
        taken = [f"{self.table.name(c)} for the {nouns[r]}" for r in guessed if (c := self.found.get(r)) is not None]
        if taken:
            self.notes.append(f"The table has no headings, so it is read with {listed(taken)}.")
