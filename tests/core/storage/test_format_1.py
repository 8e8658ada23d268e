"""Files of format 1 open whole and mean what they meant. A result changes only for a reason that is named here."""

import hashlib
import json
from fnmatch import fnmatchcase
from functools import cache

import pytest
from fixtures.projects import FOLDER, FORMAT_1, SMALL, bits, small
from fixtures.record import recorded

from copestone.core.engine.outcomes import OVERALL
from copestone.core.model import part
from copestone.core.model.project import Project
from copestone.core.model.section import Section
from copestone.core.model.supports import MomentSlab
from copestone.core.storage import design_file, files, format_1, project_file

# Each correction since version 1.0.0: its reason, and the results of format-1.json that it changes. * is any text.
CORRECTED = {}


@cache
def opened():
    return files.read(FOLDER / "format-1.copestone")


@cache
def released():
    return json.loads((FOLDER / "format-1.json").read_text(encoding="utf-8"))


@cache
def today():
    return recorded(opened().project)


def changed_results():
    # Searches may end a little apart from one processor to the next.
    return [
        key
        for key, row in released().items()
        if today().get(key) != [pytest.approx(c, rel=1e-3, abs=1e-9) if isinstance(c, float) else c for c in row]
    ]


def test_both_files_hold_the_same_project():
    assert bits(opened().project) == bits(files.read(FOLDER / "format-1.toml").project)
    assert (opened().saved_by, opened().format) == ("1.0.0", 1)


def test_the_stored_results_are_read_by_name_and_check_id_with_a_verdict_for_the_whole():
    stored = {f"{kind}s / {name} / check {key}": found.status for (kind, name, key), found in opened().outcomes.items()}
    checks = {key: row[-1] for key, row in released().items() if " / check " in key}
    assert {key: stored[key] for key in checks} == checks
    assert [found.status for key, found in opened().outcomes.items() if key.check_id == OVERALL] == ["fail"] * 6


def test_every_released_check_id_and_value_key_remains():
    assert [key for key in released() if key not in today()] == []


def test_a_result_changes_only_for_a_named_reason():
    patterns = [pattern for results in CORRECTED.values() for pattern in results]
    unexplained = [key for key in changed_results() if not any(fnmatchcase(key, pattern) for pattern in patterns)]
    assert {key: (released()[key], today().get(key)) for key in unexplained} == {}
    assert [pattern for pattern in patterns if not any(fnmatchcase(key, pattern) for key in changed_results())] == []


def test_the_description_of_format_1_is_as_it_was_released():
    digest = hashlib.sha256(json.dumps([format_1.KINDS, format_1.COLUMNS], sort_keys=True).encode()).hexdigest()
    assert digest[:16] == "bb9bd49b6e9e3591"


def test_every_key_of_format_1_is_still_read():
    def missing(name, kind):
        frozen, own = format_1.KINDS[name], part.fields(kind)
        yield from ((name, key) for key in (*format_1.COLUMNS[name][1:], *frozen.parts) if key not in own)
        for key, inner in frozen.parts.items():
            yield from missing(inner, own[key].part)

    assert list(missing("project", Project)) == []


def test_a_key_that_was_left_out_keeps_the_default_of_format_1():
    section = small().sections[0]
    assert (section.impact_basis, section.barrier.base_joint, section.wall.panel_size) == ("NCHRP 663", "smooth", 60)
    assert section.moment_slab.unit_weight == pytest.approx(0.150 / 12**3)
    assert small().prices.steel == pytest.approx(1020)


@pytest.fixture
def other_defaults(monkeypatch):
    """A later program, in which a class has another name and a field another default."""

    def change():
        monkeypatch.setattr(MomentSlab, "__name__", "AnchorSlab")
        monkeypatch.setattr(MomentSlab.model_fields["rotation_point"], "default", "B")
        monkeypatch.setattr(part, "_FIELDS", {})
        rebuild()
        assert MomentSlab().rotation_point == "B"

    def rebuild():
        for kind in (MomentSlab, Section, Project):
            kind.model_rebuild(force=True)

    yield change
    monkeypatch.undo()
    rebuild()


def test_another_default_or_class_name_changes_no_saved_file(other_defaults):
    project, old = small(), opened()
    data, text = project_file.to_bytes(project, old.outcomes), design_file.to_text(project)
    other_defaults()
    assert project_file.from_bytes(data)[:2] == (project, old.outcomes)
    assert design_file.from_text(text) == design_file.from_text(SMALL) == project
    assert files.read(FOLDER / "format-1.copestone") == old
    assert design_file.from_text(FORMAT_1) == old.project
    # Only a file of today's format that leaves the key out follows the new default.
    unstated = design_file.from_text(text.replace('rotation_point = "A"\n', ""))
    assert unstated.sections[0].moment_slab.rotation_point == "B"
