"""The whole project."""

from typing import Annotated

from copestone.core.model.annotations import Underlay
from copestone.core.model.bar_sizes import SERIES
from copestone.core.model.fields import Choice, Many, Measure, Spec, Text
from copestone.core.model.layout import Layout
from copestone.core.model.materials import Name, Product
from copestone.core.model.part import Part
from copestone.core.model.section import Section
from copestone.core.model.sheet_notes import SheetNotes
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.registry import FT, LBF

YARD = 3 * FT
LARGEST_LOGO = 2_000_000
LARGEST_REVISION = 20_000_000


class TitleBlock(Part):
    firm: Annotated[str, Text("Firm")] = ""
    number: Annotated[str, Text("Project number")] = ""
    designed_by: Annotated[str, Text("Designed by")] = ""
    designed_on: Annotated[str, Text("Designed on")] = ""
    checked_by: Annotated[str, Text("Checked by")] = ""
    checked_on: Annotated[str, Text("Checked on")] = ""
    paper: Annotated[str, Choice("Paper", ("Letter", "A4"))] = "Letter"
    logo: Annotated[str | None, Text("Logo", LARGEST_LOGO, help="A PNG or JPEG picture, in base 64.")] = None


class Prices(Part):
    """The default concrete and steel prices are MwRSF's, from 2008."""

    currency: Annotated[str, Text("Currency", 8)] = "$"
    concrete: Annotated[float, Measure("Concrete", dim.PRICE_PER_VOLUME, 0, 1e3)] = 81.25 / YARD**3
    steel: Annotated[float, Measure("Reinforcing bars", dim.PRICE_PER_WEIGHT, 0, 1e9)] = 1.02 / LBF
    fill: Annotated[float | None, Measure("Reinforced fill", dim.PRICE_PER_VOLUME, 0, 1e3)] = None
    facing: Annotated[float | None, Measure("Facing", dim.PRICE_PER_AREA, 0, 1e5)] = None


class Revision(Part):
    """The project as it stood, kept as the text of a design file."""

    name: Name
    date: Annotated[str, Text("Date")] = ""
    fingerprint: Annotated[str, Text("Fingerprint")] = ""
    design: Annotated[str, Text("Design", LARGEST_REVISION)]


class Project(Part):
    name: Name = "Untitled"
    units: Annotated[System, Choice("Units", ("US", "SI"))] = "US"
    bar_series: Annotated[
        str | None,
        Choice("Bar series", tuple(SERIES), help="Decides what ambiguous sizes such as #10 and D20 mean."),
    ] = None
    title_block: Annotated[TitleBlock, Spec("Title block")] = TitleBlock.model_construct()
    prices: Annotated[Prices, Spec("Prices")] = Prices.model_construct()
    sections: Annotated[tuple[Section, ...], Many("Sections", "Section", 500)] = ()
    products: Annotated[tuple[Product, ...], Many("Products", "Product", 500)] = ()
    layouts: Annotated[tuple[Layout, ...], Many("Layouts", "Layout", 100)] = ()
    revisions: Annotated[tuple[Revision, ...], Many("Revisions", "Revision", 200)] = ()
    sheet_notes: SheetNotes = ()
    underlays: Annotated[tuple[Underlay, ...], Many("Underlays", "Underlay", 50)] = ()

    def section(self, name: str) -> Section:
        return next(section for section in self.sections if section.name == name)

    def product(self, name: str) -> Product:
        return next(product for product in self.products if product.name == name)
