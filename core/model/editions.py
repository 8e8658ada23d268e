"""The code editions by which a wall may be checked. No field has a default, so a new edition states every one.

In a source, † marks a third party's transcription of a document, and ‡ a value recalled from a standard.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from copestone.core.memo import constant
from copestone.core.model.bases.record import LoadTable


class SeismicMethod(Enum):
    # The thrust at kmax, with half the inertia of the whole reinforced soil mass at kav.
    HEIGHT_AVERAGED = auto()
    # One kh, and two combinations of the thrust with the inertia of the mass near the face.
    TWO_COMBINATIONS = auto()


class DevelopmentMethod(Enum):
    """Files store the value."""

    ACI_318 = "ACI 318"
    AASHTO_LRFD = "AASHTO LRFD 9th"


@dataclass(frozen=True, eq=False, kw_only=True)
class CodeEdition:
    # Files store the name, so it never changes.
    name: str
    title: str
    # Of two tables that give a value, the later holds.
    tables: tuple[LoadTable, ...]
    # The resistance factors of each kind of soil reinforcement, which hold over `tables`.
    reinforcement: Mapping[str, tuple[LoadTable, ...]]
    seismic: SeismicMethod
    development: DevelopmentMethod


def _table(source: str, **values: float | str) -> LoadTable:
    return LoadTable(source, (), values)


def _rupture(source: str, static: float, extreme: float) -> LoadTable:
    return _table(source, static_rupture_factor=static, seismic_rupture_factor=extreme, impact_rupture_factor=extreme)


_FACTORS = (
    _table(
        "GEC 11 Tables 4-1, 4-2 †",
        vertical_earth_factor=1.35,
        earth_pressure_factor=1.5,
        traffic_factor=1.75,
        surcharge_factor=1.5,
    ),
    _table("GEC 11 Table 4-7 †", static_pullout_factor=0.9, seismic_pullout_factor=1.2, impact_pullout_factor=1.0),
    _table("GEC 11 Table 4-5 †", wall_sliding_factor=1.0, bearing_factor=0.65),
    _table("GEC 11, 4.4 †", global_factor=0.75, critical_global_factor=0.65, seismic_global_factor=0.9),
    _table("GEC 11, chapter 3 †", first_zinc_loss="15 um/year", later_zinc_loss="4 um/year", steel_loss="12 um/year"),
)
_LIMITS = _table(
    "GEC 11, 4.4 †",
    eccentricity_on_soil=1 / 4,
    eccentricity_on_rock=3 / 8,
    minimum_length_ratio=0.7,
    minimum_length="8 ft",
    maximum_layer_spacing="32 in",
    minimum_embedded_length="3 ft",
)
_EMBEDMENT = _table("GEC 11 Table 2-2 †", minimum_embedment="2 ft")
_TABLE_4_7 = "GEC 11, Fig. 4-10 and Table 4-7 †"
_STEEL = {
    "ribbed strip": (_rupture(_TABLE_4_7, 0.75, 1.0),),
    "smooth strip": (_rupture(_TABLE_4_7, 0.75, 1.0),),
    "bar mat": (_rupture(_TABLE_4_7, 0.65, 0.85),),
}
_GEOSYNTHETICS = ("geogrid", "geotextile")

GEC_11 = CodeEdition(
    name="GEC 11",
    title="FHWA GEC 11 (2009)",
    tables=(*_FACTORS, _LIMITS, _EMBEDMENT, _table("GEC 11, 7.1.1 step 11", seismic_bearing_factor=1.0)),
    reinforcement=_STEEL | dict.fromkeys(_GEOSYNTHETICS, (_rupture(_TABLE_4_7, 0.9, 1.2),)),
    seismic=SeismicMethod.HEIGHT_AVERAGED,
    development=DevelopmentMethod.ACI_318,
)

NINTH = "AASHTO LRFD 9th ed. †"
AASHTO_9 = CodeEdition(
    name="AASHTO 9",
    title="AASHTO LRFD, 9th edition",
    tables=(
        *_FACTORS,
        _LIMITS,
        _EMBEDMENT,
        _table(
            NINTH,
            eccentricity_on_soil=1 / 3,
            eccentricity_on_rock=0.45,
            seismic_weight_factor=1.0,
            seismic_bearing_factor=0.9,
        ),
    ),
    reinforcement=_STEEL
    | dict.fromkeys(
        _GEOSYNTHETICS,
        (
            _rupture(NINTH, 0.8, 1.0),
            _table(NINTH, static_pullout_factor=0.7, seismic_pullout_factor=1.0, impact_pullout_factor=1.0),
        ),
    ),
    seismic=SeismicMethod.TWO_COMBINATIONS,
    development=DevelopmentMethod.AASHTO_LRFD,
)

EDITIONS = {edition.name: edition for edition in (GEC_11, AASHTO_9)}

# What each choice of a wall's `eccentricity_limit` lays over its edition.
ECCENTRICITY_LIMITS = {
    GEC_11.name: None,
    "later AASHTO": _table("AASHTO LRFD 11.6.3.3 ‡", eccentricity_on_soil=1 / 3, eccentricity_on_rock=0.45),
}


def offers_eccentricity_limits(name: str) -> bool:
    """A later edition has the later limits already."""
    return name == GEC_11.name


@constant
def edition_in_use(name: str, eccentricity_limit: str) -> CodeEdition:
    edition, limits = EDITIONS[name], ECCENTRICITY_LIMITS[eccentricity_limit]
    if limits and offers_eccentricity_limits(name):
        return replace(edition, tables=(*edition.tables, limits))
    return edition
