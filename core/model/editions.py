"""The code editions by which a wall may be checked. No field has a default, so a new edition states every one."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False, kw_only=True)
class CodeEdition:
    # Files store the name, so it never changes.
    name: str
    # The limits in a few words, for the field's help.
    summary: str
    # The maximum static eccentricity, as a fraction of the base width.
    eccentricity_on_soil: float
    eccentricity_on_rock: float
    eccentricity_source: str


GEC_11 = CodeEdition(
    name="GEC 11",
    summary="GEC 11: L/4 on soil, 3L/8 on rock.",
    eccentricity_on_soil=1 / 4,
    eccentricity_on_rock=3 / 8,
    eccentricity_source="GEC 11, 4.4 †",
)
LATER_AASHTO = CodeEdition(
    name="later AASHTO",
    summary="Later AASHTO editions: L/3 and 0.45 L.",
    eccentricity_on_soil=1 / 3,
    eccentricity_on_rock=0.45,
    eccentricity_source="AASHTO LRFD 11.6.3.3 ‡",
)

EDITIONS = {edition.name: edition for edition in (GEC_11, LATER_AASHTO)}
