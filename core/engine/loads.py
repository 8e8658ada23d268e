"""The tabulated loads and factors that apply to a section, each with its source."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Given, Message, say
from copestone.core.memo import constant, remembered
from copestone.core.model.bases import BASES
from copestone.core.model.bases.record import ImpactBasis, LoadTable
from copestone.core.model.editions import GEC_11, CodeEdition
from copestone.core.model.fields import Measure
from copestone.core.model.overrides import AgencySet, Overrides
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
    """`replaced` holds what the tables gave for each value that is overridden, by the `agency` or the section."""

    basis: ImpactBasis
    level: str | None
    given: dict[str, Given]
    replaced: dict[str, Given | None]
    code: CodeEdition
    agency: str | None
    overridden_by_the_section: frozenset[str]

    def __getitem__(self, name: str) -> Given:
        return self.given[name]

    def __contains__(self, name: str) -> bool:
        return name in self.given

    def value(self, name: str) -> float:
        return self.given[name].value

    def of_reinforcement(self, kind: str, name: str) -> Given:
        """A resistance factor of one kind of soil reinforcement."""
        if name not in self.replaced:
            for table in self.code.reinforcement[kind]:
                if name in table.values:
                    return tabulated(name, table.values[name], table.source)
        return self.given[name]

    @property
    def seismic_weight_factor(self) -> Given:
        """An edition that gives none keeps the static factor in an earthquake."""
        return self.given.get("seismic_weight_factor") or self.given["vertical_earth_factor"]

    @property
    def no_impact(self) -> Message | None:
        """Why there is no load on the barrier, if there is none."""
        if self.level is None:
            return say("The section has no test level.")
        if all(name in self for name in ("transverse_force", "load_length", "load_height", "least_height")):
            return None
        return say("{} gives no loads for {}.", self.basis.name, self.basis.level_name(self.level))

    @property
    def not_covered(self) -> Message | None:
        """Why the slab and the soil reinforcement cannot be checked for impact, if they cannot."""
        basis, level = self.basis, self.level
        if level is None or level in basis.levels:
            return self.no_impact
        covered = f"{basis.level_name(basis.levels[0])} to {basis.levels[-1]}"
        others = "".join(
            f" {other.name} covers {other.level_name(level)}." for other in BASES.values() if level in other.levels
        )
        return say("{} covers slabs and soil reinforcement for {}, not {}.{}", basis.name, covered, level, others)


def note_basis(results: Results, loads: Loads, on_slab_or_wall: bool) -> None:
    """Lists what the basis assumes at the section's test level."""
    if loads.agency:
        results.assume(say("The factors and limits of “{}” replace the tabulated ones, as overrides.", loads.agency))
    for note in loads.basis.notes:
        if loads.level in note.levels and (on_slab_or_wall or note.on_any_support):
            results.assume(note.text)


def loads_for(section: Section) -> Loads:
    # With no barrier drawn, the taller barrier's column is the conservative one.
    height = section.barrier.top if section.barrier else 1e9
    exceeded = tuple(column for column, limit in _height_limits().items() if height > limit + 1e-6)
    code = section.wall.code if section.wall else GEC_11
    return _loads(section.basis, section.test_level, exceeded, code, section.agency, section.overrides)


@constant
def _tables_of(basis: ImpactBasis) -> tuple[LoadTable, ...]:
    shared = []
    for table in tables()["tables"]:
        values = {name: value for name, value in table.items() if name not in ("source", "columns")}
        shared.append(LoadTable(table["source"], tuple(table.get("columns", ())), values))
    return (*shared, *basis.tables)


@constant
def _height_limits() -> dict[str, float]:
    """The barrier height above which each column such as "TL-4 over 36 in" applies."""
    columns = (column for basis in BASES.values() for table in _tables_of(basis) for column in table.columns)
    return {column: parse_value(column.partition(" over ")[2], dim.SIZE) for column in columns if " over " in column}


@remembered
def _loads(
    basis: ImpactBasis,
    level: str | None,
    exceeded: tuple[str, ...],
    code: CodeEdition,
    agency: AgencySet | None,
    overrides: Overrides | None,
) -> Loads:
    given: dict[str, Given] = {}
    for table in (*code.tables, *_tables_of(basis)):
        columns = [
            index
            for index, column in enumerate(table.columns)
            if level in column.split() and (" over " not in column or column in exceeded)
        ]
        if columns or not table.columns:
            for name, value in table.values.items():
                given[name] = tabulated(name, value[columns[-1]] if isinstance(value, list) else value, table.source)
    tabulated_values, replaced = dict(given), {}
    for laid_over in (agency and agency.overrides, overrides):
        for _, field, value in entries(laid_over) if laid_over else ():
            replaced[field.name] = tabulated_values.get(field.name)
            given[field.name] = tabulated(field.name, value, OVERRIDE)
    own = frozenset(field.name for _, field, _ in (entries(overrides) if overrides else ()))
    return Loads(basis, level, given, replaced, code, agency.name if agency else None, own)
