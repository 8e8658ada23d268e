"""Every input of a part, as tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.platypus import Flowable

from copestone.core.model.fields import Measure, Points
from copestone.core.model.part import Field, Part, fields
from copestone.core.model.section import Section
from copestone.core.report import wording
from copestone.core.report.page import blocks
from copestone.core.report.page.tables import room_for, table
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System
from copestone.core.units.format import number


def _filled(part: Part) -> Iterator[tuple[Field, object]]:
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if field.name == "assumed" and not value:
            continue
        if (
            value not in (None, (), "")
            and field.applies(part)
            and field.name not in ("name", "overrides", "by_others", "sheet_notes")
        ):
            yield field, value


def input_tables(part: Part, title: str, system: System, currency: str) -> list[Flowable]:
    """Values stand two to a row under their part's name. Outlines and lists follow."""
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
            else:
                pairs.append([spec.label, spec.show(value, system)])
        if pairs:
            bands.append(len(rows))
            rows.append([name, "", "", ""])
            if len(pairs) % 2:
                pairs.append(["", ""])
            rows.extend(left + right for left, right in zip(pairs[::2], pairs[1::2], strict=True))
        for value, label in inner:
            add(value, label)

    add(part, title)
    return [
        room_for(len(rows)),
        table(("Input", "Value") * 2, rows, range(4), bands=bands, shares=(0.29, 0.21) * 2),
        *after,
        *notes,
    ]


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
