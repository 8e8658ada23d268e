"""The dialog that changes the length and the layers of some columns."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QScrollArea, QWidget

from copestone.app.dialogs.form_dialog import FormDialog, Quantity
from copestone.app.document import Document
from copestone.app.widgets import Menu, PlainLabel, column, holding, named
from copestone.core.design.layout.column_edits import changed_columns
from copestone.core.engine.layout.columns import Column
from copestone.core.model.materials import Product
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import station

_VARIES, _AUTOMATIC = "Varies", "From the section"
_INTRO = "Only {} will change, and only in what you change here. Layers are counted from the top, with any top row."


def column_words(columns: Sequence[Column], system: System) -> str:
    first, last = columns[0], columns[-1]
    numbers = f"Column {first.index + 1}" if first is last else f"Columns {first.index + 1} to {last.index + 1}"
    return f"{numbers}, {station(first.start, system)} to {station(last.end, system)}"


def _shared(values: Iterable[object]) -> str:
    distinct = set(values)
    return str(distinct.pop()) if len(distinct) == 1 else _VARIES


class _LayerRow:
    """Its menus start at what the columns have now. The products are listed first, in the project's order."""

    def __init__(self, number: int, columns: Sequence[Column], products: Sequence[Product]) -> None:
        self._columns, self._products = columns, products
        courses = [column.courses[number - 1] for column in columns if len(column.courses) >= number]
        names, product = [product.name for product in products], _shared(course.product for course in courses)
        self._in_use = [product for product in products if product.name in {course.product for course in courses}]
        self._count = _shared(course.count for course in courses)
        options = [*names, _AUTOMATIC, *[_VARIES] * (len(self._in_use) > 1)]
        self.product = named(Menu(options, product, shrinks=True), f"Layer {number} product")
        self.count = named(Menu(), f"Layer {number} count")
        self._first = self.product.currentIndex()
        self._offer_counts()
        self.product.currentIndexChanged.connect(self._offer_counts)

    def _offer_counts(self) -> None:
        index, narrowest = self.product.currentIndex(), min(self._columns, key=lambda column: column.width)
        products = self._products[index : index + 1] or self._in_use
        allowed = set.intersection(*(set(narrowest.facing.counts_of(one, narrowest.width)) for one in products))
        kept = index == self._first or self._count in map(str, allowed)
        counts = [str(count) for count in sorted(allowed)]
        own = [self._count] if kept and self._count not in counts else []
        self.count.offer([*own, *counts, _AUTOMATIC], self._count if kept else _AUTOMATIC)
        self.count.setEnabled(any(product.is_steel for product in products))

    def changes(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        index, count = self.product.currentIndex(), self.count.currentText()
        if index != self._first:
            found["product"] = self._products[index].name if index < len(self._products) else None
        if count != self._count or (found and count != _VARIES):
            found["count"] = int(count) if count.isdigit() and self.count.isEnabled() else None
        return found


def change_columns(parent: QWidget, document: Document) -> None:
    layout, columns, system = document.layout, document.chosen_columns, document.system
    assert layout and columns
    those = "this column" if len(columns) == 1 else f"these {len(columns)} columns"
    dialog = FormDialog(parent, column_words(columns, system), _INTRO.format(those), "Change")
    lengths = {column.length for column in columns}
    length = dialog.add(
        "Reinforcement length", Quantity(dim.LENGTH, system, min(lengths) if len(lengths) == 1 else None)
    )
    length.setPlaceholderText(_AUTOMATIC if len(lengths) == 1 else _VARIES)
    length.selectAll()
    given = length.text()
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 4, 0)
    grid.setVerticalSpacing(3)
    grid.setColumnStretch(1, 1)
    for place, head in enumerate(("Layer", "Product", "Strips or mats")):
        grid.addWidget(PlainLabel(head, "muted", wrap=False), 0, place)
    numbers = range(1, max(len(column.courses) for column in columns) + 1)
    rows = {number: _LayerRow(number, columns, document.project.products) for number in numbers}
    for number, made in rows.items():
        for place, widget in enumerate((PlainLabel(str(number), wrap=False), made.product, made.count)):
            grid.addWidget(widget, number, place)
    layers = QScrollArea(widgetResizable=True)
    layers.setFrameShape(QFrame.Shape.NoFrame)
    layers.setWidget(content := holding(column(grid, None)))
    layers.setMinimumHeight(min(content.sizeHint().height(), 360))
    locked = named(QCheckBox("Lock, so that designing the wall keeps this change"), "Locked")
    locked.setChecked(True)
    dialog.body.addWidget(layers)
    dialog.body.addWidget(locked)

    def change() -> None:
        values: dict[str, Any] = {"locked": locked.isChecked()}
        if length.text() != given:
            values["length"] = length.value() if length.text().strip() else None
        changes = {number: found for number, made in rows.items() if (found := made.changes())}
        document.put(f"Change {those}", document.subject.path, changed_columns(layout, columns, changes, **values))

    dialog.run(change)
