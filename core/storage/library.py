"""Products, soils, facing systems, agency rules and confirmed values that serve many projects, in a file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import tomli_w

from copestone.core.errors import InputError
from copestone.core.model.confirmation import Confirmation
from copestone.core.model.facing import FacingSystem
from copestone.core.model.fields import Many, Measure
from copestone.core.model.materials import Foundation, Name, Product
from copestone.core.model.overrides import AgencySet
from copestone.core.model.part import Part, fields
from copestone.core.model.reading import build
from copestone.core.sketch.layout_validity import verify_facing
from copestone.core.sketch.validity import within
from copestone.core.storage import design_file
from copestone.core.storage.defaults import with_defaults
from copestone.core.storage.disk import read_whole, write_whole
from copestone.core.storage.toml_text import toml_text
from copestone.core.storage.upgrade import upgrade
from copestone.core.units import dimensions as dim
from copestone.core.version import FORMAT


class NamedSoil(Foundation):
    name: Name
    uniformity: Annotated[float, Measure("Uniformity coefficient", dim.NUMBER, 1, 1000)] = 4.0

    @classmethod
    def of(cls, name: str, soil: Part) -> "NamedSoil":
        return build(cls, {"name": name, **dict(soil)}, typed=False)

    def as_a(self, kind: type[Part]) -> Part:
        return build(kind, {name: getattr(self, name) for name in fields(kind)}, typed=False)


LibraryEntry = Product | NamedSoil | FacingSystem | AgencySet
_LISTS = {Product: "products", NamedSoil: "soils", FacingSystem: "facings", AgencySet: "agencies"}


class Library(Part):
    products: Annotated[tuple[Product, ...], Many("Products", "Product", 5000)] = ()
    soils: Annotated[tuple[NamedSoil, ...], Many("Soils", "Soil", 5000)] = ()
    facings: Annotated[tuple[FacingSystem, ...], Many("Facing systems", "Facing system", 5000)] = ()
    agencies: Annotated[tuple[AgencySet, ...], Many("Agency rules", "Agency rules", 5000)] = ()
    confirmations: Annotated[tuple[Confirmation, ...], Many("Confirmed values", "Confirmation", 5000)] = ()

    @property
    def everything(self) -> list[LibraryEntry]:
        return [*self.products, *self.soils, *self.facings, *self.agencies]

    def without(self, item: LibraryEntry) -> "Library":
        """The entry of the same kind and name is left out."""
        kind = _kind(item)
        return self.but(**{kind: tuple(other for other in getattr(self, kind) if other.name != item.name)})

    def with_entry(self, item: LibraryEntry) -> "Library":
        """An entry of the same kind and name is replaced."""
        return self.with_entries([item])

    def with_entries(self, items: Sequence[LibraryEntry]) -> "Library":
        held = sorted(_by_name([*self.everything, *items]).values(), key=lambda entry: entry.name.casefold())
        return self.but(**{kind: tuple(entry for entry in held if _kind(entry) == kind) for kind in _LISTS.values()})

    def replaced_by(self, items: Sequence[LibraryEntry]) -> list[LibraryEntry]:
        """The entries whose values would be lost to `items`."""
        new = _by_name(items)
        return [entry for key, entry in _by_name(self.everything).items() if new.get(key, entry) != entry]


def _kind(item: LibraryEntry) -> str:
    return _LISTS[type(item)]


def _by_name(items: Sequence[LibraryEntry]) -> dict[tuple[str, str], LibraryEntry]:
    return {(_kind(item), item.name): item for item in items}


def read_library(path: Path) -> Library:
    data = read_whole(path, 10_000_000)
    try:
        raw, found = design_file.parse(toml_text(data))
        upgrade(raw, found)
        library = with_defaults(Library, raw, typed=True)
        for facing in library.facings:
            within(f"Facing system “{facing.name}”", verify_facing, facing, "US")
        return library
    except InputError as error:
        raise error.at(str(path)) from None


def write_library(library: Library, path: Path) -> None:
    table = design_file.as_table(library, "US")
    try:
        build(Library, table, typed=True)
    except InputError as error:
        raise InputError(f"it was not written, because it could not be opened again: {error}", str(path)) from None
    write_whole(path, tomli_w.dumps({"format": FORMAT, **table}).encode())
