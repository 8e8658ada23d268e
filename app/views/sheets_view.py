"""The Sheets view. What it shows, prints and exports is one PDF."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QColor, QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtWidgets import QSpinBox, QWidget

from copestone.app import printing
from copestone.app.document import Document, Focus
from copestone.app.tasks import Task
from copestone.app.views.sheet_options import SheetChoices
from copestone.app.widgets import Busy, PlainLabel, button, column, holding, named, row, sentence
from copestone.core.model.project import Project
from copestone.core.report.options import SheetOptions


class _MadeSheets(NamedTuple):
    project: Project
    only: Focus | None
    options: SheetOptions
    pdf: bytes


class _DimmingOverlay(QWidget):
    """It lies over pages that are out of date."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            color = QColor(self.palette().window().color())
            color.setAlphaF(0.9)
            painter.fillRect(self.rect(), color)


class SheetsView(QWidget):
    def __init__(self, document: Document, commands: Mapping[str, Callable[[], object]]) -> None:
        super().__init__()
        self.document = document
        self.task, self._state = Task(self), PlainLabel(hue="incomplete")
        self.task.refused.connect(self._refuse)
        document.replaced.connect(self._forget)
        self._made: _MadeSheets | None = None
        self.pdf = printing.Pdf(self)
        self.pages = QPdfView(self)
        self.pages.setAccessibleName("Calculation sheets")
        self.pages.setDocument(self.pdf)
        self.pages.setPageMode(QPdfView.PageMode.MultiPage)
        self._overlay = _DimmingOverlay()
        self.pages.setLayout(column(self._overlay))
        self.fit()
        self.choices = SheetChoices(document)
        self.choices.changed.connect(self.refresh)
        self._page = named(QSpinBox(minimum=1, prefix="Page "), "Page")
        self._page.setKeyboardTracking(False)
        self._page.valueChanged.connect(self._go)
        self.pages.pageNavigator().currentPageChanged.connect(lambda page: self._page.setValue(page + 1))
        additions = button("Notes…", commands["notes"]), button("Confirm values…", commands["confirm"])
        outputs = button("Export PDF…", commands["export"]), button("Print…", commands["print"])
        bar = column(self.choices, row(self._page, *additions, None, *outputs), margin=4, gap=4)
        again = button("Update the sheets", self.refresh)
        again.hide()
        self.task.running_changed.connect(again.hide)
        self.task.canceled_by_user.connect(again.show)
        self._progress = holding(row(self._state, again, Busy(self.task), grows=self._state, margin=4))
        self.setLayout(column(bar, self._progress, self.pages, grows=self.pages, gap=0))
        self._pause = QTimer(self, singleShot=True, interval=250)
        self._pause.timeout.connect(self.refresh)
        document.settled.connect(self._outdated)

    @property
    def current(self) -> bytes | None:
        """The PDF on view, if it is up to date."""
        made, chosen = self._made, (self.choices.only, self.choices.options)
        is_current = made and made.project is self.document.committed and (made.only, made.options) == chosen
        return made.pdf if made and is_current else None

    def _forget(self) -> None:
        self._made = None
        self.pdf.close()

    def _refuse(self, cause: str) -> None:
        self._forget()
        self._state.say(sentence(cause), "fail")

    def _outdated(self) -> None:
        if self.current:
            self.refresh()
        elif self.isVisible():
            self.task.cancel()
            self._say_outdated()
            self._pause.start()

    def _say_outdated(self) -> None:
        self._state.say("These sheets are out of date." if self._made else "The sheets are not ready.", "incomplete")
        self._progress.show()
        self._overlay.setVisible(True)

    def refresh(self) -> None:
        # Undo can make the pages on view current again, and then no other project's may replace them.
        self.task.cancel()
        self.choices.read_library()
        self._progress.setVisible(not self.current)
        self._overlay.setVisible(not self.current)
        if self.isVisible() and not self.current:
            project, only, options = self.document.committed, self.choices.only, self.choices.options
            self._say_outdated()
            job = printing.sheets_job(project, only, options)
            self.task.start(job, lambda data: self._show(_MadeSheets(project, only, options, data)))

    def _show(self, made: _MadeSheets) -> None:
        alike = self._made and (self._made.only, self._made.options.length) == (made.only, made.options.length)
        scrolled = self.pages.verticalScrollBar().value() if alike else 0
        self._made = made
        self.pdf.read(made.pdf)
        self._page.setMaximum(self.pdf.pageCount())
        self._page.setSuffix(f" of {self.pdf.pageCount()}")
        self.pages.verticalScrollBar().setValue(scrolled)
        self._progress.hide()
        self._overlay.setVisible(False)

    def _go(self, number: int) -> None:
        if number - 1 != self.pages.pageNavigator().currentPage():
            self.pages.pageNavigator().jump(number - 1, QPointF())

    def fit(self) -> None:
        self.pages.setZoomMode(QPdfView.ZoomMode.FitToWidth)

    def magnify(self, factor: float) -> None:
        if self.pages.zoomMode() != QPdfView.ZoomMode.Custom and self.pdf.pageCount():
            inches = self.pdf.pagePointSize(0).width() / 72
            self.pages.setZoomFactor(self.pages.viewport().width() / inches / self.logicalDpiX())
            self.pages.setZoomMode(QPdfView.ZoomMode.Custom)
        self.pages.setZoomFactor(min(max(self.pages.zoomFactor() * factor, 0.2), 4.0))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        self.pages.setFocus(Qt.FocusReason.OtherFocusReason)

    def hideEvent(self, event: QHideEvent) -> None:
        self.task.cancel()
