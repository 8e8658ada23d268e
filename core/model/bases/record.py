"""What an impact basis must state. No field has a default, so a new basis answers every question itself."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, NamedTuple

TableValue = str | float


class LoadTable(NamedTuple):
    """Loads and factors from one source, each under the name by which a section may override it.

    With `columns`, a value may be a list, with one item for each column. A column names its test levels, and one
    such as "TL-4 over 36 in" applies to a barrier taller than that. In a source, † marks a third party's
    transcription of a document, and ‡ a value recalled from a standard.
    """

    source: str
    columns: tuple[str, ...]
    values: Mapping[str, TableValue | list[TableValue]]


class LayerImpact(Enum):
    """How an impact reaches the soil reinforcement. `core/engine/wall/impact.py` carries out each method."""

    # Two bands of pressure under the slab, on steel reinforcement (NCHRP 663, 7.2).
    PRESSURE_BANDS = auto()
    # A pressure that falls to zero at a depth set by the slab's width, on steel reinforcement (NCHRP 663, 2.3.1).
    TRIANGLE = auto()
    # A line load on each of the top two layers, of any material (GEC 11, 7.2.1).
    LINE_LOADS = auto()


class LevelNote(NamedTuple):
    """An assumption that is listed at some test levels, for a section with a moment slab or a wall."""

    levels: tuple[str, ...]
    text: str
    # Whether it concerns the barrier's own loads, and so is listed on any support.
    on_any_support: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class ImpactBasis:
    """A publication's loads and rules for a vehicle's impact on a barrier, its slab and the wall below."""

    # Files store the name, so it never changes.
    name: str
    # The full title, for the list of sources on the sheets.
    publication: str
    # Whether the sheets list every value from the publication under "Values to confirm".
    needs_confirming: bool
    crash_standard: Literal["MASH", "NCHRP 350"]
    # The test levels at which it gives loads for the slab and the soil reinforcement, lowest first.
    levels: tuple[str, ...]
    # A table replaces what an earlier one, or `resources/tables.toml`, gave.
    tables: tuple[LoadTable, ...]
    layer_impact: LayerImpact
    # Whether the designer may choose line loads in place of the pressure bands.
    offers_line_load_method: bool
    # The top panel takes the rupture pressures in `tables`. If they are another publication's, this is its name.
    panel_pressures_from: str | None
    coping_must_clear_panel: bool
    coping_must_develop_barrier: bool
    notes: tuple[LevelNote, ...]

    def level_name(self, level: str) -> str:
        """A test level with its crash standard, as it is always shown: "MASH TL-4" or "NCHRP 350 TL-4"."""
        return f"{self.crash_standard} {level}"
