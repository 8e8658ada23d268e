"""Where the checks cut the concrete, for the figures."""

from collections.abc import Mapping
from dataclasses import dataclass

from copestone.core.model.fields import Point


@dataclass(frozen=True)
class CutLines:
    """The cut that each check was made on, by the check's id. Its compression end comes first."""

    lines: Mapping[str, tuple[Point, Point]]
