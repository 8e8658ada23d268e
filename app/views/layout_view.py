"""The Layout view: elevation, plan and the strip of ratios, on one station axis."""

import math
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QSlider, QSplitter, QToolBar, QWidget

from copestone.app.canvas.layout_editor import LayoutEditor
from copestone.app.checker import Checker
from copestone.app.columns.actions import column_actions
from copestone.app.columns.bars import ParallelNote, SelectionBar
from copestone.app.columns.dialog import column_words
from copestone.app.document import Document
from copestone.app.views.banner import Banner
from copestone.app.widgets import Readout, column, holding, named, row
from copestone.core.calc.subjects import Subject
from copestone.core.engine.layout.along import Along
from copestone.core.engine.layout.column_checks import ColumnResult
from copestone.core.engine.layout.columns import Column, columns_of
from copestone.core.figures.drawing.view import room_in_axes
from copestone.core.figures.layout import LAYOUT_FIGURES, StationRange, whole
from copestone.core.model.layout import STATION, Layout
from copestone.core.model.part import Path
from copestone.core.units.format import number
from copestone.core.units.registry import FT

_STEPS_TO_DOUBLE = 10
# How far, in points, a symbol may stand from the column that it marks.
_PATCH_ROOM = 16


class _Drawn(NamedTuple):
    span: StationRange
    layout: Layout
    columns: tuple[Column, ...]


def _severity(result: ColumnResult) -> tuple[bool, bool, float]:
    return result.status == "fail", result.status != "pass", math.inf if result.ratio is None else result.ratio


def _reshaped(before: _Drawn, now: _Drawn) -> tuple[float, float] | None:
    """The stations between which a dragged profile point changed a level wall. None if it may be anywhere."""
    old, new = before.layout.profile, now.layout.profile
    if before.span != now.span or old is new or len(old) != len(new) or not 0 < len(now.columns) == len(before.columns):
        return None
    moved = [index for index, (was, row) in enumerate(zip(old, new, strict=True)) if was is not row]
    if not moved:
        return None
    stations = [new[max(moved[0] - 1, 0)][STATION], new[min(moved[-1] + 1, len(new) - 1)][STATION]]
    # Columns that are built again are mostly the same, unless the pad's steps have all moved.
    for was, one in zip(before.columns, now.columns, strict=True):
        if was is not one and (was.pad, was.courses, was.bay.datum) != (one.pad, one.courses, one.bay.datum):
            stations += one.start, one.end
    room = now.columns[0].width + _PATCH_ROOM * now.span.point
    return min(stations) - room, max(stations) + room


class LayoutView(QWidget):
    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.document, self.checker = document, checker
        self.elevation = LayoutEditor(document, "Elevation", levels=True)
        self.plan, self.strip = LayoutEditor(document, "Plan"), LayoutEditor(document, "Demand/capacity ratio")
        self.editors = (self.elevation, self.plan, self.strip)
        self.span = StationRange(0, 1, 1)
        self._fitted_to: tuple[Path, float, float] | None = None
        self._highlighted: float | None = None
        self.drawings = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=3)
        for editor, share in zip(self.editors, (5, 2, 3), strict=True):
            self.drawings.addWidget(editor)
            self.drawings.setStretchFactor(self.drawings.count() - 1, share)
        self.drawings.setSizes([500, 170, 280])
        self.banner = Banner(self.elevation)
        self.tool_bar = QToolBar()
        self.stretch = named(QSlider(Qt.Orientation.Horizontal), "Vertical scale")
        self.stretch.setRange(-40, 40)
        self.stretch.setFixedWidth(90)
        self.stretch.valueChanged.connect(self.refresh)
        self._scale = Readout()
        self._scale.setFixedWidth(self.fontMetrics().horizontalAdvance("Vertical scale × 0.000"))
        top = holding(row(self.tool_bar, self._scale, self.stretch, grows=self.tool_bar))
        self.selection_bar, self.parallel_note = SelectionBar(document, self.open_selected), ParallelNote(document)
        self.setLayout(column(top, self.selection_bar, self.parallel_note, self.drawings, grows=self.drawings, gap=0))
        self._anchor: Column | None = None
        self._drawn: _Drawn | None = None
        for editor in self.editors:
            editor.refused.connect(self.banner.warn)
            editor.panned.connect(self.pan)
            editor.zoomed.connect(self.magnify)
            editor.stretched.connect(self._stretched)
            editor.hovered.connect(self._mark)
            editor.column_clicked.connect(self._choose)
            editor.column_menu_opening.connect(self._offer)
            document.selected.connect(editor.update)
        document.selected.connect(self.selection_bar.refresh)
        checker.changed.connect(self.refresh)
        document.replaced.connect(self.fit)
        document.settled.connect(lambda: self.banner.warn(""))

    def fit(self) -> None:
        self._fitted_to = None
        self.stretch.setValue(0)
        self.refresh()

    def pan(self, along: float) -> None:
        self._look(self.span.start + along, self.span.end + along)

    def magnify(self, factor: float, about: float | None = None) -> None:
        start, end, *_ = self.span
        about = (start + end) / 2 if about is None else about
        factor = min(factor, (end - start) / (10 * FT))
        self._look(about + (start - about) / factor, about + (end - about) / factor)

    def highlight(self, subject: Subject | None) -> None:
        """Marks the station at which a check governs, and brings it into view."""
        check = self.checker.results.checks.get(subject.id) if subject else None
        self._highlighted = x = check.station if check else None
        self._mark(None)
        if x is not None and not self.span.start <= x <= self.span.end:
            self.pan(x - (self.span.start + self.span.end) / 2)

    def _choose(self, clicked: Column, extending: bool) -> None:
        """Shift selects from the column that was clicked before, and opens nothing."""
        selection, anchor = self.document.selection, self._anchor
        if not extending or not selection:
            self._anchor, ends = clicked, (clicked.start, clicked.end)
        else:
            ends = (anchor.start, anchor.end) if anchor and selection[0] < anchor.middle < selection[1] else selection
        self.document.select((min(ends[0], clicked.start), max(ends[1], clicked.end)))
        if not extending:
            self.open_selected()

    def _offer(self, clicked: Column, menu: QMenu) -> None:
        """A right-click outside the selection selects the column there."""
        document = self.document
        if clicked.index not in (one.index for one in document.chosen_columns):
            document.select((clicked.start, clicked.end))
        menu.addSeparator()
        menu.addAction(column_words(document.chosen_columns, document.system)).setEnabled(False)
        for action in column_actions(self, document):
            menu.addAction(action.text, action.run).setEnabled(action.enabled)
        menu.addSeparator()

    def open_selected(self) -> None:
        """Opens the worst of the selected columns, at the edge that governs."""
        chosen, along = self.document.chosen_columns, self.checker.results.detail(Along)
        indexes = {one.index: one for one in chosen}
        results = [result for result in along.columns if result.column.index in indexes] if along else []
        if worst := max(results, key=_severity, default=None):
            self.document.look_at_column(indexes[worst.column.index], worst.place.station)
        elif chosen:
            self.document.look_at_column(chosen[0], chosen[0].start)

    def _look(self, start: float, end: float) -> None:
        if layout := self.document.layout:
            first, last, *_ = whole(layout, 0)
            length = min(end - start, last - first)
            start = min(max(start, first), last - length)
            self.span = StationRange(start, start + length, 0)
            self.refresh()

    def _stretched(self, factor: float) -> None:
        self.stretch.setValue(self.stretch.value() + round(_STEPS_TO_DOUBLE * math.log2(factor)))

    def _mark(self, x: float | None) -> None:
        for editor in self.editors:
            editor.mark(self._highlighted if x is None else x)

    def refresh(self) -> None:
        document, layout = self.document, self.document.layout
        if not layout or document.subject.place or not self.isVisible():
            return
        if self._fitted_to != (extent := (document.subject.path, layout.start, layout.end)):
            self._fitted_to, self.span, self._highlighted = extent, whole(layout, 0), None
        columns, dragging = columns_of(layout, document.project), document.dragging
        if not dragging:
            self._show_bars(layout, bool(columns))
        self.elevation.stretch = stretch = 2 ** (self.stretch.value() / _STEPS_TO_DOUBLE)
        across, up = room_in_axes(self.width(), self.elevation.height())
        held = self.elevation.heights if dragging and columns else None
        self.span = span = self.span._replace(points=across if columns else self.width(), tall=up * stretch, held=held)
        before, self._drawn = self._drawn, _Drawn(span, layout, columns)
        part = _reshaped(before, self._drawn) if before and dragging else None
        if part and all(editor.has_its_picture for editor in self.editors):
            room = (part[1] - part[0]) / 4
            span = span._replace(part=(max(part[0] - room, span.start), min(part[1] + room, span.end)))
        for editor, figure in zip(self.editors, LAYOUT_FIGURES, strict=True):
            drawing = figure(layout, document.project, self.checker.results, span, document.system)
            editor.show_drawing(drawing, not dragging, span.part and part)
        view = self.elevation.view
        self._scale.say(f"Vertical scale × {number(abs(view.y_scale / view.x_scale), 2)}")

    def _show_bars(self, layout: Layout, has_columns: bool) -> None:
        project = self.document.project
        has_a_wall = any(project.section(zone.section).wall for zone in layout.zones)
        self.parallel_note.setVisible(has_a_wall and not layout.is_level)
        self.selection_bar.setVisible(has_columns)
        self.selection_bar.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
