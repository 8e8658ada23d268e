"""A check of the soil reinforcement, for every layer."""

from html import escape

from reportlab.platypus import Flowable

from copestone.core.calc import typeset
from copestone.core.calc.results import Check
from copestone.core.calc.steps import Evaluation, Given
from copestone.core.engine.wall.impact import diagram_load
from copestone.core.report import notation, summary, wording
from copestone.core.report.page import blocks
from copestone.core.report.page.tables import SheetCell, room_for, table
from copestone.core.report.sheets.subject.families import LayerFamily
from copestone.core.report.sheets.subject.printed import Printed
from copestone.core.units.dimensions import Dimension
from copestone.core.units.format import ratio

_ColumnKey = tuple[str, Dimension]
_Columns = dict[_ColumnKey, tuple[float | str, ...]]
# How many columns of values a page's width holds.
_MAX_COLUMNS = 8


def _values(check: Check) -> dict[_ColumnKey, tuple[float, int]]:
    """Each value that leads to the demand or the capacity, in its order, with how many formulas lie between."""
    read = list(notation.readings(check.steps))
    distance = {id(step): 0 for step in notation.outcome_steps(check, [step for step, _ in read])}
    found: list[tuple[_ColumnKey, tuple[float, int]]] = []
    for step, reading in reversed(read):
        if id(step) not in distance or not isinstance(step, Evaluation | Given):
            continue
        found.append(((step.symbol, step.dimension), (step.value, distance[id(step)])))
        # No one pressure of a diagram gives its area, so none is listed.
        if isinstance(step, Evaluation) and reading and step.formula is not diagram_load:
            further = distance[id(step)] + 1
            distance |= {id(source): min(distance.get(id(source), further), further) for source in reading.sources}
            found += [((name, kind), (value, further)) for name, value, kind in notation.plain_inputs(step, reading)]
    nearest = dict(sorted(found, key=lambda item: -item[1][1]))
    return {key: nearest[key] for key, _ in reversed(found)}


def _varying(family: LayerFamily, known: list[object]) -> _Columns:
    """The columns that differ from layer to layer and are not yet `known`, the nearest to the results first."""
    workings = [_values(check) for check in family]
    order = list(dict.fromkeys(key for working in sorted(workings, key=len, reverse=True) for key in working))
    columns: _Columns = {}
    for key in sorted(order, key=lambda key: min(working[key][1] for working in workings if key in working)):
        values = tuple(working[key][0] if key in working else "—" for working in workings)
        if len({*values}) > 1 and values not in known and values not in columns.values():
            columns[key] = values
    return columns


def _in_a_line(printed: Printed, family: LayerFamily) -> list[Flowable]:
    """For a check whose table would only repeat the demands of an earlier one."""
    first, ratios = family[0], ", ".join(ratio(check.ratio) for check in family)
    capacity = summary.shown(first.capacity, first, printed.system)
    words = f"{first.subject.mode.title} of every layer: the demands are those above, and each capacity is {capacity}."
    return [room_for(0), blocks.text(f"{words} From the top, the ratios are {ratios}.", before=1, after=3)]


def layer_table(printed: Printed, family: LayerFamily, listed: list[object]) -> list[Flowable]:
    """`listed` remembers the columns of the group's earlier tables, which are not given again."""
    system, along, first = printed.system, printed.places is not None, family[0]
    outcomes: list[object] = [tuple(check.demand for check in family), tuple(check.capacity for check in family)]
    nearest = list(_varying(family, outcomes).items())[: _MAX_COLUMNS - along]
    order = max((list(_values(check)) for check in family), key=len)
    chosen = [item for item in nearest if item[1] not in listed]
    chosen.sort(key=lambda item: order.index(item[0]) if item[0] in order else len(order))
    demands = (outcomes[0], tuple(check.station for check in family))
    if (
        demands in listed
        and len({check.capacity for check in family}) == 1
        and all(check.status == "pass" for check in family)
    ):
        return _in_a_line(printed, family)
    caption = f"{first.subject.mode.title} of every layer" + (", each at its governing station." if along else ".")
    if above := [typeset.symbol(key[0]) for key, values in nearest if values in listed]:
        caption += f" The table above gives {', '.join(above)}."
    steps = (step for check in family for step in check.steps if isinstance(step, Evaluation))
    if any(key[0] == "p_d" for key, _ in chosen) and any(step.formula is diagram_load for step in steps):
        load, pressure = typeset.symbol("Q_d"), typeset.symbol("p_d")
        caption += f" With no {pressure}, {load} is the pressure diagram's area over the tributary zone."
    listed += [demands, *(values for _, values in chosen)]
    heads: list[SheetCell] = ["Layer", "Station"] if along else ["Layer"]
    for (symbol, dimension), _ in chosen:
        unit = escape(wording.head("", dimension, system)).replace(" ", "\n")
        heads.append(blocks.marked_up(typeset.symbol(symbol) + unit, hue="muted", align=1))
    # Strips are checked one by one and grids by the length of wall, so a wall that has both has two units.
    shared = first.dimension if all(check.dimension is first.dimension for check in family) else None
    heads += [*(wording.head(name, shared, system) for name in ("Demand", "Capacity")), "Ratio", ""]

    def amount(value: float | None, check: Check) -> str:
        if shared and value is not None:
            return wording.figure(value, shared, system)
        return summary.shown(value, check, system)

    rows = [
        [
            str(check.subject.layer),
            *([printed.station(check)] if along else []),
            *(wording.figure(values[index], key[1], system) for key, values in chosen),
            amount(check.demand, check),
            amount(check.capacity, check),
            ratio(check.ratio),
            summary.MARKS[check.status],
        ]
        for index, check in enumerate(family)
    ]
    hues = {index: check.status for index, check in enumerate(family) if check.status != "pass"}
    reasons = [f"{check.subject.title}: {check.reason.text(system)}" for check in family if check.reason]
    grid = table(heads, rows, (0, 1) if along else (0,), hues, snug=True)
    return [
        room_for(len(rows) + 1),
        blocks.marked_up(caption, 7, "muted", before=2, after=4),
        grid,
        *blocks.bullets(reasons),
    ]
