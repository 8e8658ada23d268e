"""Files of format 1 open whole and mean what they meant. A result changes only for a named reason."""

import sqlite3
import tomllib
from contextlib import closing
from functools import cache

import pytest
from fixtures.corrections import changed_results, close_to, corrections, released
from fixtures.design_keys import places
from fixtures.projects import FOLDER, bits
from fixtures.record import recorded

from copestone.core import api
from copestone.core.engine.outcomes import OVERALL
from copestone.core.model.part import fields
from copestone.core.storage import files, format_1
from copestone.core.storage.fingerprint import project_fingerprint

EXAMPLES = FOLDER / "format-1-examples"
EXAMPLE_KEYS = tomllib.loads((EXAMPLES / "keys.toml").read_text(encoding="utf-8"))


@cache
def opened():
    return files.read(FOLDER / "format-1.copestone")


@cache
def today():
    return recorded(opened().project)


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


@pytest.mark.parametrize("key", sorted({place.split(" / ")[0] for place in EXAMPLE_KEYS}))
def test_a_released_example_opens_and_keeps_its_check_ids_and_value_keys(key):
    found = api.check(api.load(EXAMPLES / f"{key}.toml"))
    for place, keys in EXAMPLE_KEYS.items():
        example, kind, name, results = place.split(" / ")
        if example == key:
            (subject,) = (subject for subject in found[kind] if subject["name"] == name)
            assert set(keys.split()) - set(subject[results]) == set(), place


def test_a_result_changes_only_for_a_named_reason():
    assert all(entry["reason"].strip() for entry in corrections()), "give the reason in tests/fixtures/corrections.toml"
    named = {
        key: {when: close_to(row) for when, row in result.items()}
        for entry in corrections()
        for key, result in entry["results"].items()
    }
    assert changed_results(today()) == named, "run tests/fixtures/corrections.py"


def test_every_key_of_format_1_is_still_read():
    today = {name for kind, _ in places() for name in fields(kind)}
    assert {key for keys in format_1.KINDS.values() for key in keys.split()} - today == set()
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize((FOLDER / "format-1.copestone").read_bytes())
        for name, columns in format_1.COLUMNS.items():
            assert sorted(row[1] for row in database.execute(f'PRAGMA table_info("{name}")')) == sorted(columns)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("On strips", "9320-A73E-B8A2"),
        ("Blocks by the river", "CE78-70F4-C3A1"),
        ("Bolted unit", "755B-770A-C0C1"),
        ("At the pier", "5CF1-768F-681A"),
        ("Agency rules", "05F1-A3DA-BAD7"),
    ],
)
def test_apart_from_what_the_upgrade_adds_a_fingerprint_is_the_one_that_version_1_printed(name, printed):
    section = opened().project.section(name).but(by_others=None)
    if section.moment_slab:
        section = section.but(moment_slab=section.moment_slab.but(coping_bars=None, bottom_bars=None))
    assert project_fingerprint(opened().project.but(sections=(section,))) == printed
