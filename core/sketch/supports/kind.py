"""What a kind of support provides. The rest of the program asks this record, and never which kind it has.

The barrier's cage and checks are built on these answers, so a record cannot call them back: it is handed what it needs.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import ClassVar, Generic, NamedTuple, TypeVar

from copestone.core.calc.results import Results
from copestone.core.calc.subjects import Component, Region
from copestone.core.model.barrier import Barrier
from copestone.core.model.fields import Outline, Point
from copestone.core.model.part import Part, Path
from copestone.core.model.section import Section
from copestone.core.model.supports import Support
from copestone.core.sketch import polygon
from copestone.core.sketch.polygon import rectangle
from copestone.core.sketch.rebar.collector import BarCollector
from copestone.core.sketch.shaping.handle import Handle, SizeHandle
from copestone.core.sketch.shaping.stretch import Stretch
from copestone.core.sketch.solids import Solid
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, IN

P = TypeVar("P", bound=Support)

# Soil and ground lines are drawn out to here.
FAR = 400 * FT


class Piece(NamedTuple):
    """A filled outline in the drawing. `tag` names it for highlighting and, if it is concrete, for its DXF layer."""

    outline: Outline
    style: str
    tag: str = ""


class DimensionLine(NamedTuple):
    """The named size `key`, drawn along `axis`, `offset` points beyond the coordinate `clear`."""

    key: str
    start: Point
    end: Point
    axis: str
    clear: float
    offset: float


class SupportConcrete(NamedTuple):
    """What the barrier's bars are embedded in. `cover` is that at the face toward which they run."""

    strength: float
    cover: float


class Demand(NamedTuple):
    """What a yielding barrier applies to its support: a `moment` and a `force`, each per length, over a `length`."""

    region: Region
    moment: float
    force: float
    length: float


class SupportKind(ABC, Generic[P]):
    """One section's support. A new kind must give `field`, `component`, `letter`, `start`, `pieces` and `concrete`."""

    # Its field in `Section`.
    field: ClassVar[str]
    # Its title, and the name under which its checks and quantities are listed.
    component: ClassVar[Component]
    # The first letter of its bar marks.
    letter: ClassVar[str]
    # The tags of its `pieces`, where these are not just its component's key.
    piece_tags: ClassVar[tuple[str, ...]] = ()
    # The inputs that are named sizes, by their path in the part. A fix for one of its `check`s tries each larger.
    sizes: ClassVar[Mapping[Path, str]] = {}
    # The bar list's name for each field of longitudinal bars, where the title and the field's label will not do.
    bar_names: ClassVar[Mapping[str, str]] = {}
    # Why a size is refused, by the place at which `verify` finds fault.
    refusals: ClassVar[Mapping[str, str]] = {}
    # Whether it is part of another structure, into which its bars continue and whose quantities it belongs to.
    continues: ClassVar[bool] = False
    # Whether its own checks limit the spacing of its transverse bars.
    limits_spacing: ClassVar[bool] = False

    def __init__(self, section: Section, barrier: Barrier, part: P) -> None:
        self.section, self.barrier, self.part = section, barrier, part

    # Starting values

    @classmethod
    @abstractmethod
    def start(cls, barrier: Barrier) -> P:
        """The part as it is first added under `barrier`."""

    def start_of(self, name: str) -> Part | None:
        """The optional part `name` inside it as it is first added. None leaves that part its own defaults."""
        return None

    # Concrete

    @abstractmethod
    def pieces(self) -> tuple[Piece, ...]:
        """Its concrete, beginning with the piece that the barrier stands on."""

    def outlines(self) -> tuple[Outline, ...]:
        return tuple(piece.outline for piece in self.pieces())

    @abstractmethod
    def concrete(self) -> SupportConcrete: ...

    def surface_level(self) -> float:
        """The level of its top in front of the barrier."""
        return polygon.base_corners(self.barrier.corners)[1][1]

    def without_wall(self) -> P:
        """The part, holding anything that it would otherwise read from the section's wall."""
        return self.part

    def verify(self, system: System) -> None:
        """Raises an InputError if it is unusable, although each of its values is in range."""
        return

    # Bars

    def add_bars(self, bars: BarCollector, concrete: Solid, end: bool) -> None:
        """Those of an interior or an end segment. `concrete` is the shape of barrier and support together."""
        return

    def for_bars(self) -> P:
        """The part with only what its bars depend on, so that equal cages are laid out once."""
        return self.without_wall()

    def bar_cover(self) -> float:
        return self.concrete().cover

    def coating(self) -> str:
        return str(getattr(self.part, "coating", "uncoated"))

    def cut_length(self, source: Path) -> float | None:
        """The length of longitudinal bars that are placed once at each joint. None for those that are continuous."""
        return None

    def end_length(self) -> float | None:
        """How far its end bars extend, if that is to be noted on the drawing."""
        return None

    # Checks

    def check(self, results: Results, demand: Demand) -> None:
        """Called once for each region. A kind whose methods need the engine is listed in `engine/supports.py`."""
        subject = self.component.check("strength", "Strength").at(demand.region)
        results.incomplete(subject, "The program has no method for this kind of support.")

    def missing_links(self) -> dict[str, str]:
        """What it lacks of the load path, by the link's field in `ByOthers`."""
        return {}

    # Editing

    def drawn_sizes(self) -> dict[str, Stretch]:
        """Named sizes that are measured from the outlines, unlike its `sizes`."""
        return {}

    def handles(self, sized: SizeHandle) -> Iterable[Handle[Section]]:
        return ()

    def margins(self) -> dict[str, float]:
        """The room that is left before each limit, by what would happen. A new size may not use up more."""
        return {}

    def verify_resized(self, before: Section) -> None:
        """Raises an InputError if a new size has changed something that it must not."""
        return

    def locks(self) -> dict[str, str]:
        """What its search in `design/sizing` may change, by key, with its label. Sizing leaves other kinds alone."""
        return {}

    # Drawing

    def view_title(self) -> str:
        """The name of the zoom that shows it."""
        return self.component.group

    def dimensions(self) -> Iterable[DimensionLine]:
        return ()

    def surroundings(self) -> Iterable[Piece]:
        """What is drawn behind it."""
        if not self.section.wall:
            yield Piece(rectangle(-FAR, -FAR, FAR, min(self.barrier.base, 0)), "foundation")

    def ground_lines(self) -> Iterable[Outline]:
        if not self.section.wall:
            yield (-FAR, 0), (0, 0)
        yield roadway_line(self.barrier)

    def center_lines(self) -> dict[str, Outline]:
        """By their label, each from the end at which it is labeled."""
        return {}

    def hardware(self) -> Iterable[Piece]:
        """What is drawn over the concrete, such as anchors."""
        return ()

    def points_in_view(self) -> Iterable[Point]:
        """What its zoom must show besides the concrete."""
        return [point for line in self.center_lines().values() for point in line]


def roadway_line(barrier: Barrier) -> Outline:
    return (polygon.base_corners(barrier.corners)[1][0], 0), (FAR, 0)


def base_width(barrier: Barrier) -> float:
    back, toe = polygon.base_corners(barrier.corners)
    return toe[0] - back[0]


def rectangle_under(base: Outline, left: float, right: float, depth: float) -> Outline:
    """A rectangle whose top follows the barrier's base. Its first three corners and its last are the rectangle's."""
    low = min(min(base[0][1], base[-1][1]) - depth, min(y for _, y in base) - 1 * IN)
    between = [point for point in base[::-1] if left < point[0] < right]
    if all(y == base[0][1] for _, y in base):
        between = []
    high_right, high_left = ((x, polygon.level_at(base, x)) for x in (right, left))
    return (left, low), (right, low), high_right, *between, high_left
