from functools import partial
from itertools import groupby

import pytest

from copestone.core import cli
from copestone.core.design.compare import compare_bases, compare_editions, compare_sections
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.bases import BASES
from copestone.core.storage.examples import EXAMPLES, example, example_path, with_section_from


def test_sections_share_rows_and_leave_gaps():
    project = with_section_from(example("test-wall"), example("pier-protection"))
    found = compare_sections(project.sections, project)
    assert found.columns == ["Test wall", "Parapet at the pier"]
    for column, section in enumerate(project.sections):
        listed = {subject.id: checks[column].ratio for subject, checks in found.rows if checks[column]}
        assert listed == {key: check.ratio for key, check in check_section(section, project).checks.items()}
    groups = [group for group, _ in groupby(subject.group for subject, _ in found.rows)]
    assert len(groups) == len(set(groups))


def test_each_basis_brings_its_own_load():
    project = example("test-wall")
    found = compare_bases(project.sections[0], project)
    (sliding,) = (checks for subject, checks in found.rows if subject.id == "slab.sliding")
    demands = dict(zip(found.columns, (check.demand for check in sliding), strict=True))
    assert list(demands) == list(BASES)
    assert demands.items() >= {"NCHRP 663": 10, "GEC 11": 10, "NCHRP 22-20(2)": 23, "AASHTO 2004": 10}.items()


@pytest.mark.parametrize("key", EXAMPLES)
def test_the_column_of_an_examples_own_basis_passes(key):
    project = example(key)
    section = project.sections[0]
    assert compare_bases(section, project).results[list(BASES).index(section.impact_basis)].status == "pass"


def test_each_edition_brings_its_own_limits():
    project = example("barrier-on-a-wall")
    section = project.sections[0]
    found = compare_editions(section, project)
    (row,) = (checks for subject, checks in found.rows if subject.id == "wall.eccentricity")
    length = section.wall.reinforcement_length
    assert found.columns == ["GEC 11", "AASHTO 9"]
    assert [check.capacity for check in row] == pytest.approx([length / 4, length / 3])


def test_the_command_compares_editions_of_one_wall(tmp_path, capsys):
    wall, deck, sheet = str(example_path("barrier-on-a-wall")), str(example_path("bridge-deck")), tmp_path / "a.pdf"
    assert cli.run(["compare", wall, "--editions", "-o", str(sheet)]) == 0
    assert capsys.readouterr().out.split()[:5] == ["Check", "GEC", "11", "AASHTO", "9"]
    assert sheet.read_bytes().startswith(b"%PDF")
    assert cli.run(["compare", deck, "--editions"]) == 2 and "it has none" in capsys.readouterr().err


def test_no_sections_are_refused():
    with pytest.raises(InputError, match="no sections"):
        compare_sections([], example("test-wall"))


def test_progress_and_cancel(watched):
    project = example("test-wall")
    watched(partial(compare_bases, project.sections[0], project))
