"""The inputs of whatever is selected. A section has a page for each of its parts."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QFrame,
    QGridLayout,
    QLayout,
    QScrollArea,
    QToolButton,
    QWidget,
)

from copestone.app.checker import Checker
from copestone.app.document import Document
from copestone.app.panels.form import EDITED_ELSEWHERE, Fold, Form, fold_key
from copestone.app.panels.form_context import Context
from copestone.app.panels.rows_table import RowsTable
from copestone.app.widgets import Menu, button, column, holding, named, notice, row
from copestone.core.model.part import Part, Path, at, fields

_UNFOLDED_AT_FIRST: set[Path] = {
    ("title_block",),
    ("prices",),
    ("sections", "moment_slab", "shape"),
    ("sections", "barrier", "shape"),
    ("sections", "deck", "overhang"),
    ("layouts", "zones"),
    ("layouts", "profile"),
}
_AT_A_STATION = "Edits here change this section at every station. The layout sets the gray values."
_IN_A_COLUMN = (
    "Edits here change the section, and so every column that uses it. To change only this column's length, counts or "
    "products, use Change above the drawing."
)


def _pages_of(part: Part, path: Path = ()) -> Iterator[tuple[Path, str]]:
    """Each part that is there, with its name. A shape stays on the page of what it shapes."""
    for name, declared in fields(type(part)).items():
        value = getattr(part, name)
        if (
            declared.part
            and name not in ("shape", *EDITED_ELSEWHERE)
            and declared.applies(part)
            and (value or name == "layers")
        ):
            yield (*path, name), declared.spec.label
            if not declared.many:
                yield from _pages_of(value, (*path, name))


class Properties(QScrollArea):
    """`form` is that of what is in focus. `page` leads from a section to the part on view, or is empty."""

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 40)
        self.document = document
        self.context = Context(document, lambda: checker.results, self)
        self.context.unfolded |= _UNFOLDED_AT_FIRST
        self.context.opened.connect(self._enter)
        self.form: Form | None = None
        self.page: Path = ()
        self._pages: dict[Path, Fold] = {}
        self._last_shown: QWidget | None = None
        self._names: dict[Path, str] = {}
        self._at_station, self._column = notice(), column()
        self.parts = named(Menu(shrinks=True), "Part")
        self.parts.activated.connect(lambda index: self.turn_to(list(self._names)[index]))
        self.back = named(QToolButton(arrowType=Qt.ArrowType.LeftArrow), "Back")
        self.back.setToolTip("Back to what this is part of")
        self.back.clicked.connect(lambda: self.turn_to(self.page[:-1]))
        self._bar = holding(row(self.back, self.parts, grows=self.parts, margin=3, gap=3))
        self._bar.setParent(self)
        # The results give the gray values, and they follow every change of the project.
        checker.changed.connect(self.refresh)
        document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self.form, self.page = None, ()

    def refresh(self) -> None:
        document = self.document
        path = (document.section_path if document.focus.place else None) or document.focus.path
        if not self.form or self.form.path != path:
            self._start(path)
        if not document.dragging:
            self._list_parts(path)
        place = document.focus.place
        self._at_station.say("" if not place else _AT_A_STATION if place.layers is None else _IN_A_COLUMN)
        shown = self._shown
        if shown is self._last_shown:
            shown.refresh()
            return
        self._last_shown = shown
        for page in filter(None, (self.form, *self._pages.values())):
            page.setVisible(page is shown)
        shown.refresh()
        QTimer.singleShot(0, self, _finish_laying_out)

    def _start(self, path: Path) -> None:
        if old := self.takeWidget():
            # One of its own entries may be what caused this change.
            old.hide()
            old.setParent(self)
            old.deleteLater()
        self.form, self._pages = Form(self.context, path), {}
        extras = self.context.extras.get(self.document.focus.kind, ())
        buttons = [button(text, partial(run, path)) for text, run in extras]
        self._at_station = notice("incomplete")
        self._column = column(self._at_station, self.form, row(*buttons, None), None, margin=4)
        self.setWidget(holding(self._column))
        has_pages = path[:1] == ("sections",)
        self._bar.setVisible(has_pages)
        self.setViewportMargins(0, self._bar.sizeHint().height() if has_pages else 0, 0, 0)
        self._place_the_bar()

    def _list_parts(self, path: Path) -> None:
        self._names = {(): "Section"}
        if path[:1] == ("sections",):
            self._names.update(_pages_of(at(self.document.project, path)))
        while self.page not in self._names:
            self.page = self.page[:-1]
        self.parts.offer([" › ".join(self._titles(page)) for page in self._names])
        self.parts.setCurrentIndex(list(self._names).index(self.page))
        self.back.setEnabled(bool(self.page))

    def _titles(self, page: Path) -> list[str]:
        return [self._names[page[:count]] for count in range(1, len(page) + 1)][-2:] or [self._names[()]]

    @property
    def _shown(self) -> Form | Fold:
        assert self.form
        if not self.page:
            return self.form
        if self.page not in self._pages:
            path = (*self.form.path, *self.page)
            declared = fields(type(at(self.document.project, path[:-1])))[str(path[-1])]
            self._pages[self.page] = Fold(self.context, path, declared)
            self._column.insertWidget(1, self._pages[self.page])
        return self._pages[self.page]

    def turn_to(self, page: Path) -> None:
        """Shows that page of the section, or the nearest one that it has."""
        if page != self.page:
            self.document.abandon()
            self.page = page
            self.context.hovered.emit(None)
            self.refresh()
            self.verticalScrollBar().setValue(0)

    def _enter(self, page: Path) -> None:
        self.turn_to(page)
        self.first_stop().setFocus(Qt.FocusReason.OtherFocusReason)

    def fold(self, path: Path) -> Fold | None:
        """Opens the fold at `path` within the form, and those around it."""
        self.turn_to(path[:1])
        return self._unfold(path)

    def _unfold(self, path: Path) -> Fold | None:
        found = self._pages.get(self.page)
        form = found.body if found else self.form
        for key in path[len(self.page) :]:
            if isinstance(form, Form) and key in form.folds:
                found = form.folds[str(key)]
                self.context.unfolded.add(fold_key(found.path))
                found.refresh()
                form = found.body
        return found

    def reveal(self, path: Path) -> None:
        """Shows the inputs of a part, a row or a bar of the section or layout on view."""
        if self.document.focus != self.document.subject:
            self.document.look_at(self.document.subject)
        self.go_to(path, focus=False)

    def go_to(self, path: Path, focus: bool = True) -> None:
        """`path` leads from what is in focus to an input. One in a part that is not there gives that part's box."""
        self.turn_to(path)
        fold = self._unfold(path)
        target: QWidget | None = fold if fold is not self._shown else None
        form = fold.body if fold else self.form
        if isinstance(form, RowsTable) and (numbers := [key for key in path if isinstance(key, int)]):
            form.select(numbers[-1])
            form = form.form
        if isinstance(form, Form) and path and (made := form.rows.get(str(path[-1]))) and not made.editor.isHidden():
            target = made.editor
        if fold and at(self.document.project, fold.path) is None:
            fold.note.say("Check its box to add this.", "muted")
            target = fold.check_box
        if focus:
            holder = target or self._shown
            next(_stops(holder.layout()), holder).setFocus(Qt.FocusReason.TabFocusReason)
        if target:
            QTimer.singleShot(0, target, partial(self._scroll_to, target))

    def _scroll_to(self, target: QWidget) -> None:
        _finish_laying_out()
        content = self.widget()
        if content and isinstance(target, Fold):
            self.verticalScrollBar().setValue(target.mapTo(content, target.rect().topLeft()).y())
        else:
            self.ensureWidgetVisible(target, 0, 60)

    def first_stop(self) -> QWidget:
        self.verticalScrollBar().setValue(0)
        return next(_stops(self._shown.layout() if self.form else None), self)

    def _place_the_bar(self) -> None:
        self._bar.setGeometry(0, 0, self.viewport().width(), self._bar.sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_the_bar()

    def focusNextPrevChild(self, next: bool) -> bool:
        # Folds fill as they open, so the order in which widgets were made is not the order on the screen.
        content = self.widget()
        stops = list(_stops(content.layout())) if content else []
        for first, second in pairwise([self, self.back, self.parts, *stops]):
            QWidget.setTabOrder(first, second)
        moved = super().focusNextPrevChild(next)
        if content and (focused := QApplication.focusWidget()) and content.isAncestorOf(focused):
            self.ensureWidgetVisible(focused)
        return moved


def _finish_laying_out() -> None:
    """A new height reaches the scroll bar one level of nesting at a time."""
    for _ in range(10):
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)


def _stops(layout: QLayout | None) -> Iterator[QWidget]:
    order = list(range(layout.count() if layout else 0))
    if isinstance(layout, QGridLayout):
        order.sort(key=layout.getItemPosition)  # type: ignore[arg-type]
    for index in order:
        item = layout.itemAt(index) if layout else None
        widget = item.widget() if item else None
        if widget is None:
            yield from _stops(item.layout() if item else None)
        elif widget.isHidden():
            continue
        elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus or isinstance(widget, QAbstractItemView):
            yield widget
        else:
            yield from _stops(widget.layout())
