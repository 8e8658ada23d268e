"""A menu of bar sizes, grouped by series with the project's own first."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle

from copestone.app.widgets import Menu
from copestone.core.memo import constant
from copestone.core.model.bar_sizes import BAR_SIZES, DOUBTFUL, SERIES, WIRES
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity

_GROUPS = {name: (f"{name[0].upper()}{name[1:]} bars", sizes) for name, sizes in SERIES.items()}


def shown_name(size: str) -> str:
    """An ambiguous name is shown with both of its meanings."""
    if size not in DOUBTFUL:
        return size
    customary, metric = DOUBTFUL[size]
    return f"{customary} or {metric}?"


def doubt_about(size: str | None, system: System) -> str:
    if size not in DOUBTFUL:
        return ""
    customary, metric = DOUBTFUL[size]
    first, second = (quantity(BAR_SIZES[name].area, dim.AREA, system, 3) for name in (customary, metric))
    kinds = ("a wire", "a bar") if customary in WIRES else ("a US bar", "a soft metric bar")
    return (
        f"The file's {customary} may be {kinds[0]} of {first} or {kinds[1]} of {second}. "
        "Choose the size here, or choose the project's bar series."
    )


class _ListStyle(QProxyStyle):
    """Drops a list with a scroll bar, where the usual menu would fill the screen from top to bottom."""

    def styleHint(self, hint: QStyle.StyleHint, *more: Any) -> int:
        return 0 if hint == QStyle.StyleHint.SH_ComboBox_Popup else super().styleHint(hint, *more)


@constant
def _list_style() -> QStyle:
    style = _ListStyle(QApplication.style().name())
    style.setParent(QApplication.instance())
    return style


class BarMenu(Menu):
    """`empty` is the entry for no size, where none is allowed."""

    def __init__(self, shrinks: bool = False, empty: str = "") -> None:
        super().__init__(shrinks=shrinks)
        self._empty, self._items = empty, QStandardItemModel(self)
        self._filled: tuple[str, ...] = ()
        self.setModel(self._items)
        self.setStyle(_list_style())
        self.view().setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)

    def show_size(self, size: str | None, series: str, system: System) -> None:
        doubtful = shown_name(size) if size and size in DOUBTFUL else ""
        if (series, system, doubtful) != self._filled:
            self._filled = series, system, doubtful
            self._fill(series, system, doubtful)
        self.setCurrentText(shown_name(size) if size else self._empty)

    def _fill(self, series: str, system: System, doubtful: str) -> None:
        self._items.clear()
        self.addItems([text for text in (doubtful, self._empty) if text])
        others = (group for name, group in _GROUPS.items() if name != series)
        for title, sizes in (_GROUPS[series], *others, ("Deformed wire", WIRES)):
            heading, font = QStandardItem(title), self.font()
            font.setBold(True)
            heading.setFont(font)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            self._items.appendRow(heading)
            for size in sizes.values():
                item = QStandardItem(size.name)
                diameter, area = quantity(size.diameter, dim.SIZE, system), quantity(size.area, dim.AREA, system, 3)
                item.setToolTip(f"{diameter} diameter, {area}")
                self._items.appendRow(item)
