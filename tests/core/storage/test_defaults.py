"""What is saved does not depend on the model's defaults, or on the names of its classes."""

import hashlib
import json

import pytest
from fixtures.design_keys import new_defaults
from fixtures.projects import FOLDER, FORMAT_1, SMALL, changed, small

from copestone.core.engine.outcomes import outcomes_of
from copestone.core.model import part
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.storage import design_file, files, project_file
from copestone.core.storage.defaults import frozen
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.storage.revisions import add_revision, revision_label
from copestone.core.version import FORMAT


def test_every_key_has_its_default_fixed():
    assert new_defaults() == {}, "run tests/fixtures/design_keys.py"


def test_the_values_of_version_1_are_unchanged():
    released = list(frozen().items())[:167]
    assert hashlib.sha256(json.dumps(released).encode()).hexdigest()[:16] == "3859ecab35624848"


@pytest.fixture
def become_a_later_program(monkeypatch):
    """One in which a class has another name, and a new slab starts with other values."""

    def rebuild():
        for kind in (MomentSlab, Section, Project):
            kind.model_rebuild(force=True)

    def change():
        MomentSlab.__name__ = "AnchorSlab"
        for name, default in {"rotation_point": "B", "length": 240.0, "coating": "epoxy", "cover": 3.0}.items():
            monkeypatch.setattr(MomentSlab.model_fields[name], "default", default)
        monkeypatch.setattr(part, "_FIELDS", {})
        rebuild()
        assert MomentSlab().rotation_point == "B"

    yield change
    MomentSlab.__name__ = "MomentSlab"
    monkeypatch.undo()
    rebuild()


def test_a_later_program_reads_and_writes_the_same_files(become_a_later_program):
    project, old = add_revision(small(), "Rev A"), files.read(FOLDER / "format-1.copestone")
    saved = outcomes_of(project)
    data, text = project_file.to_bytes(project, saved), design_file.to_text(project)
    by_hand = changed(SMALL, "format = 1", f"format = {FORMAT}")
    meant = design_file.from_text(by_hand)
    become_a_later_program()
    assert project_file.from_bytes(data)[:2] == (project, saved)
    assert outcomes_of(project_file.from_bytes(data)[0]) == saved
    assert (design_file.from_text(text), design_file.to_text(project)) == (project, text)
    assert (design_file.from_text(by_hand), design_file.from_text(FORMAT_1)) == (meant, old.project)
    assert files.read(FOLDER / "format-1.copestone") == old
    assert (project_fingerprint(project), revision_label(project)) == (project.revisions[0].fingerprint, "Rev A")
