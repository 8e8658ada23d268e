"""How today's results differ from those that were saved with a project."""

from collections.abc import Sequence

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTabWidget, QWidget

from copestone.app.dialogs.form_dialog import FormDialog
from copestone.app.tables import Listing
from copestone.app.widgets import Words
from copestone.core.engine.outcomes import OVERALL, Difference
from copestone.core.version import FORMAT, VERSION

_HEADS = ("Section or layout", "Check", "Change", "Saved", "Now")


def older_format(found: int) -> str:
    return (
        f"This file has the older format {found}. It will be saved as format {FORMAT}, "
        "which earlier versions of Copestone cannot open."
    )


def show_changes(parent: QWidget, changes: Sequence[Difference], saved_by: str, found: int) -> None:
    """Verdicts have a list of their own, so that new passing checks and small changes of ratio cannot bury them."""
    verdicts = [change for change in changes if change.changes_verdict]
    others = [change for change in changes if not change.changes_verdict]
    dialog, tabs = FormDialog(parent, "Results have changed", verb=""), QTabWidget()
    lead = "Some verdicts differ" if verdicts else "No verdict has changed, but some results differ"
    versions = "" if saved_by == VERSION else f" by Copestone {saved_by}"
    dialog.body.addWidget(Words(f"{lead} from those saved in this file{versions}. Print the sheets again."))
    if found < FORMAT:
        dialog.body.addWidget(Words(older_format(found)))
    for title, listed in (("Changed verdicts", verdicts), ("Changed ratios and new passing checks", others)):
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
