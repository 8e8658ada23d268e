"""The service bearing pressure along a wall, which the geotechnical engineer needs for settlement."""

from collections.abc import Iterator

from reportlab.platypus import Flowable

from copestone.core.calc.steps import Tabulation
from copestone.core.engine.layout.column_checks import check_place
from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.layout.places import Place, place_on, places_of, rows_within
from copestone.core.engine.wall.external import SERVICE_BEARING
from copestone.core.model.layout import Layout
from copestone.core.model.project import Project
from copestone.core.report import wording
from copestone.core.report.page.tables import room_for, table
from copestone.core.report.sheets.calculation.working import title_bar
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.units import dimensions as dim

_TITLE = "Bearing pressure (Service I), where each length of reinforcement is tallest"
_COLUMNS = (
    ("Station", dim.STATION),
    ("Section", None),
    ("Height", dim.LENGTH),
    ("Reinforcement length", dim.LENGTH),
    ("Pressure", dim.BEARING),
)


def _places(layout: Layout, project: Project) -> Iterator[Place]:
    if layout.is_level:
        yield from (place for column in columns_of(layout, project) for place in places_of(column))
    else:
        for zone in layout.zones:
            yield from (place_on(row, zone) for row in rows_within(layout.profile, zone.start, zone.end))


def service_pressures(printed: Printed) -> list[tuple[float, str, float, float, float]]:
    """The rows of the table. A section alone gives its own as a finding."""
    if not printed.places:
        return []
    project, rows = printed.project, []
    by_height = sorted(_places(printed.places.layout, project), key=lambda place: place.height or 0.0)
    tallest = {(place.section, place.reinforcement_length): place for place in by_height if place.height}
    for place in sorted(tallest.values(), key=lambda place: place.station):
        wall = project.section(place.section).wall
        if wall and (found := check_place(project)(place._replace(station=0.0)).values.get("wall.service_pressure")):
            length = place.reinforcement_length or wall.reinforcement_length
            rows.append((place.station, place.section, place.height or 0.0, length, found.value))
    return rows


def service_story(printed: Printed) -> list[Flowable]:
    if not (rows := service_pressures(printed)):
        return []
    heads, cells = wording.tabulated(Tabulation(_TITLE, _COLUMNS, rows), printed.system)
    return [room_for(len(rows) + 1), title_bar(_TITLE, SERVICE_BEARING.source), table(heads, cells, (0, 1), snug=True)]
