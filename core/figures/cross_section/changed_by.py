"""What an input changes in the cross-section, to be lit while the mouse is over it."""

from copestone.core.figures.drawing.marks import Arrow, Dim, Disc, Drawing, Fill, Label, Line, Mark, Sign
from copestone.core.model.part import Path
from copestone.core.model.section import Section
from copestone.core.sketch.cage import cage
from copestone.core.sketch.supports.registry import support_of

LIT = "lit"
# The dimension that an input sets, where their names differ.
_DIMENSIONS = {
    "barrier.shape.height": "barrier.height",
    "barrier.shape.top_width": "barrier.top_width",
    "moment_slab.shape.depth": "slab.depth",
    "moment_slab.shape.heel_thickness": "slab.thickness",
    "moment_slab.shape.recess_width": "recess.width",
    "moment_slab.shape.recess_depth": "recess.depth",
    "moment_slab.shape.lip_width": "lip.width",
    "moment_slab.shape.lip_depth": "lip.depth",
}
# The tags and the styles of what each input or part changes. The innermost name in a path that is here decides.
_MARKS = {
    "barrier": ("barrier",),
    "post_and_beam": ("rail",),
    "pier": ("pier",),
    "anchors": ("anchors",),
    "shear_key": ("shear key",),
    "wall": ("block",),
    "retained_fill": ("retained",),
    "foundation": ("foundation",),
    "toe": ("toe",),
    "backslope": ("ground",),
    "groundwater_depth": ("water",),
    "overburden_unit_weight": ("overburden",),
    **dict.fromkeys(("pavement_thickness", "pavement_unit_weight", "cast_with_pavement"), ("pavement",)),
    **dict.fromkeys(("design_flood", "check_flood"), ("flood",)),
    **dict.fromkeys(("test_level", "impact_basis", "impact_method", "overrides", "dynamics"), ("load",)),
    **dict.fromkeys(("rotation_point", "point_a", "point_b"), ("pivot",)),
    **dict.fromkeys(("panel", "blocks", "panel_size", "panel_gap", "panel_setback", "panel_thickness"), ("panel",)),
    **dict.fromkeys(("coping_outline", "shoulder", "precast_unit_length", "coping_joint"), ("coping",)),
    "slab_outline": ("slab",),
    "batter": ("panel",),
}
_OF_EVERY_BAR = ("cover", "coating", "steel_yield")


def changed_by(section: Section, drawing: Drawing, path: Path, end: bool = False) -> list[Mark]:
    """Marks tagged LIT. `path` leads from the section to an input or a part, or is the key of a size."""
    key = ".".join(map(str, path))
    key = _DIMENSIONS.get(key, key)
    marks = (*drawing.backdrop, *drawing.marks)
    if dimensions := [mark for mark in marks if isinstance(mark, Dim) and mark.key == key]:
        return [*dimensions]
    if bars := _bars(section, path[:-1] if path[-1] in _OF_EVERY_BAR else path, end, path[-1] in _OF_EVERY_BAR):
        return bars
    names = _names(section, path, {mark.tag for mark in marks if not isinstance(mark, Dim | Label)})
    drawn = (mark for mark in marks if isinstance(mark, Fill | Line | Disc | Sign | Arrow))
    return [mark._replace(tag=LIT) for mark in drawn if mark.tag in names or mark.style in names]


def _bars(section: Section, path: Path, end: bool, all_within: bool) -> list[Mark]:
    def is_meant(source: Path) -> bool:
        if all_within:
            return source[: len(path)] == path
        # A list stands for all its rows.
        return path[: len(source)] == source or (isinstance(source[-1], int) and path == source[:-1])

    bars = cage(section, end) if section.barrier else None
    return [
        *(Line(bar.drawn, "thin", LIT) for bar in (bars.transverse if bars else ()) if is_meant(bar.source)),
        *(
            Disc(bar.position, bar.size.diameter, "thin", LIT)
            for bar in (bars.longitudinal if bars else ())
            if is_meant(bar.source)
        ),
    ]


def _names(section: Section, path: Path, tags: set[str]) -> set[str]:
    if path[:2] == ("wall", "layers"):
        return {f"layer.{int(path[2]) + 1}"} if path[2:] else {"layer"}
    if path[:2] in (("wall", "strip_loads"), ("wall", "strata")):
        return {f"{path[1]}.{int(path[2]) + 1}"} if path[2:] else {tag for tag in tags if tag.startswith(f"{path[1]}.")}
    support = support_of(section)
    for name in map(str, reversed(path)):
        if name in _MARKS:
            return set(_MARKS[name])
        # Whatever is drawn under its own name needs no entry above.
        if named := {tag for tag in tags if tag.partition(".")[0].replace(" ", "_") in (name, name.removesuffix("s"))}:
            return named
        if support and name == support.field:
            return {piece.tag for piece in support.pieces()}
    return set()
