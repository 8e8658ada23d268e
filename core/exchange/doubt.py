"""What a file leaves open. A guess is a note; a doubt is the user's to settle."""

from collections.abc import Iterable, Sequence

from copestone.core.errors import InputError

_MOST_LISTED = 12


class Doubt(InputError):
    """`choice` names what settles it, as the command line's flag does. `options` are numbered from 1."""

    def __init__(self, cause: str, place: str, choice: str, options: Sequence[str] = ()) -> None:
        super().__init__(cause, place)
        self.choice, self.options = choice, tuple(options)

    def at(self, place: str) -> "Doubt":
        return Doubt(self.cause, super().at(place).place, self.choice, self.options)


def listed(items: Iterable[str], joint: str = "and") -> str:
    words = list(items)
    if len(words) > _MOST_LISTED:
        words[_MOST_LISTED:] = [f"{len(words) - _MOST_LISTED:,} more"]
    return f" {joint} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
