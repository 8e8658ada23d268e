"""A state's standard barrier and a slab are copied by mouse and keys alone, in few actions."""

import math

import pytest
from drafter import Drafter
from PySide6.QtCore import Qt

from copestone.core.sketch import polygon
from copestone.core.sketch.cage import cage

OUTLINE = ((0, 0), (18, 0), (11, 36), (0, 36))
PAIRS = (("#4", 0.5, 30.9), ("#4", 0.5, 20), ("#6", 0.75, 9.1), ("#6", 0.75, 2.8))


def longitudinal_bars():
    """Inside a #5 loop, with a cover of 2.75 in behind and of 2 in square to the sloping face."""
    for size, diameter, height in PAIRS:
        inside = 0.625 + diameter / 2
        yield size, (2.75 + inside, height)
        yield size, (18 - 7 * height / 36 - (2 + inside) * math.hypot(36, 7) / 36, height)


def test_the_mndot_type_s_takes_at_most_25_actions_and_its_slab_8_more(user):
    user.menu("An empty section")
    drafter = Drafter(user)
    assert not (drafter.section.barrier or drafter.section.wall)
    drafter.tool("draw")
    for entry in ("0,0", "@18,0", "@-7,36", "x=0"):
        drafter.type(entry)
    drafter.key(Qt.Key.Key_Return)
    drafter.choose((7, 15), "Add vertical bars…")
    drafter.type("#5 @ 12 lap 24")
    drafter.choose((7, 15), "Add end vertical bars…")
    drafter.type("#5 @ 6 for 18")
    drafter.tool("pair")
    for entry in ("#4 30.9", "20", "#6 9.1", "2.8"):
        drafter.type(entry)
    drafter.key(Qt.Key.Key_Escape)
    drafter.drag((1.2, 33), (5, 1.2))
    drafter.type("@3/4,0")
    assert drafter.actions == 20

    barrier = drafter.section.barrier
    assert barrier.outline == OUTLINE
    assert len(barrier.bars) == 8
    for bar, (size, position) in zip(barrier.bars, longitudinal_bars(), strict=True):
        assert bar.size == size and math.dist(bar.position, position) < 1 / 16
    assert (barrier.vertical_bars.size, barrier.vertical_bars.spacing, barrier.vertical_bars.lap) == ("#5", 12, 24)
    assert (barrier.end_vertical_bars.spacing, barrier.end_vertical_bars.lap, barrier.end_length) == (6, 24, 18)
    assert {bar.name for bar in cage(drafter.section).transverse} == {"Barrier vertical bar", "Barrier dowel"}

    drafter.key(Qt.Key.Key_Escape)
    drafter.choose((7, 15), "Put it on a flat slab…")
    drafter.type("96 x 12")
    assert drafter.actions == 20 + 4

    slab = drafter.section.moment_slab
    assert slab.shape.kind == "flat slab" and drafter.section.barrier == barrier
    assert polygon.bounds((*slab.coping_outline, *slab.slab_outline)) == pytest.approx((0, -12, 96, 0))
    assert polygon.region(slab.coping_outline).area + polygon.region(slab.slab_outline).area == pytest.approx(96 * 12)
    assert not cage(drafter.section).faults
    assert "slab.overturning" in drafter.user.checks
