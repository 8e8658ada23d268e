"""Files of format 1 open whole, with the same results. tests/fixtures/record.py records the results again."""

import json

import pytest
from fixtures.projects import FOLDER, bits, every_field
from fixtures.record import recorded

from copestone.core.model.part import fields
from copestone.core.storage import design_file, files, schema
from copestone.core.storage.revisions import restored


def used(part):
    for name, field in fields(type(part)).items():
        value = getattr(part, name)
        if value != field.default and field.applies(part):
            yield type(part).__name__, name
            for child in (value if field.many else [value]) if field.part else ():
                yield from used(child)


def test_the_fixture_gives_every_field_a_value_other_than_its_default():
    declared = {(kind.__name__, name) for kind in schema.tables() for name in fields(kind)}
    assert declared - set(used(every_field())) == set()


def test_both_files_hold_the_same_project():
    opened = files.read(FOLDER / "format-1.copestone")
    assert bits(opened.project) == bits(files.read(FOLDER / "format-1.toml").project)
    assert opened.outcomes
    assert opened.saved_by == "1.0.0"


def test_the_results_are_those_recorded():
    expected = json.loads((FOLDER / "format-1.json").read_text(encoding="utf-8"))
    found = recorded(files.read(FOLDER / "format-1.copestone").project)
    # A later release may add checks. Searches may end a little apart from one processor to the next.
    assert {key: found.get(key) for key in expected} == {
        key: [pytest.approx(cell, rel=1e-3, abs=1e-9) if isinstance(cell, float) else cell for cell in row]
        for key, row in expected.items()
    }


def test_an_old_revision_opens_with_its_fingerprint():
    (revision,) = every_field().revisions
    assert design_file.project_fingerprint(restored(every_field(), revision)) == revision.fingerprint
