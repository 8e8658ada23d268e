"""A check of the soil reinforcement, for every layer."""

from html import escape

from reportlab.platypus import Flowable

from copestone.core.calc import typeset
from copestone.core.calc.results import Check
from copestone.core.calc.steps import Evaluation, Given
from copestone.core.report import summary, wording
from copestone.core.report.page import blocks
from copestone.core.report.page.tables import SheetCell, room_for, table
from copestone.core.report.sheets.families import LayerFamily
from copestone.core.report.sheets.printed import Printed
from copestone.core.units import dimensions as dim
from copestone.core.units.dimensions import Dimension
from copestone.core.units.format import ratio

_ColumnKey = tuple[str, Dimension]
_Columns = dict[_ColumnKey, tuple[float | str, ...]]
# How many columns of values a page's width holds, and how many of those may be inputs. A station takes two.
_MAX_COLUMNS, _MAX_INPUTS = 8, 4


def _values(check: Check) -> tuple[dict[_ColumnKey, float], dict[_ColumnKey, float]]:
    """The inputs of a check's formulas, and the results of its steps."""
    inputs: dict[_ColumnKey, float] = {}
    steps: dict[_ColumnKey, float] = {}
    for step in check.steps:
        if isinstance(step, Evaluation):
            for (name, dimension, repeated), value in zip(step.formula.arguments, step.args, strict=True):
                inputs |= {} if repeated else {(step.formula.aliases.get(name, name), dimension): value}
        if isinstance(step, Evaluation | Given):
            steps[step.symbol, step.dimension] = step.value
    return inputs, steps


def _varying(workings: list[dict[_ColumnKey, float]], known: list[object]) -> _Columns:
    """The columns that differ from layer to layer and are not yet `known`, in the order of the longest calculation."""
    columns: _Columns = {}
    for key in dict.fromkeys(key for working in sorted(workings, key=len, reverse=True) for key in working):
        values = tuple(working.get(key, "—") for working in workings)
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
    inputs, steps = map(list, zip(*map(_values, family), strict=True))
    outcomes: list[object] = [tuple(check.demand for check in family), tuple(check.capacity for check in family)]
    results = _varying(steps, listed + outcomes)
    stepped = {key for working in steps for key in working}
    sizes = _varying(inputs, [*listed, *outcomes, *results.values()])
    sizes = {key: values for key, values in sizes.items() if key[1] is dim.LENGTH}
    chosen = [item for item in sizes.items() if item[0] not in stepped][-_MAX_INPUTS:]
    chosen += list(results.items())[len(chosen) + along - _MAX_COLUMNS :]
    demands = (outcomes[0], tuple(check.station for check in family))
    if (
        demands in listed
        and len({check.capacity for check in family}) == 1
        and all(check.status == "pass" for check in family)
    ):
        return _in_a_line(printed, family)
    caption = f"{first.subject.mode.title} of every layer" + (", each at its governing station." if along else ".")
    if listed:
        caption += " Columns given in a table above are omitted."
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
    return [room_for(len(rows) + 1), blocks.note(caption), grid, *blocks.bullets(reasons)]
