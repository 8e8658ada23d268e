"""The published cases, run again with each published value beside the program's."""

import tomllib
from collections.abc import Sequence
from importlib.resources import files
from typing import Any, NamedTuple

from copestone.core.calc.results import Results
from copestone.core.calc.steps import Value
from copestone.core.engine.section import check_section
from copestone.core.memo import constant
from copestone.core.model.project import Project
from copestone.core.report.compound_examples import compound_table
from copestone.core.report.crash_tests import ValidationTable, crash_test_tables
from copestone.core.storage import design_file
from copestone.core.storage.examples import CRASH_TESTS, example
from copestone.core.units.parse import unit_size
from copestone.core.version import VERSION

TITLE = "Validation"
HEADS = ("Value", "Published", "Copestone", "Difference", "Agrees")
_METHOD = (
    "Each case is a design file that comes with the program. A value agrees when it is within its case's tolerance "
    "of the published one. A figure marked * is derived from the printed one or corrects it, as its case's note says. "
    "A source marked † was read in a third party's transcription."
)


class ComparedValue(NamedTuple):
    """`difference` is the computed value over the published one, minus 1. It is None where there is no value."""

    label: str
    published: str
    computed: str
    difference: float | None
    agrees: bool

    @property
    def cells(self) -> tuple[str, ...]:
        difference = "—" if self.difference is None else f"{100 * self.difference:+z.2f} %".replace("-", "−")
        return self.label, self.published, self.computed, difference, "yes" if self.agrees else "NO"


class PublishedCase(NamedTuple):
    title: str
    source: str
    tolerance: float
    rows: tuple[ComparedValue, ...]
    note: str = ""

    @property
    def caption(self) -> str:
        return f"{self.source}. Tolerance {100 * self.tolerance:g} %. {self.note}".rstrip()


def _read(name: str) -> str:
    return (files("copestone.resources") / "cases" / f"{name}.toml").read_text(encoding="utf-8")


def case_project(name: str) -> Project:
    return design_file.from_text(_read(name))


def run_cases() -> list[PublishedCase]:
    tables = tomllib.loads(_read("published"))["cases"]
    projects = {name: case_project(name) for name in {table["file"] for table in tables}}
    return [_run(table, projects[table["file"]]) for table in tables]


def run_crash_tests() -> Sequence[ValidationTable]:
    return crash_test_tables(example(CRASH_TESTS))


def _run(table: dict[str, Any], project: Project) -> PublishedCase:
    # No publication gives a searched value.
    results = check_section(project.section(table["section"]), project, searches=False)
    rows = (compare(label, figure, look_up(results, key), table["tolerance"]) for label, key, figure in table["values"])
    return PublishedCase(table["title"], table["source"], table["tolerance"], tuple(rows), table.get("note", ""))


@constant
def run_compound_examples() -> ValidationTable:
    return compound_table(case_project("gec-11"))


def look_up(results: Results, key: str) -> Value | None:
    """A reported value, or a check's `.demand` or `.capacity`."""
    name, _, part = key.rpartition(".")
    if part not in ("demand", "capacity"):
        return results.values.get(key)
    check = results.checks.get(name)
    return None if check is None or getattr(check, part) is None else Value(getattr(check, part), check.dimension)


def compare(label: str, published: str, found: Value | None, tolerance: float) -> ComparedValue:
    """The computed value is given in the published unit, to one more decimal."""
    if found is None:
        return ComparedValue(label, published, "not computed", None, False)
    digits, _, unit = published.partition(" ")
    computed = found.value / unit_size(unit, found.dimension) if unit else found.value
    difference = computed / float(digits) - 1
    decimals = len(digits.partition(".")[2]) + 1
    # Results that are exact but for their last bits must round the same way on every machine.
    text = f"{round(computed, 9):.{decimals}f} {unit}".rstrip()
    return ComparedValue(label, published, text, round(difference, 9), abs(difference) <= tolerance)


def tally(cases: Sequence[PublishedCase]) -> str:
    rows = [row for case in cases for row in case.rows]
    return f"{sum(row.agrees for row in rows)} of {len(rows)} values agree, in {len(cases)} cases."


def as_markdown(cases: Sequence[PublishedCase]) -> str:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |"

    lines = [f"# {TITLE}", "", f"{tally(cases)} `copestone validate` runs them again.", "", _METHOD]
    for case in cases:
        lines += ["", f"## {case.title}", "", case.caption, "", line(HEADS), "|---|---:|---:|---:|---|"]
        lines += [line(row.cells) for row in case.rows]
    for title, caption, heads, rows in (run_compound_examples(), *run_crash_tests()):
        lines += ["", f"## {title}", "", caption, "", line(heads), "|---" * len(heads) + "|", *map(line, rows)]
    return "\n".join(lines)


def as_pdf(cases: Sequence[PublishedCase]) -> bytes:
    from copestone.core.report.page.document import tables_pdf

    tables = [(case.title, case.caption, list(HEADS), [list(row.cells) for row in case.rows]) for case in cases]
    tables += [run_compound_examples(), *run_crash_tests()]
    return tables_pdf(f"{TITLE} of Copestone {VERSION}", f"{tally(cases)} {_METHOD}", tables)
