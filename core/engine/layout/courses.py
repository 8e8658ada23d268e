"""The level courses of one column: their elevations, the top row, and each one's product and count."""

import math
from bisect import bisect_left
from typing import NamedTuple

from copestone.core.engine.layout.obstructions import Obstacle, skew_past, tie_stations
from copestone.core.engine.layout.profile import ProfilePoint
from copestone.core.model.facing import FacingSystem
from copestone.core.model.layout import ROADWAY, ColumnRun, RunLayer
from copestone.core.model.materials import Product

_TOLERANCE = 1e-6
# A spacing typed as 1.33 ft or 1.667 ft means a whole count, and must not gain a strip by its rounding.
_ROUNDING = 0.005


class Course(NamedTuple):
    """One level layer of a column. `count` is its ties, of which `lost` take no strip; a geosynthetic counts as one.

    `skews` has an entry for each tie, in order of station, wherever an obstruction changes any: its angle in plan, or
    None if it is lost. `spacing` is the length of wall that one straight strip carries (None for a geosynthetic), and
    `reach` is how far the most skewed strip reaches behind the facing (None if none is skewed).
    """

    elevation: float
    product: str
    count: int  # type: ignore[assignment]
    spacing: float | None
    is_top_row: bool = False
    skews: tuple[float | None, ...] = ()
    reach: float | None = None

    @property
    def lost(self) -> int:
        return self.skews.count(None)

    @property
    def skewed(self) -> int:
        return sum(map(bool, self.skews))

    @property
    def placed(self) -> int:
        """The strips or mats that are installed."""
        return self.count - self.lost


class CourseRules(NamedTuple):
    """What a section gives its columns. Depths are below the roadway.

    Ties keep their clearance below `clear`, and the first layer should be no deeper than `deepest`. `layers` holds
    the depth, product and spacing of each of the section's own, and `products` all of the project's. `from_the_pad`
    says that the section measures strata or floods from its pad.
    """

    section: str
    underside: float
    clear: float
    deepest: float
    facing_top: float
    embedment: float | None
    layers: tuple[tuple[float, str, float | None], ...]
    products: tuple[Product, ...]
    from_the_pad: bool = False

    def product(self, name: str) -> Product:
        return next(product for product in self.products if product.name == name)


class Bay(NamedTuple):
    """All that decides a column, besides its run. `rows` are the profile's. Pads step from `datum`."""

    index: int  # type: ignore[assignment]
    start: float
    end: float
    zone: int
    length: float
    rows: tuple[ProfilePoint, ...]
    datum: float
    facing: FacingSystem
    rules: CourseRules
    obstacles: tuple[Obstacle, ...]


def highest_tie(bay: Bay) -> float:
    """The elevation above which a tie would be too near the slab, somewhere across the column."""
    return min(row[ROADWAY] for row in bay.rows) - bay.rules.clear - bay.facing.clearance


def courses_of(bay: Bay, pad: float, length: float, run: ColumnRun | None) -> tuple[Course, ...]:
    """Top first."""
    facing, layers = bay.facing, bay.rules.layers
    if not layers:
        return ()
    ceiling, lowest = highest_tie(bay), pad + facing.first_course
    count = math.floor((ceiling - lowest) / facing.course_spacing + _TOLERANCE) + 1
    levels = [lowest + index * facing.course_spacing for index in reversed(range(count))]
    top_row = _top_row(bay, levels[0], ceiling, run.top_row if run else None)
    roadway = (bay.rows[0][ROADWAY] + bay.rows[-1][ROADWAY]) / 2
    courses, nearest = [], 0
    chosen: dict[tuple[int, int], tuple[Product, int]] = {}
    for number, level in enumerate(levels if top_row is None else [top_row, *levels], 1):
        while nearest + 1 < len(layers) and 2 * (roadway - level) > layers[nearest][0] + layers[nearest + 1][0] + 1e-6:
            nearest += 1
        setting = run.setting(number) if run else None
        if (key := (nearest, id(setting))) not in chosen:
            chosen[key] = _ties(bay, *layers[nearest][1:], setting)
        product, ties = chosen[key]
        spacing = (bay.end - bay.start) / ties if product.is_steel else None
        course = Course(level, product.name, ties, spacing, level == top_row)
        courses.append(_obstructed(course, bay, product, length) if bay.obstacles else course)
    return tuple(courses)


def _top_row(bay: Bay, course: float, ceiling: float, depth: float | None) -> float | None:
    """It stands as near as the rules allow to the section's first layer, or to `depth` below the slab."""
    facing, rules = bay.facing, bay.rules
    roadway = max(row[ROADWAY] for row in bay.rows)
    deepest, floor = roadway - rules.deepest, course + facing.top_row_gap
    if (depth is None and course >= deepest - _TOLERANCE) or floor > ceiling + _TOLERANCE:
        return None
    wanted = roadway - (rules.layers[0][0] if depth is None else rules.underside + depth)
    if not facing.is_block:
        return min(max(wanted, deepest, floor), ceiling)
    beds = (course + facing.height * index for index in range(1, math.ceil(facing.course_spacing / facing.height)))
    fitting = [bed for bed in beds if floor - _TOLERANCE <= bed <= ceiling + _TOLERANCE]
    return min(fitting, key=lambda bed: (max(deepest - bed - _TOLERANCE, 0), abs(bed - wanted)), default=None)


def _ties(bay: Bay, name: str, spacing: float | None, setting: RunLayer | None) -> tuple[Product, int]:
    product, width = bay.rules.product(setting.product if setting and setting.product else name), bay.end - bay.start
    if setting and setting.count and product.is_steel:
        return product, setting.count
    allowed = bay.facing.counts_of(product, width)
    return product, allowed[min(bisect_left(allowed, count_for(width, spacing)), len(allowed) - 1)]


def count_for(width: float, spacing: float | None) -> int:
    """The fewest strips in `width` that are no farther apart than `spacing`."""
    return math.ceil(width / spacing * (1 - _ROUNDING)) if spacing else 1


def _obstructed(course: Course, bay: Bay, product: Product, length: float) -> Course:
    """Only strips can be skewed. A skewed one resists cos θ of its force, and reaches cos θ of its length."""
    met = [obstacle for obstacle in bay.obstacles if obstacle.bottom <= course.elevation <= obstacle.top]
    if not met:
        return course
    width = bay.end - bay.start
    breadth = product.breadth if product.is_steel else width
    limit = bay.facing.skew_limit if product.kind.endswith("strip") else 0.0
    skews = tuple(skew_past(met, tie, breadth, length, limit) for tie in tie_stations(bay.start, bay.end, course.count))
    if all(skew == 0 for skew in skews):
        return course
    shares = [math.cos(skew) for skew in skews if skew is not None]
    return course._replace(
        skews=skews,
        spacing=width / sum(shares) if shares else None,
        reach=length * min(shares) if any(skews) else None,
    )
