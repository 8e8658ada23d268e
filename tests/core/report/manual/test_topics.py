"""Every input and check has a paragraph of its own, whoever declares it."""

from importlib.resources import files

import pytest

from copestone.core.design.input_places import input_places
from copestone.core.engine.section import check_section
from copestone.core.model.project import Project
from copestone.core.report.manual.checks import check_key, check_topics
from copestone.core.report.manual.finding import Query
from copestone.core.report.manual.inputs import input_key, input_topics
from copestone.core.report.manual.topics import meanings
from copestone.core.storage.examples import TEMPLATES, example


@pytest.mark.parametrize("system", ["US", "SI"])
def test_every_input_has_its_own_paragraph(system):
    topics = {topic.key: topic for topic in input_topics(system)}
    assert len(topics) == len(input_topics(system))
    for place in input_places(Project, None):
        if place.path[0] != "revisions":
            topic = topics[input_key(place.path)]
            assert topic.title == place.label and f"`{'.'.join(topic.key)}`" in topic.text
    assert "leveling pad" in topics["sections", "wall", "toe", "embedment"].text


@pytest.mark.parametrize("key", TEMPLATES)
def test_every_check_has_its_own_paragraph_with_a_page_of_methods(key):
    project = example(key)
    results = check_section(project.sections[0], project)
    subjects = [item.subject for item in (*results.checks.values(), *results.findings.values())]
    topics = {topic.key: topic for topic in check_topics(subjects)}
    assert all(topics[check_key(subject)].text for subject in subjects)
    assert all("[The method]" in topics[check_key(check.subject)].text for check in results.checks.values())


def test_every_declared_check_says_what_it_means():
    known = meanings()["checks"]
    assert [topic.key for topic in check_topics() if not known.keys() & {".".join(topic.key), topic.key[0]}] == []


def test_no_meaning_is_left_over_from_something_that_is_gone():
    checks = {name for topic in check_topics() for name in (".".join(topic.key), topic.key[0])}
    assert meanings()["checks"].keys() <= checks
    names = {place.path[-1] for place in input_places(Project, None)}
    assert {key.rpartition(".")[2] for key in meanings()["inputs"]} <= names
    assert all((files("copestone.resources") / "manual" / page).is_file() for page in meanings()["methods"].values())


@pytest.mark.parametrize(
    ("typed", "text", "found"),
    [
        ("rebar", "Vertical bars", True),
        ("rebar", "Barrier", False),
        ("Levelling pads", "Step the leveling pad", True),
        ("level", "Step the leveling pad", True),
        ("anchor slab width", "Moment slab › Slab width", True),
        ("f′c", "Concrete strength", True),
        ("slab cover", "Barrier › Cover", False),
        ("(a[", "Barrier", False),
    ],
)
def test_text_is_found_by_the_words_that_people_use(typed, text, found):
    assert Query(typed).is_in(text) == found
