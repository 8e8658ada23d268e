"""The sheets' length, notes, changes and confirmations, chosen in the window."""

from fixtures.projects import small
from printed_sheets import texts
from PySide6.QtTest import QTest
from user import answering, field, file_named, labels, pick, press, type_into, until

from copestone.app import library_file
from copestone.core.model.edits import put
from copestone.core.model.sheet_notes import SheetNote
from copestone.core.storage.revisions import add_revision


def on_view(user):
    return " ".join(texts(until(lambda: user.window.views.sheets.current)))


def summary_sheets(start, project):
    user = start(project)
    user.menu("Sheets")
    view = user.window.views.sheets
    assert view.choices.length.currentText() == "Standard length"
    pick(view.choices.length, "Summary length")
    return user, view


def test_the_length_and_the_changes_that_are_chosen_are_shown_and_exported(start, tmp_path):
    user, view = summary_sheets(start, put(add_revision(small(), "Rev A"), ("sections", 0, "test_level"), "TL-2"))
    pick(view.choices.since, "Changes since Rev A")
    assert "Summary of the calculations" in on_view(user) and "Test level TL-3 TL-2" in on_view(user)
    user.menu("Section")
    user.menu("Sheets as PDF", file_named(tmp_path / "out.pdf"))
    assert "Changes since Rev A" in texts((tmp_path / "out.pdf").read_bytes())[0]
    user.document.put("Delete the revision", ("revisions",), ())
    user.menu("Sheets")
    assert "Inputs changed" not in on_view(user)


def test_a_note_is_written_printed_and_undone(start):
    user, view = summary_sheets(start, small())

    def write(dialog):
        parts = field(dialog, "Part")
        parts.setCurrentRow([parts.item(row).text() for row in range(parts.count())].index("Section and loads"))
        QTest.keyClicks(field(dialog, "Note"), "Looking upstation.")
        press(dialog, "OK")

    answering(lambda: press(view, "Notes…"), write)
    assert user.document.project.sections[0].sheet_notes == (
        SheetNote(part="Section and loads", text="Looking upstation."),
    )
    assert "Section and loads Designer's note: Looking upstation." in on_view(user)
    user.menu("Undo")
    assert user.document.project == small()


def test_the_office_confirms_a_value_and_withdraws_it(start):
    user, view = summary_sheets(start, small())

    def confirm(dialog):
        press(dialog, "Confirm selected")
        assert "Select one or more values first." in labels(dialog)
        dialog.values.selectRow(0)
        press(dialog, "Confirm selected")
        assert "must not be empty" in labels(dialog)
        type_into(field(dialog, "Confirmed by"), "JMK", enter=False)
        press(dialog, "Confirm selected")
        press(dialog, "Close")

    def withdraw(dialog):
        assert dialog.values.cells.item(0, 0).text().startswith("JMK, 20")
        dialog.values.selectRow(0)
        press(dialog, "Withdraw selected")
        press(dialog, "Close")

    answering(lambda: press(view, "Confirm values…"), confirm)
    assert "Confirmed by JMK" in on_view(user)
    user.menu("Confirm values", withdraw)
    assert "Confirmed by" not in on_view(user)


def test_a_library_that_cannot_be_read_is_named_and_the_sheets_still_print(start):
    user, view = summary_sheets(start, small())
    library_file.path().parent.mkdir(parents=True, exist_ok=True)
    library_file.path().write_text("not a library")
    view.refresh()
    assert "the library cannot be read" in labels(view) and "Values to confirm" in on_view(user)
