"""Either kind of file gives back what was saved, to the last bit, and damage raises nothing but InputError."""

import random
import re
from contextlib import suppress
from functools import cache

import numpy as np
import pytest
from fixtures.design_keys import places
from fixtures.projects import EVERY_FIELD, FORMAT_1, bits, every_field, projects, seeded, small, used
from hypothesis import given

from copestone.core.engine.outcomes import Outcome, OutcomeKey, outcomes_of
from copestone.core.errors import InputError
from copestone.core.model.edits import put
from copestone.core.model.part import fields
from copestone.core.model.project import Project
from copestone.core.storage import design_file, files, project_file
from copestone.core.storage.examples import EXAMPLES, example
from copestone.core.storage.fingerprint import project_fingerprint
from copestone.core.storage.toml_text import toml_text

OUTCOMES = {
    OutcomeKey("section", "A", "slab.sliding"): Outcome("Sliding", "pass", 0.1 + 0.2),
    OutcomeKey("section", "A", "slab.width"): Outcome("Width", "incomplete", None),
}


def by_text(project):
    return design_file.from_text(toml_text(design_file.to_text(project).encode()))


def by_database(project):
    return project_file.from_bytes(project_file.to_bytes(project, {}))[0]


def test_the_fixture_gives_every_field_a_value_other_than_its_default():
    declared = {(kind, name) for kind, _ in places() for name in fields(kind)}
    assert declared - set(used(every_field())) == set()


def test_the_fixture_is_checked_and_saved_with_its_results(tmp_path):
    project, path = every_field(), tmp_path / "every-field.copestone"
    files.write(project, path)
    opened = files.read(path)
    assert (bits(opened.project), opened.outcomes) == (bits(project), outcomes_of(project))
    assert {key.name for key in opened.outcomes} == {part.name for part in (*project.sections, *project.layouts)}


def test_a_field_that_may_be_empty_is_empty_by_default():
    # Files leave an empty value out, so it would come back as the default.
    every = (field for kind, _ in places() for field in fields(kind).values())
    assert [field.name for field in every if (field.optional or field.many) and field.default not in (None, ())] == []


@pytest.mark.parametrize("trip", [by_text, by_database])
@seeded(20)
@given(project=projects())
def test_any_project_comes_back_to_the_last_bit(trip, project):
    back = trip(project)
    assert bits(back) == bits(project)
    assert project_fingerprint(back) == project_fingerprint(project)


@pytest.mark.parametrize("trip", [by_text, by_database])
def test_examples_and_an_empty_project_come_back(trip):
    for project in (Project(), *map(example, EXAMPLES)):
        assert trip(project) == project


@pytest.mark.parametrize("trip", [by_text, by_database])
def test_numpy_numbers_from_a_drag_or_a_search_are_saved_as_numbers(trip):
    project = every_field()
    for path, value in (
        (("sections", 0, "moment_slab", "length"), np.float64(1000) / 3),
        (("sections", 0, "moment_slab", "soil_friction_angle"), np.float64(0.6123456789012344)),
        (("sections", 0, "barrier", "longitudinal_bars", "count"), np.int64(7)),
        (("sections", 0, "barrier", "resistance_factor"), np.float32(0.5)),
        (("sections", 4, "dynamics", "history"), tuple(map(tuple, np.array([[0, 0], [0.1, 1 / 3]])))),
    ):
        project = put(project, path, value)
    assert trip(project) == project
    assert project_fingerprint(trip(project)) == project_fingerprint(project)


@pytest.mark.parametrize("trip", [by_text, by_database])
@pytest.mark.parametrize("units", ["US", "SI"])
@pytest.mark.parametrize("size", ["#10", "#10 metric", "#10?", "D20", "20 mm", "D20?", "#13"])
def test_a_bar_name_keeps_its_meaning_and_its_doubt(trip, units, size):
    project = example("bridge-deck").but(units=units, bar_series=None)
    project = put(project, ("sections", 0, "barrier", "vertical_bars", "size"), size)
    assert trip(project).sections[0].barrier.vertical_bars.size == size


def test_outlines_that_follow_from_a_shape_are_not_stored():
    project = Project(sections=(every_field().section("Precast coping"),))
    assert project.sections[0].moment_slab.slab_outline
    assert "_outline" not in design_file.to_text(project)
    assert b"_outline" not in project_file.to_bytes(project, {})


def test_results_come_back_with_the_project():
    assert project_file.from_bytes(project_file.to_bytes(small(), OUTCOMES))[1] == OUTCOMES


def test_a_design_file_keeps_values_as_short_as_they_were_typed():
    text = design_file.to_text(small())
    for line in ('width = "50 mm"', 'length = "30 ft"', 'soil_friction_angle = "30 deg"', 'design_life = "75 years"'):
        assert line in text


_VALUE = re.compile(r'"[^"\n]*"|(?<= )[\d.]+|true|false|\{[^{}\n]*\}|\[[^\[\]\n]*\]')
_WRONG = [
    *("0", "-1", "1e308", "inf", "nan", "0x" + "f" * 5000, "9" * 5000, "true", "2026-01-01", "07:00:00", "[]", "{}"),
    *("[[]]", "[1, 2]", "[{}]", '""', '"1e300 ft"', '"1e-320 in"', '"0 in"', '"x"', '["", 1]', "{ name = 1 }"),
    *('{ unit = "", points = [] }', '{ unit = "in", points = [1, [2], 3] }', '{ unit = 1, points = "abc" }'),
    '{ unit = "in", points = [[0, 0], [1e-300, 0], [0, 1e-300]] }',
    '{ unit = "in", points = [[0, 0], [9, 9], [18, 18]] }',
]


def refused_or_stable(data):
    """What is accepted must also save and open again."""
    try:
        project = design_file.from_text(toml_text(data))
    except InputError as error:
        return 0 < len(str(error)) < 600 and "\n" not in str(error)
    return by_text(project) == project


@pytest.mark.parametrize("text", [EVERY_FIELD, FORMAT_1], ids=["today's format", "format 1"])
def test_a_wrong_value_anywhere_raises_only_an_input_error(text):
    spans = [match.span() for match in _VALUE.finditer(text)]
    for seed in range(150):
        chance = random.Random(seed)
        start, end = chance.choice(spans)
        assert refused_or_stable((text[:start] + chance.choice(_WRONG) + text[end:]).encode()), seed


def test_mutated_bytes_of_a_design_file_raise_only_an_input_error():
    for seed in range(150):
        chance = random.Random(seed)
        data, junk = EVERY_FIELD.encode(chance.choice(["utf-8", "utf-16"])), chance.randbytes(chance.randrange(4))
        start = chance.randrange(len(data))
        assert refused_or_stable(data[:start] + junk + data[start + chance.choice([0, 1, 2, 40, 10**6]) :]), seed


@cache
def saved():
    data = project_file.to_bytes(small(), OUTCOMES)
    return data, [index for index, byte in enumerate(data) if byte]


def test_a_damaged_project_file_is_refused_or_gives_just_what_was_saved():
    whole, filled = saved()
    for seed in range(150):
        chance, data = random.Random(seed), bytearray(whole)
        data[chance.choice(filled)] ^= 1 << chance.randrange(8)
        with suppress(InputError):
            assert project_file.from_bytes(bytes(data))[:2] == (small(), OUTCOMES), seed
