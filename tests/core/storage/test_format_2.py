"""Files of format 2 open whole and mean what they meant."""

import json
from functools import cache

from fixtures.corrections import close_to
from fixtures.projects import FOLDER, bits
from fixtures.record import library_of, recorded

from copestone.core.storage import files
from copestone.core.storage.library import read_library
from copestone.core.storage.revisions import restored


@cache
def opened():
    return files.read(FOLDER / "format-2.copestone")


def test_both_files_hold_the_same_project():
    assert bits(opened().project) == bits(files.read(FOLDER / "format-2.toml").project)
    assert (opened().saved_by, opened().format) == ("1.1.0", 2)


def test_every_released_result_stays():
    released, today = json.loads((FOLDER / "format-2.json").read_text(encoding="utf-8")), recorded(opened().project)
    assert [key for key, row in released.items() if today.get(key) != close_to(row)] == []


def test_its_revisions_open():
    project = opened().project
    assert [revision.design.splitlines()[0] for revision in project.revisions] == ["format = 1", "format = 2"]
    assert all(restored(project, revision).sections for revision in project.revisions)


def test_its_library_opens_whole():
    library = read_library(FOLDER / "format-2-library.toml")
    assert library == library_of(opened().project)
    assert all(entries for _, entries in library)
