"""How today's results differ from those that were saved with a project."""

from collections.abc import Sequence

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTabWidget, QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.tables import Listing
from copestone.app.widgets import PlainLabel
from copestone.core.engine.outcomes import OVERALL, Difference
from copestone.core.model.project import Project
from copestone.core.storage.files import Opened
from copestone.core.storage.upgrade import has_assumptions
from copestone.core.version import FORMAT, VERSION

_HEADS = ("Section or layout", "Check", "Change", "Saved", "Now")


def older_format(found: int, project: Project) -> str:
    words = (
        f"This file has the older format {found}. It will be saved as format {FORMAT}, "
        "which earlier versions of Copestone cannot open."
    )
    if has_assumptions(project):
        words += " Parts that it could not describe are marked as designed by others, or given assumed bars."
    return words


def show_changes(parent: QWidget, changes: Sequence[Difference], opened: Opened) -> None:
    """Verdicts have a list of their own, so that new passing checks and small changes of ratio cannot bury them."""
    verdicts = [change for change in changes if change.changes_verdict]
    others = [change for change in changes if not change.changes_verdict]
    dialog, tabs = FormDialog(parent, "Results have changed", verb=""), QTabWidget()
    lead = (
        "Some pass or fail results differ"
        if verdicts
        else "No check has changed its status, but some ratios or checks differ"
    )
    saver = "" if opened.saved_by == VERSION else f" by Copestone {opened.saved_by}"
    dialog.body.addWidget(PlainLabel(f"{lead} from those saved in this file{saver}. Print the sheets again."))
    if opened.format < FORMAT:
        dialog.body.addWidget(PlainLabel(older_format(opened.format, opened.project)))
    for title, listed in (("Changed status", verdicts), ("Changed ratios and new passing checks", others)):
        if listed:
            tabs.addTab(_listing(listed), f"{title} ({len(listed)})")
    dialog.body.addWidget(tabs, 1)
    dialog.resize(1000, 520)
    dialog.run()


def _listing(changes: Sequence[Difference]) -> Listing:
    table = Listing()
    table.fill(_HEADS, [(change.subject, change.title, change.words, *change.texts) for change in changes])
    bold = QFont(table.font())
    bold.setBold(True)
    for number, change in enumerate(changes):
        if change.changes_verdict and change.new:
            table.tint(number, _HEADS.index("Change"), change.new.status)
        if change.key.check_id == OVERALL:
            table.cells.item(number, _HEADS.index("Check")).setFont(bold)
    return table
