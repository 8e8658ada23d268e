"""The one way in which results are remembered. `tests/benchmarks/caches.py` shows what each use of it saves.

What is remembered is shared between callers and threads, so it must not be changed.
"""

import threading
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar, cast

from copestone.core.canceling import stop_if_canceled

P = ParamSpec("P")
T = TypeVar("T")
Owner = TypeVar("Owner")
Key = TypeVar("Key")

# Enough for the design in hand and a search around it; and for one entry to each label, slab or station.
_FEW, _MANY = 32, 1024
_forgetters: list[Callable[[], None]] = []


def _cached(function: Callable[P, T], size: int | None) -> Any:
    return lru_cache(size)(function)


def _until_forgotten(function: Callable[P, T], size: int) -> Callable[P, T]:
    cached = _cached(function, size)
    _forgetters.append(cached.cache_clear)
    return cast(Callable[P, T], cached)


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Keeps its latest few results."""
    return _until_forgotten(function, _FEW)


def remembered_widely(function: Callable[P, T]) -> Callable[P, T]:
    """Keeps many small results."""
    return _until_forgotten(function, _MANY)


def constant(function: Callable[P, T]) -> Callable[P, T]:
    """Keeps for good what depends on no project, such as a table or a font. Its arguments must be few."""
    return cast(Callable[P, T], _cached(function, None))


def for_the_latest(
    function: Callable[Concatenate[Owner, P], T], many: bool = True
) -> Callable[[Owner], Callable[P, T]]:
    """Turns `check(owner, ...)` into `check(owner)(...)`, which keeps `many` results or two, of the latest owner."""

    def of(owner: Owner) -> Callable[P, T]:
        return cast(Callable[P, T], _cached(partial(function, owner), _MANY if many else 2))

    return _until_forgotten(of, 1)


def together_for_the_latest(
    function: Callable[[Owner, list[Key]], list[T]],
) -> Callable[[Owner], Callable[[Sequence[Key]], list[T]]]:
    """As `for_the_latest`, where many results cost little more than one: those not yet known are made in one call."""

    def of(owner: Owner) -> Callable[[Sequence[Key]], list[T]]:
        holder: Callable[[Key], list[T]] = lru_cache(_MANY)(lambda _: [])

        def look_up(keys: Sequence[Key]) -> list[T]:
            holders = [holder(key) for key in keys]
            if missing := [index for index, held in enumerate(holders) if not held]:
                for index, result in zip(missing, function(owner, [keys[index] for index in missing]), strict=True):
                    holders[index].append(result)
            return [held[0] for held in holders]

        return look_up

    return _until_forgotten(of, 1)


def for_the_same_object(function: Callable[[Owner], T]) -> Callable[[Owner], T]:
    """Keeps the last three results, for an argument that is too large to compare at each mouse move."""
    latest: list[tuple[Owner, T]] = []
    _forgetters.append(latest.clear)

    def look_up(owner: Owner) -> T:
        # A slice is taken in one step, so another thread cannot empty the list in between.
        for known, result in latest[:]:
            if known is owner:
                return result
        result = function(owner)
        latest[:] = [(owner, result), *latest[:2]]
        return result

    return look_up


class _Shelf(Generic[Key, T]):
    def __init__(self) -> None:
        self.latest: tuple[tuple[Key, T], ...] = ()
        self.in_use = threading.Lock()


class ForEachName(Generic[Key, T]):
    """Keeps the last two results under each name: today's, and the one that an undo or a revision returns to.

    It has room for more names than a project may have sections, so one part's results never push out another's.
    """

    def __init__(self) -> None:
        self._shelf: Callable[[str], _Shelf[Key, T]] = _until_forgotten(self._new_shelf, _MANY)

    def _new_shelf(self, _: str) -> _Shelf[Key, T]:
        return _Shelf()

    def known(self, name: str, inputs: Key) -> T | None:
        """It never waits, and works nothing out."""
        return next((result for key, result in self._shelf(name).latest if key == inputs), None)

    def result(self, name: str, inputs: Key, work: Callable[[], T]) -> T:
        """A thread that asks while another is at work on the same name waits, and does not repeat the work."""
        shelf = self._shelf(name)
        while not shelf.in_use.acquire(timeout=0.02):
            stop_if_canceled()
        try:
            kept = next((pair for pair in shelf.latest if pair[0] == inputs), None)
            result = kept[1] if kept else work()
            shelf.latest = ((inputs, result), *(pair for pair in shelf.latest if pair is not kept))[:2]
            return result
        finally:
            shelf.in_use.release()


class Same(Generic[T]):
    """An argument that is too large to compare: it equals only a wrapper of the very same object."""

    def __init__(self, value: T) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.value is self.value


class SameEach(Generic[T]):
    """A tuple whose items are too large to compare: it equals only a wrapper of the very same items."""

    def __init__(self, values: tuple[T, ...]) -> None:
        self.values = values
        self._ids = tuple(map(id, values))

    def __hash__(self) -> int:
        return hash(self._ids)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SameEach) and other._ids == self._ids


def forget() -> None:
    """Lets go of everything that was worked out for a project."""
    for forgetter in _forgetters:
        forgetter()
