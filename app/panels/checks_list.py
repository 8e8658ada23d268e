"""Every check with its ratio, by group, and then the notes."""

from collections.abc import Collection
from operator import is_
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from copestone.app import theme
from copestone.app.checker import Checker
from copestone.app.widgets import tip
from copestone.core.calc.results import Check, Results, Status, worst
from copestone.core.engine.components import MOMENT_SLAB
from copestone.core.memo import remembered_widely
from copestone.core.report.summary import MARKS
from copestone.core.units.format import ratio

NOTES = {"warnings": "Warnings", "unchecked": "Not checked", "assumptions": "Assumptions"}
SUMMARY, INFORMATION = "summary", "information"
_KEY = Qt.ItemDataRole.UserRole
_BAR, _FULL_BAR = 36, 1.25
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight


class _ListEntry(NamedTuple):
    title: str
    outcome: str
    hue: str
    ratio: float | None = None
    bold: bool = False


@remembered_widely
def _line(title: str, rule: bool, status: Status, value: float | None, stale: bool, bold: bool = False) -> _ListEntry:
    mark = "…" if stale else MARKS[status]
    # Finer than a pixel of its bar, a change would only have the row painted again.
    level = None if value is None or (rule and status == "pass") else round(value, 2)
    return _ListEntry(title, f"{ratio(value)} {mark}", "muted" if stale else status, level, bold)


def _group_lines(group: str, checks: list[Check], stale: Collection[str]) -> dict[str, _ListEntry]:
    governing = worst(check for check in checks if check.subject.id not in stale) or checks[0]
    waiting = governing.id in stale or (governing.status == "pass" and any(c.subject.id in stale for c in checks))
    lines = {group: _line(group, governing.subject.rule, governing.status, governing.ratio, waiting, True)}
    for check in checks:
        subject = check.subject
        lines[subject.id] = _line(subject.title, subject.rule, check.status, check.ratio, subject.id in stale)
    return lines


def _same(first: list[Check], second: list[Check]) -> bool:
    return len(first) == len(second) and all(map(is_, first, second))


class _Painter(QStyledItemDelegate):
    def __init__(self, owner: "ChecksList") -> None:
        super().__init__(owner)
        self._owner = owner
        self._bold = QFont(owner.font())
        self._bold.setBold(True)
        self._figures = owner.fontMetrics().horizontalAdvance("0.00 …") + 8
        self.outcome_width = self._figures + _BAR + 5
        # The left edge of what is being painted. A title that lies wholly outside it need not be drawn.
        self.exposed = 0
        self._size = QSize(100, owner.fontMetrics().height() + 5)
        self._title_widths: dict[tuple[str, bool], int] = {}

    def _title_width(self, line: _ListEntry) -> int:
        key = line.title, line.bold
        if key not in self._title_widths:
            metrics = QFontMetrics(self._bold if line.bold else self._owner.font())
            self._title_widths[key] = metrics.horizontalAdvance(line.title)
        return self._title_widths[key]

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return self._size

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        key = index.data(_KEY)
        line, box = self._owner.lines[key], QRectF(option.rect).adjusted(2, 0, -5, 0)
        # The summary stands in for a check that has gone, and may come back with the next edit.
        if key == (self._owner.chosen if self._owner.chosen in self._owner.lines else SUMMARY):
            painter.fillRect(option.rect, option.palette.highlight())
        if key == self._owner.first_aside:
            painter.fillRect(QRectF(0, option.rect.top(), option.rect.right(), 1), theme.color("muted"))
        bar = QRectF(box.right() - self._figures - _BAR, box.center().y() - 3, _BAR, 6)
        room, needed = box.width() - self._figures - 4, self._title_width(line)
        # The bar only repeats the ratio, so it gives way to a long title.
        has_bar = line.ratio is not None and needed <= room - _BAR
        if box.left() + needed >= self.exposed:
            painter.setFont(self._bold if line.bold else option.font)
            painter.setPen(theme.color("muted" if key in self._owner.asides else "ink"))
            title = line.title
            if needed > room:
                title = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, int(room))
            painter.drawText(box, _LEFT, title)
        painter.setFont(option.font)
        painter.setPen(theme.color(line.hue))
        painter.drawText(box, _RIGHT, line.outcome)
        if has_bar and line.ratio is not None:
            painter.fillRect(bar, theme.color("faint"))
            painter.fillRect(bar.adjusted(0, 0, _BAR * (min(line.ratio / _FULL_BAR, 1) - 1), 0), theme.color(line.hue))
            painter.fillRect(QRectF(bar.left() + _BAR / _FULL_BAR, bar.top() - 2, 1, 10), theme.color("muted"))


class ChecksList(QTreeWidget):
    """`chosen` is the id of a check or a finding, the name of a group, a key of NOTES, or SUMMARY."""

    chose = Signal()

    def __init__(self, checker: Checker) -> None:
        super().__init__()
        self.setAccessibleName("Checks")
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setUniformRowHeights(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.checker, self.chosen = checker, SUMMARY
        self.lines: dict[str, _ListEntry] = {}
        self.entries: dict[str, QTreeWidgetItem] = {}
        self._opened = {MOMENT_SLAB.group}
        self._groups: dict[str, tuple[list[Check], dict[str, _ListEntry]]] = {}
        self._stale: set[str] = set()
        # The rows below the line, which decide nothing.
        self.asides: set[str] = set()
        self.first_aside = ""
        self._painter = _Painter(self)
        self.setItemDelegate(self._painter)
        self.currentItemChanged.connect(self._choose)
        self.itemClicked.connect(lambda item: item.setExpanded(True))
        self.itemExpanded.connect(lambda item: self._opened.add(item.data(0, _KEY)))
        self.itemCollapsed.connect(lambda item: self._opened.discard(item.data(0, _KEY)))
        checker.changed.connect(self.refresh)
        checker.document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self.chosen, self.lines, self._opened = SUMMARY, {}, {MOMENT_SLAB.group}
        self.verticalScrollBar().setValue(0)

    def refresh(self) -> None:
        results, stale = self.checker.results, self.checker.stale
        groups, lines = results.groups(), {SUMMARY: _ListEntry("Summary", "", "muted", bold=True)}
        for check in stale.values():
            groups.setdefault(check.subject.group, []).append(check)
        known, self._groups = self._groups, {}
        for group, checks in groups.items():
            # In a drag, most groups hold the very checks that they held before.
            kept = known.get(group)
            if stale.keys() != self._stale or not kept or not _same(kept[0], checks):
                kept = checks, _group_lines(group, checks, stale)
            self._groups[group] = kept
            lines |= kept[1]
        asides = _notes(results)
        self.asides, self.first_aside = asides.keys() - {"warnings"}, next(iter(asides), "")
        lines |= asides
        before, self.lines, self._stale = self.lines, lines, set(stale)
        if list(lines) != list(before):
            self._rebuild(groups)
        else:
            self._update_changed(before)
        if not self.checker.document.dragging:
            for key, line in lines.items():
                self.entries[key].setData(0, Qt.ItemDataRole.AccessibleTextRole, f"{line.title} {line.outcome}")

    def _update_changed(self, before: dict[str, _ListEntry]) -> None:
        for (key, line), old in zip(self.lines.items(), before.values(), strict=True):
            if line != old and (box := self.visualItemRect(self.entries[key])).isValid():
                if (line.title, line.ratio is None) == (old.title, old.ratio is None):
                    box.setLeft(box.right() - self._painter.outcome_width)
                self.viewport().update(box)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._painter.exposed = event.rect().left()
        super().paintEvent(event)

    def _rebuild(self, groups: dict[str, list[Check]]) -> None:
        scrolled = self.verticalScrollBar().value()
        members = {check.id: group for group, checks in groups.items() for check in checks}
        members |= dict.fromkeys(self.checker.results.findings, INFORMATION)
        self.blockSignals(True)
        self.clear()
        self.entries = {}
        for key, line in self.lines.items():
            item = self.entries[key] = QTreeWidgetItem(self.entries[members[key]] if key in members else self)
            item.setData(0, _KEY, key)
            item.setToolTip(0, tip(line.title))
            item.setExpanded(key in self._opened)
        self.setCurrentItem(self.entries.get(self.chosen) or self.entries[SUMMARY])
        self.blockSignals(False)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def reveal(self, key: str) -> None:
        """Selects a row without emitting a signal, so that the drawing stays as it is."""
        self.chosen, item = key, self.entries[key]
        if group := item.parent():
            group.setExpanded(True)
        self.blockSignals(True)
        self.setCurrentItem(item)
        self.blockSignals(False)
        self.scrollToItem(item)

    def choose(self, key: str) -> None:
        if key in self.entries:
            self.setCurrentItem(self.entries[key])
            self.scrollToItem(self.entries[key])
            self._choose(self.entries[key])

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self.chosen = item.data(0, _KEY)
            self.viewport().update()
            self.chose.emit()


def _notes(results: Results) -> dict[str, _ListEntry]:
    lines = {}
    for key, title in NOTES.items():
        if count := len(getattr(results, key)):
            if key == "warnings":
                lines[key] = _ListEntry(title, f"{count} !", "incomplete", bold=True)
            else:
                lines[key] = _ListEntry(title, str(count), "muted")
    if results.findings:
        lines[INFORMATION] = _ListEntry("For information", str(len(results.findings)), "muted")
    return lines | {key: _ListEntry(finding.subject.title, "", "muted") for key, finding in results.findings.items()}
