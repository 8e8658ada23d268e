"""A column as a section. Two columns meet at each panel joint, so a station alone does not say which is open."""

from copestone.core.engine.layout import places
from copestone.core.engine.layout.columns import Column, column_at
from copestone.core.engine.layout.places import Place
from copestone.core.model.layout import STATION, Layout
from copestone.core.model.project import Project

_JUST_BEHIND = 0.01


def column_holding(layout: Layout, project: Project, station: float, at_its_end: bool) -> Column | None:
    return column_at(layout, project, station - _JUST_BEHIND * at_its_end)


def place_in_column(layout: Layout, project: Project, column: Column, station: float) -> Place:
    """With the slab that the column carries, and any pier at the station."""
    rows = (row for row in column.rows if abs(row[STATION] - station) < 1e-6)
    row = next(rows, None) or column.row(places.row_at(layout.profile, station))
    offsets = [pier.offset for pier in layout.piers if abs(pier.station - station) <= pier.width / 2]
    slab = places.slab_length_at(layout, column.middle, project)
    return places.place_in(column, row)._replace(slab_length=slab, pier_offset=min(offsets, default=None))


def ends_a_column(layout: Layout, project: Project, place: Place, if_both: bool) -> bool:
    """Whether `place` is the end of the column behind its station, and not the start of the one ahead."""
    behind, ahead = (column_holding(layout, project, place.station, end) for end in (True, False))
    if not behind or abs(behind.end - place.station) > 1e-6:
        return False

    def is_like(column: Column, index: int) -> bool:
        own = places.place_in(column, column.rows[index])
        return (own.section, own.reinforcement_length, own.height, own.layers) == (
            place.section,
            place.reinforcement_length,
            place.height,
            place.layers,
        )

    return not ahead or ahead is behind or (is_like(behind, -1) and (if_both or not is_like(ahead, 0)))
