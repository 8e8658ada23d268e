"""Where along a wall each check governs, and on which side of a step."""

import math

from copestone.core.calc.results import Check
from copestone.core.engine.layout.along import Along, full_place
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.engine.layout.places import Place, embedment, height, place_in, row_at, section_at
from copestone.core.model.layout import STATION, Layout
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.units.format import station

SIDES = "At a step, a joint or a zone's end, “back” is the side toward the lower stations, and “ahead” the other."
_NEAR = 1e-6


class GoverningPlaces:
    def __init__(self, layout: Layout, project: Project, along: Along) -> None:
        self.layout, self.project, self.places = layout, project, along.places
        self._columns = columns_of(layout, project)

    def whole(self, place: Place) -> Place:
        return full_place(self.layout, place, self.project)

    def section(self, place: Place) -> Section:
        return section_at(self.whole(place), self.project)

    def label(self, check: Check) -> str:
        """Such as “13+50 ahead”."""
        if check.station is None:
            return ""
        side = self._side(place) if (place := self.places.get(check.id)) else ""
        return f"{station(check.station, self.project.units)} {side}".strip()

    def column(self, place: Place) -> tuple[Column, str] | None:
        """The column whose layers a place has, and its "start" or "end" edge or neither. Two share each panel joint."""
        for column in self._columns if place.layers is not None else ():
            for row in column.rows if column.start - _NEAR <= place.station <= column.end + _NEAR else ():
                own = place_in(column, row)
                same = own.layers == place.layers and own.reinforcement_length == place.reinforcement_length
                if same and own.height == place.height and abs(row[STATION] - place.station) < _NEAR:
                    return column, "start" if row is column.rows[0] else "end" if row is column.rows[-1] else ""
        return None

    def _side(self, place: Place) -> str:
        layout, at = self.layout, place.station
        if place.height is None or not layout.start + _NEAR < at < layout.end - _NEAR:
            return ""
        if found := self.column(place):
            return {"start": "ahead", "end": "back", "": ""}[found[1]]
        fits = [side for side in ("back", "ahead") if self._stands(place, side == "ahead")]
        return fits[0] if len(fits) == 1 else ""

    def _stands(self, place: Place, ahead: bool) -> bool:
        """Whether the wall just to one side of the place's station has its height, embedment, section and length."""
        row, near = row_at(self.layout.profile, place.station, ahead), place.station + (1e-4 if ahead else -1e-4)
        zones = [
            (zone.section, zone.reinforcement_length) for zone in self.layout.zones if zone.start <= near <= zone.end
        ]
        sizes = ((height(row), place.height), (embedment(row), place.embedment))
        alike = all(math.isclose(own or 0, theirs or 0, abs_tol=0.01) for own, theirs in sizes)
        return alike and (place.section, place.reinforcement_length) in zones
