"""The tables of checks that the sheets of sections and of walls share: the summary, and every layer."""

from collections.abc import Iterable, Sequence
from html import escape

from reportlab.platypus import Flowable

from copestone.core.calc import typeset
from copestone.core.calc.results import Check, Results, worst
from copestone.core.calc.steps import Evaluation, Given
from copestone.core.report import summary, wording
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import bullets, heading
from copestone.core.report.page.references import PageAnchors, Reference
from copestone.core.report.page.tables import PITCH, TIGHTEST_PITCH, SheetCell, room_for, table
from copestone.core.report.sheets.working import Writer
from copestone.core.units.dimensions import System
from copestone.core.units.format import ratio, station

_MAX_COLUMNS = 7
# What a Letter page leaves for the summary's table.
_SUMMARY_HEIGHT = 560.0


def families(checks: Iterable[Check]) -> list[list[Check]]:
    """Checks that differ only in their layer, together."""
    found: dict[str, list[Check]] = {}
    for check in checks:
        subject = check.subject
        found.setdefault(subject.of_layer(1).id if subject.layer else subject.id, []).append(check)
    return list(found.values())


def leader(family: Sequence[Check]) -> Check:
    return worst(family) or family[0]


def family_title(family: Sequence[Check]) -> str:
    title, failing = leader(family).subject.title, sum(check.status != "pass" for check in family)
    if len(family) == 1:
        return title
    return f"{title} (worst of {len(family)}" + (f"; {failing} do not pass)" if failing > 1 else ")")


def _outcome(check: Check) -> list[str]:
    return [ratio(check.ratio), f"{summary.MARKS[check.status]} {wording.VERDICTS[check.status]}"]


def summary_of(results: Results, system: System, anchors: PageAnchors) -> list[Flowable]:
    along = any(check.station is not None for check in results.checks.values())
    heads = ["Check", "Demand", "Capacity", "Ratio", "Result", "Page"]
    if along:
        heads.insert(1, "Station")
    rows: list[list[SheetCell]] = []
    bands, hues = [], {}
    for group, checks in results.groups().items():
        bands.append(len(rows))
        rows.append([group, *[""] * (len(heads) - 1)])
        for family in families(checks):
            check = leader(family)
            governs = check is results.governing
            if check.status != "pass" or governs:
                hues[len(rows)] = check.status
            title = family_title(family)
            row: list[SheetCell] = [f"{title}  ◄ governs" if governs else title]
            if along:
                row.append("" if check.station is None else station(check.station, system))
            row += [summary.shown(value, check, system) for value in (check.demand, check.capacity)]
            rows.append([*row, *_outcome(check), Reference(anchors[check.id])])
    # The lines close up, if that keeps the summary on one page.
    pitch = min(PITCH, _SUMMARY_HEIGHT / (len(rows) + 1))
    verdict = f"{summary.MARKS[results.status]} {summary.verdict(results)}"
    counts = [
        (len(results.warnings), "warning", "warnings"),
        (len(results.unchecked), "item not checked", "items not checked"),
    ]
    notes = " and ".join(f"{count} {one if count == 1 else many}" for count, one, many in counts if count)
    governing = f"Governing: {summary.governs(results, system)}."
    if notes:
        governing += f" See Basis for {notes}."
    return [
        blocks.text(verdict, 11, results.status, after=1),
        blocks.text(governing),
        *heading("Summary of checks", 1),
        table(heads, rows, (0, len(heads) - 2), hues, bands, pitch=pitch if pitch >= TIGHTEST_PITCH else PITCH),
    ]


def family_story(writer: Writer, family: Sequence[Check], prefix: str, listed: set[object]) -> list[Flowable]:
    """The governing layer is calculated in full, and so is any other that needs a formula not yet shown."""
    story = writer.check(leader(family), prefix + family_title(family))
    for check in sorted(family, key=lambda check: check.severity, reverse=True):
        if writer.has_new_formula(check):
            where = "" if check.station is None else f", at {station(check.station, writer.system)}"
            story += writer.check(check, prefix + check.subject.title + where)
    return story + (_layer_table(family, writer.system, listed) if len(family) > 1 else [])


def _layer_table(family: Sequence[Check], system: System, listed: set[object]) -> list[Flowable]:
    """Every layer's demand and capacity, after the values of its calculation that differ from layer to layer.

    `listed` remembers the columns of earlier tables, which are not given again.
    """
    workings = [
        {
            (typeset.symbol(step.symbol), step.dimension): step.value
            for step in check.steps
            if isinstance(step, Evaluation | Given)
        }
        for check in family
    ]
    lead = leader(family)
    # The longest calculation gives the columns their order.
    keys = dict.fromkeys(key for working in sorted(workings, key=len, reverse=True) for key in working)
    outcomes = [tuple(check.demand for check in family), tuple(check.capacity for check in family)]
    columns = {
        key: values
        for key in keys
        if (values := tuple(working.get(key, "—") for working in workings)) not in outcomes and len({*values}) > 1
    }
    varying = [key for key, values in columns.items() if (key, values) not in listed][-_MAX_COLUMNS:]
    repeats = any((key, values) in listed for key, values in columns.items())
    listed.update((key, columns[key]) for key in varying)
    along = lead.station is not None
    heads: list[SheetCell] = ["Layer", "Station"] if along else ["Layer"]
    for symbol, dimension in varying:
        heads.append(blocks.marked_up(symbol + escape(wording.head("", dimension, system)), hue="muted", align=1))
    # Strips are checked one by one and grids by the length of wall, so a wall that has both has two units.
    shared = lead.dimension if all(check.dimension is lead.dimension for check in family) else None
    heads += [*(wording.head(name, shared, system) for name in ("Demand", "Capacity")), "Ratio", ""]

    def amount(value: float | None, check: Check) -> str:
        if shared and value is not None:
            return wording.figure(value, shared, system)
        return summary.shown(value, check, system)

    rows = [
        [
            str(check.subject.layer),
            *([station(check.station or 0.0, system)] if along else []),
            *(wording.figure(columns[key][index], key[1], system) for key in varying),
            amount(check.demand, check),
            amount(check.capacity, check),
            ratio(check.ratio),
            summary.MARKS[check.status],
        ]
        for index, check in enumerate(family)
    ]
    hues = {index: check.status for index, check in enumerate(family) if check.status != "pass"}
    reasons = [f"{check.subject.title}: {check.reason.text(system)}" for check in family if check.reason]
    layers = "Every layer at its governing station" if along else "Every layer"
    caption = f"{layers}, calculated in the same way."
    if repeats:
        caption += " Columns given in an earlier table are omitted."
    return [room_for(len(rows)), blocks.note(caption), table(heads, rows, hues=hues, snug=True), *bullets(reasons)]
