from functools import partial
from itertools import groupby

import pytest

from copestone.core.design.compare import compare_bases, compare_sections
from copestone.core.engine.section import check_section
from copestone.core.errors import InputError
from copestone.core.model.bases import BASES
from copestone.core.storage.examples import EXAMPLES, example, with_section_from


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


def test_no_sections_are_refused():
    with pytest.raises(InputError, match="no sections"):
        compare_sections([], example("test-wall"))


def test_progress_and_cancel(watched):
    project = example("test-wall")
    watched(partial(compare_bases, project.sections[0], project))
