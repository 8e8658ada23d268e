"""Every input of a part, as tables."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from reportlab.platypus import Flowable

from copestone.core.model.bars import Bar
from copestone.core.model.fields import Measure, Points
from copestone.core.model.part import Field, Part, fields
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.wall import Wall
from copestone.core.report import wording
from copestone.core.report.page import blocks
from copestone.core.report.page.tables import room_for, table
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import number

_ACROSS, _SHARES = 3, (0.205, 0.128) * 3
_PRINTED_ELSEWHERE = ("name", "overrides", "by_others", "sheet_notes")
# These guide the search for a design, and no check uses them.
_FOR_DESIGN = ("shortest_run",)
_SPELLED_OUT = {"WUS": "western US", "CEUS": "central or eastern US"}


def _filled(part: Part) -> Iterator[tuple[Field, object]]:
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if field.name == "dimensions" or (field.name == "assumed" and not value):
            continue
        if isinstance(part, Wall) and field.name == "traffic_surcharge" and value != part.traffic:
            continue
        if value not in (None, (), "") and field.applies(part) and field.name not in _PRINTED_ELSEWHERE + _FOR_DESIGN:
            yield field, value


def input_tables(part: Part, title: str, system: System, currency: str) -> list[Flowable]:
    """Values stand three to a row under their part's name. Outlines and lists follow."""
    rows: list[list[str]] = []
    bands: list[int] = []
    after: list[Flowable] = []
    notes: list[Flowable] = []

    def add(owner: Part, name: str) -> None:
        pairs, inner = [], []
        for field, value in _filled(owner):
            spec, label = field.spec, field.spec.label if owner is part else f"{name} › {field.spec.label}"
            if field.many:
                after.extend(list_table(label, getattr(owner, field.name), system))
            elif isinstance(value, Bar) and (words := _bar_words(value, system)):
                pairs.append([spec.label, words])
            elif isinstance(value, Part):
                inner.append((value, label))
            elif isinstance(spec, Points) and spec.dimension is dim.SIZE:
                after.append(outline_note(label, getattr(owner, field.name), system))
            elif field.name == "notes":
                notes.extend(blocks.heading(label, 2, 45))
                notes.extend(blocks.text(paragraph, after=4) for paragraph in str(value).splitlines() if paragraph)
            elif isinstance(owner, Section) and field.name == "test_level":
                pairs.append([spec.label, owner.basis.level_name(str(value))])
            elif isinstance(spec, Measure) and spec.dimension in dim.PRICES:
                pairs.append([spec.label, wording.priced(spec.show(getattr(owner, field.name), system), currency)])
            elif field.name == "region":
                pairs.append([spec.label, _SPELLED_OUT.get(str(value), str(value))])
            else:
                pairs.append([spec.label, _in_both(spec.show(value, system), value, system)])
        if pairs:
            bands.append(len(rows))
            rows.append([name, *[""] * (2 * _ACROSS - 1)])
            pairs += [["", ""]] * (-len(pairs) % _ACROSS)
            rows.extend(list(chain(*pairs[at : at + _ACROSS])) for at in range(0, len(pairs), _ACROSS))
        for value, label in inner:
            add(value, label)

    add(part, title)
    return [
        room_for(min(len(rows), 5)),
        table(("Input", "Value") * _ACROSS, rows, range(2 * _ACROSS), bands=bands, shares=_SHARES),
        *after,
        *notes,
    ]


def _in_both(shown: str, value: object, system: System) -> str:
    """A metric product keeps its millimeters, but the calculations in US units take inches."""
    if system == "US" and shown.endswith(" mm") and isinstance(value, float):
        return f'{shown} ({number(value)}")'
    return shown


def _bar_words(bars: Bar, system: System) -> str:
    """Such as “#5 @ 8 in” or “4 – #4”, as on the drawing, where that says all there is."""
    shown = {field.name: field.spec.show(value, system) for field, value in _filled(bars)}
    if shown.keys() == {"size", "spacing"}:
        return f"{shown['size']} @ {wording.held_together(shown['spacing'])}"
    return f"{shown['count']}\u00a0– {shown['size']}" if shown.keys() == {"size", "count"} else ""


def product_tables(project: Project, name: str) -> list[Flowable]:
    return input_tables(project.product(name), f"Product “{name}”", project.units, project.prices.currency)


def outline_note(label: str, points: Sequence[Sequence[float]], system: System) -> Flowable:
    size = dim.SIZE.unit(system).size
    corners = "  ".join(f"({number(x / size, 5)},\u00a0{number(y / size, 5)})" for x, y in points)
    return blocks.text(f"{label}, as (x, y): {corners} {dim.SIZE.unit(system).label}", 7, after=3)


def _column(field: Field, values: list[Any], system: System) -> list[str]:
    return ["" if value is None else field.spec.show(value, system) for value in values]


def list_table(label: str, items: Sequence[Part], system: System) -> list[Flowable]:
    filled = [field for field in fields(type(items[0])).values() if any(getattr(item, field.name) for item in items)]
    shown = [field for field in filled if not isinstance(field.spec, Points)]
    outlines = [
        outline_note(f"{field.spec.label} of No. {count}", points, system)
        for count, item in enumerate(items, 1)
        for field in filled
        if field not in shown and (points := getattr(item, field.name))
    ]
    columns = [_column(field, [getattr(item, field.name) for item in items], system) for field in shown]
    rows = [[str(index + 1), *(column[index] for column in columns)] for index in range(len(items))]
    heads = ["No.", *(field.spec.label for field in shown)]
    listed = table(heads, rows, range(len(heads)), snug=True)
    return [room_for(len(rows) + 1), *blocks.heading(label, 2, 0), listed, *outlines]
