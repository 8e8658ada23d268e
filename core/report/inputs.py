"""Every input of a part, as tables."""

from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from copestone.core.model.fields import Points
from copestone.core.model.part import Field, Part, fields
from copestone.core.report import blocks, wording
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import System


def _filled(part: Part) -> Iterator[tuple[Field, object]]:
    for field in fields(type(part)).values():
        value = getattr(part, field.name)
        if value not in (None, (), "") and field.applies(part) and field.name not in ("name", "overrides"):
            yield field, value


def input_tables(part: Part, title: str, system: System) -> list[Flowable]:
    """Values stand two to a row under their part's name. Outlines and lists follow."""
    rows: list[list[str]] = []
    bands: list[int] = []
    after: list[Flowable] = []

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
                after.extend(blocks.text(line, spaceAfter=3) for line in str(value).splitlines())
            else:
                pairs.append([spec.label, spec.show(value, system)])
        if pairs:
            bands.append(len(rows))
            rows.append([name, "", "", ""])
            pairs += [["", ""]] * (len(pairs) % 2)
            rows.extend(left + right for left, right in zip(pairs[::2], pairs[1::2], strict=True))
        for value, label in inner:
            add(value, label)

    add(part, title)
    return [blocks.table(("Input", "Value") * 2, rows, (0, 1, 2, 3), bands=bands), *after]


def outline_note(label: str, points: Sequence[Sequence[float]], system: System) -> Flowable:
    corners = "  ".join("({},\u00a0{})".format(*(wording.figure(v, dim.SIZE, system) for v in row)) for row in points)
    return blocks.text(f"{label}, (x, y) in {dim.SIZE.unit(system).label}: {corners}", 7, spaceAfter=3)


def list_table(label: str, items: Sequence[Part], system: System) -> list[Flowable]:
    shown = [field for field in fields(type(items[0])).values() if any(getattr(item, field.name) for item in items)]
    rows = [
        [str(number), *("" if (v := getattr(item, f.name)) is None else f.spec.show(v, system) for f in shown)]
        for number, item in enumerate(items, 1)
    ]
    table = blocks.table(["No.", *(field.spec.label for field in shown)], rows, range(len(shown) + 1))
    return [*blocks.heading(label, 2, 60), table]
