"""Progress through nested stages of slow work."""

from collections.abc import Callable

Progress = Callable[[float], None]


def stage(progress: Progress | None, start: float = 0.0, end: float = 1.0) -> Progress:
    """A callback for the part of the work between two fractions of the whole."""

    def report(done: float) -> None:
        if progress:
            progress(start + (end - start) * done)

    return report


def step_counter(progress: Progress, expected: int) -> Callable[[], None]:
    """For work whose length is not known: each call advances part of the remaining way."""
    count = 0

    def advance() -> None:
        nonlocal count
        count += 1
        progress(count / (count + expected / 2))

    return advance
