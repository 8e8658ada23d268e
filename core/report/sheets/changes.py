"""What has changed since an earlier revision: the inputs, and then the results."""

from reportlab.platypus import Flowable

from copestone.core.engine.outcomes import differences, outcomes_of
from copestone.core.model.project import Project, Revision
from copestone.core.report.page import blocks
from copestone.core.report.page.tables import table
from copestone.core.storage.revisions import changed_inputs
from copestone.core.units.format import ratio

_SHARES = (0.56, 0.22, 0.22)
# A table's row cannot be split between pages.
_LONGEST_VALUE = 300
_RECALCULATED = "Both sets of results are calculated by this version. Ratios that agree to two decimals are not listed."


def _short(words: str) -> str:
    words = " ".join(words.split())
    return words if len(words) <= _LONGEST_VALUE else words[:_LONGEST_VALUE] + "…"


def changes_story(revision: Revision, before: Project, now: Project, patterns: frozenset[str]) -> list[Flowable]:
    """The results of the `patterns` decide nothing, so they are not compared."""
    inputs = [(place, _short(old), _short(new)) for place, old, new in changed_inputs(before, now, now.units)]
    changes = [
        change
        for change in differences(outcomes_of(before), outcomes_of(now))
        if not (change.key.kind == "section" and change.key.name in patterns)
        and not (
            change.old
            and change.new
            and not change.changes_verdict
            and ratio(change.old.ratio) == ratio(change.new.ratio)
        )
    ]
    dated = f" of {revision.date}" if revision.date else ""
    story = [
        *blocks.heading(f"Changes since {revision.name}", 0),
        blocks.text(f"These sheets are compared with revision “{revision.name}”{dated}."),
        *blocks.heading("Inputs changed", 1),
        table(("Input", "Then", "Now"), inputs, (0, 1, 2), shares=_SHARES) if inputs else blocks.text("None."),
        *blocks.heading("Results changed", 1),
        blocks.note(_RECALCULATED),
    ]
    rows = [(f"{change.subject} › {change.title}", *change.texts) for change in changes]
    hues = {at: change.new.status for at, change in enumerate(changes) if change.new and change.changes_verdict}
    heads, shares = ("Check", "Then", "Now"), (0.74, 0.13, 0.13)
    return [*story, table(heads, rows, (0, 1, 2), hues, shares=shares) if rows else blocks.text("None.")]
