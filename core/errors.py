"""The errors that a user is meant to read."""


class InputError(Exception):
    """Input that cannot be used. The message names the place and the cause."""

    def __init__(self, cause: str, place: str = "") -> None:
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.place = place

    def at(self, place: str) -> "InputError":
        """The same error, seen from one level further out."""
        return InputError(self.cause, f"{place} › {self.place}" if self.place else place)


class Canceled(Exception):
    """Raised by a progress callback to stop slow work."""
