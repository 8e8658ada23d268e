"""The materials and site conditions that a design's checks rest on.

They are read from the declared fields, so a new input is on the plans unless it is named here as left out.
"""

from collections.abc import Container, Iterator, Sequence
from typing import Any

from copestone.core.engine.layout.columns import columns_of
from copestone.core.engine.wall.fills import weaker_fill
from copestone.core.figures.plans.blocks import PlanTable
from copestone.core.figures.plans.scales import plan_length
from copestone.core.model.barrier import Barrier
from copestone.core.model.bars import Bar, EditedBar
from copestone.core.model.facing import FacingSystem
from copestone.core.model.fields import Coordinates, Measure, Points, ProductSize
from copestone.core.model.materials import Product, ReinforcedFill
from copestone.core.model.part import Field, Part, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import Footing, MomentSlab, Overhang
from copestone.core.model.wall import Toe, Wall
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System

# What is drawn or said elsewhere on the plans, what only chooses a method or guides the design, and prices.
_LEFT_OUT: dict[type[Part], str] = {
    Section: "test_level impact_basis impact_method notes by_others dynamics sheet_notes dimensions",
    Barrier: "shape development resistance_factor beam_depth",
    MomentSlab: "shape development rotation_point effective_depth",
    Wall: "height reinforcement_length layers edition eccentricity_limit compound_method barrier_load panel_size",
    Footing: "concrete_torsion",
    Overhang: "design_section",
    Product: "price area_price",
    FacingSystem: "counts clearance deepest_first_layer top_row_gap length_step shortest_run",
}
# In an earthquake every panel is taken to be like the top one.
_TITLES = {"panel": "Facing panels"}
_MEANS = {
    "connection_strength": " (nominal, for each, at the end of the design life)",
    "groundwater_depth": " below the top of the wall",
    "distance": " from the back of the facing to its center",
    "level": " above the pad",
}
_NOTE = "Strengths, friction angles, Cu and coatings are minimums. Any other difference must be checked again."
_NONAGGRESSIVE = (
    "Around galvanized steel: resistivity at least 3000 ohm-cm; pH 5 to 10; chlorides at most 100 ppm; sulfates at "
    "most 200 ppm; organic content at most 1 %. The metal losses hold only in such a fill (GEC 11, chapter 3)."
)


def _words(field: Field, value: Any, system: System) -> str:
    spec = field.spec
    label, shown = spec.label.rstrip(" †‡"), spec.show(value, system)
    if isinstance(spec, Measure):
        if system == "SI" and spec.dimension in (dim.SIZE, dim.LENGTH) and not isinstance(spec, ProductSize):
            shown = plan_length(value, system)
        if spec.dimension is dim.NUMBER and "_" in spec.symbol and not spec.symbol.startswith(("gamma", "phi")):
            label += f" {spec.symbol.replace('_', '')} ="
        shown = shown.replace(" ", "\u00a0")
    else:
        label += ":"
    if label.endswith(", in g"):
        label, shown = label.removesuffix(", in g"), f"{shown}\u00a0g"
    # An abbreviation keeps its capitals.
    label = label[0].lower() + label[1:] if label[1].islower() else label
    return f"{label} {shown}{_MEANS.get(field.name, '')}"


def described(
    part: Part, title: str, system: System, varying: Container[tuple[type, str]] = ()
) -> Iterator[tuple[str, str]]:
    """A row for the part, and one for each part inside it. The drawings have outlines, bars and the `varying`."""
    said, inner = [], list[tuple[str, str]]()
    left_out = ("name", *_LEFT_OUT.get(type(part), "").split())
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        is_unset = value is None or (not value and not field.default and not field.spec.needed)
        if is_unset or field.name in left_out or (type(part), field.name) in varying or not field.applies(part):
            continue
        if field.part and not issubclass(field.part, Bar | EditedBar):
            for count, item in enumerate(value if field.many else [value], 1):
                name = f"{getattr(field.spec, 'each', '')} {count}" if field.many else field.spec.label
                own = getattr(item, "name", "")
                inner += described(item, _TITLES.get(field.name, name) + (f", “{own}”" if own else ""), system, varying)
            if isinstance(part, Wall) and field.name == "top_fill":
                grading = _words(fields(ReinforcedFill)["uniformity"], weaker_fill(part).uniformity, system)
                inner[-1] = inner[-1][0], f"{inner[-1][1].removesuffix('.')}; {grading} around any reinforcement."
        elif not field.part and not isinstance(field.spec, Points | Coordinates):
            said.append(_words(field, value, system))
    if words := "; ".join(said):
        yield title, f"{words[0].upper()}{words[1:]}."
    yield from inner


def products_used(project: Project) -> list[Product]:
    names = {layer.product for section in project.sections if section.wall for layer in section.wall.layers}
    names |= {entry.product or "" for layout in project.layouts for run in layout.runs for entry in run.layers}
    return [product for product in project.products if product.name in names]


def _shared(named: Sequence[tuple[str, list[tuple[str, str]]]]) -> Iterator[tuple[str, str]]:
    """Each row once. One that does not hold for all of them names those that it holds for."""
    owners: dict[tuple[str, str], list[str]] = {}
    for name, rows in named:
        for row in rows:
            owners.setdefault(row, []).append(f"“{name}”")
    titles = list(dict.fromkeys(title for title, _ in owners))
    for (title, words), names in sorted(owners.items(), key=lambda entry: titles.index(entry[0][0])):
        yield title, words if len(names) == len(named) else f"{words} ({', '.join(names)})"


def _varying(section: Section, project: Project) -> set[tuple[type, str]]:
    """What the walls that use a section set in its place."""
    walls = [layout for layout in project.layouts if any(zone.section == section.name for zone in layout.zones)]
    found: set[tuple[type, str]] = {(MomentSlab, "length")} if walls else set()
    return found | {(Toe, "embedment")} if walls and all(layout.has_ground for layout in walls) else found


def specified_table(project: Project) -> PlanTable:
    system, products = project.units, products_used(project)
    sections = [
        (item.name, list(described(item, "Section", system, _varying(item, project)))) for item in project.sections
    ]
    facings = [
        (
            layout.name,
            [row for one in columns_of(layout, project)[:1] for row in described(one.facing, "Facing", system)],
        )
        for layout in project.layouts
    ]
    rows = [*_shared(sections), *_shared(facings)]
    rows += [row for product in products for row in described(product, f"“{product.name}”", system)]
    if any(product.is_steel and not product.is_bare for product in products):
        rows.append(("Fill chemistry", _NONAGGRESSIVE))
    return PlanTable("Materials and site conditions", ["Item", "The design requires"], rows, (0, 1), _NOTE)
