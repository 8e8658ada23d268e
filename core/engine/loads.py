"""The tabulated loads and factors that apply to a section, each with its source."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from copestone.core.calc.steps import Given, Message, say
from copestone.core.memo import constant, remembered
from copestone.core.model.fields import Measure
from copestone.core.model.overrides import Overrides
from copestone.core.model.part import entries, fields
from copestone.core.model.section import Section
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import parse_value

OVERRIDE = "Override"


@constant
def tables() -> dict[str, Any]:
    return tomllib.loads((files("copestone.resources") / "tables.toml").read_text(encoding="utf-8"))


def tabulated(name: str, value: Any, source: str) -> Given:
    spec = fields(Overrides)[name].spec
    assert isinstance(spec, Measure)
    return Given(spec.symbol, spec.label, spec.read(value, False), spec.dimension, source)


@dataclass(frozen=True, eq=False)
class Loads:
    """`replaced` holds what the tables gave for each value that is overridden."""

    basis: str
    level: str | None
    given: dict[str, Given]
    replaced: dict[str, Given | None]

    def __getitem__(self, name: str) -> Given:
        return self.given[name]

    def __contains__(self, name: str) -> bool:
        return name in self.given

    def value(self, name: str) -> float:
        return self.given[name].value

    @property
    def no_impact(self) -> Message | None:
        """Why there is no load on the barrier, if there is none."""
        if self.level is None:
            return say("The section has no test level.")
        if all(name in self for name in ("transverse_force", "load_length", "load_height", "least_height")):
            return None
        return say("{} gives no loads for {}.", self.basis, self.level)

    @property
    def not_covered(self) -> Message | None:
        """Why the slab and the soil reinforcement cannot be checked for impact, if they cannot."""
        covered = tables()["covers"][self.basis]
        if self.level is None or self.level in covered:
            return self.no_impact
        other = " NCHRP 22-20(2) covers TL-5." if self.level == "TL-5" else ""
        return say(
            "{} covers slabs and soil reinforcement up to {}, not {}.{}", self.basis, covered[-1], self.level, other
        )


def loads_for(section: Section) -> Loads:
    # With no barrier drawn, the taller column is the safe one.
    height = section.barrier.top if section.barrier else 1e9
    taller = tuple(height > limit + 1e-6 for limit in _height_limits())
    return _loads(section.impact_basis, section.test_level, taller, section.overrides)


@constant
def _height_limits() -> dict[float, str]:
    names = {column for table in tables()["tables"] for column in table.get("columns", ()) if " over " in column}
    return {parse_value(name.partition(" over ")[2], dim.SIZE): name for name in sorted(names)}


@remembered
def _loads(basis: str, level: str | None, taller: tuple[bool, ...], overrides: Overrides | None) -> Loads:
    exceeded = [name for name, over in zip(_height_limits().values(), taller, strict=True) if over]
    given: dict[str, Given] = {}
    for table in tables()["tables"]:
        columns = [
            index
            for index, column in enumerate(table.get("columns", ()))
            if level in column.split() and (" over " not in column or column in exceeded)
        ]
        if basis in table.get("bases", [basis]) and (columns or "columns" not in table):
            for name in table.keys() - {"source", "bases", "columns"}:
                value = table[name][columns[-1]] if isinstance(table[name], list) else table[name]
                given[name] = tabulated(name, value, table["source"])
    replaced = {}
    for _, field, value in entries(overrides) if overrides else ():
        replaced[field.name] = given.get(field.name)
        given[field.name] = tabulated(field.name, value, OVERRIDE)
    return Loads(basis, level, given, replaced)
