"""Each kind of fault on the load path gets a fix that changes what is built."""

import pytest
from known_checks import subject_of

from copestone.core import cli
from copestone.core.design.constructability import cage_faults
from copestone.core.design.fixes.section_fixes import fixes_for
from copestone.core.engine.section import check_section
from copestone.core.model.bars import CountedBars, Dowel, JointDowels, PlacedBar, SpacedBars
from copestone.core.model.edits import put
from copestone.core.report.proposals import NO_FIX, fix_words
from copestone.core.sketch.problems import verify
from copestone.core.storage import files
from copestone.core.storage.examples import example
from copestone.core.units.registry import FT, IN

PRECAST, CAST, DECK, BOLTED, PIER = (
    "barrier-on-a-wall",
    "cast-in-place",
    "bridge-deck",
    "bolted-unit",
    "pier-protection",
)
SLAB_BARS = ("transverse_bars", "longitudinal_bars", "bottom_bars", "bottom_longitudinal_bars", "coping_bars")
NO_SLAB_BARS = {f"moment_slab.{name}": None for name in (*SLAB_BARS, "coping_longitudinal_bars")}
NO_BARS_ALONG = {f"moment_slab.{place}_longitudinal_bars": None for place in ("bottom", "coping")}
ONE_BAR = CountedBars(size="#4", count=1)
NO_VERTICAL_BARS = {"barrier.vertical_bars": None, "barrier.end_vertical_bars": None}
NO_FOOTING_BARS = {f"footing.{end}{name}": None for end in ("", "end_") for name in ("stirrups", "longitudinal_bars")}
SHORT_DOWEL = Dowel(size="#5", spacing=8.0, start=(6.0, -3.0), end=(6.0, 28.0))
NECK = (
    *((0, 0), (0, -2), (7, -2), (7, -5), (0, -5), (0, -24), (4, -24), (4, -18), (12, -18), (12, -24), (20, -24)),
    *((20, -8), (20, -5), (9, -5), (9, -2), (16.25, -2), (16.25, 0)),
)
WITH_A_NECK = {"moment_slab.shape": None, "moment_slab.coping_outline": NECK}
LIGHT_SLAB_BARS = {"moment_slab.transverse_bars": SpacedBars(size="#4", spacing=12 * IN)}
STRAY_BARS = tuple(PlacedBar(position=place) for place in ((-1.0, 15.0), (5.0, 20.0), (5.2, 20.0)))

# The example, what is made wrong in it, the check, and words of the first fix.
FAULTS = [
    (PRECAST, {"barrier.vertical_bars.embedment": 4 * IN}, "coping.cut", "extended to a hook"),
    (PRECAST, {"barrier.vertical_bars.embedment": 4 * IN}, "barrier.whole_length", "extended to a hook"),
    (PRECAST, {"barrier.vertical_bars.spacing": 18 * IN}, "barrier.cut", "vertical bars at"),
    (PRECAST, {"barrier.vertical_bars.spacing": 18 * IN}, "barrier.end.development", "vertical bars at"),
    (PRECAST, {"barrier.vertical_bars.spacing": 30 * IN}, "bars.spacing", "Vertical bars at"),
    (PRECAST, {"barrier.vertical_bars.spacing": 1.5 * IN}, "bars.clearance", "Vertical bars: "),
    (PRECAST, {"barrier.vertical_bars.embedment": 30 * IN}, "bars.inside", "end in a hook"),
    (PRECAST, {"barrier.bars": STRAY_BARS}, "bars.inside", "nearest clear places"),
    (PRECAST, {"barrier.bars": STRAY_BARS}, "bars.clearance", "nearest clear places"),
    (CAST, {"barrier.vertical_bars.lap": 6 * IN}, "bars.laps", "Laps of"),
    (CAST, NO_BARS_ALONG | {"moment_slab.longitudinal_bars": ONE_BAR}, "bars.along_the_slab", "longitudinal bars"),
    (PRECAST, WITH_A_NECK | NO_SLAB_BARS, "barrier.any_steel", "A solid coping"),
    (PRECAST, LIGHT_SLAB_BARS, "coping.bending", "slab bars at"),
    (PRECAST, LIGHT_SLAB_BARS, "slab.cut", "slab bars at"),
    (PRECAST, {"moment_slab.transverse_bars": SpacedBars(size="#3", spacing=24.0)}, "coping.cut", "slab bars at"),
    (PRECAST, {"moment_slab.transverse_bars": SpacedBars(size="#11", spacing=20.0)}, "slab.development", "slab bars"),
    (PRECAST, {"moment_slab.precast_unit_length": 5 * FT}, "coping.shear", "Precast unit length"),
    (PRECAST, WITH_A_NECK, "coping.cut", "A solid coping"),
    (PRECAST, {"moment_slab.joint_dowels": JointDowels(size="#5", count=1)}, "slab.joint_dowels", "joint dowels"),
    (PRECAST, {"moment_slab.joint_dowels.length": 8 * IN}, "slab.joint_dowel_embedment", "dowel length"),
    (PRECAST, {"wall.panel.thickness": 10 * IN}, "slab.panel_fit", "recess"),
    (PRECAST, {"moment_slab.joint_dowels": None}, "path.joint_dowels", "joint dowels"),
    (PRECAST, NO_VERTICAL_BARS | {"barrier.longitudinal_bars": None}, "path.barrier", "longitudinal bars"),
    (CAST, NO_SLAB_BARS, "path.slab", "coping ties"),
    (DECK, NO_VERTICAL_BARS, "path.barrier", "vertical bars at"),
    (DECK, NO_VERTICAL_BARS, "deck.end.anchorage", "vertical bars at"),
    (DECK, NO_VERTICAL_BARS | {"barrier.dowels": (SHORT_DOWEL,)}, "deck.end.anchorage", "in place of the dowels"),
    (DECK, {"deck.overhang": None}, "path.deck", "enter the actual length"),
    (DECK, {"deck.overhang.top_bars.spacing": 12 * IN}, "deck.interior.face", "deck top bars"),
    (DECK, {"deck.thickness": 5.5 * IN}, "deck.interior.anchorage", "Deck thickness"),
    (BOLTED, {"deck.anchors": None}, "anchors", "Anchors of"),
    (BOLTED, {"deck.anchors.plate_width": None}, "anchors.plate_punching", "plates under the deck"),
    (PIER, NO_FOOTING_BARS, "footing.end.torsion", "A footing"),
    (PIER, {"footing.width": 12 * IN, "footing.depth": 14 * IN}, "footing.end.crushing", "A footing"),
    (PIER, {"footing.end_length": 2 * FT}, "footing.end_length", "end region"),
    (PIER, {"barrier.end_length": None}, "barrier.end_length", "End region"),
]


def spoiled(key, changes, system="US"):
    project = example(key).but(units=system)
    for path, value in changes.items():
        project = put(project, ("sections", 0, *path.split(".")), value)
    return project.sections[0], project


def steel(bars):
    return bars.area_per_length if isinstance(bars, SpacedBars) else bars.count * bars.section.area


def assert_honest(fixed, section, check_id):
    assert (fixed.by_others, fixed.overrides) == (section.by_others, section.overrides)
    if not check_id.startswith("bars."):
        for name in ("vertical_bars", "end_vertical_bars", "longitudinal_bars"):
            assert (
                not (old := getattr(section.barrier, name)) or steel(getattr(fixed.barrier, name)) >= steel(old) - 1e-9
            )
    if slab := fixed.moment_slab:
        old = section.moment_slab
        assert (slab.point_a, slab.point_b, slab.effective_depth, slab.critical_section) == (None,) * 4
        assert (slab.length, slab.rotation_point) == (old.length, old.rotation_point)
        assert slab.precast_unit_length in (old.precast_unit_length, 10 * FT)


@pytest.mark.parametrize("system", ["US", "SI"])
@pytest.mark.parametrize(("key", "changes", "check_id", "words"), FAULTS, ids=[fault[2] for fault in FAULTS])
def test_a_fault_gets_a_fix_that_breaks_nothing(key, changes, check_id, words, system):
    section, project = spoiled(key, changes, system)
    assert check_section(section, project, False).checks[check_id].status != "pass"
    found = fixes_for(section, project, subject_of(section, project, check_id))
    assert words.lower() in fix_words(found[0], system).lower() and not found[0].breaks
    for fix in found:
        verify(project.but(sections=(fix.section,)))
        after = check_section(fix.section, project, False).checks
        assert check_id not in after or after[check_id].status == "pass"
        assert len(cage_faults(fix.section)) <= len(cage_faults(section))
        assert_honest(fix.section, section, check_id)
    if check_id.startswith("path."):
        assert all(check.status == "pass" for check in check_section(found[0].section, project, False).checks.values())


def test_changes_are_combined_where_one_would_break_another_check():
    section, project = spoiled(DECK, NO_VERTICAL_BARS | {"barrier.dowels": (SHORT_DOWEL,)})
    both, *alone = fixes_for(section, project, subject_of(section, project, "deck.end.anchorage"))
    assert alone and all(fix.breaks for fix in alone)
    assert check_section(both.section, project).status == "pass"


def test_bars_are_not_anchored_in_a_support_that_is_not_drawn():
    section, project = spoiled(DECK, {"deck": None, "barrier.end_vertical_bars.embedment": 2 * IN})
    assert check_section(section, project).checks["barrier.end"].status == "fail"
    found = fixes_for(section, project, subject_of(section, project, "barrier.end"))
    assert all(fix.section.barrier.end_vertical_bars.embedment == 2 * IN for fix in found)


@pytest.mark.parametrize(
    ("key", "changes", "check_id"),
    [
        (DECK, {"deck": None}, "path.support"),
        (PRECAST, {"wall.panel": None}, "path.panel"),
        (PRECAST, {"moment_slab.rotation_point": "B"}, "slab.overturning"),
    ],
)
def test_what_only_the_designer_knows_is_not_made_up(key, changes, check_id):
    section, project = spoiled(key, changes)
    assert check_section(section, project, False).checks[check_id].status != "pass"
    assert fixes_for(section, project, subject_of(section, project, check_id)) == []


def test_the_command_offers_a_missing_part_or_says_that_it_found_no_fix(tmp_path, capsys):
    for changes, words in (({"deck.overhang": None}, "An overhang of"), ({"deck": None}, NO_FIX)):
        files.write(spoiled(DECK, changes)[1], tmp_path / "design.toml")
        assert cli.run(["mend", str(tmp_path / "design.toml")]) == 1
        assert words in capsys.readouterr().out
