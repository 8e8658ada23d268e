"""A plan sheet's border and title block."""

import datetime
from typing import NamedTuple

from copestone.core.figures.drawing.marks import Bounds
from copestone.core.figures.plans.plate import BODY, LINE_PITCH, SMALL, TITLE, Emblem, Linework, Plate
from copestone.core.model.fields import Point
from copestone.core.model.project import Project
from copestone.core.sketch.polygon import rectangle
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.storage.revisions import revision_label
from copestone.core.version import VERSION

PAPERS: dict[str, Point] = {"11x17": (17 * 72.0, 11 * 72.0), "A3": (420 / 25.4 * 72, 297 / 25.4 * 72)}
# The left margin is for binding.
_BINDING, _MARGIN, _ROW, _INSIDE = 48.0, 24.0, 22.0, 12.0


class Standing(NamedTuple):
    """What every sheet says of the design. `alarm` is blank if it passes."""

    alarm: str
    words: str


def drawing_area(size: Point) -> Bounds:
    return _BINDING + _INSIDE, _MARGIN + 3 * _ROW + _INSIDE, size[0] - _MARGIN - _INSIDE, size[1] - _MARGIN - _INSIDE


class Border:
    def __init__(self, project: Project, size: Point, standing: Standing) -> None:
        self.project, self.size, self.standing = project, size, standing
        self.revision = revision_label(project)
        self.foot = f"Copestone {VERSION} · inputs {project_fingerprint(project)} · plotted {datetime.date.today()}"

    def draw(self, plate: Plate, title: str, number: int, count: int, paper: str) -> None:
        block, (alarm, words) = self.project.title_block, self.standing
        left, low, right, high = _BINDING, _MARGIN, self.size[0] - _MARGIN, self.size[1] - _MARGIN
        top = low + 3 * _ROW
        plate.add(Linework("area", rectangle(left, low, right, high), "border", "BORDER"))
        plate.rule((left, top), (right, top), style="border", layer="BORDER")
        plate.write((left, low - 8), self.foot, SMALL, style="muted", layer="TITLE-BLOCK")
        edges = [left + share * (right - left) for share in (0, 0.13, 0.34, 0.44, 0.56, 0.63, 0.87, 1)]

        def cell(column: int, row: int, rows: int = 1) -> Bounds:
            return edges[column], top - (row + rows) * _ROW, edges[column + 1], top - row * _ROW

        if block.logo:
            plate.add(Emblem([(left + 5, low + _ROW + 4), (edges[1] - 5, top - 4)], block.logo))
        _field(plate, cell(0, 2) if block.logo else cell(0, 0, 3), "Firm", block.firm, TITLE)
        if alarm:
            _field(plate, cell(1, 0), "Design status", alarm, TITLE, "fault")
            _field(plate, cell(1, 1, 2), "", words, BODY, "fault")
        else:
            _field(plate, cell(1, 0, 3), "Design status", words)
        _field(plate, cell(2, 0, 3), "Engineer's seal", "")
        people = (
            ("Designed by", block.designed_by, block.designed_on),
            ("Checked by", block.checked_by, block.checked_on),
        )
        for row, (label, name, date) in enumerate(people):
            _field(plate, cell(3, row), label, name)
            _field(plate, cell(4, row), "Date", date)
        _field(plate, (*cell(3, 2)[:2], *cell(4, 2)[2:]), "Revision", self.revision)
        _field(plate, cell(5, 0), "Project", self.project.name, TITLE)
        _field(plate, cell(5, 1, 2), "Sheet title", title, 1.2 * TITLE)
        _field(plate, cell(6, 0), "Project number", block.number)
        _field(
            plate,
            cell(6, 1),
            f"Scale, on {paper.replace('x', ' × ')} paper",
            plate.scale.words if plate.scale else "None",
        )
        _field(plate, cell(6, 2), "Sheet", f"{number} of {count}", TITLE)


def _field(plate: Plate, box: Bounds, label: str, value: str, size: float = BODY, style: str = "ink") -> None:
    """What is too long for its box is set smaller, and then cut short."""
    left, low, right, high = box
    plate.add(Linework("line", [*rectangle(*box), (left, low)], "thin", "TITLE-BLOCK"))
    plate.write((left + 3, high - 4.5), label, 5, style="muted", layer="TITLE-BLOCK")
    high -= 8 if label else 1
    for tried in (size, min(size, BODY), 5):
        lines = plate.wrapped(" ".join(value.split()), right - left - 14, tried)
        if len(lines) <= (most := int((high - low) / (tried * LINE_PITCH))):
            break
    else:
        lines = [*lines[: most - 1], f"{lines[most - 1]}…"]
    for index, line in enumerate(lines):
        y = (low + high) / 2 + ((len(lines) - 1) / 2 - index) * tried * LINE_PITCH
        plate.write((left + 4, y), line, tried, style=style, layer="TITLE-BLOCK")
