"""The cells of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from copestone.core.errors import InputError
from copestone.core.exchange.tables.cells import NO_RESULT, Cell, is_numeric
from copestone.core.exchange.tables.grid import MAX_CELLS, MAX_ROWS, Grid, gather
from copestone.core.exchange.xml_limits import check_xml

MAX_UNPACKED_BYTES = 150 * 2**20
MAX_PACKING_RATIO = 100
MAX_PARTS = 2_000
MAX_PART_ELEMENTS = 12_000_000
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)(?!\s*<(?:\w+:)?v>[^<])")


def read_workbook(data: bytes, sheet: str | None) -> tuple[Grid, tuple[str, ...], str]:
    """The grid of `sheet`, or of the first visible sheet with rows of numbers; all sheets' names; and its name."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that hold no values.
            return _read(data, sheet)
    except InputError:
        raise
    except Exception as error:  # zipfile and openpyxl raise nearly anything on a damaged file.
        raise InputError("is a damaged or cut-short workbook; open it in a spreadsheet and save it again") from error


def _read(data: bytes, name: str | None) -> tuple[Grid, tuple[str, ...], str]:
    from openpyxl import load_workbook

    has_formulas = _check_package(data)
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    names = tuple(sheet.title for sheet in book.worksheets)
    if name is None:
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"] or book.worksheets
        name = next((sheet for sheet in visible if _has_numbers(sheet)), visible[0]).title
    elif name not in names:
        raise InputError(f"has no sheet “{name}”; its sheets are {', '.join(names)}")
    formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)[name] if has_formulas else None
    return gather(_rows(book[name], formulas)), names, name


def _check_package(data: bytes) -> bool:
    """Refuses what would swell in memory, and tells whether some formula may lack its result."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = package.infolist()
        if len(parts) > MAX_PARTS:
            raise InputError(f"has more than {MAX_PARTS:,} parts")
        size = sum(part.file_size for part in parts)
        if size > MAX_UNPACKED_BYTES:
            raise InputError(f"unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB; save the sheet as CSV")
        if size > max(MAX_PACKING_RATIO * len(data), 2**22):
            raise InputError(f"unpacks to more than {MAX_PACKING_RATIO} times its size; save the sheet as CSV")
        # zipfile cannot bound what other methods unpack to, and no workbook uses them.
        is_plain_zip = all(part.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts)
        if not is_plain_zip or "xl/workbook.xml" not in package.namelist():
            raise InputError("is a zip archive but not an XLSX workbook; save the table as XLSX or CSV")
        found = False
        for part in parts:
            if part.filename.endswith((".xml", ".rels")):
                with package.open(part) as file:
                    content = file.read(part.file_size)  # Never more than the part declares.
                check_xml(content, MAX_PART_ELEMENTS)
                found = found or bool(_FORMULA_WITHOUT_VALUE.search(content))
        return found


def _has_numbers(sheet: Any) -> bool:
    sheet.reset_dimensions()
    rows = sheet.iter_rows(max_row=300, max_col=100, values_only=True)
    return sum(sum(is_numeric(_cell(value)) for value in row if value is not None) > 1 for row in rows) > 1


def _rows(sheet: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    # Some programs state a wrong size for the sheet, at which openpyxl would stop reading.
    sheet.reset_dimensions()
    if formulas is not None:
        formulas.reset_dimensions()
    sources = iter(()) if formulas is None else formulas.iter_rows()
    seen = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        seen += len(row)
        if number > MAX_ROWS or seen > MAX_CELLS:
            raise InputError(f"has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
        cells = [_cell(cell.value) for cell in row]
        for index, source in enumerate(next(sources, ())):
            if source.data_type == "f" and row[index].value is None and row[index].data_type == "n":
                cells[index] = NO_RESULT
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            yield number, cells


def _cell(value: object) -> Cell:
    if type(value) is float or type(value) is int:
        return float(value)
    return "" if value is None else str(value).strip()
