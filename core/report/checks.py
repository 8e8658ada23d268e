"""The parts that the sheets of sections and of walls share: the summary, the basis, and tables of layers."""

from collections.abc import Iterable, Sequence
from html import escape

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.calc.results import Check, Results, worst
from copestone.core.calc.steps import Evaluation, Given
from copestone.core.report import blocks, summary, wording
from copestone.core.report.blocks import Cell, bullets, heading
from copestone.core.units.dimensions import System
from copestone.core.units.format import quantity, ratio, station

_MOST_COLUMNS = 7
_MARKS = (
    "† The source is a part of a publication that was not to hand; the method reproduces published examples.",
    "‡ The value is from general practice. Confirm it against your agency's specification.",
)


def families(checks: Iterable[Check]) -> list[list[Check]]:
    """Checks that differ only in their layer, together."""
    found: dict[str, list[Check]] = {}
    for check in checks:
        words = check.id.split(".")
        found.setdefault(".".join(word for word in words if not word.isdigit()), []).append(check)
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


def summary_of(results: Results, system: System) -> list[Flowable]:
    along = any(check.station is not None for check in results.checks.values())
    heads = ["Check", *["Station"] * along, "Demand", "Capacity", "Ratio", "Result"]
    rows: list[list[str]] = []
    bands, hues = [], {}
    for group, checks in results.groups().items():
        bands.append(len(rows))
        rows.append([group, *[""] * (len(heads) - 1)])
        for family in families(checks):
            check = leader(family)
            governs = check is results.governing
            if check.status != "pass" or governs:
                hues[len(rows)] = check.status
            where = ["" if check.station is None else station(check.station, system)] * along
            amounts = [summary.shown(value, check, system) for value in (check.demand, check.capacity)]
            rows.append([family_title(family) + "  ◄ governs" * governs, *where, *amounts, *_outcome(check)])
    verdict = f"{summary.MARKS[results.status]} {summary.verdict(results)}"
    counts = [
        (len(results.warnings), "warning", "warnings"),
        (len(results.unchecked), "item not checked", "items not checked"),
    ]
    notes = " and ".join(f"{count} {one if count == 1 else many}" for count, one, many in counts if count)
    return [
        blocks.text(verdict, 11, results.status, spaceAfter=1),
        blocks.text(f"Governing: {summary.governs(results, system)}." + f" See the basis for {notes}." * bool(notes)),
        *heading("Summary of checks", 1),
        blocks.table(heads, rows, (0, len(heads) - 1), hues, bands),
    ]


def notes_of(results: Results, system: System) -> list[Flowable]:
    story: list[Flowable] = []
    for title, messages, hue in (
        ("Assumptions", results.assumptions, "ink"),
        ("Warnings", results.warnings, "incomplete"),
        ("Not checked", results.unchecked, "ink"),
    ):
        if messages:
            story += [*heading(title, 2, 45), *bullets([message.text(system) for message in messages], hue)]
    return story + _to_confirm(results, system)


def _to_confirm(results: Results, system: System) -> list[Flowable]:
    steps = {id(step): step for check in results.checks.values() for step in check.steps}.values()
    sourced = [(step, *wording.caption(step)) for step in steps if isinstance(step, Evaluation | Given)]
    doubtful = {
        (title, quantity(step.value, step.dimension, system) if isinstance(step, Given) else "formula", source): 0
        for step, title, source in sourced
        if "‡" in source or "22-20" in source
    }
    sources = "".join({source for *_, source in sourced} | {check.subject.source for check in results.checks.values()})
    story: list[Flowable] = []
    if doubtful:
        story += [*heading("To be confirmed", 2), blocks.table(("Item", "Value", "Source"), list(doubtful), (0, 1, 2))]
    return story + [blocks.note(line) for line in _MARKS if line[0] in sources]


def layer_table(family: Sequence[Check], system: System) -> list[Flowable]:
    """Every layer's demand and capacity, after the values of its working that differ from layer to layer."""
    workings = [
        {wording.declared(step): step.value for step in check.steps if isinstance(step, Evaluation | Given)}
        for check in family
    ]
    lead = leader(family)
    own = workings[family.index(lead)]
    varying = [
        key
        for key, value in own.items()
        if value not in (lead.demand, lead.capacity) and len({working.get(key, value) for working in workings}) > 1
    ][-_MOST_COLUMNS:]
    along = lead.station is not None
    heads: list[Cell] = ["Layer", *["Station"] * along]
    for symbol, dimension in varying:
        heads.append(blocks.marked_up(f"{symbol} {escape(dimension.unit(system).label)}", hue="muted", alignment=2))
    rows = [
        [
            next(word for word in check.id.split(".") if word.isdigit()),
            *[station(check.station or 0.0, system)] * along,
            *(wording.figure(working.get(key, "—"), key[1], system) for key in varying),
            *(summary.shown(value, check, system) for value in (check.demand, check.capacity)),
            ratio(check.ratio),
            summary.MARKS[check.status],
        ]
        for check, working in zip(family, workings, strict=True)
    ]
    hues: dict[int, str] = {index: check.status for index, check in enumerate(family) if check.status != "pass"}
    reasons = [f"{check.subject.title}: {check.reason.text(system)}" for check in family if check.reason]
    table = blocks.table([*heads, "Demand", "Capacity", "Ratio", ""], rows, hues=hues)
    return [CondPageBreak(60), blocks.note("Every layer, by the same working"), table, *bullets(reasons)]
