"""An office's record that it has checked a value marked † or ‡ against its own copy of the source."""

from typing import Annotated

from copestone.core.model.fields import Text
from copestone.core.model.part import Part


class Confirmation(Part):
    """It holds only while the source, the item and its value or formula all stay as they were confirmed."""

    source: Annotated[str, Text("Source", 500)]
    item: Annotated[str, Text("Item", 2000)]
    value: Annotated[str, Text("Value", 2000)] = ""
    by: Annotated[str, Text("Confirmed by", 60, blank=False)]
    date: Annotated[str, Text("Date", 40)] = ""

    @property
    def stamp(self) -> str:
        return ", ".join(filter(None, (self.by, self.date)))

    @property
    def key(self) -> tuple[str, str, str]:
        return self.source, self.item, self.value
