"""Opening, saving and closing the project, so that no work is lost or overwritten without asking."""

from contextlib import closing, suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from copestone.app import recovery, settings
from copestone.app.dialogs import prompts
from copestone.app.dialogs.changes import older_format, show_changes
from copestone.app.dialogs.prompts import CANCEL
from copestone.app.document import Document
from copestone.app.saving import Save, Saver
from copestone.app.tasks import Task, wait_for, when_free
from copestone.app.widgets import sentence
from copestone.core.design.progress import Progress
from copestone.core.engine.outcomes import Difference, differences, outcomes_of
from copestone.core.errors import InputError
from copestone.core.model.project import Project
from copestone.core.storage import disk, examples, files
from copestone.core.storage.files import DESIGN_SUFFIX, PROJECT_SUFFIX
from copestone.core.version import FORMAT


def _read_draft(path: Path, _: Progress) -> recovery.Draft:
    return recovery.read_draft(path)


class Files(QObject):
    """`path` is the project file. A design file is only ever read, since saving would drop its comments."""

    renamed = Signal()
    reported = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self.recovery = recovery.Recovery(document, lambda: self.modified)
        self._saver = Saver(window, self._saved, self._not_saved, self._tell_why)
        self._comparing = Task(self)
        self._had_changes = False
        self.path: Path | None = None
        self._source: Path | None = None
        self._digest = ""
        self._claim: disk.Claim | None = None

    @property
    def modified(self) -> bool:
        """The history is marked clean as a save starts, but the work is safe only when that has ended."""
        return not self.document.history.isClean() or self._saver.latest is not None

    @property
    def busy(self) -> bool:
        return self._saver.latest is not None or self._comparing.running

    @property
    def title(self) -> str:
        return self._source.name if self._source else self.document.project.name

    @property
    def stem(self) -> str:
        return self._source.stem if self._source else self.document.project.name

    def _release(self) -> None:
        if self._claim:
            self._claim.release()
        self._claim = None

    def _set_source(self, source: Path | None, digest: str, claim: disk.Claim | None) -> None:
        if claim is not self._claim:
            self._release()
        self.path = source if claim else None
        self._source, self._digest, self._claim = source, digest, claim
        self.recovery.origin = source, digest
        self.renamed.emit()

    def _claimed(self, path: Path) -> disk.Claim | None:
        claim = disk.Claim(path)
        if self._claim and self._claim.path == claim.path:
            return self._claim
        return claim if claim.take() else None

    def offer_to_save(self) -> None:
        """Offers to save unsaved work. Raises Canceled if it must stay open."""
        self._saver.finish()
        if self.modified:
            question = f"“{self.title}” has changes that are not saved."
            if prompts.ask(self.window, question, ["Save", "Discard them", CANCEL]) == "Save":
                self.save()
                self._saver.finish()

    def new(self, example: str) -> None:
        self.offer_to_save()
        self._start(examples.template(example, self.document.system))

    def new_design(self) -> None:
        from copestone.app.dialogs.new_design import ask_for_a_design

        if project := ask_for_a_design(self.window, self.document.system):
            self.offer_to_save()
            self._start(project)

    def _start(self, project: Project, source: Path | None = None, digest: str = "", modified: bool = False) -> None:
        is_project = source is not None and source.suffix.lower() == PROJECT_SUFFIX
        self._comparing.cancel()
        self.document.load(project, modified)
        self._set_source(source, digest, self._claimed(source) if source and is_project else None)
        self.recovery.keep()
        if is_project and not self.path:
            words = f"{self.title} is open in another window. You can work on it here, and save it under another name."
            prompts.tell(self.window, words)

    def open(self, path: Path | None = None) -> None:
        kinds = f"Projects and design files (*{PROJECT_SUFFIX} *{DESIGN_SUFFIX})"
        source = (path or prompts.file_to_open(self.window, "Open", kinds)).absolute()
        self.offer_to_save()
        opened = wait_for(self.window, "Opening the project…", lambda _: files.read(source))
        self._start(opened.project, source, opened.digest)
        settings.remember(source)
        self._tell_what_differs(opened)

    def _tell_what_differs(self, opened: files.Opened) -> None:
        def compare(_: Progress) -> list[Difference]:
            return differences(opened.outcomes, outcomes_of(opened.project)) if opened.outcomes else []

        def show(changes: list[Difference]) -> None:
            if changes:
                when_free(self.window, lambda: show_changes(self.window, changes, opened))

        if opened.format == FORMAT:
            self._comparing.start(compare, show)
        # An older file's results do change, and the designer must know before Save replaces it.
        elif changes := wait_for(self.window, "Comparing with the saved results…", compare):
            show_changes(self.window, changes, opened)
        elif self.path:
            # Save will replace this file, so a message in the status bar is not enough.
            prompts.tell(self.window, older_format(opened.format, opened.project))
        else:
            self.reported.emit(older_format(opened.format, opened.project))

    def save(self) -> None:
        """Starts a save of the project as it now is. The designer may go on editing while it is written."""
        if under_way := self._saver.latest:
            self._begin(under_way.path, under_way.claim)
            return
        if not (path := self.path):
            self.save_as()
            return
        if wait_for(self.window, "Saving…", lambda _: disk.digest(path)) not in (self._digest, None):
            question = f"{path.name} has changed on the disk since it was opened here."
            if (
                prompts.ask(self.window, question, ["Save under another name…", "Overwrite it", CANCEL])
                != "Overwrite it"
            ):
                self.save_as()
                return
        self._write(path)

    def save_as(self) -> None:
        self._saver.finish()
        self._write(prompts.file_to_save(self.window, "Save as", self.stem, {PROJECT_SUFFIX: "Copestone project"}))

    def _write(self, path: Path) -> None:
        claim = self._claimed(path)
        if not claim:
            raise InputError("it is open in another window, so it was not overwritten", str(path))
        self._begin(path, claim)

    def _begin(self, path: Path, claim: disk.Claim) -> None:
        self._had_changes = self.modified
        self._saver.add(Save(self.document.committed, path, claim))
        self.document.history.setClean()
        self.recovery.keep()
        self.renamed.emit()
        self.reported.emit(f"Saving {path}…")

    def _saved(self, save: Save, digest: str) -> None:
        self._set_source(save.path, digest, save.claim)
        self.recovery.keep()
        settings.remember(save.path)
        self.reported.emit(f"Saved {save.path}")

    def _not_saved(self, save: Save) -> None:
        if save.claim is not self._claim:
            save.claim.release()
        if self._had_changes:
            self.document.history.resetClean()
        self.recovery.keep()
        self.renamed.emit()
        self.reported.emit(f"{save.path.name} was not saved.")

    def _tell_why(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        prompts.tell(self.window, f"{str(error).rstrip('.')}.")

    def offer_recovery(self, wanted: Path | None = None) -> bool:
        """True if unsaved work was opened, which is then instead of the `wanted` file."""
        with closing(recovery.left_behind()) as drafts:
            for path in drafts:
                try:
                    draft = wait_for(self.window, "Reading unsaved work…", partial(_read_draft, path))
                except InputError as error:
                    if prompts.ask(self.window, sentence(str(error)), ["Delete it", "Keep it"], default=1) == "Keep it":
                        continue
                else:
                    name = draft.origin.name if draft.origin else draft.project.name
                    question = f"Copestone closed with unsaved work on “{name}”, from {draft.time}."
                    if wanted and wanted.absolute() != draft.origin:
                        question += f" If you recover it now, it opens instead of {wanted.name}."
                    choice = prompts.ask(self.window, question, ["Recover it", "Discard it", "Ask next time"])
                    if choice == "Ask next time":
                        continue
                    if choice == "Recover it":
                        self._start(draft.project, draft.origin, draft.digest, modified=True)
                        wait_for(self.window, "Recovering…", lambda _: self.recovery.flush())
                        if self.recovery.path.exists():
                            path.unlink()
                        return True
                with suppress(OSError):
                    path.unlink()
        return False

    def close(self) -> None:
        self._comparing.cancel()
        self._saver.close()
        self.recovery.close()
        self._release()
