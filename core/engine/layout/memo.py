"""Results along a wall are remembered for the latest sections only, so that editing one does not pile up old ones."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Concatenate, ParamSpec, TypeVar, cast

from copestone.core.model.project import Project

P = ParamSpec("P")
T = TypeVar("T")


def for_latest_project(
    size: int,
) -> Callable[[Callable[Concatenate[Project, P], T]], Callable[[Project], Callable[P, T]]]:
    """Turns `check(project, ...)` into `check(project)(...)`, which remembers `size` results."""

    def decorate(check: Callable[Concatenate[Project, P], T]) -> Callable[[Project], Callable[P, T]]:
        @lru_cache(maxsize=1)
        def of(project: Project) -> Callable[P, T]:
            return cast(Callable[P, T], lru_cache(size)(partial(check, project)))

        return of

    return decorate
