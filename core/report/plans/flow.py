"""Sheets as they are filled: views first, and then tables and notes down the columns that are left."""

from collections.abc import Iterable

from copestone.core.figures.drawing.marks import Bounds
from copestone.core.figures.plans.blocks import PlanTable, table_plates
from copestone.core.figures.plans.plate import PlanSheet, Plate
from copestone.core.model.fields import Point
from copestone.core.report.page.plates import ruler
from copestone.core.report.plans.border import drawing_area

GAP = 16.0


class SheetFlow:
    """What does not fit a sheet goes on in the two columns of another, under the same title."""

    def __init__(self, size: Point) -> None:
        self.size, self.area = size, drawing_area(size)
        self.room = self.area[2] - self.area[0], self.area[3] - self.area[1]
        self.column_width = (self.room[0] - GAP) / 2
        self.sheets: list[PlanSheet] = []
        self._title = ""
        self._columns: list[Bounds] = []

    def start(self, title: str) -> None:
        self._title = title
        self._new(title)

    def _new(self, title: str) -> None:
        left, low, right, high = self.area
        self.sheets.append(PlanSheet(title, self.size, Plate(ruler)))
        self._columns = [(left, low, left + self.column_width, high), (right - self.column_width, low, right, high)]

    def view(self, plate: Plate, beside: float = 0.0, at_top: bool = False) -> None:
        """In the middle of the sheet, less a column that is `beside` wide at the right. `at_top` leaves one below."""
        left, low, right, high = self.area
        edge = right - beside - (GAP if beside else 0.0)
        top = high if at_top else (low + high + plate.height) / 2
        self.sheets[-1].plate.put(plate, (left + edge - plate.width) / 2, top)
        self._columns = [(right - beside, low, right, high)] if beside else []
        self._columns += [(left, low, edge, top - plate.height - GAP)] * at_top

    def next_column(self) -> None:
        self._columns = self._columns[-1:]

    def block(self, plate: Plate) -> None:
        while True:
            if not self._columns:
                self._new(f"{self._title} (continued)")
            left, low, right, high = self._columns[0]
            if plate.height <= high - low + 1e-6 or high == self.area[3]:
                break
            self._columns.pop(0)
        self.sheets[-1].plate.put(plate, left, high)
        self._columns[0] = left, low, right, high - plate.height - GAP

    def tables(self, tables: Iterable[PlanTable]) -> None:
        for table in (table for table in tables if table.rows):
            left, low, right, high = self._columns[0] if self._columns else (0, 0, self.column_width, 0)
            for plate in table_plates(table, min(right - left, self.column_width), high - low, self.room[1], ruler):
                self.block(plate)
