"""A paragraph for every input, from its declaration."""

from collections.abc import Iterator

from copestone.core.memo import constant
from copestone.core.model.bar_sizes import BarName
from copestone.core.model.fields import Choice, Coordinates, Many, Measure, Points, Stations
from copestone.core.model.part import Field, Part, Path, fields
from copestone.core.model.project import Project
from copestone.core.report.manual.topics import Topic, literal, meanings, method_link
from copestone.core.units.dimensions import System

INTRO = "Press F1 in a field to come to its paragraph. [Typing values](values.md) lists the units that are understood."
_LISTED_ELSEWHERE = ("revisions",)
# Sizes that are measured from an outline, and so are no field. They are listed with the part that they measure.
_SIZES = {
    "barrier": {
        "barrier.height": ("Barrier height", "From the roadway to the top of the barrier."),
        "barrier.top_width": ("Top width of an outline", "The barrier's thickness at its top."),
        "barrier.base_width": ("Base width", "From the back of the barrier to its toe."),
    },
    "moment_slab": {
        "slab.width": ("Slab width", "From point A to the heel, which is the slab's edge under the roadway."),
        "slab.thickness": ("Heel thickness of an outline", "The slab's thickness at its edge under the roadway."),
        "slab.depth": ("Slab depth", "How deep the underside of the slab lies."),
        "recess.width": ("Recess width of an outline", "The width of the recess that takes the top of the panel."),
        "recess.depth": ("Recess depth of an outline", "From the underside of the coping to the top of its recess."),
        "lip.width": ("Lip width of an outline", "The thickness of the concrete in front of the panel."),
        "lip.depth": ("Lip depth of an outline", "How far the lip hangs below the slab."),
    },
}


def input_key(path: Path) -> tuple[str, ...]:
    """The key of the topic for the input at a path in a project."""
    return tuple(key for key in path if isinstance(key, str))


@constant
def input_topics(system: System) -> tuple[Topic, ...]:
    return tuple(_topics(Project, (), (), system))


def _topics(kind: type[Part], path: tuple[str, ...], labels: tuple[str, ...], system: System) -> Iterator[Topic]:
    own = [field for field in fields(kind).values() if field.name not in _LISTED_ELSEWHERE]
    group = " › ".join(labels[1:] if path[:1] == ("sections",) and path[1:] else labels) or "Project"
    for field in own:
        yield Topic((*path, field.name), group, field.spec.label, _paragraph(kind, field, path, system))
    for key, (title, meaning) in _SIZES.get(path[1], {}).items() if len(path) == 2 else ():
        yield Topic(("sections", key), group, title, f"{meaning} Typing it [stretches the outline](values.md).")
    for field in own:
        if field.part:
            yield from _topics(field.part, (*path, field.name), (*labels, field.spec.label), system)


def _paragraph(kind: type[Part], field: Field, path: tuple[str, ...], system: System) -> str:
    known = meanings()["inputs"]
    meaning = known.get(f"{kind.__name__}.{field.name}") or ("" if field.spec.help else known.get(field.name, ""))
    if path[-1:] == ("overrides",):
        meaning = "It replaces the tabulated value, which the empty field shows in gray."
    words = " ".join(filter(None, (meaning, field.spec.help, _takes(field, system))))
    if field.spec.when:
        words += " It is shown only where it applies."
    key, link = (*path, field.name), method_link(*reversed((*path, field.name)[:3]))
    return f"{literal(words)} Its key in a design file is `{'.'.join(key)}`. {link}".strip()


def _takes(field: Field, system: System) -> str:
    spec = field.spec
    if isinstance(spec, Many):
        return f"It is a list of up to {spec.most}."
    if field.part:
        return "Its check box adds or removes it." if field.optional else ""
    if isinstance(spec, Measure):
        low, high = spec.show(spec.low, system), spec.show(spec.high, system)
        usual = " and ".join(spec.show(end, system) for end in spec.usual or ())
        return f"It takes {low} to {high}" + (f", and is usually between {usual}." if usual else ".")
    if isinstance(spec, Choice) and not isinstance(spec, BarName):
        return f"The choices are: {'; '.join(spec.options)}."
    if isinstance(spec, Coordinates):
        return "Type x and y with a semicolon between them."
    if isinstance(spec, Points | Stations):
        return f"It holds up to {spec.most} {'points' if isinstance(spec, Points) else 'stations'}."
    return ""
