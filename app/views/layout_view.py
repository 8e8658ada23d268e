"""The Layout view: elevation, plan and the strip of ratios, on one station axis."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSlider, QSplitter, QToolBar, QWidget

from copestone.app.canvas.layout_editor import LayoutEditor
from copestone.app.checker import Checker
from copestone.app.document import Document
from copestone.app.views.banner import Banner
from copestone.app.widgets import Readout, column, holding, named, row
from copestone.core.calc.subjects import Subject
from copestone.core.figures.layout import LAYOUT_FIGURES, StationRange, whole
from copestone.core.model.part import Path
from copestone.core.units.format import number
from copestone.core.units.registry import FT

_STEPS_TO_DOUBLE = 10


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
        self.setLayout(column(top, self.drawings, grows=self.drawings, gap=0))
        for editor in self.editors:
            editor.refused.connect(self.banner.warn)
            editor.panned.connect(self.pan)
            editor.zoomed.connect(self.magnify)
            editor.stretched.connect(self._stretched)
            editor.hovered.connect(self._mark)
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
        self.span = self.span._replace(points=self.width() - 72, tall=self.elevation.height() - 10)
        self.elevation.stretch = 2 ** (self.stretch.value() / _STEPS_TO_DOUBLE)
        for editor, figure in zip(self.editors, LAYOUT_FIGURES, strict=True):
            drawing = figure(layout, document.project, self.checker.results, self.span, document.system)
            editor.show_drawing(drawing, refit=not document.dragging)
        view = self.elevation.view
        self._scale.say(f"Vertical scale × {number(abs(view.y_scale / view.x_scale), 2)}")

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
