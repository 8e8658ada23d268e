"""Every template passes with its whole load path described, or its notes say why it does not."""

import re
from functools import cache

import pytest

from copestone.core import api, cli
from copestone.core.engine.section import check_section
from copestone.core.model.edits import put
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage
from copestone.core.storage.examples import CRASH_TESTS, EXAMPLES, STANDARDS, TEMPLATES, example, example_path
from copestone.core.storage.upgrade import has_assumptions
from copestone.core.units.registry import FT
from copestone.core.version import FORMAT

FAILING = {
    "ohio-rm-4-9": ({"coping.bending"}, "fails in the coping's bending"),
    "mndot-type-s": ({"barrier.end", "barrier.end.development"}, "fails in an end segment"),
    "mwrsf-parapet": ({"barrier.interior"}, "fails in the yield line of an interior segment"),
}
SOURCES = {
    "txdot-sstr": "TxDOT SSTR",
    "ohio-rm-4-9": "RM-4.9",
    "colorado-b-504-v1": "B-504-V1",
    "mndot-type-s": "MnDOT Type S",
    "test-wall": "NCHRP Report 663",
    "mwrsf-parapet": "TRP-03-190-08",
}
BARRIER, SLAB = ("sections", 0, "barrier"), ("sections", 0, "moment_slab")


@cache
def checked(key):
    return api.check(example(key))


def failing(project):
    checks = check_section(project.sections[0], project, searches=False).checks
    return {key: check.ratio for key, check in checks.items() if check.status != "pass"}


def test_every_file_is_offered():
    assert {path.stem for path in example_path("").parent.glob("*.toml")} == {*TEMPLATES, CRASH_TESTS} >= set(EXAMPLES)


@pytest.mark.parametrize("key", TEMPLATES)
def test_it_passes_or_its_notes_say_where_it_fails(key):
    expected, words = FAILING.get(key, (set(), ""))
    for found in (*checked(key)["sections"], *checked(key)["layouts"]):
        others = {name: check["status"] for name, check in found["checks"].items() if check["status"] != "pass"}
        assert others == dict.fromkeys(expected, "fail")
    assert words in example(key).sections[0].notes


@pytest.mark.parametrize("key", TEMPLATES)
def test_nothing_is_left_to_others_or_to_an_upgrade_and_the_cage_can_be_tied(key):
    project = example(key)
    (section,) = project.sections
    assert example_path(key).read_text(encoding="utf-8").startswith(f"format = {FORMAT}\n")
    assert not section.by_others and not has_assumptions(project)
    assert not cage(section).faults and not cage(section, True).faults
    assert not [words for words in checked(key)["sections"][0]["warnings"] if "cut length" in words]


@pytest.mark.parametrize("key", STANDARDS)
def test_a_standard_is_named_with_what_was_assumed(key):
    notes = example(key).sections[0].notes
    assert STANDARDS[key].startswith("After ") and notes.startswith("After ")
    assert SOURCES[key] in notes and "\nAssumed: " in notes and re.search("[Cc]onfirm (it|them) against", notes)


def test_the_manual_gives_each_templates_verdict():
    page = (example_path("").parents[1] / "manual" / "templates.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"(?m)^\| `(.*?)` \| (.*) \|$", page))
    assert list(rows) == list(TEMPLATES)
    assert {key for key, row in rows.items() if "| Fails" in row} == set(FAILING)


def test_the_txdot_rail_has_the_standards_outline_on_the_tested_slab():
    section = example("txdot-sstr").sections[0]
    corners, slab = section.barrier.corners, section.moment_slab
    assert polygon.bounds(corners) == (0, 0, 14.5, 36)
    assert [polygon.horizontal_cut(corners, y).length for y in (1e-6, 36 - 1e-6)] == pytest.approx([13, 7.5], abs=1e-3)
    assert polygon.bounds((*slab.coping_outline, *slab.slab_outline)) == (0, -12, 60, 0)


@pytest.mark.parametrize("key", ["txdot-sstr", "ohio-rm-4-9"])
def test_a_slab_20_ft_long_fails_as_the_notes_say(key):
    assert {"slab.sliding", "slab.overturning"} <= set(failing(put(example(key), (*SLAB, "length"), 20 * FT)))


def test_the_txdot_notes_quote_the_short_slabs_overturning():
    project = example("txdot-sstr")
    found = failing(put(project, (*SLAB, "length"), 20 * FT))["slab.overturning"]
    assert f"overturning ratio is {found:.2f}" in project.sections[0].notes and round(found, 2) == 2.09


@pytest.mark.parametrize("embedment", [5.25, 6, 8, 10])
def test_the_txdot_rail_fails_at_an_end_with_the_standards_u_bars(embedment):
    project = example("txdot-sstr")
    low, high = 0.25 - embedment, 16.25 - embedment
    foot, front = (12.71 - 7 * y / 36 for y in (low, high))
    bends = ((foot, low), (front, high), (front - 4.25, high))
    short = project.sections[0].barrier.dowels[1]
    short = short.but(start=(foot + 7.75, low), bends=bends, end=(front - 4.25, -embedment))
    assert "barrier.end.development" in failing(put(project, (*BARRIER, "dowels", 1), short))


def test_the_txdot_rail_passes_with_its_foot_taken_as_a_standard_hook():
    project = example("txdot-sstr")
    bar = project.sections[0].barrier.dowels[1]
    hooked = bar.but(start=bar.bends[0], bends=bar.bends[1:], start_anchorage="hooked")
    assert not failing(put(project, (*BARRIER, "dowels", 1), hooked))


def test_the_test_walls_coping_needs_its_assumed_ties():
    assert set(failing(put(example("test-wall"), (*SLAB, "coping_bars"), None))) == {"coping.cut"}


def test_with_hooks_the_mwrsf_parapet_is_just_short_in_torsion_as_in_the_report():
    project = example("mwrsf-parapet")
    for bars in ("vertical_bars", "end_vertical_bars"):
        project = put(project, (*BARRIER, bars, "embedment"), None)
    assert failing(project) == {"footing.end.torsion": pytest.approx(1.01, abs=0.01)}


def test_new_lists_the_templates_and_overwrites_nothing(tmp_path, capsys):
    path = tmp_path / "wall.copestone"
    assert cli.run(["new", "texas", str(path)]) == 2 and not path.exists()
    assert ", ".join(TEMPLATES) in capsys.readouterr().err
    assert cli.run(["new", "bridge-deck", str(path), "--units", "si"]) == 0
    assert cli.run(["new", "block-wall", str(path)]) == 2 and "already exists" in capsys.readouterr().err
    assert api.load(path) == example("bridge-deck").but(units="SI")
