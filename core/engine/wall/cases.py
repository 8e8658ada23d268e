"""The static load cases of a wall: as it stands, and in each flood."""

from functools import cache
from typing import NamedTuple

from copestone.core.calc.results import Subject
from copestone.core.calc.steps import Given
from copestone.core.model.wall import Flood, Wall
from copestone.core.units.registry import PCF

WATER = 62.4 * PCF
GROUPS = {
    "static": "Reinforcement, static",
    "impact": "Reinforcement, impact",
    "seismic": "Reinforcement, earthquake",
    "design_flood": "Reinforcement, design flood",
    "check_flood": "Reinforcement, check flood",
}


class Case(NamedTuple):
    """`inside` and `outside` are the water's heights above the levelling pad, behind and in front of the face."""

    name: str
    inside: float
    outside: float
    scour: float = 0.0

    @property
    def wet(self) -> bool:
        return self.inside > 0

    def resistance(self, factor: Given) -> Given:
        return factor._replace(value=1.0, source="GEC 11, 7.3") if self.name == "check_flood" else factor

    def subject(self, key: str, title: str, source: str, rule: bool = False) -> Subject:
        return _wall_subject(self.name, key, title, source, rule)


@cache
def _wall_subject(case: str, key: str, title: str, source: str, rule: bool) -> Subject:
    if case == "static":
        return Subject(f"wall.{key}", "Wall, static", title, source, rule)
    return Subject(f"wall.{case}.{key}", f"Wall, {case.replace('_', ' ')}", title, source, rule)


def cases(wall: Wall) -> list[Case]:
    ground_water = -1e9 if wall.groundwater_depth is None else wall.height - wall.groundwater_depth
    # The ground in front cannot hold water above its own surface.
    in_front = min(ground_water, wall.toe.embedment if wall.toe else 0.0)

    def flooded(name: str, flood: Flood) -> Case:
        level = min(flood.level, wall.height)
        return Case(name, max(level, ground_water), max(level - flood.drawdown, 0.0), flood.scour)

    floods = (("design_flood", wall.design_flood), ("check_flood", wall.check_flood))
    return [Case("static", ground_water, in_front), *(flooded(name, flood) for name, flood in floods if flood)]


@cache
def layer_subject(number: int, case: str, mode: str, source: str) -> Subject:
    return Subject(f"layers.{number}.{case}.{mode}", GROUPS[case], f"Layer {number} {mode}", source)
