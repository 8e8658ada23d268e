import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from fixtures.projects import FOLDER, SMALL, changed, small
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTabWidget
from user import answering, field, file_named, labels, pick, press, pressing, type_into, until

from copestone.app import checker, recovery
from copestone.app.application import ErrorHandler, _FinderRequests
from copestone.app.document import Focus
from copestone.core.engine.outcomes import OVERALL, OutcomeKey, outcomes_of
from copestone.core.errors import InputError
from copestone.core.model.by_others import NOT_NAMED
from copestone.core.model.edits import put
from copestone.core.storage import design_file, files
from copestone.core.version import FORMAT, VERSION

KILLED = """
import os, sys
from PySide6.QtWidgets import QApplication
from copestone.app import application
from user import User, until
application.prepare(QApplication([]))
user = User(application.open_window(None))
until(lambda: user.window.painted)
user.menu("Duplicate")
until(user.window.files.recovery.path.exists)
os._exit(9)
"""


def edit(user, length="40"):
    type_into(user.row("moment_slab", "length").editor, length)


def saved(user, path):
    user.menu("Save", file_named(path))
    return path


def test_work_is_recovered_after_the_program_dies(start):
    folders = [str(Path(__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders), "QT_QPA_PLATFORM": "offscreen"}
    assert subprocess.run([sys.executable, "-c", KILLED], env=environment, check=False, timeout=300).returncode == 9
    user = start()
    answering(user.window.files.offer_recovery, pressing("Recover it", "unsaved work"))
    assert len(user.document.project.sections) == 2 and user.window.isWindowModified()
    # The draft now belongs to an open window, so another does not offer it.
    assert not start().window.files.offer_recovery()


def test_saving_removes_the_draft(user, tmp_path):
    edit(user)
    until(user.window.files.recovery.path.exists)
    saved(user, tmp_path / "a.copestone")
    until(lambda: not user.window.files.recovery.path.exists())


def test_what_is_being_typed_is_saved_too(user, tmp_path):
    type_into(user.row("moment_slab", "length").editor, "45", enter=False)
    user.keys("Ctrl+S", file_named(tmp_path / "a.copestone"))
    assert files.read(tmp_path / "a.copestone").project.sections[0].moment_slab.length == 45 * 12


def test_a_file_open_in_another_window_is_not_overwritten(start, tmp_path):
    path = saved(start(), tmp_path / "a.copestone")
    before, other = path.read_bytes(), start()
    other.menu("Open", file_named(path), pressing("OK", "open in another window"))
    edit(other)
    other.menu("Save", file_named(path), pressing("Yes"), pressing("OK", "was not overwritten"))
    assert path.read_bytes() == before and other.window.isWindowModified()


def test_a_file_that_changed_on_the_disk_is_not_overwritten_unasked(user, tmp_path):
    path = saved(user, tmp_path / "a.copestone")
    theirs = files.encode(user.document.project.but(name="Theirs"), path)
    path.write_bytes(theirs)
    edit(user)
    user.menu("Save", pressing("Save under another name…", "has changed"), file_named(tmp_path / "b"))
    assert path.read_bytes() == theirs
    assert files.read(tmp_path / "b.copestone").project == user.document.project


def test_a_full_disk_leaves_the_old_file_and_the_work(user, tmp_path, monkeypatch):
    path = saved(user, tmp_path / "a.copestone")
    before = path.read_bytes()
    edit(user)

    def full(_):
        raise OSError(errno.ENOSPC, "")

    monkeypatch.setattr(os, "fsync", full)
    user.menu("Quit", pressing("Save"), pressing("OK", "the disk is full"))
    assert user.window.isVisible() and user.window.isWindowModified() and path.read_bytes() == before


def test_a_damaged_file_is_refused_and_the_project_stays(user, tmp_path):
    before, path = user.document.project, tmp_path / "a.copestone"
    path.write_bytes(files.encode(before, path)[:5000])
    user.menu("Open", file_named(path), pressing("OK", "a.copestone"))
    assert user.document.project is before and user.window.files.path is None


def test_a_design_file_is_never_saved_over(user, tmp_path):
    path = tmp_path / "a.toml"
    user.menu("Design file", file_named(path))
    before = path.read_bytes()
    user.menu("Open", file_named(path))
    edit(user)
    user.menu("Save", file_named(tmp_path / "a"))
    assert path.read_bytes() == before and (tmp_path / "a.copestone").exists()


def listed(dialog, tab):
    cells = dialog.findChild(QTabWidget).widget(tab).cells
    return [[cells.item(row, column).text() for column in range(1, 3)] for row in range(cells.rowCount())]


def test_results_that_differ_from_the_saved_ones_are_named_on_opening(user, tmp_path):
    project, path = user.document.project, tmp_path / "old.copestone"
    outcomes = outcomes_of(project)
    key = next(key for key in outcomes if key.check_id == "slab.sliding")
    path.write_bytes(files.encode(project, path, outcomes | {key: outcomes[key]._replace(ratio=0.1)}))

    def read(dialog):
        assert listed(dialog, 0) == [[outcomes[key].title, "Still passes"]]
        assert "No check has changed its status" in labels(dialog) and "format" not in labels(dialog)
        press(dialog, "Close")

    user.menu("Open", file_named(path), read)


def test_changed_verdicts_come_first_and_apart_from_other_changes(user, tmp_path):
    project = put(small(), ("sections", 0, "moment_slab", "length"), 60.0)
    path, outcomes = tmp_path / "old.copestone", outcomes_of(project)
    overall, sliding, height = (
        OutcomeKey("section", "Test wall", key) for key in (OVERALL, "slab.sliding", "barrier.height")
    )
    saved = outcomes | {key: outcomes[key]._replace(status="pass") for key in (sliding, overall)}
    del saved[height]
    path.write_bytes(files.encode(project, path, saved))

    def read(dialog):
        assert listed(dialog, 0) == [
            [title, "Passed, now fails"] for title in ("Overall verdict", saved[sliding].title)
        ]
        assert listed(dialog, 1) == [[outcomes[height].title, "Was not checked, now passes"]]
        press(dialog, "Close")

    user.menu("Open", file_named(path), read)


def test_a_file_of_format_1_says_so_and_is_left_alone_until_it_is_saved(user, tmp_path, monkeypatch):
    path, before = tmp_path / "old.copestone", (FOLDER / "format-1.copestone").read_bytes()
    path.write_bytes(before)
    saved, key = files.read(path).outcomes, OutcomeKey("section", "On strips", "slab.sliding")
    today = saved | {key: saved[key]._replace(status="fail", ratio=1.2)}
    for module in ("app.commands.files", "core.storage.files"):
        monkeypatch.setattr(f"copestone.{module}.outcomes_of", lambda _: today)

    def read(dialog):
        assert listed(dialog, 0) == [["Moment slab › Sliding", "Passed, now fails"]]
        assert f"older format 1. It will be saved as format {FORMAT}" in labels(dialog)
        press(dialog, "Close")

    user.menu("Open", file_named(path), read)
    assert path.read_bytes() == before
    user.menu("Save")
    assert files.read(path)[:4] == (user.document.project, today, VERSION, FORMAT)


def test_an_older_project_file_says_so_even_if_no_result_differs(user, tmp_path, monkeypatch):
    path = tmp_path / "old.copestone"
    path.write_bytes((FOLDER / "format-1.copestone").read_bytes())
    monkeypatch.setattr("copestone.app.commands.files.outcomes_of", lambda _: files.read(path).outcomes)

    def read(box):
        assert "older format 1" in box.text() and "assumed bars" in box.text()
        press(box, "OK")

    user.menu("Open", file_named(path), read)


def test_an_older_design_file_says_so_in_the_status_bar(user):
    user.menu("Open", file_named(FOLDER / "format-1.toml"))
    assert "older format 1" in user.window.statusBar().currentMessage()


def test_a_bar_in_doubt_is_incomplete_until_the_series_is_chosen(start):
    text = (FOLDER / "format-1-examples" / "bridge-deck.toml").read_text(encoding="utf-8")
    user = start(design_file.from_text(changed(changed(text, '"US"', '"SI"'), '"#4", count', '"#10", count')))
    user.settle()
    assert user.window.checker.results.status == "incomplete"
    user.document.look_at(Focus(()))
    pick(until(lambda: field(user.window, "Bar series")), "US")
    user.settle()
    assert user.document.project.sections[0].barrier.longitudinal_bars.size == "#10"
    assert user.window.checker.results.status != "incomplete"


def test_unsaved_work_of_a_newer_format_is_refused(tmp_path):
    path = tmp_path / "draft.json"
    path.write_text(json.dumps({"design": f"format = {FORMAT + 1}", "origin": "", "digest": "", "time": ""}))
    with pytest.raises(InputError, match="from a newer Copestone"):
        recovery.read_draft(path)


def test_unsaved_work_of_format_1_is_upgraded(tmp_path):
    path = tmp_path / "draft.json"
    path.write_text(json.dumps({"design": SMALL, "origin": "", "digest": "", "time": "2026-03-02 09:00"}))
    assert recovery.read_draft(path).project.sections[0].by_others.joint_dowels == NOT_NAMED


def test_a_revision_shows_what_changed_and_is_restored(user):
    first = user.document.project

    def keep(dialog):
        type_into(dialog.name, "Rev A")
        press(dialog, "Close")

    def restore(dialog):
        until(dialog.inputs.cells.rowCount)
        assert [dialog.inputs.cells.item(0, column).text() for column in (1, 2)] == ["30'-0\"", "40'-0\""]
        until(dialog.results.cells.rowCount)
        press(dialog, "Restore")
        press(dialog, "Close")

    user.menu("Revisions", keep)
    edit(user)
    user.menu("Revisions", restore)
    assert user.document.project.but(revisions=()) == first


def test_the_library_serves_another_project(start):
    first, second = start(), start("block-wall")

    def keep(dialog):
        type_into(field(dialog, "Name in the library"), "Office strip", enter=False)
        press(dialog, "Save to the library")
        press(dialog, "Close")

    first.menu("Library", keep)
    second.menu("Library", pressing("Use in the project"))
    assert second.document.project.products[-1] == first.document.project.products[0].but(name="Office strip")


def test_an_unexpected_error_is_told_and_logged(user, monkeypatch, caplog):
    faults, told = ErrorHandler(user.window), []
    monkeypatch.setattr(sys, "excepthook", faults)

    def read(dialog):
        told.append(labels(dialog))
        press(dialog, "OK")

    QTimer.singleShot(0, lambda: 1 / 0)
    answering(lambda: until(lambda: told), read)
    assert "still open" in told[0] and "ZeroDivisionError" in faults.log.read_text()
    caplog.clear()


def test_a_fault_in_the_engine_leaves_no_pass_on_view(user, monkeypatch, caplog):
    user.settle()
    monkeypatch.setattr(checker, "check_section", lambda *_, **__: 1 / 0)
    edit(user)
    assert user.window.checker.results.status == "incomplete"
    assert "program error" in user.window.checks.text.toPlainText()
    caplog.clear()


def test_enter_keeps_a_draft_that_cannot_be_read(user):
    draft = user.window.files.recovery.path.with_stem("other")
    draft.parent.mkdir(parents=True, exist_ok=True)
    draft.write_text("{")
    answering(user.window.files.offer_recovery, lambda box: QTest.keyClick(box, Qt.Key.Key_Return))
    assert draft.exists()


def test_a_file_from_the_finder_waits_for_an_open_dialog(user, tmp_path):
    files.write(user.document.project.but(name="Other job"), tmp_path / "other.copestone")
    requests = _FinderRequests(user.window)

    def interrupted(dialog):
        requests.eventFilter(user.window, QFileOpenEvent(str(tmp_path / "other.copestone")))
        assert user.document.project.name != "Other job"
        dialog.reject()

    user.menu("Rename", interrupted)
    until(lambda: user.document.project.name == "Other job")
