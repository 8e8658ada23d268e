"""The designer's own notes on the calculation sheets."""

from typing import Annotated

from copestone.core.model.fields import Many, Text
from copestone.core.model.part import Part


class SheetNote(Part):
    """A note whose part is not on the sheets is printed at their start, so that none is lost."""

    part: Annotated[
        str, Text("Part", help="A heading of the sheets, or a check's id. If blank, the note is printed at the start.")
    ] = ""
    text: Annotated[str, Text("Text", 5000)]


SheetNotes = Annotated[tuple[SheetNote, ...], Many("Notes on the sheets", "Note", 200)]
