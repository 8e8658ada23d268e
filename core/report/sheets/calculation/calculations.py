"""The calculations of a section or a wall, group by group."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from reportlab.platypus import CondPageBreak, Flowable

from copestone.core.calc.results import Check, Finding
from copestone.core.calc.steps import Message
from copestone.core.engine.dynamics.response import MOVEMENT, TESTS
from copestone.core.engine.layout.places import Place
from copestone.core.engine.simulation.outcome import Simulation
from copestone.core.engine.simulation.report import SIMULATED
from copestone.core.report import wording
from copestone.core.report.page import blocks
from copestone.core.report.page.blocks import PADDING, SMALL, WIDTH, SideBySide, heading
from copestone.core.report.page.references import Anchor, Reference
from copestone.core.report.sheets.calculation import group_figures
from copestone.core.report.sheets.calculation.impact_sheets import impact_in_brief, impact_story
from copestone.core.report.sheets.calculation.layer_tables import layer_table
from copestone.core.report.sheets.calculation.service_bearing import service_story
from copestone.core.report.sheets.calculation.tabled import TITLE_WIDTH, tabled_row
from copestone.core.report.sheets.calculation.working import Writer, step_key, title_bar
from copestone.core.report.sheets.design import column_sheets
from copestone.core.report.sheets.subject.families import LayerFamily, families, is_slip, leaders, to_work
from copestone.core.report.sheets.subject.printed import Printed

# The rigid body takes other loads than the design's, so beside its checks it would read as a contradiction.
RESPONSE = (MOVEMENT, TESTS)
_NO_CHECK = "Nothing under this heading affects a check."
_IN_FULL = "The full-length sheets give the whole response to an impact, with its inputs."
_CUT_KEY = "The violet line is the cut, and the dot is on its compression face."


class WorkedAt(NamedTuple):
    title: str
    anchor: Anchor


# Every calculation that the sheets have worked so far, whatever its section or wall.
AlreadyWorked = dict[Hashable, WorkedAt]


class Calculations:
    def __init__(self, printed: Printed, already: AlreadyWorked) -> None:
        self.printed, self.already = printed, already
        self.writer = Writer(printed.system, printed.project.prices.currency, brief=printed.length != "full")
        self._described: dict[Place, Anchor] = {}

    def story(self, findings: Sequence[Finding]) -> list[Flowable]:
        grouped, story = self.printed.results.groups(), list[Flowable]()
        figures = group_figures.GroupFigures(self.printed)
        for group, checks in grouped.items():
            rows = figures.of(checks)
            rows += self._group(families(checks))
            # Its first item is a row of figures, or asks for the room that its first check needs.
            story += [*heading(group, 1, rows[0].height + 38), *rows]
        shown = [item for item in findings if not (self.writer.brief and item.subject.is_a(*RESPONSE))]
        lines = [*service_story(self.printed), *(item for finding in shown for item in self._finding(finding))]
        if lines:
            remark = _NO_CHECK if len(shown) == len(findings) else f"{_NO_CHECK} {_IN_FULL}"
            story += [*heading("For information", 1, 90), blocks.note(remark)]
        return story + lines

    def _finding(self, finding: Finding) -> list[Flowable]:
        run = self.printed.results.detail(Simulation)
        if finding.subject is SIMULATED and run:
            return (impact_in_brief if self.writer.brief else impact_story)(finding, run, self.printed.system)
        return self.writer.finding(finding)

    def _group(self, group: Sequence[LayerFamily]) -> list[Flowable]:
        full = self.printed.length == "full"
        chosen, story, rest = to_work(group), list[Flowable](), []
        listed: list[object] = []
        in_a_table: dict[str, LayerFamily] = {}
        for family in group:
            led = leaders(family)
            for check, title in led:
                if check.id in chosen or (full and check is led[0][0]):
                    story += self._worked(check, title)
                elif check is led[0][0]:
                    rest.append((check, title))
                else:
                    in_a_table[check.id] = family
            if full:
                story += self._other_formulas(family, {check.id for check, _ in led})
        if rest:
            seen: set[str] = set()
            lines = [item for check, title in rest for item in self._tabled(check, title, seen)]
            words = "Other checks of this group" if story else "Checks of this group"
            story += [CondPageBreak(25 + lines[0].height), title_bar(words, "Demand, then capacity"), *lines]
        for family in group:
            if len(family) > 1:
                room, *lines = layer_table(self.printed, family, listed)
                anchors = [self.printed.anchors[key] for key, its in in_a_table.items() if its is family]
                story += [room, *anchors, *lines]
        return story

    def _other_formulas(self, family: LayerFamily, done: set[str]) -> list[Flowable]:
        """Any other layer that needs a formula not yet shown."""
        story: list[Flowable] = []
        for check in sorted(family, key=lambda check: check.severity, reverse=True):
            if check.id not in done and self.writer.has_new_formula(check):
                story += self._worked(check, check.subject.title)
        return story

    def _anchor(self, check: Check) -> Anchor:
        anchor = self.printed.anchors[check.id]
        anchor.names = (check.id, check.subject.full_title)
        return anchor

    def _worked(self, check: Check, title: str) -> list[Flowable]:
        printed, anchor = self.printed, self._anchor(check)
        if at := printed.station(check):
            title += f", at Sta. {at}"
        steps = tuple(step if isinstance(step, Message) else step_key(step) for step in check.steps)
        earlier = self.already.setdefault((check.id, steps), WorkedAt(printed.title, anchor)) if steps else None
        if earlier and earlier.anchor is not anchor:
            same = _on_page(f"The calculation is the same as for {earlier.title}, on page", earlier.anchor)
            return self.writer.check(check._replace(steps=()), title, anchor, [same])
        lead = self._place(check)
        if is_slip(check) and printed.length == "full":
            lead[:0] = group_figures.figure_rows(group_figures.slip_drawing(printed, check))
        if cut := group_figures.small_cut(printed, check, 170, 76, bars=True):
            key = blocks.text(_CUT_KEY, SMALL, "muted")
            lead.append(SideBySide([key, cut], (TITLE_WIDTH, WIDTH - TITLE_WIDTH), 3))
        return self.writer.check(check, title, anchor, lead, check is printed.results.governing)

    def _place(self, check: Check) -> list[Flowable]:
        """The wall where a check governs. A column's layers are listed once, and only where the check uses them."""
        places, place = self.printed.places, self.printed.place(check)
        if not places or not place:
            return []
        system = self.printed.system
        words = wording.place_words(places.whole(place) if place.height else place, system) + "."
        if not (found := places.column(place)):
            return [blocks.text(words, after=2)]
        story: list[Flowable] = [blocks.text(f"{words} {column_sheets.column_words(*found, system)}", after=2)]
        if check.subject.layer or is_slip(check):
            if place in self._described:
                story.append(_on_page("Its layers are listed on page", self._described[place]))
            else:
                story += [
                    self._described.setdefault(place, Anchor()),
                    *column_sheets.layers_of(found[0], place, system),
                ]
        return story

    def _tabled(self, check: Check, title: str, seen: set[str]) -> list[Flowable]:
        under: list[Flowable] = []
        if at := self.printed.station(check):
            under.append(blocks.text(f"at Sta. {at}", SMALL, "muted"))
        if cut := group_figures.small_cut(self.printed, check, TITLE_WIDTH - 2 * PADDING, 44, bars=False):
            under.append(cut)
        row = tabled_row(self.writer, check, title, under, seen)
        return [CondPageBreak(row.height + 1), self._anchor(check), row]


def _on_page(words: str, anchor: Anchor) -> Flowable:
    said = blocks.text(words)
    width = min(said.natural_width + 2 * PADDING + 1, WIDTH - 30)
    # A page's number is set to the right of its room, so that room starts under the last word.
    return SideBySide([said, None, Reference(anchor)], (width, -14, 30))
