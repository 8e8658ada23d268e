"""Along a grade, some columns have no top row with which a panel passes that passes in its section."""

import pytest

from copestone.core import cli
from copestone.core.design.layout import arrange
from copestone.core.design.new_design.answers import Answers
from copestone.core.design.new_design.passing import new_design
from copestone.core.design.whole_wall.wall_design import design_wall
from copestone.core.engine.layout.along import check_layout
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.report.proposals import designed_words
from copestone.core.storage import files
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, IN, KSI

PANEL = ("sections", 0, "wall", "panel")


def on_a_grade(project):
    """At 3 %, the first layer goes through every depth in this length."""
    profile = ((0.0, 112 * FT, 98 * FT, 100 * FT), (100 * FT, 115 * FT, 98 * FT, 100 * FT))
    return project.but(layouts=(arrange.with_profile(arrange.new_layout(project, project.sections[0].name), profile),))


@pytest.fixture(scope="module")
def new():
    return on_a_grade(new_design(Answers()))


def test_a_new_design_passes_on_a_grade_as_it_is(new):
    found = design_wall(new.layouts[0], new)
    assert found.results.status == "pass" and found.sections == new.sections
    for results in (found.results, check_section(new.sections[0], new, False)):
        assert any("earthquake" in words.text("US") for words in results.unchecked)


def test_a_thicker_panel_is_stated_and_its_section_still_passes():
    project = on_a_grade(example("txdot-sstr"))
    found = design_wall(project.layouts[0], project)
    after = found.applied(project, ("layouts", 0))
    panel = after.sections[0].wall.panel
    assert found.results.status == check_section(after.sections[0], after).status == "pass"
    assert panel.thickness == 7 * IN and put(project, PANEL, panel).sections == after.sections
    assert 'thickness from 6" to 7"' in " ".join(designed_words(found, project))
    weaker = put(after, (*PANEL, "concrete_strength"), panel.concrete_strength - 0.5 * KSI)
    assert check_layout(weaker.layouts[0], weaker, searches=False).checks["panel.shear"].status == "fail"


def test_the_command_writes_the_panel_or_names_the_next_step(new, tmp_path, capsys):
    source, out = tmp_path / "weak.toml", tmp_path / "designed.toml"
    files.write(put(new, (*PANEL, "concrete_strength"), 4 * KSI), source)
    command = ["size", str(source), "--layout", "Wall", "-o", str(out)]
    assert cli.run([*command, "--lock", "panel"]) == 1
    said = capsys.readouterr().out
    assert "Top panel › Shear" in said and "copestone fix" in said
    assert cli.run(command) == 0 and "concrete from 4 ksi to 4.5 ksi" in capsys.readouterr().out
    assert files.read(out).project.sections[0].wall.panel.concrete_strength == 4.5 * KSI
