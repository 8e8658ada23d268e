"""Bringing a file's tables up to today's format, one format at a time. Every kind of file comes through here."""

from collections.abc import Callable

from copestone.core.model.bar_sizes import BAR_SIZES, DOUBTFUL, like
from copestone.core.model.bars import Bar
from copestone.core.model.by_others import NOT_NAMED
from copestone.core.model.materials import Product
from copestone.core.model.part import entries, fields
from copestone.core.model.project import Project
from copestone.core.model.wall import Layer
from copestone.core.storage.bar_names import settle_bar_names
from copestone.core.storage.raw import Raw, tables, value_of
from copestone.core.units.registry import IN
from copestone.core.version import FORMAT

_ASSUMED_BAR_AREA = 0.20 * IN**2


def upgrade(raw: Raw, found: int) -> None:
    """Changes `raw`, which is of format `found`, in place. A key that is given is never overwritten."""
    for older in range(found, FORMAT):
        STEPS[older](raw)


def has_assumptions(project: Project) -> bool:
    """Whether anything that an upgrade supplied is still there."""
    return any(value == NOT_NAMED or (field.name == "assumed" and value) for _, field, value in entries(project))


def _from_format_1(raw: Raw) -> None:
    settle_bar_names(raw)
    for layout in tables(raw.get("layouts")):
        layout.setdefault("courses", "parallel")
    in_si = value_of(raw, fields(Project)["units"]) == "SI"
    unconnected = {value_of(p, fields(Product)["name"]) for p in tables(raw.get("products")) if not _connected(p)}
    for section in tables(raw.get("sections")):
        if links := _undescribed_links(section, unconnected):
            for marks in tables(section.setdefault("by_others", {})):
                marks.update({link: NOT_NAMED for link in links if link not in marks})
        for slab in tables(section.get("moment_slab")):
            _assume_secondary_bars(slab, "300 mm" if in_si else "12 in")
        for wall in tables(section.get("wall")):
            wall.setdefault("barrier_load", False)


def _connected(product: Raw) -> bool:
    is_geosynthetic = value_of(product, fields(Product)["kind"]) in ("geogrid", "geotextile")
    return ("connection_ratio" if is_geosynthetic else "connection_strength") in product


def _undescribed_links(section: Raw, unconnected: set[str | None]) -> list[str]:
    """The links of the load path that format 1 could not describe, or let the designer leave out."""
    decks, slabs, walls = (tables(section.get(key)) for key in ("deck", "moment_slab", "wall"))
    products = {value_of(layer, fields(Layer)["product"]) for wall in walls for layer in tables(wall.get("layers"))}
    missing = {
        "deck": any("overhang" not in deck for deck in decks),
        "joint_dowels": any("joint_dowels" not in slab for slab in slabs),
        "panel": bool(slabs) and any("panel" not in wall and "blocks" not in wall for wall in walls),
        "connections": bool(products & unconnected),
    }
    return [link for link, is_missing in missing.items() if is_missing]


def _assume_secondary_bars(slab: Raw, spacing: str) -> None:
    field = fields(Bar)["size"]
    for bars in tables(slab.get("transverse_bars")):
        if size := value_of(bars, field):
            # The assumed bars must be no larger than the transverse bars, whichever size a name in doubt means.
            sizes = [name for meant in DOUBTFUL.get(size, (size,)) for name in (meant, like(meant, _ASSUMED_BAR_AREA))]
            name = field.spec.write(min(sizes, key=lambda name: BAR_SIZES[name].area), "US")
            for key in ("coping_bars", "bottom_bars"):
                slab.setdefault(key, {"size": name, "spacing": spacing, "assumed": True})


# By the format that each step reads. It leaves the tables in the next format.
STEPS: dict[int, Callable[[Raw], None]] = {1: _from_format_1}
