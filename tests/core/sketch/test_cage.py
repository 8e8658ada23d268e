"""The bars that patterns make, and the share of its yield stress that each reaches."""

import math

import pytest
from drawn import counted, flat, placed, project_of, results_of, shape, spaced

from copestone.core.model.barrier import SHAPES
from copestone.core.model.slab_types import BURIED, PRECAST, SLAB_TYPES
from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage

STRAIGHT = 3 / 40 * 60_000 / math.sqrt(4000) * 0.8 / 2.5 * 0.625
HOOK = 0.02 * 60_000 / math.sqrt(4000) * 0.625
VERTICAL = {"barrier": {"shape": shape("vertical", 32, 12)}}


def bars_of(*changes):
    return cage(project_of(*changes, file_format=2).sections[0])


def shares(bars, level):
    return sorted(
        at.share
        for bar in bars.transverse
        if bar.source[0] == "barrier"
        for at in bar.crossings((0, level), (20, level))
    )


@pytest.mark.parametrize("kind", SLAB_TYPES)
@pytest.mark.parametrize("profile", SHAPES)
def test_each_type_takes_a_whole_cage_under_each_barrier(profile, kind):
    slab = {
        "coping_outline": None,
        "slab_outline": None,
        "shape": {"kind": kind, "overall_width": "72 in", "depth": "24 in" if kind in (PRECAST, BURIED) else "14 in"},
        "bottom_bars": spaced("#4", 12),
        "coping_bars": spaced("#4", 12),
        "bottom_longitudinal_bars": counted("#4", 4),
        "coping_longitudinal_bars": counted("#4", 4),
        "joint_dowels": {"size": "#9", "count": 2, "length": "36 in"},
    }
    bars = bars_of({"barrier": {"shape": {"kind": profile}}, "moment_slab": slab})
    assert bars.faults == ()
    assert [bar.name for bar in bars.transverse] == [
        "Barrier vertical bar",
        "Slab top bar",
        "Slab bottom bar",
        "Coping tie",
    ]
    assert len(bars.longitudinal) == 8 + 5 + 4 + 4 + 2
    upright, top = bars.transverse[:2]
    assert min(y for _, y in upright.points) < polygon.level_at(top.points, upright.points[0][0])


def test_vertical_bars_go_down_to_a_hook_at_the_far_cover():
    upright = bars_of(VERTICAL).transverse[0]
    # Over the recess, whose ceiling is 18 in down.
    assert upright.points[0] == pytest.approx((12 - 2.3125, -18 + 2.3125))
    assert (upright.first.kind, upright.last.kind) == ("hooked", "hooked")


@pytest.mark.parametrize(
    ("bars", "coating", "share"),
    [
        ({"embedment": "6 in"}, "uncoated", 6 / STRAIGHT),
        ({"embedment": "6 in"}, "epoxy", 6 / STRAIGHT / 1.2),
        ({"embedment": "6 in", "hooked": True}, "uncoated", 6 / HOOK),
        ({"embedment": "6 in", "hooked": True}, "epoxy", 6 / HOOK / 1.2),
        ({}, "uncoated", 1),
    ],
)
def test_the_share_at_the_base(bars, coating, share):
    found = bars_of(VERTICAL, {"barrier": {"vertical_bars": bars, "coating": coating}})
    assert shares(found, 0.0) == pytest.approx([share] * 2)


def test_a_short_lap_carries_its_share():
    lapped = bars_of(VERTICAL, {"barrier": {"vertical_bars": {"lap": "9 in", "faces": "traffic"}}})
    assert sum(shares(lapped, 6.0)) == pytest.approx(9 / (1.3 * STRAIGHT))


def test_a_placed_bar_counts_only_inside_the_concrete():
    bar = placed("#5", 8, (9, -30), (9, 20))
    found = bars_of(VERTICAL, {"barrier": {"vertical_bars": None, "dowels": [bar]}})
    assert shares(found, -12.0) == pytest.approx([6 / STRAIGHT])
    assert [fault.kind for fault in found.faults] == ["outside"]


def test_a_bar_wholly_outside_fails_and_carries_nothing():
    changes = {"barrier": {"vertical_bars": None, "dowels": [placed("#5", 8, (30, 5), (30, 30))]}}
    checks = results_of(changes).checks
    assert (checks["bars.inside"].status, checks["barrier.end"].capacity) == ("fail", 0)


@pytest.mark.parametrize(("profile", "noted"), [("F-shape", True), ("single slope", False)])
def test_a_bar_that_follows_an_inside_corner_is_noted(profile, noted):
    notes = results_of({"barrier": {"shape": {"kind": profile}}}).unchecked
    assert any("inside corner" in note.text("US") for note in notes) == noted


def test_a_hook_holds_the_same_whether_it_is_marked_or_drawn_and_more_with_a_longer_tail():
    def share(*tail, first="straight"):
        bar = placed("#5", 8, *tail, (9.5, -6), (9.5, 28), first=first)
        return shares(
            bars_of(VERTICAL, {"moment_slab": flat(14, 30, 72), "barrier": {"dowels": [bar], "vertical_bars": None}}),
            0.0,
        )[0]

    assert share((9.5 + 15.5 * 0.625, -6)) == pytest.approx(share(first="hooked"))
    by_length = [share((9.5 + tail, -6)) for tail in (2, 6, 9.7, 12, 14, 15)]
    assert share() < by_length[0] and by_length == sorted(by_length) and by_length[-1] == 1


def test_longitudinal_bars_lie_inside_vertical_bars_that_were_placed():
    bar = placed("#5", 8, (12 - 2.3125, -12), (12 - 2.3125, 29))
    found = bars_of(VERTICAL, {"barrier": {"vertical_bars": None, "dowels": [bar]}}).longitudinal
    assert max(bar.position[0] for bar in found if bar.source[0] == "barrier") == pytest.approx(12 - 2 - 0.625 - 0.25)
