"""The rows of a file as they were saved, before any of them is taken for a header."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from copestone.core.errors import InputError
from copestone.core.exchange.tables.cells import Cell

MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Grid:
    """`numbers` are the rows' numbers in a spreadsheet, and `lengths` their cell counts before padding."""

    cells: NDArray[np.object_]
    numbers: NDArray[np.int64]
    lengths: NDArray[np.int64]


def gather(rows: Iterable[tuple[int, Sequence[Cell]]]) -> Grid:
    # One flat list, since a million small lists would keep the garbage collector busy.
    flat: list[Cell] = []
    numbers, lengths = [], []
    width = 0
    for number, row in rows:
        flat += row
        numbers.append(number)
        lengths.append(len(row))
        if len(row) > width:
            width = len(row)
            if width > MAX_COLUMNS:
                raise InputError(f"has more than {MAX_COLUMNS:,} columns", f"row {number}")
        if width * len(numbers) > MAX_CELLS:
            raise InputError(f"has more than {MAX_CELLS:,} cells; remove the columns that are not needed")
    counts = np.array(lengths, dtype=np.int64)
    cells = np.full((len(numbers), width), "", dtype=object)
    cells[np.arange(width) < counts[:, None]] = np.array(flat, dtype=object)
    return Grid(cells, np.array(numbers, dtype=np.int64), counts)
