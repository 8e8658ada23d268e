"""Stopping slow work from deep inside it, where no progress callback reaches."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from copestone.core.errors import Canceled

# Each thread has its own value.
_is_unwanted: ContextVar[Callable[[], bool]] = ContextVar("is_unwanted", default=bool)


@contextmanager
def canceled_when(is_unwanted: Callable[[], bool]) -> Iterator[None]:
    token = _is_unwanted.set(is_unwanted)
    try:
        yield
    finally:
        _is_unwanted.reset(token)


def stop_if_canceled() -> None:
    """A loop that may run for long calls this. Nothing that it leaves unfinished is remembered."""
    if _is_unwanted.get()():
        raise Canceled
