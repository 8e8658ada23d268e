"""What the designer chooses when printing the calculation sheets."""

from typing import Literal, NamedTuple, get_args

from copestone.core.model.confirmation import Confirmation

SheetLength = Literal["summary", "standard", "full"]
LENGTHS: tuple[SheetLength, ...] = get_args(SheetLength)


class SheetOptions(NamedTuple):
    """`revision` prints the project as it stood then. `since` adds what has changed since that revision."""

    length: SheetLength = "standard"
    since: str | None = None
    revision: str | None = None
    confirmations: tuple[Confirmation, ...] = ()


USUAL = SheetOptions()
