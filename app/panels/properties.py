"""The properties of whatever is in focus."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QAbstractItemView, QApplication, QFrame, QGridLayout, QLayout, QScrollArea, QWidget

from copestone.app.document import Document
from copestone.app.panels.form import Context, Fold, Form, fold_key
from copestone.app.widgets import button, column, holding, notice, row
from copestone.core.model.part import Path

_UNFOLDED_AT_FIRST: set[Path] = {
    ("title_block",),
    ("prices",),
    ("sections", "moment_slab"),
    ("sections", "moment_slab", "shape"),
    ("sections", "barrier", "shape"),
    ("layouts", "zones"),
    ("layouts", "profile"),
}
_AT_A_STATION = "Edits here change this section at every station. The layout sets the gray values."
_IN_A_COLUMN = (
    "Edits here change the section, and so every column that uses it. To change only this column's length, counts or "
    "products, use Change above the drawing."
)


class Properties(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 40)
        self.document = document
        self.context = Context(document, unfolded=set(_UNFOLDED_AT_FIRST))
        self.form: Form | None = None
        self._at_station = notice()
        document.changed.connect(self.refresh)
        document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self.form = None

    def refresh(self) -> None:
        document = self.document
        path = (document.section_path if document.focus.place else None) or document.focus.path
        if not self.form or self.form.path != path:
            if old := self.takeWidget():
                # One of its own entries may be what caused this change.
                old.hide()
                old.setParent(self)
                old.deleteLater()
            self.form = Form(self.context, path)
            extras = self.context.extras.get(document.focus.kind, ())
            buttons = [button(text, partial(run, path)) for text, run in extras]
            self._at_station = notice("incomplete")
            self.setWidget(holding(column(self._at_station, self.form, row(*buttons, None), None, margin=4)))
        place = document.focus.place
        self._at_station.say("" if not place else _AT_A_STATION if place.layers is None else _IN_A_COLUMN)
        self.form.refresh()

    def fold(self, path: Path) -> Fold | None:
        """Opens the fold at `path` within the form, and those around it."""
        form, found = self.form, None
        for key in path:
            if isinstance(form, Form) and key in form.folds:
                found = form.folds[str(key)]
                self.context.unfolded.add(fold_key(found.path))
                found.refresh()
                form = found.body if isinstance(found.body, Form) else None
        return found

    def reveal(self, path: Path) -> None:
        if self.document.focus != self.document.subject:
            self.document.look_at(self.document.subject)
        if fold := self.fold(path):
            QTimer.singleShot(0, fold, lambda: self._scroll_to(fold))

    def _scroll_to(self, fold: Fold) -> None:
        # A new height reaches the scroll bar one level of nesting at a time.
        for _ in range(10):
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        if content := self.widget():
            self.verticalScrollBar().setValue(fold.mapTo(content, fold.rect().topLeft()).y())

    def first_stop(self) -> QWidget:
        self.verticalScrollBar().setValue(0)
        return next(_stops(self.form.layout() if self.form else None), self)

    def focusNextPrevChild(self, next: bool) -> bool:
        # Folds fill as they open, so the order in which widgets were made is not the order on the screen.
        content = self.widget()
        stops = list(_stops(content.layout())) if content else []
        for first, second in pairwise([self, *stops]):
            QWidget.setTabOrder(first, second)
        moved = super().focusNextPrevChild(next)
        if (focused := QApplication.focusWidget()) and self.isAncestorOf(focused):
            self.ensureWidgetVisible(focused)
        return moved


def _stops(layout: QLayout | None) -> Iterator[QWidget]:
    order = list(range(layout.count() if layout else 0))
    if isinstance(layout, QGridLayout):
        order.sort(key=layout.getItemPosition)  # type: ignore[arg-type]
    for index in order:
        item = layout.itemAt(index) if layout else None
        widget = item.widget() if item else None
        if widget is None:
            yield from _stops(item.layout() if item else None)
        elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus or isinstance(widget, QAbstractItemView):
            yield widget
        else:
            yield from _stops(widget.layout())
