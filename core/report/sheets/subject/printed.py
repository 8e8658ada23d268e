"""A section or a wall as the sheets print it."""

from collections import defaultdict
from dataclasses import dataclass, field

from copestone.core.calc.results import Check, Results
from copestone.core.engine.layout.places import Place
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.report.options import SheetLength
from copestone.core.report.page.references import Anchor, PageAnchors
from copestone.core.report.sheets.subject.stations import GoverningPlaces
from copestone.core.units.dimensions import System


@dataclass
class Printed:
    """A wall has its `places`, and every section that stands along it. A section has only itself."""

    name: str
    project: Project
    results: Results
    sections: list[Section]
    length: SheetLength
    places: GoverningPlaces | None = None
    anchors: PageAnchors = field(default_factory=lambda: defaultdict(Anchor))

    @property
    def kind(self) -> str:
        return "Wall" if self.places else "Section"

    @property
    def title(self) -> str:
        return f"{self.kind} “{self.name}”"

    @property
    def system(self) -> System:
        return self.project.units

    def station(self, check: Check) -> str:
        return self.places.label(check) if self.places else ""

    def place(self, check: Check) -> Place | None:
        return self.places.places.get(check.id) if self.places else None

    def section_of(self, check: Check) -> Section | None:
        """The section as it was checked."""
        if not self.places:
            return self.sections[0]
        place = self.place(check)
        return self.places.section(place) if place else None
