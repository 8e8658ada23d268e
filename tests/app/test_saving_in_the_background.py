"""A save takes time, and the designer does not wait for it. Nothing is lost, reordered or wrongly marked."""

import threading

import pytest
from fixtures.projects import small
from PySide6.QtCore import QTimer
from user import answering, file_named, pressing, until

from copestone.app import recovery
from copestone.app.tasks import Task
from copestone.core.canceling import stop_if_canceled
from copestone.core.errors import InputError
from copestone.core.storage import disk, files


class SlowDisk:
    def __init__(self, user, path):
        self.user, self.path, self.files = user, path, user.window.files
        self.reached, self.may_go, self.is_full = threading.Event(), threading.Event(), False
        self._write = disk.write_whole

    def write(self, path, data):
        self.reached.set()
        assert self.may_go.wait(120)
        if self.is_full:
            raise InputError("the disk is full", str(path))
        self._write(path, data)

    def rename(self, name):
        self.user.document.put("Rename", ("name",), name)

    def save(self, name):
        self.rename(name)
        self.files.save()
        until(self.reached.is_set)

    def end(self):
        self.may_go.set()
        until(lambda: not self.files.busy)

    @property
    def name(self):
        return files.read(self.path).project.name

    @property
    def draft(self):
        self.files.recovery.keep()
        self.files.recovery.flush()
        return recovery.read_draft(self.files.recovery.path) if self.files.recovery.path.exists() else None


@pytest.fixture
def slow(start, tmp_path, monkeypatch):
    slow = SlowDisk(start(small().but(name="First")), tmp_path / "a.copestone")
    slow.user.menu("Save", file_named(slow.path))
    monkeypatch.setattr(disk, "write_whole", slow.write)
    yield slow
    slow.may_go.set()


def test_an_edit_during_a_save_stays_unsaved_until_it_is_undone(slow):
    slow.save("Second")
    assert slow.user.window.isWindowModified() and slow.draft.project.name == "Second"
    slow.rename("Third")
    slow.end()
    assert slow.name == "Second" and slow.user.window.isWindowModified()
    assert (slow.draft.project.name, slow.draft.digest) == ("Third", disk.digest(slow.path))
    slow.user.document.history.undo()
    assert not slow.user.window.isWindowModified() and not slow.draft


def test_the_last_of_several_saves_is_the_one_on_the_disk(slow):
    for name in ("Second", "Third", "Fourth"):
        slow.save(name)
    slow.end()
    assert slow.name == "Fourth" and not slow.user.window.isWindowModified()
    slow.user.menu("Save")  # It does not take its own writing for another program's.


def test_a_save_that_fails_later_says_so_and_keeps_the_work(slow):
    slow.save("Second")
    slow.is_full = True
    answering(slow.end, pressing("OK", "the disk is full"))
    assert slow.name == "First" and slow.user.window.isWindowModified() and slow.draft.project.name == "Second"


@pytest.mark.parametrize("is_full", [False, True])
def test_closing_waits_for_the_save_and_stays_open_if_it_fails(slow, is_full):
    slow.save("Second")
    slow.is_full = is_full
    QTimer.singleShot(100, slow.may_go.set)
    answering(slow.user.window.close, *[pressing("OK", "the disk is full")] * is_full)
    assert (slow.name, slow.user.window.isVisible()) == (("First", True) if is_full else ("Second", False))


def test_a_draft_opens_though_it_has_more_values_than_a_design_file_may(slow, monkeypatch):
    monkeypatch.setattr("copestone.core.storage.design_file.MAX_VALUES", 10)
    slow.rename("Second")
    assert slow.draft.project == slow.user.document.project


def test_quick_restarts_of_a_task_leave_no_pile_of_threads(prepared, qapp):
    task, threads, may_stop, found = Task(qapp), [], threading.Event(), []

    def work(_):
        threads.append(threading.current_thread())
        may_stop.wait(120)
        stop_if_canceled()
        return len(threads)

    for _ in range(9):
        task.start(work, found.append)
    may_stop.set()
    assert until(lambda: found) == [2]
